"""VTK's XML formats: polygonal data for `.vtp`, and an unstructured grid for `.vtu`."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape

import numpy as np

from loopbasis.arrays import Array
from loopbasis.write.meshes.content import Content
from loopbasis.write.meshes.vtk_arrays import Arrays, arrays_in, as_letters, colour_name, width

_KINDS = {"i": "Int", "u": "UInt", "f": "Float"}
_TRIANGLE, _POLYGON, _QUAD = 5, 7, 9


def pieces(content: Content) -> Iterator[str]:
    points, cells, whole = arrays_in(content)
    kind, cell = ("PolyData", "Polys") if content.format == "vtp" else ("UnstructuredGrid", "Cells")
    start, corners = content.faces
    yield '<?xml version="1.0"?>\n'
    yield from (f"<!-- {remark} -->\n" for remark in content.remarks)
    yield f'<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n<{kind}>\n'
    yield f'<Piece NumberOfPoints="{len(content.points)}" NumberOf{cell}="{len(start) - 1}">\n'
    yield from _section("PointData", points)
    yield from _section("CellData", cells)
    yield f"<Points>\n{_array('Points', content.points)}</Points>\n<{cell}>\n"
    yield _array("connectivity", corners.astype(np.int64)) + _array("offsets", start[1:])
    if content.format == "vtu":
        sizes = np.diff(start)
        yield _array(
            "types", np.select([sizes == 3, sizes == 4], [_TRIANGLE, _QUAD], _POLYGON).astype(np.uint8)
        )
    yield f"</{cell}>\n</Piece>\n"
    if whole:
        yield f"<FieldData>\n{''.join(map(_array, whole, whole.values()))}</FieldData>\n"
    yield f"</{kind}>\n</VTKFile>\n"


def _section(tag: str, arrays: Arrays) -> Iterator[str]:
    colours, uv, fields = arrays
    roles = ""
    if colours is not None:
        roles, fields = f' Scalars="{colour_name(colours)}"', fields | {colour_name(colours): colours}
    if uv is not None:
        roles, fields = f'{roles} TCoords="TCoords"', fields | {"TCoords": uv}
    yield f"<{tag}{roles}>\n"
    yield from map(_array, fields, fields.values())
    yield f"</{tag}>\n"


def _array(name: str, values: Array) -> str:
    if values.dtype == object:
        tag, kind, data = "Array", "String", as_letters(values).tobytes()
    else:
        tag, kind = "DataArray", f"{_KINDS[values.dtype.kind]}{8 * values.dtype.itemsize}"
        data = values.astype(values.dtype.newbyteorder("<")).tobytes()
    shape = f'NumberOfTuples="{len(values)}"' + f' NumberOfComponents="{width(values)}"' * (values.ndim > 1)
    text = b64encode(len(data).to_bytes(8, "little") + data).decode()
    return f'<{tag} type="{kind}" Name="{escape(name)}" {shape} format="binary">{text}</{tag}>\n'
