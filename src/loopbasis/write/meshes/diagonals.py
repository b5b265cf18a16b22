"""Keeping a polygon's diagonals off the mesh's other edges, which would glue faces that were apart."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged, pair_keys
from loopbasis.kernels.polygons import next_corners


class Triangles(NamedTuple):
    points: Floats
    old_vertex: Array | slice  # for each, one that it looks like
    triangles: Ints
    face_of: Array


def with_own_diagonals(points: Floats, faces: Ragged, corners: Ints, face_of: Array) -> Triangles:
    """A diagonal that is taken is flipped, or if that fails too, divided by a new vertex.

    `corners` holds the triangles, as rows of places in `faces.items`, and `face_of` is sorted.
    """
    if len(corners) == len(faces.start) - 1:
        return Triangles(points, slice(None), faces.items[corners], face_of)
    following, (tails, heads) = next_corners(faces), (corners.ravel(), np.roll(corners, -1, axis=1).ravel())
    diagonals = np.flatnonzero((following[tails] != heads) & (tails < heads))
    keys = pair_keys(faces.items[tails[diagonals]], faces.items[heads[diagonals]])
    sides = pair_keys(faces.items, faces.items[following])
    is_taken = np.ones(len(keys), np.bool_)
    is_taken[np.unique(keys, return_index=True)[1]] = False
    is_taken |= np.isin(keys, sides)
    if not is_taken.any():
        return Triangles(points, slice(None), faces.items[corners], face_of)
    mender = _Mender(points, faces.items.tolist(), {*keys.tolist(), *sides.tolist()})
    mended: dict[int, list[list[int]]] = {}
    for at in diagonals[is_taken].tolist():
        if (face := int(face_of[at // 3])) not in mended:
            mended[face] = corners[slice(*np.searchsorted(face_of, [face, face + 1]))].tolist()
        mender.mend(mended[face], int(tails[at]), int(heads[at]))
    kept = ~np.isin(face_of, list(mended))
    corners = np.concatenate([corners[kept], *mended.values()])
    face_of = np.r_[face_of[kept], np.repeat(list(mended), list(map(len, mended.values())))]
    order, old = np.argsort(face_of, kind="stable"), np.r_[: len(points), mender.copied].astype(np.int64)
    return Triangles(
        np.vstack([points, *mender.added]),
        old,
        np.array(mender.vertex, np.int32)[corners[order]],
        face_of[order],
    )


class _Mender:
    def __init__(self, points: Floats, vertex: list[int], edges: set[int]) -> None:
        self._points, self._edges, self._divided = points, edges, Counter[int]()
        self.vertex = vertex  # per corner, with a corner for each new vertex
        self.added: list[Floats] = []
        self.copied: list[int] = []

    def mend(self, triangles: list[list[int]], a: int, c: int) -> None:
        """The diagonal from a to c has the triangles (a, c, d) and (c, a, b) at its sides."""
        pair = [
            next(row for row in triangles if (u, v) in zip(row, row[1:] + row[:1], strict=True))
            for u, v in ((a, c), (c, a))
        ]
        d, b = (sum(row) - a - c for row in pair)
        triangles[:] = [row for row in triangles if row not in pair]
        pa, pb, pc, pd = map(self._point, (a, b, c, d))
        with np.errstate(all="ignore"):
            normal = np.cross(pc - pa, pd - pb)
            is_convex = np.cross(pb - pa, pd - pa) @ normal > 0 and np.cross(pd - pc, pb - pc) @ normal > 0
        if is_convex and self._key(b, d) not in self._edges:
            self._edges.add(self._key(b, d))
            triangles += [[a, b, d], [c, d, b]]
            return
        self._divided[self._key(a, c)] += 1  # each at a place of its own, which STL would otherwise join
        share, middle = 1 / (1 + self._divided[self._key(a, c)]), len(self.vertex)
        low, high = (pa, pc) if self.vertex[a] < self.vertex[c] else (pc, pa)
        self.vertex.append(len(self._points) + len(self.added))
        self.added.append((1 - share) * low + share * high)
        self.copied.append(self.vertex[a])
        triangles += [[u, v, middle] for u, v in ((a, b), (b, c), (c, d), (d, a))]

    def _point(self, corner: int) -> Floats:
        vertex = self.vertex[corner]
        return self._points[vertex] if vertex < len(self._points) else self.added[vertex - len(self._points)]

    def _key(self, one: int, other: int) -> int:
        low, high = sorted((self.vertex[one], self.vertex[other]))
        return low << 32 | high
