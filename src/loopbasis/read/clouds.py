"""Points or a matrix of distances, as the pairs that a Rips filtration may join."""

from typing import Any

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist, squareform

from loopbasis.arrays import Array, Floats, pair_keys
from loopbasis.errors import InputError, option
from loopbasis.kernels.polygons import lengths_of
from loopbasis.memory import check_memory
from loopbasis.model.cloud import Cloud
from loopbasis.model.mesh_checks import checked_points

_SINGLE = np.finfo(np.float32)
_AGREEMENT = 1e-6  # relative, between the two halves of a matrix
_PAIR_BYTES = 100  # that Ripser takes at the least


def cloud_of(source: Any, is_matrix: bool | None, max_scale: float | None) -> Cloud:
    if hasattr(source, "tocoo"):
        if is_matrix is False:
            raise InputError("points must be a dense array; a sparse one is taken for distances")
        return _checked(_of_sparse(source.tocoo(copy=True)), max_scale)
    if is_matrix or (is_matrix is None and _is_square(source)):
        return _checked(_of_dense(source), max_scale)
    return _checked(_of_points(checked_points(source), max_scale), max_scale)


def _is_square(source: Any) -> bool:
    try:
        shape = np.shape(source)
    except ValueError:
        return False
    return len(shape) == 2 and shape[0] == shape[1] > 3  # fewer have no bars either way


def _of_points(points: Floats, max_scale: float | None) -> Cloud:
    count = len(points)
    if max_scale is None:
        _check_room(count * (count - 1) // 2)
        return Cloud(count, pdist(points), None, points)
    tree, reach = KDTree(points), max_scale * (1 + _AGREEMENT)
    _check_room(tree.count_neighbors(tree, reach) // 2)
    ends = tree.query_pairs(reach, output_type="ndarray").astype(np.int32)
    ends = ends[np.argsort(pair_keys(*ends.T))]
    return Cloud(count, lengths_of(points, ends), ends, points)


def _check_room(pairs: int) -> None:
    remedy = "give a smaller max_scale= (--max-scale), or take fewer points"
    check_memory(_PAIR_BYTES * pairs, f"{pairs:,} pairs of points", remedy)


def _of_dense(source: Any) -> Cloud:
    try:
        matrix = np.ma.filled(np.ma.asarray(source, np.float64), np.inf)
    except (TypeError, ValueError):
        raise InputError("a matrix of distances has rows of numbers, all of one length") from None
    _check_entries(matrix.shape, matrix)
    upper, lower = (squareform(half, checks=False) for half in (matrix, matrix.T))
    if matrix.diagonal().any() or not np.allclose(upper, lower, rtol=_AGREEMENT, atol=0):
        raise _no_distances("it is not symmetric with zeros on its diagonal")
    return Cloud(len(matrix), upper)


def _of_sparse(matrix: Any) -> Cloud:
    """A pair may be stored either way round, or both. One that is not stored is never joined."""
    matrix.sum_duplicates()
    values, apart = matrix.data.astype(np.float64), matrix.row != matrix.col
    _check_entries(matrix.shape, values)
    keys, first, pair = np.unique(
        pair_keys(matrix.row[apart], matrix.col[apart]), return_index=True, return_inverse=True
    )
    distances = values[apart][first]
    if values[~apart].any() or not np.allclose(distances[pair], values[apart], rtol=_AGREEMENT, atol=0):
        raise InputError(
            "a sparse matrix of distances has zeros on its diagonal, and one value for each pair"
        )
    return Cloud(matrix.shape[0], distances, np.stack(np.divmod(keys, 1 << 32), axis=1).astype(np.int32))


def _check_entries(shape: tuple[int, ...], values: Array) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise _no_distances(f"it has the shape {shape}, which is not square")
    if not np.all(values >= 0):
        raise _no_distances("it holds a negative number or NaN")


def _no_distances(cause: str) -> InputError:
    remedy = f"{option('distance_matrix', False)} takes dense rows as points"
    return InputError(f"the array is no matrix of distances, as {cause}; {remedy}")


def _checked(cloud: Cloud, max_scale: float | None) -> Cloud:
    """Without the pairs that are too far apart, as Ripser would round them."""
    values = cloud.distances
    if np.any((values > 0) & (values < _SINGLE.tiny) | (values > _SINGLE.max) & (values < np.inf)):
        raise InputError("some distances do not fit in single precision, which Ripser uses; scale them")
    near = values.astype(np.float32) <= np.float32(min(max_scale or np.inf, float(_SINGLE.max)))
    if near.all():
        return cloud
    ends = np.transpose(np.triu_indices(cloud.size, 1)) if cloud.ends is None else cloud.ends
    return cloud._replace(distances=values[near], ends=np.ascontiguousarray(ends[near], np.int32))
