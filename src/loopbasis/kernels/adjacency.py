"""A weighted graph as arrays of darts, numbered so that neighbours lie close in memory."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.ragged import grouped

UNSEEN = 2**31 - 1  # more than any number of a vertex or an edge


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


def edge_weights(graph: Adjacency) -> Floats:
    """Per edge, where `graph.weight` is per dart."""
    weights = np.empty(len(graph.ends))
    weights[graph.edge] = graph.weight
    return weights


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
    tails = ends.ravel()
    new_vertex, new_edge = np.full(vertex_count, UNSEEN, np.int32), np.full(len(ends), UNSEEN, np.int32)
    queue, old_edge = np.empty(vertex_count + 1, np.int32), np.empty(len(ends), np.int32)
    _renumber(grouped(tails, vertex_count), tails, weights, queue, new_vertex, new_edge, old_edge, graph)
    return graph, old_edge


@kernel
def _renumber(
    leaving: Ragged,
    tails: Ints,
    weights: Floats,
    queue: Ints,
    new_vertex: Ints,
    new_edge: Ints,
    old_edge: Ints,
    graph: Adjacency,
) -> None:
    """Old dart 2e + i leaves end i of edge e. A vertex's new number is its place in the queue.

    Whether a vertex or an edge is new cannot be predicted, so both cases take the same instructions.
    """
    vertices = edges = darts = seed = 0
    for u in range(len(new_vertex)):
        if u == vertices:
            while new_vertex[seed] != UNSEEN:
                seed += 1
            queue[u], new_vertex[seed] = seed, u
            vertices += 1
        old = natural(queue[u])
        for at in range(natural(leaving.start[old]), natural(leaving.start[old + 1])):
            dart = natural(leaving.items[natural(at)])
            edge, v = dart >> 1, natural(tails[dart ^ 1])
            head, number = min(new_vertex[v], vertices), natural(min(new_edge[edge], edges))
            queue[natural(vertices)], new_vertex[v], new_edge[edge], old_edge[number] = v, head, number, edge
            graph.ends[number, 0], graph.ends[number, 1] = min(u, head), max(u, head)
            darts = natural(darts)
            graph.head[darts], graph.edge[darts], graph.weight[darts] = head, number, weights[edge]
            vertices, edges, darts = vertices + int(head == vertices), edges + int(number == edges), darts + 1
        graph.start[u + 1] = darts
