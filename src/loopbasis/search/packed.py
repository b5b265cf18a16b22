"""The annotation as packed bits, for inputs such as random graphs on which the sparse matrix fills in."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged, starts_of
from loopbasis.kernels.jit import helper, kernel, natural
from loopbasis.search.sparse import hash_of


BLOCK = 64  # the removals that share one pass over the columns


class Pending(NamedTuple):
    """Removals that the columns have yet to see. Each adds its sum to the columns that hold its pivot."""

    sums: Longs
    hashes: Longs
    pivots: Longs


class Packed(NamedTuple):
    """Bit r of `columns[i]`, in words of 64, says whether support vector r holds edge `edges[i]`."""

    columns: Longs
    edges: Ints
    slot: Ints  # per edge: its place in `edges`, or -1 if its column is zero
    live: Flags  # per support vector: whether it has not been spent
    pending: Pending


def new_packed(edge_count: int, rows: Ragged) -> Packed:
    rank = len(rows.start) - 1
    held = np.zeros(edge_count, np.bool_)
    held[rows.items] = True
    edges = np.flatnonzero(held).astype(np.int32)
    slot = np.full(edge_count, -1, np.int32)
    slot[edges] = np.arange(len(edges))
    words = (rank + 63) // 64
    columns = np.zeros((len(edges), words), np.int64)
    pending = Pending(
        np.empty((BLOCK, words), np.int64), np.empty(BLOCK, np.int64), np.empty(BLOCK, np.int64)
    )
    matrix = Packed(columns, edges, slot, np.ones(rank, np.bool_), pending)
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
def _catch_up(column: Longs, pending: Pending, count: int) -> int:
    """Apply the pending removals to a column, and return what they add to its hash."""
    change = 0
    for i in range(count):
        pivot = natural(pending.pivots[natural(i)])
        if (column[pivot >> 6] >> (pivot & 63)) & 1:
            _add(column, pending.sums[i], (pivot >> 6) + 1)  # the pivot is the sum's highest bit
            change ^= pending.hashes[i]
    return change


@helper
def _sum_columns(matrix: Packed, cycles: Ragged, cycle: int, total: Longs) -> None:
    for word in range(len(total)):
        total[word] = 0
    for at in range(cycles.start[cycle], cycles.start[cycle + 1]):
        if matrix.slot[cycles.items[at]] >= 0:
            _add(total, matrix.columns[matrix.slot[cycles.items[at]]], len(total))


@helper
def _highest_bit(words: Longs) -> int:
    bit = 64 * len(words) - 1
    while words[bit >> 6] == 0:
        bit -= 64
    while (words[bit >> 6] >> (bit & 63)) & 1 == 0:
        bit -= 1
    return bit


@kernel
def remove_packed(
    matrix: Packed, hashes: Longs, cycles: Ragged, first: int, independent: Flags
) -> tuple[int, int]:
    """As `remove_sparse`, for one block of independent cycles. Returns the next cycle, and how many it removed."""
    pending, count, cycle = matrix.pending, 0, first
    while cycle < len(independent) and count < len(pending.pivots):
        total = hash_of(cycles, cycle, hashes)
        if total != 0:
            _sum_columns(matrix, cycles, cycle, pending.sums[count])
            total ^= _catch_up(pending.sums[count], pending, count)
        if total != 0:
            pending.hashes[count], pending.pivots[count] = total, _highest_bit(pending.sums[count])
            matrix.live[pending.pivots[count]], independent[cycle] = False, True
            count += 1
        cycle += 1
    for i in range(len(matrix.edges)):
        hashes[matrix.edges[i]] ^= _catch_up(matrix.columns[i], pending, count)
    return cycle, count
