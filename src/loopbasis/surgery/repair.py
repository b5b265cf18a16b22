"""Removing handles: cut along each one's shortest loop, and cap both sides."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged, joined, ragged, starts_of
from loopbasis.errors import InputError
from loopbasis.kernels.forest import components
from loopbasis.kernels.ragged import picked
from loopbasis.kernels.triangulation import in_unit_box
from loopbasis.model.cycles import Cycles, lightest_first
from loopbasis.model.gluing import Gluing, gluing_of, meetings
from loopbasis.model.holes import filled
from loopbasis.model.mesh_arrays import MeshArrays, mesh_arrays
from loopbasis.progress import Report
from loopbasis.surgery.caps import capped
from loopbasis.surgery.choose_handles import cut_handles
from loopbasis.surgery.closed_surface import ClosedSurface
from loopbasis.surgery.move_apart import moved_apart
from loopbasis.surgery.split import (
    Split,
    is_one_sheet_everywhere,
    notes_on_splitting,
    sheets_apart,
    unsplit,
    with_sides,
)


class Repaired(NamedTuple):
    mesh: MeshArrays  # the input itself, if nothing was done
    loops: Cycles  # closed walks on the input, which need not be simple
    old_vertex: Longs  # as the input names them; -1 at a cap's centre
    old_face: Longs  # -1 for a cap
    genus: int  # what is left
    notes: list[str]  # on where the input was no surface


def repaired(
    mesh: MeshArrays, max_weight: float, genus: int, threads: int | None, report: Report
) -> Repaired:
    """Remove the lightest handles, until `genus` are left or the next loop is heavier than `max_weight`."""
    apart, closed, notes = _closed(mesh)
    sheet, reverse, _ = closed.windings
    euler = len(np.unique(closed.faces.items)) - len(closed.pairs) + len(sheet)
    before = len(np.unique(sheet)) - euler // 2
    surface = ClosedSurface(closed, apart.mesh.vertex_count, _against_most(sheet, reverse))
    walks = cut_handles(surface, apart.mesh.weights, max_weight, before - genus, before, threads, report)

    vertices = ragged([apart.vertices[walk] for walk, _ in walks]).items
    loops = lightest_first(mesh, ragged([apart.edges[walk] for _, walk in walks]), "homology", {}, vertices)
    if not walks and apart.mesh is mesh and mesh.labels is None:  # sparse numbers could not index the map
        return Repaired(mesh, loops, apart.vertices, apart.faces, before, notes)
    result, old_vertex = _assembled(apart, surface, len(walks))
    old_face = np.pad(apart.faces, (0, result.face_count - len(apart.faces)), constant_values=-1)
    return Repaired(result, loops, _named(mesh, old_vertex), old_face, before - len(walks), notes)


def _named(mesh: MeshArrays, vertices: Longs) -> Longs:
    return np.where(vertices < 0, -1, mesh.named(vertices.astype(np.int32)))


def _closed(mesh: MeshArrays) -> tuple[Split, Gluing, list[str]]:
    """The mesh as a surface, and how its faces meet once each hole has one."""
    gluing = gluing_of(mesh)
    if is_one_sheet_everywhere(mesh, gluing):
        closed = gluing_of(filled(mesh)) if (gluing.side_counts == 1).any() else gluing
        if not closed.windings[2].any() and not meetings(mesh, closed) and not _gains_handles(gluing, closed):
            return unsplit(mesh), closed, []
    apart = sheets_apart(mesh, gluing)
    closed = gluing_of(filled(apart.mesh))
    if (one_sided := closed.windings[2]).any():
        raise InputError(
            f"the surface is one-sided, on the piece with face {apart.faces[one_sided.argmax()]}, so it has "
            "no inside and no handles to remove; `cut` opens it into a disk"
        )
    return apart, closed, notes_on_splitting(mesh, gluing)


def _gains_handles(gluing: Gluing, closed: Gluing) -> bool:
    """Where holes touch, their faces may close up a handle that the surface lacks once its fans are apart."""
    if closed is gluing:
        return False
    fan, loose = gluing.whole_fans[0], np.flatnonzero(gluing.side_counts[gluing.sides] == 1)
    rims = components(len(fan), np.column_stack([fan[loose], fan[gluing.following[loose]]]))[fan[loose]]
    holes = len(closed.faces.start) - len(gluing.faces.start)
    return len(np.unique(fan)) + len(np.unique(rims)) > len(np.unique(gluing.faces.items)) + holes


def _against_most(sheet: Ints, reverse: Flags) -> Flags:
    """The faces that are wound against most of their sheet."""
    fewer: Flags = reverse ^ (2 * np.bincount(sheet, reverse) > np.bincount(sheet))[sheet]
    return fewer


def _assembled(apart: Split, surface: ClosedSurface, cuts: int) -> tuple[MeshArrays, Longs]:
    """The old faces and the caps' triangles, with the holes open again; and each vertex's old number."""
    mesh, count = apart.mesh, surface.vertex_count
    copied = surface.old_vertex[:count]
    faces = Ragged(mesh.faces.start, surface.tail[surface.dart_at[with_sides(mesh.face_edges())]])
    space = mesh.points_in_space()
    caps = capped(
        None if space is None else in_unit_box(space)[copied], count, surface.faces(surface.tail), cuts
    )
    points = None if mesh.points is None else mesh.points[copied]
    if points is not None and len(np.unique(apart.vertices[copied])) < count:
        points = moved_apart(points, apart.vertices[copied], faces, caps)

    fans = picked(caps.polygons, caps.centred)
    triangles = Ragged(starts_of(np.full(len(caps.triangles), 3)), caps.triangles.ravel())
    like = np.append(copied, copied[fans.items[fans.start[:-1]]])  # a centre looks like a corner of its cap
    appearance = mesh.appearance_with(Ragged(triangles.start, like[triangles.items]), like)
    result = mesh_arrays(points, joined([faces, triangles]), len(like))
    old_vertex = np.pad(apart.vertices[copied], (0, len(caps.centred)), constant_values=-1)
    return replace(result, appearance=appearance), old_vertex
