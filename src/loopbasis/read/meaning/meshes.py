"""From a reader's faces to the mesh that they stand for."""

from dataclasses import replace
from typing import Literal

import numpy as np

from loopbasis.arrays import Ints, ragged
from loopbasis.errors import InputError, option
from loopbasis.kernels.forest import components
from loopbasis.model.graph import Graph
from loopbasis.model.hanging import hanging_node
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.seams import seams_closed, twin_edges
from loopbasis.model.skeleton import arrays_of, holding
from loopbasis.model.weld import each_face_once
from loopbasis.read.meaning.lines import as_graph, with_lines
from loopbasis.read.meaning.periods import with_periods_settled
from loopbasis.read.meshes.assembly import no_faces
from loopbasis.read.options import Reading

_AS_IT_IS = f"{option('weld', False)} takes the mesh as it is"


def meant(read: Mesh, reading: Reading) -> Mesh | Graph:
    mesh = arrays_of(read)
    weld = False if reading.weld is None and mesh.opened_by else reading.weld
    only_lines = mesh.lines is not None and not mesh.face_count
    if mesh.lines is not None and reading.lines is not False:
        mesh = with_lines(mesh, mesh.lines, weld is not False)
    if only_lines and not mesh.face_count:
        raise no_faces(mesh.vertex_count)
    if mesh.tied and weld is None:
        cause = "the model ties surfaces together, and loops do not cross a tie"
        raise InputError(f"{cause}; weld=DISTANCE (--weld) joins nodes that meet, and {_AS_IT_IS}")
    apart, mesh = (
        mesh,
        replace(with_periods_settled(mesh, reading.periodic), lines=None, periods=(), tied=False),
    )
    if weld is None or weld == "auto":
        mesh = _with_seams_closed(each_face_once(mesh), asked=weld is not None)
        _check_conforming(apart if reading.periodic else mesh)  # a joined edge is not where its ends are
    elif weld is not False:
        mesh = arrays_of(welded_as_asked(holding(Mesh, mesh), weld))
    return as_graph(mesh) if only_lines else holding(Mesh, mesh)


def welded_as_asked(mesh: Mesh, weld: float | Literal["auto"]) -> Mesh:
    return holding(Mesh, each_face_once(arrays_of(mesh.weld(weld))))


def _with_seams_closed(mesh: MeshArrays, asked: bool) -> MeshArrays:
    if not len(twins := twin_edges(mesh)):
        return mesh
    closed = each_face_once(seams_closed(mesh, twins))
    if not asked and _parts_touch(mesh, twins) and (_has_loops(mesh) or _has_loops(closed)):
        cause = "parts of the solid touch, but have their own nodes, so they could be one body or several"
        raise InputError(f"{cause}; {option('weld', 'auto')} joins them, and {_AS_IT_IS}")
    return closed


def _parts_touch(mesh: MeshArrays, twins: Ints) -> bool:
    """Cells that share no face at all are no parts: each was merely saved with its own nodes."""
    if mesh.skin is None or mesh.side_counts.max() <= 2:
        return False
    piece = components(mesh.vertex_count, mesh.ends)
    return bool(np.any(piece[twins[:, 0, 0]] != piece[twins[:, 1, 0]]))


def _has_loops(mesh: MeshArrays) -> bool:
    from loopbasis.model.homology import Classes

    return Classes(mesh, "homology", ragged([])).missing > 0


def _check_conforming(mesh: MeshArrays) -> None:
    if found := hanging_node(mesh):
        cause = f"vertex {found[0]} is a hanging node on {mesh.edge_name(found[1])} of another cell"
        raise InputError(
            f"{cause}, which leaves a hole without width; mesh it so that the cells conform, or {_AS_IT_IS}"
        )
