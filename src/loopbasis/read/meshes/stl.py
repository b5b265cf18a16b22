"""STL, in text and in binary. Its facets are stored apart, so equal coordinates are welded."""

from codecs import BOM_UTF32_BE, BOM_UTF32_LE

import numpy as np

from loopbasis.arrays import Array, Floats, Longs, Ragged, starts_of
from loopbasis.errors import InputError, check_size
from loopbasis.model.mesh import Mesh
from loopbasis.model.weld import welded
from loopbasis.read.appearance import looking
from loopbasis.read.meshes.assembly import Faces, mesh_of, no_faces
from loopbasis.read.meshes.bodies import welded_bodies
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.named_lines import stl_solids
from loopbasis.read.meshes.regions import faces_in, parts_from
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import PADDING, decoded, fault_at, starts_as_text, without_comments
from loopbasis.read.text.numerals import coordinates
from loopbasis.read.text.rows import Rows, scan

_HEADER_BYTES = 84  # 80 of any content, then the number of triangles
_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])

_FOLLOWERS = {
    "solid": ("facet", "endsolid"),
    "facet": ("outer",),
    "outer": ("vertex",),
    "vertex": ("vertex", "endloop"),
    "endloop": ("endfacet",),
    "endfacet": ("facet", "endsolid"),
    "endsolid": ("solid",),
}
_KEYWORDS = tuple(_FOLLOWERS)
_VERTEX, _ENDLOOP, _ENDSOLID = map(_KEYWORDS.index, ("vertex", "endloop", "endsolid"))
# The last column is for an unknown word, whose kind is -1.
_MAY_FOLLOW = np.array([[word in allowed for word in (*_KEYWORDS, "")] for allowed in _FOLLOWERS.values()])


def parse(data: bytes, context: Context) -> Mesh:
    text = without_comments(decoded(data)) if _is_text(data) else b""
    corners, sizes, solids = _from_text(text) if text else (*_from_binary(data), 1)
    if not len(sizes):
        raise no_faces(0)
    check_size(len(corners), "face corners")
    if solids > 1:
        solid = np.zeros(len(sizes), np.int32)
        for number, (_, faces) in enumerate(stl_solids(text)):
            solid[faces] = number
        facets = Ragged(starts_of(sizes), np.arange(len(corners), dtype=np.int32))
        points, numbers = welded_bodies(corners, facets, solid.repeat(sizes))
    else:
        points, numbers = welded(corners)
    del corners
    mesh, region = as_printed(mesh_of([points], [Faces(sizes, numbers)]), text), context.reading.region
    if not text and (spare := np.frombuffer(data, _TRIANGLE, len(sizes), _HEADER_BYTES)["attribute"]).any():
        mesh = looking(mesh, "stl", data[:_HEADER_BYTES], spare.copy())
    elif solids > 1:
        mesh = looking(mesh, "stl", text, np.zeros(len(sizes), np.uint16))
    return mesh if region is None else faces_in(mesh, region, parts_from(stl_solids(text)))


def _is_text(data: bytes) -> bool:
    """Many binary files start with "solid" too, but their count of triangles holds a control byte.

    Only in UTF-32 can four bytes of text be a count that fits the file's size.
    """
    fits = len(data) == _HEADER_BYTES + _triangle_count(data) * _TRIANGLE.itemsize
    return (not fits or data.startswith((BOM_UTF32_LE, BOM_UTF32_BE))) and starts_as_text(data)


def _triangle_count(data: bytes) -> int:
    return int.from_bytes(data[_HEADER_BYTES - 4 : _HEADER_BYTES], "little")


def _from_binary(data: bytes) -> tuple[Array, Longs]:
    if len(data) < _HEADER_BYTES:
        raise InputError(
            f"the file is not text, and its {len(data)} bytes are too few for a binary STL header"
        )
    count, room = _triangle_count(data), (len(data) - _HEADER_BYTES) // _TRIANGLE.itemsize
    if room < count:
        raise InputError(
            f"triangle {room}: the file ends here, but its header promises {count:,} triangles; "
            "is it truncated, or not STL?"
        )
    if room > count and data[_HEADER_BYTES + count * _TRIANGLE.itemsize :].strip(PADDING):
        raise InputError(
            f"triangle {count}: the header says {count:,} triangles, but the file holds {room:,}"
        )
    corners = np.frombuffer(data, _TRIANGLE, count, _HEADER_BYTES)["corners"].astype(np.float32, order="C")
    finite = np.isfinite(corners)
    if not finite.all():
        at = int(finite.argmin())
        raise InputError(f"triangle {at // 9}: the coordinate {corners.flat[at]} is not a finite number")
    return corners.reshape(-1, 3), np.full(count, 3)


def _from_text(text: bytes) -> tuple[Array, Longs, int]:
    """The corners, the facets' sizes, and the number of solids."""
    corners, sizes, solids = [np.zeros((0, 3))], [np.zeros(0, np.int64)], 0
    last, pending = _ENDSOLID, 0  # the last row's kind, and the corners of a loop that is still open
    for rows in scan(text):
        kinds = _kinds(rows, last)
        solids += int(np.count_nonzero(kinds == _ENDSOLID))
        is_vertex, is_end = kinds == _VERTEX, kinds == _ENDLOOP
        corners.append(_vertices(rows[is_vertex]))
        sizes.append(np.diff(np.cumsum(is_vertex)[is_end], prepend=-pending))
        rows[is_end].require(sizes[-1] >= 3, "the facet has fewer than 3 vertices")
        last, pending = int(kinds[-1]), pending + len(corners[-1]) - int(sizes[-1].sum())
    if last != _ENDSOLID:
        raise fault_at(text, len(text) - 1, "the file ends without 'endsolid'; is it truncated?")
    return np.concatenate(corners), np.concatenate(sizes), solids


def _kinds(rows: Rows, last: int) -> Longs:
    """Each row's keyword, which must be one that can follow the keyword above it."""
    keywords = rows.column(0)
    kinds = keywords.kinds(_KEYWORDS)
    above = np.append(last, kinds[:-1])
    valid = _MAY_FOLLOW[above, kinds]
    if not valid.all():
        row = int(valid.argmin())
        expected = " or ".join(map(repr, _FOLLOWERS[_KEYWORDS[above[row]]]))
        raise keywords.fault(row, f"expected {expected} here in an STL file, not {{}}")
    return kinds


def _vertices(rows: Rows) -> Floats:
    rows.require(rows.sizes == 4, "{} does not have 3 coordinates")
    return coordinates(rows.columns(1, 3)).reshape(-1, 3)
