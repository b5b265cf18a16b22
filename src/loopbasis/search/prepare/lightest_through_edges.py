"""Before the search of a dense graph: the lightest cycle through each edge.

One edge is a support vector, and its lightest odd cycle is the lightest cycle through it. That cycle may be
kept if no cycle kept before has the edge. A single Dijkstra finds these cycles for all the edges at a vertex.
On a dense graph they are nearly the whole basis, which the sweep would pick from far more candidates.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged, first_lists, joined, stable_order
from loopbasis.jit.decorators import helper, kernel, routine
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.search.annotation.missing_cycles import Pivoted, fresh_pivots
from loopbasis.search.budget import Budget
from loopbasis.search.tree_paths import write_closed
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Spares, Workers

PILOT_ROOTS = 8
ROOM = 8  # per dart of a task, for the edges of its cycles. A cycle that does not fit is left to the search.


class Branches(NamedTuple):
    """Shortest paths from a root. A branch is named after its first vertex, and the root is one by itself."""

    standing: Longs  # an edge is the task of its end with the higher one
    distance: Floats  # infinite between searches
    final: Floats  # the distance of a vertex that has been scanned, and otherwise infinite
    wanted: Floats  # a path to this vertex is of no use to it or its branch unless it is shorter than this
    branch: Ints
    via: Ints  # the path's last edge
    best: Floats  # per branch: the lightest cycle so far that leaves it, or 0 if none is sought
    exit: Ints  # per branch: the edge by which that cycle leaves it
    reached: Ints
    heap: Heap


def lightest_cycles(
    graph: Adjacency, max_weight: float, workers: Workers, budget: Budget, tuning: Tuning
) -> Pivoted | None:
    """Cycles of the basis, or None if a sample says that they are not worth seeking in this way."""
    vertices, degree = len(graph.start) - 1, np.diff(graph.start).astype(np.int64)
    if max_weight <= 0 or len(graph.head) < max(tuning.dense_degree * np.count_nonzero(degree), 1):
        return None
    # Hubs and outlying vertices serve the most edges, so that the others' balls stay small.
    standing = stable_order(stable_order(np.bincount(graph.head, graph.weight, vertices)))
    spaces = Spares(lambda: _new_branches(standing, len(graph.head)))
    allowed = np.minimum(4 * degree**2, len(graph.head))  # enough for the neighbours of each neighbour

    def search(roots: Ints) -> tuple[Pivoted, int]:
        darts = int(degree[roots].sum())
        out = Pivoted(
            Ragged(np.zeros(darts + 1, np.int64), np.empty(ROOM * darts, np.int32)), np.empty(darts)
        )
        with spaces.borrow() as tree:
            count, steps = _search_roots(graph, roots, allowed, max_weight, tree, out)
        return Pivoted(first_lists(out.cycles, count), out.weights[:count].copy()), steps

    # Where most cycles tie, one round of the sweep finds them all, and stops as soon as it has enough.
    sample = graph.head[:: 1 + len(graph.head) // PILOT_ROOTS].copy()
    weights = search(sample)[0].weights
    own = sum(
        np.count_nonzero(standing[graph.head[graph.start[v] : graph.start[v + 1]]] < standing[v])
        for v in sample
    )
    commonest = np.unique(weights, return_counts=True)[1].max(initial=0)
    if len(weights) < tuning.pivot_share * own or commonest > tuning.tied_share * len(weights):
        return None

    cuts = np.flatnonzero(np.diff(np.cumsum(allowed) // (8 * tuning.task_steps), prepend=-1, append=-1))
    tasks = [np.arange(first, last, dtype=np.int32) for first, last in pairwise(cuts.tolist())]
    parts, steps = zip(*workers.map(search, tasks), strict=True)
    budget.spend(sum(steps))
    cycles, weights = (
        joined([part.cycles for part in parts]),
        np.concatenate([part.weights for part in parts]),
    )
    del parts
    return fresh_pivots(cycles, weights, len(graph.ends))


def _new_branches(standing: Longs, darts: int) -> Branches:
    vertices = len(standing)
    distance, final, wanted = (np.full(vertices, np.inf) for _ in range(3))
    branch, via, exit_, reached = (np.empty(vertices, np.int32) for _ in range(4))
    return Branches(
        standing, distance, final, wanted, branch, via, np.empty(vertices), exit_, reached, new_heap(darts)
    )


@helper
def _close(tree: Branches, u: int, v: int, edge: int, weight: float) -> None:
    """Note the cycle that an edge between two scanned vertices closes, if they lie in different branches."""
    if tree.branch[u] != tree.branch[v] and edge != tree.via[u]:
        for branch in tree.branch[u], tree.branch[v]:
            if weight < tree.best[branch]:
                tree.best[branch], tree.exit[branch] = weight, edge
    tree.wanted[v] = tree.best[tree.branch[v]] - tree.final[v]


@routine
def _next_useful(graph: Adjacency, tree: Branches, first: int, last: int, here: float, own: float) -> int:
    """The first of these darts that shortens a path, or may close a lighter cycle for either end's branch."""
    for dart in range(first, last):
        v, _, length = follow(graph, dart)
        if here + length < tree.wanted[v] or here + length + tree.final[v] < own:
            return dart
    return last


@helper
def _scan(graph: Adjacency, tree: Branches, u: int, reached: int, size: int) -> tuple[int, int]:
    """Follow the darts of a vertex whose distance is final. Returns the new `reached` and heap size."""
    here, branch = tree.distance[u], tree.branch[u]
    tree.final[u], tree.wanted[u] = here, tree.best[branch] - here
    dart, last = darts_of(graph, u)
    while True:
        dart = _next_useful(graph, tree, dart, last, here, tree.best[branch])
        if dart == last:
            return reached, size
        v, edge, length = follow(graph, dart)
        there, dart = here + length, dart + 1
        if tree.final[v] < np.inf:
            _close(tree, u, v, edge, there + tree.final[v])
            continue
        if tree.distance[v] == np.inf:
            tree.reached[reached], reached = v, reached + 1
        tree.distance[v] = tree.wanted[v] = there
        tree.branch[v], tree.via[v] = v if tree.via[u] < 0 else branch, edge
        tree.best[v] = np.inf if _is_own(tree, u, v) else 0.0
        size = push(tree.heap, size, there, v)


@helper
def _is_own(tree: Branches, root: int, v: int) -> bool:
    """Whether the edges between them are the root's task."""
    return bool(tree.standing[v] < tree.standing[root])


@helper
def _lightest(graph: Adjacency, tree: Branches, dart: int, radius: float) -> float:
    """The weight of the lightest cycle through a dart of the root, or -1 if that is not yet certain."""
    v, edge, length = follow(graph, dart)
    if tree.final[v] == np.inf:
        return -1.0
    if tree.via[v] != edge:
        return float(length + tree.final[v])
    return float(tree.best[v]) if tree.best[v] <= 2 * radius else -1.0


@helper
def _grow(graph: Adjacency, root: int, limit: int, bound: float, tree: Branches) -> tuple[int, int, float]:
    """Dijkstra until the root's cycles are certain. Returns the vertices reached, steps and radius."""
    tree.distance[root], tree.best[root], tree.branch[root], tree.via[root] = 0.0, 0.0, root, -1
    tree.reached[0] = root
    reached, size = _scan(graph, tree, root, 1, 0)
    dart, last = darts_of(graph, root)
    steps = last - dart
    while size:
        radius, u, size = pop(tree.heap, size)
        if radius != tree.distance[u]:
            continue
        while dart < last and not (
            _is_own(tree, root, graph.head[dart]) and _lightest(graph, tree, dart, radius) < 0
        ):
            dart += 1
        degree = graph.start[u + 1] - graph.start[u]
        if dart == last or steps + degree > limit or 2 * radius > bound:
            return reached, steps, radius
        reached, size = _scan(graph, tree, u, reached, size)
        steps += degree
    return reached, steps, np.inf


@helper
def _write_lightest(graph: Adjacency, tree: Branches, dart: int, out: Ints, first: int) -> int:
    """Write the lightest cycle through a dart of the root, from that dart on. Returns its end, or -1."""
    v, edge, _ = follow(graph, dart)
    closing = tree.exit[v] if tree.via[v] == edge else edge
    near = graph.ends[closing, 0]
    if (tree.branch[near] != v) if closing != edge else (near == v):
        near = graph.ends[closing, 1]
    return write_closed(graph.ends, tree.via, near, closing, out, first)


@kernel
def _search_roots(
    graph: Adjacency, roots: Ints, allowed: Longs, bound: float, tree: Branches, out: Pivoted
) -> tuple[int, int]:
    """Write the cycles that each root makes certain of within its allowed steps. Returns both counts."""
    count = steps = 0
    for root in roots:
        reached, taken, radius = _grow(graph, root, allowed[root], bound, tree)
        first, last = darts_of(graph, root)
        for dart in range(first, last):
            weight = _lightest(graph, tree, dart, radius) if _is_own(tree, root, graph.head[dart]) else -1.0
            if 0 <= weight < np.inf:
                end = _write_lightest(graph, tree, dart, out.cycles.items, out.cycles.start[count])
                out.cycles.start[count + 1], out.weights[count] = end, weight
                count += int(end >= 0)
        for v in tree.reached[:reached]:
            tree.distance[v] = tree.final[v] = tree.wanted[v] = np.inf
        steps += taken
    return count, steps
