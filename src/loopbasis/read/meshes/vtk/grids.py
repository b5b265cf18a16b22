"""VTK's data sets as plain arrays, and the mesh of those."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, spans, starts_of
from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.appearance import looking
from loopbasis.read.images.vtk import is_image
from loopbasis.read.meshes.assembly import Faces, mesh_of, segments, strip_triangles
from loopbasis.read.meshes.cells import Block, mesh_of_cells
from loopbasis.read.meshes.regions import Region, chosen, marked, no_faces_in, parts_from

_TYPES = {
    "triangle": (5, 22, 34, 69, 76),
    "pixel": (8,),
    "quad": (9, 23, 28, 30, 70, 77),
    "tetra": (10, 24, 71, 78),
    "voxel": (11,),
    "hexahedron": (12, 25, 29, 33, 72, 79),
    "wedge": (13, 26, 31, 32, 73, 80),
    "pyramid": (14, 27, 37, 74, 81),
    "penta_prism": (15,),
    "hexa_prism": (16,),
}
_SHAPES = {code: shape for shape, codes in _TYPES.items() for code in codes}
_POLYLINE, _LINES = 4, (3, 21, 35, 68, 75)  # of which the curved ones list their ends first
_POINTS_AND_LINES = (0, 1, 2, _POLYLINE, *_LINES)
_TRIANGLE, _STRIP, _POLYGON, _QUAD, _HEXAHEDRON, _CURVED_POLYGON, _POLYHEDRON = 5, 6, 7, 9, 12, 36, 42
_SOLIDS = [
    _POLYHEDRON,
    *(code for code, shape in _SHAPES.items() if shape not in ("triangle", "pixel", "quad")),
]
_EMPTY = 0  # a cell type
_HIDDEN_POINT, _HIDDEN_CELL = (
    2,
    32 | 8,
)  # bits of vtkGhostType. VTK also hides a cell that finer ones replace.


UV = "\0uv"  # the name that we give the active texture coordinates


class Arrays(NamedTuple):
    """A surface's numbers and texts per point and per cell, but for normals, and those of the whole."""

    points: dict[str, Array]
    cells: dict[str, Array]
    whole: dict[str, Array]


class Grid(NamedTuple):
    """A hidden cell has the empty type. `faces` holds those of the polyhedra, by cell."""

    points: Array
    types: Array
    sizes: Array
    nodes: Array  # of all the cells, end to end
    faces: dict[int, list[list[int]]]
    arrays: Arrays = Arrays({}, {}, {})


def grid_of(data: Any) -> Grid:
    """From any `vtkDataSet`."""
    if is_image(data):
        raise InputError("this block is an image, whose values say what is solid; read it alone")
    if data.IsA("vtkPolyData"):
        lists = [_cell_list(get()) for get in (data.GetVerts, data.GetLines, data.GetPolys, data.GetStrips)]
        types = np.repeat([_EMPTY, _POLYLINE, _POLYGON, _STRIP], [len(sizes) for sizes, _ in lists])
        sizes, nodes = map(np.concatenate, zip(*lists, strict=True))
    elif data.IsA("vtkExplicitStructuredGrid"):  # VTK's filters overrun their memory if it hides cells
        sizes, nodes = _cell_list(data.GetCells())
        types = np.full(len(sizes), _HEXAHEDRON)
    else:
        data = data if data.IsA("vtkUnstructuredGrid") else _unstructured(data)
        sizes, nodes = _cell_list(data.GetCells())
        types = _array(_cell_types(data)).astype(np.int64)
    points = _array(data.GetPoints() and data.GetPoints().GetData()).reshape(-1, 3)
    if len(types) != len(sizes):
        raise InputError(f"there are {len(sizes):,} cells but {len(types):,} cell types")
    if len(nodes) and not 0 <= nodes.min() <= nodes.max() < len(points):
        raise InputError(f"a cell refers to a node that is not among the {len(points):,}")
    types[_ghosts(data.GetCellData(), len(types)) & _HIDDEN_CELL > 0] = _EMPTY
    if (hidden := _ghosts(data.GetPointData(), len(points)) & _HIDDEN_POINT > 0).any():
        types[np.repeat(np.arange(len(sizes)), sizes)[hidden[nodes]]] = _EMPTY
    faces = {cell: _polyhedron(data, cell) for cell in np.flatnonzero(types == _POLYHEDRON).tolist()}
    if any(not 0 <= node < len(points) for cell in faces.values() for face in cell for node in face):
        raise InputError(f"a cell refers to a node that is not among the {len(points):,}")
    grid = Grid(points, types, sizes, nodes, faces)
    if not data.IsA("vtkPolyData") and np.isin(types, _SOLIDS).any():  # it is neither cut nor repaired
        return grid
    arrays = _arrays(data.GetPointData(), len(points)), _arrays(data.GetCellData(), len(types))
    return grid._replace(arrays=Arrays(*arrays, _arrays(data.GetFieldData(), None)))


def _arrays(fields: Any, count: int | None) -> dict[str, Array]:
    """Those with so many rows. The field data of the whole have any number, and no roles."""
    found = {}
    for at in range(fields.GetNumberOfArrays()):
        array = fields.GetAbstractArray(at)
        name = _text(array.GetName() or f"array_{at}")
        if count not in (None, array.GetNumberOfTuples()) or name in ("vtkGhostType", "Normals"):
            continue
        if array.IsA("vtkStringArray") and array.GetNumberOfComponents() == 1:
            found[name] = np.array(
                [_text(array.GetValue(i)) for i in range(array.GetNumberOfValues())], object
            )
        elif (
            array.IsA("vtkDataArray")
            and not array.IsA("vtkBitArray")
            and (count is None or array is not fields.GetNormals())
        ):
            is_uv = count is not None and array is fields.GetTCoords() and array.GetNumberOfComponents() > 1
            found[UV if is_uv else name] = _array(array)
    return found


def _text(text: str | bytes) -> str:
    """VTK gives bytes for what is not UTF-8."""
    return text.decode(errors="replace") if isinstance(text, bytes) else text


def _unstructured(data: Any) -> Any:
    append = import_module("vtkmodules.vtkFiltersCore").vtkAppendFilter()
    append.AddInputData(data)
    append.SetOutputPointsPrecision(append.DOUBLE_PRECISION)
    append.Update()
    return append.GetOutput()


def _cell_types(grid: Any) -> Any:
    try:
        return grid.GetCellTypes()
    except TypeError:  # before VTK 9.6
        return grid.GetCellTypesArray()


def _array(array: Any) -> Array:
    """A copy, which outlives the data set."""
    if array is None or not array.GetNumberOfValues():
        return np.zeros(0, np.int64)
    return np.array(import_module("vtkmodules.util.numpy_support").vtk_to_numpy(array))


def _cell_list(cells: Any) -> tuple[Array, Array]:
    """The size of each cell, and their nodes end to end."""
    arrays = (None, None) if cells is None else (cells.GetOffsetsArray(), cells.GetConnectivityArray())
    start, nodes = (_array(array).astype(np.int64, copy=False) for array in arrays)
    start = start if len(start) else np.zeros(1, np.int64)
    if start[0] or start[-1] != len(nodes) or np.any(np.diff(start) < 0):
        raise InputError("the cells' offsets do not fit their lists of nodes")
    return np.diff(start), nodes


def _ghosts(attributes: Any, count: int) -> Array:
    flags = _array(attributes.GetArray("vtkGhostType")).astype(np.uint8)
    if len(flags) and flags.shape != (count,):
        raise InputError(f"the array vtkGhostType has {flags.size:,} values, not {count:,}")
    return flags if len(flags) else np.zeros(count, np.uint8)


def _polyhedron(grid: Any, cell: int) -> list[list[int]]:
    ids = import_module("vtkmodules.vtkCommonCore").vtkIdList()
    grid.GetFaceStream(cell, ids)  # the number of faces, and then each one's size and nodes
    stream = list(map(ids.GetId, range(ids.GetNumberOfIds())))
    faces, at = [], 1
    while at < len(stream) and stream[at] > 0:
        faces.append(stream[at + 1 : at + 1 + stream[at]])
        at += 1 + stream[at]
    if not faces or len(faces) != stream[0] or at != len(stream):
        raise InputError(f"cell {cell}: the faces of this polyhedron are missing or damaged")
    return faces


def mesh_of_grids(pieces: Sequence[tuple[Grid, Sequence[str]]], region: Region) -> Mesh:
    """Each grid comes with the names of the blocks that hold it. They share no nodes."""
    taken = np.ones(len(pieces), np.bool_)
    if region is not None:
        named = ((name, slice(at, at + 1)) for at, (_, names) in enumerate(pieces) for name in names)
        taken = chosen(region, parts_from(named), len(pieces))
    grid = _joined([grid if take else _hidden(grid) for (grid, _), take in zip(pieces, taken, strict=True)])
    mesh, shown = _mesh_of_grid(grid, region), _shown(grid)
    if len(pieces) > 1 or any(pieces[0][0].arrays if pieces else ()):
        blocks = [(g.arrays, len(g.points), len(g.types), "/".join(names)) for g, names in pieces]
        in_order = np.isin(grid.types[shown], (_TRIANGLE, _POLYGON, _QUAD)).all()
        mesh = looking(mesh, "vtk", blocks, shown if in_order else None, arrays_of(mesh).faces.items)
    return mesh


def _shown(grid: Grid) -> Array:
    shown: Array = ~np.isin(grid.types, _POINTS_AND_LINES) & (grid.sizes > 0)
    return shown


def _mesh_of_grid(grid: Grid, region: Region) -> Mesh:
    shown, start = _shown(grid), starts_of(grid.sizes)
    drawn = np.flatnonzero(np.isin(grid.types, (_POLYLINE, *_LINES)))
    sizes = np.where(grid.types[drawn] == _POLYLINE, grid.sizes[drawn], grid.sizes[drawn].clip(max=2))
    lines = segments(Faces(sizes, grid.nodes[spans(start[drawn], sizes)]))
    if region is not None and not shown.any() and not len(lines):
        raise no_faces_in(region)
    if np.isin(grid.types[shown], (_TRIANGLE, _POLYGON, _QUAD, _STRIP)).all():  # the faces keep their order
        polygons, strips = (
            Faces(grid.sizes[which], grid.nodes[np.repeat(which, grid.sizes)])
            for which in (shown & (grid.types != _STRIP), shown & (grid.types == _STRIP))
        )
        return marked(mesh_of([grid.points], [polygons, strip_triangles(strips)], [lines]), region)
    kinds, blocks = grid.types << 32 | grid.sizes, [Block("line", lines)]
    for kind in np.unique(kinds[shown]).tolist():
        which = np.flatnonzero(kinds == kind)
        cells = grid.nodes[spans(start[which], grid.sizes[which])].reshape(len(which), -1)
        blocks.append(_block(grid, which, cells))
    return marked(mesh_of_cells(grid.points, blocks), region)


def _hidden(grid: Grid) -> Grid:
    return grid._replace(types=np.zeros_like(grid.types))


def _joined(grids: list[Grid]) -> Grid:
    if len(grids) == 1:
        return grids[0]
    none = np.zeros(0, np.int64)
    whole = [Grid(np.zeros((0, 3)), none, none, none, {})]
    nodes = cells = 0
    for grid in grids:
        faces = {cells + at: [[nodes + v for v in face] for face in cell] for at, cell in grid.faces.items()}
        whole.append(grid._replace(nodes=grid.nodes + nodes, faces=faces))
        nodes, cells = nodes + len(grid.points), cells + len(grid.types)
    points, types, sizes, corners = (np.concatenate([grid[at] for grid in whole]) for at in range(4))
    return Grid(
        points, types, sizes, corners, {at: cell for grid in whole for at, cell in grid.faces.items()}
    )


def _block(grid: Grid, which: Array, cells: Array) -> Block:
    """Of cells with one type and size."""
    code = int(grid.types[which[0]])
    if code in _SHAPES:
        return Block(_SHAPES[code], cells)
    if code in (_POLYGON, _CURVED_POLYGON):
        return Block("polygon", cells if code == _POLYGON else cells[:, : (cells.shape[1] + 1) // 2])
    if code == _STRIP:
        return Block(
            "triangle", strip_triangles(Faces(grid.sizes[which], cells.ravel())).corners.reshape(-1, 3)
        )
    if code == _POLYHEDRON:
        return Block("polyhedron", [grid.faces[cell] for cell in which.tolist()])
    raise InputError(f"cell {which[0]}: the VTK cell type {code} is not supported")
