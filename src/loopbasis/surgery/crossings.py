"""Which triangles of a changing mesh cross others that they did not cross in the input."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel, routine
from loopbasis.kernels.ragged import grouped, picked
from loopbasis.kernels.triangle_pairs import folded, point, touch

_BITS = 10  # for each axis of the Z-order
_CELLS = 1 << _BITS
_SPREAD = (np.arange(_CELLS)[:, None] >> np.arange(_BITS) & 1) @ 8 ** np.arange(_BITS)
_ROUNDING = 1e-13  # in the unit box; triangles of the input that are nearer than this touch


class Shape(NamedTuple):
    points: Floats  # in the unit box
    triangles: Ints


class Scene(NamedTuple):
    """Triangles in a complete binary tree of boxes: node i has children 2i and 2i + 1."""

    now: Shape
    before: Shape  # the input, whose triangles are the first of `now`
    corners: Ragged  # at each vertex
    boxes: Floats  # per node: the least coordinates, and the negated greatest
    leaf: Ints  # per triangle, its node
    order: Ints  # per leaf, its triangle
    margin: float  # triangles that are nearer than this count as crossing
    work: Longs  # the one count of the pairs that have been tested


def scene_of(now: Shape, before: Shape, margin: float) -> Scene:
    count = len(now.triangles)
    cells = ((now.points + 0.5) * _CELLS).astype(np.int64).clip(0, _CELLS - 1)
    x, y, z = (_SPREAD[sum(axis[corner] for corner in now.triangles.T) // 3] for axis in cells.T.copy())
    order = np.argsort(x | y << 1 | z << 2, kind="stable").astype(np.int32)
    leaves, leaf = 1 << count.bit_length(), np.empty(count, np.int32)
    leaf[order] = leaves + np.arange(count)
    corners, boxes = grouped(now.triangles.ravel(), len(now.points)), np.full((2 * leaves, 6), np.inf)
    scene = Scene(now, before, corners, boxes, leaf, order, float(margin), np.zeros(1, np.int64))
    _fit_all(scene)
    return scene


def triangles_at(scene: Scene, vertices: Ints) -> Ints:
    return np.unique(picked(scene.corners, vertices).items // 3)


def crossing(scene: Scene, triangles: Ints) -> tuple[Ints, Ints]:
    """The pairs of one of these triangles and another that it newly crosses, as two columns."""
    pairs = np.empty((len(triangles), 2), np.int32)
    while (count := _list_crossings(scene, triangles, pairs)) > len(pairs):
        pairs = np.empty((count, 2), np.int32)
    return pairs[:count, 0].copy(), pairs[:count, 1].copy()


@routine
def _fit_leaf(scene: Scene, t: int) -> None:
    points, corners = scene.now
    for axis in range(3):
        a, b, c = points[corners[t, 0], axis], points[corners[t, 1], axis], points[corners[t, 2], axis]
        scene.boxes[scene.leaf[t], axis] = min(a, b, c) - scene.margin
        scene.boxes[scene.leaf[t], 3 + axis] = -max(a, b, c) - scene.margin


@helper
def _fit_node(boxes: Floats, node: int) -> bool:
    """Returns whether its box has changed."""
    changed = False
    for bound in range(6):
        least = min(boxes[2 * node, bound], boxes[2 * node + 1, bound])
        changed, boxes[node, bound] = changed or least != boxes[node, bound], least
    return changed


@kernel
def _fit_all(scene: Scene) -> None:
    for t in range(len(scene.leaf)):
        _fit_leaf(scene, t)
    for node in range(len(scene.boxes) // 2 - 1, 0, -1):
        _fit_node(scene.boxes, node)


@routine
def _place(scene: Scene, v: int, x: float, y: float, z: float) -> None:
    scene.now.points[v, 0], scene.now.points[v, 1], scene.now.points[v, 2] = x, y, z
    for at in range(scene.corners.start[v], scene.corners.start[v + 1]):
        t = scene.corners.items[at] // 3
        _fit_leaf(scene, t)
        node = scene.leaf[t] // 2
        while node and _fit_node(scene.boxes, node):
            node //= 2


@kernel
def move(scene: Scene, vertices: Ints, places: Floats) -> None:
    for i in range(len(vertices)):
        _place(scene, vertices[i], places[i, 0], places[i, 1], places[i, 2])


@routine
def _meet(shape: Shape, s: int, t: int, margin: float) -> bool:
    """Whether two triangles have more in common than the vertices that they share."""
    points, corners = shape
    shared = mine = theirs = 0
    for i in range(3):
        for j in range(3):
            if corners[s, i] == corners[t, j]:
                shared, mine, theirs = shared + 1, mine + i, theirs + j
    if shared == 2:  # start after the corner that is not shared
        mine, theirs = 4 - mine, 4 - theirs
    a, d = point(points, corners[s, mine % 3]), point(points, corners[t, theirs % 3])
    b, e = point(points, corners[s, (mine + 1) % 3]), point(points, corners[t, (theirs + 1) % 3])
    c, f = point(points, corners[s, (mine + 2) % 3]), point(points, corners[t, (theirs + 2) % 3])
    if shared == 0:
        return touch((a, b, c), (d, e, f), margin)
    if shared == 1:
        return touch((b, c, c), (d, e, f), margin) or touch((e, f, f), (a, b, c), margin)
    return shared == 3 or folded((a, b, c), f, margin)


@helper
def _overlap(boxes: Floats, one: int, other: int) -> bool:
    near = True
    for axis in range(3):
        near &= (boxes[one, axis] <= -boxes[other, 3 + axis]) & (boxes[other, axis] <= -boxes[one, 3 + axis])
    return near


@routine
def _next_crossing(scene: Scene, t: int, node: int) -> int:
    """From this node on, the first leaf whose triangle newly crosses t, or 0."""
    leaves, old = len(scene.boxes) // 2, len(scene.before.triangles)
    while node:
        near = _overlap(scene.boxes, node, scene.leaf[t])
        if near and node < leaves:
            node *= 2
            continue
        if near and node != scene.leaf[t]:
            low, high = min(t, scene.order[node - leaves]), max(t, scene.order[node - leaves])
            scene.work[0] += 1
            meet = _meet(scene.now, low, high, scene.margin)
            if meet and (high >= old or not _meet(scene.before, low, high, _ROUNDING)):
                return node
        node = _after(node)
    return 0


@helper
def _after(node: int) -> int:
    """The next node that is not below this one, or 0."""
    while node & 1:
        node >>= 1
    return node + (node > 0)


@kernel
def _list_crossings(scene: Scene, triangles: Ints, pairs: Ints) -> int:
    """Pairs that do not fit are only counted."""
    count = 0
    for t in triangles:
        node = _next_crossing(scene, t, 1)
        while node:
            if count < len(pairs):
                pairs[count, 0], pairs[count, 1] = t, scene.order[node - len(scene.boxes) // 2]
            count += 1
            node = _next_crossing(scene, t, _after(node))
    return count


@routine
def _crossings_at(scene: Scene, v: int, most: int) -> int:
    """How often the triangles at a vertex newly cross others. The count stops at `most`."""
    count = 0
    for at in range(scene.corners.start[v], scene.corners.start[v + 1]):
        node = 1
        while node and count < most:
            node = _next_crossing(scene, scene.corners.items[at] // 3, node)
            count += int(node > 0)
            node = _after(node) if node else 0
    return count


@kernel
def try_places(scene: Scene, vertices: Ints, places: Floats, strict: int) -> None:
    """Move each vertex in turn to the first of its `places` where its triangles cross the fewest.

    It leaves its own place for one that is just as good, unless `strict` is 1.
    """
    for i in range(len(vertices)):
        v = vertices[i]
        x, y, z = scene.now.points[v, 0], scene.now.points[v, 1], scene.now.points[v, 2]
        to_beat = _crossings_at(scene, v, len(scene.leaf)) + 1 - strict
        best = -1
        for k in range(places.shape[1]):
            if to_beat > 0:
                _place(scene, v, places[i, k, 0], places[i, k, 1], places[i, k, 2])
                count = _crossings_at(scene, v, to_beat)
                if count < to_beat:
                    to_beat, best = count, k
        if best >= 0:
            x, y, z = places[i, best, 0], places[i, best, 1], places[i, best, 2]
        _place(scene, v, x, y, z)
