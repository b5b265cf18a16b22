"""The dynamic trees and the grove for the first source, which is vertex 0."""

import numpy as np

from loopbasis.arrays import Flags, Ints, Ragged
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.rooted_trees import set_parent
from loopbasis.kernels.slack_trees import set_edge
from loopbasis.kernels.splay import NONE, Records, wide
from loopbasis.paper.mssp.chains import Grove, new_grove
from loopbasis.paper.mssp.first_tree import MASK, ShortestPaths, shortest_paths
from loopbasis.paper.mssp.grove import face_node, insert, tidy
from loopbasis.paper.mssp.lengths import Lengths
from loopbasis.paper.mssp.pivots import wins_tie
from loopbasis.surface.oriented import Oriented


def planted(graph: Oriented, lengths: Lengths) -> tuple[Grove, Ints]:
    """The grove, and for each vertex the dart that enters it, or NONE."""
    tree = shortest_paths(graph.tail, graph.leaving, lengths.weight, lengths.key, 0)
    grove = new_grove(graph, lengths)
    _plant_primal(grove.darts, grove.primal, graph.leaving, tree, lengths.lexicographic)
    placed = np.zeros(len(lengths.weight), np.bool_)
    placed[tree.parent[1:] >> 1] = True
    queue = np.zeros(len(graph.walks.start) - 1, np.int32)
    _plant_dual(grove.nodes, grove.darts, tree, placed, queue)
    _insert_all(grove, (2 * np.flatnonzero(~placed)).astype(np.int32))
    return grove, tree.parent


@helper
def link(darts: Records, primal: Records, dart: int) -> None:
    """Make `dart` the way into its head."""
    record = darts[dart]
    set_parent(primal, darts[dart ^ 1].tail, record.tail, record.rank, record.reported)


@helper
def _slack(darts: Records, tree: ShortestPaths, dart: int) -> tuple[int, int]:
    record, u, v = darts[dart], darts[dart].tail, darts[dart ^ 1].tail
    return (tree.weight[u] + record.weight - tree.weight[v]) & MASK, tree.key[u] + record.key - tree.key[v]


@kernel
def _plant_primal(
    darts: Records, primal: Records, leaving: Ragged, tree: ShortestPaths, lexicographic: bool
) -> None:
    """Build the dynamic tree, and under the lexicographic rule choose among the darts without slack."""
    for v in tree.order[1:]:
        best = wide(tree.parent[v])
        if lexicographic:
            for at in range(leaving.start[v], leaving.start[v + 1]):
                dart = leaving.items[at] ^ 1
                tied = dart != best and _slack(darts, tree, dart) == (0, 0)
                if tied and wins_tie(darts, primal, dart, best):
                    best = dart
        tree.parent[v] = best
        link(darts, primal, best)


@kernel
def _plant_dual(nodes: Records, darts: Records, tree: ShortestPaths, placed: Flags, queue: Ints) -> None:
    """Give the other edges their slacks, and let a spanning tree of them dangle from face 0.

    The queue holds a dart of each face that is reached.
    """
    size = 1
    for i in range(len(queue)):
        face = darts[queue[i]]
        for place in range(face.first, face.first + face.sides):
            dart = wide(darts[place].occupant)
            if placed[dart >> 1]:
                continue
            set_edge(nodes, dart, _slack(darts, tree, dart), (darts[dart].weight, darts[dart].key))
            beyond = face_node(darts, dart ^ 1)
            if darts[dart ^ 1].face != 0 and nodes[beyond].up == NONE:
                nodes[beyond].up, nodes[dart >> 1].up = dart >> 1, face_node(darts, dart)
                placed[dart >> 1], queue[size] = True, dart ^ 1
                size += 1


@kernel
def _insert_all(grove: Grove, leftover: Ints) -> None:
    for dart in leftover:
        insert(grove, dart)
        for end in (wide(dart), dart ^ 1):
            tidy(grove, end)
