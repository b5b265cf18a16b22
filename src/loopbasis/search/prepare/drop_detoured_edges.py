"""Before the search of a graph: set aside the edges that have a detour no heavier than themselves.

Such an edge and its shortest detour are a cycle of the basis, and no other cycle needs the edge. Left
in, it would make the sweep grow balls of half its weight, which can hold all the lighter edges.

A detour takes only edges that are lighter, or as heavy and numbered lower. So the edges could have
been deleted one by one, heaviest first, and any of them may be passed over.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged, first_lists, joined
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.kernels.heap import Heap, pop, push
from loopbasis.search.budget import Budget
from loopbasis.search.tree_paths import ROOT, write_downward, write_upward
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Spares, Workers

WAVE = 4  # the tasks between two looks at whether the searches still pay


class TwoTrees(NamedTuple):
    """Shortest paths from both ends of an edge. Node 2v + s is v as seen from end s."""

    distance: Floats  # per node: infinite between searches
    via: tuple[Ints, Ints]  # for each end, per vertex: the path's last edge, or -1 at the end itself
    reached: Ints
    keys: Floats  # with `items`, a heap for each end
    items: Ints
    sizes: Longs  # per end: its heap's size
    steps: Longs  # per end: the darts that it has scanned


def detour_cycles(
    graph: Adjacency,
    weights: Floats,
    order: Ints,
    reach: int,
    workers: Workers,
    budget: Budget,
    tuning: Tuning,
) -> Ragged:
    """Cycles that each start with an edge to set aside.

    Edges are tried in `order`, for up to `reach` steps each, while that pays.
    """
    spaces, vertices = Spares(lambda: _new_space(graph)), len(graph.start) - 1
    reward = min(max(5_000, 2 * reach), vertices // 2 + 50)  # less than the sweep would spend on such an edge
    credit = len(order) // 4 + tuning.detour_credit

    def search(edges: Ints) -> tuple[Ragged, int, int]:
        """The cycles, the edges tried and the steps. Past its allowance, it passes the other edges over."""
        parts, done, steps, allowed = [], 0, 0, min(credit, tuning.task_steps)
        with spaces.borrow() as (trees, out):
            while done < len(edges) and steps < allowed:
                limits = allowed - steps, min(reach, credit // 4)
                tried, count, taken = _try_edges(graph, weights, edges[done:], *limits, trees, out)
                parts.append(first_lists(out, count))
                done, steps = done + tried, steps + int(taken)
        return joined(parts), done, steps

    found, done, size = [], 0, 0
    while done < len(order) and credit > 0:
        # The first task goes alone. On most graphs it is the last, and otherwise it shows what an edge costs.
        tasks = [order[done + i * size :][:size] for i in range(WAVE)]
        parts, tried, steps = zip(*workers.map(search, tasks) if size else [search(order)], strict=True)
        budget.spend(sum(steps))
        found += parts
        done += WAVE * size or tried[0]
        credit += reward * sum(len(part.start) - 1 for part in parts) - sum(steps)
        size = 1 + min(credit // WAVE, tuning.task_steps // 4) * sum(tried) // sum(steps)
        size = min(size, 1 + (len(order) - done) // WAVE)
    return joined(found)


def _new_space(graph: Adjacency) -> tuple[TwoTrees, Ragged]:
    vertices, darts = len(graph.start) - 1, len(graph.head)
    trees = TwoTrees(
        distance=np.full(2 * vertices, np.inf),
        via=(np.empty(vertices, np.int32), np.empty(vertices, np.int32)),
        reached=np.empty(2 * vertices, np.int32),
        keys=np.empty((2, darts + 3)),
        items=np.empty((2, darts + 3), np.int32),
        sizes=np.zeros(2, np.int64),
        steps=np.zeros(2, np.int64),
    )
    return trees, Ragged(np.zeros(vertices + 1002, np.int64), np.empty(2 * vertices + 1000, np.int32))


@helper
def _reach(trees: TwoTrees, reached: int, node: int, distance: float, via: int) -> int:
    if trees.distance[node] == np.inf:
        trees.reached[reached] = node
        reached += 1
    end = node & 1
    trees.distance[node], trees.via[end][node >> 1] = distance, via
    trees.sizes[end] = push(Heap(trees.keys[end], trees.items[end]), trees.sizes[end], distance, node)
    return reached


@helper
def _meet(graph: Adjacency, edge: int, weight: float, limit: int, trees: TwoTrees) -> tuple[int, int]:
    """Dijkstra from both ends, advancing the one that has worked less.

    Returns the nodes reached, and a vertex on the shortest detour, or -1 if it has none within `limit` steps.
    """
    distance, sizes, steps = trees.distance, trees.sizes, trees.steps
    reached = sizes[0] = sizes[1] = steps[0] = steps[1] = 0
    for end in range(2):
        reached = _reach(trees, reached, 2 * graph.ends[edge, end] + end, 0.0, -1)
    best, meeting = (0.0, graph.ends[edge, 0]) if graph.ends[edge, 0] == graph.ends[edge, 1] else (np.inf, -1)
    while sizes[0] and sizes[1]:
        least = trees.keys[0, 1] + trees.keys[1, 1]
        if least >= best or least > weight:
            break
        end = int(steps[1] < steps[0])
        here, x, sizes[end] = pop(Heap(trees.keys[end], trees.items[end]), sizes[end])
        first, last = darts_of(graph, x >> 1)
        steps[end] += last - first if here == distance[x] else 0
        if steps[0] + steps[1] > limit:
            return reached, -1
        for dart in range(first, last if here == distance[x] else first):
            v, other, length = follow(graph, dart)
            y, there = 2 * v + end, here + length
            if there < distance[y] and there <= weight and (length < weight or other < edge):
                reached = _reach(trees, reached, y, there, other)
                if there + distance[y ^ 1] < best:
                    best, meeting = there + distance[y ^ 1], v
    return reached, meeting if best <= weight else -1


@helper
def _write_detour(graph: Adjacency, edge: int, meeting: int, trees: TwoTrees, out: Ints, at: int) -> int:
    """Write the edge and then its detour, from end 1 to end 0, and return where that ends.

    The two paths share only `meeting`, as `_meet` stops before any vertex is scanned from both ends.
    """
    out[at] = edge
    at = write_downward(graph.ends, trees.via[1], meeting, ROOT, out, at + 1)
    return write_upward(graph.ends, trees.via[0], meeting, ROOT, out, at)


@kernel
def _try_edges(
    graph: Adjacency, weights: Floats, edges: Ints, budget: int, limit: int, trees: TwoTrees, out: Ragged
) -> tuple[int, int, int]:
    """Until the budget is spent or `out` may be full. Returns the edges tried, the cycles and the steps."""
    tried = count = steps = 0
    while tried < len(edges) and steps < budget and out.start[count] + len(graph.start) < len(out.items):
        edge = edges[tried]
        reached, meeting = _meet(graph, edge, weights[edge], limit, trees)
        if meeting >= 0:
            out.start[count + 1] = _write_detour(graph, edge, meeting, trees, out.items, out.start[count])
            count += 1
        for i in range(reached):
            trees.distance[trees.reached[i]] = np.inf
        tried, steps = tried + 1, steps + 1 + min(trees.steps[0] + trees.steps[1], limit)
    return tried, count, steps
