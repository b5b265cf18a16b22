"""The annotation as packed bits, for inputs such as random graphs on which the sparse matrix fills in."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged, starts_of
from loopbasis.kernels.jit import helper, kernel
from loopbasis.search.sparse import hash_of


class Packed(NamedTuple):
    """Bit r of `columns[i]`, in words of 64, says whether support vector r holds edge `edges[i]`."""

    columns: Longs
    edges: Ints
    slot: Ints  # per edge: its place in `edges`, or -1 if its column is zero
    live: Flags  # per support vector: whether it has not been spent
    odd: Longs  # scratch: the sum of a cycle's columns


def new_packed(edge_count: int, rows: Ragged) -> Packed:
    rank = len(rows.start) - 1
    held = np.zeros(edge_count, np.bool_)
    held[rows.items] = True
    edges = np.flatnonzero(held).astype(np.int32)
    slot = np.full(edge_count, -1, np.int32)
    slot[edges] = np.arange(len(edges))
    words = (rank + 63) // 64
    columns = np.zeros((len(edges), words), np.int64)
    matrix = Packed(columns, edges, slot, np.ones(rank, np.bool_), np.empty(words, np.int64))
    _fill(matrix, rows)
    return matrix


def packed_rows(matrix: Packed, which: Longs) -> Ragged:
    rows = [matrix.edges[(matrix.columns[:, row >> 6] >> (row & 63)) & 1 == 1] for row in which]
    return Ragged(starts_of(np.array([len(row) for row in rows])), np.concatenate(rows))


@kernel
def _fill(matrix: Packed, rows: Ragged) -> None:
    for row in range(len(matrix.live)):
        for at in range(rows.start[row], rows.start[row + 1]):
            matrix.columns[matrix.slot[rows.items[at]], row >> 6] |= np.int64(1) << (row & 63)


@helper
def _add(target: Longs, source: Longs, words: int) -> None:
    for word in range(words):
        target[word] ^= source[word]


@helper
def _last_odd_row(matrix: Packed, cycles: Ragged, cycle: int) -> int:
    """Add up a cycle's columns in `odd`, and return the highest bit of the sum, which is not zero."""
    odd = matrix.odd
    for word in range(len(odd)):
        odd[word] = 0
    for at in range(cycles.start[cycle], cycles.start[cycle + 1]):
        if matrix.slot[cycles.items[at]] >= 0:
            _add(odd, matrix.columns[matrix.slot[cycles.items[at]]], len(odd))
    row = 64 * len(odd) - 1
    while odd[row >> 6] == 0:
        row -= 64
    while (odd[row >> 6] >> (row & 63)) & 1 == 0:
        row -= 1
    return row


@kernel
def remove_packed(
    matrix: Packed, hashes: Longs, cycles: Ragged, first: int, budget: int, independent: Flags
) -> int:
    """As `remove_sparse`. The pivot is the highest odd row, so the words above it need no work."""
    steps = 0
    for cycle in range(first, len(independent)):
        if steps > budget:
            return cycle
        steps += 1
        total = hash_of(cycles, cycle, hashes)
        if total == 0:
            continue
        pivot = _last_odd_row(matrix, cycles, cycle)
        word, bit = pivot >> 6, pivot & 63
        for i in range(len(matrix.edges)):
            if (matrix.columns[i, word] >> bit) & 1:
                _add(matrix.columns[i], matrix.odd, word + 1)
                hashes[matrix.edges[i]] ^= total
        steps += len(matrix.edges) * (1 + word // 32)
        matrix.live[pivot] = False
        independent[cycle] = True
    return len(independent)
