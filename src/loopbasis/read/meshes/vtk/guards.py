"""What a file must satisfy before VTK's readers see it: they trust its counts."""

import base64
import re
from collections.abc import Iterator
from math import prod

import numpy as np

from loopbasis.errors import InputError, shown
from loopbasis.read.foreign_readers import damaged
from loopbasis.read.options import Context
from loopbasis.read.text.xml import Markup, xml_text

LEGACY_READER = "vtkDataSetReader"
_XML_TYPES = ("UnstructuredGrid", "PolyData", "ImageData", "RectilinearGrid", "StructuredGrid")
_GRID_BYTES = 200  # per point of a structured grid, once its cells are written out
# An array may be named like a keyword. Its line has a type after the two numbers.
_CELL_LIST = re.compile(
    rb"\n[ \t]*(CELLS|POLYGONS|TRIANGLE_STRIPS|LINES|VERTICES)\s+(-?\d++)\s+(-?\d++)(?![ \t]+[a-z])(.*\n)",
    re.IGNORECASE,
)
_DIMENSIONS = re.compile(rb"\n[ \t]*DIMENSIONS\s+(\d+)\s+(\d+)\s+(\d+)", re.IGNORECASE)
_IMAGE = re.compile(rb"""\stype\s*=\s*["']ImageData|\sSTRUCTURED_POINTS\s""", re.IGNORECASE)
_VALUES = re.compile(rb"<DataArray|\n[ \t]*(POINT|CELL)_DATA", re.IGNORECASE)


def has_voxels(data: bytes) -> bool:
    """Whether it is an image with values, whose box is never written out as cells."""
    return bool(_IMAGE.search(data, 0, 2000) and _VALUES.search(data))


def _point_bytes(data: bytes) -> int:
    return 1 if has_voxels(data) else _GRID_BYTES


def checked_legacy(data: bytes, context: Context) -> tuple[str, int]:
    """The name of the reader, and the bytes that a structured grid stands for."""
    body = data.split(b"\n", 2)[-1]
    unpacked = _point_bytes(data) * sum(prod(map(int, size)) for size in _DIMENSIONS.findall(body))
    context.check_unpacked(unpacked)
    binary = body.lstrip()[:6].upper() == b"BINARY"
    for line in _CELL_LIST.finditer(body):
        new = re.compile(rb"\s*OFFSETS", re.IGNORECASE).match(body, line.end())
        if not new and not _adds_up(body, line, binary):
            raise damaged("VTK", f"its {line[1].decode()} do not add up to the sizes above them")
    return LEGACY_READER, unpacked


def _adds_up(body: bytes, line: re.Match[bytes], binary: bool) -> bool:
    """Before version 5, each cell is its size and then its nodes. VTK would read past a wrong size."""
    count, size = int(line[2]), int(line[3])
    if not 0 <= count <= size <= len(body):
        return False
    if binary:
        entries = np.frombuffer(body, ">i4", size, line.end()).tolist()
    else:
        entries = list(map(int, body[line.start(4) :].split(None, size)[:size]))
    at = 0
    for _ in range(count):
        if at >= len(entries) or entries[at] < 0:
            return False
        at += 1 + entries[at]
    return at == size == len(entries)


def checked_xml(data: bytes, context: Context) -> tuple[str, int]:
    """The name of the reader, if the file names no others, and the bytes that its arrays unpack to."""
    head, mark, tail = data.partition(b"<AppendedData")
    attributes, _, appended = tail.partition(b"_")
    root: dict[str, str] = {}
    blocks: list[bytes | str] = []  # the start of each packed array, as bytes or in base64

    grids = [0]

    def start(name: str, values: dict[str, str]) -> None:
        if name == "VTKFile":
            root.update(values)
        elif "WholeExtent" in values:
            bounds = list(map(int, values["WholeExtent"].split()))
            grids.append(
                _point_bytes(data)
                * prod(abs(b - a) + 1 for a, b in zip(bounds[::2], bounds[1::2], strict=True))
            )
        elif name == "Piece":
            context.check_unpacked(8 * sum(int(n) for key, n in values.items() if key.startswith("NumberOf")))
        elif values.get("format") == "appended":
            block = appended[int(values["offset"]) : int(values["offset"]) + 32]
            blocks.append(block if b"raw" in attributes else block.decode())
        elif values.get("format") == "binary":
            blocks.append("")

    def content(text: str) -> None:
        if blocks and isinstance(blocks[-1], str) and len(blocks[-1]) < 32:
            blocks[-1] += text.strip()[:32]

    Markup().walk(xml_text(head) + b"</VTKFile>" * len(mark[:1]), start, content=content)
    if root.get("type") not in _XML_TYPES:
        raise InputError(
            f"VTK data of the type {shown(root.get('type'))} is not supported; save it as VTU or VTP"
        )
    unpacked = max(*grids, sum(_unpacked_sizes(blocks, root)) if root.get("compressor") else 0)
    context.check_unpacked(unpacked)
    return f"vtkXML{root['type']}Reader", unpacked


def _unpacked_sizes(blocks: list[bytes | str], root: dict[str, str]) -> Iterator[int]:
    """A packed array starts with its number of blocks, their size, and the size of the last."""
    order = ">" if root.get("byte_order") == "BigEndian" else "<"
    dtype = np.dtype(order + ("u8" if root.get("header_type") == "UInt64" else "u4"))
    for block in blocks:
        header = base64.b64decode(block[: 4 * dtype.itemsize]) if isinstance(block, str) else block
        if len(header) >= 3 * dtype.itemsize:
            count, size, last = np.frombuffer(header, dtype, 3).tolist()
            yield count and (count - 1) * size + (last or size)
