"""Before the search of a graph: drop its trees, and make each path through vertices of degree two one edge.

A cycle passes no tree, and takes such a chain whole or not at all. So the cycles and their weights stay.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, Ragged, starts_of
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow
from loopbasis.kernels.walks import vertices_along


class Chains(NamedTuple):
    """The smaller graph. Its vertices are numbered afresh."""

    ends: Ints
    weights: Floats
    paths: Ragged  # per edge: the larger graph's edges, from its first end to its second


def contracted(graph: Adjacency) -> Chains:
    edges, degree = len(graph.ends), np.diff(graph.start)
    used = np.zeros(edges, np.bool_)
    _peel(graph, degree, used)
    paths = Ragged(np.zeros(edges + 1, np.int64), np.empty(edges, np.int32))
    chains = Chains(np.empty((edges, 2), np.int32), np.zeros(edges), paths)
    count = _trace(graph, degree, used, chains)
    number = np.cumsum(degree > 2, dtype=np.int32) - 1
    return Chains(
        number[chains.ends[:count]], chains.weights[:count], paths._replace(start=paths.start[: count + 1])
    )


def expanded(cycles: Ragged, chains: Chains) -> Ragged:
    """Cycles of the smaller graph as those of the larger, still in walking order."""
    forwards = vertices_along(cycles, chains.ends) == chains.ends[cycles.items, 0]
    start = starts_of(np.diff(chains.paths.start)[cycles.items])
    edges = np.empty(start[-1], np.int32)
    _unfold(cycles.items, forwards, chains.paths, start, edges)
    return Ragged(start[cycles.start], edges)


@helper
def _unused_dart(graph: Adjacency, used: Flags, v: int) -> int:
    dart = darts_of(graph, v)[0]
    while used[graph.edge[dart]]:
        dart += 1
    return dart


@kernel
def _peel(graph: Adjacency, degree: Ints, used: Flags) -> None:
    """Use up the edges at leaves, for as long as that makes new leaves."""
    for v in range(len(degree)):
        while degree[v] == 1:
            u, edge, _ = follow(graph, _unused_dart(graph, used, v))
            used[edge], degree[v], degree[u] = True, 0, degree[u] - 1
            v = u


@kernel
def _trace(graph: Adjacency, degree: Ints, used: Flags, chains: Chains) -> int:
    """Follow the chains from each junction. Then make a junction on each ring that has none."""
    count = at = 0
    for least in 3, 2:
        for v in range(len(degree)):
            first, last = darts_of(graph, v)
            for dart in range(first, last if degree[v] >= least else first):
                if used[graph.edge[dart]]:
                    continue
                degree[v], u = max(degree[v], 3), -1
                while u < 0 or degree[u] == 2:
                    u, edge, weight = follow(graph, dart if u < 0 else _unused_dart(graph, used, u))
                    used[edge], chains.paths.items[at], at = True, edge, at + 1
                    chains.weights[count] += weight
                chains.ends[count, 0], chains.ends[count, 1], chains.paths.start[count + 1] = v, u, at
                count += 1
    return count


@kernel
def _unfold(chains: Ints, forwards: Flags, paths: Ragged, start: Longs, edges: Ints) -> None:
    for i in range(len(chains)):
        first, last = paths.start[chains[i]], paths.start[chains[i] + 1] - 1
        for step in range(last + 1 - first):
            edges[start[i] + step] = paths.items[first + step if forwards[i] else last - step]
