"""The distinct isometric cycles in O(nm) time, after Amaldi, Iuliano, Jurkiewicz, Mehlhorn and Rizzi.

A cycle is isometric exactly when it is a Horton cycle from each of its vertices. It is kept as a root and
an edge, and traced in the table of all shortest-path trees when its darts are needed.
"""

from itertools import pairwise

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Ragged
from loopbasis.jit.decorators import helper, kernel
from loopbasis.paper.cycles.candidates import Candidates
from loopbasis.paper.cycles.classes import all_measures, forms_of, measured, turn_round
from loopbasis.paper.cycles.component import Component, Darts, head
from loopbasis.paper.cycles.horton import Horton, cycle_sizes, traced
from loopbasis.paper.cycles.memory import check_cycles, check_room
from loopbasis.workers import Spares, Workers

WAVE_ROOTS = 256  # whose Horton cycles are held at once
SLICE_DARTS = 1 << 22  # traced at once


def isometric_cycles(component: Component, workers: Workers) -> Candidates:
    graph, count, forms = component.graph, component.vertex_count, forms_of(component)
    trees = np.empty((count, count), np.int32)
    roots, edges = _roots_and_edges(component, trees, workers)
    sizes = cycle_sizes(graph, trees, roots, edges)

    def walks(which: Array | slice) -> Ragged:
        return traced(graph, trees, roots[which], edges[which], sizes[which])

    cuts = [0, *(np.flatnonzero(np.diff(np.cumsum(sizes) // SLICE_DARTS)) + 1), len(sizes)]
    measures = all_measures([measured(component, forms, walks(slice(*ends))) for ends in pairwise(cuts)])

    def darts(which: Array) -> Ragged:
        cycles = walks(which)
        turn_round(cycles, measures.backward[which])
        return cycles

    return Candidates(measures, sizes, darts)


def _roots_and_edges(component: Component, trees: Ints, workers: Workers) -> tuple[Ints, Ints]:
    """Fill in the trees, last root first. A cycle's root is its least vertex, so its test needs no more."""
    graph, level = component.graph, np.zeros(len(trees), np.int32)
    spares = Spares(lambda: Horton(graph, level))

    def closing_edges(root: int) -> Ints:
        with spares.borrow() as horton:
            edges = horton.edges_from(root)
            trees[root] = horton.tree.up
            return edges

    def isometric(pairs: Ints) -> Ints:
        passed = np.empty(len(pairs), np.bool_)
        _test(graph, trees, pairs, passed)
        return pairs[passed]

    found: list[Ints] = []
    for last in range(len(trees), 0, -WAVE_ROOTS):
        wave = range(max(last - WAVE_ROOTS, 0), last)
        edges = workers.map(closing_edges, wave)
        counts = list(map(len, edges))
        check_room(component, 32 * sum(counts), "the Horton cycles")
        pairs = np.column_stack([np.repeat(wave, counts), np.concatenate(edges)])
        found += workers.map(isometric, np.array_split(pairs.astype(np.int32), 1 + len(pairs) // 10_000))
        check_cycles(component, sum(map(len, found)), 0, "the isometric cycles")
    roots, closing = np.concatenate(found).T.copy()
    return roots, closing


@kernel
def _test(graph: Darts, trees: Ints, pairs: Ints, passed: Flags) -> None:
    for i in range(len(pairs)):
        passed[i] = _is_isometric(graph, trees, pairs[i, 0], 2 * pairs[i, 1])


@helper
def _is_isometric(graph: Darts, trees: Ints, root: int, closing: int) -> bool:
    """Follow the links between the pairs (x, u -> v) that name one cycle, until they fail or come back.

    Each step moves x or the dart on by one place, so they come back only when every vertex has been x.
    trees[b, a] is the first dart of the shortest path from a to b.
    """
    x, dart = int(root), int(closing)
    while True:
        u, v = graph.tail[dart], head(graph, dart)
        step = dart if x == u else trees[u, x]
        y = head(graph, step)
        if x != u and trees[v, y] == step ^ 1:
            x = y
        elif x == u or trees[y, v] == dart ^ 1:
            x, dart = v, step
        else:
            return False
        if x == root and dart == closing:
            return True
