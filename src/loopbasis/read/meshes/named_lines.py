"""The parts of the formats in which a line names the faces below it: OBJ and text STL."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array
from loopbasis.read.meshes.regions import Parts, parts_from

_FLAGS = re.IGNORECASE | re.MULTILINE
OBJ_FACE, OBJ_LINE, STL_FACE = rb"^[ \t]*fo?[ \t\r]", rb"^[ \t]*l(?=\s)", rb"^[ \t]*endloop\b"


def obj_parts(text: bytes, member: bytes = OBJ_FACE) -> Parts:
    """Objects and groups. A face may be in several groups, and some writers put blanks in one name."""

    def runs(keyword: bytes) -> Iterator[tuple[str, slice]]:
        return _runs(text, keyword, member)

    groups = [(word, faces) for name, faces in runs(b"g") for word in dict.fromkeys([*name.split(), name])]
    return parts_from([*runs(b"o"), *groups])


def stl_solids(text: bytes) -> Iterator[tuple[str, slice]]:
    return _runs(text, b"solid", STL_FACE)


def face_names(text: bytes, keyword: bytes, face: bytes, count: int) -> Array:
    """For each face, the name on the last line above it that has this keyword."""
    names = np.full(count, "", object)
    for name, faces in _runs(text, keyword, face):
        names[faces] = name
    return names


def _runs(text: bytes, keyword: bytes, face: bytes) -> Iterator[tuple[str, slice]]:
    lines = list(re.finditer(rb"^[ \t]*%s(?:[ \t\r](.*))?$" % keyword, text, _FLAGS))
    bounds, faces = [*(line.start() for line in lines), len(text)], re.compile(face, _FLAGS)
    count = len(faces.findall(text, 0, bounds[0])) if lines else 0
    for line, end in zip(lines, bounds[1:], strict=True):
        first, count = count, count + len(faces.findall(text, line.end(), end))
        yield " ".join((line[1] or b"").decode(errors="replace").split()), slice(first, count)
