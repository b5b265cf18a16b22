"""A table's edges: its rows as columns, and two of those as vertices."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Flags, Ints
from loopbasis.errors import InputError
from loopbasis.model.graph import number_integers
from loopbasis.read.tables.dialect import Dialect
from loopbasis.read.tables.layout import Top
from loopbasis.read.text.decoding import line_at, restored
from loopbasis.read.text.fields import Fields
from loopbasis.read.text.labels import integer_labels, number_names
from loopbasis.read.text.rows import Rows

Column = list[Fields]  # in batches

# These search labels that each follow a zero byte, and are followed by one.
_NO_LABEL = re.compile("\0([-=<>|:\u2192]*+)\0")
_STRAY_DELIMITER = re.compile("\0([,;][^\0]*+|[^\0]*+(?<=[,;]))\0")
_GAPS = {"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N", "?"}


def columns_below(text: bytes, top: Top, dialect: Dialect) -> list[Column]:
    columns: list[Column] = [[] for _ in range(top.width)]
    kind = np.int32 if len(text) < 2**31 else np.int64
    room = 10**6 + 10 * len(text)  # for cells, as those that a short row leaves out take memory too
    for rows in dialect.rows(text, top.first.start):
        if top.header and not (rows := rows[~_repeats(rows, top.header.words)]):
            continue
        _check_sizes(rows, top, dialect)
        room -= top.width * len(rows)
        if room < 0:
            raise rows.fault(0, f"the table has {top.width:,} columns, but its rows leave out nearly all")
        for at, column in enumerate(columns):
            fields = rows.column(np.minimum(at, rows.sizes - 1))
            start = np.where(at < rows.sizes, fields.start, fields.end)
            column.append(Fields(text, start.astype(kind), fields.end.astype(kind)))
    if not columns[0]:
        raise InputError("the file has no edges below its header")
    return columns


def _repeats(rows: Rows, header: list[str]) -> Flags:
    """Which rows are the header again, as in files that were joined."""
    same: Flags = rows.sizes == len(header)
    for at, name in enumerate(header):
        fields = rows[same].column(at)
        alike = fields.end - fields.start == len(name.encode())
        if name[:1].isalnum():
            alike &= fields.byte(0) == name.encode()[0]
        same[same] = alike
    for row in np.flatnonzero(same).tolist():
        same[row] = list(map(restored, rows.row(row).words())) == header
    return same


def _check_sizes(rows: Rows, top: Top, dialect: Dialect) -> None:
    wrong = rows.sizes != top.width
    if top.width > 1 and not wrong.any():
        return
    if dialect.delimiter and not dialect.aligned:  # empty cells at a row's end may be missing, or too many
        filled = np.append(0, np.cumsum(rows.fields.end > rows.fields.start))
        beyond = filled[rows.first + rows.sizes] - filled[rows.first + np.minimum(rows.sizes, top.width)]
        wrong = beyond > 0
    wrong |= rows.sizes < 2
    if not wrong.any():
        return
    row = int(wrong.argmax())
    size, text = int(rows.sizes[row]), rows.fields.text
    if size == 1:
        raise rows.fault(row, "{} has 1 field, but an edge has two vertices")
    model = top.header or top.first
    if len(model.words) != top.width:
        others = f"other rows have {top.width}"
    else:
        others = f"{line_at(text, model.start)} has {top.width}"
    if (size, top.width) == (2, 3):
        raise rows.fault(row, f"the weight is missing, though {others} fields")
    hint = "; put quotes around a field that holds the delimiter" if size > top.width else ""
    raise rows.fault(row, f"{{}} has {size:,} fields, but {others}{hint}")


def vertices_in(tails: Column, heads: Column, strict: bool) -> tuple[Ints, Array]:
    """The numbered ends and the labels, which are integers where nothing is lost by that.

    If `strict`, a label cannot start or end with a comma or a semicolon: its row was written another way.
    """
    parts = []
    for fields in _interleaved(tails, heads):
        fields.require(fields.end > fields.start, "a vertex is missing")
        if (values := integer_labels(fields)) is None:
            return _named_vertices(tails, heads, strict)
        parts.append(values)
    pairs = np.concatenate(parts).reshape(-1, 2)
    del parts
    return number_integers(pairs)


def _interleaved(tails: Column, heads: Column) -> Iterator[Fields]:
    for u, v in zip(tails, heads, strict=True):
        start, end = (
            np.stack(pair, axis=1, dtype=np.int64).ravel() for pair in ((u.start, v.start), (u.end, v.end))
        )
        yield Fields(u.text, start, end)


def _named_vertices(tails: Column, heads: Column, strict: bool) -> tuple[Ints, Array]:
    ends, labels = number_names(_interleaved(tails, heads))

    def refuse(label: str, cause: str) -> None:
        for fields in _interleaved(tails, heads):
            fields.require(np.array([restored(word) != label for word in fields.words()]), cause)

    whole = "\0".join(["", *labels, ""])
    if sign := _NO_LABEL.search(whole):  # as in `1 -> 2`, which has three fields
        refuse(
            sign[1], "{} is not a vertex's label; choose with --columns" if sign[1] else "a vertex is missing"
        )
    if strict and ("," in whole or ";" in whole) and (stray := _STRAY_DELIMITER.search(whole)):
        refuse(stray[1], "{} has a delimiter that the other rows lack; give --delimiter")
    if all(label.isdecimal() or label in _GAPS for label in labels):
        for gap in [label for label in labels if label in _GAPS][:1]:
            refuse(gap, "a vertex is missing: {} stands among numbers")
    plain = whole.isascii() and not any(mark in whole for mark in " ,;|#%\t")
    return (ends.reshape(-1, 2), labels) if plain else _canonical(ends.reshape(-1, 2), labels)


def _canonical(ends: Ints, labels: Array) -> tuple[Ints, Array]:
    """Join labels that are one text: with and without quotes, or with an accent composed in two ways."""
    numbers: dict[str, int] = {}
    number = np.array(
        [numbers.setdefault(unicodedata.normalize("NFC", label), len(numbers)) for label in labels]
    )
    return number.astype(np.int32)[ends], labels[np.unique(number, return_index=True)[1]]
