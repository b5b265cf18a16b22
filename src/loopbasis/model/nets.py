"""Periodic graphs. The graph is one *cell* of a *net*, and an edge's shift says which cell its head is in.

Dart 2e + i leaves end i of edge e.
"""

import numpy as np

from loopbasis.arrays import Array, Ints, Longs
from loopbasis.errors import InputError, option
from loopbasis.kernels.dijkstra import breadth_first_forest
from loopbasis.model.skeleton import SkeletonArrays


def dart_shifts(shifts: Longs, darts: Array) -> Longs:
    steps: Longs = shifts[darts >> 1] * (1 - 2 * (darts & 1))[:, None]
    return steps


def joined_cells(vertex_count: int, ends: Ints, shifts: Longs) -> Longs:
    """A cell for each vertex, such that these copies hang together by the edges of a spanning forest."""
    entry = breadth_first_forest(vertex_count, ends).entry
    above, cells = np.arange(vertex_count), np.zeros((vertex_count, shifts.shape[1]), np.int64)
    above[entry >= 0] = ends.ravel()[entry[entry >= 0]]
    cells[entry >= 0] = dart_shifts(shifts, entry[entry >= 0])
    while not np.array_equal(higher := above[above], above):
        above, cells = higher, cells + cells[above]
    return cells


def closes_up(ends: Ints, shifts: Longs, cells: Longs) -> bool:
    """Whether all edges join the `joined_cells`. The net is then just copies of the graph, each apart."""
    return np.array_equal(cells[ends[:, 0]] + shifts, cells[ends[:, 1]])


def is_infinite(graph: SkeletonArrays) -> bool:
    """Whether some cycle of the graph leads to another cell, and so is no cycle of the net."""
    ends, shifts = graph.ends, graph.shifts
    return shifts is not None and not closes_up(ends, shifts, joined_cells(graph.vertex_count, ends, shifts))


def check_finite(graph: SkeletonArrays) -> None:
    if is_infinite(graph):
        raise InputError(
            "the graph is periodic, so a cycle may wrap round the cell and be no ring, and its net has no "
            "finite basis; use ring_families or primitive_rings (`loopbasis rings`) with a max_weight, or "
            f"take the cell alone, without shifts or with {option('periodic', False)}"
        )
