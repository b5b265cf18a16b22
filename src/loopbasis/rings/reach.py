"""The vertices within a radius of one root."""

import math
from typing import NamedTuple

from loopbasis.arrays import Array, Floats, Ints
from loopbasis.jit.decorators import helper, natural, routine
from loopbasis.kernels.dijkstra import Network, Tree, grow, network_of, new_tree


class Reach(NamedTuple):
    """A graph and a workspace. Between searches, no vertex has a distance in the tree."""

    network: Network
    heads: Ints  # over `network.leaving.items`
    step: float  # what every edge weighs, or 0 if they differ
    tree: Tree


def reach_of(vertex_count: int, ends: Ints, weights: Array) -> Reach:
    network = network_of(vertex_count, ends, weights)
    step = float(weights[0]) if len(weights) and (weights == weights[0]).all() else 0.0
    return Reach(network, network.tails[network.leaving.items ^ 1], step, new_tree(network))


@routine
def spread(reach: Reach, root: int, radius: float) -> int:
    """Fill the tree, and return how many vertices it has. Equal weights need no heap."""
    tree, leaving = reach.tree, reach.network.leaving
    tree.order[0] = root
    if not reach.step:
        return grow(reach.network, tree.order[:1], radius, tree)
    tree.distance[root], tree.entry[root], done, reached = 0.0, -1, 0, 1
    while done < reached and tree.distance[tree.order[done]] + reach.step <= radius:
        u, done = natural(tree.order[done]), done + 1
        further = tree.distance[u] + reach.step
        for at in range(natural(leaving.start[u]), natural(leaving.start[u + 1])):
            v = natural(reach.heads[natural(at)])
            if tree.distance[v] == math.inf:
                tree.distance[v], tree.entry[v] = further, leaving.items[natural(at)]
                tree.order[natural(reached)], reached = v, reached + 1
    return reached


@helper
def forget(distance: Floats, vertices: Ints, count: int) -> None:
    for place in range(count):
        distance[natural(vertices[place])] = math.inf
