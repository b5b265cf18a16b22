"""Spanning forests and connected components, by union-find."""

import numpy as np

from loopbasis.arrays import Flags, Ints
from loopbasis.jit.decorators import helper, kernel


def leftover_edges(vertex_count: int, ends: Ints, order: Ints) -> Ints:
    """Grow a forest from the edges in `order`, and return those that close a cycle instead."""
    closes = np.zeros(len(order), np.bool_)
    _unite(ends, order, np.arange(vertex_count, dtype=np.int32), closes)
    return order[closes]


def components(vertex_count: int, ends: Ints) -> Ints:
    """For each vertex, the least vertex of its component."""
    leader = np.arange(vertex_count, dtype=np.int32)
    _unite(ends, np.arange(len(ends), dtype=np.int32), leader, np.zeros(len(ends), np.bool_))
    while not np.array_equal(above := leader[leader], leader):
        leader = above
    return leader


@helper
def leader_of(leader: Ints, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@kernel
def _unite(ends: Ints, order: Ints, leader: Ints, closes: Flags) -> None:
    for i in range(len(order)):
        u, v = leader_of(leader, ends[order[i], 0]), leader_of(leader, ends[order[i], 1])
        if u == v:
            closes[i] = True
        elif u < v:
            leader[v] = u
        else:
            leader[u] = v
