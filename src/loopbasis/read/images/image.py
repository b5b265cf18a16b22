"""An image as a parser hands it over, and the mesh of its solid voxels."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats
from loopbasis.errors import InputError, option
from loopbasis.model.cubical import mesh_of_voxels
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import holding
from loopbasis.model.voxels import Voxels, check_image, slabs, solid_keys, spaced
from loopbasis.read.formats import IMAGE
from loopbasis.read.options import Reading


class Image(NamedTuple):
    values: Any  # an array, or a proxy that can be sliced like one
    affine: Floats = np.eye(4)  # takes a voxel's index to its centre
    x_last: bool = False  # whether its axes are z, y and x


def mesh_of_image(image: Image, reading: Reading) -> Mesh:
    reading = reading.applied([*IMAGE, "format", "member", "array"], "an image")
    values, diagonals = image.values, bool(reading.diagonals)
    check_image(values)
    affine = _affine(image, reading.spacing)
    choices = {name: value for name, value in reading.given().items() if name in IMAGE}
    choices |= {"connectivity": reading.connectivity or "corners", "diagonals": diagonals}
    if reading.label is None and reading.threshold is None:
        choices["threshold"] = _higher_of_two(values)
    rule, test = ("threshold", np.greater_equal) if reading.label is None else ("label", np.equal)
    keys = solid_keys(values, lambda slab: test(_numbers(slab), choices[rule]), diagonals)
    if not len(keys):
        raise InputError(f"no voxel is solid under {option(rule, choices[rule])}: {_range_of(values)}")
    mesh = mesh_of_voxels(Voxels(values.shape, keys, affine, choices))
    return holding(Mesh, replace(mesh, steps=reading.given()))


def _numbers(slab: Array) -> Array:
    return slab.view(np.uint8) if slab.dtype == np.bool_ else slab


def _affine(image: Image, spacing: Any) -> Floats:
    affine, axes = image.affine, image.values.ndim
    if not np.isfinite(affine).all() or np.linalg.matrix_rank(affine[:3, :axes]) < axes:
        if spacing is None:
            raise InputError("the image's spacing or affine is not valid; give spacing= (--spacing)")
        affine = np.eye(4)
    if spacing is None:
        return affine
    return spaced(affine, np.flip(spacing) if image.x_last else spacing, axes)


def _higher_of_two(values: Any) -> float:
    seen: set[float] = set()
    for _, slab in slabs(values):
        low, high = _numbers(slab).min(), _numbers(slab).max()
        seen |= {low.item(), high.item()}
        if len(seen) > 2 or not np.all((slab == low) | (slab == high)):
            break
    else:
        if len(seen) == 2 and np.isfinite(max(seen)):
            return max(seen)
    raise InputError(
        f"the image does not have just two values: {_range_of(values)}; say which voxels are solid, with "
        "threshold=T (--threshold) for those at or above T, or label=N (--label) for those equal to N"
    )


def _range_of(values: Any) -> str:
    ends = np.array(
        [
            [np.fmin.reduce(slab, axis=None), np.fmax.reduce(slab, axis=None), slab.max()]
            for _, slab in slabs(values)
        ],
        np.float64,
    )
    gaps = ", and some are NaN" * bool(np.isnan(ends).any())
    return f"its values range from {np.fmin.reduce(ends[:, 0]):g} to {np.fmax.reduce(ends[:, 1]):g}{gaps}"
