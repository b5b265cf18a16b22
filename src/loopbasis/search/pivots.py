"""Spending the support vectors that are single edges, each on the lightest cycle through its edge.

A search from an edge's two ends stops as soon as they meet. So where balls grow fast, or the edge is a good
part of its cycle, it covers far less than the sweep's ball around a vertex.
"""

import math
from functools import partial

import numpy as np

from loopbasis.arrays import Floats, Longs, Ragged, joined
from loopbasis.kernels.adjacency import Adjacency, edge_weights
from loopbasis.search.annotation.missing_cycles import Annotation, fresh_pivots
from loopbasis.search.both_ends import EdgeSearch, Sought, search_from_both_ends
from loopbasis.search.budget import NO_LIMIT, Budget
from loopbasis.search.landmarks import LANDMARKS, landmark_search
from loopbasis.search.sweep.run_round import spread
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Workers


class Pivots:
    def __init__(
        self, graph: Adjacency, annotation: Annotation, workers: Workers, budget: Budget, tuning: Tuning
    ) -> None:
        self._graph, self._annotation, self._searches = graph, annotation, [search_from_both_ends(graph)]
        self._workers, self._budget, self._tuning = workers, budget, tuning
        self._due = tuning.pivot_passes * len(graph.head)  # the cost of a round that is worth a new sample
        self._chosen: tuple[EdgeSearch, Sought, float] | None = None  # with the steps for each edge

    def beat(self, round_steps: float, floor: float, max_weight: float) -> bool:
        """Whether a sample says that they are a better buy than the round. Then `run` must come next."""
        if self._chosen or round_steps < self._due or not len(edges := self._annotation.single_edges()):
            return self._chosen is not None
        weights, darts = edge_weights(self._graph), len(self._graph.head)
        sought = Sought(edges, floor - weights[edges], max_weight - weights[edges])
        sample = _some(sought, spread(len(edges), self._tuning.pilot_roots))
        each = min(self._tuning.pivot_rounds * round_steps, NO_LIMIT) / len(edges)
        for turn in range(2):
            if turn == len(self._searches):
                if each * len(edges) < self._tuning.landmark_passes * darts:
                    break
                first = int(self._graph.ends[edges[0], 0])
                self._searches.append(self._workers.run(partial(landmark_search, self._graph, first), darts))
                self._budget.spend(LANDMARKS * darts)
            search, allowed = self._searches[turn], int(each * len(sample.edges))
            cycles, done, steps = self._workers.run(partial(search.cycles, sample, allowed + 1), darts)
            self._budget.spend(steps)
            if steps <= allowed:
                if not self._are_own(cycles, weights):
                    break
                self._chosen, each = (search, sought, steps / done), steps / done / self._tuning.landmark_gain
        self._due = math.inf if self._chosen else GROWTH * round_steps
        return self._chosen is not None

    def run(self) -> Ragged:
        """Cycles that the annotation has kept."""
        assert self._chosen
        (search, sought, each), self._chosen, parts = self._chosen, None, list[Ragged]()
        self._searches.clear()
        size, weights = math.ceil(self._tuning.task_steps / each), edge_weights(self._graph)
        tasks = [_some(sought, slice(first, first + size)) for first in range(0, len(sought.edges), size)]
        for first in range(0, len(tasks), self._tuning.wave_tasks):
            wave = tasks[first : first + self._tuning.wave_tasks]
            found, _, taken = zip(
                *self._workers.map(partial(search.cycles, budget=NO_LIMIT), wave), strict=True
            )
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


def _some(sought: Sought, which: Longs | slice) -> Sought:
    return Sought(sought.edges[which], sought.shortest[which], sought.longest[which])
