"""Giving the plugs and the gaps their thickness, as far as there is room.

All cuts are parted at once. Those that then cross something, or are too thin, try one style after another,
and each keeps the best.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, Ragged, starts_of
from loopbasis.kernels.polygons import edges_of, lengths_of, next_corners
from loopbasis.kernels.ragged import owners, picked
from loopbasis.model.weld import first_equal
from loopbasis.surgery.caps import Caps, normals
from loopbasis.surgery.crossings import Scene, Shape, crossing, scene_of, triangles_at
from loopbasis.surgery.gaps import Gaps
from loopbasis.surgery.membrane import Membrane, Style
from loopbasis.surgery.untangle import Mover

_GOOD = 0.6  # of the thickness; a cut that has this much tries no other style
_LEEWAY = 2.5  # thicknesses, by which a vertex may move
_SINGLE = 2.0**-23  # a step of single precision
_MOST_MARGIN = 1e-4  # of the median edge
_WORK, _WORK_PER_TRIANGLE = 1e7, 10  # tests of two triangles, after which an attempt is given up
_FIRST = Style(relaxed=True)
# Then, in turn: another style, or smoothing for so many rings about the crossings.
_ATTEMPTS: list[Style | int] = [
    1,
    Style(relaxed=True, flat=True),
    2,
    Style(relaxed=False),
    Style(relaxed=False, flat=True, share=0.8),
    Style(relaxed=True, share=1.8),
    Style(relaxed=True, share=0.6),
    Style(relaxed=False, share=-1.0),
    Style(relaxed=False, share=0.25),
    *(1, 2, 3, 4),
]


class Moves(NamedTuple):
    """The vertices that have found room, so that another try at the same mesh can start from them."""

    start: Floats
    end: Floats


class Thickened(NamedTuple):
    points: Floats
    wanted: Floats  # per cut
    thickness: Floats  # per cut
    forward: Flags  # per cut: whether its caps have backed away to their fronts
    crosses: Flags  # per cut, and then per hole
    curable: Flags  # those of them that are worth another cap or loop
    crossing_faces: int
    moves: Moves
    work: int  # tests of two triangles


def thickened(
    thin: Shape,
    before: Shape,
    caps: Caps,
    forward: Flags,
    copied: Flags,
    thickness: float | None,
    earlier: Moves | None,
) -> Thickened:
    """`thin` has the `copied` vertices barely apart, and its first triangles are those of `before`.

    A thickness of None is an edge's length at each cut. With 0 nothing moves.
    """
    low, high = thin.points.min(axis=0) / 2, thin.points.max(axis=0) / 2
    middle, scale = low + high, 2 * (high - low).max()
    job = _Job(
        thin._replace(points=(thin.points - middle) / scale),
        before._replace(points=(before.points - middle) / scale),
        caps,
        _SINGLE * np.abs(thin.points).max() / scale,
        min(thickness / scale, 1.0) if thickness else None,
    )
    mover = job.started(forward, copied)
    if thickness != 0:
        settled = np.zeros(len(mover.tangles()), np.bool_)
        stuck = mover.tangled
        if earlier is not None:
            found = _places_in(earlier.start, thin.points)
            vertices = np.flatnonzero(found >= 0).astype(np.int32)
            settled = job.resume(mover, vertices, (earlier.end[found[vertices]] - middle) / scale)
        job.make_room(mover, ~settled, stuck)
    points, cuts = mover.scene.now.points, caps.cuts
    crosses, (left, right, cut) = mover.tangles()[:-1] > 0, job.gaps.twins
    parted = ((points[left] - points[right]) * job.normals[cut]).sum(axis=1)
    moved = np.where((points == mover.home).all(axis=1)[:, None], thin.points, points * scale + middle)
    clear = mover.vertices_of(mover.tangles() == 0)
    return Thickened(
        moved,
        job.wanted * scale if thickness is None else np.full(cuts, float(thickness)),
        job.gaps.widths(points) * scale,
        np.bincount(cut, parted, cuts) > 0,
        crosses,
        crosses & (thickness != 0 and not job.is_excused(mover)),
        len(mover.tangled),
        Moves(thin.points[clear], moved[clear]),
        int(mover.scene.work[0]),
    )


def _places_in(known: Floats, points: Floats) -> Longs:
    """For each point, the first row of `known` that equals it, or -1."""
    first = first_equal(np.vstack([known, points]))[len(known) :]
    return np.where(first < len(known), first, -1)


class _Job:
    """In the unit box. The sites are the cuts, the holes, and one for all other copies of vertices."""

    def __init__(self, thin: Shape, before: Shape, caps: Caps, step: float, thickness: float | None) -> None:
        points, triangles = thin
        self._caps, self._before, self.gaps = caps, before, Gaps(caps, len(points) - len(caps.centred))
        faces = Ragged(3 * np.arange(len(triangles) + 1), triangles.ravel())
        self._ends, self._sides = edges_of(faces, len(points))
        self._lengths = lengths_of(points, self._ends)
        self._typical = float(np.median(self._lengths[self._lengths > 0]))
        self._scene = scene_of(thin, before, min(step, _MOST_MARGIN * self._typical))
        self._budget = _WORK + _WORK_PER_TRIANGLE * len(triangles)
        corners = caps.polygons.items
        sides = lengths_of(points, np.column_stack([corners, corners[next_corners(caps.polygons)]]))
        self._girths = np.add.reduceat(sides, caps.polygons.start[:-1])
        self.normals = normals(points, caps.polygons)[: 2 * caps.cuts : 2]
        self.wanted = self._edges_at_cuts() if thickness is None else np.full(caps.cuts, thickness)
        self._membrane: Membrane | None = None

    def _edges_at_cuts(self) -> Floats:
        """The median side of the faces at each cut. A long sliver says nothing of a loop's size."""
        cuts, polygons = self._caps.cuts, self._caps.of_cuts()
        around = picked(self._scene.corners, polygons.items)
        old = around.items // 3 < len(self._before.triangles)
        lengths = self._lengths[self._sides.reshape(-1, 3)[around.items[old] // 3]].ravel()
        cut = np.repeat(owners(polygons)[owners(around)][old] // 2, 3)[lengths > 0]
        lengths = np.append(lengths[lengths > 0], np.full(cuts, self._typical))  # so that each has one
        cut = np.append(cut, np.arange(cuts))
        start = starts_of(np.bincount(cut))
        medians = lengths[np.lexsort((lengths, cut))][(start[:-1] + start[1:]) // 2]
        edges: Floats = np.minimum(medians, np.maximum(self._girths[: 2 * cuts : 2] / 4, self._typical))
        return edges

    def started(self, forward: Flags, copied: Flags) -> Mover:
        """With each vertex that may move given to a site. The rims of open holes stay where they are."""
        caps, points = self._caps, self._scene.now.points
        holes = np.maximum(self._girths[2 * caps.cuts :] / 8, self._typical)
        leeway = np.concatenate([_LEEWAY * self.wanted, holes, [self._typical / 4]])
        pinned, site = np.zeros(len(points), np.bool_), np.full(len(points), -1, np.int32)
        pinned[self._ends[np.bincount(self._sides) == 1]] = True
        site[: len(copied)][copied] = len(leeway) - 1
        site[caps.polygons.items] = caps.site_of(owners(caps.polygons))
        site[len(copied) :] = caps.site_of(caps.centred)
        if caps.cuts:
            axes = np.where(forward[:, None], self.normals, -self.normals)
            self._membrane = Membrane(points.copy(), self._ends, self.gaps.twins, axes, self.wanted, pinned)
            site = np.where(self._membrane.cut >= 0, self._membrane.cut, site)
        mover = Mover(self._scene, site, leeway, pinned)
        movable = np.flatnonzero(site >= 0).astype(np.int32)
        mover.put(movable, points[movable])
        return mover

    def resume(self, mover: Mover, vertices: Ints, places: Floats) -> Flags:
        """Put these vertices where they were before. Returns the cuts that have all of theirs among them."""
        settled = np.arange(len(mover.tangles())) < self._caps.cuts
        settled[self.gaps.cut[~np.isin(self.gaps.vertices, vertices)]] = False
        mover.site[vertices[mover.site[vertices] < 0]] = len(settled) - 1
        mover.put(vertices, places)
        return settled

    def make_room(self, mover: Mover, fresh: Flags, stuck: Ints) -> None:
        """The `fresh` sites have yet to be parted. The `stuck` triangles cross even with no thickness."""
        self._attempt(mover, _FIRST, fresh)
        for attempt in _ATTEMPTS:
            tangles, lack = self._faults(mover)
            sites = (tangles > 0) | (fresh & (lack > 0) & isinstance(attempt, Style))
            if not sites.any():
                continue
            kept = mover.scene.now.points.copy()
            self._attempt(mover, attempt, sites)
            # Putting one site back may get in the way of another.
            while sites.any():
                now, lacks = self._faults(mover)
                if not (worse := sites & ((now > tangles) | ((now == tangles) & (lacks >= lack)))).any():
                    break
                mover.put(vertices := mover.vertices_of(worse), kept[vertices])
                sites &= ~worse
        self._give_way(mover, stuck)

    def _give_way(self, mover: Mover, stuck: Ints) -> None:
        """Where crossings outlast all attempts, give up thickness, if that leaves fewer."""
        if count := len(mover.tangled):
            kept, sites = mover.scene.now.points.copy(), mover.tangles() > 0
            mover.retreat(stuck)
            self._settle(mover, sites)
            if len(mover.tangled) >= count:
                mover.put(vertices := mover.vertices_of(np.ones_like(sites)), kept[vertices])

    def _attempt(self, mover: Mover, attempt: Style | int, sites: Flags) -> None:
        """With a style, or with smoothing for some rings."""
        if not isinstance(attempt, Style):
            mover.smooth(sites, attempt)
        elif self._membrane is not None:
            cuts = sites & (np.arange(len(sites)) < self._caps.cuts)
            vertices, steps = mover.vertices_of(cuts), self._membrane.steps(attempt, cuts[: self._caps.cuts])
            steps[self._membrane.cut != mover.site] = 0
            mover.put(vertices, mover.home[vertices] + steps[vertices])
        # Where the input crosses itself there may be no room at all, so that gets one search.
        self._settle(mover, sites if attempt is _FIRST else sites & ~self.flawed(mover))

    def _settle(self, mover: Mover, sites: Flags) -> None:
        mover.untangle(sites, self._budget)
        mover.widen(sites & (mover.tangles() == 0), self.gaps, self.wanted)

    def _faults(self, mover: Mover) -> tuple[Floats, Floats]:
        """Per site: how much crosses there, and what share of a good thickness it lacks."""
        tangles = mover.tangles()
        lack = np.maximum(_GOOD - self.gaps.widths(mover.scene.now.points) / self.wanted, 0)
        return tangles, np.pad(lack, (0, len(tangles) - len(lack)))

    def is_excused(self, mover: Mover) -> bool:
        """Whether some crossings lie at flaws of the input, and no more faces cross than did there."""
        if not self.flawed(mover).any():
            return False
        scenes = self._scene._replace(before=self._input.before, margin=0.0), self._input
        now, then = (np.unique(crossing(scene, scene.order)[0]) for scene in scenes)
        return len(now) <= len(then)

    def flawed(self, mover: Mover) -> Flags:
        """The sites that have crossings, and at whose caps' rims the input crossed itself."""
        flawed, polygons = mover.tangles() > 0, self._caps.polygons
        site = self._caps.site_of(owners(polygons))
        if flawed.any():
            near = triangles_at(self._scene, polygons.items[flawed[site]])
            crossed = crossing(self._input, near[near < len(self._before.triangles)])[0]
            on_crossed = np.isin(polygons.items, self._scene.now.triangles[crossed])
            flawed &= np.bincount(site, on_crossed, len(flawed)) > 0
        return flawed

    @cached_property
    def _input(self) -> Scene:
        return scene_of(self._before, self._before._replace(triangles=self._before.triangles[:0]), 0.0)
