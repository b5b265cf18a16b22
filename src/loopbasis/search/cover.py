"""Shortest paths in the double cover of a support vector, which is never built.

Node 2v + s is vertex v on sheet s, and an edge of the support vector changes the sheet. A cycle
crosses the vector oddly exactly when it lifts to a path from a node x to its mirror image x ^ 1.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs
from loopbasis.kernels.adjacency import Adjacency, across, darts_of, follow
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.kernels.jit import kernel, natural
from loopbasis.search.tuning import GROWTH


class Cover(NamedTuple):
    """One search's state, per node. `distance` and `ahead` are infinite between searches."""

    crossing: Longs  # per edge: 1 if the support vector holds it
    distance: Floats  # from the nearest root
    ahead: Floats  # at most the distance to the roots' mirror images; infinite outside the region
    origin: Ints  # the nearest root
    via: Ints  # the last edge of the path from it, or -1
    reached: Ints
    heap: Heap
    stop: Flags


class Region(NamedTuple):
    """The nodes that a lighter odd cycle can still pass, with their values of `Cover.ahead`."""

    nodes: Ints
    ahead: Floats


def new_cover(graph: Adjacency, stop: Flags) -> Cover:
    nodes = 2 * (len(graph.start) - 1)
    distance, ahead = np.full(nodes, np.inf), np.full(nodes, np.inf)
    origin, via, reached = (np.empty(nodes, np.int32) for _ in range(3))
    heap = new_heap(2 * len(graph.head) + nodes)
    return Cover(np.zeros(len(graph.ends), np.int64), distance, ahead, origin, via, reached, heap, stop)


@kernel
def search_cover(
    graph: Adjacency, cover: Cover, roots: Ints, confined: bool, bound: float, least: float, margin: float
) -> tuple[int, int, int, float]:
    """Dijkstra from all `roots` at once, for odd closed walks through them that weigh less than `bound`.

    Each node of such a walk gets a distance no greater than its place along the walk, in either
    direction. So past half the bound, a node matters only if its mirror image is near enough.

    A walk that closes lowers the bound to `margin` times its weight. One that joins two roots lowers
    it to a little above its weight, though not below `least`, so that a search with no bound stays local.
    Returns the nodes reached, the steps, a node of the closed walk that set the bound or -1, and the bound.
    """
    distance, origin = cover.distance, cover.origin
    size, reached, steps, meeting = 0, 0, 0, -1
    for root in roots:
        distance[root], origin[root], cover.via[root], cover.reached[reached] = 0.0, root, -1, root
        size, reached = push(cover.heap, size, 0.0, root), reached + 1
    while size and not cover.stop[0]:
        here, x, size = pop(cover.heap, size)
        if here > distance[x]:
            continue
        walk = here + distance[x ^ 1]
        if distance[x ^ 1] <= here and walk < bound:
            if origin[x] == origin[x ^ 1]:
                bound, meeting = margin * walk, x
            elif max(GROWTH * walk, least) < bound:
                bound, meeting = max(GROWTH * walk, least), -1
        if 2 * here >= bound and walk >= bound:
            continue
        first, last = darts_of(graph, x >> 1)
        steps += last - first
        for dart in range(first, last):
            v, edge, length = follow(graph, dart)
            y, there = natural(2 * v + ((x & 1) ^ cover.crossing[edge])), here + length
            if there < distance[y] and there + (cover.ahead[y] if confined else 0.0) < bound:
                if distance[y] == np.inf:
                    cover.reached[reached] = y
                    reached += 1
                distance[y], origin[y], cover.via[y] = there, origin[x], edge
                size = push(cover.heap, size, there, y)
    return reached, steps, meeting, bound


@kernel
def enter_region(cover: Cover, region: Region, blocked: Ints, entering: bool) -> None:
    """Confine searches to a region without the `blocked` roots, or undo that."""
    for i in range(len(region.nodes)):
        cover.ahead[region.nodes[i]] = region.ahead[i] if entering else np.inf
    for root in blocked:
        cover.ahead[root] = cover.ahead[root ^ 1] = np.inf


@kernel
def collect_region(cover: Cover, reached: int, bound: float, region: Region) -> int:
    """After a search, list the nodes on odd walks below `bound`, and clear its distances."""
    count = 0
    for i in range(reached):
        x = cover.reached[i]
        if cover.distance[x] + cover.distance[x ^ 1] < bound:
            region.nodes[count], region.ahead[count] = x, cover.distance[x ^ 1]
            count += 1
    for i in range(reached):
        cover.distance[cover.reached[i]] = np.inf
    return count


def odd_cycle(graph: Adjacency, cover: Cover, reached: int, meeting: int) -> Ints:
    """After a search, a simple odd cycle within the closed walk through `meeting`, as edges in order."""
    paths = []
    for node in meeting, meeting ^ 1:
        nodes = np.empty(reached, np.int32)
        paths.append(nodes[: _path_to_root(graph, cover, node, nodes)])
    there, back = paths
    shortest = min(len(there), len(back))
    stem = np.count_nonzero(there[-shortest:] == back[-shortest:])
    there, back = there[: len(there) - stem + 1], back[: len(back) - stem][::-1]
    edges: Ints = cover.via[np.concatenate([there[:-1], back])]
    # No node repeats now, so the first vertex that does has changed its sheet.
    _, first, label = np.unique(np.concatenate([there, back]) >> 1, return_index=True, return_inverse=True)
    end = int(np.argmax(first[label] != np.arange(len(label))))
    return edges[first[label[end]] : end]


@kernel
def _path_to_root(graph: Adjacency, cover: Cover, x: int, nodes: Ints) -> int:
    nodes[0], count = x, 1
    while cover.via[x] >= 0:
        edge = cover.via[x]
        x = 2 * across(graph, edge, x >> 1) + ((x & 1) ^ cover.crossing[edge])
        nodes[count] = x
        count += 1
    return count
