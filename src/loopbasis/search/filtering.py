"""When a slow search for homology should take its candidates from a cycle basis of the edges instead.

Light edges that form a giant clump are searched from every root, unless the graph shrinks. Without its
faces it can, and the cycles of its basis up to any weight span all cycles up to that weight.
"""

import math

import numpy as np

from loopbasis.arrays import Array
from loopbasis.search.budget import Budget
from loopbasis.search.prepare.start import Start, has_many_detours
from loopbasis.search.tuning import Tuning


class Filtering:
    def __init__(self, start: Start, weights: Array, allowed: bool, budget: Budget, tuning: Tuning) -> None:
        self._start, self._weights, self._budget, self._tuning = start, weights, budget, tuning
        self._possible = allowed  # until a sample shows that the graph would not shrink
        zeros = len(weights) - np.count_nonzero(weights) if allowed else 0
        self._clumpy = zeros > tuning.zero_share * len(start.graph.start)  # merging them makes it cheap

    def pays(self, next_steps: float) -> bool:
        """Whether to filter now, when the search would otherwise take so many steps more."""
        tuning = self._tuning
        many = self._start.annotation.rank >= tuning.many_missing
        if self._budget.spent + next_steps < self._in_steps(eager=many):
            return False
        self._possible = has_many_detours(self._start.graph, self.edge_weights(), self._budget, tuning)
        return self._possible

    def patience(self) -> float:
        """The steps after which a round or a batch should break off, so that `pays` can be asked again."""
        return self._in_steps(eager=False)

    def edge_weights(self) -> Array:
        """The input's own weights in the graph's numbers, where each edge is one of the input's."""
        [input_edge] = self._start.levels
        assert isinstance(input_edge, np.ndarray)
        weights: Array = self._weights[input_edge]
        return weights

    def _in_steps(self, eager: bool) -> float:
        """The steps that make a search count as slow, or no limit if filtering is out of the question."""
        tuning = self._tuning
        if not (self._possible and (self._clumpy or self._start.annotation.rank >= tuning.some_missing)):
            return math.inf
        passes = tuning.slow_passes if eager or self._clumpy else tuning.stuck_passes
        return passes * max(len(self._start.graph.head), tuning.round_steps)
