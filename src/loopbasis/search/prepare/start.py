"""From an input's arrays to the graph and the annotation that the searches work on."""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged, stable_order, starts_of
from loopbasis.kernels.adjacency import Adjacency, breadth_first_adjacency
from loopbasis.kernels.forest import leftover_edges
from loopbasis.kernels.ragged import picked
from loopbasis.search.annotation.missing_cycles import Annotation
from loopbasis.search.budget import Budget
from loopbasis.search.prepare.coforest import coforest_supports, has_many_sides
from loopbasis.search.prepare.drop_detoured_edges import detour_cycles
from loopbasis.search.prepare.lightest_through_edges import lightest_cycles
from loopbasis.search.prepare.necks import deepest_first
from loopbasis.search.prepare.shrink import Levels, Shrinking, Zeros, in_input_numbers, outside_forest
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers


class Start(NamedTuple):
    graph: Adjacency
    annotation: Annotation
    levels: Levels
    found: list[Ragged]  # the cycles of the basis that are known already, in the input's numbers
    zeros: Zeros | None = None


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
        unmet, turn = Ragged(faces.start, number[faces.items]), np.arange(len(ends), dtype=np.int32)
        order = deepest_first(graph, unmet) if has_many_sides(faces, len(ends)) else turn.copy()
        supports = _singles(leftover_edges(vertex_count, graph.ends, order))
        # In the order in which the forest's growth completes them, most faces spend a single edge.
        turn[order] = turn.copy()
        unmet = picked(unmet, stable_order(_last_items(Ragged(unmet.start, turn[unmet.items]))))
    annotation = Annotation(len(ends), supports, tuning)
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
    shrinking = Shrinking(vertex_count, ends, without_zeros(weights), tuning)
    leftover = shrinking.run(most_of_zeros(weights), workers, budget)
    graph, levels, found = shrinking.graph, shrinking.levels, shrinking.found
    if pivoted := lightest_cycles(graph, max_weight, workers, budget, tuning):
        found.append(in_input_numbers(pivoted.cycles, levels))
        leftover = outside_forest(graph, shrinking.lengths, pivoted.cycles.items[pivoted.cycles.start[:-1]])
    annotation = Annotation(len(graph.ends), _singles(np.sort(leftover)), tuning, pivoted)
    return Start(graph, annotation, levels, found, shrinking.zeros)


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


def without_zeros(weights: Array) -> Floats:
    """Zeros become so small that a billion of them round away in any sum with a positive weight.

    No comparison of true weights changes. But searches among zeros stay local, and find cycles of few edges.
    Beside weights below 1e-296 the zeros stay, which costs only time.
    """
    lengths = np.asarray(weights, np.float64)
    if np.count_nonzero(lengths) == len(lengths):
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
