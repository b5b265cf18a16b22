"""The lightest cycle through an edge, by Dijkstra's algorithm from both its ends until the two meet."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged, first_lists, joined
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.kernels.heap import Heap, pop, push
from loopbasis.search.budget import NO_LIMIT
from loopbasis.search.tree_paths import ROOT, write_downward, write_upward
from loopbasis.workers import Spares


class TwoTrees(NamedTuple):
    """Shortest paths from both ends of an edge. Node 2v + s is v as seen from end s."""

    distance: Floats  # per node: infinite between searches
    via: tuple[Ints, Ints]  # for each end, per vertex: the path's last edge, or -1 at the end itself
    reached: Ints
    keys: Floats  # with `items`, a heap for each end
    items: Ints
    sizes: Longs  # per end: its heap's size
    steps: Longs  # per end: the darts that it has scanned
    darts: Ints  # scratch
    least: float  # of all the edges' weights


class Sought(NamedTuple):
    """For each edge, the weights of the paths between its ends that matter."""

    edges: Ints
    shortest: Floats  # no path is lighter
    longest: Floats  # heavier ones are not wanted, nor is one later edge of just this weight
    limit: int = NO_LIMIT  # the steps after which the search from both ends gives an edge up


class EdgeSearch:
    """Runs a kernel such as `_try_edges`, in its workspaces."""

    def __init__(
        self, graph: Adjacency, kernel: Callable[..., tuple[int, int, int]], spaces: Spares[Any]
    ) -> None:
        self._graph, self._kernel, self._spaces = graph, kernel, spaces
        room = len(graph.start) + 1000
        self._outs = Spares(lambda: Ragged(np.zeros(2 * room, np.int64), np.empty(2 * room, np.int32)))

    def cycles(self, sought: Sought, budget: int) -> tuple[Ragged, int, int]:
        """Cycles that each start with one of the edges, how many edges the budget allowed, and the steps."""
        parts, done, steps = [], 0, 0
        with self._spaces.borrow() as space, self._outs.borrow() as out:
            while done < len(sought.edges) and steps < budget:
                done, count, taken = self._kernel(self._graph, sought, done, budget - steps, space, out)
                parts.append(first_lists(out, count))
                steps += int(taken)
        return joined(parts), done, steps


def search_from_both_ends(graph: Adjacency) -> EdgeSearch:
    return EdgeSearch(graph, _try_edges, Spares(lambda: _new_trees(graph)))


def _new_trees(graph: Adjacency) -> TwoTrees:
    vertices, darts = len(graph.start) - 1, len(graph.head)
    return TwoTrees(
        distance=np.full(2 * vertices, np.inf),
        via=(np.empty(vertices, np.int32), np.empty(vertices, np.int32)),
        reached=np.empty(2 * vertices + 1, np.int32),
        keys=np.empty((2, darts + 3)),
        items=np.empty((2, darts + 3), np.int32),
        sizes=np.zeros(2, np.int64),
        steps=np.zeros(2, np.int64),
        darts=np.empty(darts + 1, np.int32),
        least=float(graph.weight.min()),
    )


@helper
def _reach(trees: TwoTrees, reached: int, node: int, distance: float, via: int) -> int:
    end, node = node & 1, natural(node)
    trees.reached[natural(reached)] = node
    reached += int(trees.distance[node] == np.inf)
    trees.distance[node], trees.via[end][node >> 1] = distance, via
    trees.sizes[end] = push(Heap(trees.keys[end], trees.items[end]), trees.sizes[end], distance, node)
    return reached


@helper
def _work_with_next(graph: Adjacency, trees: TwoTrees, end: int) -> int:
    first, last = darts_of(graph, trees.items[end, 1] >> 1)
    return int(trees.steps[end]) + last - first


@helper
def _sift(graph: Adjacency, x: int, ahead: float, best: float, trees: TwoTrees) -> int:
    """List in `trees.darts` those of node x that may lead to a path below `best`, and return how many.

    The other end is at least `ahead` from any vertex that it has not reached.
    """
    (first, last), here, count = darts_of(graph, x >> 1), trees.distance[natural(x)], 0
    for dart in range(first, last):
        v, _, length = follow(graph, dart)
        y, there = natural(2 * v + (x & 1)), here + length
        trees.darts[natural(count)] = dart
        count += int(
            (there < trees.distance[y]) & (there + min(ahead, trees.distance[natural(y ^ 1)]) < best)
        )
    return count


@helper
def _meet(graph: Adjacency, sought: Sought, at: int, trees: TwoTrees) -> tuple[int, int]:
    """Advance the end that has worked less. Returns the nodes reached, and a vertex on the path or -1.

    A path that is still unseen has an edge between two vertices that wait in the two heaps, or lie beyond.
    """
    distance, sizes, steps = trees.distance, trees.sizes, trees.steps
    edge, longest = sought.edges[at], sought.longest[at]
    reached = sizes[0] = sizes[1] = steps[0] = steps[1] = 0
    for end in range(2):
        reached = _reach(trees, reached, 2 * graph.ends[edge, end] + end, 0.0, -1)
    best, meeting = math.nextafter(longest, math.inf), -1
    if graph.ends[edge, 0] == graph.ends[edge, 1] and best > 0:
        best, meeting = 0.0, graph.ends[edge, 0]
    while (
        sizes[0]
        and sizes[1]
        and best > max(trees.keys[0, 1] + trees.keys[1, 1] + trees.least, sought.shortest[at])
    ):
        end = int(_work_with_next(graph, trees, 1) < _work_with_next(graph, trees, 0))
        work = _work_with_next(graph, trees, end)
        here, x, sizes[end] = pop(Heap(trees.keys[end], trees.items[end]), sizes[end])
        if here > distance[x]:
            continue
        steps[end] = work
        if steps[0] + steps[1] > sought.limit:
            return reached, -1
        for i in range(_sift(graph, x, trees.keys[1 - end, 1] + trees.least, best, trees)):
            v, other, length = follow(graph, trees.darts[natural(i)])
            y, there = natural(2 * v + end), here + length
            if there < distance[y] and other != edge and (length < longest or other < edge):
                reached = _reach(trees, reached, y, there, other)
                if there + distance[y ^ 1] < best:
                    best, meeting = there + distance[y ^ 1], v
    return reached, meeting


@helper
def _write_cycle(graph: Adjacency, edge: int, meeting: int, trees: TwoTrees, out: Ints, at: int) -> int:
    """Write the edge and then the path from end 1 to end 0, and return where that ends.

    The two halves share only `meeting`, as `_meet` stops before any vertex is scanned from both ends.
    """
    out[at] = edge
    at = write_downward(graph.ends, trees.via[1], meeting, ROOT, out, at + 1)
    return write_upward(graph.ends, trees.via[0], meeting, ROOT, out, at)


@kernel
def _try_edges(
    graph: Adjacency, sought: Sought, at: int, budget: int, trees: TwoTrees, out: Ragged
) -> tuple[int, int, int]:
    """Until the budget is spent or `out` may be full. Returns the next `at`, the cycles and the steps."""
    count = steps = 0
    while at < len(sought.edges) and steps < budget and out.start[count] + len(graph.start) < len(out.items):
        reached, meeting = _meet(graph, sought, at, trees)
        if meeting >= 0:
            out.start[count + 1] = _write_cycle(
                graph, sought.edges[at], meeting, trees, out.items, out.start[count]
            )
            count += 1
        for i in range(reached):
            trees.distance[natural(trees.reached[i])] = np.inf
        at, steps = at + 1, steps + 1 + min(trees.steps[0] + trees.steps[1], sought.limit)
    return at, count, steps
