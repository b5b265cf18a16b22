"""Spending the support vectors that are single edges, each on the lightest cycle through its edge.

A search from an edge's two ends stops as soon as they meet. So where balls grow fast, or the edge is a good
part of its cycle, it covers far less than the sweep's ball around a vertex.
"""

import math

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged, joined
from loopbasis.kernels.adjacency import Adjacency, edge_weights
from loopbasis.search.annotation.missing_cycles import Annotation, fresh_pivots
from loopbasis.search.both_ends import EdgeSearch, Sought
from loopbasis.search.budget import NO_LIMIT, Budget
from loopbasis.search.sweep.run_round import spread
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Workers


class Pivots:
    def __init__(
        self, graph: Adjacency, annotation: Annotation, workers: Workers, budget: Budget, tuning: Tuning
    ) -> None:
        self._graph, self._annotation, self._searches = graph, annotation, EdgeSearch(graph)
        self._workers, self._budget, self._tuning = workers, budget, tuning
        self._due = tuning.pivot_passes * len(graph.head)  # the cost of a round that is worth a new sample

    def instead_of(self, round_steps: float, floor: float, max_weight: float) -> Ragged | None:
        """Cycles that the annotation has kept, or None if a sample says that the round is the better buy."""
        if round_steps < self._due or not len(edges := self._annotation.single_edges()):
            return None
        weights = edge_weights(self._graph)

        def search(some: Ints, budget: int) -> tuple[Ragged, int, int]:
            sought = Sought(some, floor - weights[some], max_weight - weights[some])
            return self._searches.cycles(sought, NO_LIMIT, budget)

        sample = edges[spread(len(edges), self._tuning.pilot_roots)]
        affordable = min(self._tuning.pivot_rounds * round_steps * len(sample) / len(edges), NO_LIMIT)
        cycles, done, steps = self._workers.run(lambda: search(sample, int(affordable) + 1), len(weights))
        self._budget.spend(steps)
        if steps > affordable or not self._are_own(cycles, weights):
            self._due = GROWTH * round_steps
            return None
        self._due = math.inf
        size, parts = math.ceil(self._tuning.task_steps * done / steps), list[Ragged]()
        tasks = [edges[first : first + size] for first in range(0, len(edges), size)]
        for first in range(0, len(tasks), self._tuning.wave_tasks):
            wave = tasks[first : first + self._tuning.wave_tasks]
            found, _, taken = zip(*self._workers.map(lambda some: search(some, NO_LIMIT), wave), strict=True)
            self._budget.spend(sum(taken))
            parts += found
        cycles = joined(parts)
        pivoted = fresh_pivots(
            cycles, np.add.reduceat(weights[cycles.items], cycles.start[:-1]), len(weights)
        )
        self._annotation.spend(pivoted)
        return pivoted.cycles

    def _are_own(self, cycles: Ragged, weights: Floats) -> bool:
        """An edge that is a small part of its cycle shares that with others, and only one can keep it."""
        own = weights[cycles.items[cycles.start[:-1]]].sum()
        return bool(own > self._tuning.own_share * weights[cycles.items].sum())
