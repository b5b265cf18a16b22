"""From meshio's meshes, with their sets of cells and their periodic nodes."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from loopbasis.arrays import Array, starts_of
from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import Link
from loopbasis.model.skeleton import changed
from loopbasis.read.confined import read_apart
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.meshes.cells import FLAT, SOLID, Block, CellData, mesh_of_cells, without_repeats
from loopbasis.read.meshes.regions import Parts, numbered_parts, parts_from
from loopbasis.read.options import Reading

_SYNONYMS = {"quadrilateral": "quad", "tetrahedron": "tetra", "curve": "line"}
_SHAPES = (*FLAT, *SOLID, "polygon", "polyhedron", "vertex", "line", "empty")
# The arrays in which meshio's readers leave the number of each cell's part.
LABELS = ["gmsh:physical", "netgen:index", "medit:ref", "nastran:ref", "su2:tag", "avsucd:material"]
LABELS += ["tetgen:ref", "ugrid:ref"]
_BOOKKEEPING = (*LABELS, "gmsh:", "cell_tags", "point_tags", "cell_ids")  # how those of no field begin
_NETGEN_CLOSE = (3, 4)  # kinds of identification that only pair up the sides of a thin layer


def require_meshio(format: str) -> None:
    """Import here what a reader needs, so that each fork has it."""
    require("meshio", "meshio", f"reading {format} files")


def read_by_meshio(
    reader: Callable[[str], Any],
    data: bytes,
    format: str,
    reading: Reading,
    beside: Mapping[str, bytes] | None = None,
) -> Mesh:
    """Some of its readers hang on a damaged file, and HDF5 can crash, so they run in a child process."""
    source = read_apart(reader, data, format, beside=beside)
    with refusing(format):
        return from_meshio(source, reading)


def from_meshio(source: Any, reading: Reading) -> Mesh:
    blocks = listed = [Block(_shape(block), block.data) for block in source.cells]
    points, cells = (
        {name: values for name, values in arrays.items() if not str(name).startswith(_BOOKKEEPING)}
        for arrays in (source.point_data, source.cell_data)
    )
    data = CellData(partial(_parts, source, None), points, cells)
    if "gmsh:physical" in source.cell_data and all(np.ndim(b.cells[:1]) == 2 for b in blocks):
        blocks, _, firsts = without_repeats(blocks, {})
        data = CellData(partial(_parts, source, listed), points, cells, firsts)
    mesh = mesh_of_cells(np.asarray(source.points), blocks, reading.region, data)
    return changed(mesh, periods=[] if reading.periodic is False else list(_links(source)))


def _parts(source: Any, with_repeats: list[Block] | None) -> Parts:
    parts = parts_from(_named_cells(source))
    return parts if with_repeats is None else without_repeats(with_repeats, parts)[1]


def _shape(block: Any) -> str:
    shape = re.sub(r"^vtk_\w+?_|\d+$", "", block.type.lower())
    if (shape := _SYNONYMS.get(shape, shape)) not in _SHAPES and len(block.data):
        raise InputError(f"cells of the type {shown(block.type)} are not supported")
    if isinstance(cells := block.data, np.ndarray) and cells.dtype.kind == "f" and np.any(cells % 1 != 0):
        raise InputError(f"the nodes of the {shape} cells are not all integers")
    return shape


def _named_cells(source: Any) -> Iterator[tuple[str, Array]]:
    """Cells are counted through all the blocks."""
    start = starts_of(np.array([len(block.data) for block in source.cells], np.int64))
    for name, lists in source.cell_sets.items():
        flac3d = name.startswith(("zone:", "face:")) and "cell_ids" in source.cell_data
        for at, rows in enumerate(() if name == "gmsh:bounding_entities" else lists):
            # That one reader counts through all the blocks already.
            cells = np.array([] if rows is None else rows, np.int64).ravel()
            cells += 0 if flac3d else start[min(at, len(start) - 1)]
            if len(cells) and (
                at >= len(source.cells) or cells.min() < start[at] or cells.max() >= start[at + 1]
            ):
                raise InputError(f"the set {shown(name)} has a cell that its block does not have")
            yield from ((label, cells) for label in ([name.split(":")[1], name] if flac3d else [name]))
    yield from _labelled_cells(source, start)
    for first, tags in zip(start, source.cell_data.get("cell_tags", ()), strict=False):  # MED's families
        for family, cells in numbered_parts(tags, first):
            yield from ((name, cells) for name in getattr(source, "cell_tags", {}).get(int(family), ()))


def _labelled_cells(source: Any, start: Array) -> Iterator[tuple[str, Array]]:
    """`field_data` names a number within a dimension. A bare number means the highest that has it."""
    labels = next((source.cell_data[key] for key in LABELS if key in source.cell_data), ())
    groups = [
        (block.dim, number, cells)
        for block, numbers, first in zip(source.cells, labels, start, strict=False)
        for number, cells in numbered_parts(np.asarray(numbers, np.int64).ravel(), first)
    ]
    top = {number: dimension for dimension, number in sorted(group[:2] for group in groups)}
    for name, key in source.field_data.items():
        if np.shape(key) == (2,):
            yield from (
                (name, cells) for dim, number, cells in groups if (number, dim) == (str(key[0]), key[1])
            )
    yield from ((number, cells) for dimension, number, cells in groups if top[number] == dimension)


def _links(source: Any) -> Iterator[Link]:
    points = np.asarray(source.points)
    for *_, affine, pairs in source.gmsh_periodic or ():
        matrix = np.reshape(affine, (4, 4)) if np.size(affine) == 16 else None
        link = _checked(Link(np.asarray(pairs, np.int64).reshape(-1, 2), matrix), len(points))
        if matrix is not None and points.shape[1] == 3 and len(link.pairs):
            copies, originals = points[link.pairs.T]
            if np.abs(originals @ matrix[:3, :3].T + matrix[:3, 3] - copies).max() > 1e-4 * np.ptp(points):
                raise InputError(
                    "meshio has mixed up the periodic nodes, as their numbers have gaps; pass the file"
                )
        yield link
    info = source.info if isinstance(source.info, dict) else {}
    if (rows := info.get("netgen:identifications")) is not None:
        kinds = np.ravel(info.get("netgen:identificationtypes", ())).tolist()
        for number in np.unique(rows[:, 2]).tolist():
            if not 0 < number <= len(kinds) or kinds[number - 1] not in _NETGEN_CLOSE:
                yield _checked(Link(rows[rows[:, 2] == number, :2] - 1, None), len(points))


def _checked(link: Link, count: int) -> Link:
    if link.pairs.size and not 0 <= link.pairs.min() <= link.pairs.max() < count:
        raise InputError(f"a periodic node is not among the {count:,}")
    return link
