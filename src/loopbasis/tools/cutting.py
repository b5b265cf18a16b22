"""Opening a surface into disks."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, read_only, starts_of
from loopbasis.interop import Source, prepared
from loopbasis.model import InputError, Mesh
from loopbasis.model.mesh import Polygons
from loopbasis.model.skeleton import Weight
from loopbasis.progress import Report

if TYPE_CHECKING:
    from loopbasis.tools.sheets import Sheets


@dataclass(frozen=True, eq=False)
class Cut:
    """A surface, opened into disks.

    Attributes
    ----------
    mesh
        The same faces in the same order, with a copy of a vertex for each side of a seam.
    vertex_map
        For each vertex of `mesh`, the vertex of `source` that it copies.
    seams
        The edges that were cut, as indices into `source.edges`.
    length
        The sum of their weights.
    source
        The input. Its `weights` are the ones that were used.
    """

    mesh: Mesh
    vertex_map: Longs
    seams: Longs
    length: float
    source: Mesh

    def __repr__(self) -> str:
        return f"<Cut: {len(self.seams):,} seam edges, length {self.length:.12g}>"


def cut(
    source: Source,
    weight: Weight = None,
    *,
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Cut:
    """Open each component of a surface into one disk, with short seams.

    The seams follow the loops of a minimum homology basis, and shortest paths that join those and the
    holes. They are short, but not the shortest possible. A sphere is slit along two edges.

    Parameters
    ----------
    source
        A mesh that is a surface. It may be one-sided, and its holes may touch at a vertex.
    weight, threads, progress
        As for `minimum_homology_basis`. Seams avoid heavy edges.

    Raises
    ------
    InputError
        If the mesh is not a surface. The message names the place.

    Examples
    --------
    >>> tetrahedron = Mesh(None, [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)])
    >>> opened = cut(tetrahedron)
    >>> opened.mesh, opened.length
    (<Mesh: 5 vertices, 8 edges, 4 faces>, 2)
    """
    from loopbasis.tools.seams import seams_of
    from loopbasis.tools.sheets import not_a_surface_at, sheets_of

    mesh = prepared(source, weight)
    if not isinstance(mesh, Mesh):
        raise InputError(f"only a mesh can be cut, and this is a {type(mesh).__name__.lower()}")
    sheets = sheets_of(mesh)
    if place := not_a_surface_at(mesh, sheets):
        raise InputError(f"the mesh is not a surface, so it cannot be cut into disks: {place}")

    # Holes that touch become one when the vertex between them is split.
    apart = _split(mesh, sheets, None)[0]
    old_edge = np.empty(len(mesh._ends), np.int64)
    old_edge[apart._sides[mesh._sides >= 0]] = sheets.sides
    apart = apart._weighted(mesh._weights[old_edge])
    seams = np.sort(old_edge[seams_of(apart, sheets_of(apart), threads, progress)])

    glued = np.ones(len(mesh._ends), np.bool_)
    glued[seams] = False
    disks, copied = _split(mesh, sheets, glued)
    length = mesh._weights[seams].sum().item()
    return Cut(disks, read_only(mesh._named(copied)), read_only(seams), length, mesh)


def _split(mesh: Mesh, sheets: "Sheets", glued: Flags | None) -> tuple[Mesh, Ints]:
    """The mesh with a vertex for each fan, and the old vertices. First copies come first, in order."""
    fans, fan_of = np.unique(sheets.fans(glued)[0], return_inverse=True)
    old = sheets.faces.items[fans]
    extra = np.ones(len(old), np.bool_)
    extra[np.unique(old, return_index=True)[1]] = False
    order = np.lexsort((old, extra))
    new = np.argsort(order)[fan_of]

    # A corner that repeats the next one goes with it, which may be round the end of its face.
    before = starts_of(mesh._sides >= 0)
    sizes = np.diff(mesh._faces.start)
    first, last = (np.repeat(bound, sizes) for bound in (sheets.faces.start[:-1], sheets.faces.start[1:]))
    corners = new[np.where(before[:-1] < last, before[:-1], first)]
    points = None if mesh._points is None else mesh._points[old[order]]
    return Mesh(points, Polygons(mesh._faces.start, corners)), old[order]
