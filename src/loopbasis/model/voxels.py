"""An image's solid voxels, kept without the box around them."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Longs
from loopbasis.errors import InputError, shown
from loopbasis.memory import check_memory

Connectivity: TypeAlias = Literal["corners", "faces"]
CONNECTIVITIES = get_args(Connectivity)
_SLAB = 1 << 22  # voxels that are looked at together
# Per vertex of the mesh, by dimension and diagonals: about the peak in solving a porous image.
_BYTES = {(2, False): 500, (2, True): 800, (3, False): 800, (3, True): 1600}


@dataclass(frozen=True, eq=False)
class Voxels:
    """A voxel's key is its flat index in a box that is one larger each way, so that no step wraps round.

    A corner has the key of the voxel whose lowest corner it is.
    """

    shape: tuple[int, ...]
    keys: Longs  # of the solid ones, sorted
    affine: Floats  # 4 by 4. It takes a voxel's index to its centre.
    choices: Mapping[str, Any]  # the options of `read` that give the same mesh again

    @property
    def steps(self) -> list[int]:
        """What a step along each axis adds to a key."""
        return _steps(self.shape)

    def indices(self, keys: Array) -> Longs:
        return np.stack(np.unravel_index(keys, np.add(self.shape, 1)), axis=1)

    def in_space(self, indices: Array) -> Floats:
        axes = len(self.shape)
        points: Floats = indices @ self.affine[:3, :axes].T + self.affine[:3, 3]
        return points if axes == 3 or self.affine[2, [0, 1, 3]].any() else points[:, :2].copy()


def _steps(shape: tuple[int, ...]) -> list[int]:
    return [math.prod(size + 1 for size in shape[axis + 1 :]) for axis in range(len(shape))]


def slabs(values: Any) -> Iterator[tuple[tuple[int, ...], Array]]:
    """An array, or a proxy of one, in parts that lie together in memory. Each comes with its first index."""
    axis = 0 if isinstance(values, np.ndarray) and values.flags.c_contiguous else values.ndim - 1
    depth = max(1, _SLAB * values.shape[axis] // max(1, math.prod(values.shape)))
    for at in range(0, values.shape[axis], depth):
        first = tuple(at * (other == axis) for other in range(values.ndim))
        yield first, np.asarray(values[(slice(None),) * axis + (slice(at, at + depth),)])


def solid_keys(values: Any, is_solid: Callable[[Array], Flags], diagonals: bool) -> Longs:
    """The voxels are counted first, so that too many are refused before they take any memory."""
    count = sum(int(np.count_nonzero(is_solid(slab))) for _, slab in slabs(values))
    check_room(count, count, values.ndim, diagonals)
    steps, parts = _steps(values.shape), [np.zeros(0, np.int64)]
    for first, slab in slabs(values):
        parts.append(np.dot(first, steps) + sum(map(np.multiply, np.nonzero(is_solid(slab)), steps)))
    return np.sort(np.concatenate(parts), kind="stable")


def check_room(voxels: int, vertices: int, axes: int, diagonals: bool) -> None:
    needed = vertices * _BYTES[axes, diagonals]
    check_memory(needed, f"{voxels:,} solid voxels", "crop the image, or take a coarser one")


def check_image(values: Any) -> None:
    if values.ndim not in (2, 3) or not all(values.shape):
        raise InputError(f"an image has two or three dimensions, but this has the shape {values.shape}")
    if values.dtype.kind not in "biuf":
        raise InputError(f"an image has one real number for each voxel, but this has the type {values.dtype}")
    if np.ma.is_masked(values):
        raise InputError("some of the image's voxels are masked; give them a value with `filled`")


def is_spacing(spacing: Any) -> bool:
    try:
        sizes = np.asarray(spacing)
    except ValueError:
        return False
    fits = sizes.dtype.kind in "iuf" and sizes.ndim <= 1 and 1 <= sizes.size <= 3
    return fits and bool(np.all((sizes > 0) & (sizes < np.inf)))


def spaced(affine: Floats, spacing: Any, axes: int) -> Floats:
    """The same directions and origin, with voxels of another size."""
    if not is_spacing(spacing) or np.size(spacing) not in (1, axes):
        raise InputError(f"spacing must be a positive number, or {axes} of them, not {shown(spacing)}")
    result = affine.copy()
    result[:3, :axes] *= np.asarray(spacing) / np.linalg.norm(affine[:3, :axes], axis=0)
    return result
