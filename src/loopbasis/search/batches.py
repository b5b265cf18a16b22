"""Branch and bound for several support vectors at once, and the choice of when to use it."""

import math

import numpy as np

from loopbasis.arrays import Ints, Ragged, starts_of
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search.annotation import Annotation
from loopbasis.search.branch import BranchAndBound
from loopbasis.search.sweep import Plan
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Spares, Workers


class Batches:
    def __init__(
        self, graph: Adjacency, annotation: Annotation, margin: float, workers: Workers, tuning: Tuning
    ) -> None:
        self._graph, self._annotation, self._workers, self._tuning = graph, annotation, workers, tuning
        self._searches = Spares(lambda: BranchAndBound(graph, margin, workers.stop))
        self._measured = 0.0  # the steps per cycle of the last batch

    def beat(self, plan: Plan) -> bool:
        """Whether finding all the remaining cycles this way should cost less than that round of the sweep."""
        ball = plan.pilot.steps / plan.pilot.roots
        # Fitted on scans: the calls from Python, a band along the support vector, and some balls.
        predicted = 40_000 + self._annotation.mean_support() * (100 + 4 * math.sqrt(ball)) + 10 * ball
        return self._tuning.branch_cost * self._annotation.rank * max(predicted, self._measured) < plan.steps

    def run(self, floor: float) -> Ragged:
        """One or more cycles of the basis. No missing cycle is lighter than `floor`."""
        weights = self._graph.weight
        guess = GROWTH * (floor or float(weights.min(where=weights > 0, initial=weights.max() or 1.0)))

        def lightest_odd_cycle(support: Ints) -> tuple[Ints, int]:
            with self._searches.borrow() as search:
                return search.lightest_odd_cycle(support, guess)

        start, edges = self._annotation.supports(self._tuning.branch_batch)
        supports = np.split(edges, start[1:-1])
        cycles, steps = zip(*self._workers.map(lightest_odd_cycle, supports), strict=True)
        kept = _compatible(supports, list(cycles), len(self._graph.ends))
        self._measured = sum(steps) / (len(kept.start) - 1)
        return kept


def _compatible(supports: list[Ints], cycles: list[Ints], edge_count: int) -> Ragged:
    """Those cycles that could have been found one after another.

    That needs each one's support vector to be orthogonal to the cycles before it. So a cycle can go
    last if its vector crosses none of the others oddly, and where no such cycle is left, one is dropped.
    """
    held = np.zeros(edge_count, np.bool_)
    odd = np.zeros((len(cycles), len(cycles)), np.bool_)
    for i, support in enumerate(supports):
        held[support] = True
        odd[i] = [np.count_nonzero(held[cycle]) & 1 for cycle in cycles]
        held[support] = False
    left, kept = list(range(len(cycles))), []
    while left:
        crossings = odd[np.ix_(left, left)].sum(axis=1)
        last = left.pop(int(crossings.argmin()))
        if crossings.min() == 1:
            kept.append(cycles[last])
    return Ragged(starts_of(np.array([len(cycle) for cycle in kept])), np.concatenate(kept))
