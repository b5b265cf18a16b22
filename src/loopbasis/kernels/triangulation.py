"""Triangles that cover a mesh's polygons, concave ones included, for drawing and for geometry."""

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged, pair_keys, starts_of
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import owners


def in_unit_box(points: Floats) -> Floats:
    """The points moved and scaled into a cube of side 1 about the origin."""
    if not len(points):
        return points
    low, high = np.array([(axis.min(), axis.max()) for axis in points.T]).T / 2  # halved, so no sum overflows
    scaled: Floats = (points - (low + high)) / 2 / ((high - low).max() or 1)
    return scaled


def triangle_corners(points: Floats, faces: Ragged) -> Ints:
    """Rows of three corners, wound as their faces are. Each face has three sides or more."""
    count = len(faces.items) - 2 * (len(faces.start) - 1)
    if len(faces.items) == 3 * count:
        return np.arange(3 * count, dtype=np.int32).reshape(-1, 3)
    following = next_corners(faces)
    preceding = np.argsort(following).astype(np.int32)
    triangles = np.empty((count, 3), np.int32)
    _clip_ears(
        _flattened(in_unit_box(points), faces, following), faces.start, preceding, following, triangles
    )
    return triangles


def triangulated(points: Floats, faces: Ragged, sides: Ints, edge_count: int) -> tuple[Ragged, Ints]:
    """The triangles' vertices, and their sides' edges. Diagonals are numbered from `edge_count`."""
    corners = triangle_corners(points, faces)
    tails, heads = corners.ravel().astype(np.int64), np.roll(corners, -1, axis=1).ravel()
    edges, diagonal = sides[tails], next_corners(faces)[tails] != heads
    pairs = pair_keys(tails, heads)[diagonal]
    edges[diagonal] = edge_count + np.unique(pairs, return_inverse=True)[1]
    return Ragged(starts_of(np.full(len(corners), 3)), faces.items[tails]), edges


def _flattened(points: Floats, faces: Ragged, following: Ints) -> Floats:
    """Each corner in the coordinate plane nearest to its face, where the face runs anticlockwise."""
    face = owners(faces)
    spokes = points[faces.items] - points[faces.items[faces.start[face]]]
    normals = np.add.reduceat(np.cross(spokes, spokes[following]), faces.start[:-1])
    axis = np.abs(normals).argmax(axis=1)[face]
    flat = np.take_along_axis(spokes, (axis[:, None] + [1, 2]) % 3, axis=1)
    flat[normals[face, axis] < 0, 0] *= -1
    return flat


@helper
def turn(points: Floats, a: int, b: int, x: float, y: float) -> float:
    """Positive if (x, y) lies left of the line from point a to point b, seen from above."""
    ahead: float = (points[b, 0] - points[a, 0]) * (y - points[a, 1])
    aside: float = (points[b, 1] - points[a, 1]) * (x - points[a, 0])
    return ahead - aside


@helper
def _is_ear(flat: Floats, a: int, b: int, c: int, following: Ints) -> bool:
    if turn(flat, a, b, flat[c, 0], flat[c, 1]) <= 0:
        return False
    other = following[c]
    while other != a:
        x, y = flat[other, 0], flat[other, 1]
        # A face with a hole returns to some of its points, and those do not block an ear.
        if turn(flat, a, b, x, y) > 0 and turn(flat, b, c, x, y) > 0 and turn(flat, c, a, x, y) >= 0:
            return False
        other = following[other]
    return True


@kernel
def _clip_ears(flat: Floats, start: Longs, preceding: Ints, following: Ints, triangles: Ints) -> None:
    count = 0
    for face in range(len(start) - 1):
        b, left = start[face], start[face + 1] - start[face]
        tries = 100 * left  # a face that crosses itself may have no ear, and must not take cubic time
        while left >= 3:
            a, c = preceding[b], following[b]
            if left == 3 or tries <= 0 or _is_ear(flat, a, b, c, following):
                triangles[count, 0], triangles[count, 1], triangles[count, 2] = a, b, c
                following[a], preceding[c] = c, a
                count, left = count + 1, left - 1
                c = following[c]  # skipping a corner avoids fans of slivers
            b, tries = c, tries - 1
