"""Seams that let a disk lie flat: between a sphere's far ends, and out to the places that are crushed.

As in Gu, Gortler and Hoppe's geometry images, the disk is laid flat, the worst place gets a seam, and so on.
The tip of a thin limb is crushed even with a seam along it, as it gets too little of the rim. A *slit*
from that seam toward the tip gives it more.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs
from loopbasis.kernels.dijkstra import network_of, path_from, shortest_paths
from loopbasis.kernels.forest import components
from loopbasis.model.gluing import Gluing
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.surgery.flatten import Flattener

CRUSHED = 100  # a triangle that shrinks by more than this is crushed
MOST_CRUSHED = 0.14  # of a piece, by default; a margin below the 15% that is promised
WORTH_A_SLIT = 0.02  # of a piece; where less is crushed, none is tried
BRANCHES = [1] * 12 + [2, 4, 8, 16, 32, 64, 0]  # how many places of a piece each round reaches


def with_extremities(mesh: MeshArrays, gluing: Gluing, seams: Flags, count: int) -> Flags:
    """From seams that open all but the closed spheres: more for those, against crushing, and as asked."""
    sheet = gluing.windings[0]
    pieces = sheet == np.arange(len(sheet))  # each is named by its first face
    spheres = pieces.copy()
    spheres[sheet[gluing.face_of[(seams | (gluing.side_counts == 1))[gluing.sides]]]] = False
    if not len(sheet):
        return seams
    cutter = _Cutter(mesh, gluing, seams.copy())
    cutter.join_far_ends(np.flatnonzero(spheres))
    _branch_out(cutter, pieces)
    everywhere = np.ones(len(sheet), np.bool_)
    if count:
        cutter.lay_flat(everywhere)
    for _ in range(count):
        if not len((regions := cutter.regions(everywhere)).tips):
            break
        cutter.relieve(regions._replace(tips=regions.tips[:1]))
    return cutter.seams


def _branch_out(cutter: "_Cutter", pieces: Flags) -> None:
    """Add seams until little of each piece is crushed. Where that fails, as on a lattice, keep the best."""
    least, best = np.ones(len(pieces)), cutter.seams.copy()
    cutter.lay_flat(pieces)
    for branches in BRANCHES:
        crushed = cutter.crushed(cutter.factor)
        best = np.where((pieces & (crushed < least))[cutter.edge_piece], cutter.seams, best)
        least, pieces = np.minimum(least, crushed), pieces & (crushed > MOST_CRUSHED)
        if not branches or not pieces.any():
            break
        regions = cutter.regions(pieces)
        tips = regions.tips[np.argsort(cutter.piece[regions.tips], kind="stable")]
        owners = cutter.piece[tips]
        cutter.relieve(
            regions._replace(tips=tips[np.arange(len(tips)) - np.searchsorted(owners, owners) < branches])
        )
    cutter.seams = best


class _Regions(NamedTuple):
    """The connected sets of inner vertices that shrink most."""

    label: Ints  # per vertex; -1 outside them
    shrink: Floats  # per vertex
    tips: Longs  # the point of each that is furthest from the rim, worst region first


class _Cutter:
    """Places are chosen by the mesh's shape, and the paths to them by its weights."""

    def __init__(self, mesh: MeshArrays, gluing: Gluing, seams: Flags) -> None:
        self.seams, self.flattener = seams, Flattener(mesh, gluing)
        self._mesh, self._gluing = mesh, gluing
        self._by_weight = network_of(mesh.vertex_count, mesh.ends, mesh.weights)
        self._by_length = self._by_weight._replace(weights=self.flattener.lengths)
        self.piece: Ints = np.zeros(mesh.vertex_count, np.int32)  # per vertex
        self.piece[gluing.faces.items] = gluing.windings[0][gluing.face_of]
        self.edge_piece: Ints = self.piece[mesh.ends[:, 0]]
        self.factor: Floats = np.ones(len(self.flattener.area))  # by which each triangle last shrank

    def join_far_ends(self, spheres: Longs) -> None:
        ends, faces = self._mesh.ends, self._gluing.faces
        near = self._furthest(faces.items[faces.start[spheres]])
        tree = shortest_paths(self._by_weight, near)
        for far in self._furthest(near).tolist():
            path = path_from(tree, ends, far)
            if len(path) == 1:  # one edge would not open
                start, darts = self._by_weight.leaving
                others = np.setdiff1d(darts[start[far] : start[far + 1]] >> 1, path)
                if not len(others):
                    others = np.setdiff1d(np.flatnonzero(np.isin(ends, ends[path]).any(axis=1)), path)
                path.append(others[self._mesh.weights[others].argmin()])
            self.seams[path] = True

    def _furthest(self, sources: Ints) -> Ints:
        """From sources on different pieces, the furthest vertex on each."""
        order = shortest_paths(self._by_length, sources).order[::-1]
        return order[np.unique(self.piece[order], return_index=True)[1]]

    def _rim(self) -> Ints:
        return np.unique(self._mesh.ends[self.seams | (self._gluing.side_counts == 1)])

    def lay_flat(self, pieces: Flags) -> None:
        shrinking = self.flattener.shrinking(self.seams, pieces)
        self.factor = np.where(pieces[self.flattener.piece], shrinking, self.factor)

    def relieve(self, regions: _Regions) -> None:
        """Join these regions' tips to the rim, or slit them, whichever leaves less of a piece crushed."""
        slits = self._slits(regions)
        slits &= (self.crushed(self.factor) > WORTH_A_SLIT)[self.edge_piece]
        with_slits, tree = self.seams | slits, shortest_paths(self._by_weight, self._rim())
        for tip in regions.tips.tolist():
            self.seams[path_from(tree, self._mesh.ends, tip)] = True
        count = len(self._gluing.faces.start) - 1
        self.lay_flat(np.bincount(self.piece[regions.tips], minlength=count) > 0)
        if (tried := np.bincount(self.edge_piece[slits], minlength=count) > 0).any():
            factor = self.flattener.shrinking(with_slits, tried)
            better = tried & (self.crushed(factor) < self.crushed(self.factor))
            self.seams = np.where(better[self.edge_piece], with_slits, self.seams)
            self.factor = np.where(better[self.flattener.piece], factor, self.factor)

    def _slits(self, regions: _Regions) -> Flags:
        """For each region beside the rim, a path in it from halfway along that to where it shrinks most."""
        ends, on_rim = self._mesh.ends, np.isin(np.arange(len(regions.label)), self._rim())
        inside = (regions.label >= 0) & np.isin(regions.label, regions.label[regions.tips])
        within = np.where(inside[ends].all(axis=1), self._by_weight.weights, np.inf)
        worst = _greatest(np.flatnonzero(inside), regions.label, regions.shrink)
        tree = shortest_paths(self._by_weight._replace(weights=within), worst)
        links, end = np.nonzero(inside[ends] & on_rim[ends[:, ::-1]])
        inner = ends[links, end]
        order = np.lexsort((tree.distance[inner], regions.label[inner]))
        _, first, sizes = np.unique(regions.label[inner[order]], return_index=True, return_counts=True)
        slits = np.zeros(len(ends), np.bool_)
        for at in order[first + sizes // 2].tolist():
            slits[[links[at], *path_from(tree, ends, inner[at])]] = True
        return slits

    def crushed(self, factor: Floats) -> Floats:
        """The share of each piece that is crushed."""
        shares = self.flattener.shares(self.flattener.area) * (factor > CRUSHED)
        return np.bincount(self.flattener.piece, shares, len(self._gluing.faces.start) - 1).astype(np.float64)

    def regions(self, pieces: Flags) -> _Regions:
        count, ends, triangles = self._mesh.vertex_count, self._mesh.ends, self.flattener.triangles.ravel()
        depth = shortest_paths(self._by_length, self._rim()).distance
        areas = np.repeat(self.flattener.area, 3)
        area, flat = (
            np.bincount(triangles, areas, count),
            np.bincount(triangles, areas / np.repeat(self.factor, 3), count),
        )
        inside = np.flatnonzero((depth > 0) & (area > 0) & pieces[self.piece])
        shrink = np.zeros(count)
        shrink[inside] = area[inside] / flat[inside]
        # Where little is crushed, the regions are those that shrink most: a hundredth of the area.
        order = inside[np.argsort(-shrink[inside], kind="stable")]
        most = order[np.cumsum(area[order]) >= area[order].sum() / 100][:1]
        bad = (shrink >= min([CRUSHED / 2, *shrink[most].tolist()])) & (shrink > 0)
        region = components(count, ends[bad[ends].all(axis=1)])
        harm = np.bincount(region[bad], (area * np.minimum(shrink, 2 * CRUSHED))[bad], count)
        tips = _greatest(np.flatnonzero(bad), region, depth)
        tips = tips[np.argsort(-harm[region[tips]], kind="stable")]
        return _Regions(np.where(bad, region, -1), shrink, tips)


def _greatest(vertices: Longs, label: Ints, values: Array) -> Longs:
    """For each label among these vertices, the one with the greatest value."""
    order = vertices[np.argsort(-values[vertices], kind="stable")]
    return order[np.unique(label[order], return_index=True)[1]]
