"""A CSS code's two check matrices, as edges and their signatures."""

from typing import Any

import numpy as np

from loopbasis.arrays import Longs, Ragged, ragged
from loopbasis.errors import InputError, check_size, shown
from loopbasis.kernels.dijkstra import breadth_first_forest
from loopbasis.kernels.gf2_equations import WORD, Equations, bits_of, unit_words


def graph_of_checks(checks: Any, stabilizers: Any) -> tuple[Longs, Ragged]:
    """Each column's two checks, with -1 for the boundary, and a signature's column per logical qubit."""
    checks, stabilizers = _bits(checks, "checks"), _bits(stabilizers, "stabilizers")
    count, width = checks.shape
    if stabilizers.shape[0] and stabilizers.shape[1] != width:
        raise InputError(
            f"the checks have {width:,} columns and the stabilizers {stabilizers.shape[1]:,}, but both need "
            "one for each qubit"
        )
    stabilizers.resize(stabilizers.shape[0], width)
    columns = checks.tocsc()
    if (sizes := np.diff(columns.indptr)).max(initial=0) > 2:
        column = int((sizes > 2).argmax())
        raise InputError(
            f"column {column} has {sizes[column]} checks, so it is no edge; a code is a graph only if each "
            "qubit has at most two"
        )
    overlaps = (checks @ stabilizers.T).tocoo()
    if len(odd := np.flatnonzero(overlaps.data & 1)):
        raise InputError(
            f"the matrices do not commute: check {overlaps.row[odd[0]]} and stabilizer "
            f"{overlaps.col[odd[0]]} share an odd number of qubits"
        )
    ends = np.full((width, 2), -1, np.int64)
    for end in 0, 1:
        ends[sizes > end, end] = columns.indices[columns.indptr[:-1][sizes > end] + end]
    rows = Ragged(stabilizers.indptr.astype(np.int64), stabilizers.indices.astype(np.int32))
    return ends, _null_space(count + 1, ends + 1, rows)


def _null_space(vertex_count: int, ends: Longs, rows: Ragged) -> Ragged:
    """A basis of the sets of edges outside a forest that meet each row an even number of times.

    A cycle meets them all an even number of times exactly if it is a sum of rows.
    """
    entry, outside = (
        breadth_first_forest(vertex_count, ends.astype(np.int32)).entry,
        np.ones(len(ends), np.bool_),
    )
    outside[entry[entry >= 0] >> 1] = False
    equations, even, columns = Equations(rows, outside), np.zeros(len(rows.start) - 1, np.int64), []
    free = np.arange(len(equations.free))
    for block in (free[first : first + WORD] for first in free[::WORD]):
        bits = bits_of(equations.solve(even, unit_words(len(free), block))[:, None])
        columns += [np.flatnonzero(bits[:, bit]) for bit in range(len(block))]
    return ragged(columns)


def _bits(matrix: Any, name: str) -> Any:
    """A copy in compressed rows, which stores only its ones."""
    from scipy import sparse

    try:
        given = matrix if sparse.issparse(matrix) else np.ma.filled(np.ma.asarray(matrix, np.float64), np.nan)
        bits = sparse.csr_array(
            given.reshape(0, 0) if given.shape == (0,) else given, dtype=np.float64, copy=True
        )
    except (TypeError, ValueError):
        bits = None
    if bits is None or bits.ndim != 2:
        raise InputError(f"the {name} must be a matrix with a column for each qubit, not {shown(matrix)}")
    check_size(max(bits.shape), f"rows or columns of {name}")
    bits.sum_duplicates()
    bits.eliminate_zeros()
    if len(wrong := np.flatnonzero(bits.data != 1)):
        row, column = bits.indptr.searchsorted(wrong[0], "right") - 1, bits.indices[wrong[0]]
        raise InputError(f"the {name} hold {bits.data[wrong[0]]:g} at ({row}, {column}), which is not 0 or 1")
    return bits.astype(np.int64)
