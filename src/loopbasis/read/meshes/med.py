"""Salome's MED, through h5py. meshio lacks several types of cell, and stops at some fields and families."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.mesh import Mesh
from loopbasis.read.confined import read_apart
from loopbasis.read.meshes.cells import Block, CellData, mesh_of_cells
from loopbasis.read.meshes.hdf5 import check_hdf5
from loopbasis.read.meshes.regions import Parts, numbered_parts, parts_from
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import as_text

_TYPES = {
    "vertex": "PO1",
    "line": "SE2 SE3 SE4",
    "triangle": "TR3 TR6 TR7",
    "quad": "QU4 QU8 QU9",
    "tetra": "TE4 T10",
    "pyramid": "PY5 P13",
    "wedge": "PE6 P15 P18",
    "hexahedron": "HE8 H20 H27",
}
_SHAPES = {code: shape for shape, codes in _TYPES.items() for code in codes.split()}


def parse(data: bytes, context: Context) -> Mesh:
    require("h5py", "meshio", "reading MED files")
    points, blocks, parts = read_apart(partial(_read, context), data, "MED")
    return mesh_of_cells(points, blocks, context.reading.region, CellData(parts.copy))


def _read(context: Context, path: str) -> tuple[Array, list[Block], Parts]:
    check_hdf5(path, context)
    with import_module("h5py").File(path, "r") as file:
        name = _only(file["ENS_MAA"], "mesh")
        mesh = file["ENS_MAA"][name]
        if mesh.attrs.get("REP", 0):
            raise InputError("only Cartesian coordinates are supported in MED files")
        step = mesh if "NOE" in mesh else mesh[_only(mesh, "time step")]
        groups = dict(_groups(step.get("FAS") or file.get(f"FAS/{name}", {})))
        blocks, named, count = [], [], 0
        for code, cells in step["MAI"].items():
            if code not in _SHAPES:
                raise InputError(f"cells of the type {shown(code)} are not supported")
            blocks.append(Block(_SHAPES[code], _rows(cells["NOD"]).astype(np.int64, casting="safe") - 1))
            size = len(blocks[-1].cells)
            for family, rows in (
                numbered_parts(cells["FAM"][()].reshape(size), count) if "FAM" in cells else ()
            ):
                named += [(group, rows) for group in groups.get(int(family), ())]
            count += size
        return _rows(step["NOE/COO"]), blocks, parts_from(named)


def _only(group: Any, noun: str) -> str:
    if len(group) != 1:
        raise InputError(f"a MED file must have one {noun} to be read, and this has {len(group):,}")
    return str(next(iter(group)))


def _rows(dataset: Any) -> Array:
    """They are stored column by column."""
    return np.reshape(dataset[()], (dataset.attrs["NBR"], -1), order="F")


def _groups(families: Any) -> Iterator[tuple[int, list[str]]]:
    """Each family of cells, by its number, with the names of the groups that it is in."""
    for family in families.get("ELEME", {}).values():
        names = (bytes(row.astype(np.uint8)).partition(b"\0")[0] for row in family.get("GRO/NOM", ()))
        yield family.attrs["NUM"], [as_text(name).strip() for name in names]
