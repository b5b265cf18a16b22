"""Edge lists: a line per edge, with two vertex labels and perhaps a weight, separated by blanks."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Ints
from loopbasis.io.fields import Fields
from loopbasis.io.header_row import is_header
from loopbasis.io.labels import integer_labels, number_names
from loopbasis.io.numerals import INTEGER_LETTERS, floats
from loopbasis.io.rows import Rows, scan
from loopbasis.io.text import decoded, erased, fault_at, line_at
from loopbasis.model.errors import InputError, shown
from loopbasis.model.graph import Graph, number_integers, numbered_graph

_HASH_COMMENT = re.compile(rb"#(?<!\S#).*")
_PERCENT_COMMENT = re.compile(rb"^[ \t]*+%.*", re.MULTILINE)
_FOREIGN_MARKS = {
    b",": "a comma",
    b";": "a semicolon",
    **dict.fromkeys((mark.encode() for mark in '"\u201c\u201d\u201e'), "a quote"),
}
_FOREIGN_LABEL = re.compile(r"^(?:'.*'|\u2018.*\u2019|[-=<>|:\u2192]+)$", re.MULTILINE)
_LAYOUT = "an edge list has two or three fields a line, separated by spaces or tabs and not quoted"


def parse(data: bytes) -> Graph:
    text = _without_comments(decoded(data))
    top = _first_row(text)
    has_header = is_header(top)
    start = int(top.end[-1]) if has_header else 0
    positions, weights = _weights(top, start)
    ends, labels = _ends(text, start)
    name = top.word(2) if has_header and len(top) == 3 else "weight"
    return numbered_graph(ends, labels, weights, lambda edge: line_at(text, positions[edge]), name)


def _without_comments(text: bytes) -> bytes:
    if text[:14].lower() == b"%%matrixmarket":  # its row of sizes would pass for an edge
        raise InputError("line 1: this is a Matrix Market file, not an edge list")
    return erased(erased(text, b"#", _HASH_COMMENT), b"%", _PERCENT_COMMENT)


def _first_row(text: bytes) -> Fields:
    """It settles the number of columns."""
    first = next(scan(text), None)
    if first is None:
        raise InputError("the file has no edges, only comments")
    top = first.row(0)
    if len(top) > 2 and top.word(2).startswith("{"):
        raise top.fault(2, "{} is not a weight; with NetworkX, use write_weighted_edgelist, or data=False")
    _refuse_foreign_marks(text)
    if len(top) not in (2, 3):
        raise _not_an_edge(first, 0)
    return top


def _refuse_foreign_marks(text: bytes) -> None:
    found = [(at, name) for mark, name in _FOREIGN_MARKS.items() if (at := text.find(mark)) >= 0]
    if found:
        at, name = min(found)
        start = text.rfind(b"\n", 0, at) + 1
        line = text[start : start + 200].partition(b"\n")[0].decode(errors="replace")
        cause = f"{shown(line.strip())} has {name}: {_LAYOUT}, and decimals are written with a point"
        raise fault_at(text, at, cause)


def _weights(top: Fields, start: int) -> tuple[Array, Array | None]:
    """Check every row against the first. Returns where each is in the text, and the weights if any."""
    positions, parts, integral = [], [], True
    for rows in scan(top.text, start):
        _check_sizes(rows, top)
        positions.append(rows.column(0).start)
        if len(top) == 3:
            fields = rows.column(2)
            parts.append(floats(fields, "weight"))
            integral = integral and bool(fields.made_of(INTEGER_LETTERS).all())
    if not positions:
        raise top.fault(0, "the file has no edges below this header")
    weights = np.concatenate(parts) if parts else None
    if weights is not None and integral and weights.min() > -(2**53):
        # A float is exact below 2^53, and a larger integer is refused whatever its value.
        weights = np.minimum(weights, 2**62).astype(np.int64)
    return np.concatenate(positions), weights


def _check_sizes(rows: Rows, top: Fields) -> None:
    wrong = rows.sizes != len(top)
    if not wrong.any():
        return
    row = int(wrong.argmax())
    if rows.sizes[row] not in (2, 3):
        raise _not_an_edge(rows, row)
    short, full = sorted([top, rows.row(row)], key=len)
    raise short.fault(0, f"the weight is missing, though {line_at(top.text, full.start[0])} has three fields")


def _not_an_edge(rows: Rows, row: int) -> InputError:
    count = "1 field" if rows.sizes[row] == 1 else f"{rows.sizes[row]:,} fields"
    return rows.fault(row, f"{{}} has {count}: {_LAYOUT}")


def _ends(text: bytes, start: int) -> tuple[Ints, Array]:
    parts = []
    for fields in _label_fields(text, start):
        values = integer_labels(fields)
        if values is None:
            return _named_ends(text, start)
        parts.append(values)
    return number_integers(np.concatenate(parts).reshape(-1, 2))


def _named_ends(text: bytes, start: int) -> tuple[Ints, Array]:
    ends, labels = number_names(_label_fields(text, start))
    if foreign := _FOREIGN_LABEL.search("\n".join(labels)):  # as in `1 -> 2`, which has three fields
        word = foreign[0].encode()
        for fields in _label_fields(text, start):
            valid = np.fromiter(map(word.__ne__, fields.words()), np.bool_)
            fields.require(valid, f"{{}} is not a vertex's label: {_LAYOUT}")
    return ends.reshape(-1, 2), labels


def _label_fields(text: bytes, start: int) -> Iterator[Fields]:
    return (rows.columns(0, 2) for rows in scan(text, start))
