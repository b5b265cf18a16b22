"""Checks on a first reading of a table, once its labels are known."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress

from loopbasis.arrays import Array, Ints
from loopbasis.errors import option, shown
from loopbasis.model.weights import number_in
from loopbasis.read.graphs.doubts import hardly_touch
from loopbasis.read.options import Reading
from loopbasis.read.tables.column_names import named_ends
from loopbasis.read.tables.dialect import Dialect
from loopbasis.read.tables.header import Row, Top
from loopbasis.read.tables.numbers import is_number
from loopbasis.read.text.decoding import fault_at, line_at, restored

_COUNT = re.compile(r"[0-9]{1,12}")


def first_edge_above(text: bytes, top: Top, ends: tuple[int, int], labels: Array) -> Row | None:
    """The first row that was taken for a title or a header, but names the vertices of other rows."""
    rows = top.titles + ([top.header] if top.header and not top.sure else [])
    if top.header and labels.dtype != object and named_ends(top.header.words):
        return None
    if top.header and (top.sure or named_ends(top.header.words)):  # what stands above it need not be read
        rows = [row for row in rows if len(row.words) == top.width and not top.sure]
    words = [[row.words[at] for at in ends if at < len(row.words) and row.words[at]] for row in rows]
    full = Counter(
        word for row, pair in zip(rows, words, strict=True) if len(row.words) == top.width for word in pair
    )
    known = set(labels.tolist()) if labels.dtype == object and rows else set()
    weighted = top.width > 2 and any(map(is_number, top.first.words[2:3]))
    for row, pair in zip(rows, words, strict=True):
        split = re.split(r"[\s,;|]+", " ".join(row.filled))[:2] if len(row.filled) == 1 else []
        if len(split) == 2 and all(word in known or _is_among(word, labels) for word in split):
            return row  # an edge with another delimiter, which will be refused
        shaped = len(row.words) == top.width and (not weighted or is_number(row.words[2]))
        recurs = [word in known or (shaped and (full[word] > 1 or _is_among(word, labels))) for word in pair]
        if len(pair) == 2 and any(recurs) and (shaped or not all(map(is_number, compress(pair, recurs)))):
            if top.header and named_ends(top.header.words, letters=False):
                cause = f"{shown(' '.join(top.header.words))} could be a header or an edge"
                raise fault_at(text, top.header.start, f"{cause}; give --header or --no-header")
            return row
    return None


def _is_among(word: str, labels: Array) -> bool:
    return labels.dtype != object and bool(_COUNT.fullmatch(word)) and number_in(word) in labels


def counts_in(row: Row) -> list[int] | None:
    """The numbers, if the row could give those of the vertices and the edges, as `n m` or `n n m`."""
    if len(row.filled) in (2, 3) and all(map(_COUNT.fullmatch, row.filled)):
        counts = list(map(int, row.filled))
        return counts if len(set(counts[:-1])) == 1 else None
    return None


def are_counts(text: bytes, top: Top, row: Row, labels: Array, edges: int) -> bool:
    """Whether `row` counts the vertices and edges below it. If it could as well be an edge, refuse."""
    *_, vertices, promised = counts_in(row) or (0, -1)
    if promised != edges or vertices < len(labels):
        return False
    if len(row.filled) < top.width or labels.dtype == object:
        return len(row.filled) < top.width or (
            vertices == len(labels) and set(row.filled[:2]).isdisjoint(labels)
        )
    largest = int(labels.max())
    if vertices not in (largest, largest + 1, len(labels)):
        return False
    if len(row.filled) == 2 and promised > largest and promised != vertices:
        return True  # as an edge, it would lead to a vertex that no other has
    cause = f"{shown(' '.join(row.filled))} could be an edge, or the numbers of vertices and edges"
    raise fault_at(
        text, row.start, f"{cause}; give --no-header or --skip-rows {text.count(10, 0, row.start) + 1}"
    )


def top_doubts(text: bytes, top: Top, ends: Ints, labels: Array, reading: Reading) -> Iterator[str]:
    """In a table without a header: a title that may be a damaged edge, or an edge that may be a header."""
    if top.header or reading.header is not None or reading.skip_rows:
        return
    for row in top.titles[-3:]:
        if 2 <= len(row.filled) <= top.width and any(_is_among(word, labels) for word in row.filled[:2]):
            skip = option("skip_rows", text.count(b"\n", 0, top.first.start))
            words = shown(" ".join(row.filled))
            yield f"{line_at(text, row.start)} was not read as an edge: {words}; {skip} confirms that"
    apart = labels.dtype == object and len(ends) > 2 and ends[1:].min() > ends[0].max()  # numbered in order
    if apart and not hardly_touch(ends, labels):
        yield (
            f"{line_at(text, top.first.start)} was read as an edge, but no other has its vertices; "
            f"{option('header', True)} passes over it, and {option('header', False)} keeps it"
        )


def check_comments(text: bytes, top: Top, dialect: Dialect, labels: Array) -> None:
    """In a delimited table of names, a hash may belong to a label. `text` still has its comments."""
    if not dialect.delimiter or labels.dtype != object or b"#" not in text:
        return
    remedy = "give --comment '#' or --comment none"
    known = set(labels.tolist())
    start = top.header.start if top.header else 0
    for line in re.compile(rb"^[ \t]*#[^\s#].*", re.MULTILINE).finditer(text, start):
        words = [restored(word).strip() for word in line[0].split(dialect.delimiter)]
        # One that is a label without its hash is an edge that was commented out.
        shaped = len(words) == top.width and words[1] and words[0][1:] not in known and not named_ends(words)
        if shaped and (line.start() > top.first.start or not known.isdisjoint(words[:2])):
            raise fault_at(text, line.start(), f"{shown(words[0])} could be a label or a comment; {remedy}")
    if any(" # " in label for label in known):
        remarks = re.compile(rb"^[ \t]*+[^#%\n].*? (# .*)", re.MULTILINE)
        for remark in remarks.finditer(text, top.first.start):
            if dialect.delimiter not in remark[1]:
                cause = f"{shown(restored(remark[1]))} could be part of a label or a comment"
                raise fault_at(text, remark.start(1), f"{cause}; {remedy}")
