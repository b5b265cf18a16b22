"""A PLY header: which elements the body holds, and how their records are laid out."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from loopbasis.errors import InputError, shown
from loopbasis.read.text.decoding import decoded, fault_at, without_comments
from loopbasis.read.text.fields import Fields
from loopbasis.read.text.numerals import header_count
from loopbasis.read.text.rows import scan

_BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_TYPES = {
    **{"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"},
    **{"float": "f4", "double": "f8", "float32": "f4", "float64": "f8"},
    **{f"{sign}int{8 * size}": f"{sign or 'i'}{size}" for sign in ("", "u") for size in (1, 2, 4, 8)},
}
_INDEX_NAMES = ("vertex_indices", "vertex_index")
START = re.compile(rb"\s*+ply\s", re.IGNORECASE)
_BINARY = re.compile(rb"[\r\n][ \t]*+format[ \t]++binary", re.IGNORECASE)
_END = re.compile(rb"[\r\n][ \t]*+end_header[ \t]*+(\r\n|\n|\r|\Z)", re.IGNORECASE)
_REMARK = re.compile(rb"^[ \t]*+(?:comment|obj_info).*", re.IGNORECASE | re.MULTILINE)


class Property(NamedTuple):
    name: str
    dtype: np.dtype[np.generic]
    length_dtype: np.dtype[np.generic] | None  # None unless it is a list


@dataclass
class Element:
    name: str
    count: int
    row: Fields  # where it is declared
    properties: list[Property] = field(default_factory=list)

    @property
    def noun(self) -> str:
        """The name as a message gives it."""
        return self.name if self.name.isalnum() and len(self.name) < 20 else shown(self.name)

    def axes(self) -> list[int]:
        """Which properties are x, y and z."""
        return [self._find((axis,), is_list=False) for axis in "xyz"]

    def index_list(self) -> int:
        """Which property lists a face's vertices."""
        return self._find(_INDEX_NAMES, is_list=True)

    def _find(self, names: tuple[str, ...], is_list: bool) -> int:
        found = [i for i, entry in enumerate(self.properties) if entry.name in names]
        if len(found) != 1 or (self.properties[found[0]].length_dtype is not None) != is_list:
            kind = "list" if is_list else "number"
            raise self.row.fault(0, f"the {self.noun} element needs one property {names[0]!r}, a {kind}")
        return found[0]


class Header(NamedTuple):
    byte_order: str  # empty for text
    elements: list[Element]
    size: int  # where the body starts


def read_header(data: bytes) -> tuple[Header, bytes]:
    """The header, and the bytes that its size refers to: `data` itself, or for a text file its text."""
    end = _END.search(data)
    if end and _BINARY.search(data, 0, end.start()):
        # Where lines end in a bare CR, a line feed after the last is the body's first byte.
        size = end.end() - (end[1] == b"\r\n" and data.find(b"\n", 0, end.start() + 1) < 0)
        return Header(*_declarations(decoded(data[: end.start() + 1])), size), data
    text = without_comments(decoded(data))
    end = _END.search(text)
    if not end:
        _check_start(text)
        raise fault_at(text, len(text) - 1, "the file ends without 'end_header'; is it truncated?")
    byte_order, elements = _declarations(text[: end.start() + 1])
    if byte_order:
        raise InputError("the header says binary, but the file has been saved as text")
    return Header(byte_order, elements, end.end()), text


def _check_start(text: bytes) -> None:
    if not START.match(text):
        start = text.lstrip()
        word = start[:80].decode(errors="replace").partition("\n")[0]
        raise fault_at(text, len(text) - len(start), f"this is not a PLY file: it starts with {shown(word)}")


def _declarations(text: bytes) -> tuple[str, list[Element]]:
    _check_start(text)
    lines = [rows.row(i) for rows in scan(_REMARK.sub(b"", text)) for i in range(len(rows))]
    byte_order: str | None = None
    elements: list[Element] = []
    for row in lines[1:]:
        match [row.word(i).lower() for i in range(min(len(row), 6))]:
            case ["format", name, *_] if byte_order is None:
                if name not in _BYTE_ORDERS:
                    raise row.fault(1, f"the format {{}} is not one of {', '.join(_BYTE_ORDERS)}")
                byte_order = _BYTE_ORDERS[name]
            case ["element", name, _] if byte_order is not None:
                elements.append(_element(row, name, elements))
            case ["property", "list", _, _, name] if elements:
                elements[-1].properties.append(_list(row, name, byte_order))
            case ["property", _, name] if elements:
                elements[-1].properties.append(Property(name, _dtype(row, 1, byte_order), None))
            case ["format" | "element" | "property", *_]:
                raise row.fault(0, "this {} line is malformed, or out of the order format, element, property")
            case _:
                raise row.fault(0, "{} is not a keyword of a PLY header")
    if byte_order is None:
        raise fault_at(text, len(text), "the header has no format line")
    return byte_order, elements


def _element(row: Fields, name: str, earlier: list[Element]) -> Element:
    if name in ("vertex", "face") and any(element.name == name for element in earlier):
        raise row.fault(1, "the element {} is declared twice")
    what = {"vertex": "vertices", "face": "faces"}.get(name, "records")
    return Element(name, header_count(row, 2, what), row)


def _list(row: Fields, name: str, byte_order: str | None) -> Property:
    length = _dtype(row, 2, byte_order)
    if length.kind == "f" or length.itemsize > 4:
        raise row.fault(2, "a list's length must be an integer of at most 32 bits, not {}")
    return Property(name, _dtype(row, 3, byte_order), length)


def _dtype(row: Fields, i: int, byte_order: str | None) -> np.dtype[np.generic]:
    name = row.word(i).lower()
    if name not in _TYPES:
        raise row.fault(i, "the type {} is unknown")
    return np.dtype((byte_order or "") + _TYPES[name])
