"""From the cells of a finite-element mesh to a polygon complex. A solid cell gives all its faces.

Curved cells list their corners first, and only those count. Points are ignored.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations, compress
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, spans, starts_of
from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of, changed
from loopbasis.model.weld import first_equal, first_same_face
from loopbasis.read.appearance import looking
from loopbasis.read.meshes.assembly import Faces, mesh_of, segments
from loopbasis.read.meshes.regions import Parts, Region, chosen, marked, no_faces_in

Table = list[list[int]]
_SAMPLE = 64  # rows


def _prism(sides: int) -> Table:
    walls = [[i, (i + 1) % sides, (i + 1) % sides + sides, i + sides] for i in range(sides)]
    return [list(range(sides))[::-1], list(range(sides, 2 * sides)), *walls]


FLAT: dict[str, Table] = {"triangle": [[0, 1, 2]], "quad": [[0, 1, 2, 3]], "pixel": [[0, 1, 3, 2]]}
SOLID: dict[str, Table] = {
    "tetra": [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
    "pyramid": [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
    "wedge": _prism(3),
    "hexahedron": _prism(4),
    "voxel": [[(0, 1, 3, 2, 4, 5, 7, 6)[corner] for corner in face] for face in _prism(4)],
    "penta_prism": _prism(5),
    "hexa_prism": _prism(6),
}
CORNERS = {shape: max(map(max, table)) + 1 for shape, table in (FLAT | SOLID).items()}


def _faces_by_table(shape: str, cells: Array) -> list[Array]:
    """Arrays of faces, from an array with a row of nodes per cell."""
    table = FLAT.get(shape) or SOLID[shape]
    if cells.shape[1] < CORNERS[shape]:
        raise InputError(f"a {shape} cell has only {cells.shape[1]} nodes")
    sizes = dict.fromkeys(map(len, table))
    return [cells[:, [face for face in table if len(face) == size]].reshape(-1, size) for size in sizes]


def _by_size(polygons: Iterable[Iterable[int]]) -> list[Array]:
    groups: dict[int, Table] = {}
    for polygon in map(list, polygons):
        groups.setdefault(len(polygon), []).append(polygon)
    return [np.array(group, np.int64) for size, group in groups.items() if size]


class Block(NamedTuple):
    """Cells of one shape, with a row of nodes each. Polygons and polyhedra may be nested lists."""

    shape: str  # a key of `FLAT` or `SOLID`, "polygon", "polyhedron", "line" or "polyline"; or it is ignored
    cells: Any


class CellData(NamedTuple):
    """What a file says of its cells and points. Cells are counted through all the blocks."""

    parts: Callable[[], Parts] = dict  # called only to take a region, or to write the mesh
    points: Mapping[str, Array] = {}
    cells: Mapping[str, Sequence[Array]] = {}  # an array for each block
    rows: Array | slice = slice(None)  # those of the cells, where the arrays have more


def mesh_of_cells(
    points: Array, blocks: Sequence[Block], region: Region = None, data: CellData | None = None
) -> Mesh:
    """The faces of the cells in the region."""
    start, taken = starts_of(np.array([len(block.cells) for block in blocks], np.int64)), None
    if region is not None:
        taken = chosen(region, data.parts() if data else {}, int(start[-1]))
        blocks = [_only(b, rows) for b, rows in zip(blocks, np.split(taken, start[1:-1]), strict=False)]
    faces = [
        (array, block.shape in SOLID or block.shape == "polyhedron")
        for block in blocks
        if len(block.cells)
        for array in _faces_of(block)
    ]
    lines = [
        _segments_of(block) for block in blocks if block.shape in ("line", "polyline") and len(block.cells)
    ]
    if region is not None and not faces and not lines:
        raise no_faces_in(region)
    mesh = marked(_complex_of(points, faces, lines), region)
    if data is None or not faces:
        return mesh
    cells = _flat_cells(blocks) if arrays_of(mesh).skin is None else None
    cells = cells if cells is None or taken is None else np.flatnonzero(taken)[cells]
    return looking(mesh, "cells", data, int(start[-1]), cells, arrays_of(mesh).faces.items)


def _flat_cells(blocks: Sequence[Block]) -> Array:
    """The cell of each face, where none is solid."""
    cells, first = [], 0
    for shape, rows in blocks:
        if shape == "polygon" and not (isinstance(rows, np.ndarray) and rows.ndim == 2):
            sizes = np.array(list(map(len, rows)))
            cells += [first + np.flatnonzero(sizes == size) for size in dict.fromkeys(sizes.tolist()) if size]
        elif shape == "polygon" or shape in FLAT:
            cells.append(np.arange(first, first + len(rows)))
        first += len(rows)
    return np.concatenate(cells)


def without_repeats(blocks: Sequence[Block], parts: Parts) -> tuple[list[Block], Parts, Array]:
    """A block for each shape, in which a cell that was listed for each of its parts stands once.

    Also returns the old number of each cell.
    """
    start = starts_of(np.array([len(block.cells) for block in blocks], np.int64))
    number, merged, count = np.zeros(start[-1], np.int64), [], 0
    firsts: list[Array] = [number[:0]]
    kinds: dict[tuple[str, int], list[int]] = {}
    for at, block in enumerate(blocks):
        kinds.setdefault((block.shape, block.cells.shape[1]), []).append(at)
    for (shape, _), which in kinds.items():
        cells = np.concatenate([blocks[at].cells for at in which])
        first = first_equal(np.sort(cells.astype(np.int64, order="C"), axis=1))  # a group may reverse it
        is_new = first == np.arange(len(cells))
        old = spans(start[which], np.diff(start)[which])
        number[old] = count + np.cumsum(is_new)[first] - 1
        firsts.append(old[is_new])
        merged.append(Block(shape, cells[is_new]))
        count += len(merged[-1].cells)
    parts = {name: [number[cells] for cells in members] for name, members in parts.items()}
    return merged, parts, np.concatenate(firsts)


def _only(block: Block, rows: Flags) -> Block:
    cells = block.cells
    return Block(block.shape, cells[rows] if isinstance(cells, np.ndarray) else list(compress(cells, rows)))


def _segments_of(block: Block) -> Array:
    cells = np.asarray(block.cells)
    cells = cells[:, :2] if block.shape == "line" else cells
    return segments(Faces(np.full(len(cells), cells.shape[1]), cells.ravel()))


def _faces_of(block: Block) -> list[Array]:
    shape, cells = block
    if shape == "polyhedron":
        return _by_size(face for cell in cells for face in cell)
    if shape == "polygon":
        return [cells] if isinstance(cells, np.ndarray) and cells.ndim == 2 else _by_size(cells)
    return _faces_by_table(shape, cells) if shape in FLAT or shape in SOLID else []


def _complex_of(points: Array, faces: list[tuple[Array, bool]], lines: list[Array]) -> Mesh:
    """Each array of faces comes with whether they are those of solid cells, which share them."""
    blocks = [block for block, _ in faces]
    for block in *blocks, *lines:
        if block.size and not 0 <= block.min() <= block.max() < len(points):
            raise InputError(f"a cell refers to a node that is not among the {len(points):,}")
    skin = np.zeros(len(points), np.bool_) if any(solid for _, solid in faces) else None
    if skin is not None:
        sizes = sorted({block.shape[1] for block in blocks})
        blocks = [_distinct([pair for pair in faces if pair[0].shape[1] == size], skin) for size in sizes]
    batches = [Faces(np.full(len(block), block.shape[1]), block.astype(np.int32).ravel()) for block in blocks]
    return changed(mesh_of([points], batches, lines), skin=skin)


def _distinct(blocks: list[tuple[Array, bool]], skin: Flags) -> Array:
    """Each face once. The vertices of those that exactly one solid cell has are marked in `skin`."""
    faces = np.concatenate([block for block, _ in blocks], dtype=np.int32, casting="unsafe")
    first = first_same_face(faces)
    of_solid = np.repeat([solid for _, solid in blocks], [len(block) for block, _ in blocks])
    skin[faces[np.bincount(first[of_solid], minlength=len(faces)) == 1]] = True
    distinct: Array = faces[first == np.arange(len(faces))]
    return distinct


class Numbering:
    """From the numbers that a file gives its nodes to their places in it."""

    def __init__(self, tags: Array) -> None:
        self._order = np.argsort(tags, kind="stable")
        self._sorted = tags[self._order]
        if len(twice := _repeats(self._sorted)):
            raise InputError(f"two nodes have the number {twice[0]}")
        if len(tags) and self._sorted[0] < 1:
            raise InputError(f"there is a node {self._sorted[0]}, but they count from 1; renumber the nodes")

    def places(self, tags: Array) -> Array:
        known, count = self._sorted, len(self._sorted)
        at = tags - 1 if count and known[-1] == count else np.searchsorted(known, tags)
        found = known.take(at, mode="clip") == tags if count else np.zeros(tags.shape, np.bool_)
        if not found.all():
            raise InputError(f"the file refers to node {tags[~found][0]}, which it does not define")
        places: Array = self._order[at]
        return places


def check_distinct(numbers: list[Array]) -> None:
    """Some programs keep the later of two elements with one number, and others the earlier or both."""
    if len(twice := _repeats(np.sort(np.concatenate([np.zeros(0, np.int64), *numbers])))):
        raise InputError(f"two elements have the number {twice[0]}; remove or renumber one")


def _repeats(ordered: Array) -> Array:
    return ordered[1:].compress(ordered[1:] == ordered[:-1])


def share_triangles(rows: Array) -> bool:
    """Whether most of a sample have three vertices in common with another row. Quadrilaterals have two."""
    sample = rows[:: len(rows) // _SAMPLE + 1]
    cells: dict[tuple[int, ...], set[frozenset[int]]] = defaultdict(set)
    for row in np.sort(rows[np.isin(rows, sample).sum(axis=1) >= 3]).tolist():
        for triangle in combinations(row, 3):
            cells[triangle].add(frozenset(row))
    shared = (
        any(len(cells[triangle]) > 1 for triangle in combinations(row, 3)) for row in np.sort(sample).tolist()
    )
    return 2 * sum(shared) > len(sample)
