"""Running a round of the sweep: the searches from all its roots, in tasks for the threads."""

import math
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged, first_lists, joined, stable_order
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.search.bucket_queue import Buckets
from loopbasis.search.budget import Budget
from loopbasis.search.sweep.balls import BallSpace, Found, Round, new_ball_space, new_found, search_balls
from loopbasis.search.sweep.clusters import (
    Aim,
    Clusters,
    Known,
    clustered,
    new_known,
    remember,
    search_clusters,
)
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Spares, Workers


class Harvest(NamedTuple):
    """What the searches from some roots gave."""

    found: list[Found]
    roots: int
    steps: int
    beyond: float  # every missing cycle at these roots that `found` does not account for weighs this or more

    @property
    def candidates(self) -> int:
        return sum(len(part.weight) for part in self.found)


class Rounds:
    most_candidates: int  # a round keeps no more

    def __init__(
        self,
        graph: Adjacency,
        buckets: Buckets,
        margin: float,
        workers: Workers,
        budget: Budget,
        tuning: Tuning,
    ) -> None:
        self._graph, self._margin, self._workers, self._tuning = graph, margin, workers, tuning
        self._budget = budget
        room = min(tuning.task_steps // 2, 64 * len(graph.head))  # plain Python copies it at each call
        self._spaces = Spares(lambda: new_ball_space(graph, buckets, room))
        self._confinable = Spares(lambda: new_ball_space(graph, buckets, room, confinable=True))
        self.most_candidates = (
            math.ceil(tuning.candidates_per_edge * len(graph.ends)) + tuning.spare_candidates
        )

    def search_all(
        self, shared: Round, roots: Ints, bound: float, floor: float, pilot: Harvest, reach: int, ties: float
    ) -> Harvest:
        """Search in waves of tasks. Whenever the candidates grow too many, lower the bound to fit.

        It adds to what the `pilot` found. With a `reach`, roots that are within so many vertices of each
        other are searched as a cluster. Once so many `ties` weigh just the bound, it seeks only lighter ones.
        """
        per_wave = min(4 * self.most_candidates, 1 + ties / 2 if bound <= floor else math.inf)
        size, wave_tasks = self._task_sizes(len(roots), pilot, reach, per_wave)
        if reach:
            clusters, known = self._clustered(shared, roots, bound, reach)
            start = clusters.roots.start
            cuts = np.unique(np.append(start.searchsorted(np.arange(0, len(roots), size)), len(start) - 1))
        else:
            cuts = np.append(np.arange(0, len(roots), size), len(roots))

        def search(task: tuple[int, int]) -> Harvest:
            if reach:
                some = Ragged(start[task[0] : task[1] + 1], clusters.roots.items)
                return self._search_clusters(
                    shared, clusters._replace(roots=some), bound, known, self._budget.left
                )
            return self.search(shared, roots[task[0] : task[1]], bound, self._budget.left)

        tasks, fresh = list(pairwise(cuts.tolist())), pilot.found
        found, _, steps, beyond = pilot
        while True:
            for part in fresh if reach else ():
                remember(known, part, 0, len(part.weight), self._margin)
            found, heaviest = self._trimmed(found)
            ties -= sum(int(np.count_nonzero((part.weight >= bound) | (bound <= floor))) for part in fresh)
            heaviest = min(heaviest, bound if ties < 0 and tasks else math.inf)
            # Those that weigh as much may stay: all lighter ones will have been found.
            if heaviest < math.inf:
                beyond, bound, ties = min(beyond, heaviest), math.nextafter(heaviest, 0), math.inf
            if heaviest <= floor or not tasks:
                return Harvest(found, len(roots), steps, beyond)
            count = wave_tasks if ties == math.inf or bound <= floor else min(wave_tasks, 4)
            wave, tasks = self._workers.map(search, tasks[:count]), tasks[count:]
            fresh = [part for harvest in wave for part in harvest.found]
            self._budget.spend(taken := sum(harvest.steps for harvest in wave))
            found, steps = found + fresh, steps + taken
            beyond = min(beyond, *(harvest.beyond for harvest in wave))

    def search(self, shared: Round, roots: Ints, bound: float, budget: int) -> Harvest:
        """Search from these roots in turn, or from as many as the budget allows."""
        parts: list[Found] = []
        finished, steps, beyond = 0, 0, math.inf
        with self._spaces.borrow() as space:
            while finished < len(roots) and steps <= budget and not shared.stop[0]:
                done, count, taken, next_bound = search_balls(
                    self._graph, shared, roots[finished:], bound, budget - steps, space
                )
                finished, steps, beyond = finished + done, steps + int(taken), min(beyond, next_bound)
                parts.append(_first(space.found, count))
                space = space if done else _roomier(space)
        return Harvest(parts, finished, steps, beyond)

    def try_clusters(
        self, shared: Round, roots: Ints, bound: float, reach: int, budget: int, most: int
    ) -> float:
        """The steps for each root, by a sample of the clusters. Infinite if that takes more than `most`."""
        shared = shared._replace(turn=shared.turn.copy())
        clusters, known = self._clustered(shared, roots, bound, reach)
        start, done, steps = clusters.roots.start, 0, 0
        for i in spread(len(start) - 1, self._tuning.pilot_roots).tolist():
            one = clusters._replace(roots=Ragged(start[i : i + 2], clusters.roots.items))
            search = partial(self._search_clusters, shared, one, bound, known, most - steps)
            steps += self._workers.run(search, len(self._graph.ends)).steps
            done += int(start[i + 1] - start[i])
            if steps > budget:
                break
        self._budget.spend(steps)
        return steps / done if steps <= most else math.inf

    def release(self) -> None:
        self._spaces.release()
        self._confinable.release()

    def _trimmed(self, found: list[Found]) -> tuple[list[Found], float]:
        """No more candidates than a round may hold, and the weight from which some were lost, or infinity."""
        if sum(len(part.weight) for part in found) <= 2 * self.most_candidates:
            return found, math.inf
        kept = _lightest(merged(found), self.most_candidates)
        return [kept], float(kept.weight[-1]) if len(kept.weight) == self.most_candidates else math.inf

    def _clustered(self, shared: Round, roots: Ints, bound: float, reach: int) -> tuple[Clusters, Known]:
        """The roots of a cluster get turns in a row."""
        clusters = clustered(self._graph, shared, roots, reach, self._tuning.cluster_radius * bound)
        shared.turn[clusters.roots.items] = np.arange(len(roots))
        return clusters, new_known(len(roots))

    def _search_clusters(
        self, shared: Round, clusters: Clusters, bound: float, known: Known, budget: int
    ) -> Harvest:
        parts: list[Found] = []
        (start, roots), steps = clusters.roots, 0
        with self._spaces.borrow() as wide, self._confinable.borrow() as space:
            while len(start) > 1 and steps <= budget and not shared.stop[0]:
                # A copy, since a cluster that runs out of room may have noted candidates that are then lost.
                aim = Aim(bound, Known(known.label.copy(), known.weight.copy()), self._margin)
                rest = clusters._replace(roots=Ragged(start, roots))
                done, count, taken = search_clusters(
                    self._graph, shared, rest, aim, budget - steps, wide, space
                )
                start, steps = start[done:], steps + int(taken)
                parts.append(_first(space.found, count))
                space = space if done else _roomier(space)
        return Harvest(parts, len(roots), steps, math.nextafter(bound, math.inf))

    def _task_sizes(self, roots: int, pilot: Harvest, reach: int, per_wave: float) -> tuple[int, int]:
        """The roots per task, and the tasks in a wave that should find so many candidates."""
        tuning, per_step = self._tuning, (4 if reach else 1) * pilot.roots / (pilot.steps + 1)
        per_root = (pilot.candidates + 1) / pilot.roots
        wave_roots = min(roots, per_wave / per_root)
        size = math.ceil(
            min(tuning.task_steps * per_step, max(wave_roots / 4, tuning.least_task_steps * per_step))
        )
        return size, min(tuning.wave_tasks, math.ceil(wave_roots / size))


def merged(parts: list[Found]) -> Found:
    if len(parts) == 1:
        return parts[0]
    cycles, weights, labels = zip(*parts, strict=True)
    return Found(joined(list(cycles)), np.concatenate(weights), np.concatenate(labels))


def spread(total: int, count: int) -> Longs:
    """Places below `total`, of which every prefix is spread evenly by the golden ratio. All, if few."""
    if total <= count:
        return np.arange(total)
    return (np.arange(1, count + 1) * 0.6180339887 % 1 * total).astype(np.int64)


def _roomier(space: BallSpace) -> BallSpace:
    return space._replace(found=new_found(2 * len(space.found.weight)))


def _first(found: Found, count: int) -> Found:
    return Found(first_lists(found.cycles, count), found.weight[:count].copy(), found.label[:count].copy())


def _lightest(found: Found, count: int) -> Found:
    """The lightest candidate of each label, up to `count` of them, in order of weight."""
    order: Array = stable_order(found.weight)
    order = order[np.sort(np.unique(found.label[order], return_index=True)[1])[:count]]
    return Found(picked(found.cycles, order), found.weight[order], found.label[order])
