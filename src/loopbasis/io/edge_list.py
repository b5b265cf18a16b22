"""Edge lists: a line per edge, with two vertex labels and perhaps a weight, separated by blanks."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Ints
from loopbasis.io.fields import Fields
from loopbasis.io.labels import integer_labels, number_names
from loopbasis.io.numerals import INTEGER_LETTERS, floats, try_floats
from loopbasis.io.rows import Rows, scan
from loopbasis.io.text import decoded, fault_at, line_at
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

_END_NAMES = re.compile(
    r"(source|src|from|start|origin|tail)(_?node)?(_?id)?|(target|tgt|dst|dest|destination|to|end|head)"
    r"(_?node)?(_?id)?|(node|vertex)_?[12ab]",
    re.IGNORECASE,
)
_WEIGHT_NAMES = re.compile(r"w|weights?|length|len|cost|distance|dist|value", re.IGNORECASE)


def parse(data: bytes) -> Graph:
    text = _without_comments(decoded(data))
    _refuse_foreign_marks(text)
    first = next(scan(text), None)
    if first is None:
        raise InputError("the file has no edges, only comments")
    top = first.row(0)
    if len(top) not in (2, 3):
        raise first.fault(0, f"{{}} is not an edge: {_LAYOUT}")
    has_header = _is_header(top)
    start = int(top.end[-1]) if has_header else 0
    positions, weights = _weights(top, start)
    ends, labels = _ends(text, start)
    name = top.word(2) if has_header and len(top) == 3 else "weight"
    return numbered_graph(ends, labels, weights, lambda edge: line_at(text, positions[edge]), name)


def _without_comments(text: bytes) -> bytes:
    if text[:14].lower() == b"%%matrixmarket":  # its row of sizes would pass for an edge
        raise InputError("line 1: this is a Matrix Market file, not an edge list")
    if b"#" in text:
        text = _HASH_COMMENT.sub(b"", text)
    return _PERCENT_COMMENT.sub(b"", text) if b"%" in text else text


def _refuse_foreign_marks(text: bytes) -> None:
    found = [(at, name) for mark, name in _FOREIGN_MARKS.items() if (at := text.find(mark)) >= 0]
    if found:
        at, name = min(found)
        line = text[text.rfind(b"\n", 0, at) + 1 :][:200].partition(b"\n")[0].decode(errors="replace")
        cause = f"{shown(line.strip())} has {name}: {_LAYOUT}, and decimals are written with a point"
        raise fault_at(text, at, cause)


def _is_header(top: Fields) -> bool:
    """Whether the first row names the columns, beyond doubt."""
    if any(try_floats(top[i : i + 1]) is not None for i in range(len(top))):
        return False
    names = [top.word(i) for i in range(len(top))]
    names_ends = all(map(_END_NAMES.fullmatch, names[:2]))
    if len(top) == 3:  # it is no valid edge, but it might be one with a mistyped weight
        if _END_NAMES.fullmatch(names[2]) and not names_ends:
            raise top.fault(
                2, "the column {} is third, but the columns must be two vertices and then a weight"
            )
        if names_ends or _WEIGHT_NAMES.fullmatch(names[2]):
            return True
    start, words = int(top.end[-1]), set(top.words())
    if names_ends:
        return all(words.isdisjoint(rows.fields.words()) for rows in scan(top.text, start))
    return any(scan(top.text, start)) and all(map(_has_numbers_for_ends, scan(top.text, start)))


def _has_numbers_for_ends(rows: Rows) -> bool:
    ends = rows.runs(0, np.minimum(rows.sizes, 2))
    return try_floats(ends[~ends.made_of(b"0123456789")]) is not None


def _weights(top: Fields, start: int) -> tuple[Array, Array | None]:
    """Check every row against the first. Returns where each is in the text, and the weights if any."""
    positions, parts, integral = [], [], True
    for rows in scan(top.text, start):
        _check_sizes(rows, top)
        positions.append(rows.column(0).start)
        if len(top) == 3:
            fields = rows.column(2)
            _refuse_attributes(fields[:1])
            parts.append(floats(fields, "weight"))
            integral = integral and bool(fields.made_of(INTEGER_LETTERS).all())
    if not positions:
        raise top.fault(0, "the file has no edges below this header")
    weights = np.concatenate(parts) if parts else None
    if weights is not None and integral and weights.min() > -(2**53):
        # A float is exact below 2^53, and a larger integer is refused whatever its value.
        weights = np.minimum(weights, 2**62).astype(np.int64)
    return np.concatenate(positions), weights


def _refuse_attributes(fields: Fields) -> None:
    cause = "{} is not a weight; with NetworkX, use write_weighted_edgelist, or data=False"
    fields.require(fields.byte(0) != ord("{"), cause)


def _check_sizes(rows: Rows, top: Fields) -> None:
    wrong = rows.sizes != len(top)
    if not wrong.any():
        return
    row = int(wrong.argmax())
    size, top_line = rows.sizes[row], line_at(top.text, int(top.start[0]))
    if size == 2:
        raise rows.fault(row, f"the weight is missing, though {top_line} has three fields")
    if size == 3:
        raise top.fault(
            0, f"the weight is missing, though {line_at(top.text, rows.row(row).start[0])} has three fields"
        )
    raise rows.fault(row, f"{{}} is not an edge: {_LAYOUT}")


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
