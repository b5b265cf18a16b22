"""The sweep's kernel: the missing cycles that close within a ball around each root."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.search.bucket_queue import ROOM, Buckets, Frontier, new_frontier, offer, take, waiting
from loopbasis.search.tree_paths import write_closed


class Round(NamedTuple):
    """What the searches of one round share."""

    labels: Longs  # per edge: a cycle is missing if these do not cancel along it
    marked: Flags  # per vertex: true if it has a labelled edge. Elsewhere `labels` need not be read.
    turn: Ints  # per vertex: its place among the roots, or a larger number if it is none
    stop: Flags
    shadows_below: float = 0.0  # earlier roots cast shadows in searches whose bound is less


class Reach(NamedTuple):
    """How far one search goes."""

    bound: float
    turn: int  # it passes no vertex with an earlier one
    shadows: bool  # whether it also avoids the vertices that are as near by way of those
    confined: bool  # whether it heeds `Tree.excess`


class Tree(NamedTuple):
    """Shortest paths from one root or several. `distance` and `excess` are infinite between searches."""

    distance: Floats  # negative in a shadow: then it is the weight of a path through an earlier root
    label: Longs  # the sum along the path
    branch: Ints  # the path's first dart, or -1 at a root
    via: Ints  # its last edge, or -1 at a root
    reached: Ints
    excess: Floats  # a confined search passes a vertex only where this and its distance add up to less than 0
    frontier: Frontier
    darts: Ints  # scratch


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


def new_ball_space(
    graph: Adjacency,
    buckets: Buckets,
    room: int,
    confinable: bool = False,
    bucket_room: int = ROOM,
    most_cycles: int | None = None,
) -> BallSpace:
    """`room` is for the edges of the cycles found. Most of each array is never touched."""
    vertices, darts = len(graph.start) - 1, len(graph.head)
    branch, via, reached = (np.empty(vertices + 1, np.int32) for _ in range(3))
    tree = Tree(
        np.full(vertices, np.inf),
        np.empty(vertices, np.int64),
        branch,
        via,
        reached,
        np.full(vertices, np.inf) if confinable else np.empty(0),
        new_frontier(buckets, 2 * darts + vertices, bucket_room),
        np.empty(darts + 1, np.int32),
    )
    table = np.empty(4 * darts + 1, np.int32)
    closings = Closings(
        np.empty(darts + 1, np.int32), np.empty(darts + 1), np.empty(darts + 1, np.int64), table
    )
    return BallSpace(tree, closings, new_found(room, most_cycles))


def new_found(room: int, most_cycles: int | None = None) -> Found:
    count = room if most_cycles is None else most_cycles
    cycles = Ragged(np.empty(count + 1, np.int64), np.empty(room, np.int32))
    cycles.start[0] = 0
    return Found(cycles, np.empty(count), np.empty(count, np.int64))


@helper
def _sift(graph: Adjacency, shared: Round, u: int, reach: Reach, tree: Tree) -> tuple[int, float]:
    """List in `tree.darts` those of u that shorten a path or may close a cycle, and return how many.

    Second comes the least bound that would reach another neighbour. If u proves to lie in a shadow, none
    of its darts count. There is no other branch to mispredict.
    """
    here, own, marked = tree.distance[u], tree.label[u], shared.marked[u]
    first, last = darts_of(graph, u)
    count, beyond = 0, np.inf
    for dart in range(first, last):
        v, edge, length = follow(graph, dart)
        there, label, known = here + length, own ^ (shared.labels[edge] if marked else 0), tree.distance[v]
        near, closes = 2 * there <= reach.bound, (known <= here) & (known >= 0) & (label != tree.label[v])
        tree.darts[natural(count)] = dart
        count += int(closes | (near & (there < known)))
        beyond = min(beyond, np.inf if near else 2 * there)
        if (known < 0) & (length - known <= here):
            tree.distance[u] = -here
            return 0, np.inf
    return count, beyond


@helper
def _scan(
    graph: Adjacency,
    shared: Round,
    u: int,
    reach: Reach,
    tree: Tree,
    closings: Closings,
    reached: int,
    closed: int,
) -> tuple[int, int, float]:
    """Follow the darts of a vertex whose distance is final. Returns the new counts, and `beyond` as below."""
    distance, branch = tree.distance, tree.branch[u]
    count, beyond = _sift(graph, shared, u, reach, tree)
    for i in range(count):
        dart = tree.darts[natural(i)]
        v, edge, length = follow(graph, dart)
        there, label = distance[u] + length, tree.label[u] ^ (shared.labels[edge] if shared.marked[u] else 0)
        if there < distance[v]:
            earlier = shared.turn[v] < reach.turn
            if earlier or not reach.confined or there + tree.excess[v] < 0:
                tree.reached[natural(reached)] = v
                reached += int(distance[v] == np.inf)
                if earlier:
                    distance[v] = -there if reach.shadows else -np.inf
                    continue
                distance[v], tree.label[v], tree.via[v] = there, label, edge
                tree.branch[v] = dart if branch < 0 else branch
                offer(tree.frontier, there, v, tree.frontier.buckets.crowded[v])
        elif 0 <= distance[v] <= distance[u] and label != tree.label[v]:
            if branch >= 0 and branch == tree.branch[v]:
                continue
            weight = there + distance[v]
            closings.edge[closed], closings.weight[closed] = edge, weight
            closings.label[closed] = label ^ tree.label[v]
            closed += int(weight <= reach.bound)
            beyond = min(beyond, np.inf if weight <= reach.bound else weight)
    return reached, closed, beyond


@helper
def grow_ball(
    graph: Adjacency, shared: Round, roots: int, confined: bool, bound: float, tree: Tree, closings: Closings
) -> tuple[int, int, int, float]:
    """Dijkstra to radius bound / 2, past no earlier root, noting the closings of weight up to `bound`.

    It starts from the first `roots` vertices in `tree.reached`, with the labels that they have.
    Returns the vertices reached, the closings, the steps, and `beyond`: the least bound that would show more.
    """
    for i in range(roots):
        root = natural(tree.reached[i])
        tree.distance[root], tree.branch[root], tree.via[root] = 0.0, -1, -1
        offer(tree.frontier, 0.0, root, True)
    reach = Reach(bound, shared.turn[tree.reached[0]], roots == 1 and bound < shared.shadows_below, confined)
    reached, closed, steps, beyond = roots, 0, 0, np.inf
    while waiting(tree.frontier) and not shared.stop[0]:
        for i in range(take(tree.frontier, tree.distance)):
            u = natural(tree.frontier.batch[natural(i)])
            reached, closed, missed = _scan(graph, shared, u, reach, tree, closings, reached, closed)
            steps, beyond = steps + graph.start[u + 1] - graph.start[u], min(beyond, missed)
    return reached, closed, steps, beyond


@helper
def clear_tree(tree: Tree, reached: int) -> None:
    for i in range(reached):
        tree.distance[natural(tree.reached[i])] = np.inf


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
def add_candidates(graph: Adjacency, space: BallSpace, closed: int, total: int) -> int:
    """After one root's search, add its cycles to the `total` found. Returns the new total, or -1 if full."""
    tree, closings, found = space
    for i in range(_keep_lightest(closings, closed)):
        edge, (start, out) = closings.edge[i], found.cycles
        end = write_closed(graph.ends, tree.via, graph.ends[edge, 0], edge, out, start[total])
        if end < 0:
            return -1
        start[total + 1] = end
        found.weight[total], found.label[total] = closings.weight[i], closings.label[i]
        total += 1
    return total


@kernel
def search_balls(
    graph: Adjacency, shared: Round, roots: Ints, bound: float, budget: int, space: BallSpace
) -> tuple[int, int, int, float]:
    """Search from each root in turn, until the budget of steps is spent or `space.found` is full.

    Returns the roots finished, their cycles, the steps, and the least bound that would show more.
    """
    tree, beyond = space.tree, np.inf
    done = total = steps = 0
    while done < len(roots) and steps <= budget:
        tree.reached[0], tree.label[roots[done]] = roots[done], 0
        reached, closed, taken, missed = grow_ball(graph, shared, 1, False, bound, tree, space.closings)
        added = add_candidates(graph, space, closed, total)
        clear_tree(tree, reached)
        if added < 0:
            break
        done, total, steps, beyond = done + 1, added, steps + taken, min(beyond, missed)
    return done, total, steps + space.found.cycles.start[total], beyond
