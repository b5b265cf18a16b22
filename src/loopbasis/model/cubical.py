"""From solid voxels to their squares. Time and memory follow the number of voxels, and not their box."""

from dataclasses import replace
from itertools import combinations, product
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs
from loopbasis.errors import InputError, check_choice, check_size, shown
from loopbasis.kernels.polygons import lengths_of
from loopbasis.model.mesh_arrays import MeshArrays, mesh_arrays
from loopbasis.model.simplices import faces_of
from loopbasis.model.voxels import CONNECTIVITIES, Voxels, check_image, check_room, solid_keys, spaced

# Two halves along one diagonal, and a third triangle that makes the other diagonal homologous to them.
_CROSSED = [[0, 1, 2], [0, 2, 3], [0, 1, 3]]


def mesh_of_mask(mask: Any, spacing: Any, connectivity: str, diagonals: bool) -> MeshArrays:
    check_choice("connectivity", connectivity, CONNECTIVITIES)
    if diagonals not in (True, False):
        raise InputError(f"diagonals must be True or False, not {shown(diagonals)}")
    try:
        mask = np.asanyarray(mask)
    except ValueError:
        raise InputError("the mask's rows differ in length") from None
    check_image(mask)
    affine, top = spaced(np.eye(4), spacing, mask.ndim), mask.max().item()

    def is_solid(slab: Array) -> Any:
        if slab.dtype != np.bool_ and not (top >= 0 and np.all((slab == 0) | (slab == top))):
            cause = f"a mask holds 0 and one higher value, but this ranges from {mask.min():g} to {top:g}"
            raise InputError(f"{cause}; pass a comparison, such as image >= threshold")
        return slab != 0

    choices = {"threshold": top + 0 or 1, "spacing": np.asarray(spacing).tolist()}
    choices |= {"connectivity": connectivity, "diagonals": bool(diagonals)}
    return mesh_of_voxels(Voxels(mask.shape, solid_keys(mask, is_solid, diagonals), affine, choices))


def mesh_of_voxels(voxels: Voxels) -> MeshArrays:
    by_corners, diagonals = voxels.choices["connectivity"] == "corners", voxels.choices["diagonals"]
    keys = _corners(voxels) if by_corners else voxels.keys
    check_room(len(voxels.keys), len(keys), len(voxels.shape), diagonals)
    check_size(len(keys) * (27 if diagonals else 12), "face corners")
    following = [_places(keys, keys + step) for step in voxels.steps]
    lowest = _places(keys, voxels.keys) if by_corners else None
    if lowest is not None:
        squares, lines = _sides_of_cubes(lowest, following), np.zeros((0, 2), np.int32)
    else:
        squares, lines = _between_centres(following)
    implied = _lowest_sides(squares, following, lowest)
    squares = np.concatenate([squares[~implied], squares[implied]])
    faces = faces_of(lines, squares[:, _CROSSED].reshape(-1, 3) if diagonals else squares)
    mesh, indices = mesh_arrays(None, faces, len(keys)), voxels.indices(keys)
    lengths = _lengths(voxels, indices, mesh.ends)
    return replace(
        mesh,
        weights=lengths,
        attributes=dict.fromkeys(["weight", "length"], lengths),
        points=voxels.in_space(indices - 0.5 * by_corners),
        skin=~_inner(keys, voxels, by_corners) if len(voxels.shape) == 3 else None,
        voxels=voxels,
        implied=None if diagonals else (faces, int(np.count_nonzero(implied))),
    )


def skin_of(voxels: Voxels) -> tuple[Floats, Ints]:
    """The points and squares to draw: the sides that only one cube has, or else all the pixels."""
    keys, steps, squares = voxels.keys, voxels.steps, []
    for across, along in combinations(steps, 2):
        first = keys
        if normal := sum(steps) - across - along:
            first = np.setxor1d(keys, keys + normal, assume_unique=True)
        squares.append(first[:, None] + [0, across, across + along, along])
    corners, numbers = np.unique(np.concatenate(squares), return_inverse=True)
    return voxels.in_space(voxels.indices(corners) - 0.5), numbers.astype(np.int32).reshape(-1, 4)


def voxels_along(voxels: Voxels, edges: Ints, tails: Ints) -> Longs:
    """For each step of a walk, by its two ends and its tail: the index of a solid voxel that it touches."""
    if voxels.choices["connectivity"] == "faces":
        return voxels.indices(voxels.keys[tails])
    ends = voxels.indices(_corners(voxels)[edges.ravel()]).reshape(-1, 2, len(voxels.shape))
    found = np.zeros_like(ends[:, 0])
    for offset in product((0, 1), repeat=len(voxels.shape)):
        index = ends.min(axis=1) - offset
        fits = (ends.max(axis=1) <= index + 1).all(axis=1) & (_places(voxels.keys, index @ voxels.steps) >= 0)
        found[fits] = index[fits]
    return found


def _corners(voxels: Voxels) -> Longs:
    keys = voxels.keys
    for step in voxels.steps:
        both = np.sort(np.concatenate([keys, keys + step]), kind="stable")  # which merges the two runs
        keys = both[np.diff(both, prepend=-1) > 0]
    return keys


def _places(keys: Longs, wanted: Longs) -> Ints:
    """Where each stands among the sorted keys, or -1."""
    at = keys.searchsorted(wanted)
    return np.where(keys.take(at, mode="clip") == wanted, at, -1).astype(np.int32)


def _squares(first: Array, across: Ints, along: Ints) -> Ints:
    return np.stack([first, across[first], along[across[first]], along[first]], axis=1, dtype=np.int32)


def _sides_of_cubes(lowest: Ints, following: list[Ints]) -> Ints:
    """`lowest` is a corner of each cube, and `following` gives each vertex's neighbour along each axis."""
    if len(following) == 2:
        return _squares(lowest, *following)
    squares = []
    for axis in range(3):
        starts = np.zeros(len(following[axis]), np.bool_)
        starts[lowest] = starts[following[axis][lowest]] = True
        squares.append(_squares(np.flatnonzero(starts), following[axis - 2], following[axis - 1]))
    return np.concatenate(squares)


def _between_centres(following: list[Ints]) -> tuple[Ints, Ints]:
    """The squares of four solid voxels, and the edges that are a side of none."""
    squares, bare = [], [heads >= 0 for heads in following]
    for a, b in combinations(range(len(following)), 2):
        rows = _squares(np.arange(len(following[a])), following[a], following[b])
        squares.append(rows := rows[rows.min(axis=1) >= 0])
        bare[a][rows[:, [0, 3]]] = bare[b][rows[:, :2]] = False
    lines = [np.c_[np.flatnonzero(flags), heads[flags]] for flags, heads in zip(bare, following, strict=True)]
    return np.concatenate(squares), np.concatenate(lines, dtype=np.int32)


def _lowest_sides(squares: Ints, following: list[Ints], lowest: Ints | None) -> Flags:
    """The squares that are the side of a cube towards lower x. Each is the sum of its cube's other five.

    `lowest` is a corner of each cube. Without it, any eight vertices round a cube make one.
    """
    if len(following) == 2:
        return np.zeros(len(squares), np.bool_)
    first, onward = squares[:, 0], following[0]
    across_x = (onward[first] != squares[:, 1]) & (onward[first] != squares[:, 3])
    has_cube = (onward[squares] >= 0).all(axis=1) if lowest is None else np.isin(first, lowest, kind="table")
    sides: Flags = across_x & has_cube
    return sides


def _inner(keys: Longs, voxels: Voxels, by_corners: bool) -> Flags:
    """Which vertices have solid voxels all round them."""
    inner = voxels.keys
    for step in voxels.steps * (1 if by_corners else 2):
        inner = inner[_places(inner, inner - step) >= 0]
    flags = np.zeros(len(keys), np.bool_)
    flags[_places(keys, inner if by_corners else inner - sum(voxels.steps))] = True
    return flags


def _lengths(voxels: Voxels, indices: Longs, ends: Ints) -> Floats:
    """By each edge's direction, so that parallel edges tie exactly, wherever the image lies."""
    axes = len(voxels.shape)
    moves = np.array(list(product((-1, 0, 1), repeat=axes))) @ voxels.affine[:3, :axes].T
    still = len(moves) // 2
    by_move = lengths_of(moves, np.array([(still, move) for move in range(len(moves))], np.int32))
    code = indices @ 3 ** np.arange(axes)[::-1]
    lengths: Floats = by_move[still + code[ends[:, 1]] - code[ends[:, 0]]]
    return lengths
