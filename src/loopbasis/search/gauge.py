"""Step 4: few roots that meet every missing cycle.

Edges carry labels that add up along a cycle: hashes in the sweep, and single bits in branch and bound.
Adding one value to all the edges at a vertex changes no cycle's sum, but can leave fewer edges labelled.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.jit import helper, kernel


class GaugeSpace(NamedTuple):
    """Per vertex. `count` is -1 and `queued` is false between calls."""

    count: Ints  # of its labelled edges
    queued: Flags
    stack: Ints
    touched: Ints


def new_gauge_space(vertex_count: int) -> GaugeSpace:
    return GaugeSpace(
        count=np.full(vertex_count, -1, np.int32),
        queued=np.zeros(vertex_count, np.bool_),
        stack=np.empty(vertex_count, np.int32),
        touched=np.empty(vertex_count, np.int32),
    )


def choose_roots(graph: Adjacency, labels: Longs, labelled: Ints, space: GaugeSpace) -> Ints:
    """Thin out `labels` in place, and return a vertex cover of the edges that keep one, in order."""
    touched = space.touched[: _flip_majorities(graph, labels, labelled, space)]
    touched.sort()
    is_root = np.zeros(len(touched), np.bool_)
    _cover(graph, labels, touched, space, is_root)
    space.count[touched] = -1
    return touched[is_root]


@helper
def _majority(graph: Adjacency, labels: Longs, v: int) -> int:
    """A label that more of v's edges carry than carry none, or else 0. Found by Boyer and Moore's vote."""
    leader = votes = 0
    for dart in range(graph.start[v], graph.start[v + 1]):
        label = labels[graph.edge[dart]]
        if label != 0 and graph.head[dart] != v:
            if votes == 0:
                leader = label
            votes += 1 if label == leader else -1
    gain = 0
    for dart in range(graph.start[v], graph.start[v + 1]):
        if graph.head[dart] != v:
            label = labels[graph.edge[dart]]
            gain += int(label == leader) - int(label == 0)
    return leader if gain > 0 else 0


@helper
def _enqueue(space: GaugeSpace, waiting: int, touched: int, v: int) -> tuple[int, int]:
    if space.count[v] < 0:
        space.count[v], space.touched[touched] = 0, v
        touched += 1
    if not space.queued[v]:
        space.queued[v], space.stack[waiting] = True, v
        waiting += 1
    return waiting, touched


@kernel
def _flip_majorities(graph: Adjacency, labels: Longs, labelled: Ints, space: GaugeSpace) -> int:
    """Flip vertices while that clears edges. Lists in `touched`, among others, all ends of labelled edges."""
    waiting = touched = 0
    for i in range(2 * len(labelled)):
        waiting, touched = _enqueue(space, waiting, touched, graph.ends[labelled[i >> 1], i & 1])
    steps = 8 * len(graph.head)  # a hub can be queued once by each of its neighbours
    while waiting:
        waiting -= 1
        v = space.stack[waiting]
        steps -= graph.start[v + 1] - graph.start[v]
        flip = _majority(graph, labels, v) if steps > 0 else 0
        if flip:
            for dart in range(graph.start[v], graph.start[v + 1]):
                labels[graph.edge[dart]] ^= flip
                waiting, touched = _enqueue(space, waiting, touched, graph.head[dart])
        space.queued[v] = False
    return touched


@kernel
def _cover(graph: Adjacency, labels: Longs, vertices: Ints, space: GaugeSpace, is_root: Flags) -> None:
    """Take each labelled edge's busier end, then drop the roots whose edges all have another."""
    count = space.count
    for v in vertices:
        for dart in range(graph.start[v], graph.start[v + 1]):
            count[v] += int(labels[graph.edge[dart]] != 0)
    chosen = space.queued
    for v in vertices:
        for dart in range(graph.start[v], graph.start[v + 1]):
            u = graph.head[dart]
            if labels[graph.edge[dart]] != 0 and not chosen[u] and not chosen[v]:
                chosen[u if count[u] > count[v] else v] = True
    for i in range(len(vertices)):
        v = vertices[i]
        for dart in range(graph.start[v], graph.start[v + 1]):
            if labels[graph.edge[dart]] != 0 and (graph.head[dart] == v or not chosen[graph.head[dart]]):
                is_root[i] = True
        chosen[v] = is_root[i]
    for v in vertices:
        chosen[v] = False
