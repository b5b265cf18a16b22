"""The closed surface that a repair works on: the input with its sheets apart, and a face in each hole."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints
from loopbasis.errors import InputError
from loopbasis.kernels.forest import components
from loopbasis.model.gluing import Gluing, gluing_of, meetings
from loopbasis.model.holes import filled
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.surgery.closed_surface import ClosedSurface
from loopbasis.surgery.pieces import largest_piece
from loopbasis.surgery.split import Split, is_one_sheet_everywhere, notes_on_splitting, sheets_apart, unsplit

_OFFER = "and largest=True (--largest) keeps only the largest"


class Closed(NamedTuple):
    apart: Split
    gluing: Gluing  # of its faces, and then the holes'
    reverse: Flags  # the faces that are wound against most of their piece
    genus: int
    holes: int
    pieces: int
    dropped: int  # pieces
    notes: list[str]  # on where the input was no surface

    def surface(self) -> ClosedSurface:
        return ClosedSurface(self.gluing, self.apart.mesh.vertex_count, self.reverse)


def closed_up(mesh: MeshArrays, largest: bool) -> Closed:
    apart, closed, notes = _sheets(mesh)
    found = pieces = _piece_count(closed)
    if largest and found > 1:
        apart, pieces = largest_piece(apart), 1
        closed = gluing_of(filled(apart.mesh))
    elif notes and found > (before := len(np.unique(components(mesh.vertex_count, mesh.ends)[mesh.ends]))):
        notes[-1] += f"; that raises the number of pieces from {before:,} to {found:,}, {_OFFER}"
    sheet, reverse, one_sided = closed.windings
    if one_sided.any():
        raise InputError(
            f"the surface is one-sided, on the piece with face {apart.faces[one_sided.argmax()]}, so it has "
            "no inside and no handles to remove; `cut` opens it into a disk"
        )
    euler = np.count_nonzero(np.bincount(closed.faces.items)) - len(closed.pairs) + len(sheet)
    genus, holes = int(pieces - euler // 2), len(sheet) - apart.mesh.face_count
    return Closed(apart, closed, _against_most(sheet, reverse), genus, holes, pieces, found - pieces, notes)


def _piece_count(gluing: Gluing) -> int:
    sheet = gluing.windings[0]
    return int(np.count_nonzero(sheet == np.arange(len(sheet))))


def _sheets(mesh: MeshArrays) -> tuple[Split, Gluing, list[str]]:
    """The mesh as a surface, and how its faces meet once each hole has one."""
    gluing = gluing_of(mesh)
    if is_one_sheet_everywhere(mesh, gluing):
        closed = gluing_of(filled(mesh)) if (gluing.side_counts == 1).any() else gluing
        if not closed.windings[2].any() and not meetings(mesh, closed) and not _gains_handles(gluing, closed):
            return unsplit(mesh), closed, []
    apart = sheets_apart(mesh, gluing)
    return apart, gluing_of(filled(apart.mesh)), notes_on_splitting(mesh, gluing)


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
