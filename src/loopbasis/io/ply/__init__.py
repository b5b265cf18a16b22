"""Stanford PLY, in text and in binary of either byte order."""

import numpy as np

from loopbasis.arrays import Array, starts_of
from loopbasis.io.meshes import Faces, mesh_of
from loopbasis.io.ply.binary_body import BinaryBody
from loopbasis.io.ply.header import read_header
from loopbasis.io.ply.text_body import TextBody
from loopbasis.model.mesh import Mesh

_RESTART = -1  # between two triangle strips in one list


def parse(data: bytes) -> Mesh:
    header, data = read_header(data)
    body = BinaryBody(data, header) if header.byte_order else TextBody(data, header)
    vertex_count = sum(element.count for element in header.elements if element.name == "vertex")
    points: list[Array] = []
    faces: list[Faces] = []
    for element in header.elements:
        if not element.count:
            continue
        if element.name == "vertex":
            points += body.points(element)
        elif element.name == "face":
            faces += body.lists(element, vertex_count, lowest=0)
        elif element.name == "tristrips":
            faces += map(_strip_triangles, body.lists(element, vertex_count, lowest=_RESTART))
        else:
            body.skip(element)
    body.finish()
    return mesh_of(points, faces)


def _strip_triangles(strips: Faces) -> Faces:
    """A triangle that repeats a vertex only stitches two strips together, and is left out."""
    indices = np.insert(strips.corners, starts_of(strips.sizes), _RESTART)
    at = np.arange(len(indices), dtype=np.int32)
    since_restart = at - np.maximum.accumulate(np.where(indices == _RESTART, at, 0))
    last = np.flatnonzero(since_restart >= 3)
    flipped = since_restart[last] % 2 == 0  # every other one, so that all are wound alike
    a, b, c = indices[last - 2 + flipped], indices[last - 1 - flipped], indices[last]
    triangles = np.column_stack([a, b, c])[(a != b) & (b != c) & (c != a)]
    return Faces(np.full(len(triangles), 3), triangles.ravel())
