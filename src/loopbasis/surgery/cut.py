"""Opening a surface into disks."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Longs, Ragged
from loopbasis.model.appearance import carried
from loopbasis.model.gluing import gluing_of
from loopbasis.model.mesh_arrays import MeshArrays, mesh_arrays, with_lengths_of
from loopbasis.progress import Report
from loopbasis.surgery.extremities import with_extremities
from loopbasis.surgery.seams import seams_of
from loopbasis.surgery.split import Split, is_one_sheet_everywhere, notes_on_splitting, sheets_apart, split


class Opened(NamedTuple):
    disks: Split
    seams: Longs  # the input's edges that were cut
    notes: list[str]  # on where the input was no surface


def opened(mesh: MeshArrays, extremities: int, threads: int | None, report: Report) -> Opened:
    gluing = gluing_of(mesh)
    notes = [] if is_one_sheet_everywhere(mesh, gluing) else notes_on_splitting(mesh, gluing)
    apart = sheets_apart(mesh, gluing)  # holes that touch become one
    gluing = gluing_of(apart.mesh)
    seams = with_extremities(apart.mesh, gluing, seams_of(apart.mesh, gluing, threads, report), extremities)
    disks = split(apart.mesh, gluing, ~seams)

    used = np.bincount(disks.mesh.faces.items, minlength=len(disks.vertices)) > 0
    kept, (start, corners) = np.flatnonzero(used), disks.mesh.faces
    points = None if disks.mesh.points is None else disks.mesh.points[kept]
    result = mesh_arrays(points, Ragged(start, (np.cumsum(used, dtype=np.int32) - 1)[corners]))
    appearance = carried(disks.mesh.appearance, kept, slice(None), slice(None))
    result = replace(with_lengths_of(result, disks.mesh, slice(None)), appearance=appearance)
    whole = Split(result, apart.vertices[disks.vertices[kept]], apart.edges[disks.edges], apart.faces)
    return Opened(whole, np.unique(apart.edges[seams]), notes)
