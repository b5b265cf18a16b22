"""The lightest cycle that crosses a support vector oddly, by branch and bound."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, spans
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search.branch.bound_roots import (
    PARTS,
    Line,
    Region,
    enter_region,
    leave_region,
    new_run_space,
    settle_run,
)
from loopbasis.search.branch.double_cover import Limits, new_cover, odd_cycle
from loopbasis.search.branch.order_roots import line_up
from loopbasis.search.bucket_queue import Buckets
from loopbasis.search.budget import NO_LIMIT, Budget
from loopbasis.search.choose_roots import choose_roots, new_gauge_space
from loopbasis.search.tuning import Tuning

CALL_STEPS = 8_000  # what driving one task from Python costs
MANY_PARTS = 12
NOWHERE = Region(np.zeros(0, np.int32), np.zeros(0, np.float32), 1.0)


class Part(NamedTuple):
    """A run of roots that is still to be settled, with all that another thread needs for it."""

    crossing: Ints  # the support vector's edges
    line: Line
    run: tuple[int, int]
    region: Region


class Outcome(NamedTuple):
    cycle: Ints | None  # as edges in walking order, if one was found below the bound
    bound: float  # only cycles lighter than this are still sought
    parts: list[Part]  # where they might be
    steps: int
    crooked: bool = False  # whether the search gave up, so that `cycle` is only a guess


class Aim(NamedTuple):
    """What is known of the lightest odd cycle before the search."""

    floor: float  # it is no lighter than this
    limit: float  # it is wanted only below this
    guess: Outcome | None  # an odd cycle
    crooked_nodes: int  # the search gives up if the whole line's bound leaves a region this large


class BranchAndBound:
    """One thread's search, with its workspace. Where it has a choice, it takes `guided` vertices as roots."""

    def __init__(
        self,
        graph: Adjacency,
        buckets: Buckets,
        limits: Limits,
        guided: Flags,
        stop: Flags,
        budget: Budget,
        tuning: Tuning,
    ) -> None:
        self._graph, self._limits, self._budget, self._tuning = graph, limits, budget, tuning
        self._cover = new_cover(graph, buckets, stop)
        self._gauge = new_gauge_space(len(graph.start) - 1)._replace(favoured=guided)
        self._space = new_run_space(graph)

    def begin(self, support: Ints, aim: Aim) -> Outcome:
        """Seek the lightest odd cycle, and leave large parts of that search for `resume`."""
        crossing, line = self._lined_up(support)
        whole, large = Part(crossing, line, (0, len(line.roots)), NOWHERE), self._large(aim.crooked_nodes)
        with self._crossed(crossing):
            if aim.guess and aim.guess.bound < aim.limit:
                outcome = self._settle(whole, aim.guess.bound, self._limits_above(aim.floor), (large, large))
                outcome = outcome._replace(cycle=aim.guess.cycle if outcome.cycle is None else outcome.cycle)
            else:
                outcome = self._grow_bound(whole, aim)
        outcome = outcome._replace(steps=outcome.steps + 2 * CALL_STEPS + 50 * len(support))
        crooked = bool(outcome.parts) and len(outcome.parts[0].region.nodes) >= aim.crooked_nodes
        return outcome._replace(parts=[], crooked=True) if crooked else outcome

    def resume(self, part: Part, floor: float, bound: float) -> Outcome:
        with self._crossed(part.crossing):
            return self._settle(part, bound, self._limits_above(floor), (NO_LIMIT, self._large(NO_LIMIT)))

    def _large(self, crooked_nodes: int) -> int:
        return min(crooked_nodes, self._tuning.shared_nodes)

    def _limits_above(self, floor: float) -> Limits:
        """A cycle that weighs just the floor ends the search."""
        enough = math.nextafter(floor / self._limits.margin, math.inf)
        return self._limits._replace(enough=max(self._limits.enough, enough))

    def _grow_bound(self, whole: Part, aim: Aim) -> Outcome:
        """The first bound is a little above the lightest walk between roots, and grows until one closes."""
        least, slack, steps = aim.floor or self._least_weight(), self._tuning.first_slack, 0
        # A wide region with no cycle in it is a surer sign of a crooked line than one with near ties.
        large = aim.crooked_nodes // 8, self._large(aim.crooked_nodes)
        while True:
            whole.line.lower[:] = 0
            limits = self._limits_above(aim.floor)._replace(slack=slack, least=slack * least)
            outcome = self._settle(whole, aim.limit, limits, large)
            steps += outcome.steps
            if steps > self._budget.left:
                return outcome._replace(steps=steps)
            if outcome.cycle is None and outcome.parts:
                guess = self._probe(whole)
                steps += guess.steps
                if guess.cycle is not None:
                    return guess._replace(steps=steps, crooked=True)
                large = NO_LIMIT, large[1]  # to give up without a guess would lead back here
                continue
            if outcome.cycle is not None or outcome.bound >= aim.limit or self._cover.stop[0]:
                return outcome._replace(steps=steps)
            least, slack = outcome.bound, min(2 * slack - 1, 2.0)

    def _least_weight(self) -> float:
        """A positive weight from which a bound can grow."""
        weights = self._graph.weight
        return float(weights.min() or weights.min(where=weights > 0, initial=weights.max() or 1.0))

    def _probe(self, whole: Part) -> Outcome:
        """The lightest odd cycle within reach of the most promising root. Its piece may have none."""
        alone = Line(whole.line.roots[[whole.line.lower.argmin()]], np.zeros(1))
        return self._settle(
            whole._replace(line=alone, run=(0, 1)), np.inf, self._limits, (NO_LIMIT, NO_LIMIT)
        )

    def _lined_up(self, support: Ints) -> tuple[Ints, Line]:
        """The vector after its gauge is changed, and its roots."""
        graph, crossing = self._graph, self._cover.crossing
        crossing[support] = 1
        vertices, _, _ = choose_roots(graph, crossing, support, self._gauge)
        roots = line_up(graph, crossing, vertices, self._gauge)
        edges = graph.edge[spans(graph.start[vertices], graph.start[vertices + 1] - graph.start[vertices])]
        edges = edges[crossing[edges] != 0]
        crossing[edges] = 0
        return edges, Line(roots, np.zeros(len(roots)))

    @contextmanager
    def _crossed(self, edges: Ints) -> Iterator[None]:
        ends = self._graph.ends[edges]
        self._cover.crossing[edges], self._cover.marked[ends] = 1, True
        yield
        self._cover.crossing[edges], self._cover.marked[ends] = 0, False

    def _settle(self, part: Part, bound: float, limits: Limits, large: tuple[int, int]) -> Outcome:
        cover, space, line = self._cover, self._space, part.line
        enter_region(cover.ahead, part.region)
        bound, rows, changes, steps = settle_run(
            self._graph,
            cover,
            line,
            part.run,
            part.region is not NOWHERE,
            bound,
            limits,
            large,
            self._budget.left,
            space,
        )
        live = part.run[0] + np.flatnonzero(line.lower[slice(*part.run)] < bound)
        region = NOWHERE
        if len(live):
            region = Region(np.empty(changes, np.int32), np.empty(changes, np.float32), bound)
        count = leave_region(cover.ahead, space.changed[:changes], region)
        leave_region(cover.ahead, part.region.nodes, NOWHERE)
        cover.distance[line.roots] = cover.distance[line.roots ^ 1] = np.inf
        parts = _parts_of(
            part._replace(region=Region(region.nodes[:count], region.ahead[:count], bound)), live
        )
        return Outcome(odd_cycle(space.walk[:rows]) if rows else None, bound, parts, steps + CALL_STEPS)


def _parts_of(whole: Part, live: Longs) -> list[Part]:
    """Split a run's live roots. A cycle belongs to the first part that it passes, so the others skip it."""
    roots, lower, parts = whole.line.roots, whole.line.lower.copy(), []
    # Where the bound dropped few roots, it would drop few in a quarter of them, so that level is skipped.
    count = MANY_PARTS if 2 * len(live) > whole.run[1] - whole.run[0] else PARTS
    runs = np.array_split(live, min(count, len(live))) if len(live) else []
    for run in sorted(runs, key=lambda run: lower[run].min()):
        parts.append(whole._replace(line=Line(roots, lower.copy()), run=(int(run[0]), int(run[-1]) + 1)))
        lower[run] = np.inf
    return parts
