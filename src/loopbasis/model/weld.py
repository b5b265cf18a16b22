"""Joining points that coincide: exactly, or to within a distance."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged, pair_keys, starts_of
from loopbasis.errors import InputError
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import lengths_of, next_corners
from loopbasis.model.appearance import carried
from loopbasis.model.mesh_arrays import MeshArrays, with_faces

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, with its bits well spread
_LARGEST_POWER = 500  # of two, whose squares can still be added up
_SAMPLE = 2_000  # points, whose neighbours predict the number of pairs
_MOST_PAIRS, _MOST_PAIRS_PER_POINT = 50_000_000, 100  # the larger of the two holds


def welded_mesh(mesh: MeshArrays, distance: float) -> MeshArrays:
    """As `Mesh.weld` describes."""
    used = np.flatnonzero(in_use(mesh))
    leader = np.arange(mesh.vertex_count, dtype=np.int32)
    leader[used] = used[first_near(coordinates_of(mesh)[used], distance)]
    return recorded(with_vertices_joined(mesh, leader), mesh, distance)


def in_use(mesh: MeshArrays) -> Flags:
    used = np.zeros(mesh.vertex_count, np.bool_)
    used[mesh.faces.items] = True
    return used


def coordinates_of(mesh: MeshArrays) -> Floats:
    if mesh.points is None:
        raise InputError("the mesh has no coordinates, so no vertices coincide")
    return mesh.points


def recorded(mesh: MeshArrays, before: MeshArrays, weld: float | str) -> MeshArrays:
    """With this weld among its steps, unless a wider one is, and with what it has changed."""
    earlier = mesh.steps.get("weld")
    if earlier and (weld == 0 or (not isinstance(earlier, str) and (weld == "auto" or weld < earlier))):
        weld = earlier
    steps = {name: value for name, value in mesh.steps.items() if name not in ("weight", "custom_weights")}
    used = [int(np.count_nonzero(in_use(each))) for each in (before, mesh)]
    changes = Counter(mesh.changes)
    changes.update(vertices_welded=used[0] - used[1], seams_closed=len(before.ends) - len(mesh.ends))
    return replace(mesh, steps=steps | {"weld": weld}, changes=changes, opened_by=None)


def with_vertices_joined(mesh: MeshArrays, leader: Ints, rigid: bool = False) -> MeshArrays:
    """The mesh with each vertex replaced by its leader, weighted by length.

    Edges are measured anew, unless `rigid`, or they cross a period and so are not as long as they look.
    """
    points = coordinates_of(mesh)
    faces, old_faces, old_corners = _faces_left(mesh, leader)
    skin = None if mesh.skin is None else np.bincount(leader[mesh.skin], minlength=len(leader)) > 0
    joined = with_faces(
        mesh, faces, skin=skin, appearance=carried(mesh.appearance, slice(None), old_faces, old_corners)
    )
    lengths, old = joined.weights, mesh.attributes["length"]
    tails, heads = leader[mesh.ends].T
    kept = np.flatnonzero((tails != heads) & (rigid | (old != lengths_of(points, mesh.ends))))
    if len(kept):
        at = np.searchsorted(pair_keys(*joined.ends.T), pair_keys(tails[kept], heads[kept]))
        lengths[at] = np.inf
        np.minimum.at(lengths, at, old[kept])
    return joined


def _faces_left(mesh: MeshArrays, leader: Ints) -> tuple[Ragged, Flags, Flags]:
    """Without those that shrink to a point or to another's edge, and with a solid's shared faces once.

    Also returns which of the old faces and corners are left.
    """
    start, corners = mesh.faces.start, leader[mesh.faces.items]
    kept = (corners != corners[next_corners(mesh.faces)]) | (mesh.sides < 0)
    before, sizes = np.diff(start), np.diff(starts_of(kept)[start])
    corners, gone = corners[kept], (sizes < before) & (sizes < 3)
    start = starts_of(sizes)

    def faces_left() -> Ragged:
        return Ragged(starts_of(sizes[~gone]), corners[np.repeat(~gone, sizes)])

    slivers = np.flatnonzero(gone & (sizes == 2))
    if len(slivers):  # a loop may run along them
        ends, others = corners[start[slivers, None] + [0, 1]], faces_left()
        edges = pair_keys(others.items, others.items[next_corners(others)])
        gone[slivers[~np.isin(pair_keys(*ends.T), edges)]] = False
    if mesh.skin is not None:
        gone |= _are_repeats(Ragged(start, corners), ~gone)
    return faces_left(), ~gone, kept & np.repeat(~gone, before)


def each_face_once(mesh: MeshArrays) -> MeshArrays:
    """Without the later copies of a face, in whichever direction. A solid has none."""
    usual = (
        1 if len(mesh.ends) <= mesh.vertex_count else 2
    )  # loose faces share an edge only with their copies
    if mesh.skin is not None or mesh.side_counts.max(initial=0) <= usual:
        return mesh
    crowded = np.logical_or.reduceat(
        np.append(mesh.side_counts > usual, False)[mesh.sides], mesh.faces.start[:-1]
    )
    if not (gone := _are_repeats(mesh.faces, crowded)).any():
        return mesh
    sizes = np.diff(mesh.faces.start)
    corners = np.repeat(~gone, sizes)
    return replace(
        mesh,
        faces=Ragged(starts_of(sizes[~gone]), mesh.faces.items[corners]),
        sides=mesh.sides[corners],
        appearance=carried(mesh.appearance, slice(None), ~gone, corners),
        steps={"weld": "auto", **mesh.steps},
        changes=Counter(mesh.changes) + Counter(repeated_faces=int(gone.sum())),
    )


def _are_repeats(faces: Ragged, among: Flags) -> Flags:
    sizes, repeats = np.diff(faces.start), np.zeros(len(among), np.bool_)
    for size in np.unique(sizes[among]).tolist():
        which = np.flatnonzero((sizes == size) & among)
        repeats[which] = first_same_face(
            faces.items[faces.start[which, None] + np.arange(size)]
        ) != np.arange(len(which))
    return repeats


def first_same_face(faces: Array) -> Longs:
    """Faces are compared from their least corner on, in the direction of its lesser neighbour."""
    size = faces.shape[1]
    turned = np.take_along_axis(faces, (faces.argmin(axis=1)[:, None] + np.arange(size)) % size, axis=1)
    backward = turned[:, 1 % size] > turned[:, -1]
    turned[backward, 1:] = turned[backward, :0:-1]
    return first_equal(turned.astype(np.int32, order="C"))


def welded(points: Array) -> tuple[Array, Ints]:
    """The distinct rows in order of first appearance, and each row's number among them.

    The coordinates are finite floats. Negative zeros among them are made positive, in place.
    """
    first = first_equal(points)
    is_new = first == np.arange(len(points))
    return points[is_new], (np.cumsum(is_new, dtype=np.int32) - 1)[first]


def first_equal(points: Array) -> Longs:
    """For each row of finite floats or integers, the first row that equals it. Zeros are made positive."""
    if not len(points):
        return np.zeros(0, np.int64)
    points += 0
    first = _first_with_same_hash(points)
    collided = np.zeros(len(points), np.bool_)
    for axis in points.T:
        collided |= axis != axis[first]
    if collided.any():  # a row's equals share its hash, so they have all collided too
        rows = np.flatnonzero(collided)
        _, index, inverse = np.unique(points[rows], axis=0, return_index=True, return_inverse=True)
        first[rows] = rows[index][inverse.ravel()]
    return first


def first_near(points: Floats, distance: float) -> Longs:
    """For each point, the first that a chain of steps no longer than `distance` leads to."""
    first = first_equal(points)
    if distance == 0 or not len(points):
        return first
    distinct = np.flatnonzero(first == np.arange(len(points)))
    links = distinct[_near_pairs(points[distinct], distance)].astype(np.int32)
    return components(len(points), links)[first].astype(np.int64)


def _near_pairs(points: Floats, distance: float) -> Longs:
    from scipy.spatial import cKDTree

    # The tree compares squares. A power of two brings those into range, and rounds nothing.
    shift = min(-math.frexp(distance)[1], _LARGEST_POWER - math.frexp(np.abs(points).max())[1])
    tree, radius = cKDTree(np.ldexp(points, shift), balanced_tree=False), math.ldexp(distance, shift)
    sample = tree.data[:: len(points) // _SAMPLE + 1]
    pairs = (tree.query_ball_point(sample, radius, return_length=True).mean() - 1) * len(points) / 2
    if pairs > max(_MOST_PAIRS, _MOST_PAIRS_PER_POINT * len(points)):
        raise InputError(f"the distance {distance:g} would weld whole regions, not seams; give a smaller one")
    found: Longs = tree.query_pairs(radius, output_type="ndarray")
    return found


def _first_with_same_hash(points: Array) -> Longs:
    """Each row's number rides in the low bits of its hash: sorting is several times faster than argsort."""
    shift = np.uint64(len(points).bit_length())
    keys = _hashes(points)
    keys >>= shift
    keys <<= shift
    keys |= np.arange(len(points), dtype=np.uint64)
    keys.sort()
    order = (keys & ((np.uint64(1) << shift) - np.uint64(1))).view(np.int64)
    keys >>= shift
    groups = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    first = keys.view(np.int64)
    first[order] = np.repeat(order[groups], np.diff(groups, append=len(points)))
    return first


def _hashes(points: Array) -> Array:
    hashes = np.zeros(len(points), np.uint64)
    for word in points.view(np.uint32).T:
        hashes += word
        hashes *= _MIXER
    return hashes
