"""Seams: edges of a mesh's boundary that lie on each other, exactly or but for rounding."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Ragged, joined, pair_keys
from loopbasis.kernels.coincidence import WIDEST_GAP, coinciding
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import lengths_of
from loopbasis.model.gluing import gluing_of
from loopbasis.model.holes import rims
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.rounding import Slack
from loopbasis.model.weld import coordinates_of, first_equal, recorded, with_vertices_joined

_BATCH = 1 << 18
_NO_LENGTH = 1e-10  # of the edges beside it


def boundary_edges(mesh: MeshArrays) -> Array:
    """The edges of a single face, and those in the skin of a solid."""
    free = mesh.side_counts == 1
    if mesh.skin is not None:
        free |= mesh.skin[mesh.ends[:, 0]] & mesh.skin[mesh.ends[:, 1]]
    return np.flatnonzero(free)


def twin_edges(mesh: MeshArrays) -> Ints:
    """Boundary edges that coincide, unless joining them would collapse an edge that has a length.

    Entry [i, side] is an edge's two vertices, in the order of those that they lie on.
    """
    return np.concatenate([np.zeros((0, 2, 2), np.int32), *_twins_in_batches(mesh)])


def _twins_in_batches(mesh: MeshArrays) -> Iterator[Ints]:
    points, edges = mesh.points, boundary_edges(mesh)
    if points is None or not len(edges):
        return
    with np.errstate(all="ignore"):
        slack = Slack(points, mesh.rounding)
    reach = cache(partial(_reach_of_pieces, mesh))
    for twins in coinciding(
        points, mesh.ends, mesh.attributes["length"], edges, slack.most, min(len(edges), _BATCH)
    ):
        fit, lengths = np.ones(len(twins), np.bool_), lengths_of(points, twins[:, 0].copy())
        with np.errstate(all="ignore"):
            for a, b in twins[:, :, 0].T, twins[:, :, 1].T:
                pair = points[a], points[b], lengths
                close = slack.explains(*pair, 0)
                if np.any(fit & ~close & slack.explains(*pair)):  # only then are the pieces worth finding
                    close = slack.explains(*pair, np.maximum(reach()[a], reach()[b]))
                fit &= close & (~_are_edges(mesh, a, b) | (_gaps(points, a, b) <= _NO_LENGTH * lengths))
        if fit.any():
            yield twins[fit]


def _reach_of_pieces(mesh: MeshArrays) -> Floats:
    """For each vertex, the largest coordinate of its piece. A large one far away has rounded nothing here."""
    piece, reach = components(mesh.vertex_count, mesh.ends), np.zeros(mesh.vertex_count)
    np.maximum.at(reach, piece, np.abs(coordinates_of(mesh)).max(axis=1))
    return reach[piece]


def _gaps(points: Floats, these: Array, those: Array) -> Floats:
    gaps: Floats = np.abs(points[these] - points[those]).max(axis=1)
    return gaps


def _are_edges(mesh: MeshArrays, these: Array, those: Array) -> Flags:
    """By bisection in the sorted edges, so that a few pairs cost no pass over them all."""
    keys, at = pair_keys(these, those), np.zeros(len(these), np.int64)
    for power in reversed(range(len(mesh.ends).bit_length())):
        ahead = np.minimum(at + (1 << power), len(mesh.ends) - 1)
        at = np.where(pair_keys(*mesh.ends.take(ahead, axis=0).T) <= keys, ahead, at)
    found: Flags = pair_keys(*mesh.ends[at].T) == keys
    return found


def seams_closed(mesh: MeshArrays, twins: Ints) -> MeshArrays:
    """As `Mesh.weld("auto")` describes, given its `twin_edges`."""
    points = coordinates_of(mesh)
    links = twins.transpose(0, 2, 1).reshape(-1, 2)
    # Where sheets touch at one vertex of a seam, no pair of edges tells of it.
    slits = links[_are_edges(mesh, *links.T)] if len(links) else links
    on_seam = np.flatnonzero(np.bincount(links.ravel())).astype(np.int32)
    links = np.r_[links, np.column_stack([on_seam, on_seam[first_equal(points[on_seam])]])]
    leader = _leaders(mesh, np.ascontiguousarray(links), slits)
    closed = with_vertices_joined(mesh, leader)
    return recorded(_poles_capped(closed, leader[on_seam]) if len(twins) else closed, mesh, "auto")


def _leaders(mesh: MeshArrays, links: Ints, slits: Ints) -> Ints:
    """For each vertex, the first that it is linked to. Only `slits` may have one leader at both ends."""
    leader = components(mesh.vertex_count, links)
    inner = mesh.ends[leader[mesh.ends[:, 0]] == leader[mesh.ends[:, 1]]]
    inner = inner[~np.isin(pair_keys(*inner.T), pair_keys(*slits.T))]
    if not len(inner):
        return leader
    risky = np.isin(leader[links[:, 0]], leader[inner[:, 0]])
    closest_first = np.argsort(_gaps(coordinates_of(mesh), *links[risky].T), kind="stable")
    allowed = np.array(list(_harmless(links[risky][closest_first], inner)), np.int32).reshape(-1, 2)
    return components(mesh.vertex_count, np.ascontiguousarray(np.r_[links[~risky], allowed]))


def _harmless(links: Ints, edges: Ints) -> Iterator[tuple[int, int]]:
    """The links in turn, but for those that would join the ends of one of these edges."""
    groups = {vertex: {vertex} for vertex in links.ravel().tolist()}
    neighbours: dict[int, list[int]] = defaultdict(list)
    for u, v in np.r_[edges, edges[:, ::-1]].tolist():
        neighbours[u].append(v)
    for u, v in links.tolist():
        small, large = sorted((groups[u], groups[v]), key=len)
        if small is not large and all(large.isdisjoint(neighbours[vertex]) for vertex in small):
            large |= small
            groups.update(dict.fromkeys(small, large))
            yield u, v


def _poles_capped(mesh: MeshArrays, on_seam: Ints) -> MeshArrays:
    """A seam that ends in a pole leaves a hole of no size. A face closes it, and its edges stay."""
    points, edges, lengths = coordinates_of(mesh), boundary_edges(mesh), mesh.attributes["length"]
    with np.errstate(all="ignore"):
        slack = Slack(points, mesh.rounding)
    if mesh.skin is not None or not np.any(lengths[edges] <= 2 * slack.most):
        return mesh
    longest = np.zeros(mesh.vertex_count)
    np.maximum.at(longest, mesh.ends.ravel(), np.repeat(lengths, 2))
    corners, sides = rims(gluing_of(mesh))
    first, sizes = corners.start[:-1], np.diff(corners.start)
    centres, reach = np.repeat(corners.items[first], sizes), longest[corners.items]
    with np.errstate(all="ignore"):
        tiny = slack.explains(points[corners.items], points[centres], reach)
        tiny &= _gaps(points, corners.items, centres) < WIDEST_GAP * reach
    poles = np.logical_and.reduceat(tiny, first) & np.logical_or.reduceat(
        np.isin(corners.items, on_seam), first
    )
    kept = np.repeat(poles, sizes)
    caps = Ragged(np.append(0, np.cumsum(sizes[poles])), corners.items[kept])
    return replace(mesh, faces=joined([mesh.faces, caps]), sides=np.r_[mesh.sides, sides.items[kept]])
