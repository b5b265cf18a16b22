"""Step 3: the lightest cycle that crosses one support vector oddly, by branch and bound."""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, spans
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search.cover import Region, collect_region, enter_region, new_cover, odd_cycle, search_cover
from loopbasis.search.gauge import choose_roots, new_gauge_space
from loopbasis.search.lineup import line_up
from loopbasis.search.tuning import GROWTH

NO_ROOTS = np.zeros(0, np.int32)
PARTS = 4  # per split; halves need more levels, and up to half as much work again
CALL_STEPS = 3_000  # what driving one search from Python costs


class Run(NamedTuple):
    """Consecutive roots that may still lie on a lighter cycle."""

    roots: Ints  # as nodes of the cover
    lower: Floats  # per root: at most the weight of any odd cycle through it
    region: Region


class BranchAndBound:
    """One thread's search, with its workspace."""

    def __init__(self, graph: Adjacency, margin: float, stop: Flags) -> None:
        """A cycle counts as better only below `margin` times the best weight."""
        self._graph, self._margin = graph, margin
        self._cover = new_cover(graph, stop)
        self._gauge = new_gauge_space(len(graph.start) - 1)
        self._bound = math.inf  # only walks lighter than this are still sought
        self._best: Ints | None = None  # the cycle that set the bound, if one did
        self._steps = 0

    def lightest_odd_cycle(self, support: Ints, guess: float) -> tuple[Ints, int]:
        """The cycle's edges in walking order, and the steps taken. The first bound is `guess` > 0 or more."""
        graph, crossing = self._graph, self._cover.crossing
        crossing[support] = 1
        vertices, _ = choose_roots(graph, crossing, support, self._gauge)
        roots = line_up(graph, crossing, vertices, self._gauge)
        self._best, self._steps = None, 4 * CALL_STEPS + 100 * len(support)
        while self._best is None and not self._cover.stop[0]:
            self._bound = math.inf
            self._branch(self._search(roots, None, NO_ROOTS, guess))
            guess = GROWTH * self._bound
        darts = spans(graph.start[vertices], graph.start[vertices + 1] - graph.start[vertices])
        crossing[graph.edge[darts]] = 0
        return NO_ROOTS if self._best is None else self._best, self._steps

    def _branch(self, run: Run) -> None:
        """Settle the most promising root alone, for an upper bound, and then each part of the others."""
        if not (run.lower < self._bound).any() or self._cover.stop[0]:
            return
        probe = int(run.lower.argmin())
        self._search(run.roots[probe : probe + 1], run.region, NO_ROOTS)
        run.lower[probe] = math.inf
        parts = np.array_split(np.flatnonzero(run.lower < self._bound), PARTS)
        for part in sorted(parts, key=lambda part: run.lower[part].min(initial=math.inf)):
            live = part[run.lower[part] < self._bound]
            if len(live):
                self._branch(self._search(run.roots[live], run.region, run.roots[run.lower >= self._bound]))
                run.lower[live] = math.inf

    def _search(self, roots: Ints, region: Region | None, settled: Ints, least: float = math.inf) -> Run:
        """Bound the cycles through `roots` from below. They lie in `region`, and miss the `settled` roots."""
        graph, cover = self._graph, self._cover
        if region:
            enter_region(cover, region, settled, True)
        reached, steps, meeting, bound = search_cover(
            graph, cover, roots, bool(region), self._bound, least, self._margin
        )
        if region:
            enter_region(cover, region, NO_ROOTS, False)
        self._bound, self._steps = bound, self._steps + steps + CALL_STEPS
        if meeting >= 0:
            self._best = odd_cycle(graph, cover, reached, meeting)
        lower = cover.distance[roots ^ 1]
        nodes, ahead = np.empty(reached, np.int32), np.empty(reached)
        count = collect_region(cover, reached, bound, Region(nodes, ahead))
        return Run(roots, lower, Region(nodes[:count], ahead[:count]))
