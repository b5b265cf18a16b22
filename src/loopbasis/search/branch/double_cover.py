"""Shortest paths in the double cover of a support vector, which is never built.

Node 2v + s is vertex v on sheet s, and an edge of the support vector changes the sheet. A cycle
crosses the vector oddly exactly when it lifts to a path from a node x to its mirror image x ^ 1.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, mostly_zeros
from loopbasis.jit.decorators import helper, natural
from loopbasis.kernels.adjacency import Adjacency, across, darts_of, follow
from loopbasis.search.bucket_queue import Buckets, Frontier, new_frontier, offer, take, waiting


class Cover(NamedTuple):
    """One search's state. `distance` and `ahead` are infinite between support vectors."""

    crossing: Longs  # per edge: 1 if the support vector holds it
    marked: Flags  # per vertex: true if it has such an edge. Elsewhere `crossing` need not be read.
    distance: Floats  # per node, as are the next three: from the nearest root; negative where blocked
    ahead: Floats  # at most the distance to the roots' mirror images; infinite outside the region
    origin: Ints  # the nearest root
    via: Ints  # the last dart of the path from it, or -1
    reached: Ints
    frontier: Frontier
    stop: Flags


class Limits(NamedTuple):
    """How a search lowers its bound when it finds an odd walk."""

    margin: float  # a closed one lowers it to this times its weight,
    enough: float  # or to 0 if it weighs less than this, as then none is lighter
    slack: float = 1.0  # an open one, between two roots, lowers the first search's to this times its weight,
    least: float = np.inf  # but not below this


def new_cover(graph: Adjacency, buckets: Buckets, stop: Flags) -> Cover:
    nodes = 2 * (len(graph.start) - 1)
    crossing, marked = mostly_zeros(len(graph.ends)), np.zeros(nodes // 2, np.bool_)
    distance, ahead = np.full(nodes, np.inf), np.full(nodes, np.inf)
    origin, via, reached = (np.empty(nodes + 1, np.int32) for _ in range(3))
    frontier = new_frontier(buckets, 2 * len(graph.head) + nodes)
    return Cover(crossing, marked, distance, ahead, origin, via, reached, frontier, stop)


@helper
def _relax(graph: Adjacency, cover: Cover, x: int, confined: bool, bound: float, reached: int) -> int:
    distance, here, marked = cover.distance, cover.distance[x], cover.marked[x >> 1]
    first, last = darts_of(graph, x >> 1)
    for dart in range(first, last):
        v, edge, length = follow(graph, dart)
        y, there = natural(2 * v + ((x & 1) ^ (cover.crossing[edge] if marked else 0))), here + length
        if there < distance[y] and there + (cover.ahead[y] if confined else 0.0) < bound:
            cover.reached[natural(reached)] = y
            reached += int(distance[y] == np.inf)
            distance[y], cover.origin[y], cover.via[y] = there, cover.origin[x], dart
            offer(cover.frontier, there, y, cover.frontier.buckets.crowded[v])
    return reached


@helper
def search_cover(
    graph: Adjacency, cover: Cover, roots: int, confined: bool, bound: float, limits: Limits
) -> tuple[int, int, int, float]:
    """Dijkstra from the first `roots` nodes in `reached`, for odd closed walks through them below `bound`.

    Each node of such a walk gets a distance no greater than its place along the walk, in either
    direction. So past half the bound, a node matters only if its mirror image is near enough.
    Returns the nodes reached, the steps, a node of the closed walk that set the bound or -1, and the bound.
    """
    distance, origin, frontier = cover.distance, cover.origin, cover.frontier
    reached, steps, meeting = roots, 0, -1
    for i in range(roots):
        root = natural(cover.reached[i])
        distance[root], origin[root], cover.via[root] = 0.0, root, -1
        offer(frontier, 0.0, root, True)
    while waiting(frontier) and not cover.stop[0]:
        for i in range(take(frontier, distance)):
            x = natural(frontier.batch[natural(i)])
            here, walk = distance[x], distance[x] + distance[x ^ 1]
            if walk < bound and distance[x ^ 1] <= here:
                if origin[x] == origin[x ^ 1]:
                    bound, meeting = limits.margin * walk if walk >= limits.enough else 0.0, x
                elif not confined and max(limits.slack * walk, limits.least) < bound:
                    bound, meeting = max(limits.slack * walk, limits.least), -1
            if 2 * here < bound or walk < bound:
                reached = _relax(graph, cover, x, confined, bound, reached)
                steps += graph.start[(x >> 1) + 1] - graph.start[x >> 1]
    return reached, steps, meeting, bound


@helper
def write_walk(graph: Adjacency, cover: Cover, meeting: int, walk: Ints) -> int:
    """After a search, list the paths to their root from `meeting` and from its mirror image.

    Each row is a node and the edge that leaves it, which is -1 at the root. Returns the rows written.
    """
    count = 0
    for x in meeting, meeting ^ 1:
        edge = 0
        while edge >= 0:
            edge = graph.edge[cover.via[x]] if cover.via[x] >= 0 else -1
            walk[count, 0], walk[count, 1], count = x, edge, count + 1
            if edge >= 0:
                x = 2 * across(graph, edge, x >> 1) + ((x & 1) ^ cover.crossing[edge])
    return count


def odd_cycle(walk: Ints) -> Ints:
    """A simple odd cycle within what `write_walk` listed, as edges in order."""
    middle = int(walk[:, 1].argmin()) + 1
    there, back = walk[:middle], walk[middle:]
    shortest = min(len(there), len(back))
    stem = np.count_nonzero(there[-shortest:, 0] == back[-shortest:, 0])
    there, back = there[: len(there) - stem + 1], back[: len(back) - stem][::-1]
    edges: Ints = np.concatenate([there[:-1, 1], back[:, 1]])
    # No node repeats now, so the first vertex that does has changed its sheet.
    seen: dict[int, int] = {}
    vertices = (np.concatenate([there[:, 0], back[:, 0]]) >> 1).tolist()
    end = next(i for i, v in enumerate(vertices) if seen.setdefault(v, i) != i)
    return edges[seen[vertices[end]] : end]
