"""VTK's data sets, which PyVista's are too. The blocks of a composite one stay apart."""

from collections.abc import Iterator
from typing import Any

from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.read.images.image import Image
from loopbasis.read.images.vtk import image_of, is_image
from loopbasis.read.meshes.vtk.grids import Grid, grid_of, mesh_of_grids
from loopbasis.read.options import Reading


def convert(source: Any, reading: Reading) -> Mesh | Image:
    if is_image(source):
        return image_of(source, reading.array)
    return mesh_of_grids(list(_pieces(source, ())), reading.region)


def _pieces(data: Any, names: tuple[str, ...]) -> Iterator[tuple[Grid, tuple[str, ...]]]:
    """Each data set, with the names of the blocks that hold it. A block without a name has its number."""
    if data is None or data.IsA("vtkTable"):
        return
    if data.IsA("vtkDataSet"):
        yield grid_of(data), names
        return
    kinds = "Block", "PartitionedDataSet", "Partition"
    if not (kind := next((kind for kind in kinds if hasattr(data, f"GetNumberOf{kind}s")), None)):
        raise InputError(f"a {data.GetClassName()} is not supported")
    for at in range(getattr(data, f"GetNumberOf{kind}s")()):
        name = data.GetMetaData(at).Get(data.NAME()) if data.HasMetaData(at) else None
        yield from _pieces(getattr(data, f"Get{kind}")(at), (*names, name or str(at)))
