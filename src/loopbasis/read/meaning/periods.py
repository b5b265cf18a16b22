"""Joining the nodes that a periodic mesh declares to be one."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, pair_keys
from loopbasis.errors import InputError, option
from loopbasis.kernels.forest import components
from loopbasis.model.mesh_arrays import Link, MeshArrays
from loopbasis.model.weld import coordinates_of, in_use, with_vertices_joined

_MOST_TURNS = 12
_ALIKE = 1e-3  # of an edge's length: by how much its copy may differ


def with_periods_settled(mesh: MeshArrays, periodic: bool | None) -> MeshArrays:
    if periodic is False or (periodic is None and not mesh.periods):
        return mesh
    pairs = np.concatenate([np.zeros((0, 2), np.int64), *(link.pairs for link in mesh.periods)])
    leader = _leaders(mesh, pairs)
    count = np.count_nonzero(leader != np.arange(len(leader)))
    if periodic and not len(pairs):
        raise InputError(f"{option('periodic', True)} does not apply, as the input lists no periodic nodes")
    if count and not periodic:
        raise InputError(
            f"the mesh says that it is periodic, and {count:,} of its nodes copy others; "
            f"{option('periodic', True)} joins them, and {option('periodic', False)} keeps them apart"
        )
    if not count:
        return mesh
    with np.errstate(all="ignore"):
        _check_fine(mesh, leader, mesh.periods)
    return with_vertices_joined(mesh, leader, rigid=True)


def _leaders(mesh: MeshArrays, pairs: Array) -> Ints:
    """For each vertex in use, the first of its copies that is in use too."""
    group = components(mesh.vertex_count, np.ascontiguousarray(pairs, np.int32))
    used = np.flatnonzero(in_use(mesh))
    first, leader = np.full(len(group), len(group)), np.arange(len(group), dtype=np.int32)
    np.minimum.at(first, group[used], used)
    leader[used] = first[group[used]]
    return leader


def _check_fine(mesh: MeshArrays, leader: Ints, links: Sequence[Link]) -> None:
    """A mesh has no self-loops or parallel edges. So edges may merge only if one is a copy of the other."""
    points, (tails, heads) = coordinates_of(mesh), leader[mesh.ends].T
    _, first, merged = np.unique(pair_keys(tails, heads), return_index=True, return_inverse=True)
    later = np.flatnonzero(first[merged] != np.arange(len(merged)))

    def steps(edges: Array) -> Floats:
        sign = np.where(tails[edges] < heads[edges], 1, -1)[:, None]
        step: Floats = sign * (points[mesh.ends[edges, 1]] - points[mesh.ends[edges, 0]])
        return step

    these, those = steps(later), steps(first[merged[later]])
    for turn in _turns(points, links):
        differ = ~(np.linalg.norm(these - those @ turn.T, axis=1) <= _ALIKE * np.linalg.norm(these, axis=1))
        later, these, those = later[differ], these[differ], those[differ]
    if len(faulty := np.r_[np.flatnonzero(tails == heads), later]):
        u, v = mesh.ends[faulty[0]]
        raise InputError(
            f"the periodic mesh is too coarse to be joined: the edge ({u}, {v}) would fall on another or "
            "on a point; mesh it with at least three cells along each period"
        )


def _turns(points: Floats, links: Sequence[Link]) -> list[Floats]:
    """What the periods do to a direction, alone and two at a time."""
    width = points.shape[1]
    unstated = [link.pairs for link in links if link.affine is None]
    found = [link.affine[:width, :width] for link in links if link.affine is not None]
    unstated += [np.concatenate(unstated)] if len(unstated) > 1 else []
    found += [_fitted(points[pairs]) for pairs in unstated if len(pairs) > 1]
    turns: list[Array] = [np.eye(width)]
    for turn in found:
        new = np.isfinite(turn).all() and not any(np.allclose(turn, other, atol=1e-6) for other in turns)
        if new and len(turns) < _MOST_TURNS:
            turns += [turn, np.linalg.pinv(turn)]
    return [a @ b for a, b in product(turns, repeat=2)]


def _fitted(pairs: Floats) -> Floats:
    """The rotation that best takes the second points to the first, by Kabsch's method."""
    copies, originals = (pairs - pairs.mean(axis=0)).transpose(1, 0, 2)
    left, _, right = np.linalg.svd(np.nan_to_num(copies.T @ originals, posinf=0, neginf=0))
    left[:, -1] *= np.sign(np.linalg.det(left @ right))
    turn: Floats = left @ right
    return turn
