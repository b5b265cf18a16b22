"""Step 2: find many short cycles at once, in rounds with a growing bound on their weight."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged, joined
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.search.annotation import Annotation
from loopbasis.search.balls import Found, Round, new_ball_space, new_found, search_balls
from loopbasis.search.frontier import Buckets
from loopbasis.search.gauge import choose_roots, new_gauge_space
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Spares, Workers

NO_BUDGET = 2**62


class Harvest(NamedTuple):
    """What the searches from some roots gave."""

    found: list[Found]
    roots: int
    steps: int
    beyond: float  # every missing cycle at these roots that `found` does not account for weighs this or more


class Plan(NamedTuple):
    """A round that is ready to run, until the annotation changes."""

    shared: Round
    roots: Ints
    bound: float
    beyond: float  # the lightest labelled edge at the roots that were left out
    pilot: Harvest  # from a sample of the roots
    steps: float  # what running it is predicted to cost
    sequel: float  # how many times that it should take to finish by sweeping


class Sweep:
    floor: float  # no missing cycle is lighter

    def __init__(
        self, graph: Adjacency, buckets: Buckets, annotation: Annotation, workers: Workers, tuning: Tuning
    ) -> None:
        self.floor = 0.0
        self._graph, self._annotation, self._workers, self._tuning = graph, annotation, workers, tuning
        self._last_steps = 0
        self._hubs = _hubs(graph)
        self._gauge = new_gauge_space(len(graph.start) - 1)
        self._spares = Spares(lambda: new_ball_space(graph, buckets, min(len(graph.head), tuning.task_steps)))
        self._most_candidates = math.ceil(tuning.candidates_per_edge * len(graph.ends))

    def plan(self, max_weight: float, too_costly: Callable[[Plan], bool]) -> Plan:
        """Raise the bound until a sample of the roots predicts a round that is worthwhile, or too costly."""
        tuning, rank = self._tuning, self._annotation.rank
        shared, all_roots, lightest = self._choose_roots()
        fixed_steps = tuning.round_steps + len(self._graph.ends) // 4 + 20 * len(all_roots)
        bound = max(GROWTH * self.floor, float(lightest.min()))
        while True:
            bound = min(bound, max(max_weight, float(lightest.min())))
            roots, beyond = (
                all_roots[lightest <= bound],
                float(lightest[lightest > bound].min(initial=np.inf)),
            )
            shared.turn[:] = len(roots)
            shared.turn[roots] = np.arange(len(roots))
            sample = _spread(roots, max(tuning.pilot_roots, len(roots) // 256))
            budget = fixed_steps * 4
            [pilot] = self._workers.map(lambda task: self._search(*task), [(shared, sample, bound, budget)])
            scale = len(roots) / pilot.roots
            weights = np.concatenate([part.weight for part in pilot.found])
            sequel = 1 + 2 / (1 + 4 * len(weights) / pilot.roots)
            plan = Plan(shared, roots, bound, beyond, pilot, pilot.steps * scale + fixed_steps, sequel)
            affordable = int(self._most_candidates / scale)
            if len(weights) > affordable and scale > 1:
                return plan._replace(
                    bound=max(self.floor, float(np.partition(weights, affordable)[affordable]))
                )
            # A round in which the sample finds nothing may still find much, as the first hub does.
            least_steps = 2 * fixed_steps if len(weights) else 8 * max(fixed_steps, self._last_steps)
            worthwhile = len(weights) * scale >= rank or plan.steps >= least_steps
            bound = max(GROWTH * bound, min(beyond, pilot.beyond))
            if worthwhile or plan.bound >= max_weight or bound == math.inf or too_costly(plan):
                return plan

    def run(self, plan: Plan) -> Ragged:
        """Candidates in order of weight, whose independent ones belong to the basis."""
        whole = plan.pilot.roots == len(plan.roots)
        harvest = plan.pilot if whole else self._search_all(plan.shared, plan.roots, plan.bound, plan.pilot)
        self.floor, self._last_steps = max(self.floor, min(harvest.beyond, plan.beyond)), harvest.steps
        found = _merged(harvest.found)
        return picked(found.cycles, np.argsort(found.weight, kind="stable"))

    def _choose_roots(self) -> tuple[Round, Ints, Floats]:
        graph, labels = self._graph, self._annotation.hashes.copy()
        labelled = np.flatnonzero(labels).astype(np.int32)
        # While the support vectors are a few edges each, there is nothing to straighten.
        thin = len(labelled) > 2 * self._annotation.rank
        roots, lightest, touched = choose_roots(graph, labels, labelled, self._gauge, thin)
        # Later searches leave out earlier roots. So hubs go first, needed or not, and are scanned only once.
        hubs = self._hubs[: len(roots) // 4]
        if len(hubs):
            others = ~np.isin(roots, hubs)
            roots = np.concatenate([hubs, roots[others]])
            lightest = np.concatenate([np.full(len(hubs), lightest.min()), lightest[others]])
        marked = np.zeros(len(graph.start) - 1, np.bool_)
        marked[touched] = True
        return Round(labels, marked, np.empty(len(marked), np.int32), self._workers.stop), roots, lightest

    def _search_all(self, shared: Round, roots: Ints, bound: float, pilot: Harvest) -> Harvest:
        """Search in waves of tasks. Whenever the candidates grow too many, lower the bound to fit."""
        size = math.ceil(self._tuning.task_steps * pilot.roots / (pilot.steps + 1))
        per_root = (sum(len(part.weight) for part in pilot.found) + 1) / pilot.roots
        wave_roots = min(len(roots), 4 * self._most_candidates / per_root)
        size = min(size, math.ceil(wave_roots / 4))
        wave_tasks = min(self._tuning.wave_tasks, math.ceil(wave_roots / size))
        tasks = [roots[first : first + size] for first in range(0, len(roots), size)]
        found: list[Found] = []
        steps, beyond = 0, math.inf
        for first in range(0, len(tasks), wave_tasks):
            wave = [(shared, task, bound) for task in tasks[first : first + wave_tasks]]
            for harvest in self._workers.map(lambda task: self._search(*task), wave):
                found += harvest.found
                steps, beyond = steps + harvest.steps, min(beyond, harvest.beyond)
            if sum(len(part.weight) for part in found) > 2 * self._most_candidates:
                found = [_lightest(_merged(found), self._most_candidates)]
                if len(found[0].weight) == self._most_candidates:
                    # Those that tie with the heaviest may stay: all lighter ones will have been found.
                    beyond = min(beyond, heaviest := float(found[0].weight[-1]))
                    if heaviest <= self.floor:
                        break
                    bound = math.nextafter(heaviest, 0)
        return Harvest(found, len(roots), steps, beyond)

    def _search(self, shared: Round, roots: Ints, bound: float, budget: int = NO_BUDGET) -> Harvest:
        """Search from these roots in turn, or from as many as the budget allows."""
        parts: list[Found] = []
        finished, steps, beyond = 0, 0, math.inf
        with self._spares.borrow() as space:
            while finished < len(roots) and steps <= budget and not shared.stop[0]:
                done, count, taken, next_bound = search_balls(
                    self._graph, shared, roots[finished:], bound, budget - steps, space
                )
                finished, steps, beyond = finished + done, steps + taken, min(beyond, next_bound)
                parts.append(_first(space.found, count))
                if not done:
                    space = space._replace(found=new_found(2 * len(space.found.weight)))
        return Harvest(parts, finished, steps, beyond)


def _hubs(graph: Adjacency) -> Ints:
    """The vertices with many times the mean degree, the largest first."""
    degrees = np.diff(graph.start)
    hubs = np.flatnonzero(degrees > 4 * len(graph.head) / max(len(degrees), 1))
    return hubs[np.argsort(-degrees[hubs], kind="stable")].astype(np.int32)


def _spread(roots: Ints, count: int) -> Ints:
    """A sample of which every prefix is spread evenly, by the golden ratio. All the roots, if few."""
    if len(roots) <= count:
        return roots
    return roots[(np.arange(1, count + 1) * 0.6180339887 % 1 * len(roots)).astype(np.int64)]


def _first(found: Found, count: int) -> Found:
    start = found.cycles.start[: count + 1].copy()
    cycles = Ragged(start, found.cycles.items[: start[-1]].copy())
    return Found(cycles, found.weight[:count].copy(), found.label[:count].copy())


def _merged(parts: list[Found]) -> Found:
    cycles, weights, labels = zip(*parts, strict=True)
    return Found(joined(list(cycles)), np.concatenate(weights), np.concatenate(labels))


def _lightest(found: Found, count: int) -> Found:
    """The lightest candidate of each label, up to `count` of them, in order of weight."""
    order: Array = np.argsort(found.weight, kind="stable")
    order = order[np.sort(np.unique(found.label[order], return_index=True)[1])[:count]]
    return Found(picked(found.cycles, order), found.weight[order], found.label[order])
