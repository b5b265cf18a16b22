"""Recursive balanced separators of O(sqrt(gn)) vertices, after Lipton and Tarjan, and Gilbert, Hutchinson
and Tarjan.

A piece is cut at two small breadth-first layers, one on each side of its median. If more than half of it
lies between them, that band is also cut along 4g + 5 paths of the breadth-first tree: to the ends of the
2g leftover edges, which open the surface into a polygon, and to five corners that halve the polygon.
"""

from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.forest import components, leftover_edges
from loopbasis.kernels.polygons import next_corners
from loopbasis.paper.cycles.component import Component, Darts, head, places_around

UNCUT = 2**31 - 1
OUTSIDE, CHORD, TREE, LEFTOVER = range(4)  # an edge's role. Chords are the coforest of a piece.


class Forest(NamedTuple):
    """A breadth-first tree of each piece."""

    order: Ints  # the vertices, piece by piece
    depth: Ints  # per vertex, or -1 outside the pieces
    parent: Ints
    role: Ints  # per edge


class Polygon(NamedTuple):
    """Workspace for the walk around a piece's tree and leftover edges, which passes each dart once."""

    after: Ints  # per dart: the next in its rotation
    darts: Ints  # in the order passed
    place: Ints  # per dart: its index in `darts`
    passed: Ints  # per place: how many vertices have been counted, each at its first dart


def separator_levels(component: Component) -> Ints:
    """Per vertex, the depth in the recursion at which it is in a separator.

    The pieces at depth k are the components among the vertices of level k or more. Each has at most half
    the vertices of the piece around it.
    """
    graph, level = component.graph, np.full(component.vertex_count, UNCUT, np.int32)
    polygon = Polygon(*(np.empty_like(graph.tail) for _ in Polygon._fields))
    polygon.after[graph.leaving.items] = graph.leaving.items[next_corners(graph.leaving)]
    for depth in count():
        uncut = level == UNCUT
        if not uncut.any():
            break
        forest = _forest(graph, uncut, polygon.after)
        chosen = np.zeros(len(level), np.bool_)
        starts = [*np.flatnonzero(forest.depth[forest.order] == 0), len(forest.order)]
        for first, end in pairwise(starts):
            _separate(graph, forest, forest.order[first:end], 4 * component.genus + 5, polygon, chosen)
        level[chosen] = depth
    return level


def _forest(graph: Darts, uncut: Flags, after: Ints) -> Forest:
    inside = uncut[graph.tail[0::2]] & uncut[graph.tail[1::2]]
    depth, parent = (np.full(len(uncut), -1, np.int32) for _ in range(2))
    role = np.where(inside, CHORD, OUTSIDE).astype(np.int32)
    forest = Forest(np.empty(uncut.sum(), np.int32), depth, parent, role)
    _breadth_first(graph, uncut, forest)
    darts = np.arange(len(after), dtype=np.int32)
    faces = components(len(darts), np.column_stack([darts, after[darts ^ inside[darts >> 1]]]))
    chords = np.flatnonzero(role == CHORD).astype(np.int32)
    role[leftover_edges(len(darts), faces.reshape(-1, 2), chords)] = LEFTOVER
    return forest


@kernel
def _breadth_first(graph: Darts, uncut: Flags, forest: Forest) -> None:
    order, depth, parent, role = forest
    size = seed = 0
    for i in range(len(order)):
        if i == size:
            while depth[seed] >= 0 or not uncut[seed]:
                seed += 1
            order[size], depth[seed] = seed, 0
            size += 1
        for at in places_around(graph, order[i]):
            dart = graph.leaving.items[at]
            v = head(graph, dart)
            if uncut[v] and depth[v] < 0:
                order[size], depth[v], parent[v], role[dart >> 1] = v, depth[order[i]] + 1, order[i], TREE
                size += 1


@kernel
def _separate(graph: Darts, forest: Forest, piece: Ints, paths: int, polygon: Polygon, chosen: Flags) -> None:
    """Choose the separator of one piece, whose vertices are in breadth-first order."""
    top, bottom = _layers(forest.depth, piece, paths)
    between = 0
    for v in piece:
        between += int(top < forest.depth[v] < bottom)
    if 2 * between > len(piece):
        _mark_corners(graph, forest, piece, polygon, chosen)
        for i in range(len(piece) - 1, 0, -1):
            chosen[forest.parent[piece[i]]] |= chosen[piece[i]]
    for v in piece:
        depth = forest.depth[v]
        chosen[v] = chosen[v] if top < depth < bottom else depth in (top, bottom)


@helper
def _layers(depth: Ints, piece: Ints, paths: int) -> tuple[int, int]:
    """On each side of the median, the layer that costs least: its size, and the paths from it to there.

    The empty layers before the first and after the last count too.
    """
    median = depth[piece[len(piece) // 2]]
    top, bottom = -1, depth[piece[-1]] + 1
    top_cost, bottom_cost = paths * (median - top), paths * (bottom - median)
    size = 0
    for i in range(len(piece)):
        layer = depth[piece[i]]
        size += 1
        if i + 1 == len(piece) or depth[piece[i + 1]] != layer:
            cost, size = size + paths * abs(layer - median), 0
            if layer <= median and cost <= top_cost:
                top, top_cost = layer, cost
            if layer >= median and cost < bottom_cost:
                bottom, bottom_cost = layer, cost
    return top, bottom


@helper
def _walk_around(graph: Darts, forest: Forest, root: int, polygon: Polygon) -> int:
    """Fill in the polygon, and return how many darts it has."""
    first = dart = graph.leaving.items[graph.leaving.start[root]]
    size = passed = 0
    while size == 0 or dart != first:
        passed += int(dart == graph.leaving.items[graph.leaving.start[graph.tail[dart]]])
        polygon.darts[size], polygon.place[dart], polygon.passed[size] = dart, size, passed
        size += 1
        dart = polygon.after[dart ^ 1 if forest.role[dart >> 1] >= TREE else dart]
    return size


@helper
def _mark_corners(graph: Darts, forest: Forest, piece: Ints, polygon: Polygon, chosen: Flags) -> None:
    """Mark vertices whose paths to the root leave no part with more than half the piece.

    Chords do not cross in the polygon, so those that span its median are nested. The marks are the median,
    the innermost chord that spans more than half the vertices, the next one in, and the leftover edges.
    """
    size = _walk_around(graph, forest, piece[0], polygon)
    median = 0
    while 2 * polygon.passed[median] <= len(piece):
        median += 1
    wide = narrow = -1
    for at in range(size):
        dart = polygon.darts[at]
        if forest.role[dart >> 1] == LEFTOVER:
            chosen[graph.tail[dart]] = True
        elif forest.role[dart >> 1] == CHORD and at <= median <= polygon.place[dart ^ 1]:
            if 2 * (polygon.passed[polygon.place[dart ^ 1]] - polygon.passed[at]) > len(piece):
                wide = dart
            elif narrow < 0:
                narrow = dart
    chosen[graph.tail[polygon.darts[median]]] = True
    for dart in (wide, narrow):
        if dart >= 0:
            chosen[graph.tail[dart]] = chosen[head(graph, dart)] = True
