"""A weighted graph as arrays of darts, numbered so that neighbours lie close in memory."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.kernels.jit import helper, kernel, natural
from loopbasis.kernels.ragged import grouped


class Adjacency(NamedTuple):
    """Darts grouped by tail: those leaving v are start[v] to start[v + 1]. A self-loop has two."""

    start: Ints
    head: Ints
    edge: Ints
    weight: Floats  # per dart
    ends: Ints  # per edge


@helper
def darts_of(graph: Adjacency, v: int) -> tuple[int, int]:
    """The range of the darts that leave v."""
    return natural(graph.start[natural(v)]), natural(graph.start[natural(v + 1)])


@helper
def follow(graph: Adjacency, dart: int) -> tuple[int, int, float]:
    """A dart's head, edge and weight."""
    dart = natural(dart)
    return natural(graph.head[dart]), natural(graph.edge[dart]), graph.weight[dart]


@helper
def across(graph: Adjacency, edge: int, v: int) -> int:
    """The end of `edge` that is not v."""
    other: int = graph.ends[edge, 0] ^ graph.ends[edge, 1] ^ v
    return other


def breadth_first_adjacency(vertex_count: int, ends: Ints, weights: Floats) -> tuple[Adjacency, Ints]:
    """The graph with vertices and edges renumbered in breadth-first order, and each edge's old number."""
    darts = 2 * len(ends)
    graph = Adjacency(
        start=np.zeros(vertex_count + 1, np.int32),
        head=np.empty(darts, np.int32),
        edge=np.empty(darts, np.int32),
        weight=np.empty(darts),
        ends=np.empty_like(ends),
    )
    new_vertex, new_edge = np.full(vertex_count, -1, np.int32), np.full(len(ends), -1, np.int32)
    tails = ends.ravel()
    leaving = grouped(tails, vertex_count)
    queue = np.empty(vertex_count, np.int32)
    _renumber(leaving, tails, weights, queue, new_vertex, new_edge, graph)
    old_edge = np.empty_like(new_edge)
    old_edge[new_edge] = np.arange(len(ends), dtype=np.int32)
    return graph, old_edge


@kernel
def _renumber(
    leaving: Ragged,
    tails: Ints,
    weights: Floats,
    queue: Ints,
    new_vertex: Ints,
    new_edge: Ints,
    graph: Adjacency,
) -> None:
    """Old dart 2e + i leaves end i of edge e. A vertex's new number is its place in the queue."""
    vertices = edges = darts = seed = 0
    for u in range(len(queue)):
        if u == vertices:
            while new_vertex[seed] >= 0:
                seed += 1
            queue[u], new_vertex[seed] = seed, u
            vertices += 1
        for at in range(leaving.start[queue[u]], leaving.start[queue[u] + 1]):
            edge, v = leaving.items[at] >> 1, tails[leaving.items[at] ^ 1]
            if new_vertex[v] < 0:
                queue[vertices], new_vertex[v] = v, vertices
                vertices += 1
            if new_edge[edge] < 0:
                new_edge[edge] = edges
                graph.ends[edges, 0], graph.ends[edges, 1] = u, new_vertex[v]
                edges += 1
            graph.head[darts], graph.edge[darts] = new_vertex[v], new_edge[edge]
            graph.weight[darts] = weights[edge]
            darts += 1
        graph.start[u + 1] = darts
