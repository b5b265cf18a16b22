"""Ring families from start to end: a minimum basis, the bundles of relevant cycles, and their families.

The definition is that of Kolodzik, Urbaczek and Rarey, "Unique ring families", 2012, with weights.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Ragged, stable_order
from loopbasis.kernels.adjacency import breadth_first_adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.model.families import Families
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.progress import Report
from loopbasis.rings.find_bundles import relevant_bundles
from loopbasis.rings.join_bundles import joined_by_edges
from loopbasis.rings.levels import Levels, levels_of, tolerance_of
from loopbasis.rings.members import Members
from loopbasis.rings.weights import check_not_negligible, check_positive
from loopbasis.search.engine import minimum_basis
from loopbasis.workers import Workers, default_threads

THREADED_EDGES = 5_000


def find_families(
    source: SkeletonArrays, options: dict[str, Any], threads: int | None, report: Report
) -> Families:
    """The families up to the options' `max_weight`.

    Progress counts each cycle of a basis twice: when it is found, and when the rings of its weight are.
    """
    check_positive(source)
    rank = 0

    def report_basis(done: int, total: int) -> None:
        nonlocal rank
        report(done, 2 * (rank := total))

    limit = options.get("max_weight", math.inf)
    basis, weights, levels = _basis(source, limit, threads, report_basis)
    count, uses = len(weights), np.bincount(basis.items, minlength=len(source.ends))
    check_not_negligible(source, basis, weights)
    if _is_only_basis(basis, source.weights, weights, uses):
        report(2 * rank, 2 * rank)
        return Families(source, weights, [1] * count, None, basis, None, options)

    levels = levels or levels_of(weights, limit)
    with Workers(0 if len(source.ends) < THREADED_EDGES else threads or default_threads()) as workers:
        members, edges = _searched(
            source, basis, levels, uses, workers, lambda done: report(rank + rank * done // count, 2 * rank)
        )
    first = members.families.items[members.families.start[:-1]]
    weights = levels.weight[members.bundles.level[first]]
    check_not_negligible(source, edges, weights)
    start, darts = picked(members.bundles.prototypes, first)
    examples = Ragged(start, members.input_edge[darts >> 1])
    return Families(source, weights, members.counts(), edges, examples, members.rings, options)


def _basis(
    source: SkeletonArrays, limit: float, threads: int | None, report: Report
) -> tuple[Ragged, Array, Levels | None]:
    """A minimum basis up to the limit, in the order of families, and the weights of their levels.

    The levels themselves come too, if they had to be found.
    """
    tolerance = tolerance_of(source.weights)
    reach = float(limit) * (1 + 4 * tolerance)
    basis = minimum_basis(source.vertex_count, source.ends, source.weights, None, threads, report, reach)
    weights, levels = np.add.reduceat(source.weights[basis.items], basis.start[:-1]), None
    count = len(weights)
    if tolerance or limit < math.inf:
        order = stable_order(weights)
        levels = levels_of(weights[order], limit)
        count = levels.start[-1]
        weights[order[:count]] = levels.weight.repeat(np.diff(levels.start))
    if len(weights) < 2 and count == len(weights):
        return basis, weights, levels
    order = np.lexsort((np.minimum.reduceat(basis.items, basis.start[:-1]), weights))[:count]
    return picked(basis, order), weights[order], levels


def _is_only_basis(basis: Ragged, edge_weights: Array, weights: Array, uses: Array) -> bool:
    """A quick proof that no other cycle is relevant, which succeeds for most molecules.

    Another would be a sum of several basis cycles that share edges, and weigh as much as the heaviest. But it
    has all the edges that are that one's own, and those of a second, which outweigh what the first shares.
    """
    if np.count_nonzero(uses) == len(basis.items):
        return True
    shared = np.add.reduceat(edge_weights[basis.items] * (uses[basis.items] > 1), basis.start[:-1])
    own = (weights - shared)[shared > 0]
    return bool(own.min() - shared.max() > 4 * tolerance_of(weights) * weights[-1])


def _searched(
    source: SkeletonArrays,
    basis: Ragged,
    levels: Levels,
    uses: Array,
    workers: Workers,
    advance: Callable[[int], object],
) -> tuple[Members, Ragged]:
    """The families' members and edges. Each ring is a sum of basis cycles, so only their edges count."""
    used = uses.nonzero()[0].astype(np.int32)
    weights = source.weights[used].astype(np.float64)
    graph, old_edge = breadth_first_adjacency(source.vertex_count, source.ends[used], weights)
    input_edge, number = used[old_edge], np.empty(len(uses), np.int32)
    number[input_edge] = np.arange(len(used))
    bundles = relevant_bundles(graph, Ragged(basis.start, number[basis.items]), levels, workers, advance)
    families, edges = joined_by_edges(bundles, input_edge)
    return Members(bundles, families, graph.ends.ravel(), input_edge), edges
