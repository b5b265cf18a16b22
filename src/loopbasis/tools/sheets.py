"""How a mesh's faces hang together, also where it is not a surface."""

from functools import cached_property

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged, starts_of
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped, owners
from loopbasis.model import Mesh
from loopbasis.surface.gluing import Gluing


def proper_faces(mesh: Mesh) -> tuple[Ragged, Ints]:
    """The faces with three sides or more, without repeated corners, and the edge that leaves each corner."""
    real = mesh._sides >= 0
    sizes = np.diff(starts_of(real)[mesh._faces.start])
    kept = real & (sizes >= 3)[owners(mesh._faces)]
    return Ragged(starts_of(sizes[sizes >= 3]), mesh._faces.items[kept]), mesh._sides[kept]


def classes_with_signs(count: int, links: Ints, opposed: Flags) -> tuple[Ints, Flags, Flags]:
    """Sign some items so that linked ones differ just where `opposed`.

    Returns each item's least linked item, its sign, and whether the demands there conflict.
    """
    doubled = 2 * links
    doubled[:, 1] += opposed
    plus, minus = components(2 * count, np.concatenate([doubled, doubled ^ 1])).reshape(-1, 2).T
    return plus >> 1, plus > minus, plus == minus


class Sheets:
    """Faces glued along the edges that have two sides. A side is named by the corner that it leaves."""

    def __init__(self, faces: Ragged, sides: Ints, edge_count: int) -> None:
        self.faces, self.sides = faces, sides
        self.face_of, self.following = owners(faces), next_corners(faces)
        start, corners = grouped(sides, edge_count)
        self.side_counts: Longs = np.diff(start)
        self.inner: Longs = np.flatnonzero(self.side_counts == 2)
        self.pairs: Ints = corners[start[self.inner, None] + np.arange(2)]  # the sides of the inner edges
        self._aligned: Flags = np.equal(*faces.items[self.pairs].T)

    @cached_property
    def windings(self) -> tuple[Ints, Flags, Flags]:
        """Per face: its sheet, whether to reverse it so that the sheet agrees, and whether that fails."""
        return classes_with_signs(len(self.faces.start) - 1, self.face_of[self.pairs], self._aligned)

    def fans(self, glued: Flags | None = None) -> tuple[Ints, Flags]:
        """Per corner: the least corner of its fan about the vertex, and whether it is wound against that.

        `glued` says, per edge, whether a fan may cross it.
        """
        chosen = slice(None) if glued is None else glued[self.inner]
        (one, other), aligned = self.pairs[chosen].T, self._aligned[chosen]
        at_tail = np.column_stack([one, np.where(aligned, other, self.following[other])])
        at_head = np.column_stack([self.following[one], np.where(aligned, self.following[other], other)])
        links = np.concatenate([at_tail, at_head])
        return classes_with_signs(len(self.sides), links, np.tile(aligned, 2))[:2]


def sheets_of(mesh: Mesh) -> Sheets:
    return Sheets(*proper_faces(mesh), len(mesh._ends))


def not_a_surface_at(mesh: Mesh, sheets: Sheets) -> str | None:
    """The first place where the mesh is no surface. The holes of a sheet may touch at a vertex."""
    if len(sheets.faces.start) < len(mesh._faces.start) or (sheets.side_counts > 2).any():
        return Gluing(mesh).faults()[0].first
    vertex, count = sheets.faces.items, mesh._vertex_count
    fans = np.bincount(vertex[sheets.fans()[0] == np.arange(len(vertex))], minlength=count)
    pinched = (fans > 1) & (
        np.bincount(mesh._ends[sheets.side_counts == 1].ravel(), minlength=count) < 2 * fans
    )
    sheet, some_sheet = components(len(sheets.faces.start) - 1, sheets.face_of[sheets.pairs]), np.zeros(count)
    some_sheet[vertex] = sheet[sheets.face_of]
    pinched[vertex[some_sheet[vertex] != sheet[sheets.face_of]]] = True
    if len(places := np.flatnonzero(pinched).astype(np.int32)):
        return f"vertex {mesh._named(places[:1])[0]} joins {fans[places[0]]} separate fans of faces"
    return None
