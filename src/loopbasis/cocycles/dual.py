"""The cocycles that are 1 on one loop of a basis and 0 on the others."""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from loopbasis.cocycles.eliminate import Row, Rows
from loopbasis.cocycles.propagate import LARGEST, propagated, too_large
from loopbasis.errors import InputError
from loopbasis.kernels.ragged import owners, picked
from loopbasis.model.cycles import Cycles
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.surface.surface_arrays import SurfaceArrays


def dual_cocycles(basis: Cycles, loops: Any) -> Any:
    """A sparse row for each row of `loops`, which is the basis as a signed matrix."""
    if basis.partial:
        raise InputError("cocycles need the whole basis, and this one is partial; solve without a limit")
    if basis.problem == "homology" and basis.source.signatures is not None:
        raise InputError("cocycles need faces, and a graph's signatures hold only over Z2")
    boundary = _boundary(basis.source) if basis.problem == "homology" else loops[:0]
    symbols = propagated(basis.source, boundary)
    solution = _solution(boundary @ symbols, loops @ symbols)
    _check_size(symbols, solution)
    cocycles = symbols @ solution
    identity = sparse.eye_array(len(basis), dtype=np.int64)
    if (boundary @ cocycles).count_nonzero() or (loops @ cocycles - identity).count_nonzero():
        raise AssertionError("the cocycles fail their check")
    return cocycles.T.tocsr().sorted_indices()


def _boundary(source: SkeletonArrays) -> Any:
    """Faces by edges: how often each face runs along each edge, less how often against it."""
    if isinstance(source, SurfaceArrays):
        walks = picked(source.faces.walks, np.flatnonzero(~source.faces.boundary))
        edges, against = walks.items >> 2, walks.items >> 1 & 1
    else:
        assert isinstance(source, MeshArrays)
        walks, edges = source.faces, source.sides
        against = walks.items != np.append(source.ends[:, 0], 0)[edges]
    real, shape = edges >= 0, (len(walks.start) - 1, len(source.ends))
    matrix = sparse.csr_array((np.where(against[real], -1, 1), (owners(walks)[real], edges[real])), shape)
    matrix.eliminate_zeros()
    return matrix


def _solution(on_faces: Any, on_loops: Any) -> Any:
    """Symbols by loops: the values under which each face is 0, and each loop is 1 in its own column."""
    rank, count = on_loops.shape
    rows = Rows(count)
    symbols = [rows.add({symbol: 1}) for symbol in range(count)]
    loops = [rows.add(row | {~i: -1}) for i, row in enumerate(_rows(on_loops))]
    relations = _rows(on_faces[np.flatnonzero(np.diff(on_faces.indptr))])
    distinct = dict.fromkeys(tuple(row.items()) for row in relations)
    if (order := rows.impose([rows.add(dict(row)) for row in distinct])) > 1:
        cause = f"the homology has torsion: some loop bounds only when it is walked {order} times"
        raise InputError(f"{cause}, so the loops are no basis over the integers and have no dual cocycles")
    if rows.impose(loops) > 1:
        raise InputError(
            "the loops are a basis over Z2 but not over the integers, so they have no dual integer cocycles"
        )
    entries = [(symbol, ~loop, value) for symbol in symbols for loop, value in rows.rows[symbol].items()]
    if any(abs(value) > LARGEST for _, _, value in entries):
        raise too_large()
    symbol, loop, value = np.array(entries, np.int64).reshape(-1, 3).T
    return sparse.csr_array((value, (symbol, loop)), (count, rank))


def _rows(matrix: Any) -> list[Row]:
    matrix = matrix.sorted_indices()
    symbols, values = matrix.indices.tolist(), matrix.data.tolist()
    return [dict(zip(symbols[a:b], values[a:b], strict=True)) for a, b in pairwise(matrix.indptr.tolist())]


def _check_size(left: Any, right: Any) -> None:
    """No entry of their product is large, so that it and its check are exact in 64 bits."""
    if np.any((abs(left).astype(np.float64) @ abs(right)).data > LARGEST):
        raise too_large()
