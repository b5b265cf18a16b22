"""The candidates, by recursion on balanced separators (section 5.4). No table of all pairs is built.

An isometric cycle lies in some piece whose separator it meets, and there it is a Horton cycle from each
separator vertex on it. All the pieces of one depth are handled together, the deepest first.

Until the recursion ends, a class's region tree is held as its cycles in order of area, which fixes how
they nest. Cycles of different pieces share no vertex, so their trees merge as sorted lists do. The
separators' cycles are then inserted in batches, each by one sweep that also removes the crossings.
"""

import numpy as np

from loopbasis.arrays import Array, Ragged, joined
from loopbasis.kernels.ragged import picked
from loopbasis.paper.cycles.candidates import Candidates
from loopbasis.paper.cycles.classes import all_measures, by_class, forms_of, measured
from loopbasis.paper.cycles.component import Component
from loopbasis.paper.cycles.crossings import uncrossed
from loopbasis.paper.cycles.dissection import separator_levels
from loopbasis.paper.cycles.horton import Horton, cycle_sizes, traced
from loopbasis.paper.cycles.memory import check_cycles
from loopbasis.workers import Spares, Workers

WAVE_TASKS = 16  # whose cycles are traced at once
BATCH_DARTS = 1 << 20  # a batch has this many, and as many as the trees, so that it pays for its sweep


class _Nesting:
    """The cycles inserted so far that have not been discarded, and a batch that waits."""

    def __init__(self, component: Component) -> None:
        self._component, self._forms = component, forms_of(component)
        self.cycles = joined([])
        self.measures = measured(component, self._forms, self.cycles)
        self._batch: list[Ragged] = []
        self._batch_darts = 0

    def add(self, cycles: Ragged) -> None:
        self._batch.append(cycles)
        self._batch_darts += len(cycles.items)
        if self._batch_darts > max(BATCH_DARTS, len(self.cycles.items)):
            self.insert_batch()

    def insert_batch(self) -> None:
        batch, self._batch, self._batch_darts = joined(self._batch), [], 0
        count, darts = len(self.cycles.start) + len(batch.start), len(self.cycles.items) + len(batch.items)
        check_cycles(self._component, count, darts, "the candidate cycles")
        measures = all_measures([self.measures, measured(self._component, self._forms, batch)])
        cycles, classes = joined([self.cycles, batch]), by_class(measures)
        stays = uncrossed(self._component.graph, cycles, classes)
        kept = classes.items[stays[classes.items]]
        self.cycles, self.measures = picked(cycles, kept), measures.taken(kept)


def separator_candidates(component: Component, workers: Workers) -> Candidates:
    graph, level = component.graph, separator_levels(component)
    spares, nesting = Spares(lambda: Horton(graph, level)), _Nesting(component)

    def cycles_from(root: int) -> Ragged:
        with spares.borrow() as horton:
            edges = horton.without_shortcuts(horton.edges_from(root))
            tree = horton.tree.up[None], np.zeros_like(edges), edges
            sizes = cycle_sizes(graph, *tree)
            check_cycles(component, len(sizes), sizes.sum(), "the candidate cycles")
            return traced(graph, *tree, sizes)

    def cycles_from_all(roots: Array) -> Ragged:
        return joined([cycles_from(root) for root in roots.tolist()])

    for depth in range(level.max(), -1, -1):
        roots = np.flatnonzero(level == depth)
        tasks = np.array_split(roots, 1 + (len(roots) >> depth))  # the pieces halve with each level
        for first in range(0, len(tasks), WAVE_TASKS):
            for cycles in workers.map(cycles_from_all, tasks[first : first + WAVE_TASKS]):
                nesting.add(cycles)
        nesting.insert_batch()
    cycles = nesting.cycles
    return Candidates(nesting.measures, np.diff(cycles.start), lambda which: picked(cycles, which))
