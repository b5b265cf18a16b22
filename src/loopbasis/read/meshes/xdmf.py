"""XDMF with one grid, whose arrays are in the text or in HDF5 files. meshio misreads mixed topologies."""

import os
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.mesh import Mesh
from loopbasis.read.confined import read_apart
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.meshes.cells import CORNERS, Block, CellData, mesh_of_cells
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.from_meshio import LABELS
from loopbasis.read.meshes.hdf5 import check_hdf5
from loopbasis.read.meshes.regions import Parts, numbered_parts, parts_from
from loopbasis.read.options import Context
from loopbasis.read.text.xml import Markup, xml_text

# A curved type has its number of nodes after its name. Those that start with "poly" may have any.
_SHAPES = {"polyvertex": "vertex", "polyline": "polyline", "polygon": "polygon", "edge": "line"}
_SHAPES |= {
    "tri": "triangle",
    "qua": "quad",
    "tet": "tetra",
    "pyr": "pyramid",
    "wed": "wedge",
    "hex": "hexahedron",
}
_CODES = {  # in a mixed topology
    **dict(enumerate("polyvertex polyline polygon tri qua tet pyr wed hex".split(), 1)),  # noqa: SIM905
    **dict(enumerate("edge_3 qua_9 tri_6 qua_8 tet_10 pyr_13 wed_15 wed_18".split(), 0x22)),  # noqa: SIM905
    **dict(enumerate((f"hex_{size}" for size in (20, 24, 27, 64, 125, 216, 343, 512, 729, 1000)), 0x30)),
}


class Document(NamedTuple):
    text: bytes
    root: Element
    files: dict[str, bytes]  # by the names that the tree now has for them


def split(data: bytes, context: Context) -> Iterator[Document]:
    Markup().walk(text := xml_text(data), lambda *_: None)  # which refuses entities
    with refusing("XDMF"):
        root = fromstring(text)
    grids, names = list(root.iter("Grid")), dict[str, str]()
    if root.tag != "Xdmf" or len(grids) != 1:
        raise InputError(f"an XDMF file must have one grid to be read, and this has {len(grids):,}")
    grids[0][:] = [part for part in grids[0] if part.tag != "Attribute" or part.get("Name") in LABELS]
    for item in root.iter("DataItem"):
        if (format := item.get("Format", "XML")) == "HDF":
            name, _, entry = (item.text or "").strip().rpartition(":")
            item.text = f"{names.setdefault(name, f'{len(names)}.h5')}:{entry}"
        elif format != "XML" or len(item):
            kind = item.get("ItemType", format) if len(item) else format
            raise InputError(f"arrays of the kind {shown(kind)} are not supported; save them as HDF")
    yield Document(text, root, {copy: context.file_beside(name) for name, copy in names.items()})


def parse(document: Document, context: Context) -> Mesh:
    require("h5py", "meshio", "reading XDMF files")
    text, root, files = document
    context = context._replace(file_bytes=context.file_bytes + sum(map(len, files.values())))
    points, blocks, parts = read_apart(partial(_read, root, context), text, "XDMF", beside=files)
    return as_printed(mesh_of_cells(points, blocks, context.reading.region, CellData(parts.copy)), text)


def _read(root: Element, context: Context, path: str) -> tuple[Array, list[Block], Parts]:
    def values(element: Element) -> Array:
        """Flat, since an array's shape is free, and only the order of its values counts."""
        (item,) = element.iter("DataItem")
        text = (item.text or "").strip()
        if reference := item.get("Reference"):
            return values(
                root.findall((text if reference == "XML" else reference).replace("/Xdmf", ".", 1))[0]
            )
        if item.get("Format") != "HDF":
            return (
                np.array(text.split(), np.float64)
                .reshape(list(map(int, item.attrib["Dimensions"].split())))
                .ravel()
            )
        name, entry = text.split(":")
        check_hdf5(name := os.path.join(os.path.dirname(path), name), context)
        with import_module("h5py").File(name, "r") as file:
            return np.ravel(file[entry][()])

    (geometry,), (topology,) = root.iterfind(".//Grid/Geometry"), root.iterfind(".//Grid/Topology")
    if (axes := geometry.get("GeometryType") or geometry.get("Type", "XYZ")) not in ("XY", "XYZ"):
        raise InputError(f"a geometry of the type {shown(axes)} is not supported")
    if topology.get("BaseOffset", "0") != "0" or "Order" in topology.attrib:
        raise InputError("a topology with a BaseOffset or an Order is not supported")
    blocks = _blocks(topology, values(topology))
    count = sum(len(block.cells) for block in blocks)
    labels = (
        values(part).astype(np.int64).reshape(count)
        for part in root.iterfind(".//Grid/Attribute[@Center='Cell']")
    )
    return (
        values(geometry).reshape(-1, len(axes)),
        blocks,
        parts_from(numbered_parts(next(labels, np.zeros(0)))),
    )


def _blocks(topology: Element, nodes: Array) -> list[Block]:
    if np.any(nodes % 1 != 0):
        raise InputError("the nodes of the cells are not all integers")
    nodes, kind = nodes.astype(np.int64), (topology.get("TopologyType") or topology.attrib["Type"]).lower()
    if kind != "mixed":
        shape, size = _shape_and_size(kind)
        return [Block(shape, nodes.reshape(-1, size or int(topology.get("NodesPerElement", 2))))]
    runs = groupby(_mixed_cells(nodes.tolist()), key=lambda cell: (cell[0], len(cell[1])))
    return [Block(shape, np.array([nodes for _, nodes in run])) for (shape, _), run in runs]


def _shape_and_size(kind: str) -> tuple[str, int]:
    """The size is 0 if the type leaves it open."""
    name, _, size = kind.partition("_")
    if (shape := _SHAPES.get(name) or _SHAPES.get(name[:3])) is None or not (size or "0").isdecimal():
        raise InputError(f"the XDMF cell type {shown(kind)} is not supported")
    return shape, int(size or CORNERS.get(shape, 0))


def _mixed_cells(values: list[int]) -> Iterator[tuple[str, list[int]]]:
    """Each is its type and its nodes, with a count between where the type leaves that open."""
    at = 0
    while at < len(values):
        shape, size = _shape_and_size(_CODES.get(values[at], str(values[at])))
        at, size = (at + 1, size) if size else (at + 2, values[at + 1])
        if not 0 < size <= len(values) - at:
            raise InputError("a cell of the mixed topology has a wrong size; is the file truncated?")
        yield shape, values[at : at + size]
        at += size
