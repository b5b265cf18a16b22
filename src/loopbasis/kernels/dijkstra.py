"""Dijkstra's algorithm, plainly. The solvers have searches of their own, so this one can check them."""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.forest import components
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.kernels.ragged import grouped


class Network(NamedTuple):
    """Dart 2e + i leaves end i of edge e, so dart d leads from tails[d] to tails[d ^ 1]."""

    leaving: Ragged  # each vertex's darts
    tails: Ints
    weights: Floats  # per edge


class Tree(NamedTuple):
    """Shortest paths from some sources. A search enters only vertices that it brings below `distance`."""

    distance: Floats
    entry: Ints  # per vertex reached: the dart that leads to it, or -1 at a source
    order: Ints  # the vertices reached, nearest first
    heap: Heap


def network_of(vertex_count: int, ends: Ints, weights: Array) -> Network:
    tails = np.ascontiguousarray(ends).ravel()
    return Network(grouped(tails, vertex_count), tails, weights.astype(np.float64))


def new_tree(network: Network) -> Tree:
    count = len(network.leaving.start) - 1
    heap = new_heap(count + len(network.tails))
    return Tree(np.full(count, np.inf), np.full(count, -1, np.int32), np.empty(count, np.int32), heap)


def shortest_paths(network: Network, sources: Array) -> Tree:
    """The paths from the nearest of some distinct sources to all that they reach."""
    tree = new_tree(network)
    reached = grow(network, sources.astype(np.int32), math.inf, tree)
    return tree._replace(order=tree.order[:reached])


def breadth_first_forest(vertex_count: int, ends: Ints) -> Tree:
    """A spanning forest, rooted at the least vertex of each component."""
    roots = np.flatnonzero(components(vertex_count, ends) == np.arange(vertex_count))
    return shortest_paths(network_of(vertex_count, ends, np.ones(len(ends))), roots)


@kernel
def grow(network: Network, sources: Ints, radius: float, tree: Tree) -> int:
    """Reach the vertices within `radius` of the sources, and return their number."""
    size = reached = 0
    for source in sources:
        tree.distance[source], tree.entry[source] = 0.0, -1
        size = push(tree.heap, size, 0.0, source)
    while size:
        distance, u, size = pop(tree.heap, size)
        if distance > tree.distance[u]:
            continue
        tree.order[reached] = u
        reached += 1
        for at in range(network.leaving.start[u], network.leaving.start[u + 1]):
            dart = network.leaving.items[at]
            v, further = network.tails[dart ^ 1], distance + network.weights[dart >> 1]
            if further < tree.distance[v] and further <= radius:
                tree.distance[v], tree.entry[v] = further, dart
                size = push(tree.heap, size, further, v)
    return reached


def path_from(tree: Tree, ends: Ints, v: int) -> list[int]:
    """The edges from v back to its source."""
    edges = []
    while (dart := int(tree.entry[v])) >= 0:
        edges.append(dart >> 1)
        v = ends[dart >> 1, dart & 1]
    return edges


def fundamental_cycle(tree: Tree, ends: Ints, edge: int) -> list[int]:
    """The simple cycle that `edge` closes in the tree, as edges in walking order."""
    out, back = (path_from(tree, ends, v) for v in ends[edge])
    while out and back and out[-1] == back[-1]:
        del out[-1], back[-1]
    return [*reversed(out), edge, *back]
