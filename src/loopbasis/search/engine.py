"""The search from start to end: annotate, sweep while that pays, then branch and bound."""

import math
from collections.abc import Callable
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, joined, stable_order
from loopbasis.jit.ahead import AHEAD
from loopbasis.kernels.ragged import picked
from loopbasis.progress import Report
from loopbasis.search.branch.double_cover import Limits
from loopbasis.search.branch.many_vectors import Batches
from loopbasis.search.bucket_queue import buckets_of
from loopbasis.search.budget import Budget, OutOfStepsError
from loopbasis.search.filtering import Filtering
from loopbasis.search.pivots import Pivots
from loopbasis.search.prepare.given_signatures import start_of_signatures
from loopbasis.search.prepare.shrink import Zeros, in_input_numbers
from loopbasis.search.prepare.start import (
    Start,
    most_of_zeros,
    searched_limit,
    start_of_complex,
    start_of_graph,
    without_zeros,
)
from loopbasis.search.sweep.plan_rounds import Plan, Sweep
from loopbasis.search.sweep.small_graphs import small_basis
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Workers, default_threads

TUNING = Tuning()

# Float sums of tied cycles differ in their last bits. Chasing such gains would defeat the bounds.
FLOAT_MARGIN = 1 - 1e-11


class _Tools(NamedTuple):
    workers: Workers
    budget: Budget
    tuning: Tuning


def minimum_basis(
    vertex_count: int,
    ends: Ints,
    weights: Array,
    faces: Ragged | None,
    threads: int | None,
    report: Report,
    max_weight: float = math.inf,
    lightest_only: bool = False,
    signatures: Ragged | None = None,
    budget: Budget | None = None,
    tuning: Tuning | None = None,
) -> Ragged:
    """A minimum basis of the cycles modulo the faces, as edges in walking order.

    `faces` lists each face's edges, where -1 stands for none. Without faces this is the cycle basis.
    Cycles above `max_weight` may be left out, and with `lightest_only` so may all but one lightest.
    `signatures` are support vectors, which then say in place of faces which cycles count as nothing.
    Raises `OutOfStepsError` once the `budget` has no allowance left.
    """
    all_cycles, tuning = faces is None and signatures is None, tuning or TUNING
    if all_cycles and (small := small_basis(vertex_count, ends, weights, tuning.small_steps)):
        report(len(small.start) - 1, len(small.start) - 1)
        return small
    threads = 0 if len(ends) < tuning.threaded_edges else threads or default_threads()
    ahead = AHEAD.expecting("cycles" if faces is None else "homology") if threads > 1 else nullcontext()
    limit, budget = searched_limit(max_weight, weights), budget or Budget()
    with Workers(threads) as workers, ahead:
        tools = _Tools(workers, budget, tuning)
        if signatures is not None:
            start = start_of_signatures(vertex_count, ends, weights, signatures, tuning)
        elif faces is None:
            wanted = 0.0 if lightest_only else limit
            start = start_of_graph(vertex_count, ends, weights, wanted, *tools)
        else:
            start = start_of_complex(vertex_count, ends, weights, faces, workers, tuning)
        return _completed(start, weights, limit, lightest_only, not all_cycles, tools, report)


def homology_rank(vertex_count: int, ends: Ints, faces: Ragged) -> int:
    """The number of cycles in a homology basis, without finding them."""
    return start_of_complex(vertex_count, ends, np.ones(len(ends)), faces, Workers(0), TUNING).annotation.rank


def _completed(
    start: Start,
    weights: Array,
    limit: float,
    lightest_only: bool,
    homology: bool,
    tools: _Tools,
    report: Report,
) -> Ragged:
    """The cycles that `start` has found, and those up to `limit` that it lacks."""
    parts, annotation = start.found, start.annotation
    annotation.workers = tools.workers
    rank = sum(len(part.start) - 1 for part in parts) + annotation.rank
    if start.zeros and start.zeros.rank:
        known, rank = rank - annotation.rank, rank + start.zeros.rank
        parts.append(
            _cycles_of_zeros(start.zeros, lightest_only, tools, lambda done, _: report(known + done, rank))
        )
        if lightest_only:
            return joined(parts)
    report(rank - annotation.rank, rank)
    if annotation.rank == 0:
        return joined(parts)
    filtering = Filtering(start, weights, homology and not lightest_only, tools.budget, tools.tuning)
    search = _Search(start, weights, filtering, tools, lambda: report(rank - annotation.rank, rank))
    while annotation.rank and search.sweep.floor <= limit:
        parts.append(kept := in_input_numbers(search.step(limit), start.levels))
        if lightest_only and len(kept.items):
            limit = min(limit, searched_limit(float(_weighed(kept, weights).min()), weights))
        report(rank - annotation.rank, rank)
    return joined(parts)


def _cycles_of_zeros(zeros: Zeros, lightest_only: bool, tools: _Tools, report: Report) -> Ragged:
    """Any basis would do. One with few edges keeps the searches local and the result small."""
    ones, wanted = np.ones(len(zeros.ends), np.int64), 0.0 if lightest_only else math.inf
    start = start_of_graph(zeros.vertex_count, zeros.ends, ones, wanted, *tools)
    cycles = _completed(start, ones, math.inf, lightest_only, False, tools, report)
    return in_input_numbers(cycles, zeros.levels)


def _weighed(cycles: Ragged, weights: Array) -> Array:
    sums: Array = np.add.reduceat(weights[cycles.items], cycles.start[:-1])
    return sums


class _Search:
    def __init__(
        self,
        start: Start,
        weights: Array,
        filtering: Filtering,
        tools: _Tools,
        tick: Callable[[], object],
    ) -> None:
        graph, buckets, self._annotation = start.graph, buckets_of(start.graph), start.annotation
        margin = FLOAT_MARGIN if weights.dtype.kind == "f" else 1.0
        self.sweep = Sweep(graph, buckets, start.annotation, margin, *tools)
        self._batches = Batches(
            graph, buckets, start.annotation, Limits(margin, most_of_zeros(weights)), *tools
        )
        self._pivots = Pivots(graph, start.annotation, *tools)
        self._graph, self._filtering, self._tick = graph, filtering, tick
        self._tools, self._budget = tools, tools.budget
        self._plan: Plan | None = None  # the sweep's next round, for as long as branch and bound beats it

    def step(self, max_weight: float) -> Ragged:
        """Run a round or a batch, whichever promises to be cheaper, and return the cycles that it adds."""
        try:
            return self._step(max_weight)
        except OutOfStepsError:
            if not self._budget.renew():
                raise
            self._plan = None
            return joined([])

    def _step(self, max_weight: float) -> Ragged:
        annotation = self._annotation
        if self._plan is None or not self._batches.beat(self._plan):
            self._plan = self._planned(max_weight)
        if self._pivots_beat(self._plan, max_weight):
            self._plan = None
            return self._pivots.run()
        if self._filtering.pays(self._plan.steps):
            candidates, weights = self._cycle_basis(max_weight)
        elif self._batches.beat(self._plan):
            self.sweep.release()
            if annotation.horizon < math.inf:
                annotation.admit(math.inf)
                self._plan = None
            with self._budget.at_most(self._filtering.patience()):
                candidates, weights = self._batches.run(self.sweep.floor, max_weight), None
        else:
            with self._budget.at_most(self._filtering.patience()):
                (candidates, weights), self._plan = self.sweep.run(self._plan), None
            self.sweep.floor = min(self.sweep.floor, math.nextafter(annotation.horizon, math.inf))
        kept = picked(candidates, np.flatnonzero(annotation.remove(candidates, weights)))
        self.sweep.note(kept)
        return kept

    def _pivots_beat(self, plan: Plan, max_weight: float) -> bool:
        likely = max(plan.steps, self.sweep.last_steps)  # on a network, the model flatters clusters
        return self._pivots.beat(likely, self.sweep.floor, max_weight)

    def _planned(self, max_weight: float) -> Plan:
        """The sweep's next round, within the annotation's horizon."""
        bound = GROWTH * self.sweep.floor

        def too_costly(plan: Plan) -> bool:
            # Until a cycle is found, nothing says how far the other searches would have to go.
            few = self._annotation.rank < self._tools.tuning.few_missing
            informed = few or plan.pilot.candidates > 0 or self._batches.measured > 0
            return informed and (self._batches.beat(plan) or self._pivots_beat(plan, max_weight))

        while True:
            self._annotation.admit(bound)
            plan = self.sweep.plan(min(max_weight, self._annotation.horizon), too_costly)
            if (bound := plan.bound) <= self._annotation.horizon:
                return plan

    def _cycle_basis(self, max_weight: float) -> tuple[Ragged, Array]:
        """A minimum cycle basis in order of weight, whose independent cycles complete the basis."""
        self.sweep.release()
        self._annotation.admit(math.inf)
        graph, weights, tools = self._graph, self._filtering.edge_weights(), self._tools
        start = start_of_graph(len(graph.start) - 1, graph.ends, weights, max_weight, *tools)
        cycles = _completed(start, weights, max_weight, False, False, tools, lambda *_: self._tick())
        sums = _weighed(cycles, without_zeros(weights))
        order = stable_order(sums)[: np.count_nonzero(sums <= max_weight)]
        self.sweep.floor = math.nextafter(max_weight, math.inf)
        return picked(cycles, order), sums[order]
