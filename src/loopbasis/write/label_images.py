"""Loops as an image like the input, in which the voxels along loop i have the value i + 1."""

import gzip
import io
from collections.abc import Callable

import numpy as np

from loopbasis.arrays import Array, Floats
from loopbasis.errors import InputError
from loopbasis.extras import require
from loopbasis.kernels.ragged import owners
from loopbasis.model.cubical import voxels_along
from loopbasis.model.cycles import Cycles
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.model.voxels import Voxels


def required_voxels(source: SkeletonArrays) -> Voxels:
    if not isinstance(source, MeshArrays) or source.voxels is None:
        raise InputError("only the loops of an image can be written as an image; write .vtk, .obj or .json")
    return source.voxels


def label_image(basis: Cycles, extension: str) -> bytes:
    """Where loops share a voxel, the lightest has it."""
    voxels = required_voxels(basis.source)
    along = voxels_along(voxels, basis.source.ends[basis.edges.items], basis.vertices)
    places, first = np.unique(np.ravel_multi_index(tuple(along.T), voxels.shape), return_index=True)
    labels = np.zeros(voxels.shape, np.min_scalar_type(len(basis)))
    labels.flat[places] = owners(basis.edges)[first] + 1
    return IMAGES[extension](labels, voxels.affine)


def _nifti(labels: Array, affine: Floats) -> bytes:
    nibabel = require("nibabel", "images", "writing NIfTI files")
    image = (nibabel.Nifti1Image if max(labels.shape) < 2**15 else nibabel.Nifti2Image)(labels, affine)
    image.header.set_intent("label")
    return bytes(image.to_bytes())


def _npy(labels: Array, affine: Floats) -> bytes:
    np.save(file := io.BytesIO(), labels)
    return file.getvalue()


def _tiff(labels: Array, affine: Floats) -> bytes:
    """As OME-TIFF, which can hold the spacing along all three axes."""
    tifffile, axes = require("tifffile", "images", "writing TIFF files"), "ZYX"[-labels.ndim :]
    sizes = np.linalg.norm(affine[:3, : labels.ndim], axis=0).tolist()
    notes = {f"PhysicalSize{axis}": size for axis, size in zip(axes, sizes, strict=True)}
    notes |= {"axes": axes, "UUID": "urn:uuid:00000000-0000-0000-0000-000000000000"}  # or each run differs
    tifffile.imwrite(
        file := io.BytesIO(), labels, photometric="minisblack", compression="zlib", ome=True, metadata=notes
    )
    return file.getvalue()


IMAGES: dict[str, Callable[[Array, Floats], bytes]] = {
    ".nii": _nifti,
    ".nii.gz": lambda labels, affine: gzip.compress(_nifti(labels, affine), 6, mtime=0),
    ".npy": _npy,
    ".tif": _tiff,
    ".tiff": _tiff,
}
