"""Triangles for the caps. The two caps of a cut get the same ones, so that they lie side by side."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped, owners, picked

_SLIVER = 1e-4  # a triangle this low, as a share of its longest side, counts as having no area
_MOST_SPANNED = 300  # corners; the search for the least area takes cubic time


class Caps(NamedTuple):
    """Cut i has the polygons 2i and 2i + 1, whose corners lie in the same places but in reverse order.

    The polygons of the holes that are filled follow.
    """

    polygons: Ragged
    cuts: int
    triangles: Ints
    polygon_of: Ints  # per triangle
    centred: Longs  # the polygons that are fans about a new vertex, in the order of those vertices

    def of_cuts(self) -> Ragged:
        return picked(self.polygons, np.arange(2 * self.cuts))

    def site_of(self, polygons: Array) -> Array:
        """The cuts and then the holes are numbered as *sites*."""
        return np.where(polygons < 2 * self.cuts, polygons // 2, polygons - self.cuts)


def capped(
    points: Floats | None, vertex_count: int, faces: Ragged, cuts: int, holes: int, other: Flags | None
) -> Caps:
    """The last of `faces` are the holes and then the cuts' caps. Each is a fan, unless that folds over.

    `other` marks the sites at which to choose the other way.
    """
    first = len(faces.start) - 1 - 2 * cuts
    numbers = np.append(first + np.arange(2 * cuts), np.arange(first - holes, first))
    polygons = picked(faces, numbers)
    is_fan, triangles, polygon_of = np.ones(len(numbers), np.bool_), [], []
    if points is not None:
        folded, sizes = _folds(points, polygons), np.diff(polygons.start)
        if other is not None:
            folded ^= np.append(np.repeat(other[:cuts], 2), other[cuts:])
        folded &= sizes <= _MOST_SPANNED
        folded[1 : 2 * cuts : 2] = False
        corners_at, face_of = grouped(faces.items, vertex_count), owners(faces)
        for polygon in np.flatnonzero(folded).tolist():
            twins = np.arange(polygon, polygon + 1 + (polygon < 2 * cuts))
            rims = picked(polygons, twins).items.reshape(len(twins), -1)
            rims[1:] = np.roll(rims[1:, ::-1], 1, axis=1)
            taken = [
                _share_a_face(rim, cap, corners_at, face_of)
                for rim, cap in zip(rims, numbers[twins], strict=True)
            ]
            if (corners := _least_area(points[rims[0]], np.logical_or.reduce(taken))) is not None:
                is_fan[twins] = False
                triangles += [rims[0, corners], *rims[1:, corners[:, ::-1]]]
                polygon_of.append(np.repeat(twins, len(corners)))
    centred = np.flatnonzero(is_fan)
    fans = picked(polygons, centred)
    triangles.append(
        np.column_stack([fans.items, fans.items[next_corners(fans)], vertex_count + owners(fans)])
    )
    owner = np.concatenate([*polygon_of, centred[owners(fans)]]).astype(np.int32)
    return Caps(polygons, cuts, np.concatenate(triangles).astype(np.int32), owner, centred)


def centres(points: Floats, polygons: Ragged) -> Floats:
    """The mean of each polygon's corners."""
    sizes = np.diff(polygons.start)[owners(polygons), None]
    return np.add.reduceat(points[polygons.items] / sizes, polygons.start[:-1])


def _sectors(points: Floats, polygons: Ragged) -> Floats:
    """Twice the vector area between each side and its polygon's centre."""
    spokes = points[polygons.items] - centres(points, polygons)[owners(polygons)]
    return np.cross(spokes, spokes[next_corners(polygons)])


def vector_areas(points: Floats, polygons: Ragged) -> Floats:
    """Doubled."""
    return np.add.reduceat(_sectors(points, polygons), polygons.start[:-1])


def normals(points: Floats, polygons: Ragged) -> Floats:
    return unit(vector_areas(points, polygons))


def unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    units: Floats = vectors / np.where(lengths > 0, lengths, 1)
    return units


def _folds(points: Floats, polygons: Ragged) -> Flags:
    areas, first, owner = _sectors(points, polygons), polygons.start[:-1], owners(polygons)
    whole = np.add.reduceat(areas, first)
    least = np.minimum.reduceat((areas * whole[owner]).sum(axis=1), first)
    folds: Flags = least * np.diff(polygons.start) <= _SLIVER * (whole**2).sum(axis=1)
    return folds


def _share_a_face(vertices: Ints, cap: int, corners_at: Ragged, face_of: Ints) -> Flags:
    """The pairs that another face joins by an edge, or may once it is cut into triangles."""
    around = picked(corners_at, vertices)
    faces, column = np.unique(face_of[around.items], return_inverse=True)
    lies_on = np.zeros((len(vertices), len(faces)), np.bool_)
    lies_on[owners(around), column] = True
    lies_on[:, faces == cap] = False
    return lies_on @ lies_on.T


def _least_area(points: Floats, taken: Flags) -> Longs | None:
    """Barequet and Sharir's dynamic programme, without slivers or `taken` diagonals. None if there is no way.

    cost[i, j] is for the corners from i to j. Short diagonals break the ties among flat triangulations.
    """
    count = len(points)
    squares = ((points[:, None] - points) ** 2).sum(axis=2)
    cost, apex = np.zeros((count, count)), np.zeros((count, count), np.int64)
    for span in range(2, count):
        i = np.arange(count - span)[:, None]
        j, m = i + span, i + np.arange(1, span)
        area = np.linalg.norm(np.cross(points[m] - points[i], points[j] - points[i]), axis=2)
        longest = np.maximum(np.maximum(squares[i, m], squares[m, j]), squares[i, j])
        total = cost[i, m] + cost[m, j] + np.where(area > _SLIVER * longest, area + 1e-3 * longest, np.inf)
        apex[i, j] = i + 1 + total.argmin(axis=1, keepdims=True)
        cost[i, j] = np.where(taken[i, j] & (span < count - 1), np.inf, total.min(axis=1, keepdims=True))
    if cost[0, -1] == np.inf:
        return None
    triangles, waiting = [], [(0, count - 1)]
    while waiting:
        low, high = waiting.pop()
        if high - low > 1:
            triangles.append((low, middle := int(apex[low, high]), high))
            waiting += [(low, middle), (middle, high)]
    return np.array(triangles, np.int64)
