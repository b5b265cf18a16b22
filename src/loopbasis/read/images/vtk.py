"""VTK's image data. The voxels are its points or its cells, whichever have the values."""

from importlib import import_module
from typing import Any

import numpy as np

from loopbasis.errors import InputError, listed, shown
from loopbasis.read.images.image import Image

_GHOSTS = "vtkGhostType"


def is_image(data: Any) -> bool:
    """Without values, it is a mere grid of cells."""
    return bool(data.IsA("vtkImageData") and {name for name, _, _ in _arrays(data)} - {_GHOSTS})


def image_of(data: Any, name: str | None) -> Image:
    arrays = _arrays(data)
    names = [each[0] for each in arrays]
    if _GHOSTS in names:
        raise InputError(
            f"the image has values, and may hide voxels; remove its array {_GHOSTS}, or the others"
        )
    if len(chosen := [each for each in arrays if name in (None, each[0])]) != 1:
        cause = "several arrays" if chosen else f"no array {shown(name)}"
        raise InputError(f"the image has {cause}; choose one of {listed(names)} with array= (--array)")
    [(name, array, of_cells)] = chosen
    if array.GetNumberOfComponents() != 1:
        raise InputError(f"the array {shown(name)} has several values for each voxel; save one of them")
    points, matrix = np.array(data.GetDimensions()), data.GetIndexToPhysicalMatrix()
    affine = np.array([[matrix.GetElement(row, column) for column in range(4)] for row in range(4)])
    affine[:3, 3] += affine[:3, :3] @ (np.array(data.GetExtent()[::2]) + 0.5 * of_cells * (points > 1))
    axes = np.argsort(points == 1, kind="stable")  # a flat image's own two come first
    shape = (points - of_cells)[points > 1]
    values = import_module("vtkmodules.util.numpy_support").vtk_to_numpy(array)
    if values.size != shape.prod():
        raise InputError(f"the array {shown(name)} has {values.size:,} values, not {shape.prod():,}")
    return Image(values.reshape(shape, order="F"), affine[:, [*axes, 3]])


def _arrays(data: Any) -> list[tuple[str, Any, bool]]:
    """Each one's name, itself, and whether it is over the cells."""
    return [
        (array.GetName() or f"array_{at}", array, of_cells)
        for fields, of_cells in ((data.GetPointData(), False), (data.GetCellData(), True))
        for at in range(fields.GetNumberOfArrays())
        if (array := fields.GetArray(at)) is not None
    ]
