"""GIFTI surfaces: an array of points and one of triangles. No other array is unpacked.

nibabel would unpack every array without limit, and open an external file wherever it lies.
"""

import base64
import io
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, listed, shown
from loopbasis.model.mesh import Mesh
from loopbasis.model.weights import number_in
from loopbasis.read.appearance import looking
from loopbasis.read.containers.compression import unpack_stream
from loopbasis.read.meshes.assembly import Faces, checked_indices, mesh_of, no_faces
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded
from loopbasis.read.text.numerals import try_floats
from loopbasis.read.text.rows import scan
from loopbasis.read.text.xml import Markup, xml_text

_TYPES = {
    f"NIFTI_TYPE_{name.upper()}": name
    for name in "int8 int16 int32 int64 uint8 uint16 uint32 uint64 float32 float64".split()  # noqa: SIM905
}
_ENCODINGS = {
    "ASCII": "text",
    "Base64Binary": "plain",
    "GZipBase64Binary": "packed",
    "ExternalFileBinary": "external",
    "GIFTI_ENCODING_ASCII": "text",  # the names in the C library, which early versions of nibabel wrote
    "GIFTI_ENCODING_B64BIN": "plain",
    "GIFTI_ENCODING_B64GZ": "packed",
    "GIFTI_ENCODING_EXTBIN": "external",
}
_ORDERS = {"RowMajorOrder": "C", "ColumnMajorOrder": "F"}
_ENDIANS = {"LittleEndian": "<", "BigEndian": ">", "GIFTI_ENDIAN_LITTLE": "<", "GIFTI_ENDIAN_BIG": ">"}
_INTENTS = {"pointset": "points", "1008": "points", "triangle": "triangles", "1009": "triangles"}


class _DataArray(NamedTuple):
    attributes: dict[str, str]  # by names in lower case
    line: int
    pieces: list[str]

    @property
    def intent(self) -> str:
        intent = self.attributes.get("intent", "none").strip().lower().removeprefix("nifti_intent_")
        return _INTENTS.get(intent, intent)

    def choice(self, name: str, choices: dict[str, str], default: str = "") -> str:
        given = self.attributes.get(name.lower(), default).strip()
        for known, meaning in choices.items():
            if known.lower() == given.lower():
                return meaning
        raise InputError(f"the array's {name} is {shown(given)}, not one of {listed(choices, 4)}")

    def count(self, name: str) -> int:
        count = number_in(self.attributes.get(name.lower(), "").strip() or "0")
        if not isinstance(count, int) or count < 0:
            raise InputError(f"the array's {name} is {shown(count)}, which is no count")
        return count


def split(data: bytes, context: Context) -> Iterator[tuple[Array, Array, bytes]]:
    arrays = arrays_in(text := xml_text(data))
    points, triangles = ([a for a in arrays if a.intent == intent] for intent in ("points", "triangles"))
    if not points:
        has = listed(dict.fromkeys(array.intent for array in arrays))
        raise InputError(f"the file holds no surface, as it has no array of points; it has {has}")
    if len(points) > 1 or len(triangles) > 1:
        has = f"{len(points)} arrays of points and {len(triangles)} of triangles"
        raise InputError(f"the file has {has}, but a surface has one of each")
    vertices = values_of(points[0], context, 0)
    if not triangles:
        raise no_faces(len(vertices))
    yield vertices, values_of(triangles[0], context, vertices.nbytes), text


def parse(arrays: tuple[Array, Array, bytes]) -> Mesh:
    corners = arrays[1].ravel()

    def fault(at: int, cause: str) -> InputError:
        return InputError(f"triangle {at // 3}: {cause.format(str(corners[at]).removesuffix('.0'))}")

    with np.errstate(invalid="ignore"):
        if corners.dtype.kind == "f" and not (whole := np.floor(corners) == corners).all():
            raise fault(int(whole.argmin()), "the vertex index {} is not an integer")
        points = arrays[0].astype(np.float64, order="C")
    faces = Faces(np.full(len(corners) // 3, 3), checked_indices(corners, len(points), fault))
    return looking(mesh_of([points], [faces]), "gifti", arrays[2], len(points))


def arrays_in(text: bytes) -> list[_DataArray]:
    markup, arrays, path = Markup(), list[_DataArray](), list[str]()

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(name.lower())
        if path[0] != "gifti":
            raise markup.fault(f"this is not GIFTI: its outermost element is {shown(name)}")
        if path == ["gifti", "dataarray"]:
            arrays.append(_DataArray({k.lower(): v for k, v in attributes.items()}, markup.line, []))

    def end(_: str) -> None:
        path.pop()

    def content(piece: str) -> None:
        if path == ["gifti", "dataarray", "data"]:
            arrays[-1].pieces.append(piece)

    markup.walk(text, start, end, content)
    return arrays


def values_of(array: _DataArray, context: Context, unpacked: int, width: int = 3) -> Array:
    """A row for each point or triangle. `unpacked` bytes count towards the limit already."""
    try:
        if width > 1 and (array.count("Dimensionality"), array.count("Dim1")) != (2, width):
            raise InputError(f"the array of {array.intent} must have two dimensions, and three columns")
        count, encoding = width * array.count("Dim0"), array.choice("Encoding", _ENCODINGS)
        by_rows = array.choice("ArrayIndexingOrder", _ORDERS, "RowMajorOrder") == "C"
        if encoding == "text":
            values, in_threes = _from_text("".join(array.pieces))
            by_rows |= in_threes  # nibabel writes a row to a line, whichever order it states
        else:
            endian = array.choice("Endian", _ENDIANS, "LittleEndian")
            kind = np.dtype(endian + np.dtype(array.choice("DataType", _TYPES)).str[1:])
            if encoding == "packed":
                context.check_unpacked(unpacked + count * kind.itemsize)
            data = _bytes(array, encoding, count * kind.itemsize, context)
            values = np.frombuffer(data, kind, -(len(data) % kind.itemsize == 0))
        if len(values) != count:
            raise InputError(f"the data is not that of {count // width:,} {array.intent}; is it truncated?")
    except InputError as error:
        raise InputError(f"line {array.line}: {error}") from None
    return values.reshape(-1, width) if by_rows else values.reshape(width, -1).T


def _from_text(text: str) -> tuple[Array, bool]:
    """The numbers, and whether each line has three."""
    parts, in_threes = [np.zeros(0)], True
    for rows in scan(decoded(text.encode())) if text.strip() else ():
        if (values := try_floats(rows.fields)) is None:
            raise InputError("the array holds text that is not a number")
        parts.append(values)
        in_threes &= bool(np.all(rows.sizes == 3))
    return np.concatenate(parts), in_threes


def _bytes(array: _DataArray, encoding: str, size: int, context: Context) -> bytes:
    if encoding == "external":
        start = array.count("ExternalFileOffset")
        return context.file_beside(array.attributes.get("externalfilename", ""))[start : start + size]
    try:
        data = base64.b64decode("".join("".join(array.pieces).split()).rstrip("=") + "==")
    except ValueError:
        raise InputError("the array's data is not valid Base64") from None
    if encoding == "plain":
        return data
    unpack_stream("zlib", data, 0, unpacked := io.BytesIO(), size)
    return unpacked.getvalue()
