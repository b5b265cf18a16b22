"""The solid that a mesh encloses, and which side of each edge is outside it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged, stable_order, starts_of
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import lengths_of, next_corners
from loopbasis.kernels.ragged import picked
from loopbasis.kernels.triangulation import in_unit_box, triangulated
from loopbasis.kinds.crossings_above import Scene, above, scene_of
from loopbasis.model.gluing import Gluing, faces_with_sides
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.weld import first_equal

JITTER = 1e-10  # of the mesh's size: enough to break ties, and far below any real feature
SWELLING = 1e-6  # of its size: enough to part faces that touch, also after rounding to single precision
OPENING = 1e-5  # of its size: how far the ends of a collapsed edge part, which swelling does not undo
SAMPLES = 32  # places on each sheet that vote on which side is outside
ROUNDS = 16  # of smoothing, within what has collapsed
CAVITY_SHARE = 7 / 8  # a closed sheet is a cavity if so much of it lies in the solid of the others


class Solid:
    """A mesh as triangles in general position. The solid is what an odd number of closed parts enclose.

    A part is closed if each of its edges lies in an even number of faces, so it may touch itself there.
    """

    mesh: MeshArrays  # triangulated. The diagonals follow the old edges, and have no weights.
    closed: Flags  # per edge: whether it lies in a closed part
    one_sided: Flags  # per edge: whether it lies in a sheet that has no outside
    doubled: Flags  # per edge: whether its part lies exactly on a copy

    def __init__(self, mesh: MeshArrays, points: Floats) -> None:
        triangles, sides = triangulated(points, *_faces_once(mesh), len(mesh.ends))
        ends = np.zeros((max(len(mesh.ends), int(sides.max(initial=0)) + 1), 2), np.int32)
        self._gluing = gluing = Gluing(triangles, sides, len(ends))
        diagonal = np.flatnonzero(sides >= len(mesh.ends))
        ends[sides[diagonal]] = triangles.items[np.column_stack([diagonal, gluing.following[diagonal]])]
        ends[: len(mesh.ends)] = mesh.ends
        self.mesh = replace(mesh, ends=ends, faces=triangles, sides=sides)
        self._corners, self._sides = triangles.items.reshape(-1, 3), sides.reshape(-1, 3)

        part = components(len(ends), np.concatenate([self._sides[:, :2], self._sides[:, 1:]]))
        self.closed = (gluing.side_counts > 0) & ~np.isin(part, part[gluing.side_counts % 2 == 1])
        self.one_sided = np.zeros(len(ends), np.bool_)
        self.one_sided[self._sides[gluing.windings[2]]] = True
        self.doubled = _on_a_copy(points, ends, np.where(self.closed, part, -1))
        used = np.flatnonzero(np.bincount(triangles.items))
        self.points = np.random.default_rng(0).uniform(-JITTER, JITTER, points.shape)
        self.points[used] += in_unit_box(points[used] @ _tilt() / 2)
        self.points += _opening(self.points, ends[gluing.side_counts > 0])

    def curtains(self, edges: Ints, swelling: float) -> tuple[Ragged, Flags]:
        """For each of these closed edges, the edges whose curves, once pushed outside, pass above it.

        The solid first swells by that distance, or shrinks if it is negative. Also returns which edges
        have their sides exchanged, as they lie within an overlap.
        """
        points = self.points + swelling * self._outward if swelling else self.points
        scene = self._scene._replace(points=points)
        covered, found = above(scene, edges, self.mesh.ends[edges], np.full_like(edges, -1))
        # A sheet keeps one side out even where it passes through the solid. An edge of several has no sheet.
        out_is_up, plain = ~covered, self._gluing.side_counts[edges] == 2
        sheet, front_is_up = self._front_is_up(points, edges[plain])
        out_is_up[plain] = front_is_up == self._front_is_out[sheet]
        items = np.insert(found.items, found.start[:-1][out_is_up], edges[out_is_up])
        return Ragged(starts_of(np.diff(found.start) + out_is_up), items), out_is_up == covered

    @cached_property
    def _scene(self) -> Scene:
        shut = self.closed[self._sides[:, 0]]
        triangles = self._corners, self._sides, self._gluing.windings[0]
        corners, sides, sheets = (each.compress(shut, axis=0) for each in triangles)
        return scene_of(self.points, corners, sides, sheets, SWELLING)

    @cached_property
    def _normals(self) -> Floats:
        """Per triangle, twice its area long, and toward its sheet's front."""
        a, b, c = (self.points.take(corner, axis=0) for corner in self._corners.T)
        return np.cross(b - a, c - a) * np.where(self._gluing.windings[1], -1.0, 1.0)[:, None]

    @cached_property
    def _front_is_out(self) -> Flags:
        """Per sheet. One that is closed by itself faces away from its volume, unless it is a cavity.

        Parts may overlap, so a cavity must lie nearly all in the solid of the others. A sheet that is
        closed only together with others goes by the majority of its samples.
        """
        gluing, sheet_of, count = self._gluing, self._gluing.windings[0], len(self._corners)
        whole = np.ones(count, np.bool_)
        whole[sheet_of[gluing.face_of[gluing.side_counts[gluing.sides] != 2]]] = False
        edges = self._sides[_spread(sheet_of, np.linalg.norm(self._normals, axis=1))].ravel()
        edges = edges[self.closed[edges] & (gluing.side_counts[edges] == 2)]
        sheet, front_is_up = self._front_is_up(self.points, edges)
        covered = above(self._scene, edges, self.mesh.ends[edges], np.where(whole[sheet], sheet, -1))[0]
        votes = covered != (front_is_up & ~whole[sheet])
        share = np.bincount(sheet, votes, count) / np.bincount(sheet, None, count).clip(1)
        spokes = self.points[self._corners[:, 0]] - self.points[self._corners[sheet_of, 0]]
        volume = np.bincount(sheet_of, np.einsum("ij,ij->i", spokes, self._normals), count)
        out: Flags = np.where(whole, (volume > 0) != (share > CAVITY_SHARE), share > 0.5)
        return out

    @cached_property
    def _outward(self) -> Floats:
        """Per vertex, a unit vector: its triangles' normals, weighted by their angles there."""
        normals = (
            _unit(self._normals) * np.where(self._front_is_out[self._gluing.windings[0]], 1, -1)[:, None]
        )
        ahead = _unit(self.points[np.roll(self._corners, -1, axis=1)] - self.points[self._corners])
        angles = np.arccos(-(ahead * np.roll(ahead, 1, axis=1)).sum(axis=2).clip(-1, 1))
        shares = ((angles * axis[:, None]).ravel() for axis in normals.T)
        return _unit(
            np.column_stack([np.bincount(self._corners.ravel(), s, len(self.points)) for s in shares])
        )

    def _front_is_up(self, points: Floats, edges: Ints) -> tuple[Ints, Flags]:
        """Per edge of two triangles: their sheet, and whether the space just above is in front of it."""
        vertex, following, (sheet, reverse, _) = (
            self._corners.ravel(),
            self._gluing.following,
            self._gluing.windings,
        )
        one, other = self._gluing.pairs[np.searchsorted(self._gluing.inner, edges)].T
        corners = following[one], following[following[one]], following[following[other]]
        along, near, far = (points[vertex[corner]] - points[vertex[one]] for corner in corners)
        normal = np.cross(along, near)
        folded = (normal[:, 2] > 0) == (np.cross(along, far)[:, 2] > 0)  # both triangles lie to one side
        faces_up = np.where(folded, (normal * far).sum(axis=1) < 0, normal[:, 2] > 0)
        return sheet[one // 3], faces_up != reverse[one // 3]


def _faces_once(mesh: MeshArrays) -> tuple[Ragged, Ints]:
    """A part that lists every face twice, as to be seen from both sides, would enclose nothing."""
    faces, sides = faces_with_sides(mesh)
    if not (np.bincount(sides) > 2).any():
        return faces, sides
    keys = np.add.reduceat(_tokens(len(mesh.ends))[sides], faces.start[:-1])
    _, first, same, copies = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    part = components(len(mesh.ends), np.column_stack([sides, sides[next_corners(faces)]]))
    part = part[sides[faces.start[:-1]]]
    kept = np.isin(part, part[copies[same] % 2 == 1])
    kept[first] = True
    which = np.flatnonzero(kept)
    return picked(faces, which), picked(Ragged(faces.start, sides), which).items


def _on_a_copy(points: Floats, ends: Ints, part: Ints) -> Flags:
    """Per edge, whether another part has just the edges of its own. Neither is then inside the other."""
    if ((part < 0) | (part == part.max(initial=0))).all():
        return np.zeros(len(part), np.bool_)
    parts, number = np.unique(part, return_inverse=True)
    keys = np.zeros(len(parts), np.uint64)
    np.add.at(keys, number, _tokens(len(points))[first_equal(points.copy())][ends].sum(axis=1))
    _, same, copies = np.unique(keys, return_inverse=True, return_counts=True)
    doubled: Flags = (copies[same] > 1)[number]
    return doubled


def _tokens(count: int) -> Array:
    """Random words, whose sums tell sets apart."""
    return np.random.default_rng(0).integers(2**64, size=count, dtype=np.uint64)


def _opening(points: Floats, ends: Ints) -> Floats:
    """Steps that open the edges of no length, as a soap film would within a small ball about each.

    A neck that has collapsed to a point gets back its ring, in the order of the faces around it.
    """
    collapsed = lengths_of(points, ends) < 10 * JITTER
    steps = np.zeros_like(points)
    if not collapsed.any():
        return steps
    darts = np.concatenate([ends, ends[:, ::-1]])
    near = np.isin(darts[:, 0], ends[collapsed])
    (tail, head), within = darts[near].T, np.tile(collapsed, 2)[near, None]
    vertices, place, degree = np.unique(tail, return_inverse=True, return_counts=True)
    away = points[head] - points[tail]
    away *= OPENING / np.linalg.norm(away, axis=1, keepdims=True).clip(100 * OPENING)
    for _ in range(ROUNDS):
        pulls = np.where(within, steps[head], away).T
        steps[vertices] = np.column_stack([np.bincount(place, pull) / degree for pull in pulls])
    return steps


def _spread(sheet_of: Ints, areas: Floats) -> Longs:
    """Up to `SAMPLES` triangles of each sheet, evenly by area."""
    order = stable_order(sheet_of)
    shares = (areas / np.bincount(sheet_of, areas)[sheet_of].clip(1e-300))[order]
    chosen: Longs = order[np.diff(np.floor(np.cumsum(shares) * SAMPLES + 0.5), prepend=0) > 0]
    return chosen


def _unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-300)
    return scaled


def _tilt() -> Floats:
    """A rotation after which the walls of a machined part are not upright."""
    skewed = np.array([[0.83, 0.29, 0.47], [-0.37, 0.91, 0.19], [-0.41, -0.31, 0.79]])
    return np.linalg.qr(skewed)[0].astype(float)
