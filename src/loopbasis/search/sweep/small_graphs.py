"""The sweep of a small graph, such as a molecule: one round with no bound, and nothing to plan.

Passing an array to a kernel takes as long as searching from a root here. So one kernel does all, in the rows
of a few tables.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.forest import leader_of
from loopbasis.kernels.heap import Heap, pop, push
from loopbasis.search.prepare.start import without_zeros
from loopbasis.search.tree_paths import write_closed

MOST_CYCLES = 64  # each has a bit of a word
INT_ROWS = 6  # above the roots' trees


class Linked(NamedTuple):
    """Dart 2e + i leaves end i of edge e. Those of a vertex form a list that ends in -1."""

    ends: Ints
    lengths: Floats
    labels: Longs  # per edge: a bit of its own if it lies outside a spanning forest, or else 0
    first: Ints
    following: Ints


class Paths(NamedTuple):
    """From the current root."""

    distance: Floats  # -1 at the earlier roots
    label: Longs
    branch: Ints  # the first edge, or -1 at the root
    depth: Ints
    heap: Heap


class Candidates(NamedTuple):
    weight: Floats
    label: Longs
    size: Longs
    closing: Longs  # its edge, times `MOST_CYCLES`, plus the number of its root


def small_basis(vertex_count: int, ends: Ints, weights: Array, most_steps: int) -> Ragged | None:
    """The cycle basis, or None if there are more than 64 cycles or the round could take too many steps."""
    edges = len(ends)
    size = max(2 * edges, vertex_count) + 2
    most = min(MOST_CYCLES, edges, most_steps // size)
    if size > most_steps or edges - vertex_count >= most:
        return None
    ints, out = np.empty((INT_ROWS + most, size), np.int32), np.empty(most * edges, np.int32)
    floats, longs = np.empty((3, max(size, most * most))), np.empty((6, max(size, most * most)), np.int64)
    rank = _solve(vertex_count, ends, without_zeros(weights), ints, floats, longs, out)
    if rank < 0:
        return None
    start = longs[0, : rank + 1].copy()
    return Ragged(start, out[: start[rank]].copy())


@kernel
def _solve(
    count: int, ends: Ints, lengths: Floats, ints: Ints, floats: Floats, longs: Longs, out: Ints
) -> int:
    """Write the cycles, with their starts in `longs[0]`. Returns the rank, or -1 if that has no room."""
    graph = Linked(ends, lengths, longs[1], ints[0], ints[1])
    paths = Paths(floats[0], longs[2], ints[2], ints[3], Heap(floats[1], ints[4]))
    found, start = Candidates(floats[2], longs[3], longs[4], longs[5]), longs[0]
    rank = _link(graph, count, ints[5], len(ints) - INT_ROWS)
    roots = total = start[0] = 0
    for v in range(count):
        paths.distance[v] = np.inf
    for edge in range(len(lengths) if rank > 0 else 0):
        if graph.labels[edge] and paths.distance[ends[edge, 0]] >= 0:
            _grow(graph, ends[edge, 0], paths, ints[INT_ROWS + roots])
            total = _close(graph, paths, ints[INT_ROWS + roots], roots, found, total)
            for v in range(count):
                paths.distance[v] = -1.0 if paths.distance[v] < 0 or v == ends[edge, 0] else np.inf
            roots += 1
    for cycle in range(rank):
        edge, root = divmod(found.closing[_take_lightest(found, total)], MOST_CYCLES)
        start[cycle + 1] = write_closed(ends, ints[INT_ROWS + root], ends[edge, 0], edge, out, start[cycle])
    return rank


@helper
def _link(graph: Linked, count: int, leader: Ints, most: int) -> int:
    """Fill in the lists and the labels. Returns the rank, or -1 if that is above `most`."""
    rank = 0
    for v in range(count):
        graph.first[v], leader[v] = -1, v
    for edge in range(len(graph.lengths)):
        for end in range(2):
            v = graph.ends[edge, end]
            graph.following[2 * edge + end], graph.first[v] = graph.first[v], 2 * edge + end
        u, v = leader_of(leader, graph.ends[edge, 0]), leader_of(leader, graph.ends[edge, 1])
        if u == v and rank == most:
            return -1
        graph.labels[edge], leader[u] = np.int64(u == v) << rank % MOST_CYCLES, v
        rank += int(u == v)
    return rank


@helper
def _grow(graph: Linked, root: int, paths: Paths, via: Ints) -> None:
    """Dijkstra's algorithm, past no earlier root."""
    paths.distance[root], paths.label[root], paths.branch[root], paths.depth[root], via[root] = (
        0.0,
        0,
        -1,
        0,
        -1,
    )
    size = push(paths.heap, 0, 0.0, root)
    while size:
        here, u, size = pop(paths.heap, size)
        dart = graph.first[u] if here == paths.distance[u] else -1
        while dart >= 0:
            edge, v = dart >> 1, graph.ends[dart >> 1, 1 - (dart & 1)]
            if here + graph.lengths[edge] < paths.distance[v]:
                paths.distance[v], via[v] = here + graph.lengths[edge], edge
                paths.label[v], paths.depth[v] = paths.label[u] ^ graph.labels[edge], paths.depth[u] + 1
                paths.branch[v] = edge if u == root else paths.branch[u]
                size = push(paths.heap, size, paths.distance[v], v)
            dart = graph.following[dart]


@helper
def _close(graph: Linked, paths: Paths, via: Ints, root: int, found: Candidates, total: int) -> int:
    """Add the cycles that edges close between two branches, and return the new total."""
    for edge in range(len(graph.lengths)):
        u, v = graph.ends[edge, 0], graph.ends[edge, 1]
        reached = 0 <= paths.distance[u] < np.inf and paths.distance[v] >= 0
        if reached and edge not in (via[u], via[v]) and (paths.branch[u] != paths.branch[v] or via[u] < 0):
            found.weight[total] = paths.distance[u] + graph.lengths[edge] + paths.distance[v]
            found.label[total] = paths.label[u] ^ graph.labels[edge] ^ paths.label[v]
            found.size[total], found.closing[total] = (
                paths.depth[u] + paths.depth[v],
                edge * MOST_CYCLES + root,
            )
            total += 1
    return total


@helper
def _take_lightest(found: Candidates, total: int) -> int:
    """The lightest missing candidate, with the fewest edges. Its label is then eliminated from all."""
    best = -1
    for i in range(total):
        if found.label[i] and (
            best < 0 or (found.weight[i], found.size[i]) < (found.weight[best], found.size[best])
        ):
            best = i
    label = found.label[best]
    rest = label & (label - 1) if label != -(2**63) else 0
    for i in range(total):
        found.label[i] ^= label if found.label[i] & (label ^ rest) else 0
    return best
