"""Ordering the roots along their support vector, on one sheet of the double cover.

Any order and any sheets give the right answer. Good ones make each run of roots compact and far
from its mirror image, which is what makes its lower bound tight.
"""

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search.choose_roots import GaugeSpace

NEARBY = 24  # the vertices around a root among which its neighbours on the line are sought


def line_up(graph: Adjacency, crossing: Longs, roots: Ints, space: GaugeSpace) -> Ints:
    """The roots as nodes of the cover, in order. The gauge's workspace is idle, and serves as scratch."""
    nodes, parent = np.empty(len(roots), np.int32), np.empty(len(roots), np.int32)
    space.load[roots] = 1
    _link(graph, crossing, roots, space.load, space.marked, np.empty(NEARBY, np.int32), nodes, parent)
    size, heir, place = np.ones_like(parent), np.full_like(parent, -1), np.empty_like(parent)
    _preorder(parent, size, heir, np.empty_like(parent), place)
    lined = np.empty_like(nodes)
    lined[place] = nodes
    return lined


@helper
def _gather_nearby(graph: Adjacency, crossing: Longs, node: int, seen: Flags, nearby: Ints) -> int:
    """Breadth-first, fill `nearby` with nodes of distinct vertices, and return how many."""
    nearby[0], seen[node >> 1] = node, True
    count, done = 1, 0
    while done < count < len(nearby):
        x, done = nearby[done], done + 1
        for dart in range(graph.start[x >> 1], graph.start[(x >> 1) + 1]):
            if count == len(nearby):
                break
            if not seen[graph.head[dart]]:
                seen[graph.head[dart]] = True
                nearby[count] = 2 * graph.head[dart] + ((x & 1) ^ crossing[graph.edge[dart]])
                count += 1
    for i in range(count):
        seen[nearby[i] >> 1] = False
    return count


@kernel
def _link(
    graph: Adjacency,
    crossing: Longs,
    roots: Ints,
    waiting: Ints,
    seen: Flags,
    nearby: Ints,
    nodes: Ints,
    parent: Ints,
) -> None:
    """Join nearby roots into trees, parents first. `waiting[v]` is 1 until root v is listed, and then 0."""
    count = seed = 0
    for i in range(len(roots)):
        if i == count:
            while not waiting[roots[seed]]:
                seed += 1
            nodes[i], parent[i], waiting[roots[seed]] = 2 * roots[seed], -1, 0
            count += 1
        for j in range(_gather_nearby(graph, crossing, nodes[i], seen, nearby)):
            if waiting[nearby[j] >> 1]:
                nodes[count], parent[count], waiting[nearby[j] >> 1] = nearby[j], i, 0
                count += 1


@kernel
def _preorder(parent: Ints, size: Ints, heir: Ints, free: Ints, place: Ints) -> None:
    """Each root's place, with the largest subtree (the heir's) last, so that twigs stay by their stem."""
    for i in range(len(parent) - 1, -1, -1):
        if parent[i] >= 0:
            size[parent[i]] += size[i]
            if heir[parent[i]] < 0 or size[i] > size[heir[parent[i]]]:
                heir[parent[i]] = i
    placed = 0
    for i in range(len(parent)):
        above = parent[i]
        if above < 0:
            place[i], placed = placed, placed + size[i]
        elif heir[above] == i:
            place[i] = place[above] + size[above] - size[i]
        else:
            place[i] = free[above]
            free[above] += size[i]
        free[i] = place[i] + 1
