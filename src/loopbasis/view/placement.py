"""Where an input's vertices, edges and faces are drawn, and from where they are first seen."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Longs, pair_keys, spans, starts_of
from loopbasis.kernels.triangulation import triangle_corners
from loopbasis.model.cubical import skin_of
from loopbasis.model.gluing import faces_with_sides
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.view.layout import layout
from loopbasis.view.molecule import molecule_of

BENDS = 15  # the points within a curved edge
MOST_LONE = 100  # vertices with no edge are drawn, unless they outnumber both this and the others
ASLANT = (0.25, -0.45, 0.86)


class Walks(NamedTuple):
    """Walk i takes the steps from start[i] to start[i + 1]. A curved edge takes several."""

    start: Longs
    points: Longs  # the row of `Placement.points` that each step leaves
    darts: Longs  # twice the step's edge, plus 1 if it runs against that edge


class Placement:
    points: Floats  # in space: the vertices, and after them the bends of curved edges or an image's skin
    shown: Longs  # the vertices that are drawn
    triangles: Ints  # none, unless the input is a mesh
    flat: bool  # whether it is a graph in a plane, which needs no turning

    def __init__(self, data: SkeletonArrays) -> None:
        self._data, is_mesh = data, isinstance(data, MeshArrays)
        self.molecule = molecule_of(data)
        used = np.bincount(data.ends.ravel(), minlength=data.vertex_count) > 0
        few_lone = not is_mesh and (~used).sum() <= max(used.sum(), MOST_LONE)
        self.shown = np.flatnonzero(used | few_lone)
        points = self.molecule.points if self.molecule else data.points_in_space()
        if points is None or not (points[self.shown] != points[self.shown[:1]]).any():
            points = layout(data, 3) if is_mesh else np.pad(layout(data, 2), ((0, 0), (0, 1)))
        self.flat = not is_mesh and bool((points[self.shown, 2] == points[self.shown[:1], 2]).all())
        self.triangles = np.zeros((0, 3), np.int32)
        if isinstance(data, MeshArrays) and data.voxels is not None:
            corners, squares = skin_of(data.voxels)
            self.triangles = len(points) + squares[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
            points = np.vstack([points, np.pad(corners, ((0, 0), (0, 3 - corners.shape[1])))])
        elif isinstance(data, MeshArrays) and len((faces := faces_with_sides(data)[0]).items):
            self.triangles = faces.items[triangle_corners(points, faces)]

        heights = np.zeros(len(data.ends), np.int64) if is_mesh else _bow_heights(data.ends)
        self._bends = starts_of(BENDS * (heights != 0)) + data.vertex_count
        self.points = np.vstack([points, self._bent(points, heights)])

    def extent(self) -> tuple[Floats, Floats]:
        """The corners of a box around all that is drawn."""
        drawn = np.vstack([self.points[self.shown], self.points[self._data.vertex_count :]])
        return (drawn.min(axis=0), drawn.max(axis=0)) if len(drawn) else (np.zeros(3), np.zeros(3))

    def eye(self) -> Floats:
        """The direction towards a viewer who sees the broad side."""
        low, high = self.extent()
        sides = high / 2 - low / 2
        thinnest = 2 if self.flat else int(np.argmin(sides))
        if self.molecule and not self.flat:
            return np.asarray(np.linalg.eigh(np.cov(self.points.T))[1][:, 0])
        return np.roll(ASLANT if sides[thinnest] else (0.0, 0.0, 1.0), thinnest + 1)

    def walks(self, start: Longs, edges: Array, tails: Array) -> Walks:
        """Walk i takes the edges from start[i], each from its vertex in `tails`."""
        first, past = self._bends[edges], self._bends[edges + 1]
        sizes, against = past - first + 1, tails != self._data.ends[edges, 0]
        step, at = spans(np.zeros(len(edges), np.int64), sizes), np.repeat(np.arange(len(edges)), sizes)
        bend = np.where(against[at], past[at] - step, first[at] + step - 1)
        darts = 2 * edges.astype(np.int64) + against
        return Walks(starts_of(sizes)[start], np.where(step == 0, tails[at], bend), darts[at])

    def _bent(self, points: Floats, heights: Longs) -> Floats:
        curved = np.flatnonzero(heights)
        if not len(curved):
            return np.zeros((0, 3))
        tails, heads = self._data.ends[curved].T
        share = np.arange(1, BENDS + 1)[:, None] / (BENDS + 1)
        chord, height = (points[heads] - points[tails])[:, None], heights[curved, None, None]
        aside = np.cross(chord, [0, 0, 1]) + chord[..., ::-1] * ~chord[..., :2].any(axis=2, keepdims=True)
        bow = aside * np.sign(heads - tails)[:, None, None] * height * share * (1 - share) * 0.6
        circle = np.hstack([np.sin(2 * np.pi * share), 1 - np.cos(2 * np.pi * share), 0 * share])
        radius = (np.ptp(points[self.shown], axis=0).max() or 1) / np.sqrt(len(self.shown)) / 8
        ring = circle * height * radius * (tails == heads)[:, None, None]
        return np.asarray(points[tails, None] + chord * share + bow + ring).reshape(-1, 3)


def _bow_heights(ends: Ints) -> Longs:
    """Parallel edges bow out to alternate sides, and self-loops grow, so that each can be seen."""
    pairs = pair_keys(*ends.T)
    order = np.argsort(pairs, kind="stable")
    turn = np.empty(len(pairs), np.int64)
    turn[order] = np.arange(len(pairs)) - np.searchsorted(pairs[order], pairs[order])
    return np.where(ends[:, 0] == ends[:, 1], turn + 1, (turn + 1) // 2 * (-1) ** turn)
