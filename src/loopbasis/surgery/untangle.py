"""Small moves of single vertices, which undo crossings and widen gaps."""

import itertools

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints
from loopbasis.kernels.ragged import owners, picked
from loopbasis.surgery.caps import unit
from loopbasis.surgery.crossings import Scene, crossing, move, triangles_at, try_places
from loopbasis.surgery.gaps import Gaps

_ROUNDS = 40
_PATIENCE = 6  # rounds without a new least number of crossing triangles
_JUMPS = np.repeat([0.01, 0.05, 0.15, 0.3], 3)  # random steps, as shares of a vertex's leeway
_HALVINGS = 3  # of the way home, before a vertex goes all of it
_WIDENINGS = 6
_NARROW = 0.7  # of the thickness
_STRIDES = np.array([0.6, 0.3, 0.1])  # of what a gap lacks


class Mover:
    """A *site* is a cut or a hole. Each vertex that may move has one, and stays near its home."""

    def __init__(self, scene: Scene, site: Ints, leeway: Floats, pinned: Flags) -> None:
        """`site` is per vertex, with -1 for none, and `leeway` per site. `pinned` vertices join none."""
        self.scene, self.site, self.home = scene, site, scene.now.points.copy()
        self._leeway, self._pinned, self._rng = leeway, pinned, np.random.default_rng(0)
        self.tangled: Ints = np.zeros(0, np.int32)  # the triangles that newly cross others

    def vertices_of(self, sites: Flags) -> Ints:
        return np.flatnonzero(np.append(sites, False)[self.site]).astype(np.int32)

    def put(self, vertices: Ints, places: Floats) -> None:
        move(self.scene, vertices, places)
        self._recount(vertices)

    def tangles(self) -> Floats:
        """Per site, how many corners of crossing triangles it has."""
        sites = self.site[self.scene.now.triangles[self.tangled]]
        return np.bincount(sites[sites >= 0], minlength=len(self._leeway)).astype(np.float64)

    def untangle(self, sites: Flags, budget: float) -> None:
        """A vertex tries the middle of its neighbours, the way home, and then steps at random.

        No step adds to the pairs that cross. No round starts after `budget` tests of two triangles.
        """
        least, waited, budget = len(self.tangled), 0, budget + self.scene.work[0]
        for _ in range(_ROUNDS):
            vertices = self._tangled_vertices(sites)
            if not len(vertices) or waited == _PATIENCE or self.scene.work[0] > budget:
                break
            here, middle = self.scene.now.points[vertices], self._middles(vertices)
            aims = np.stack([(here + middle) / 2, middle, (here + self.home[vertices]) / 2], axis=1)
            jumps = unit(self._rng.normal(size=(len(vertices) * len(_JUMPS), 3))).reshape(
                len(vertices), -1, 3
            )
            jumps *= _JUMPS[:, None] * self._leeway[self.site[vertices], None, None]
            self._try(vertices, np.hstack([aims, here[:, None] + jumps]), strict=waited == 0)
            least, waited = min(least, len(self.tangled)), 0 if len(self.tangled) < least else waited + 1

    def smooth(self, sites: Flags, rings: int) -> None:
        """Relax the surface for some rings about the crossings, whatever it meets on the way."""
        vertices = self._tangled_vertices(sites)
        for _ in range(rings):
            corners = self.scene.now.triangles[triangles_at(self.scene, vertices)]
            self._adopt(corners, self.site[corners].max(axis=1))
            vertices = np.intersect1d(corners, self.vertices_of(sites))
        for _ in range(4 * rings if len(vertices) else 0):
            places = (self.scene.now.points[vertices] + self._middles(vertices)) / 2
            move(self.scene, vertices, self._within_leeway(vertices, places[:, None])[:, 0])
        self._recount(vertices)

    def retreat(self, stuck: Ints) -> None:
        """Send home the vertices of crossing triangles, until only `stuck` ones cross or no more can go."""
        for step in itertools.count():
            vertices = np.unique(self.scene.now.triangles[np.setdiff1d(self.tangled, stuck)])
            away = self.scene.now.points[vertices] - self.home[vertices]
            if not (moved := away.any(axis=1)).any():
                return
            self.put(vertices[moved], (self.home[vertices] + away * (0.5 if step < _HALVINGS else 0))[moved])

    def widen(self, sites: Flags, gaps: Gaps, wanted: Floats) -> None:
        """Each vertex of a cap that is too near the opposite cap backs away, if that adds no crossing."""
        which = np.flatnonzero(sites[gaps.cut] & sites[self.site[gaps.vertices]]).astype(np.int32)
        for _ in range(_WIDENINGS):
            offsets, goal = gaps.offsets(self.scene.now.points, which), wanted[gaps.cut[which]]
            distance = np.linalg.norm(offsets, axis=1)
            if not (near := distance < _NARROW * goal).any():
                break
            steps, vertices = (unit(offsets) * (goal - distance)[:, None])[near], gaps.vertices[which[near]]
            places = self.scene.now.points[vertices, None] + _STRIDES[:, None] * steps[:, None]
            self._try(vertices, places, strict=False)
            which = which[np.isin(gaps.cut[which], gaps.cut[which[near]])]

    def _try(self, vertices: Ints, places: Floats, strict: bool) -> None:
        before = self.scene.now.points[vertices]
        try_places(self.scene, vertices, self._within_leeway(vertices, places), int(strict))
        self._recount(vertices[(self.scene.now.points[vertices] != before).any(axis=1)])

    def _recount(self, moved: Ints) -> None:
        """A vertex of a triangle that is in a site's way joins that site, so that it can make room."""
        triangles = self.scene.now.triangles
        tangled, others = crossing(self.scene, np.union1d(self.tangled, triangles_at(self.scene, moved)))
        self._adopt(triangles[others], self.site[triangles[tangled]].max(axis=1))
        self.tangled = np.union1d(tangled, others)

    def _adopt(self, corners: Ints, sites: Ints) -> None:
        triangle, corner = np.nonzero((self.site[corners] < 0) & ~self._pinned[corners])
        np.maximum.at(self.site, corners[triangle, corner], sites[triangle])

    def _tangled_vertices(self, sites: Flags) -> Ints:
        vertices = np.unique(self.scene.now.triangles[self.tangled])
        chosen: Ints = vertices[np.append(sites, False)[self.site[vertices]]]
        return chosen

    def _within_leeway(self, vertices: Ints, places: Floats) -> Floats:
        """Each vertex has a row of places."""
        home, leeway = self.home[vertices, None], self._leeway[self.site[vertices], None, None]
        away = np.linalg.norm(places - home, axis=2, keepdims=True)
        return np.ascontiguousarray(home + (places - home) * (leeway / np.maximum(away, leeway)))

    def _middles(self, vertices: Ints) -> Floats:
        """The mean of each one's neighbours."""
        around, (points, triangles) = picked(self.scene.corners, vertices), self.scene.now
        others = points[triangles[around.items // 3]].sum(axis=1) - points[vertices[owners(around)]]
        middles: Floats = np.add.reduceat(others, around.start[:-1]) / (2 * np.diff(around.start))[:, None]
        return middles
