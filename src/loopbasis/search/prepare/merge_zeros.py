"""Before the search of a graph: make each clump of edges that weigh nothing one vertex.

The cycles within the clumps weigh nothing, so any basis of them will do. Every other cycle weighs the same
whichever way it crosses a clump. Left in, a large clump would be covered by each search that touches it.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged, starts_of
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.kernels.jit import helper, kernel
from loopbasis.kernels.walks import vertices_along


class Clumps(NamedTuple):
    """A breadth-first tree in each clump of the larger graph."""

    ends: Ints  # per edge of the larger graph
    clump: Ints  # per vertex, as are the next two: its number in the smaller graph
    depth: Ints
    via: Ints  # the edge to its parent
    kept: Ints  # per edge of the smaller graph: its number in the larger


def merged(graph: Adjacency, zero_below: float) -> Clumps:
    kept = np.zeros(len(graph.ends), np.bool_)
    kept[graph.edge[graph.weight >= zero_below]] = True
    clump, depth, via, queue = np.full((4, len(graph.start) - 1), -1, np.int32)
    clumps = Clumps(graph.ends, clump, depth, via, np.flatnonzero(kept).astype(np.int32))
    _grow_trees(graph, zero_below, queue, clumps)
    return clumps


def through_clumps(cycles: Ragged, clumps: Clumps) -> Ragged:
    """Cycles of the smaller graph as those of the larger. Each passes a clump once, so it stays simple."""
    edges = clumps.kept[cycles.items]
    ends = clumps.ends[edges]
    steps = Ragged(cycles.start, np.arange(len(edges), dtype=np.int32))
    backwards = vertices_along(steps, clumps.clump[ends]) != clumps.clump[ends[:, 0]]
    ends[backwards] = ends[backwards, ::-1]
    following = np.arange(1, len(edges) + 1)
    following[cycles.start[1:] - 1] = cycles.start[:-1]
    ends[:, 0], ends[:, 1] = ends[:, 1].copy(), ends[following, 0]  # now those of the path after each edge
    sizes = np.empty(len(edges), np.int64)
    _measure_paths(clumps, ends, sizes)
    start = starts_of(sizes + 1)
    items = np.empty(start[-1], np.int32)
    items[start[:-1]] = edges
    _write_paths(clumps, ends, Ragged(start, items))
    return Ragged(start[cycles.start], items)


@kernel
def _grow_trees(graph: Adjacency, zero_below: float, queue: Ints, clumps: Clumps) -> None:
    count = size = seed = 0
    for i in range(len(queue)):
        if i == size:
            while clumps.clump[seed] >= 0:
                seed += 1
            queue[i], clumps.clump[seed], clumps.depth[seed] = seed, count, 0
            count, size = count + 1, size + 1
        first, last = darts_of(graph, queue[i])
        for dart in range(first, last):
            v, edge, length = follow(graph, dart)
            if length < zero_below and clumps.clump[v] < 0:
                clumps.clump[v], clumps.depth[v], clumps.via[v] = count - 1, clumps.depth[queue[i]] + 1, edge
                queue[size], size = v, size + 1


@helper
def _parent(clumps: Clumps, v: int) -> int:
    above: int = clumps.ends[clumps.via[v], 0] ^ clumps.ends[clumps.via[v], 1] ^ v
    return above


@kernel
def _measure_paths(clumps: Clumps, ends: Ints, sizes: Longs) -> None:
    """The number of edges on the tree's path between each pair of `ends`."""
    for i in range(len(ends)):
        u, v, size = ends[i, 0], ends[i, 1], 0
        while u != v:
            if clumps.depth[u] >= clumps.depth[v]:
                u = _parent(clumps, u)
            else:
                v = _parent(clumps, v)
            size += 1
        sizes[i] = size


@kernel
def _write_paths(clumps: Clumps, ends: Ints, out: Ragged) -> None:
    """Fill each list, after its first item, with that path."""
    for i in range(len(ends)):
        u, v, front, back = ends[i, 0], ends[i, 1], out.start[i] + 1, out.start[i + 1] - 1
        while u != v:
            if clumps.depth[u] >= clumps.depth[v]:
                out.items[front], u, front = clumps.via[u], _parent(clumps, u), front + 1
            else:
                out.items[back], v, back = clumps.via[v], _parent(clumps, v), back - 1
