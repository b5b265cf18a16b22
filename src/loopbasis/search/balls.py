"""The sweep's kernel: the missing cycles that close within a ball around each root."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, Ragged
from loopbasis.kernels.adjacency import Adjacency, across, darts_of, follow
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.kernels.jit import helper, kernel


class Round(NamedTuple):
    """What the searches of one round share."""

    labels: Longs  # per edge: a cycle is missing if these do not cancel along it
    turn: Ints  # per vertex: its place among the roots, or a larger number if it is none
    stop: Flags


class Tree(NamedTuple):
    """Shortest paths from one root. `distance` is infinite between searches."""

    distance: Floats
    label: Longs  # the sum along the path
    branch: Ints  # the path's first edge, or -1 at the root
    via: Ints  # its last edge
    reached: Ints
    heap: Heap


class Closings(NamedTuple):
    """Edges that join two branches of the tree into a missing cycle."""

    edge: Ints
    weight: Floats
    label: Longs
    table: Ints  # open addressing by label, to keep the lightest of each


class Found(NamedTuple):
    """Candidates for the basis: simple cycles, as edges in walking order."""

    cycles: Ragged
    weight: Floats
    label: Longs


class BallSpace(NamedTuple):
    tree: Tree
    closings: Closings
    found: Found


def new_ball_space(graph: Adjacency, room: int) -> BallSpace:
    """`room` is for the edges of the cycles found. Most of each array is never touched."""
    vertices, darts = len(graph.start) - 1, len(graph.head)
    branch, via, reached = (np.empty(vertices, np.int32) for _ in range(3))
    tree = Tree(
        np.full(vertices, np.inf), np.empty(vertices, np.int64), branch, via, reached, new_heap(darts)
    )
    table = np.empty(4 * darts + 1, np.int32)
    closings = Closings(np.empty(darts, np.int32), np.empty(darts), np.empty(darts, np.int64), table)
    return BallSpace(tree, closings, new_found(room))


def new_found(room: int) -> Found:
    cycles = Ragged(np.zeros(room + 1, np.int64), np.empty(room, np.int32))
    return Found(cycles, np.empty(room), np.empty(room, np.int64))


@helper
def _grow_ball(
    graph: Adjacency, shared: Round, root: int, bound: float, tree: Tree, closings: Closings
) -> tuple[int, int, int, float]:
    """Dijkstra to radius bound / 2, past no earlier root, noting the closings of weight up to `bound`.

    Returns the vertices reached, the closings, the steps, and the least bound that would show more.
    """
    distance, turn = tree.distance, shared.turn[root]
    distance[root], tree.label[root], tree.branch[root], tree.reached[0] = 0.0, 0, -1, root
    size, reached, closed, steps, beyond = push(tree.heap, 0, 0.0, root), 1, 0, 0, np.inf
    while size and not shared.stop[0]:
        here, u, size = pop(tree.heap, size)
        if here > distance[u]:
            continue
        first, last = darts_of(graph, u)
        steps += last - first
        for dart in range(first, last):
            v, edge, length = follow(graph, dart)
            there = here + length
            if distance[v] <= here:
                label = tree.label[u] ^ shared.labels[edge] ^ tree.label[v]
                if label == 0 or (tree.branch[u] == tree.branch[v] and u != root):
                    continue
                weight = there + distance[v]
                if weight > bound:
                    beyond = min(beyond, weight)
                    continue
                closings.edge[closed], closings.weight[closed], closings.label[closed] = edge, weight, label
                closed += 1
            elif there < distance[v] and shared.turn[v] > turn:
                if 2 * there > bound:
                    beyond = min(beyond, 2 * there)
                    continue
                if distance[v] == np.inf:
                    tree.reached[reached] = v
                    reached += 1
                distance[v], tree.label[v], tree.via[v] = there, tree.label[u] ^ shared.labels[edge], edge
                tree.branch[v] = edge if u == root else tree.branch[u]
                size = push(tree.heap, size, there, v)
    return reached, closed, steps, beyond


@helper
def _keep_lightest(closings: Closings, count: int) -> int:
    """Keep one closing per label, as cycles with the same label are interchangeable. Returns how many."""
    edge, weight, label, table = closings
    size, kept = 2 * count + 1, 0
    for slot in range(size):
        table[slot] = -1
    for i in range(count):
        slot = label[i] % size
        while table[slot] >= 0 and label[table[slot]] != label[i]:
            slot = slot + 1 if slot + 1 < size else 0
        if table[slot] < 0:
            table[slot] = kept
            kept += 1
        elif weight[table[slot]] <= weight[i]:
            continue
        edge[table[slot]], weight[table[slot]], label[table[slot]] = edge[i], weight[i], label[i]
    return kept


@helper
def _climb(graph: Adjacency, tree: Tree, v: int, out: Ints, at: int) -> int:
    """Write the path from v to the root at out[at:], as far as it fits, and return where it ends."""
    while tree.branch[v] >= 0:
        if at < len(out):
            out[at] = tree.via[v]
        v, at = across(graph, tree.via[v], v), at + 1
    return at


@helper
def _write_cycle(graph: Adjacency, tree: Tree, edge: int, cycles: Ragged, index: int) -> bool:
    """Store the cycle that `edge` closes, and say whether there was room."""
    out, first = cycles.items, cycles.start[index]
    middle = _climb(graph, tree, graph.ends[edge, 0], out, first)
    end = _climb(graph, tree, graph.ends[edge, 1], out, middle + 1)
    if end > len(out):
        return False
    for i in range((middle - first) // 2):
        out[first + i], out[middle - 1 - i] = out[middle - 1 - i], out[first + i]
    out[middle], cycles.start[index + 1] = edge, end
    return True


@kernel
def search_balls(
    graph: Adjacency, shared: Round, roots: Ints, bound: float, budget: int, space: BallSpace
) -> tuple[int, int, int, float]:
    """Search from each root in turn, until the budget of steps is spent or `space.found` is full.

    Returns the roots finished, their cycles, the steps, and the least bound that would show more.
    """
    tree, closings, found = space
    done = total = steps = 0
    beyond, fits = np.inf, True
    while done < len(roots) and steps <= budget and fits:
        reached, closed, taken, next_bound = _grow_ball(graph, shared, roots[done], bound, tree, closings)
        kept = _keep_lightest(closings, closed)
        for i in range(kept):
            fits = _write_cycle(graph, tree, closings.edge[i], found.cycles, total + i)
            if not fits:
                break
            found.weight[total + i], found.label[total + i] = closings.weight[i], closings.label[i]
        for i in range(reached):
            tree.distance[tree.reached[i]] = np.inf
        if fits:
            done, total, steps, beyond = done + 1, total + kept, steps + taken, min(beyond, next_bound)
    return done, total, steps + found.cycles.start[total], beyond
