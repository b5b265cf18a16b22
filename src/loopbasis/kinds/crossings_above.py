"""What lies straight above an edge of a triangle mesh in general position.

An edge's curtain is all that lies above it. A closed curve links a loop, mod 2, if it passes through
the loop's curtains an odd number of times. The curves used here run through the triangles, from the
middle of a side to the centre and on to the middle of another side.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Ragged
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.triangulation import turn


class Scene(NamedTuple):
    """Triangles in a complete binary tree of boxes: node i has children 2i and 2i + 1."""

    points: Floats
    vertices: Ints  # per triangle
    sides: Ints  # per triangle: the edge from each vertex to the next
    sheets: Ints  # per triangle
    boxes: Floats  # per node: the least x and y, and the negated greatest; triangle t is leaf t


def scene_of(points: Floats, vertices: Ints, sides: Ints, sheets: Ints, slack: float) -> Scene:
    """The points lie in a unit box, and may later move by `slack`. A Z-order keeps the boxes small."""
    x, y = ((points[:, :2] + 1) * 2**15).astype(np.uint32).T
    order = np.argsort((_spaced(x) | _spaced(y) << 1)[vertices[:, 0]])
    boxes = np.full((2 << len(vertices).bit_length(), 4), np.inf)
    scene = Scene(points, vertices.take(order, axis=0), sides.take(order, axis=0), sheets[order], boxes)
    _fill_boxes(scene, 2 * slack)
    return scene


def _spaced(numbers: Array) -> Array:
    """Their 16 bits, moved to the even places."""
    for shift, mask in (8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555):
        numbers = (numbers | numbers << shift) & mask
    return numbers


@kernel
def _fill_boxes(scene: Scene, margin: float) -> None:
    points, boxes, leaves = scene.points, scene.boxes, len(scene.boxes) // 2
    for triangle in range(len(scene.vertices)):
        a, b, c = scene.vertices[triangle, 0], scene.vertices[triangle, 1], scene.vertices[triangle, 2]
        for axis in range(2):
            p, q, r = points[a, axis], points[b, axis], points[c, axis]
            boxes[leaves + triangle, axis] = min(p, q, r) - margin
            boxes[leaves + triangle, axis + 2] = -max(p, q, r) - margin
    for node in range(leaves - 1, 0, -1):
        for field in range(4):
            boxes[node, field] = min(boxes[2 * node, field], boxes[2 * node + 1, field])


def above(scene: Scene, edges: Ints, ends: Ints, ignored: Ints) -> tuple[Flags, Ragged]:
    """Per edge: whether an odd number of triangles cover its middle, and whose curves cross its curtain.

    `ignored` has a sheet for each edge, or -1, whose triangles do not count as cover.
    """
    covered, start = np.zeros(len(edges), np.bool_), np.zeros(len(edges) + 1, np.int64)
    crossings = Ragged(start, np.empty(16 * len(edges), np.int32))
    _look_up(scene, edges, ends, ignored, covered, crossings)
    if start[-1] > len(crossings.items):
        crossings = Ragged(start, np.empty(start[-1], np.int32))
        _look_up(scene, edges, ends, ignored, covered, crossings)
    return covered, Ragged(start, crossings.items[: start[-1]])


@kernel
def _look_up(scene: Scene, edges: Ints, ends: Ints, ignored: Ints, covered: Flags, crossings: Ragged) -> None:
    """Crossings that do not fit are only counted."""
    points, boxes, leaves, count = scene.points, scene.boxes, len(scene.boxes) // 2, 0
    for i in range(len(edges)):
        u, v = ends[i, 0], ends[i, 1]
        left, right = min(points[u, 0], points[v, 0]), max(points[u, 0], points[v, 0])
        front, back = min(points[u, 1], points[v, 1]), max(points[u, 1], points[v, 1])
        covered[i], node = False, 1
        while node:
            near = boxes[node, 0] <= right and boxes[node, 1] <= back
            near = near and -boxes[node, 2] >= left and -boxes[node, 3] >= front
            if near and node < leaves:
                node *= 2
                continue
            if near:
                triangle, own = node - leaves, scene.sheets[node - leaves] == ignored[i]
                for side in range(3):
                    if scene.sides[triangle, side] == edges[i]:
                        own = True
                    elif _passes_over(scene, triangle, side, u, v):
                        if count < len(crossings.items):
                            crossings.items[count] = scene.sides[triangle, side]
                        count += 1
                if not own and _covers(scene, triangle, u, v):
                    covered[i] = not covered[i]
            while node & 1:
                node >>= 1
            node += node > 0
        crossings.start[i + 1] = count


@helper
def _mix(points: Floats, a: int, b: int, c: int, share: float) -> tuple[float, float, float]:
    """The point that lies `share` of the way from the middle of a and b to c."""
    rest = (1 - share) / 2
    return (
        rest * (points[a, 0] + points[b, 0]) + share * points[c, 0],
        rest * (points[a, 1] + points[b, 1]) + share * points[c, 1],
        rest * (points[a, 2] + points[b, 2]) + share * points[c, 2],
    )


@helper
def _passes_over(scene: Scene, triangle: int, side: int, u: int, v: int) -> bool:
    """Whether the segment from the middle of a side to the triangle's centre crosses above edge uv."""
    points, corners = scene.points, scene.vertices
    a, b, c = corners[triangle, side], corners[triangle, (side + 1) % 3], corners[triangle, (side + 2) % 3]
    (x0, y0, z0), (x1, y1, z1) = _mix(points, a, b, c, 0.0), _mix(points, a, b, c, 1 / 3)
    s0, s1 = turn(points, u, v, x0, y0), turn(points, u, v, x1, y1)
    tu = (x1 - x0) * (points[u, 1] - y0) - (y1 - y0) * (points[u, 0] - x0)
    tv = (x1 - x0) * (points[v, 1] - y0) - (y1 - y0) * (points[v, 0] - x0)
    if (s0 > 0) == (s1 > 0) or (tu > 0) == (tv > 0):
        return False
    return bool(
        z0 + (z1 - z0) * s0 / (s0 - s1) > points[u, 2] + (points[v, 2] - points[u, 2]) * tu / (tu - tv)
    )


@helper
def _covers(scene: Scene, triangle: int, u: int, v: int) -> bool:
    """Whether the triangle lies above the middle of edge uv."""
    points, (x, y, z) = scene.points, _mix(scene.points, u, v, u, 0.0)
    a, b, c = scene.vertices[triangle, 0], scene.vertices[triangle, 1], scene.vertices[triangle, 2]
    wa, wb, wc = turn(points, b, c, x, y), turn(points, c, a, x, y), turn(points, a, b, x, y)
    if (wa > 0) != (wb > 0) or (wb > 0) != (wc > 0):
        return False
    height = wa * (points[a, 2] - z) + wb * (points[b, 2] - z) + wc * (points[c, 2] - z)
    return bool(height > 0) == (wa > 0)
