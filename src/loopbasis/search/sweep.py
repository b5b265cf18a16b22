"""Step 2: find many short cycles at once, in rounds with a growing bound on their weight."""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, joined
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.search.annotation import Annotation
from loopbasis.search.balls import Found, Round, new_ball_space, new_found, search_balls
from loopbasis.search.branch import predicted_steps
from loopbasis.search.gauge import choose_roots, new_gauge_space
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Spares, Workers

NO_BUDGET = 2**62
HUB_DEGREE = 32


class Harvest(NamedTuple):
    """What the searches from some roots gave."""

    found: list[Found]
    roots: int
    steps: int
    beyond: float  # every missing cycle at these roots that `found` does not account for weighs this or more


class Sweep:
    floor: float  # no missing cycle is lighter

    def __init__(self, graph: Adjacency, annotation: Annotation, workers: Workers, tuning: Tuning) -> None:
        self.floor = 0.0
        self._graph, self._annotation, self._workers, self._tuning = graph, annotation, workers, tuning
        self._gauge = new_gauge_space(len(graph.start) - 1)
        self._spares = Spares(lambda: new_ball_space(graph, min(len(graph.head), tuning.task_steps)))
        self._most_candidates = math.ceil(tuning.candidates_per_edge * len(graph.ends))

    def next_round(self) -> Ragged | None:
        """Candidates in order of weight, whose independent ones belong to the basis.

        None if branch and bound would find the remaining cycles for less than this round would cost.
        """
        shared, roots = self._choose_roots()
        plan = self._plan(shared, roots)
        if plan is None:
            return None
        bound, pilot = plan
        harvest = pilot if pilot.roots == len(roots) else self._search_all(shared, roots, bound, pilot)
        self.floor = max(self.floor, harvest.beyond)
        found = _merged(harvest.found)
        return picked(found.cycles, np.argsort(found.weight, kind="stable"))

    def _choose_roots(self) -> tuple[Round, Ints]:
        labels = self._annotation.hashes.copy()
        roots = choose_roots(self._graph, labels, np.flatnonzero(labels).astype(np.int32), self._gauge)
        # Later searches leave out earlier roots, so hubs go first and are scanned only once.
        degrees = self._graph.start[roots + 1] - self._graph.start[roots]
        if degrees.max() > HUB_DEGREE:
            roots = roots[np.argsort(-np.maximum(degrees, HUB_DEGREE), kind="stable")]
        turn = np.full(len(self._graph.start) - 1, len(roots), np.int32)
        turn[roots] = np.arange(len(roots))
        return Round(labels, turn, self._workers.stop), roots

    def _plan(self, shared: Round, roots: Ints) -> tuple[float, Harvest] | None:
        """Raise the bound until a sample of the roots predicts a round that is worth its fixed cost."""
        tuning, rank = self._tuning, self._annotation.rank
        fixed_steps = tuning.round_steps + len(self._graph.ends)
        sample = _spread(roots, tuning.pilot_roots)
        bound = GROWTH * self.floor
        while True:
            budget = NO_BUDGET if len(sample) == len(roots) else fixed_steps
            [pilot] = self._workers.map(lambda task: self._search(*task), [(shared, sample, bound, budget)])
            scale = len(roots) / pilot.roots
            branching = rank * predicted_steps(pilot.steps / pilot.roots, self._annotation.mean_support())
            if (
                pilot.roots < len(roots)
                and pilot.steps * scale + fixed_steps > tuning.branch_cost * branching
            ):
                return None
            weights = np.concatenate([part.weight for part in pilot.found])
            affordable = int(self._most_candidates / scale)
            if len(weights) > affordable and pilot.roots < len(roots):
                return max(self.floor, float(np.partition(weights, affordable)[affordable])), pilot
            if len(weights) * scale >= rank or pilot.steps * scale >= fixed_steps or pilot.beyond == math.inf:
                return bound, pilot
            bound = max(GROWTH * bound, pilot.beyond)

    def _search_all(self, shared: Round, roots: Ints, bound: float, pilot: Harvest) -> Harvest:
        """Search in waves of tasks. Whenever the candidates grow too many, lower the bound to fit."""
        size = math.ceil(self._tuning.task_steps * pilot.roots / (pilot.steps + 1))
        size = min(size, math.ceil(len(roots) / 4))
        tasks = [roots[first : first + size] for first in range(0, len(roots), size)]
        found: list[Found] = []
        steps, beyond = 0, math.inf
        for first in range(0, len(tasks), self._tuning.wave_tasks):
            wave = [(shared, task, bound) for task in tasks[first : first + self._tuning.wave_tasks]]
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
