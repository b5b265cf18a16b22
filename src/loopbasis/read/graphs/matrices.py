"""Square matrices as graphs: entry (i, j) is an arc from i to j, and the diagonal is ignored."""

from collections.abc import Callable
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Longs
from loopbasis.errors import InputError, option
from loopbasis.model.arcs import TOLERANCE
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import number_range
from loopbasis.read.options import Reading


def check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        size = " by ".join(f"{count:,}" for count in shape) or "one number"
        raise InputError(f"the matrix is {size}, but a graph's adjacency matrix is square")


def is_plain_adjacency(matrix: Array) -> bool:
    """Whether it is symmetric with an empty diagonal, as no other kind of square array happens to be."""
    values = np.ma.filled(matrix, 0)
    if values.dtype.kind == "f":
        values = np.where(np.isfinite(values), values, 0)
        return not values.diagonal().any() and np.allclose(values, values.T, rtol=TOLERANCE, atol=0)
    return not values.diagonal().any() and np.array_equal(values, values.T)


def unnamed_matrix(matrix: Any, reading: Reading) -> EdgeTable:
    """A square array that does not say what it is."""
    asked = reading.directed or reading.pair_arcs is not None
    if not asked and matrix.dtype.kind in "biuf" and not is_plain_adjacency(matrix):
        raise InputError(
            "the array is not symmetric with an empty diagonal, so it could be an image, a check matrix or a "
            f"list of edges; {option('directed', True)} takes it as an adjacency matrix, "
            "Graph(edges, weights) takes edges, and threshold= reads an image"
        )
    return dense_table(matrix)


def dense_table(matrix: Any, place: Callable[[int, int], str] = "entry ({}, {})".format) -> EdgeTable:
    """What marks a missing edge is a mask, or without one infinity and NaN, or without those zero."""
    values, apart = np.asarray(np.ma.getdata(matrix)), ~np.eye(len(matrix), dtype=np.bool_)
    if values.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix holds real numbers, and this one holds {values.dtype}")
    blank = (np.isnan(values) | (values == np.inf)) & apart
    if np.ma.is_masked(matrix) and np.any(matrix.mask & apart):
        blank = np.asarray(matrix.mask)
    elif not blank.any():
        blank = values == 0
    elif len(zeros := np.argwhere((values == 0) & apart)):
        raise InputError(
            f"{place(*zeros[0])}: beside infinity or NaN, 0 could be no edge or an edge of weight 0; "
            "mark all missing edges alike, or pass a sparse matrix"
        )
    entries = np.argwhere(apart & ~blank)
    return matrix_table(len(values), entries, values[tuple(entries.T)], 0, lambda at: place(*entries[at]))


def matrix_table(
    size: int, entries: Longs, values: Array | None, lowest: int, place: Callable[[int], str]
) -> EdgeTable:
    """Rows and columns count from `lowest`. Entries at one place add up, as in SciPy."""
    stored = np.flatnonzero(entries[:, 0] != entries[:, 1])
    keys = entries[stored] @ [size + 1, 1]
    if values is not None:
        values = values[stored]
    ordered = np.sort(keys)
    if np.any(ordered[1:] == ordered[:-1]):
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        order = np.argsort(first)
        stored = stored[first[order]]
        if values is not None:
            sums = np.zeros(len(first), object if values.dtype.kind in "iu" else values.dtype)  # no overflow
            with np.errstate(all="ignore"):
                np.add.at(sums, inverse, values.astype(sums.dtype))
            values = sums[order]
    pairs = entries[stored]
    return EdgeTable(
        *number_range(pairs, lowest, size),
        {"weight": np.ones(len(pairs), np.int64) if values is None else values},
        own="weight",
        directed=True,
        origins=pairs,
        place=lambda row: place(int(stored[row])),
    )
