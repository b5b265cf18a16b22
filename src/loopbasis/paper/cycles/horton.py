"""Horton cycles: an edge, with the shortest paths from a root to its ends, where those meet only there.

Vertices have levels. A root's tree keeps to its own level and higher ones, and each cycle is named once:
from the least of its vertices on the lowest level.
"""

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged, starts_of
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.paper.cycles.component import Darts, head, places_around
from loopbasis.paper.cycles.shortest_paths import Tree, grow, new_tree

TAKEN = -1  # the branch of a vertex whose path from the root passes an earlier root


class Horton:
    """A workspace for one thread. `tree` is that of the last root."""

    def __init__(self, graph: Darts, level: Ints) -> None:
        self._graph, self._level = graph, level
        self.tree, self._queue = new_tree(graph)
        self._branch, self._chord, self._visitor = (np.empty_like(level) for _ in range(3))
        self._edges = np.empty_like(graph.tail)

    def edges_from(self, root: int) -> Ints:
        """The edges that close the cycles named from this root."""
        graph, level, tree = self._graph, self._level, self.tree
        self._reached = tree.order[: grow(graph, level, root, tree, self._queue)]
        count = _closing_edges(graph, level, self._reached, tree.up, self._branch, self._edges)
        return self._edges[:count].copy()

    def without_shortcuts(self, edges: Ints) -> Ints:
        """The last root's edges, less some whose cycles have a chord that is shorter than both its arcs."""
        count = _drop_shortcuts(self._graph, self.tree, self._reached, edges, self._chord, self._visitor)
        return edges[:count]


@kernel
def _closing_edges(graph: Darts, level: Ints, reached: Ints, up: Ints, branch: Ints, edges: Ints) -> int:
    """A vertex's branch is the child of the root that it hangs from."""
    root, count = reached[0], 0
    for v in reached:
        if level[v] == level[root] and v < root:
            branch[v] = TAKEN
        elif v == root or head(graph, up[v]) == root:
            branch[v] = v
        else:
            branch[v] = branch[head(graph, up[v])]
    for u in reached:
        if branch[u] == TAKEN:
            continue
        for at in places_around(graph, u):
            dart = graph.leaving.items[at]
            v = head(graph, dart)
            apart = branch[v] != branch[u] or v == root
            if apart and not dart & 1 and level[v] >= level[root] and branch[v] != TAKEN:
                edges[count] = dart >> 1
                count += int(dart != up[u] and dart ^ 1 != up[v])
    return count


@helper
def _rough_length(graph: Darts, tree: Tree, edge: int) -> int:
    """The first digit of the length of the edge's cycle, or up to 2 less."""
    u, v = graph.tail[2 * edge], graph.tail[2 * edge + 1]
    return int(tree.distance[u, 0] + graph.length[edge, 0] + tree.distance[v, 0])


@kernel
def _drop_shortcuts(graph: Darts, tree: Tree, reached: Ints, edges: Ints, chord: Ints, visitor: Ints) -> int:
    """Each vertex offers one chord: of the edges there that beat the way by the root, the lightest cycle's.

    Such a chord also beats the other arc of any heavier cycle through both its ends.
    """
    for v in reached:
        chord[v] = visitor[v] = -1
    for edge in edges:
        length = _rough_length(graph, tree, edge)
        for dart in range(2 * edge, 2 * edge + 2):
            v = graph.tail[dart]
            if 2 * graph.length[edge, 0] < length and (
                chord[v] < 0 or length < _rough_length(graph, tree, chord[v] >> 1)
            ):
                chord[v] = dart
    count = 0
    for edge in edges:
        u, v, cut = natural(graph.tail[2 * edge]), natural(graph.tail[2 * edge + 1]), False
        limit = _rough_length(graph, tree, edge) - 2
        while u != v and not cut:
            if tree.depth[u] < tree.depth[v]:
                u, v = v, u
            visitor[u] = edge
            if chord[u] >= 0 and visitor[head(graph, chord[u])] == edge:
                cut = _rough_length(graph, tree, chord[u] >> 1) < limit
            u = head(graph, tree.up[u])
        edges[count] = edge
        count += int(not cut)
    return count


def cycle_sizes(graph: Darts, trees: Ints, rows: Ints, edges: Ints) -> Longs:
    """How many edges each cycle has. Cycle i is closed by edges[i] in the tree of darts trees[rows[i]]."""
    sizes = np.ones(len(edges), np.int64)
    _count(graph, trees, rows, edges, sizes)
    return sizes


def traced(graph: Darts, trees: Ints, rows: Ints, edges: Ints, sizes: Longs) -> Ragged:
    """The same cycles, as darts."""
    start = starts_of(sizes)
    cycles = Ragged(start, np.empty(start[-1], np.int32))
    _trace(graph, trees, rows, edges, cycles)
    return cycles


@kernel
def _count(graph: Darts, trees: Ints, rows: Ints, edges: Ints, sizes: Longs) -> None:
    for i in range(len(edges)):
        for end in range(2):
            dart = trees[rows[i], graph.tail[2 * edges[i] + end]]
            while dart >= 0:
                sizes[i] += 1
                dart = trees[rows[i], head(graph, dart)]


@kernel
def _trace(graph: Darts, trees: Ints, rows: Ints, edges: Ints, cycles: Ragged) -> None:
    """The edge and the way up from its head are written forwards, the way down to its tail backwards."""
    for i in range(len(edges)):
        at, dart = cycles.start[i], 2 * edges[i]
        while dart >= 0:
            cycles.items[at] = dart
            at, dart = at + 1, trees[rows[i], head(graph, dart)]
        dart = 2 * edges[i] + 1
        for back in range(cycles.start[i + 1] - 1, at - 1, -1):
            dart = trees[rows[i], head(graph, dart)]
            cycles.items[back] = dart ^ 1
