"""Writing a mesh as text, with its polygons as they are and its coordinates in full."""

from collections.abc import Iterator
from itertools import pairwise

from loopbasis.arrays import Floats
from loopbasis.io.polylines import coordinates
from loopbasis.model import InputError, Mesh


def _points(mesh: Mesh) -> Floats:
    if (points := coordinates(mesh)) is None:
        raise InputError("the mesh has no coordinates, so it cannot be written; --json gives its faces")
    return points


def _faces(mesh: Mesh, first_number: int) -> Iterator[tuple[int, str]]:
    corners = (mesh._faces.items + first_number).tolist()
    for first, last in pairwise(mesh._faces.start.tolist()):
        yield last - first, " ".join(map(str, corners[first:last]))


def obj_pieces(mesh: Mesh) -> Iterator[str]:
    yield from (f"v {x} {y} {z}\n" for x, y, z in _points(mesh).tolist())
    yield from (f"f {corners}\n" for _, corners in _faces(mesh, 1))


def _rows(mesh: Mesh) -> Iterator[str]:
    yield from (f"{x} {y} {z}\n" for x, y, z in _points(mesh).tolist())
    yield from (f"{size} {corners}\n" for size, corners in _faces(mesh, 0))


def off_pieces(mesh: Mesh) -> Iterator[str]:
    yield f"OFF\n{mesh._vertex_count} {len(mesh.faces)} {len(mesh._ends)}\n"
    yield from _rows(mesh)


def ply_pieces(mesh: Mesh) -> Iterator[str]:
    start = mesh._faces.start
    size = "uchar" if (start[1:] - start[:-1]).max(initial=0) < 256 else "int"
    yield f"ply\nformat ascii 1.0\nelement vertex {mesh._vertex_count}\n"
    yield "".join(f"property double {axis}\n" for axis in "xyz")
    yield f"element face {len(mesh.faces)}\nproperty list {size} int vertex_indices\nend_header\n"
    yield from _rows(mesh)


WRITERS = {".obj": obj_pieces, ".off": off_pieces, ".ply": ply_pieces}
