"""Removing the faces of degree one and two (section 2.1)."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged, joined
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.kernels.ragged import grouped
from loopbasis.surface.embedding import Embedding, restricted


class Sparsified(NamedTuple):
    """The same surface with O(n + g + b) edges, and the same minimum homology basis."""

    embedding: Embedding  # its vertices are renumbered, without those that have no edge
    kept: Longs  # per edge of `embedding`: its old index
    substitute: Ints  # per old edge: itself if kept, -1 if it bounded a face, or else a parallel no heavier


def sparsify(embedding: Embedding, weights: Array) -> Sparsified:
    """Boundaries of any degree stay, and so does the last edge of a component."""
    turn, rim = embedding.turn.copy(), embedding.rim.copy()
    substitute = np.arange(len(weights), dtype=np.int32)
    _remove_small_faces(turn, rim, weights.astype(np.float64), substitute)
    kept = np.flatnonzero(substitute == np.arange(len(weights)))
    return Sparsified(restricted(embedding._replace(turn=turn, rim=rim), kept), kept, substitute)


def thinned(embedding: Embedding, kept: Flags) -> Embedding:
    """With only these edges. The faces beside the others merge, and the vertices keep their numbers."""
    turn = embedding.turn.copy()
    _unhook_others(turn, kept)
    turn = turn.reshape(-1, 4)[kept].ravel()
    turn = 4 * (kept.cumsum(dtype=np.int32) - 1)[turn >> 2] + (turn & 3)
    return Embedding(embedding.vertex_count, embedding.ends[kept], turn, embedding.rim[kept])


@kernel
def _unhook_others(turn: Ints, kept: Flags) -> None:
    for dart in range(2 * len(kept)):
        if not kept[dart >> 1]:
            _unhook(turn, 2 * dart)


def removed_cycles(ends: Ints, weights: Array, sparsified: Sparsified) -> Ragged:
    """A cycle for each removed edge, as old edges in walking order: the edge and a shortest way back.

    With a minimum cycle basis of what is kept, these are one of the whole graph. `ends` and `weights` are
    the old ones. It takes a search from each end of a removed edge, so homology does without it.
    """
    removed = np.flatnonzero(sparsified.substitute != np.arange(len(ends))).astype(np.int32)
    removed = removed[np.argsort(ends[removed, 0], kind="stable")]
    n, lengths = int(ends.max(initial=-1)) + 1, weights.astype(np.float64)
    tails = np.full_like(ends, -1)
    tails[sparsified.kept] = ends[sparsified.kept]
    ways = _Ways(
        tails=ends.ravel(),
        leaving=grouped(tails.ravel(), n),
        weights=lengths,
        heap=new_heap(2 * len(sparsified.kept) + 1),
        root=np.full(n, -1, np.int32),
        distance=np.empty(n),
        parent=np.empty(n, np.int32),
    )
    parts = []
    while len(removed):
        part = Ragged(np.zeros(2 * n + 4097, np.int64), np.empty(2 * n + 4096, np.int32))
        count = _close_edges(ways, removed, part)
        parts.append(Ragged(part.start[: count + 1].copy(), part.items[: part.start[count]].copy()))
        removed = removed[count:]
        ways.root[:] = -1
    return joined(parts)


class _Ways(NamedTuple):
    """Dijkstra's algorithm on the kept edges."""

    tails: Ints  # per dart
    leaving: Ragged
    weights: Floats
    heap: Heap
    root: Ints  # per vertex: the root for which the next two hold
    distance: Floats
    parent: Ints  # the dart that enters the vertex


@kernel
def _close_edges(ways: _Ways, removed: Ints, cycles: Ragged) -> int:
    """Write the edges' cycles while there is room, and count them. Edges with one tail share a search."""
    size = queued = 0
    for i in range(len(removed)):
        if size + len(ways.root) > len(cycles.items):
            return i
        root, v = ways.tails[2 * removed[i]], ways.tails[2 * removed[i] + 1]
        if ways.root[root] != root:
            ways.root[root], ways.distance[root] = root, 0.0
            queued = push(ways.heap, 0, 0.0, root)
        while queued and (ways.root[v] != root or ways.heap.keys[1] < ways.distance[v]):
            queued = _settle_next(ways, root, queued)
        cycles.items[size] = removed[i]
        size += 1
        while v != root:
            cycles.items[size], v = ways.parent[v] >> 1, ways.tails[ways.parent[v]]
            size += 1
        cycles.start[i + 1] = size
    return len(removed)


@helper
def _settle_next(ways: _Ways, root: int, queued: int) -> int:
    distance, u, queued = pop(ways.heap, queued)
    if distance == ways.distance[u]:
        for at in range(ways.leaving.start[u], ways.leaving.start[u + 1]):
            dart = ways.leaving.items[at]
            v, far = ways.tails[dart ^ 1], distance + ways.weights[dart >> 1]
            if ways.root[v] != root or far < ways.distance[v]:
                ways.root[v], ways.distance[v], ways.parent[v] = root, far, dart
                queued = push(ways.heap, queued, far, v)
    return queued


@kernel
def _remove_small_faces(turn: Ints, rim: Flags, weights: Floats, substitute: Ints) -> None:
    for side in range(2 * len(weights)):
        flag = 4 * (side >> 1) + (side & 1)
        # A removal changes one other face, which is looked at next.
        while substitute[flag >> 2] == flag >> 2 and not rim[flag >> 2, flag & 1]:
            other = turn[flag ^ 2]
            if other == flag and turn[flag ^ 3] != flag ^ 1:
                beyond = turn[flag ^ 1]
                substitute[flag >> 2] = -1
            elif other >> 2 != flag >> 2 and turn[other ^ 2] == flag:
                if weights[flag >> 2] < weights[other >> 2]:
                    flag, other = other, flag
                beyond = other
                substitute[flag >> 2], rim[other >> 2, other & 1] = other >> 2, rim[flag >> 2, ~flag & 1]
            else:
                break
            _unhook(turn, flag)
            _unhook(turn, flag ^ 2)
            flag = beyond


@helper
def _unhook(turn: Ints, flag: int) -> None:
    """Take a dart out of its rotation."""
    one, other = turn[flag], turn[flag ^ 1]
    turn[one], turn[other] = other, one
