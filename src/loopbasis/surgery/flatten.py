"""How much each part of a disk shrinks when it is laid flat, by Floater's mean-value map onto a circle."""

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs
from loopbasis.kernels.triangulation import in_unit_box, triangle_corners
from loopbasis.model.gluing import Gluing
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.surgery.linear import solved


class Flattener:
    """The triangles of a surface, with what no seam changes. Without coordinates they are equilateral."""

    def __init__(self, mesh: MeshArrays, gluing: Gluing) -> None:
        self._gluing = gluing
        space = mesh.points_in_space()
        points = np.zeros((mesh.vertex_count, 3)) if space is None else in_unit_box(space)
        self._corners = triangle_corners(points, gluing.faces) if space is not None else _fans(gluing)
        self.triangles: Ints = gluing.faces.items[self._corners]
        self.piece: Ints = gluing.windings[0][gluing.face_of[self._corners[:, 0]]]  # per triangle

        # Padding every length gives each triangle some area, whatever its points.
        lengths = np.linalg.norm(np.subtract(*points[mesh.ends.T]), axis=1)
        padding = 1e-6 * lengths.mean() or 1.0
        self.lengths: Floats = lengths + padding
        ahead = (
            np.linalg.norm(points[self.triangles] - points[np.roll(self.triangles, -1, 1)], axis=2) + padding
        )
        behind, half = np.roll(ahead, 1, 1), ahead.sum(axis=1, keepdims=True) / 2
        clear = np.maximum(half - np.roll(ahead, -1, 1), padding / 4)  # from each corner to the incircle
        radius = np.sqrt(clear.prod(axis=1, keepdims=True) / half)
        self.area: Floats = (radius * half).ravel()
        self._pulls = np.append(radius / clear / ahead, radius / clear / behind)

    def shrinking(self, seams: Flags, pieces: Flags) -> Floats:
        """Per triangle, its share of its disk's area over its share of the circle; 1 outside these pieces."""
        gluing = self._gluing
        fan = gluing.fans(~seams)[0]
        flat, free = np.zeros(len(fan), np.complex128), np.zeros(len(fan), np.bool_)
        free[fan[self._corners[pieces[self.piece]]]] = True
        rim, places = self._on_circles(fan, seams)
        flat[rim], free[rim] = places, False

        corners, number, count = fan[self._corners], np.cumsum(free) - 1, int(free.sum())
        rows, columns = (
            np.tile(corners.ravel(), 2),
            np.append(np.roll(corners, -1, 1), np.roll(corners, 1, 1)),
        )
        pulls = (self._pulls / np.bincount(rows, self._pulls)[rows])[free[rows]]
        rows, columns = number[rows[free[rows]]], columns[free[rows]]
        inner, each = free[columns], np.arange(count)
        entries = np.append(each, rows[inner]), np.append(each, number[columns[inner]])
        right = np.zeros(count, np.complex128)
        np.add.at(right, rows[~inner], pulls[~inner] * flat[columns[~inner]])
        flat[free] = _solved(np.append(np.ones(count), -pulls[inner]), entries, right)

        a, b, c = flat[corners.T]
        after = np.abs(((b - a).conj() * (c - a)).imag) + 1e-200
        factor = self.shares(self.area) / self.shares(after)
        return np.where(pieces[self.piece], factor, 1.0)

    def shares(self, areas: Floats) -> Floats:
        """Each triangle's share of its piece."""
        shares: Floats = areas / np.bincount(self.piece, areas)[self.piece]
        return shares

    def _on_circles(self, fan: Ints, seams: Flags) -> tuple[Longs, Array]:
        """The fans on each disk's rim, and their places on a circle, as far apart as they are on the rim."""
        gluing = self._gluing
        sides = np.flatnonzero((seams | (gluing.side_counts == 1))[gluing.sides])
        ends = np.column_stack([fan[sides], fan[gluing.following[sides]]]).ravel()
        meeting = np.argsort(ends, kind="stable").reshape(-1, 2)  # each fan on a rim ends two sides
        onward = np.empty(len(ends), np.int64)
        onward[meeting] = meeting[:, ::-1] ^ 1
        following, seen, walk = onward.tolist(), [False] * len(sides), []
        for end in range(0, len(ends), 2):
            while not seen[end >> 1]:
                seen[end >> 1] = True
                walk.append(end)
                end = following[end]
        steps = sides[np.array(walk, np.int64) >> 1]
        lengths, piece = self.lengths[gluing.sides[steps]], gluing.windings[0][gluing.face_of[steps]]
        turns = lengths / np.bincount(piece, lengths)[piece]
        return ends[walk].astype(np.int64), np.exp(2j * np.pi * (np.cumsum(turns) - turns))


def _solved(values: Floats, places: tuple[Array, Array], right: Array) -> Array:
    """For a complex right side."""
    from scipy.sparse import csc_array

    x, y = solved(csc_array((values, places), (len(right), len(right))), np.c_[right.real, right.imag]).T
    return np.asarray(x + 1j * y)


def _fans(gluing: Gluing) -> Ints:
    first, following = gluing.faces.start[gluing.face_of], gluing.following
    corners = np.column_stack([first, np.arange(len(first)), following])
    fans: Ints = corners[(corners[:, 1] != first) & (following != first)].astype(np.int32)
    return fans
