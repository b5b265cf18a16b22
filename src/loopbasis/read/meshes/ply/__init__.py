"""Stanford PLY, in text and in binary of either byte order."""

import re

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.appearance import looking
from loopbasis.read.meshes.assembly import RESTART, Faces, checked_indices, mesh_of, strip_triangles
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.ply.binary_body import BinaryBody
from loopbasis.read.meshes.ply.header import Header, read_header
from loopbasis.read.meshes.ply.text_body import TextBody

SHAPE_PROPERTIES = {"x", "y", "z", "nx", "ny", "nz", "vertex_indices", "vertex_index"}
_END = re.compile(r"vertex_?[12]")


def opened(data: bytes) -> tuple[Header, BinaryBody | TextBody]:
    header, data = read_header(data)
    return header, BinaryBody(data, header) if header.byte_order else TextBody(data, header)


def parse(data: bytes) -> Mesh:
    header, body = opened(data)
    vertex_count = sum(element.count for element in header.elements if element.name == "vertex")
    points: list[Array] = []
    faces: list[Faces] = []
    lines: list[Array] = []
    for element in header.elements:
        if not element.count:
            continue
        if element.name == "vertex":
            points += body.points(element)
        elif element.name == "face":
            faces += body.lists(element, vertex_count, lowest=0)
        elif element.name == "tristrips":
            faces += map(strip_triangles, body.lists(element, vertex_count, lowest=RESTART))
        elif (
            element.name == "edge"
            and len(ends := [i for i, entry in enumerate(element.properties) if _END.fullmatch(entry.name)])
            == 2
        ):
            lines.append(
                _edges([values for _, values in body.values(element, ends)], element.count, vertex_count)
            )
        else:
            body.skip(element)
    body.finish()
    mesh = as_printed(mesh_of(points, faces, lines), body.text if isinstance(body, TextBody) else b"")
    names = {entry.name for element in header.elements if element.count for entry in element.properties}
    return mesh if names <= SHAPE_PROPERTIES else looking(mesh, "ply", data, arrays_of(mesh).faces)


def points_in(data: bytes) -> Array:
    """The vertices alone."""
    header, body = opened(data)
    for element in header.elements:
        if element.name == "vertex" and element.count:
            return np.concatenate(list(body.points(element)))
        body.skip(element)
    raise InputError("the file holds no points")


def _edges(ends: list[Array], count: int, vertex_count: int) -> Array:
    if any(len(end) != count or np.any(end % 1) for end in ends):
        raise InputError("the ends of each edge must be two whole numbers")
    pairs = np.column_stack(ends).ravel()
    return checked_indices(
        pairs, vertex_count, lambda at, cause: InputError(f"edge {at // 2}: {cause.format(pairs[at])}")
    ).reshape(-1, 2)
