"""The groups of a finite-element mesh, and the arrays of meshio's points and cells."""

from collections.abc import Mapping, Sequence

import numpy as np

from loopbasis.arrays import Array
from loopbasis.model.appearance import CHANNELS, COLOUR, GROUP, Appearance
from loopbasis.read.appearance import as_colours
from loopbasis.read.appearance.vtk import with_colours
from loopbasis.read.meshes.cells import CellData
from loopbasis.read.meshes.regions import Parts

_UV = ("obj:vt", "TCoords", "Texture Coordinates")
_NORMALS = ("obj:vn", "Normals", "nx", "ny", "nz", "facet_normals")


def appearance(data: CellData, count: int, cells: Array | None, corners: Array) -> Appearance:
    """Of `count` cells, each face is one of `cells`. That is None if some are the faces of solid cells."""
    groups = _groups(data.parts(), count)
    vertex = _fields(data.points)
    face = _fields({name: _end_to_end(blocks)[data.rows] for name, blocks in data.cells.items()})
    face = {name: values for name, values in face.items() if len(values) == count}
    face |= {} if groups is None else {GROUP: groups}
    name = next((name for name in _UV if name in vertex and vertex[name].shape[1:] in ((2,), (3,))), None)
    uv = None if name is None else vertex.pop(name)[corners, :2].astype(np.float64)
    if cells is None:
        return Appearance(vertex=vertex, uv=uv, unread=("groups and arrays of the cells",) * bool(face))
    return Appearance(vertex=vertex, face={name: values[cells] for name, values in face.items()}, uv=uv)


def _end_to_end(blocks: Sequence[Array]) -> Array:
    return np.concatenate([np.asarray(block) for block in blocks if len(block)] or [np.zeros(0)])


def _fields(arrays: Mapping[str, Array]) -> dict[str, Array]:
    """Those of numbers, with a row for each item. meshio reads PLY's colours as signed bytes."""
    fields = {}
    for name, given in arrays.items():
        if (values := np.asarray(given)).dtype.kind in "biuf" and values.size and name not in _NORMALS:
            values = values.astype(np.uint8) if values.dtype.kind == "b" else values
            fields[str(name)] = values if values.ndim == 1 else values.reshape(len(values), -1)
    if all(name in fields and fields[name].ndim == 1 for name in CHANNELS[:3]):
        colours = np.column_stack([fields.pop(name) for name in CHANNELS if name in fields])
        return fields | {COLOUR: as_colours(colours.view(np.uint8) if colours.dtype == np.int8 else colours)}
    return with_colours(fields)


def _groups(parts: Parts, count: int) -> Array | None:
    """Each cell's groups, as OBJ lists them. A number for all cells or for a named group is left out."""
    every = np.arange(count)
    members = {name: np.unique(np.concatenate([every[rows] for rows in parts[name]])) for name in parts}
    known = {every.tobytes(), *(cells.tobytes() for name, cells in members.items() if not name.isdigit())}
    lists, choice = [""], np.zeros(count, np.int64)
    for name, cells in members.items():
        if not (name.isdigit() and cells.tobytes() in known):
            before, which = np.unique(choice[cells], return_inverse=True)
            choice[cells] = len(lists) + which
            lists += [f"{lists[at]} {'_'.join(name.split())}".lstrip() for at in before.tolist()]
    return np.array(lists, object)[choice] if choice.any() else None
