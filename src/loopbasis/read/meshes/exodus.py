"""Exodus II, through netCDF4. meshio drops the blocks' names, and lacks common types such as TET10."""

import re
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.mesh import Mesh
from loopbasis.read.confined import read_apart
from loopbasis.read.meshes.cells import Block, CellData, mesh_of_cells
from loopbasis.read.meshes.hdf5 import SIGNATURE, check_hdf5
from loopbasis.read.meshes.regions import Parts, parts_from
from loopbasis.read.options import Context

# The first three letters of a type tell its shape.
_SHAPES = {"TRI": "triangle", "QUA": "quad", "TET": "tetra", "PYR": "pyramid", "WED": "wedge"}
_SHAPES |= (
    {"HEX": "hexahedron"}
    | dict.fromkeys(("BAR", "BEA", "TRU", "EDG"), "line")
    | {"SPH": "vertex", "CIR": "vertex"}
)


def parse(data: bytes, context: Context) -> Mesh:
    for module in "h5py", "netCDF4":
        require(module, "meshio", "reading Exodus files")
    if not data.startswith((b"CDF", SIGNATURE)):
        raise InputError("an Exodus file is in the format netCDF, and this is not")
    points, blocks, parts = read_apart(partial(_read, context), data, "Exodus")
    return mesh_of_cells(points, blocks, context.reading.region, CellData(parts.copy))


def _read(context: Context, path: str) -> tuple[Array, list[Block], Parts]:
    """From memory, as the library would pad a truncated file on disk with zeros."""
    data = Path(path).read_bytes()
    if data.startswith(SIGNATURE):
        check_hdf5(path, context)
    with import_module("netCDF4").Dataset(path, memory=data) as file:
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        arrays = file.variables
        axes = arrays["coord"][:] if "coord" in arrays else _axes(file)
        points = np.array(axes, np.float64).T
        blocks, named, count = [], [], 0
        for name in filter(re.compile(r"connect[0-9]+").fullmatch, arrays):
            cells = arrays[name][:].astype(np.int64) - 1
            blocks.append(Block(_shape(arrays[name].elem_type, cells.shape, points.shape[1]), cells))
            rows, count = slice(count, count + len(cells)), count + len(cells)
            named += [(label, rows) for label in _names(arrays, int(name.removeprefix("connect")) - 1)]
        if count != len(file.dimensions["num_elem"]):
            raise InputError("the blocks do not hold as many elements as the file says")
    return points, blocks, parts_from(named)


def _axes(file: Any) -> list[Array]:
    return [file.variables[f"coord{axis}"][:] for axis in "xyz"[: len(file.dimensions["num_dim"])]]


def _shape(kind: str, size: tuple[int, ...], dimension: int) -> str:
    """A shell of few nodes is a line in the plane, and a triangle in space."""
    key = kind[:3].upper()
    if len(size) == 2 and key == "SHE":
        return "quad" if size[1] in (4, 8, 9) else "line" if size[1] < 3 or dimension < 3 else "triangle"
    if len(size) != 2 or key not in _SHAPES:
        raise InputError(f"the element type {shown(kind)} is not supported")
    return _SHAPES[key]


def _names(arrays: Any, block: int) -> list[str]:
    """The block's name and its id."""
    name = arrays["eb_names"][block].tobytes().partition(b"\0")[0] if "eb_names" in arrays else b""
    return [
        name.decode(errors="replace").strip(),
        str(arrays["eb_prop1"][block]) if "eb_prop1" in arrays else "",
    ]
