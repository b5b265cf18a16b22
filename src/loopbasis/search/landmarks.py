"""The lightest cycle through an edge, by A* with landmarks (Goldberg and Harrelson).

By the triangle inequality, two vertices are at least as far apart as their distances from a landmark differ.
"""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.search.both_ends import EdgeSearch, Sought
from loopbasis.search.tree_paths import ROOT, write_upward
from loopbasis.workers import Spares

LANDMARKS = 8  # a vertex's distances fill one line of the cache
LANDMARK_STEPS = 2  # what a dart costs here


class Aimed(NamedTuple):
    """Paths from one end of an edge. `distance` is infinite between searches."""

    table: Floats  # per vertex: its distance from each landmark, or 0 in another component
    distance: Floats
    ahead: Floats  # per reached vertex: no path from there to the other end is lighter
    via: Ints
    reached: Ints
    heap: Heap


def landmark_search(graph: Adjacency, first: int) -> EdgeSearch:
    """Each landmark is the vertex farthest from `first` and from the landmarks before it."""
    vertices = len(graph.start) - 1
    table, nearest = np.empty((vertices, LANDMARKS)), np.full(vertices, np.inf)
    for column in range(-1, LANDMARKS):  # the last landmark takes the column of `first`
        paths = _new_paths(graph, np.empty((vertices, 0)))
        _measure(graph, first, paths)
        table[:, column] = np.nan_to_num(paths.distance, copy=False, posinf=0.0)
        first = int(np.minimum(nearest, paths.distance, out=nearest).argmax())
    return EdgeSearch(graph, _try_edges, Spares(lambda: _new_paths(graph, table)))


def _new_paths(graph: Adjacency, table: Floats) -> Aimed:
    via, reached = np.empty((2, len(table) + 1), np.int32)
    distance, ahead = np.full((2, len(table)), np.inf)
    return Aimed(table, distance, ahead, via, reached, new_heap(len(graph.head) + 1))


@helper
def _apart(table: Floats, u: int, v: int) -> float:
    """A lower bound on their distance. Each edge of a path can round a distance by one part in 2^53."""
    rounding, bound = len(table) * 2.0**-51, 0.0
    for column in range(table.shape[1]):
        a, b = table[natural(u), natural(column)], table[natural(v), natural(column)]
        bound = max(bound, abs(a - b) - rounding * (a + b))
    return bound


@helper
def _aim(
    graph: Adjacency, source: int, edge: int, floor: float, best: float, paths: Aimed
) -> tuple[int, int]:
    """Seek a path below `best` to the edge's other end. Returns the vertices reached, and the steps.

    Rounding could have a vertex scanned twice. Then the search is given up when the heap may be full.
    """
    distance, target = paths.distance, graph.ends[edge, 1] if edge >= 0 else -1
    distance[source], paths.ahead[source], paths.via[source], paths.reached[0] = 0.0, 0.0, -1, source
    reached, steps, size = 1, 0, push(paths.heap, 0, 0.0, source)
    while size and best > max(paths.heap.keys[1], floor):
        key, u, size = pop(paths.heap, size)
        first, last = darts_of(graph, u)
        if key > distance[u] + paths.ahead[u]:
            continue
        steps += last - first
        if steps > len(graph.head):
            return -reached, steps
        for dart in range(first, last):
            v, other, length = follow(graph, dart)
            there = distance[u] + length
            if there < min(distance[v], best) and other != edge:
                if distance[v] == np.inf:
                    paths.ahead[v], paths.reached[natural(reached)] = _apart(paths.table, v, target), v
                    reached += 1
                distance[v], paths.via[v], best = there, other, there if v == target else best
                size = push(paths.heap, size, there + paths.ahead[v], v)
    return reached, steps


@kernel
def _measure(graph: Adjacency, source: int, paths: Aimed) -> None:
    _aim(graph, source, -1, -1.0, np.inf, paths)


@kernel
def _try_edges(
    graph: Adjacency, sought: Sought, at: int, budget: int, paths: Aimed, out: Ragged
) -> tuple[int, int, int]:
    """As in `both_ends`. A self-loop is passed over."""
    count = steps = 0
    while at < len(sought.edges) and steps < budget and out.start[count] + len(graph.start) < len(out.items):
        edge, best = sought.edges[at], math.nextafter(sought.longest[at], math.inf)
        source, target = graph.ends[edge, 0], graph.ends[edge, 1]
        reached, taken = _aim(graph, source, edge, sought.shortest[at], best, paths)
        if reached > 0 and source != target and paths.distance[target] < np.inf:
            out.items[out.start[count]] = edge
            end = write_upward(graph.ends, paths.via, target, ROOT, out.items, out.start[count] + 1)
            out.start[count + 1], count = end, count + 1
        for i in range(abs(reached)):
            paths.distance[natural(paths.reached[i])] = np.inf
        at, steps = at + 1, steps + 1 + LANDMARK_STEPS * taken
    return at, count, steps
