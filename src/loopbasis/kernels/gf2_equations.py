"""Sparse linear equations over Z2, solved exactly, for 64 right-hand sides at once.

An equation with one unknown left gives that unknown. When there is no such equation, an unknown is
deferred, and treated as known. The equations left over then tie the deferred unknowns together. They
form a small dense core, which Gauss-Jordan elimination solves.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs, Ragged, starts_of
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.kernels.ragged import grouped, owners, picked

WORD = 64
BITS = np.int64(1) << np.arange(WORD)


class Steps(NamedTuple):
    """Row i gives unknown gives[i] from deferred unknowns and from those of earlier rows."""

    rows: Ragged
    gives: Ints


class Peeled(NamedTuple):
    """The steps by row. The unknown that a row gives stands in no row of an earlier step."""

    columns: Ragged  # per variable: its rows
    step: Ints  # per row; those that give nothing come last
    gives: Ints  # per row, or -1


def sums(lists: Ragged, words: Longs) -> Longs:
    """For each list, the XOR of its items' words."""
    running = np.zeros(len(lists.items) + 1, np.int64)
    np.bitwise_xor.accumulate(words[lists.items], out=running[1:])
    return running[lists.start[1:]] ^ running[lists.start[:-1]]


def unit_words(size: int, chosen: Array) -> Longs:
    """Words that are zero but for bit i at place chosen[i]."""
    words = np.zeros(size, np.int64)
    words[chosen] = BITS[: len(chosen)]
    return words


def bits_of(words: Longs) -> Flags:
    """The last axis unpacked, lowest bit first."""
    packed = np.ascontiguousarray(words, "<i8").view(np.uint8)
    return np.unpackbits(packed, axis=-1, bitorder="little").view(np.bool_)


class Equations:
    """Each row lists variables, whose sum is prescribed. Variables that are not `unknown` are zero."""

    peeled: Peeled
    rank: int
    free: Ints  # unknowns that may take any values, and then settle the others

    def __init__(self, rows: Ragged, unknown: Flags) -> None:
        self._rows = rows = _reduced(rows, unknown)
        self._size, count = len(unknown), len(rows.start) - 1
        start, places = grouped(rows.items, self._size)
        columns = Ragged(start, owners(rows)[places])
        order, gives, open_ = np.empty(count, np.int32), np.empty(count, np.int32), unknown.copy()
        heap = new_heap(count + len(rows.items))
        steps = _peel(rows, columns, np.diff(rows.start), open_, heap, order, gives)
        self._order = order[:steps]
        self._steps = Steps(picked(rows, self._order), gives[:steps])
        self.peeled = Peeled(columns, np.full(count, steps, np.int32), np.full(count, -1, np.int32))
        self.peeled.step[self._order], self.peeled.gives[self._order] = np.arange(steps), gives[:steps]

        left = unknown.copy()
        left[self._steps.gives] = False
        self._eliminate(np.delete(np.arange(count), self._order), np.flatnonzero(left & ~open_))
        left[self._core_gives] = False
        self.rank, self.free = steps + len(self._core_gives), np.flatnonzero(left).astype(np.int32)

    def _eliminate(self, spare: Longs, deferred: Longs) -> None:
        """Write the spare rows in the deferred unknowns, and invert a largest independent part of them."""
        width = -(-len(deferred) // WORD) if len(spare) else 0
        rows, zero = picked(self._rows, spare), np.zeros(len(self._order), np.int64)
        matrix = np.zeros((len(spare), 2 * width), np.int64)
        for word in range(width):
            values = unit_words(self._size, deferred[word * WORD :][:WORD])
            _substitute(self._steps, zero, values)
            matrix[:, word] = sums(rows, values)
        pivots = np.full(len(spare), -1, np.int64)
        _gauss_jordan(matrix, pivots)
        kept = pivots >= 0
        self._core, self._core_gives = spare[kept], deferred[pivots[kept]]
        self._core_rows = picked(self._rows, self._core)
        self._inverse = np.ascontiguousarray(matrix[kept, width:])

    def solve(self, totals: Longs, free_values: Longs) -> Longs:
        """The variables, given a word per row and per free unknown. Dependent rows must agree."""
        values, step_totals = np.zeros(self._size, np.int64), totals[self._order]
        values[self.free] = free_values
        _substitute(self._steps, step_totals, values)
        if (errors := sums(self._core_rows, values) ^ totals[self._core]).any():
            deferred = np.zeros(len(errors), np.int64)
            _multiply(self._inverse, errors, deferred)
            values[self._core_gives] = deferred
            _substitute(self._steps, step_totals, values)
        return values

    def rows_that_sum_to(self, target: Ints) -> Ints | None:
        """Which rows add up to `target`, a list of unknowns, if any do. It visits no others."""
        rest = np.zeros(self._size, np.bool_)
        taken, left = self._cancelled(target, rest)
        if len(self._core):
            history = np.bitwise_xor.reduce(self._inverse[rest[self._core_gives]], axis=0)
            core = self._core[bits_of(history)[: len(self._core)]].astype(np.int32)
            more, also_left = self._cancelled(picked(self._rows, core).items, rest)
            taken, left = np.r_[np.setxor1d(taken, more), core], np.r_[left, also_left]
        return None if rest[left].any() else np.sort(taken)

    def _cancelled(self, added: Ints, rest: Flags) -> tuple[Ints, Ints]:
        """The rows that `_cancel` takes, and some unknowns among which are all that it adds to `rest`."""
        room = len(added) + len(self._steps.rows.items)
        taken, left = np.empty(len(self._order), np.int32), np.empty(room, np.int32)
        counts = _cancel(self._steps, self._step_of, added, rest, new_heap(room), taken, left)
        return self._order[taken[: counts[0]]], left[: counts[1]]

    @cached_property
    def _step_of(self) -> Ints:
        """For each variable the step that gives it, or -1."""
        step = np.full(self._size, -1, np.int32)
        step[self._steps.gives] = np.arange(len(self._order))
        return step


def _reduced(rows: Ragged, unknown: Flags) -> Ragged:
    """The rows with only the unknowns that they list an odd number of times."""
    kept, size = unknown[rows.items], max(len(unknown), 1)
    keys = owners(rows)[kept].astype(np.int64) * size + rows.items[kept]
    keys, counts = np.unique(keys, return_counts=True)
    row, items = np.divmod(keys[counts % 2 == 1], size)
    return Ragged(starts_of(np.bincount(row, minlength=len(rows.start) - 1)), items.astype(np.int32))


@kernel
def _peel(
    rows: Ragged, columns: Ragged, left: Longs, open_: Flags, heap: Heap, order: Ints, gives: Ints
) -> int:
    """Keep closing an unknown of the row with the fewest `left`. A row gives its last one."""
    size = steps = 0
    for row in range(len(left)):
        size = push(heap, size, float(left[row]), row)
    while size:
        key, row, size = pop(heap, size)
        if key != left[row] or key == 0:
            continue
        at = rows.start[row]
        while not open_[rows.items[at]]:
            at += 1
        unknown = rows.items[at]
        open_[unknown] = False
        if key == 1:
            order[steps], gives[steps] = row, unknown
            steps += 1
        for at in range(columns.start[unknown], columns.start[unknown + 1]):
            other = columns.items[at]
            left[other] -= 1
            if left[other]:
                size = push(heap, size, float(left[other]), other)
    return steps


@kernel
def _substitute(steps: Steps, totals: Longs, values: Longs) -> None:
    for i in range(len(steps.gives)):
        error = totals[i]
        for at in range(steps.rows.start[i], steps.rows.start[i + 1]):
            error ^= values[steps.rows.items[at]]
        values[steps.gives[i]] ^= error


@kernel
def _cancel(
    steps: Steps, step_of: Ints, added: Ints, rest: Flags, heap: Heap, taken: Ints, left: Ints
) -> tuple[int, int]:
    """Add unknowns to `rest`, and then rows, the latest first, until it holds none that a step gives.

    Returns how many steps it has listed in `taken`, and how many other unknowns in `left`.
    """
    size = count = others = 0
    items, first, last = added, 0, len(added)
    while True:
        for at in range(first, last):
            unknown = items[at]
            rest[unknown] = not rest[unknown]
            if step_of[unknown] < 0:
                left[others], others = unknown, others + 1
            elif rest[unknown]:
                size = push(heap, size, -float(step_of[unknown]), step_of[unknown])
        if not size:
            return count, others
        _, step, size = pop(heap, size)
        items, first, last = steps.rows.items, steps.rows.start[step], steps.rows.start[step]
        if rest[steps.gives[step]]:
            taken[count], count, last = step, count + 1, steps.rows.start[step + 1]


@helper
def _has(matrix: Longs, row: int, column: int) -> bool:
    return bool(matrix[row, column >> 6] >> (column & 63) & 1)


@kernel
def _gauss_jordan(matrix: Longs, pivots: Longs) -> None:
    """Reduce the left half. The right half records each row as a sum of the pivot rows, as they came."""
    width, rank = matrix.shape[1] // 2, 0
    for row in range(len(pivots)):
        first = 0
        while first < width and matrix[row, first] == 0:
            first += 1
        if first == width:
            continue
        pivots[row] = column = WORD * first
        while not _has(matrix, row, column):
            pivots[row] = column = column + 1
        matrix[row, width + (rank >> 6)] ^= BITS[rank & 63]
        rank += 1
        for other in range(len(pivots)):
            if other != row and _has(matrix, other, column):
                for word in range(2 * width):
                    matrix[other, word] ^= matrix[row, word]


@kernel
def _multiply(matrix: Longs, vector: Longs, product: Longs) -> None:
    for column in range(len(vector)):
        if vector[column]:
            for row in range(len(product)):
                if _has(matrix, row, column):
                    product[row] ^= vector[column]
