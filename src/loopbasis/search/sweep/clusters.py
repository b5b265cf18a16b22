"""The sweep for large balls: one search from a cluster of roots tells where each must look, if at all.

A cycle through the cluster is a sum of that search's closings, none heavier than itself. So it is needed
only if it passes a closing whose label has no candidate yet that is as light as the cycle.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel, natural, routine
from loopbasis.kernels.adjacency import Adjacency, across, darts_of, follow
from loopbasis.kernels.heap import pop, push
from loopbasis.search.sweep.balls import BallSpace, Found, Round, add_candidates, clear_tree, grow_ball

PROBES = 2  # the roots of a cluster that may go ahead, to find a good candidate for a label
TIGHT = 0.8  # a probe is worth confining if its closing weighs this share of the bound
LOOSE = 0.8  # a label is probed again if a closing weighs less than this share of its candidate
FEW = 2  # a cluster of so many roots is not worth a search of its own
LEAST_FLOAT = 5e-324


class Clusters(NamedTuple):
    roots: Ragged
    offset: Longs  # per root: the sum of labels along a short path from its cluster's first root


class _Queue(NamedTuple):
    """The paths of a breadth-first search."""

    vertex: Ints
    label: Longs
    weight: Floats
    seen: Ints  # per vertex of the graph: the last root that reached it


class Known(NamedTuple):
    """Some labels that have a candidate, each in the slot of its remainder."""

    label: Longs
    weight: Floats  # a cycle with that label is needed only if it is lighter than this


class Aim(NamedTuple):
    """Which cycles are needed."""

    bound: float  # none that is heavier
    known: Known
    margin: float  # the share of a candidate's weight below which a cycle with its label is needed


def clustered(graph: Adjacency, shared: Round, roots: Ints, reach: int, radius: float) -> Clusters:
    """Each root that is still free takes the free ones among its nearest `reach` vertices within `radius`."""
    clusters = Clusters(
        Ragged(np.zeros(len(roots) + 1, np.int64), np.empty_like(roots)), np.empty(len(roots), np.int64)
    )
    free, seen = np.zeros(len(shared.turn), np.bool_), np.full(len(shared.turn), -1, np.int32)
    free[roots] = True
    queue = _Queue(np.empty(reach, np.int32), np.empty(reach, np.int64), np.empty(reach), seen)
    count = _gather(graph, shared.labels, roots, radius, free, queue, clusters)
    return clusters._replace(roots=Ragged(clusters.roots.start[: count + 1], clusters.roots.items))


@kernel
def _gather(
    graph: Adjacency,
    labels: Longs,
    roots: Ints,
    radius: float,
    free: Flags,
    queue: _Queue,
    clusters: Clusters,
) -> int:
    count = placed = 0
    for seed in roots:
        if not free[seed]:
            continue
        queue.vertex[0], queue.label[0], queue.weight[0], queue.seen[seed], done, size = (
            seed,
            0,
            0.0,
            seed,
            0,
            1,
        )
        while done < size:
            u, label, here, done = (
                natural(queue.vertex[done]),
                queue.label[done],
                queue.weight[done],
                done + 1,
            )
            if free[u]:
                free[u], clusters.roots.items[placed], clusters.offset[placed] = False, u, label
                placed += 1
            first, last = darts_of(graph, u)
            for dart in range(first, last if size < len(queue.vertex) else first):
                v, edge, length = follow(graph, dart)
                if queue.seen[v] != seed and here + length <= radius and size < len(queue.vertex):
                    queue.vertex[size], queue.label[size] = v, label ^ labels[edge]
                    queue.weight[size], queue.seen[v], size = here + length, seed, size + 1
        count += 1
        clusters.roots.start[count] = placed
    return count


def new_known(roots: int) -> Known:
    slots = 1_021 if roots < 2_000 else 16_381  # primes, so that single bits spread
    return Known(np.zeros(slots, np.int64), np.empty(slots))


@kernel
def remember(known: Known, found: Found, first: int, last: int, margin: float) -> None:
    for i in range(first, last):
        slot, weight = natural(found.label[i] % len(known.label)), margin * found.weight[i]
        if known.label[slot] != found.label[i] or weight < known.weight[slot]:
            known.label[slot], known.weight[slot] = found.label[i], weight


@helper
def _needed_below(known: Known, label: int, otherwise: float) -> float:
    slot = natural(label % len(known.label))
    weight: float = known.weight[slot] if known.label[slot] == label else otherwise
    return weight


@routine
def _search(
    graph: Adjacency, shared: Round, sources: int, confined: bool, bound: float, space: BallSpace
) -> tuple[int, int, int, float]:
    return grow_ball(graph, shared, sources, confined, bound, space.tree, space.closings)


@helper
def _root_to_probe(graph: Adjacency, wide: BallSpace, closed: int, known: Known) -> tuple[int, float]:
    """The root nearest to the lightest closing that has no good candidate, or -1, and that weight."""
    tree, closings, best = wide.tree, wide.closings, -1
    for i in range(closed):
        promising = closings.weight[i] < LOOSE * _needed_below(known, closings.label[i], np.inf)
        if promising and (best < 0 or closings.weight[i] < closings.weight[best]):
            best = i
    if best < 0:
        return -1, np.inf
    v: int = graph.ends[closings.edge[best], 0]
    dart = tree.branch[v]
    return v if dart < 0 else across(graph, graph.edge[dart], graph.head[dart]), closings.weight[best]


@helper
def _confine(
    graph: Adjacency, wide: BallSpace, closed: int, known: Known, bound: float, excess: Floats
) -> int:
    """Give each vertex that a needed cycle can pass its `excess`, and return the steps.

    That is the least weight of a path to the cluster over a closing, minus the weight below which that
    closing is needed. A path to the vertex is of use only if its weight keeps this sum negative.
    """
    near, heap, size, steps = wide.tree.distance, wide.tree.frontier.heap, 0, closed
    above = bound * (1 + 1e-9) + LEAST_FLOAT  # a cycle that weighs just the bound is needed, even at 0
    for i in range(2 * closed):
        v = graph.ends[wide.closings.edge[i >> 1], i & 1]
        over = wide.closings.weight[i >> 1] - _needed_below(known, wide.closings.label[i >> 1], above)
        if over < 0 and over - near[v] < excess[v]:
            excess[v] = over - near[v]
            size = push(heap, size, excess[v], v)
    while size:
        here, u, size = pop(heap, size)
        first, last = darts_of(graph, u)
        for dart in range(first, last if here == excess[u] else first):
            v, _, length = follow(graph, dart)
            if here + length < min(excess[v], -near[v]):
                excess[v] = here + length
                size = push(heap, size, excess[v], v)
        steps += last - first
    return steps


@helper
def _release(wide: BallSpace, near: int, excess: Floats) -> None:
    for i in range(near):
        excess[natural(wide.tree.reached[i])] = np.inf


@helper
def _search_root(
    graph: Adjacency, shared: Round, root: int, confined: bool, aim: Aim, space: BallSpace, total: int
) -> tuple[int, int]:
    """Add one root's cycles to the `total` found. Returns the new total, or -1 if full, and the steps."""
    space.tree.reached[0], space.tree.label[root] = root, 0
    reached, closed, steps, _ = _search(graph, shared, 1, confined, aim.bound, space)
    added = add_candidates(graph, space, closed, total)
    clear_tree(space.tree, reached)
    remember(aim.known, space.found, total, added, aim.margin)
    return added, steps + space.found.cycles.start[max(added, total)] - space.found.cycles.start[total]


@kernel
def search_clusters(
    graph: Adjacency,
    shared: Round,
    clusters: Clusters,
    aim: Aim,
    budget: int,
    wide: BallSpace,
    space: BallSpace,
) -> tuple[int, int, int]:
    """Search each cluster in turn, until the budget of steps is spent or `space.found` is full.

    Returns the clusters done, their cycles, and the steps. One that is left unfinished gives no cycles.
    """
    (start, roots), excess = clusters.roots, space.tree.excess
    total = steps = 0
    for cluster in range(len(start) - 1):
        first, size, before = start[cluster], start[cluster + 1] - start[cluster], total
        near = closed = taken = 0
        if size > FEW:
            for i in range(size):
                wide.tree.reached[i] = roots[first + i]
                wide.tree.label[roots[first + i]] = clusters.offset[first + i]
            near, closed, taken, _ = _search(graph, shared, size, False, aim.bound, wide)
        steps, probed, confined, stale = steps + taken, -1, False, closed > 0
        for turn in range(-PROBES if closed else 0, size if closed or size <= FEW else 0):
            root, weight = roots[first + max(turn, 0)], np.inf
            if turn < 0:
                root, weight = _root_to_probe(graph, wide, closed, aim.known)
            if stale and (confined or weight >= TIGHT * aim.bound):
                _release(wide, near if confined else 0, excess)
                steps += _confine(graph, wide, closed, aim.known, aim.bound, excess)
                confined, stale = True, False
            if root in (-1, probed) or total < 0 or (confined and excess[root] >= 0):
                continue
            added, taken = _search_root(graph, shared, root, confined, aim, space, total)
            if turn < 0:
                probed, stale = root, stale or added > total
            total, steps = added if steps <= budget else -1, steps + taken
        _release(wide, near if confined else 0, excess)
        clear_tree(wide.tree, near)
        if total < 0:
            return cluster, before, steps
        if steps > budget:
            return cluster + 1, total, steps
    return len(start) - 1, total, steps
