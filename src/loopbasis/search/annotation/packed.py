"""The annotation as packed bits, for inputs such as random graphs on which the sparse matrix fills in.

The sparse vectors of that moment are frozen, and each later vector is a sum of them. Only those sums
are packed, which takes the square of the rank in bits however many edges there are.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Longs, Ragged, ragged
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.workers import Workers

BLOCK = 60  # the removals that share one pass over the columns
GROUP = 5  # the removals whose sums are combined in all ways, as by the Four Russians
BATCH = 64  # the columns whose bits are read together
WORDS_PER_PART, MOST_PARTS = 500_000, 8  # of a pass that threads share


class Pending(NamedTuple):
    """Removals that the columns have yet to see. Each adds its sum to the columns that hold its pivot.

    A pivot is the highest bit of its sum, and is in no other. So they can be applied in any order.
    """

    sums: Longs
    hashes: Longs
    pivots: Longs
    combined: Longs  # per subset of each group: its sums added up
    combined_hashes: Longs


class Packed(NamedTuple):
    """Bit r of `columns[i]`, in words of 64, says whether frozen vector i is a term of support vector r."""

    frozen: Ragged  # per frozen vector: its edges
    holders: Ragged  # per edge: the frozen vectors that hold it
    columns: Longs
    hashes: Longs  # per frozen vector: the XOR of the keys of the support vectors that it is a term of
    live: Flags  # per support vector: whether it has not been spent
    pending: Pending


def new_packed(edge_count: int, rows: Ragged, keys: Longs) -> Packed:
    rank = len(rows.start) - 1
    words, each = (rank + 63) // 64, np.arange(rank)
    places = grouped(rows.items, edge_count)
    columns = np.zeros((rank, words), np.int64)
    columns[each, each >> 6] = np.int64(1) << (each & 63)
    subsets = BLOCK // GROUP << GROUP
    shapes = (BLOCK, words), BLOCK, BLOCK, (subsets, words), subsets
    pending = Pending(*(np.zeros(shape, np.int64) for shape in shapes))
    holders = Ragged(places.start, owners(rows)[places.items])
    return Packed(rows, holders, columns, keys, np.ones(rank, np.bool_), pending)


def packed_rows(matrix: Packed, which: Longs) -> Ragged:
    rows = []
    for row in which:
        terms = np.flatnonzero((matrix.columns[:, row >> 6] >> (row & 63)) & 1)
        rows.append(np.flatnonzero(np.bincount(picked(matrix.frozen, terms).items) & 1))
    return ragged(rows)


def write_hashes(matrix: Packed, hashes: Longs) -> None:
    """Bring the edges' hashes up to date."""
    sums = np.zeros(len(matrix.holders.items) + 1, np.int64)
    np.bitwise_xor.accumulate(matrix.hashes[matrix.holders.items], out=sums[1:])
    np.bitwise_xor(sums[matrix.holders.start[:-1]], sums[matrix.holders.start[1:]], out=hashes)


@helper
def _add(target: Longs, source: Longs, words: int) -> None:
    for word in range(words):
        target[word] ^= source[word]


@helper
def _bit(words: Longs, place: int) -> int:
    bit: int = (words[natural(place) >> 6] >> (place & 63)) & 1
    return bit


@helper
def _catch_up(column: Longs, pending: Pending, count: int) -> int:
    """Apply the pending removals to a column, and return what they add to its hash."""
    change = 0
    for i in range(count):
        pivot = natural(pending.pivots[natural(i)])
        if _bit(column, pivot):
            _add(column, pending.sums[i], (pivot >> 6) + 1)
            change ^= pending.hashes[i]
    return change


@helper
def _append(pending: Pending, count: int, hashed: int) -> None:
    """Give the sum that stands at `count` its pivot, and clear that from the sums before it."""
    pivot = _highest_bit(pending.sums[count])
    pending.hashes[count], pending.pivots[count] = hashed, pivot
    for i in range(count):
        if _bit(pending.sums[i], pivot):
            _add(pending.sums[i], pending.sums[count], (pivot >> 6) + 1)
            pending.hashes[i] ^= hashed


@helper
def _combine(pending: Pending, count: int, words: int) -> None:
    for i in range(count):
        empty, bit = i // GROUP << GROUP, 1 << i % GROUP
        for subset in range(empty, empty + bit):
            pending.combined_hashes[subset + bit] = pending.combined_hashes[subset] ^ pending.hashes[i]
            target, source, added = pending.combined[subset + bit], pending.combined[subset], pending.sums[i]
            for word in range(words):
                target[word] = source[word] ^ added[word]


@helper
def _subset(held: int, group: int) -> int:
    return natural(group << GROUP | held >> group * GROUP & (1 << GROUP) - 1)


@helper
def _add_four_groups(column: Longs, pending: Pending, held: int, first: int, words: int) -> int:
    """In one pass, since writing the column costs more than reading a sum. Returns the sums' hash."""
    a, b, c, d = (
        _subset(held, first),
        _subset(held, first + 1),
        _subset(held, first + 2),
        _subset(held, first + 3),
    )
    sums, hashes = pending.combined, pending.combined_hashes
    for word in range(words):
        column[word] ^= sums[a, word] ^ sums[b, word] ^ sums[c, word] ^ sums[d, word]
    return int(hashes[a] ^ hashes[b] ^ hashes[c] ^ hashes[d])


@kernel
def _apply(matrix: Packed, count: int, words: int, part: int, parts: int, scratch: Longs) -> None:
    """As `_catch_up` for one part of the columns, a group of removals at a time.

    The pivots' bits are first read for a batch of columns, so that their waits for memory overlap.
    """
    pending, spent, held = matrix.pending, scratch[0], scratch[1]
    for first in range(part * BATCH, len(matrix.columns), parts * BATCH):
        size = 0
        for frozen in range(first, min(first + BATCH, len(matrix.columns))):
            spent[size], held[size] = frozen, 0
            size += int(not matrix.live[frozen])  # a live one is a term of itself alone
        for i in range(count):
            pivot = natural(pending.pivots[i])
            for at in range(size):
                held[at] |= _bit(matrix.columns[natural(spent[at])], pivot) << i
        for at in range(size):
            frozen = natural(spent[at])
            for group in range(0, (count + GROUP - 1) // GROUP if held[at] else 0, 4):
                matrix.hashes[frozen] ^= _add_four_groups(
                    matrix.columns[frozen], pending, held[at], group, words
                )


@helper
def _sum_columns(matrix: Packed, cycles: Ragged, cycle: int, total: Longs, words: int) -> int:
    """Add up a cycle's columns in so many words of `total`, and return its hash."""
    hashed = 0
    for word in range(words):
        total[word] = 0
    for edge in cycles.items[cycles.start[cycle] : cycles.start[cycle + 1]]:
        for i in matrix.holders.items[matrix.holders.start[edge] : matrix.holders.start[edge + 1]]:
            hashed ^= matrix.hashes[natural(i)]
            if words and matrix.live[natural(i)]:
                total[natural(i) >> 6] ^= matrix.columns[natural(i), natural(i) >> 6]
            else:  # its bits lie below the pivot that it was
                _add(total, matrix.columns[natural(i)], min(words, (i >> 6) + 1))
    return hashed


@helper
def _highest_bit(words: Longs) -> int:
    bit = 64 * len(words) - 1
    while words[bit >> 6] == 0:
        bit -= 64
    while not _bit(words, bit):
        bit -= 1
    return bit


def remove_packed(
    matrix: Packed, cycles: Ragged, first: int, independent: Flags, workers: Workers
) -> tuple[int, int]:
    """As `remove_sparse`, for one block. Returns the next cycle, and how many it removed."""
    cycle, count, words = _gather_block(matrix, cycles, first, independent)
    parts = min(MOST_PARTS, 1 + int(np.count_nonzero(~matrix.live)) * words // WORDS_PER_PART)
    (workers if parts > 1 else Workers(0)).map(
        lambda part: _apply(matrix, count, words, part, parts, np.empty((2, BATCH), np.int64)), range(parts)
    )
    return cycle, count


@kernel
def _gather_block(matrix: Packed, cycles: Ragged, first: int, independent: Flags) -> tuple[int, int, int]:
    """Make the next removals pending. Returns the next cycle, their number, and the words that they span."""
    pending, count, cycle = matrix.pending, 0, first
    while cycle < min(len(independent), first + 100 * BLOCK) and count < BLOCK:
        total = pending.sums[count]
        if _sum_columns(matrix, cycles, cycle, total, 0):
            hashed = _sum_columns(matrix, cycles, cycle, total, len(total)) ^ _catch_up(total, pending, count)
            if hashed:
                _append(pending, count, hashed)
                matrix.live[pending.pivots[count]], independent[cycle] = False, True
                count += 1
        cycle += 1
    words = 0
    for pivot in pending.pivots[:count]:
        words = max(words, (pivot >> 6) + 1)
    _combine(pending, count, words)
    return cycle, count, words
