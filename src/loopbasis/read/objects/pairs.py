"""A pair of arrays, as a mesh's vertices and faces. `Mesh` takes them literally, and this looks first."""

from typing import Any

import numpy as np

from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.meshes.cells import share_triangles

_LITERALLY = "Mesh(vertices, faces) takes the rows as polygons"
_CHECKS = (
    "these could be a code's two check matrices, and not vertices and faces; "
    "Graph.from_checks(checks, stabilizers) takes them, and each order gives one of the code's two distances"
)


def mesh_of_pair(vertices: Any, faces: Any) -> Mesh:
    if hasattr(faces, "toarray"):
        raise InputError(_CHECKS)
    mesh = Mesh(vertices, faces)
    arrays = arrays_of(mesh)
    start, corners = arrays.faces
    if arrays.face_count < 2 or len(corners) != (width := start[1]) * arrays.face_count or width < 3:
        return mesh
    rows = corners.reshape(-1, width)
    if corners.max() <= 1:
        raise InputError(_CHECKS)
    if width > 3 and np.all(arrays.named(rows[:, 0]) == width - 1):
        cause = f"every row starts with {width - 1}, which could be the count of its vertices"
        raise InputError(f"{cause}; pass faces[:, 1:] if so, while {_LITERALLY}")
    in_space = arrays.points is None or arrays.points.shape[1] > 2
    if width == 4 and in_space and share_triangles(rows):
        cause = "the rows of four could be tetrahedra, as they share three vertices with each other"
        raise InputError(f'{cause}; pass meshio.Mesh(points, [("tetra", cells)]) if so, while {_LITERALLY}')
    return mesh
