"""Unique shortest paths, by the deterministic rule of Hartvigsen and Mardon.

Of two paths the shorter is the lighter, then the one with fewer edges, then the one that holds the least
index in their symmetric difference. That is the order under a small change of the weights, so a shortest
path is also the shortest in reverse, and between any two of its vertices.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Ints, Longs
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.paper.cycles.component import Darts, head, places_around
from loopbasis.paper.cycles.lengths import add, compare

UNSEEN, SETTLED = 0, -1


class Tree(NamedTuple):
    """A shortest-path tree. Entries of vertices that it does not reach are left over from earlier trees."""

    order: Ints  # its vertices, nearest first
    up: Ints  # per vertex: the dart that leaves it for the root, or -1 at the root
    distance: Longs  # a row per vertex, and a spare one
    depth: Ints
    jump: Ints  # per vertex: an ancestor, in the skew-binary pattern that reaches any in O(log n) jumps
    least: Ints  # per vertex: the least index of an edge below `jump`


class Queue(NamedTuple):
    """A binary heap of vertices by distance, counted from 1."""

    vertices: Ints
    keys: Longs  # their distances' first digits
    place: Ints  # per vertex: where it stands, or UNSEEN or SETTLED


def new_tree(graph: Darts) -> tuple[Tree, Queue]:
    count = len(graph.leaving.start) - 1
    order, up, depth, jump, least, place = (np.zeros(count, np.int32) for _ in range(6))
    distance = np.zeros((count + 1, graph.length.shape[1]), np.int64)
    queue = Queue(np.zeros(count + 2, np.int32), np.zeros(count + 2, np.int64), place)
    return Tree(order, up, distance, depth, jump, least), queue


@kernel
def grow(graph: Darts, level: Ints, root: int, tree: Tree, queue: Queue) -> int:
    """Dijkstra's algorithm among the vertices whose level is not below the root's. Returns how many."""
    distance, spare = tree.distance, len(level)
    for digit in range(distance.shape[1]):
        distance[root, digit] = 0
    tree.up[root], tree.depth[root], tree.jump[root] = -1, 0, root
    _rise(queue, distance, 1, root)
    size, count = 1, 0
    while size:
        u = _pop(queue, distance, size)
        size -= 1
        tree.order[count] = u
        count += 1
        if u != root:
            _attach(graph, tree, u)
        for at in places_around(graph, u):
            dart = natural(graph.leaving.items[at])
            v = head(graph, dart)
            place = queue.place[v]
            if place == UNSEEN:
                if level[v] < level[root]:
                    continue
                size += 1
                place = size
            elif place == SETTLED or distance[u, 0] + graph.length[dart >> 1, 0] > distance[v, 0]:
                continue
            else:
                add(distance, spare, u, graph.length, dart >> 1)
                excess = compare(distance, spare, v)
                if excess > 0 or (excess == 0 and not _wins_tie(graph, tree, dart ^ 1, tree.up[v])):
                    continue
            add(distance, v, u, graph.length, dart >> 1)
            tree.up[v] = dart ^ 1
            _rise(queue, distance, place, v)
    for i in range(count):
        queue.place[tree.order[i]] = UNSEEN
    return count


@helper
def _attach(graph: Darts, tree: Tree, v: int) -> None:
    """Give a settled vertex its jump: over its parent's next two if they are equally long."""
    parent, index = head(graph, tree.up[v]), graph.original[natural(tree.up[v] >> 1)]
    near = natural(tree.jump[parent])
    far = natural(tree.jump[near])
    tree.depth[v] = tree.depth[parent] + 1
    if near != far and tree.depth[parent] - tree.depth[near] == tree.depth[near] - tree.depth[far]:
        tree.jump[v], tree.least[v] = far, min(index, tree.least[parent], tree.least[near])
    else:
        tree.jump[v], tree.least[v] = parent, index


@helper
def _wins_tie(graph: Darts, tree: Tree, one: int, other: int) -> bool:
    """Whether the way to the root by dart `one` holds the least index before it meets that by `other`."""
    a, b = head(graph, one), head(graph, other)
    least_a, least_b = graph.original[one >> 1], graph.original[other >> 1]
    while a != b:
        if tree.jump[a] != tree.jump[b]:
            least_a, least_b = min(least_a, tree.least[a]), min(least_b, tree.least[b])
            a, b = natural(tree.jump[a]), natural(tree.jump[b])
        else:
            least_a = min(least_a, graph.original[tree.up[a] >> 1])
            least_b = min(least_b, graph.original[tree.up[b] >> 1])
            a, b = head(graph, tree.up[a]), head(graph, tree.up[b])
    return bool(least_a < least_b)


@helper
def _rise(queue: Queue, distance: Longs, hole: int, v: int) -> None:
    """Put v in its place, which is at or above `hole`."""
    hole, key = natural(hole), distance[v, 0]
    while hole > 1 and key <= queue.keys[hole >> 1]:
        above = natural(queue.vertices[hole >> 1])
        if key == queue.keys[hole >> 1] and compare(distance, v, above) >= 0:
            break
        queue.vertices[hole], queue.keys[hole], queue.place[above] = above, queue.keys[hole >> 1], hole
        hole = natural(hole >> 1)
    queue.vertices[hole], queue.keys[hole], queue.place[v] = v, key, hole


@helper
def _pop(queue: Queue, distance: Longs, size: int) -> int:
    """Settle the nearest vertex. The hole sinks to a leaf, and the last entry rises from there."""
    vertices, keys, place = queue
    nearest, hole, child = natural(vertices[1]), 1, 2
    while child < size:
        gap = keys[child + 1] - keys[child]
        if gap == 0:
            gap = compare(distance, vertices[child + 1], vertices[child])
        child = natural(child + int(gap < 0))
        vertices[hole], keys[hole], place[natural(vertices[child])] = vertices[child], keys[child], hole
        hole, child = child, natural(2 * child)
    if hole < size:
        _rise(queue, distance, hole, natural(vertices[size]))
    place[nearest] = SETTLED
    return nearest
