"""The annotation as a sparse matrix over Z2, with a row per support vector and a column per edge."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Bytes, Flags, Ints, Longs, Ragged, mostly_zeros, starts_of
from loopbasis.jit.decorators import helper, kernel

# The fields of an entry. Rows are doubly linked, and columns singly. Entry 0 is not used, and ends a list.
EDGE, ROW, BELOW, LEFT, RIGHT = range(5)
# The fields of `pool`: the first free entry, the first one never used, and how many are in use.
FREE, FRESH, USED = range(3)
# The states of a row while a cycle is being removed.
IDLE, EVEN, ODD, MET = range(4)

MOST_ENTRIES = 2**31 - 1


class Sparse(NamedTuple):
    entries: Ints
    pool: Longs
    column: Ints  # per edge: its first entry
    row: Ints  # per support vector: its first entry
    size: Ints  # per support vector: its entries, which is 0 once it has been spent
    state: Bytes  # per support vector: IDLE between removals
    odd: Ints  # scratch: the support vectors that the cycle crosses oddly


def new_sparse(edge_count: int, rows: Ragged) -> Sparse:
    """The matrix with these rows. An edge listed twice in a row cancels."""
    rank = len(rows.start) - 1
    matrix = Sparse(
        entries=_entries(2 * len(rows.items)),
        pool=np.array([0, 1, 0], np.int64),
        column=mostly_zeros(edge_count, np.int32),
        row=np.zeros(rank, np.int32),
        size=np.zeros(rank, np.int32),
        state=np.zeros(rank, np.uint8),
        odd=np.empty(rank, np.int32),
    )
    _fill(matrix, rows)
    return matrix


def enlarged(matrix: Sparse) -> Sparse:
    if len(matrix.entries) == MOST_ENTRIES:
        raise MemoryError("the annotation has more entries than 32 bits can index")
    entries = _entries(2 * len(matrix.entries))
    entries[: matrix.pool[FRESH]] = matrix.entries[: matrix.pool[FRESH]]
    return matrix._replace(entries=entries)


def _entries(count: int) -> Ints:
    return np.empty((min(count + 1, MOST_ENTRIES), 5), np.int32)


def sparse_rows(matrix: Sparse, which: Longs) -> Ragged:
    start = starts_of(matrix.size[which])
    rows = Ragged(start, np.empty(start[-1], np.int32))
    _read_rows(matrix, which, rows)
    return rows


@kernel
def _read_rows(matrix: Sparse, which: Longs, rows: Ragged) -> None:
    for i in range(len(which)):
        entry = matrix.row[which[i]]
        for at in range(rows.start[i], rows.start[i + 1]):
            rows.items[at] = matrix.entries[entry, EDGE]
            entry = matrix.entries[entry, RIGHT]


@kernel
def _fill(matrix: Sparse, rows: Ragged) -> None:
    for row in range(len(matrix.row)):
        for at in range(rows.start[row], rows.start[row + 1]):
            edge = rows.items[at]
            top = matrix.column[edge]
            if top > 0 and matrix.entries[top, ROW] == row:
                matrix.column[edge] = _delete(matrix, top)
            else:
                _insert(matrix, row, edge)


@helper
def _insert(matrix: Sparse, row: int, edge: int) -> None:
    entries, pool = matrix.entries, matrix.pool
    entry = pool[FREE]
    if entry > 0:
        pool[FREE] = entries[entry, BELOW]
    else:
        entry = pool[FRESH]
        pool[FRESH] += 1
    pool[USED] += 1
    first = matrix.row[row]
    entries[entry, EDGE], entries[entry, ROW], entries[entry, BELOW] = edge, row, matrix.column[edge]
    entries[entry, LEFT], entries[entry, RIGHT] = 0, first
    if first > 0:
        entries[first, LEFT] = entry
    matrix.row[row] = matrix.column[edge] = entry
    matrix.size[row] += 1


@helper
def _delete(matrix: Sparse, entry: int) -> int:
    """Take an entry out of its row, and return the one below it. The caller mends the column."""
    entries, pool = matrix.entries, matrix.pool
    row, left, right = entries[entry, ROW], entries[entry, LEFT], entries[entry, RIGHT]
    if left > 0:
        entries[left, RIGHT] = right
    else:
        matrix.row[row] = right
    if right > 0:
        entries[right, LEFT] = left
    matrix.size[row] -= 1
    below: int = entries[entry, BELOW]
    entries[entry, BELOW], pool[FREE] = pool[FREE], entry
    pool[USED] -= 1
    return below


@helper
def _hash_of(cycles: Ragged, cycle: int, hashes: Longs) -> int:
    total = 0
    for at in range(cycles.start[cycle], cycles.start[cycle + 1]):
        total ^= hashes[cycles.items[at]]
    return total


@helper
def _odd_rows(matrix: Sparse, cycles: Ragged, cycle: int) -> int:
    """Add up a cycle's columns: list in `odd`, and mark ODD, the rows that it crosses oddly."""
    met = 0
    for at in range(cycles.start[cycle], cycles.start[cycle + 1]):
        entry = matrix.column[cycles.items[at]]
        while entry > 0:
            row = matrix.entries[entry, ROW]
            if matrix.state[row] == IDLE:
                matrix.odd[met] = row
                met += 1
            matrix.state[row] = EVEN if matrix.state[row] == ODD else ODD
            entry = matrix.entries[entry, BELOW]
    count = 0
    for i in range(met):
        if matrix.state[matrix.odd[i]] == ODD:
            matrix.odd[count] = matrix.odd[i]
            count += 1
        else:
            matrix.state[matrix.odd[i]] = IDLE
    return count


@helper
def _add_to_column(matrix: Sparse, edge: int, count: int) -> int:
    """Add the `count` odd rows to an edge's column, and return the steps taken."""
    above, entry, steps = 0, matrix.column[edge], count
    while entry > 0:
        row = matrix.entries[entry, ROW]
        if matrix.state[row] == IDLE:
            above, entry = entry, matrix.entries[entry, BELOW]
        else:
            matrix.state[row] = MET
            entry = _delete(matrix, entry)
            if above > 0:
                matrix.entries[above, BELOW] = entry
            else:
                matrix.column[edge] = entry
        steps += 1
    for i in range(count):
        if matrix.state[matrix.odd[i]] == ODD:
            _insert(matrix, matrix.odd[i], edge)
        matrix.state[matrix.odd[i]] = ODD
    return steps


@kernel
def remove_sparse(
    matrix: Sparse, hashes: Longs, cycles: Ragged, first: int, budget: int, most_fill: int, independent: Flags
) -> tuple[int, int, int, int, bool]:
    """Make every support vector orthogonal to the cycles from `first` on, spending one per independent cycle.

    A cycle is put off if it could add more than `most_fill` entries. Returns the next cycle to try, the
    numbers removed and put off, the steps, and whether it stopped for lack of entries.
    """
    steps = removed = put_off = 0
    for cycle in range(first, len(independent)):
        if steps > budget:
            return cycle, removed, put_off, steps, False
        steps += 1
        total = _hash_of(cycles, cycle, hashes)
        if total == 0:
            continue
        count = _odd_rows(matrix, cycles, cycle)
        pivot = matrix.odd[0]
        for i in range(1, count):
            if matrix.size[matrix.odd[i]] < matrix.size[pivot]:
                pivot = matrix.odd[i]
        wanted = (count - 2) * int(matrix.size[pivot]) <= most_fill
        fits = matrix.pool[USED] + count * int(matrix.size[pivot]) < len(matrix.entries)
        while wanted and fits and matrix.row[pivot] > 0:
            edge = matrix.entries[matrix.row[pivot], EDGE]
            hashes[edge] ^= total
            steps += _add_to_column(matrix, edge, count)
        for i in range(count):
            matrix.state[matrix.odd[i]] = IDLE
        if wanted and not fits:
            return cycle, removed, put_off, steps, True
        independent[cycle], removed, put_off = wanted, removed + int(wanted), put_off + int(not wanted)
    return len(independent), removed, put_off, steps, False


@kernel
def admit_pivots(matrix: Sparse, hashes: Longs, cycles: Ragged, first: int, last: int) -> int:
    """Add each cycle's first edge, which is in no support vector, to those that are odd on the rest of it.

    Returns the next cycle, which comes before `last` only for lack of entries.
    """
    for cycle in range(first, last):
        edge, count = cycles.items[cycles.start[cycle]], _odd_rows(matrix, cycles, cycle)
        for i in range(count):
            matrix.state[matrix.odd[i]] = IDLE
        if matrix.pool[USED] + count >= len(matrix.entries):
            return cycle
        for i in range(count):
            _insert(matrix, matrix.odd[i], edge)
        hashes[edge] = _hash_of(cycles, cycle, hashes)
    return last
