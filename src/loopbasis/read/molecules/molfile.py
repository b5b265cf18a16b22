"""MDL's molfiles, V2000 and V3000, and SD files, in which each is followed by its data and `$$$$`."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.molecules.parsing import molecule_table
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded
from loopbasis.read.text.records import Record

_FLAGS = re.MULTILINE | re.IGNORECASE
_SEPARATOR = re.compile(rb"^[ \t]*\$\$\$\$.*\n", re.MULTILINE)
_END = re.compile(rb"\nM +END[ \t]*(?=\n)", re.IGNORECASE)
_COUNTS = re.compile(rb"^[ \d]{6}.*V[23]000[ \t]*$", _FLAGS)
_SIZES = re.compile(rb"^M  V30 +COUNTS +(\d{1,18}) +(\d{1,18})", _FLAGS)
_NAME = re.compile(rb"^>.*<(?:[^>\n]*[ _.])?(?:name|id|cid)>.*\n(.+)", _FLAGS)
_BOND = re.compile(rb"[ \d]{9}")
_HEADER_LINES = 3


def split(data: bytes, context: Context) -> Iterator[Record]:
    text, start, line = decoded(data), 0, 1
    for separator in [*_SEPARATOR.finditer(text), None]:
        entry = text[start : separator.start() if separator else None]
        yield from _molecules(entry, line)
        start, line = separator.end() if separator else 0, line + entry.count(b"\n") + 1


def _molecules(entry: bytes, line: int) -> Iterator[Record]:
    """One, or more where molfiles were joined with nothing between them."""
    ends, start = [end.end() + 1 for end in _END.finditer(entry)], 0
    if entry.strip() and (not ends or _COUNTS.search(entry, ends[-1])):
        ends.append(len(entry))
    for end in ends:
        block = entry[start:end]
        counts = _COUNTS.search(block)
        above = block[: counts.start()].split(b"\n")[:-1] if counts else block.split(b"\n")[:_HEADER_LINES]
        header = above[-_HEADER_LINES:]
        titles = [title for title in above[: max(len(above) - _HEADER_LINES + 1, 0)] if title.strip()]
        field = _NAME.search(entry, end) if not titles and end == ends[-1] else None
        name = (field[1] if field else b"".join(titles[-1:] if start else titles[:1])).decode().strip()
        # Editors and joined files add or lose blank lines at the top, so the header is made anew.
        dimension = header[1] if len(header) == _HEADER_LINES and header[1].isascii() else b""
        body = block[sum(map(len, above)) + len(above) :]
        yield Record(b"\n%s\n\n%s" % (dimension, body), line, name or None)
        start, line = end, line + block.count(b"\n")


def parse(record: Record, context: Context) -> EdgeTable:
    if not _END.search(record.text):
        raise record.fault("the molecule that starts here has no line 'M  END'; is it truncated?")
    _check_counts(record)

    def parser(chem: Any) -> Any:
        """A supplier logs why it fails, which `MolFromMolBlock` does not."""
        return next(chem.ForwardSDMolSupplier(io.BytesIO(record.text), sanitize=False, removeHs=False), None)

    table = molecule_table(record, "the molecule that starts here", parser, context.reading)
    if len(table.ends) and table.positions is not None and not table.positions.any():
        doubt = "the molecule that starts here has no coordinates, so its bonds have no lengths"
        return replace(table, positions=None, doubts={"length": str(record.fault(doubt))})
    return table


def _check_counts(record: Record) -> None:
    """RDKit takes memory for all that is promised, and passes over some bonds that are not."""
    lines = record.text.split(b"\n")[_HEADER_LINES:]
    sizes = _SIZES.search(record.text)
    words = sizes.groups() if sizes else (lines[0][:3].strip(), lines[0][3:6].strip())
    if not all(word.isdigit() for word in words):
        raise record.fault("the molecule that starts here has no line that counts its atoms and bonds")
    atoms, bonds = map(int, words)
    promise = f"the molecule that starts here counts {atoms:,} atoms and {bonds:,} bonds"
    if 1 + atoms + bonds >= len(lines) - 1:
        raise record.fault(f"{promise}, but has too few lines for them")
    if (
        _BOND.match(lines[1 + atoms + bonds])
        if not sizes
        else not bonds and b"BEGIN BOND\nM  V30 1" in record.text
    ):
        raise record.fault(f"{promise}, but lists more")
