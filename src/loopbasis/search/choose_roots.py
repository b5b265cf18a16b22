"""Few roots that meet every missing cycle.

Edges carry labels that add up along a cycle: hashes in the sweep, and single bits in branch and bound.
Adding one value to all the edges at a vertex changes no cycle's sum, but can leave fewer edges labelled.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, mostly_zeros
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow

FAVOUR = 2**20  # what a favoured vertex has in `load` beyond its edges


class GaugeSpace(NamedTuple):
    """Per vertex. `load` is 0 and `marked` is false between calls."""

    load: Ints  # once touched, 1 more than the number of its labelled edges
    marked: Flags
    stack: Ints
    touched: Ints
    favoured: Flags  # the vertices that become roots where there is a choice


def new_gauge_space(vertex_count: int) -> GaugeSpace:
    return GaugeSpace(
        load=mostly_zeros(vertex_count, np.int32),
        marked=np.zeros(vertex_count, np.bool_),
        stack=np.empty(vertex_count, np.int32),
        touched=np.empty(vertex_count, np.int32),
        favoured=np.zeros(vertex_count, np.bool_),
    )


def choose_roots(
    graph: Adjacency, labels: Longs, labelled: Ints, space: GaugeSpace, thin: bool = True
) -> tuple[Ints, Floats, Ints]:
    """A vertex cover of the labelled edges, in order, and the weight of each root's lightest such edge.

    Third come all the ends of labelled edges, among other vertices, valid until the next call.
    With `thin`, the labels are first changed in place, so that fewer edges carry one.
    """
    budget = 8 * len(graph.head) if thin else 0  # a hub can be queued once by each of its neighbours
    touched = space.touched[: _flip_majorities(graph, labels, labelled, budget, space)]
    touched.sort()
    lightest = np.full(len(touched), np.inf)
    _cover(graph, labels, touched, space, lightest)
    space.load[touched] = 0
    return touched[lightest < np.inf], lightest[lightest < np.inf], touched


@helper
def _majority(graph: Adjacency, labels: Longs, v: int) -> int:
    """A label that more of v's edges carry than carry none, or else 0. Found by Boyer and Moore's vote."""
    first, last = darts_of(graph, v)
    leader = votes = gain = 0
    for dart in range(first, last):
        label = labels[follow(graph, dart)[1]]
        if label != 0:
            leader = leader if votes else label
            votes += 1 if label == leader else -1
    for dart in range(first, last):
        u, edge, _ = follow(graph, dart)
        if u != v:
            gain += int(labels[edge] == leader) - int(labels[edge] == 0)
    return leader if gain > 0 else 0


@helper
def _enqueue(space: GaugeSpace, waiting: int, touched: int, v: int) -> tuple[int, int]:
    v = natural(v)
    if not space.marked[v]:
        space.marked[v], space.stack[waiting] = True, v
        waiting += 1
        if space.load[v] == 0:
            space.load[v], space.touched[touched] = 1, v
            touched += 1
    return waiting, touched


@kernel
def _flip_majorities(graph: Adjacency, labels: Longs, labelled: Ints, budget: int, space: GaugeSpace) -> int:
    """Flip vertices while that clears edges. Lists in `touched`, among others, all ends of labelled edges."""
    waiting = touched = 0
    for edge in labelled:
        waiting, touched = _enqueue(space, waiting, touched, graph.ends[edge, 0])
        waiting, touched = _enqueue(space, waiting, touched, graph.ends[edge, 1])
    while waiting:
        waiting -= 1
        v = space.stack[waiting]
        first, last = darts_of(graph, v)
        budget -= last - first
        flip = _majority(graph, labels, v) if budget > 0 else 0
        if flip:
            for dart in range(first, last):
                labels[graph.edge[dart]] ^= flip
                waiting, touched = _enqueue(space, waiting, touched, graph.head[dart])
        space.marked[v] = False
    return touched


@kernel
def _cover(graph: Adjacency, labels: Longs, vertices: Ints, space: GaugeSpace, lightest: Floats) -> None:
    """A vertex is a root unless all its labelled edges have another. The least busy are asked first.

    `lightest` stays infinite for the vertices that are not roots.
    """
    load, dropped = space.load, space.marked
    for v in vertices:
        first, last = darts_of(graph, v)
        load[v] += FAVOUR * int(space.favoured[v])
        for dart in range(first, last):
            load[v] += int(labels[follow(graph, dart)[1]] != 0)
    for final in False, True:
        for i in range(len(vertices)):
            v, needed, outranked, least = vertices[i], False, True, np.inf
            first, last = darts_of(graph, v)
            for dart in range(first, first if dropped[v] else last):
                u, edge, weight = follow(graph, dart)
                if labels[edge] != 0:
                    needed, least = needed or u == v or dropped[u], min(least, weight)
                    outranked = outranked and load[u] >= load[v]
            if not needed and (outranked or final):
                dropped[v], least = True, np.inf
            lightest[i] = least
    for v in vertices:
        dropped[v] = False


def gauge_along(graph: Adjacency, guided: Flags, labels: Longs) -> None:
    """Change the labels in place, so that they gather at the `guided` vertices where they can."""
    sums, queue = np.zeros(len(guided), np.int64), np.empty(len(guided), np.int32)
    _clear_a_forest(graph, guided, labels, sums, np.zeros_like(guided), queue)


@kernel
def _clear_a_forest(
    graph: Adjacency, guided: Flags, labels: Longs, sums: Longs, seen: Flags, queue: Ints
) -> None:
    """Change the gauge so that a breadth-first forest has no labels. It passes `guided` vertices last.

    The others queue from the front of `queue`, and these from its back. A guided vertex lets one
    neighbour in at a time, so that each piece between the guides is entered at one place.
    """
    head = tail = seed = 0
    late_head = late_tail = len(queue) - 1
    while head < tail or late_head > late_tail or seed < len(queue):
        in_front = head < tail
        if not in_front and late_head == late_tail:
            if not seen[seed]:
                seen[seed], queue[late_tail], late_tail = True, seed, late_tail - 1
            seed += 1
            continue
        u, head = natural(queue[head if in_front else late_head]), head + int(in_front)
        first, last = darts_of(graph, u)
        for dart in range(first, last):
            v, edge, _ = follow(graph, dart)
            if not seen[v]:
                seen[v], sums[v] = True, sums[u] ^ labels[edge]
                queue[late_tail if guided[v] else tail] = v
                tail, late_tail = tail + int(not guided[v]), late_tail - int(guided[v])
                if head < tail and not in_front:
                    break
        late_head -= int(not in_front and head == tail)
    for edge in range(len(labels)):
        labels[edge] ^= sums[graph.ends[edge, 0]] ^ sums[graph.ends[edge, 1]]
