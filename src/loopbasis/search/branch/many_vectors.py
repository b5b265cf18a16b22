"""Branch and bound for several support vectors at once, and the choice of when to use it."""

import math

import numpy as np

from loopbasis.arrays import Flags, Ints, Ragged, ragged
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search import costs
from loopbasis.search.annotation.missing_cycles import Annotation
from loopbasis.search.branch.double_cover import Limits
from loopbasis.search.branch.one_vector import CALL_STEPS, Aim, BranchAndBound, Outcome, Part
from loopbasis.search.branch.straighten import MOST_VECTORS, straightened
from loopbasis.search.bucket_queue import Buckets
from loopbasis.search.budget import NO_LIMIT, Budget
from loopbasis.search.sweep.plan_rounds import Plan
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Spares, Workers


class Batches:
    def __init__(
        self,
        graph: Adjacency,
        buckets: Buckets,
        annotation: Annotation,
        limits: Limits,
        workers: Workers,
        budget: Budget,
        tuning: Tuning,
    ) -> None:
        self._graph, self._annotation, self._workers, self._tuning = graph, annotation, workers, tuning
        self._guided = guided = np.zeros(len(graph.start) - 1, np.bool_)
        self._searches = Spares(
            lambda: BranchAndBound(graph, buckets, limits, guided, workers.stop, budget, tuning)
        )
        self._kept: list[Ints] = []  # the edges of the cycles that the batches have found
        self._guesses: list[Outcome] = []  # of the vectors that were last put off, the lightest first
        self._budget = budget
        self.measured = 0.0  # in the last batches, the steps per edge of a support vector

    def beat(self, plan: Plan) -> bool:
        """Whether finding all the remaining cycles this way should cost less than sweeping for them."""
        ball, rank = plan.pilot.steps / plan.pilot.roots, self._annotation.rank
        per_edge = max(costs.BAND_STEPS + costs.BAND_WIDTH * math.sqrt(ball), self.measured)
        edges = min(self._annotation.mean_support(), costs.EDGES_PER_ROOT * len(plan.roots))
        predicted = costs.CALLS_PER_VECTOR * CALL_STEPS + edges * per_edge + costs.BALLS_PER_VECTOR * ball
        lengthening = math.pow(1 + rank / costs.LENGTHENING_RANK, costs.LENGTHENING_POWER)
        return self._tuning.branch_cost * rank * predicted * lengthening < plan.steps * plan.sequel

    def run(self, floor: float, max_weight: float) -> Ragged:
        """Cycles of the basis, though perhaps none. No missing cycle is lighter than `floor`.

        Support vectors with no odd cycle up to `max_weight` are discarded. Those that prove crooked are put
        off, and before the next batch all are straightened along the cycles known by then.
        """
        if self._guesses:
            self._straighten()
        start, edges = self._annotation.supports(self._tuning.branch_batch)
        supports = np.split(edges, start[1:-1])
        outcomes = self._settled(self._begun(supports, floor, math.nextafter(max_weight, math.inf)), floor)
        done = [i for i, outcome in enumerate(outcomes) if not outcome.crooked]
        guesses = [outcome for outcome in outcomes if outcome.crooked] + ([] if done else self._guesses)
        self._guesses = sorted(guesses, key=lambda guess: guess.bound)
        found = {i: cycle for i in done if (cycle := outcomes[i].cycle) is not None}
        kept = _compatible([supports[i] for i in found], list(found.values()), len(self._graph.ends))
        self._kept.append(kept.items)
        if len(found) < len(done):
            self._annotation.discard([i for i in done if i not in found])
        if done:
            share = (len(kept.start) - 1 + len(done) - len(found)) / len(done)
            steps = sum(outcomes[i].steps - costs.CALLS_PER_VECTOR * CALL_STEPS for i in done)
            size = max(sum(len(supports[i]) for i in done), 100 * len(done))
            per_edge = steps / share / size
            self.measured = ((self.measured or per_edge) + per_edge) / 2
        return kept

    def _guessed_cycles(self) -> list[Ints]:
        return [guess.cycle for guess in self._guesses if guess.cycle is not None]

    def _straighten(self) -> None:
        self._guided[:] = False
        for edges in self._kept:
            self._guided[self._graph.ends[edges]] = True
        supports = self._annotation.supports(MOST_VECTORS)
        self._annotation.exchange(straightened(self._graph, supports, self._guessed_cycles(), self._guided))
        self._budget.spend(len(self._graph.head))

    def _begun(self, supports: list[Ints], floor: float, limit: float) -> list[Outcome]:
        """The first vector gives up only for a guess that is independent of the others, so this ends."""
        tuning, few = self._tuning, self._annotation.rank <= MOST_VECTORS
        crooked = max(int(tuning.crooked_share * len(self._graph.start)), tuning.crooked_nodes)
        odd = _odd(supports, self._guessed_cycles(), len(self._graph.ends))

        def begin(i: int) -> Outcome:
            guess = self._guesses[odd[i].argmax()] if odd[i].any() else None
            aim = Aim(floor, limit, guess, crooked if few and (i or not guess) else NO_LIMIT)
            with self._searches.borrow() as search:
                return search.begin(supports[i], aim)

        return self._charged(self._workers.map(begin, range(len(supports))))

    def _charged(self, outcomes: list[Outcome]) -> list[Outcome]:
        self._budget.spend(sum(outcome.steps for outcome in outcomes))
        return outcomes

    def _settled(self, best: list[Outcome], floor: float) -> list[Outcome]:
        """Settle the parts that they leave, in waves."""

        def resume(task: tuple[int, Part]) -> Outcome:
            with self._searches.borrow() as search:
                return search.resume(task[1], floor, best[task[0]].bound)

        pending = [(i, part) for i, outcome in enumerate(best) for part in outcome.parts]
        best = [outcome._replace(parts=[]) for outcome in best]
        while pending:
            wave, pending, deeper = pending[: self._tuning.wave_parts], pending[self._tuning.wave_parts :], []
            for (i, _), outcome in zip(wave, self._charged(self._workers.map(resume, wave)), strict=True):
                lighter = outcome if outcome.bound < best[i].bound else best[i]
                best[i] = lighter._replace(parts=[], steps=best[i].steps + outcome.steps)
                deeper += [(i, part) for part in outcome.parts]
            pending = deeper + pending  # depth first, so that few regions are held at once
        return best


def _odd(supports: list[Ints], cycles: list[Ints], edge_count: int) -> Flags:
    """For each vector, which of the cycles are odd."""
    lists = ragged(cycles)
    held = np.zeros(edge_count, np.bool_)
    odd = np.zeros((len(supports), len(cycles)), np.bool_)
    for i, support in enumerate(supports if cycles else []):
        held[support] = True
        odd[i] = np.logical_xor.reduceat(held[lists.items], lists.start[:-1])
        held[support] = False
    return odd


def _compatible(supports: list[Ints], cycles: list[Ints], edge_count: int) -> Ragged:
    """Those cycles that could have been found one after another.

    That needs each one's support vector to be orthogonal to the cycles before it. So a cycle can go
    last if its vector crosses none of the others oddly, and where no such cycle is left, one is dropped.
    """
    odd = _odd(supports, cycles, edge_count)
    crossings, kept = odd.sum(axis=1), []
    for _ in cycles:
        last = int(crossings.argmin())
        if crossings[last] == 1:
            kept.append(cycles[last])
        crossings -= odd[:, last]
        crossings[last] = 2 * len(cycles) + 1
    return ragged(kept)
