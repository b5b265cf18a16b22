"""Wavefront OBJ. Only the statements `v`, `f` and `l` bear on the mesh; the others are passed over."""

import re

import numpy as np

from loopbasis.arrays import Array, Bytes, Flags, Floats, Longs
from loopbasis.errors import SIZE_LIMIT
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.appearance import looking
from loopbasis.read.meshes.assembly import Faces, mesh_of, segments
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.named_lines import OBJ_LINE, obj_parts
from loopbasis.read.meshes.regions import chosen, faces_in
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import JOINT, decoded, without_comments
from loopbasis.read.text.fields import Fields
from loopbasis.read.text.numerals import INTEGER_LETTERS, coordinates, floats, integers
from loopbasis.read.text.rows import Rows, scan

_KEYWORDS = ("v", "l", "f", "fo")  # the last is an old name for a face
# A name or a path may end in a backslash, which must not swallow the vertex or face below it.
_CONTINUATION = re.compile(rb"\\[ \t]*\n(?![ \t]*[vf][ \t])", re.IGNORECASE)


def parse(data: bytes, context: Context) -> Mesh:
    whole = decoded(data)
    text = joined_lines(without_comments(whole))
    points, faces, lines, has_more = _statements(text, None)
    vertex_count = sum(map(len, points))
    # A face may come before its vertices, so only now is it known which indices are too large.
    if any(batch.corners.max(initial=-1) >= vertex_count for batch in faces + lines):
        _statements(text, vertex_count)
    mesh, region = as_printed(mesh_of(points, faces, [*map(segments, lines)]), text), context.reading.region
    mesh = looking(mesh, "obj", whole, arrays_of(mesh).face_count) if has_more else mesh
    if region is None:
        return mesh
    sizes, corners = map(np.concatenate, zip(*lines, strict=True))
    taken = chosen(region, obj_parts(text, OBJ_LINE), len(sizes))
    return faces_in(
        mesh, region, obj_parts(text), segments(Faces(sizes[taken], corners[taken.repeat(sizes)]))
    )


def joined_lines(text: bytes) -> bytes:
    return _CONTINUATION.sub(JOINT, text) + b"\n" if b"\\" in text else text


def _statements(text: bytes, vertex_count: int | None) -> tuple[list[Array], list[Faces], list[Faces], bool]:
    """The vertices, the faces, the lines, and whether there are colours or other statements."""
    points: list[Array] = []
    faces: list[Faces] = []
    lines: list[Faces] = []
    seen, has_more = 0, False
    for rows in scan(text):
        keywords = rows.column(0)
        kinds = keywords.kinds(_KEYWORDS)
        _check_ignored(keywords[kinds < 0])
        is_vertex, is_line, is_face = kinds == 0, kinds == 1, kinds > 1
        points.append(_vertices(rows[is_vertex]))
        rows.require(~is_face | (rows.sizes > 3), "the face {} has fewer than 3 corners")
        above = seen + np.cumsum(is_vertex)
        for found, which in (faces, is_face), (lines, is_line):
            found.append(_faces(rows[which], above[which], vertex_count))
        seen += len(points[-1])
        has_more = has_more or kinds.min() < 0 or rows.sizes[is_vertex].max(initial=0) > 6
    return points, faces, lines, has_more


def _check_ignored(keywords: Fields) -> None:
    """Exporters invent statements, so any word passes. `v1.5` or a row of bare numbers is damage."""
    first, second = keywords.byte(0), keywords.byte(1)
    glued = np.isin(first, list(b"vVfF")) & ~_is_letter(second)
    keywords.require(_is_letter(first) & ~glued, "{} is not an OBJ statement")


def _is_letter(codes: Bytes) -> Flags:
    return (codes | 0x20) - ord("a") < 26


def _vertices(rows: Rows) -> Floats:
    rows.require(rows.sizes > 3, "the vertex {} has fewer than 3 coordinates")
    points = coordinates(rows.columns(1, 3)).reshape(-1, 3)
    rest = rows.runs(4, rows.sizes - 4)  # a weight or a colour, unless two lines have run together
    floats(rest[~rest.made_of(INTEGER_LETTERS + b".")], "vertex's weight or colour")
    return points


def _faces(rows: Rows, seen: Longs, vertex_count: int | None) -> Faces:
    """`seen` is the number of vertices above each face: negative indices count back from there."""
    sizes = rows.sizes - 1
    corners = rows.runs(1, sizes)
    fields = corners.before(b"/")
    if fields is not corners:
        valid = corners.made_of(INTEGER_LETTERS + b"/") & (fields.end > fields.start)
        corners.require(valid, "the corner {} is not an integer, or integers between slashes")
    indices = integers(fields, "vertex index")
    fields.require(indices != 0, "the vertex index 0 is out of range: OBJ counts from 1")
    indices += np.where(indices < 0, np.repeat(seen, sizes), -1)
    fields.require(indices >= 0, "the vertex index {} is out of range: it counts back past the first vertex")
    if vertex_count is not None:
        cause = f"is out of range: the file has {vertex_count:,} vertices, counted from 1"
        fields.require(indices < vertex_count, f"the vertex index {{}} {cause}")
    return Faces(sizes, np.minimum(indices, SIZE_LIMIT).astype(np.int32))
