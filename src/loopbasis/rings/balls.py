"""The search around each root for the rings that pass it and no earlier root."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs
from loopbasis.jit.decorators import helper, kernel, routine
from loopbasis.kernels.adjacency import Adjacency, across, darts_of, follow
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.rings.bundles import MANY, Bundles, same_class

UNREACHED = 2**31 - 1
FULL = -1
SLICE_STEPS = 500_000


class Band(NamedTuple):
    """What the searches for a run of levels share."""

    labels: Longs  # per edge
    turn: Ints  # per vertex: its place among the roots, or `UNREACHED`
    low: Floats  # per level
    high: Floats
    masks: Longs
    slack: float  # paths whose lengths differ by no more than this tie


class Ball(NamedTuple):
    """Shortest paths from the root. Between searches, no vertex has a distance or a place."""

    distance: Floats
    place: Ints  # in `order`
    order: Ints  # the vertices reached, nearest first
    entry: Ints  # the last edge of the path in the tree
    branch: Ints  # its first edge
    depth: Ints  # its number of edges
    word: Longs  # its labels' XOR
    ways: Longs  # the number of shortest paths, up to `MANY`
    listed: Ints  # the last bundle that has listed those, or -1
    ties: Ints  # the darts at one vertex by which those arrive
    heap: Heap


def new_ball(graph: Adjacency) -> Ball:
    count = len(graph.start) - 1
    order, entry, branch, depth, listed = np.empty((5, count), np.int32)
    word, ways = np.empty((2, count), np.int64)
    distance, place = np.full(count, np.inf), np.full(count, UNREACHED, np.int32)
    ties, heap = np.empty(len(graph.head), np.int32), new_heap(len(graph.head))
    return Ball(distance, place, order, entry, branch, depth, word, ways, listed, ties, heap)


@kernel
def search_roots(graph: Adjacency, band: Band, roots: Ints, ball: Ball, found: Bundles) -> tuple[int, int]:
    """Search until the slice is over or `found` is full. Return how many roots and bundles are done."""
    done = count = steps = 0
    while done < len(roots) and steps < SLICE_STEPS:
        reached, more = _grow(graph, band, roots[done], ball), count
        for place in range(reached):
            if more != FULL:
                more = _close_at(graph, band, ball, ball.order[place], found, more)
        for place in range(reached):
            ball.distance[ball.order[place]], ball.place[ball.order[place]] = np.inf, UNREACHED
        if more == FULL:
            break
        done, count, steps = done + 1, more, steps + reached
    return done, count


@helper
def _grow(graph: Adjacency, band: Band, root: int, ball: Ball) -> int:
    """Dijkstra to half the band's weight, without earlier roots. Return the number of vertices reached."""
    radius, turn, reached = band.high[-1] / 2 + band.slack, band.turn[root], 0
    ball.distance[root], ball.branch[root], ball.depth[root], ball.word[root] = 0.0, -1, 0, 0
    size = push(ball.heap, 0, 0.0, root)
    while size:
        distance, u, size = pop(ball.heap, size)
        if distance > ball.distance[u]:
            continue
        if reached:
            edge = ball.entry[u]
            parent = across(graph, edge, u)
            ball.branch[u], ball.depth[u] = _branch(ball, parent, edge), ball.depth[parent] + 1
            ball.word[u] = ball.word[parent] ^ band.labels[edge]
        ball.order[reached], ball.place[u], ball.listed[u] = u, reached, -1
        reached += 1
        first, last = darts_of(graph, u)
        for dart in range(first, last):
            v, step, weight = follow(graph, dart)
            if distance + weight <= radius and distance + weight < ball.distance[v] and band.turn[v] > turn:
                ball.distance[v], ball.entry[v] = distance + weight, step
                size = push(ball.heap, size, distance + weight, v)
    return reached


@helper
def _branch(ball: Ball, v: int, edge: int) -> int:
    """The first edge of the tree's path to v, continued by `edge`."""
    return int(ball.branch[v]) if ball.place[v] else edge


@helper
def _arrives(band: Band, ball: Ball, u: int, weight: float, v: int) -> bool:
    """Whether a shortest path to v ends with an edge from u of this weight."""
    return bool(ball.place[u] < ball.place[v] and ball.distance[u] + weight <= ball.distance[v] + band.slack)


@helper
def _close_at(graph: Adjacency, band: Band, ball: Ball, x: int, found: Bundles, count: int) -> int:
    """Count the shortest paths to x, and add the bundles whose farthest vertex it is."""
    ties, ways, differ = 0, int(ball.place[x] == 0), False
    first, last = darts_of(graph, x)
    for dart in range(first, last):
        u, edge, weight = follow(graph, dart)
        if _arrives(band, ball, u, weight, x):
            ball.ties[ties], ties, ways = dart, ties + 1, min(ways + ball.ways[u], MANY)
            differ |= ball.word[u] ^ band.labels[edge] != ball.word[x]
    ball.ways[x] = ways
    for dart in range(first, last):
        u, edge, weight = follow(graph, dart)
        loop = u == x and dart > first and graph.edge[dart - 1] == edge  # the second of its two darts
        closes = loop or (ball.place[u] < ball.place[x] and not _arrives(band, ball, u, weight, x))
        if closes and ball.word[u] ^ band.labels[edge] != ball.word[x]:
            count = _offer(graph, band, ball, x, dart, -1, found, count)
    for i in range(ties if differ else 0):
        for j in range(i if count != FULL else 0):
            count = _offer(graph, band, ball, x, ball.ties[j], ball.ties[i], found, count)
    return count


@routine
def _offer(
    graph: Adjacency, band: Band, ball: Ball, x: int, dart: int, second: int, found: Bundles, count: int
) -> int:
    """Add the bundle whose closing is one dart at x, or two, unless it is plainly not relevant.

    Return the new number of bundles, or `FULL`.
    """
    if count == FULL:
        return FULL
    u, edge, weight = follow(graph, dart)
    v, word, branch = x, ball.word[u] ^ band.labels[edge], int(ball.branch[x])
    if second >= 0:
        v, other, more = follow(graph, second)
        word, weight, branch = word ^ band.labels[other], weight + more, _branch(ball, v, other)
    weight += ball.distance[u] + ball.distance[v]
    level = _first_at_least(band.high, weight)
    if level == len(band.high) or weight < band.low[level] or branch == _branch(ball, u, edge):
        return count
    word = (word ^ ball.word[v]) & band.masks[level]
    if word == 0:
        return count
    start, darts = found.prototypes
    middle = start[count] + ball.depth[u]
    end = middle + 1 + int(second >= 0) + ball.depth[v]
    if count == len(found.level) or end > len(darts):
        return FULL
    found.level[count], found.word[count], start[count + 1] = level, word, end
    found.rings[count] = min(ball.ways[u] * ball.ways[v], MANY)
    found.out[count], found.back[count] = ball.depth[u], ball.depth[v]
    darts[middle] = _dart(graph, edge, u)
    if second >= 0:
        darts[middle + 1] = _dart(graph, graph.edge[second], x)
    _trace(graph, ball, u, darts, middle - 1, -1)
    _trace(graph, ball, v, darts, end - ball.depth[v], 1)
    return _list_paths(graph, band, ball, u, v, found, count)


@helper
def _first_at_least(values: Floats, value: float) -> int:
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if values[middle] < value else (low, middle)
    return low


@helper
def _dart(graph: Adjacency, edge: int, tail: int) -> int:
    return 2 * int(edge) + int(graph.ends[edge, 0] != tail)


@helper
def _trace(graph: Adjacency, ball: Ball, v: int, darts: Ints, at: int, step: int) -> None:
    """Write the tree's path from v to the root, or with a negative step its reverse."""
    while ball.place[v]:
        parent = across(graph, ball.entry[v], v)
        darts[at] = _dart(graph, ball.entry[v], v if step > 0 else parent)
        v, at = parent, at + step


@helper
def _list_paths(graph: Adjacency, band: Band, ball: Ball, u: int, v: int, found: Bundles, bundle: int) -> int:
    """List the shortest paths to u and v backwards, and return the number of bundles with this one.

    The list is its own queue, with u and v in the two places before it.
    """
    start, darts = found.paths
    end = start[bundle]
    at = end - 2 if found.rings[bundle] > 1 else end
    while at < end:
        dart = darts[at] if at >= start[bundle] else -1
        y = graph.ends[dart >> 1, dart & 1] if dart >= 0 else u if at == start[bundle] - 1 else v
        at, earlier = at + 1, ball.listed[y]
        if earlier == bundle:
            continue
        ball.listed[y] = bundle
        known = earlier >= 0 and same_class(found, earlier, bundle)
        first, last = darts_of(graph, y)
        for dart in range(first, last):
            tail, edge, weight = follow(graph, dart)
            if _arrives(band, ball, tail, weight, y) and (edge == ball.entry[y] or not known):
                if end == len(darts):
                    return FULL
                darts[end], end = _dart(graph, edge, tail), end + 1
    start[bundle + 1] = end
    return bundle + 1
