"""What the mesh formats share."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, starts_of
from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_checks import Polygons
from loopbasis.model.skeleton import changed

RESTART = -1  # between two triangle strips in one list


class Faces(NamedTuple):
    """A batch of faces: how many corners each has, and those corners end to end."""

    sizes: Longs
    corners: Ints


def mesh_of(points: list[Array], faces: list[Faces], lines: Sequence[Array] = ()) -> Mesh:
    """Join batches of vertices, faces and lines. The first two lists are emptied, to free their memory."""
    pairs = np.concatenate([np.zeros((0, 2), np.int32), *lines], dtype=np.int32, casting="unsafe")
    if not any(len(batch.sizes) for batch in faces) and not len(pairs):
        raise no_faces(sum(map(len, points)))
    faces = faces or [Faces(np.zeros(0, np.int64), np.zeros(0, np.int32))]
    start = starts_of(np.concatenate([batch.sizes for batch in faces]))
    corners = np.concatenate([batch.corners for batch in faces])
    vertices = np.concatenate(points)
    points.clear()
    faces.clear()
    return changed(Mesh(vertices, Polygons(start, corners)), lines=pairs if len(pairs) else None)


def segments(polylines: Faces) -> Array:
    """A row for each two neighbours on a line."""
    goes_on = np.ones(len(polylines.corners), np.bool_)
    goes_on[starts_of(polylines.sizes[polylines.sizes > 0])[1:] - 1] = False
    first = np.flatnonzero(goes_on)
    return np.column_stack([polylines.corners[first], polylines.corners[first + 1]])


def no_faces(vertex_count: int) -> InputError:
    if vertex_count:
        return InputError(f"the file has {vertex_count:,} vertices but no faces: a point cloud, not a mesh")
    return InputError("the file has no vertices and no faces")


def checked_indices(
    indices: Array, vertex_count: int, fault: Callable[[int, str], InputError], lowest: int = 0
) -> Ints:
    """Indices that count from 0. `fault` makes the error for one of them, as `Fields.fault` does."""
    valid = (indices >= lowest) & (indices < vertex_count)
    if not valid.all():
        cause = f"is out of range: the file has {vertex_count:,} vertices, counted from 0"
        raise fault(int(valid.argmin()), f"the vertex index {{}} {cause}")
    return indices.astype(np.int32)


def strip_triangles(strips: Faces) -> Faces:
    """A triangle that repeats a vertex only stitches two strips together, and is left out."""
    indices = np.insert(strips.corners, starts_of(strips.sizes), RESTART)
    at = np.arange(len(indices), dtype=np.int32)
    since_restart = at - np.maximum.accumulate(np.where(indices == RESTART, at, 0))
    last = np.flatnonzero(since_restart >= 3)
    flipped = since_restart[last] % 2 == 0  # every other one, so that all are wound alike
    a, b, c = indices[last - 2 + flipped], indices[last - 1 - flipped], indices[last]
    triangles = np.column_stack([a, b, c])[(a != b) & (b != c) & (c != a)]
    return Faces(np.full(len(triangles), 3), triangles.ravel())
