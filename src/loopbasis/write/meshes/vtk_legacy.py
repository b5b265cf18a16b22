"""VTK's legacy polygonal data, in text."""

from collections.abc import Iterator
from urllib.parse import quote

import numpy as np

from loopbasis.arrays import Array
from loopbasis.write.files import encoded
from loopbasis.write.meshes.content import Content
from loopbasis.write.meshes.rows import counted, lines, rows
from loopbasis.write.meshes.vtk_arrays import Arrays, arrays_in, colour_name, width

_TYPES = {
    **{"i1": "signed_char", "i2": "short", "i4": "int", "i8": "vtktypeint64", "f4": "float", "f8": "double"},
    **{"u1": "unsigned_char", "u2": "unsigned_short", "u4": "unsigned_int", "u8": "vtktypeuint64"},
}


def pieces(content: Content) -> Iterator[str]:
    points, cells, whole = arrays_in(content)
    count = len(content.faces.start) - 1
    title = "; ".join(["loopbasis", *content.remarks])
    yield f"# vtk DataFile Version 3.0\n{title}\nASCII\nDATASET POLYDATA\n"
    yield from _fields(whole)
    yield f"POINTS {len(content.points)} double\n"
    yield from lines(rows(content.points))
    yield f"POLYGONS {count} {count + len(content.faces.items)}\n" * bool(count)
    yield from lines(counted(*content.faces))
    yield from _section(f"POINT_DATA {len(content.points)}\n", points)
    yield from _section(f"CELL_DATA {count}\n", cells)


def _section(head: str, arrays: Arrays) -> Iterator[str]:
    colours, uv, fields = arrays
    yield head * (colours is not None or uv is not None or bool(fields))
    if colours is not None:
        yield f"COLOR_SCALARS {colour_name(colours)} {width(colours)}\n"
        yield from lines(rows(colours / np.float32(255)))
    if uv is not None:
        yield "TEXTURE_COORDINATES TCoords 2 double\n"
        yield from lines(rows(uv))
    yield from _fields(fields)


def _fields(fields: dict[str, Array]) -> Iterator[str]:
    yield f"FIELD FieldData {len(fields)}\n" * bool(fields)
    for name, values in fields.items():
        kind = "string" if (is_text := values.dtype == object) else _TYPES[values.dtype.str[1:]]
        yield f"{quote(encoded(name))} {width(values)} {len(values)} {kind}\n"
        yield from (f"{quote(encoded(text))}\n" for text in values) if is_text else lines(rows(values))
