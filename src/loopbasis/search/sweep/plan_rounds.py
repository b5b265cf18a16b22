"""The sweep: many short cycles at once, in rounds with a growing bound on their weight."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged, stable_order
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.search import costs
from loopbasis.search.annotation.missing_cycles import Annotation
from loopbasis.search.bucket_queue import Buckets
from loopbasis.search.budget import Budget
from loopbasis.search.sweep.balls import Round
from loopbasis.search.sweep.roots import RootChooser, Roots, turns_of
from loopbasis.search.sweep.run_round import Harvest, Rounds, merged, spread
from loopbasis.search.sweep.words import independent_words
from loopbasis.search.tuning import FINE_GROWTH, GROWTH, Tuning
from loopbasis.workers import Workers

# Earlier roots cast shadows while the bound is less than this many times the least weight. An edge then
# outweighs by far what rounding can do to a cycle.
SHADOW_RANGE = 1e6


class Plan(NamedTuple):
    """A round that is ready to run, until the annotation changes."""

    shared: Round
    roots: Ints
    bound: float
    beyond: float  # the lightest labelled edge at the roots that were left out
    sample: Longs  # the places of some roots
    pilot: Harvest  # from those
    reach: int  # the vertices around a root in which its cluster lies, or 0 for no clusters
    steps: float  # what running it is predicted to cost
    sequel: float  # how many times that it should take to finish by sweeping

    @property
    def scale(self) -> float:
        """The roots for each one in the sample."""
        return len(self.roots) / self.pilot.roots


class Sweep:
    floor: float  # no missing cycle is lighter
    last_steps: int  # what the last round took

    def __init__(
        self,
        graph: Adjacency,
        buckets: Buckets,
        annotation: Annotation,
        margin: float,
        workers: Workers,
        budget: Budget,
        tuning: Tuning,
    ) -> None:
        self.floor = 0.0
        self._graph, self._annotation, self._workers, self._tuning = graph, annotation, workers, tuning
        self.last_steps, self._growth = 0, GROWTH
        self._chooser, self._budget = RootChooser(graph, annotation, tuning), budget
        self._shadows_below = SHADOW_RANGE * float(graph.weight.min())
        self._scattered = False  # whether such turns have proved the faster
        self._clusters_failed = False  # whether a trial of them has clearly lost
        self._expected = 0.0  # the candidates that the sample of the last round predicted
        self._redundancy = 1.0  # the same per cycle that was kept
        self._rounds = Rounds(graph, buckets, margin, workers, budget, tuning)

    def plan(self, max_weight: float, too_costly: Callable[[Plan], bool]) -> Plan:
        """Raise the bound until a sample of the roots predicts a round that is worthwhile, or too costly."""
        tuning, darts = self._tuning, len(self._graph.head)
        roots = self._chooser.choose(guided=self.last_steps >= tuning.guided_passes * darts)
        fixed_steps = (
            tuning.round_steps
            + len(self._graph.ends) // costs.EDGES_PER_FIXED_STEP
            + costs.FIXED_STEPS_PER_ROOT * len(roots.vertices)
        )
        least = float(roots.lightest.min())
        bound, top = max(self._growth * self.floor, least), max(max_weight, least)
        while True:
            plan = self._sampled(roots, min(bound, top), fixed_steps, self._scattered, fixed_steps)
            if (enough := max(least, self._needed(plan, fixed_steps))) < costs.WORTH_CUTTING * plan.bound:
                bound = top = enough
                continue
            if plan.reach and plan.pilot.candidates and self._annotation.rank > len(plan.roots):
                scattered = self._in_scattered_turns(roots, plan, fixed_steps, fixed_steps)
                if _clearly_cheaper(scattered, plan):
                    plan, self._scattered = scattered, True
            if too_costly(plan):
                return plan
            bound = self._raised(bound, roots, plan, fixed_steps)
            last = plan.bound >= top or bound == math.inf
            if not (last or self._worthwhile(plan, fixed_steps)):
                continue
            enough = max(least, self._far_cheaper(plan))
            if enough >= plan.bound and plan.steps >= tuning.tried_passes * darts:
                plan = self._fastest(roots, plan, fixed_steps)
                needed = max(least, self._needed(plan, fixed_steps))  # its samples are larger than the first
                enough = needed if needed < costs.WORTH_TRYING_AGAIN * plan.bound else math.inf
            if enough < plan.bound:
                bound = top = enough
            elif last or self._worthwhile(plan, fixed_steps):
                return plan

    def run(self, plan: Plan) -> tuple[Ragged, Floats]:
        """Candidates in order of weight, whose independent ones belong to the basis, and their weights."""
        harvest = plan.pilot
        if plan.scale > 1:
            rest = plan.roots if plan.reach else np.delete(plan.roots, plan.sample)
            bound, ties = self._top(plan)
            harvest = self._rounds.search_all(plan.shared, rest, bound, self.floor, harvest, plan.reach, ties)
        self.floor, self.last_steps = max(self.floor, min(harvest.beyond, plan.beyond)), harvest.steps
        found = merged(harvest.found)
        self._expected = plan.pilot.candidates * plan.scale
        few = plan.reach and len(found.weight) and len(plan.roots) > costs.SCARCE * self._annotation.rank
        self._growth = FINE_GROWTH if few else GROWTH
        order = stable_order(found.weight)
        return picked(found.cycles, order), found.weight[order]

    def note(self, kept: Ragged) -> None:
        """Learn from the cycles that a round or a batch has added to the basis."""
        self._chooser.follow(kept)
        if self._expected and len(kept.items):
            self._redundancy = max(1.0, self._expected / (len(kept.start) - 1))
        self._expected = 0.0

    def release(self) -> None:
        """Free the workspaces, which are made again when needed."""
        self._rounds.release()

    def _raised(self, bound: float, roots: Roots, plan: Plan, fixed_steps: int) -> float:
        """The bound to sample next. It rises faster while the samples find nothing and cost nothing."""
        idle = not plan.pilot.candidates and plan.steps < costs.IDLE * fixed_steps
        bound = max(self._growth ** (1 + idle) * bound, min(plan.beyond, plan.pilot.beyond))
        if idle and len(plan.roots) < (due := int(self._tuning.first_share * len(roots.vertices))):
            return max(bound, float(np.partition(roots.lightest, due)[due]))
        return bound

    def _needed(self, plan: Plan, fixed_steps: int) -> float:
        """The bound to which the sample says that the round may be cut back."""
        return max(self.floor, min(self._enough(plan, fixed_steps), self._ceiling(plan)))

    def _enough(self, plan: Plan, fixed_steps: int) -> float:
        """A bound that gives as many candidates as the round can keep or, if it is costly, can use."""
        most: float = self._rounds.most_candidates
        if plan.steps > costs.COSTLY * fixed_steps:
            most = min(most, self._tuning.surplus * self._redundancy * self._annotation.rank)
        if plan.scale == 1 or plan.pilot.candidates * plan.scale <= most:
            return plan.bound
        weights = np.sort(merged(plan.pilot.found).weight)
        return float(weights[min(int(most / plan.scale), len(weights) - 1)])

    def _far_cheaper(self, plan: Plan) -> float:
        """A bound that gives a candidate for each missing cycle at a small share of the cost, or infinity."""
        if plan.pilot.steps * plan.scale < self._tuning.tried_passes * len(self._graph.head):
            return math.inf
        weights = np.sort(merged(plan.pilot.found).weight)
        if plan.scale == 1 or (at := int(self._annotation.rank / plan.scale)) >= len(weights):
            return math.inf
        if (bound := max(self.floor, float(weights[at]))) >= costs.WORTH_CUTTING * plan.bound:
            return math.inf
        lower = self._sample_below(plan, math.nextafter(bound, math.inf))
        share = lower.steps / lower.roots / (plan.pilot.steps / plan.pilot.roots)
        return bound if share < self._tuning.cheaper_share else math.inf

    def _ceiling(self, plan: Plan) -> float:
        """The weight up to which the sample alone has all the missing cycles, or else infinity."""
        if plan.scale == 1 or not self._annotation.rank <= min(plan.pilot.candidates, 64):
            return math.inf
        found = merged(plan.pilot.found)
        kept = independent_words(found.label, found.weight)
        return float(found.weight[kept[-1]]) if len(kept) == self._annotation.rank else math.inf

    def _top(self, plan: Plan) -> tuple[float, float]:
        """The round's bound, and how many candidates of just that weight it can use.

        If the heaviest of the sample tie and are dear to find, their weight is the bound.
        """
        if (ceiling := self._ceiling(plan)) == plan.bound:
            return ceiling, 0
        tuning, weights = self._tuning, merged(plan.pilot.found).weight
        needed = self._redundancy * self._annotation.rank
        if plan.bound <= self.floor:
            return plan.bound, tuning.tied_surplus * needed
        top = float(weights.max(initial=0.0))
        if plan.steps >= tuning.tried_passes * len(self._graph.head) and np.count_nonzero(weights == top) > 1:
            lighter = self._sample_below(plan, top)
            # With whole weights, that bound spares each ball either its outer layer or nothing.
            if lighter.steps / lighter.roots <= tuning.spared_share * plan.pilot.steps / plan.pilot.roots:
                lacking = max(
                    1 - lighter.candidates / lighter.roots * len(plan.roots) / needed, costs.LEAST_TIES
                )
                return top, tuning.tied_surplus * lacking * needed
        return plan.bound, math.inf

    def _sample_below(self, plan: Plan, weight: float) -> Harvest:
        """The plan's sample and more roots, searched with a bound just below this weight."""
        roots = plan.roots[
            spread(len(plan.roots), max(plan.pilot.roots, len(plan.roots) // costs.TRIAL_SHARE))
        ]
        budget = max(plan.pilot.steps, int(plan.steps / costs.TRIAL_SHARE))
        return self._pilot(plan.shared, roots, math.nextafter(weight, 0), budget)

    def _pilot(self, shared: Round, roots: Ints, bound: float, budget: int) -> Harvest:
        pilot = self._workers.run(
            lambda: self._rounds.search(shared, roots, bound, budget), len(self._graph.ends)
        )
        self._budget.spend(pilot.steps)
        return pilot

    def _worthwhile(self, plan: Plan, fixed_steps: int) -> bool:
        expected, rank = plan.pilot.candidates * plan.scale, self._annotation.rank
        if expected >= costs.FRUITFUL * max(rank, costs.CYCLES_PER_ROOT * len(plan.roots)):
            return expected >= rank or plan.steps >= costs.REPAID * fixed_steps
        if plan.pilot.roots < min(
            self._tuning.thin_sample, len(plan.roots)
        ) and costs.THIN_ROOTS * rank >= len(plan.roots):
            return True  # many cycles lack, and so thin a sample may pass them all by
        # A round in which the sample finds little may still find much, as the first hub does.
        return plan.steps >= max(costs.OVERDUE * fixed_steps, costs.OVERDUE_GROWTH * self.last_steps)

    def _fastest(self, roots: Roots, plan: Plan, fixed_steps: int) -> Plan:
        """A costly round is worth trying in each way: with turns in order, scattered, and in clusters."""
        if plan.scale == 1:
            return plan
        budget = max(costs.REPAID * fixed_steps, int(plan.steps / costs.TRIAL_SHARE))
        plans = [self._in_scattered_turns(roots, plan, fixed_steps, budget)]
        if _clearly_cheaper(plans[0], plan):
            self._scattered = True
            return plans[0]
        ordered = self._sampled(roots, plan.bound, fixed_steps, False, budget)
        plans.append(ordered._replace(reach=0, steps=ordered.pilot.steps * ordered.scale + fixed_steps))
        if ordered.reach:
            most = int(min(each.steps for each in plans) / costs.CLUSTER_TRIAL)
            each = self._rounds.try_clusters(
                ordered.shared, plan.roots, plan.bound, ordered.reach, budget, most
            )
            self._clusters_failed = each * len(plan.roots) > costs.CLEAR_LOSS * plans[-1].steps
            plans.append(ordered._replace(steps=each * len(plan.roots) + fixed_steps))
        best = min(plans, key=lambda each: each.steps)
        self._scattered = best is plans[0]
        return best

    def _in_scattered_turns(self, roots: Roots, plan: Plan, fixed_steps: int, budget: int) -> Plan:
        """A sample misses the first few of scattered roots, which cost the most."""
        scattered = self._sampled(roots, plan.bound, fixed_steps, True, budget)
        return scattered._replace(steps=self._tuning.scatter_cost * scattered.steps)

    def _sampled(self, chosen: Roots, bound: float, fixed_steps: int, scattered: bool, budget: int) -> Plan:
        """The round with this bound, as a sample of its roots predicts it."""
        graph, tuning, due = self._graph, self._tuning, chosen.lightest <= bound
        roots, beyond = chosen.vertices[due], float(chosen.lightest[~due].min(initial=np.inf))
        turn = turns_of(graph, roots, scattered)
        shared = Round(chosen.labels, chosen.marked, turn, self._workers.stop, self._shadows_below)
        sample = spread(len(roots), max(tuning.pilot_roots, len(roots) // costs.SAMPLED_ROOTS))
        self._budget.spend(fixed_steps)
        pilot = self._pilot(shared, roots[sample], bound, budget)
        fruit, steps, reach = pilot.candidates / pilot.roots, pilot.steps / pilot.roots * len(roots), 0
        ball = pilot.steps / pilot.roots * len(graph.start) / len(graph.head)  # the vertices that one reaches
        costly = ball >= tuning.cluster_ball and steps >= tuning.cluster_steps
        if costly and len(roots) > tuning.pilot_roots // 2 and not (scattered or self._clusters_failed):
            steps /= max(
                1, ball**costs.CLUSTER_GAIN_POWER / (costs.CLUSTER_OVERHEAD + min(fruit, costs.MOST_FRUIT))
            )
            reach = min(costs.MOST_CLUSTER_VERTICES, 2 + int(ball * tuning.cluster_share))
        sequel = 1 + costs.EMPTY_SEQUEL / (1 + fruit / costs.FRUIT_PER_HALVING)
        if pilot.candidates:  # then each round should find a cycle at least
            sequel = min(sequel, self._annotation.rank)
        return Plan(
            shared, roots, bound, beyond, sample[: pilot.roots], pilot, reach, steps + fixed_steps, sequel
        )


def _clearly_cheaper(one: Plan, other: Plan) -> bool:
    return costs.CLEAR_WIN * one.steps < other.steps
