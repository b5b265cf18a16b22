"""All integer cochains that vanish on a spanning forest, and on as many faces as can be met one by one.

A face with one unknown edge settles it. Where no face has, an edge gets a new symbol. The faces that settle
nothing are left as relations between the symbols.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from loopbasis.arrays import Flags, Ints, Longs, Ragged
from loopbasis.errors import InputError
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.adjacency import breadth_first_adjacency
from loopbasis.kernels.forest import leftover_edges
from loopbasis.kernels.ragged import grouped, owners
from loopbasis.model.skeleton import SkeletonArrays

LARGEST = 2**30  # coefficient, so that no sum over a face or a loop leaves 64 bits
_FULL, _TOO_LARGE = -1, -2


class Vectors(NamedTuple):
    """Sparse rows, in the order in which the edges are settled."""

    start: Longs
    symbols: Ints
    values: Longs


def too_large() -> InputError:
    return InputError(f"the cocycles need coefficients above {LARGEST:,}, which is not supported")


def propagated(graph: SkeletonArrays, boundary: Any) -> Any:
    """A sparse matrix of edges by symbols. `boundary` is faces by edges."""
    order = breadth_first_adjacency(graph.vertex_count, graph.ends, np.zeros(len(graph.ends)))[1]
    unknown = leftover_edges(graph.vertex_count, graph.ends, order)
    matrix = boundary[:, unknown]
    faces = Ragged(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32))
    start, entries = grouped(faces.items, len(unknown))
    place, by = np.full((2, len(unknown)), -1, np.int32)
    left, queue = np.diff(faces.start), np.empty(len(faces.start), np.int32)
    signs = matrix.data.astype(np.int64)
    _order_edges(faces, np.abs(signs) == 1, Ragged(start, owners(faces)[entries]), left, queue, place, by)
    count, room, status = int(np.count_nonzero(by < 0)), len(unknown), _FULL
    while status == _FULL:
        room = 4 * room + 1
        rows = Vectors(
            np.zeros(len(unknown) + 1, np.int64), np.zeros(room, np.int32), np.zeros(room, np.int64)
        )
        status = _substitute(faces, signs, place, by, np.zeros(count, np.int64), rows)
    if status == _TOO_LARGE:
        raise too_large()
    edges = unknown[np.argsort(place)].repeat(np.diff(rows.start))
    return sparse.csr_array((rows.values[:status], (edges, rows.symbols[:status])), (len(graph.ends), count))


@kernel
def _order_edges(
    faces: Ragged, is_unit: Flags, around: Ragged, left: Longs, queue: Ints, place: Ints, by: Ints
) -> None:
    """Give each edge its `place`, and each place the face that settles it, or leave -1 for a new symbol.

    `left` counts each face's edges that have no place yet.
    """
    head = tail = fresh = 0
    for face in range(len(left)):
        if left[face] == 1:
            queue[tail] = face
            tail += 1
    for turn in range(len(place)):
        edge = -1
        while edge < 0 and head < tail:
            face = queue[head]
            head += 1
            for at in range(faces.start[face], faces.start[face + 1]):
                if place[faces.items[at]] < 0 and is_unit[at]:
                    edge, by[turn] = faces.items[at], face
        if edge < 0:
            while place[fresh] >= 0:
                fresh += 1
            edge = fresh
        place[edge] = turn
        for at in range(around.start[edge], around.start[edge + 1]):
            left[around.items[at]] -= 1
            if left[around.items[at]] == 1:
                queue[tail] = around.items[at]
                tail += 1


@kernel
def _substitute(faces: Ragged, signs: Longs, place: Ints, by: Ints, sums: Longs, rows: Vectors) -> int:
    """Fill `rows`, and return their number of entries, or why that failed. `sums` is zero between turns."""
    count = symbol = 0
    for turn in range(len(by)):
        face, own, end = by[turn], -1, count
        if count == len(rows.symbols):
            return _FULL
        if face < 0:
            rows.symbols[end], sums[symbol] = symbol, 1
            symbol, end = symbol + 1, end + 1
        else:
            for at in range(faces.start[face], faces.start[face + 1]):
                other = place[faces.items[at]]
                if other == turn:
                    own = signs[at]
                elif end + rows.start[other + 1] - rows.start[other] > len(rows.symbols):
                    return _FULL
                else:
                    end = _add_row(rows, other, signs[at], sums, end)
        for at in range(rows.start[turn], end):
            used = rows.symbols[at]
            if abs(sums[used]) > LARGEST:
                return _TOO_LARGE
            if sums[used]:
                rows.symbols[count], rows.values[count], sums[used] = used, -own * sums[used], 0
                count += 1
        rows.start[turn + 1] = count
    return count


@helper
def _add_row(rows: Vectors, row: int, factor: int, sums: Longs, end: int) -> int:
    """Add it to `sums`, and list its symbols from `end` on. Returns the list's new end."""
    for at in range(rows.start[row], rows.start[row + 1]):
        sums[rows.symbols[at]] += factor * rows.values[at]
        rows.symbols[end] = rows.symbols[at]
        end += 1
    return end
