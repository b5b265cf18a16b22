"""One shortest-path tree on exact lengths, by Dijkstra's algorithm."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel

MASK = 2**62 - 1
UNSEEN = -2


class ShortestPaths(NamedTuple):
    """Per vertex, but for `order`. The graph is connected."""

    weight: Longs  # of the path from the root, modulo 2^62
    key: Longs
    parent: Ints  # the dart that enters the vertex; -1 at the root
    order: Ints  # the vertices, nearest first


def shortest_paths(tail: Ints, leaving: Ragged, weight: Longs, key: Longs, root: int) -> ShortestPaths:
    """Dart d runs from tail[d] to tail[d ^ 1]. Weights are at most 2^58, and keys are positive."""
    n = len(leaving.start) - 1
    tree = ShortestPaths(
        np.zeros(n, np.int64), np.zeros(n, np.int64), np.full(n, UNSEEN, np.int32), np.empty(n, np.int32)
    )
    heap = np.empty((len(tail) + 2, 3), np.int64)
    _dijkstra(tail, leaving, weight, key, root, heap, np.zeros(n, np.bool_), tree)
    return tree


@helper
def _nearer(weight: int, key: int, other_weight: int, other_key: int) -> bool:
    """Distances that are compared differ by one edge at most, so their residues tell the order."""
    return key < other_key if weight == other_weight else (weight - other_weight) & MASK > MASK >> 1


@helper
def _put(heap: Longs, at: int, weight: int, key: int, vertex: int) -> None:
    heap[at, 0], heap[at, 1], heap[at, 2] = weight, key, vertex


@helper
def _rise(heap: Longs, hole: int, weight: int, key: int, vertex: int) -> None:
    """Fill a hole in the binary heap, whose rows count from 1, with an entry that may belong higher up."""
    while hole > 1 and _nearer(weight, key, heap[hole >> 1, 0], heap[hole >> 1, 1]):
        _put(heap, hole, heap[hole >> 1, 0], heap[hole >> 1, 1], heap[hole >> 1, 2])
        hole >>= 1
    _put(heap, hole, weight, key, vertex)


@helper
def _drop_first(heap: Longs, size: int) -> None:
    hole = 1
    while 2 * hole < size:
        left, right = 2 * hole, 2 * hole + 1
        child = right if _nearer(heap[right, 0], heap[right, 1], heap[left, 0], heap[left, 1]) else left
        _put(heap, hole, heap[child, 0], heap[child, 1], heap[child, 2])
        hole = child
    _rise(heap, hole, heap[size, 0], heap[size, 1], heap[size, 2])


@kernel
def _dijkstra(
    tail: Ints,
    leaving: Ragged,
    weight: Longs,
    key: Longs,
    root: int,
    heap: Longs,
    done: Flags,
    tree: ShortestPaths,
) -> None:
    tree.parent[root] = -1
    _put(heap, 1, 0, 0, root)
    size, settled = 1, 0
    while size:
        u = heap[1, 2]
        _drop_first(heap, size)
        size -= 1
        if done[u]:
            continue
        done[u], tree.order[settled] = True, u
        settled += 1
        for at in range(leaving.start[u], leaving.start[u + 1]):
            dart = leaving.items[at]
            v = tail[dart ^ 1]
            far, far_key = (tree.weight[u] + weight[dart >> 1]) & MASK, tree.key[u] + key[dart >> 1]
            if tree.parent[v] == UNSEEN or _nearer(far, far_key, tree.weight[v], tree.key[v]):
                tree.weight[v], tree.key[v], tree.parent[v] = far, far_key, dart
                size += 1
                _rise(heap, size, far, far_key, v)
