"""STL. It is binary, unless that would lose the names of solids or make two vertices one."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from loopbasis.arrays import Array, Floats
from loopbasis.kernels.triangulation import in_unit_box
from loopbasis.model.appearance import COLOUR, GROUP, SPARE
from loopbasis.model.weld import welded
from loopbasis.write.meshes.content import Content
from loopbasis.write.meshes.rows import lines, lists

_RECORD = np.dtype([("vectors", "<f4", (4, 3)), ("attribute", "<u2")])
_FACET = "facet normal %.9g %.9g %.9g|outer loop|" + "vertex %r %r %r|" * 3 + "endloop|endfacet"


def pieces(content: Content) -> Iterator[str | bytes]:
    triangles, face_of = content.triangles()
    space = f"SPACE={content.look.space}" * bool(content.look.space)
    used = content.points[np.bincount(triangles.ravel(), minlength=len(content.points)) > 0]
    if (distinct := len(welded(used)[0])) < len(used):
        content.notes.append(
            f"{len(used) - distinct:,} vertices lie on others, and STL joins those; write OBJ or PLY"
        )
    with np.errstate(over="ignore"):
        single = used.astype(np.float32)
    vectors = np.concatenate(
        [_normals(content.points, triangles)[:, None], content.points[triangles]], axis=1
    )
    if content.look.format == "stl" and GROUP in content.face:
        yield from _text(vectors, content.face.pop(GROUP)[face_of])
    elif not np.isfinite(single).all() or len(welded(single)[0]) < distinct:
        yield from _text(vectors, np.full(len(vectors), space, object))
    else:
        records = np.zeros(len(vectors), _RECORD)
        records["vectors"] = vectors
        if SPARE in content.face:
            records["attribute"] = content.face[SPARE][face_of]
            content.face.pop(COLOUR, None)
        yield (content.look.header or f"loopbasis {space}".encode().ljust(80)) + len(records).to_bytes(
            4, "little"
        )
        yield records.tobytes()


def _normals(points: Floats, triangles: Array) -> Floats:
    a, b, c = in_unit_box(points)[triangles.T]
    normals: Floats = np.cross(b - a, c - a)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    np.divide(normals, lengths, out=normals, where=lengths > 0)
    return normals


def _text(vectors: Floats, names: Array) -> Iterator[str]:
    """A solid for each run of triangles with one name."""
    for first, last in pairwise([0, *(np.flatnonzero(names[1:] != names[:-1]) + 1).tolist(), len(names)]):
        yield f"solid {names[first]}\n"
        facets = lists(np.arange(first, last + 1), vectors, _FACET)
        yield from (piece.replace("|", "\n") for piece in lines(facets))
        yield f"endsolid {names[first]}\n"
