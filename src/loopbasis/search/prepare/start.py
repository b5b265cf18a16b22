"""From an input's arrays to the graph and the annotation that the searches work on."""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged, joined, stable_order, starts_of
from loopbasis.kernels.adjacency import Adjacency, breadth_first_adjacency
from loopbasis.kernels.forest import leftover_edges
from loopbasis.kernels.ragged import picked
from loopbasis.search.annotation.missing_cycles import Annotation
from loopbasis.search.budget import Budget
from loopbasis.search.prepare.coforest import coforest_supports
from loopbasis.search.prepare.contract_chains import Chains, contracted, expanded
from loopbasis.search.prepare.drop_detoured_edges import detour_cycles
from loopbasis.search.prepare.lightest_through_edges import lightest_cycles
from loopbasis.search.prepare.merge_zeros import Clumps, merged, merged_ends, through_clumps
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers

# From the input down: each edge's number one level up, or its chain there, or the clumps that were merged.
Levels: TypeAlias = list[Ints | Chains | Clumps]


class Zeros(NamedTuple):
    """The edges within merged clumps, as a graph whose cycles are still to be found."""

    vertex_count: int
    ends: Ints
    levels: Levels


class Start(NamedTuple):
    graph: Adjacency
    annotation: Annotation
    levels: Levels
    found: list[Ragged]  # the cycles of the basis that are known already, in the input's numbers
    zeros: Zeros | None = None


def in_input_numbers(cycles: Ragged, levels: Levels) -> Ragged:
    for level in reversed(levels):
        if isinstance(level, Chains):
            cycles = expanded(cycles, level)
        elif isinstance(level, Clumps):
            cycles = through_clumps(cycles, level)
        else:
            cycles = Ragged(cycles.start, level[cycles.items])
    return cycles


def start_of_complex(
    vertex_count: int, ends: Ints, weights: Array, faces: Ragged, workers: Workers, tuning: Tuning
) -> Start:
    """Remove the faces: at once by a coforest, or one by one where many small handles would make it long."""
    if not (real := faces.items >= 0).all():
        faces = Ragged(starts_of(real)[faces.start], faces.items[real])
    del real
    renumbered, straight = workers.both(
        lambda: breadth_first_adjacency(vertex_count, ends, without_zeros(weights)),
        lambda: coforest_supports(vertex_count, ends, faces, tuning.support_share * len(ends)),
    )
    graph, input_edge = renumbered
    number = np.empty_like(input_edge)
    number[input_edge] = np.arange(len(ends), dtype=np.int32)
    if straight:
        supports, unmet = (Ragged(start, number[edges]) for start, edges in straight)
    else:
        supports = _singles(leftover_edges(vertex_count, graph.ends, np.arange(len(ends), dtype=np.int32)))
        unmet = Ragged(faces.start, number[faces.items])
        # In the order in which the breadth-first search completes them, most faces spend a single edge.
        unmet = picked(unmet, stable_order(_last_items(unmet)))
    annotation = Annotation(len(ends), supports, workers, tuning)
    annotation.remove(unmet, np.zeros(len(unmet.start) - 1, np.int8))
    return Start(graph, annotation, [input_edge], [])


def start_of_graph(
    vertex_count: int,
    ends: Ints,
    weights: Array,
    max_weight: float,
    workers: Workers,
    budget: Budget,
    tuning: Tuning,
) -> Start:
    """Shrink the graph while that pays. Then each edge outside a spanning forest is a support vector.

    On a dense graph, most of those are spent at once, on lightest cycles up to about `max_weight`.
    """
    lengths, detours, reach = without_zeros(weights), True, tuning.detour_steps
    zero_below, zeros = most_of_zeros(weights), None
    levels: Levels = []
    found: list[Ragged] = []
    while True:
        graph, place = breadth_first_adjacency(vertex_count, ends, lengths)
        levels.append(place)
        ends, lengths, degree = graph.ends, lengths[place], np.diff(graph.start)
        thin = np.count_nonzero((degree == 1) | (degree == 2)) - np.count_nonzero(ends[:, 0] == ends[:, 1])
        if thin > tuning.thin_share * vertex_count:
            levels.append(chains := contracted(graph))
            vertex_count, ends, lengths = int(chains.ends.max(initial=-1)) + 1, chains.ends, chains.weights
            continue
        leftover = _outside_forest(graph, lengths)
        clumpy = np.count_nonzero(lengths < zero_below) > tuning.zero_share * vertex_count
        # Short detours go first, since a clump's tree would give the same edges longer ones.
        if detours and not (clumpy and found):
            cycles = detour_cycles(graph, lengths, leftover[::-1].copy(), reach, workers, budget, tuning)
        else:
            cycles = joined([])
        if len(cycles.items) == 0:
            if not clumpy:
                break
            within = np.flatnonzero(lengths < zero_below).astype(np.int32)
            zeros = Zeros(vertex_count, ends[within], [*levels, within])
            levels.append(clumps := merged(graph, zero_below))
            vertex_count, ends, lengths = (
                int(clumps.clump.max()) + 1,
                merged_ends(clumps),
                lengths[clumps.kept],
            )
            detours, reach = True, tuning.detour_steps
            continue
        found.append(in_input_numbers(cycles, levels))
        levels.append(
            kept := np.delete(np.arange(len(ends), dtype=np.int32), cycles.items[cycles.start[:-1]])
        )
        # Where many had a short detour, those with a longer one are sought in the graph that is left.
        detours, reach = len(ends) - len(kept) > len(leftover) // 50, 4 * reach
        ends, lengths = ends[kept], lengths[kept]
    if pivoted := lightest_cycles(graph, max_weight, workers, budget, tuning):
        found.append(in_input_numbers(pivoted.cycles, levels))
        leftover = _outside_forest(graph, lengths, pivoted.cycles.items[pivoted.cycles.start[:-1]])
    annotation = Annotation(len(ends), _singles(np.sort(leftover)), workers, tuning, pivoted)
    return Start(graph, annotation, levels, found, zeros)


def has_many_detours(graph: Adjacency, weights: Array, budget: Budget, tuning: Tuning) -> bool:
    """Whether, by a sample of its edges, the graph would shrink."""
    sample = np.arange(0, len(weights), len(weights) // 200 | 1, dtype=np.int32)
    cycles = detour_cycles(
        graph, without_zeros(weights), sample, tuning.detour_steps, Workers(0), budget, tuning
    )
    return len(cycles.start) - 1 >= tuning.detour_share * len(sample)


def _last_items(lists: Ragged) -> Ints:
    """The greatest of each list. An empty one gets any."""
    greatest: Ints = np.maximum.reduceat(np.append(lists.items, np.int32(0)), lists.start[:-1])
    return greatest


def _singles(edges: Ints) -> Ragged:
    return Ragged(np.arange(len(edges) + 1, dtype=np.int64), edges)


def _outside_forest(graph: Adjacency, weights: Floats, without: Ints | None = None) -> Ints:
    """The edges that a nearly minimum spanning forest leaves over, lightest first, `without` some.

    The cycles that are kept first then consist mostly of the forest's edges, so removing them adds few
    entries, and a cluster of light edges holds no roots once its own cycles are found. Among weights within
    a few per cent the forest follows the edges' order, which is breadth-first, so its paths are straight.
    """
    rounded = (weights.view(np.int64) >> 47).astype(np.uint16)  # the exponent and five bits
    order = np.argsort(rounded, kind="stable").astype(np.int32)
    if without is not None:
        order = order[~np.isin(order, without, kind="table")]
    return leftover_edges(len(graph.start) - 1, graph.ends, order)


def without_zeros(weights: Array) -> Floats:
    """Zeros become so small that a billion of them round away in any sum with a positive weight.

    No comparison of true weights changes. But searches among zeros stay local, and find cycles of few edges.
    Beside weights below 1e-296 the zeros stay, which costs only time.
    """
    lengths = np.asarray(weights, np.float64)
    if lengths.all():
        return lengths
    return np.where(lengths > 0, lengths, _nearly_zero(lengths))


def most_of_zeros(weights: Array) -> float:
    """More than any cycle of zeros is searched as, and less than any other cycle."""
    return 0.0 if weights.all() else 2**31 * _nearly_zero(np.asarray(weights, np.float64))


def searched_limit(max_weight: float, weights: Array) -> float:
    """A bound on searched weights that keeps all cycles up to `max_weight`, however their sums round."""
    return max_weight if max_weight == math.inf else max_weight * (1 + 1e-9) + most_of_zeros(weights)


def _nearly_zero(lengths: Floats) -> float:
    least = float(lengths.min(where=lengths > 0, initial=1.0))
    return math.ldexp(1.0, math.frexp(least)[1] - 90)
