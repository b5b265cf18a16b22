"""Tables of edges: CSV, TSV and edge lists, as people and programs save them. The content tells which."""

import re
from collections.abc import Hashable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints
from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable, objects
from loopbasis.read.options import Context, Reading
from loopbasis.read.tables import dictionaries
from loopbasis.read.tables.adjacency import adjacency_in, matrix_doubts
from loopbasis.read.tables.body import Column, columns_below, vertices_in
from loopbasis.read.tables.column_names import choose_ends, choose_weight
from loopbasis.read.tables.dialect import Dialect, comment_marks, dialect_of, uncommented, unquoted
from loopbasis.read.tables.doubts import (
    are_counts,
    check_comments,
    counts_in,
    first_edge_above,
    top_doubts,
)
from loopbasis.read.tables.header import Top, chosen_positions, header_in_comment, rows_of, top_of, total_row
from loopbasis.read.tables.numbers import cells, first_cells, looks_numeric, numbers_in
from loopbasis.read.tables.tuples import with_whole_tuples
from loopbasis.read.text.decoding import decoded, fault_at, line_at

_EXCEL_HINT = re.compile(rb'"?sep=([,;|\t])"?[,;\t]*(?=\n)', re.IGNORECASE)
_REMEDY = "give --columns, as in --columns 1,2,3"


def parse(data: bytes, context: Context) -> EdgeTable:
    reading = context.reading
    text = _below(decoded(data), reading.skip_rows)
    if text[:14].lower() == b"%%matrixmarket":  # its row of sizes would pass for an edge
        raise InputError("line 1: this is a Matrix Market file, not an edge list; give --format mtx")
    if hint := _EXCEL_HINT.match(text):
        text, reading = text[hint.end() :], replace(reading, delimiter=reading.delimiter or hint[1].decode())
    has_dictionaries = dictionaries.FIRST_ROW.match(text)
    table = _with_dictionaries(text, reading) if has_dictionaries else _Reader(text, reading).table()
    return replace(table, from_rows=True)


def _with_dictionaries(text: bytes, reading: Reading) -> EdgeTable:
    text, columns = dictionaries.without_dictionaries(text)
    table = _Reader(text, replace(reading, header=False, columns=None)).table()
    if any(len(column) != len(table.ends) for column in columns.values()):
        raise InputError("a row with a dictionary of attributes does not start with two vertices")
    return replace(table, columns=columns, own="weight" if "weight" in columns else None)


def _below(text: bytes, lines: int) -> bytes:
    """The text with its first lines emptied."""
    if not lines:
        return text
    parts = text.split(b"\n", min(lines, len(text)))
    return b"\n" * (len(parts) - 1) + parts[-1]


class _Edges(NamedTuple):
    """A reading of the rows below a `Top`."""

    columns: list[Column]
    names: list[str] | None
    chosen: list[int]  # the columns of the two ends, and that of the weights if the user chose it
    ends: Ints
    labels: Array


class _Reader:
    def __init__(self, text: bytes, reading: Reading) -> None:
        self.reading = reading
        text = with_whole_tuples(text) or text
        self.dialect: Dialect = dialect_of(text, reading)
        self.commented = unquoted(text, self.dialect, comment_marks(reading))
        self.text = uncommented(self.commented, self.dialect, reading)
        self.total = total_row(self.text, self.dialect)
        if self.total:
            self.text = self.text[: self.total.start] + b"\n"

    def table(self) -> EdgeTable:
        if matrix := adjacency_in(self.text, self.dialect, self.reading):
            return matrix
        top, edges = self._settled(top_of(self.text, self.dialect, self.reading))
        if self.reading.comment is None:
            check_comments(self.commented, self._in_commented(top), self.dialect, edges.labels)
        notes = [*top_doubts(self.text, top, edges.ends, edges.labels, self.reading)]
        notes += matrix_doubts(self.text, self.dialect, self.reading) if len(edges.ends) == 3 else ()
        table = self._with_attributes(edges)
        text, starts = self.text, np.concatenate([fields.start for fields in edges.columns[0]])
        return replace(table, place=lambda row: line_at(text, starts[row]), notes=tuple(notes))

    def _settled(self, top: Top) -> tuple[Top, _Edges]:
        """Read the edges, and again if their labels show that they begin on another row."""
        unsaid = top.header is None and self.reading.header is None and not self.reading.skip_rows
        counts = counts_in(top.first) if unsaid else None
        counted = self._below_counts(top) if counts and len(counts) < top.width else None
        top, edges = counted or (top, self._edges(top))
        if not counted and counts and counts[-1] == len(edges.ends) - 1:
            top, edges = self._below_counts(top) or (top, edges)
        while row := first_edge_above(self.text, top, (edges.chosen[0], edges.chosen[1]), edges.labels):
            top = Top([title for title in top.titles if title.start < row.start], None, row, top.width)
            edges = self._edges(top)
        return top, edges

    def _below_counts(self, top: Top) -> tuple[Top, _Edges] | None:
        second = next(islice(rows_of(self.text, self.dialect, top.first.start), 1, None), None)
        if second is None:
            return None
        below = top._replace(first=second, counts=top.first)
        edges = self._edges(below)
        return (
            (below, edges) if are_counts(self.text, top, top.first, edges.labels, len(edges.ends)) else None
        )

    def _in_commented(self, top: Top) -> Top:
        """`top` with its rows' positions in the text that still has its comments."""
        if self.commented is self.text:
            return top

        def moved(start: int) -> int:
            return len(self.commented) - len(
                self.commented.split(b"\n", self.text.count(b"\n", 0, start))[-1]
            )

        header = top.header and top.header._replace(start=moved(top.header.start))
        return top._replace(header=header, first=top.first._replace(start=moved(top.first.start)))

    def _edges(self, top: Top) -> _Edges:
        columns = columns_below(self.text, top, self.dialect)
        names = top.header.words if top.header else None
        if names is None and self.reading.header is not False:
            names = header_in_comment(self.commented, self._in_commented(top))
        if self.reading.columns:
            chosen = chosen_positions(self.reading.columns, names or [""] * len(columns), names is not None)
        else:
            chosen = self._end_columns(top, columns, names)
        strict = not self.dialect.delimiter and not self.reading.delimiter
        return _Edges(columns, names, chosen, *vertices_in(columns[chosen[0]], columns[chosen[1]], strict))

    def _end_columns(self, top: Top, columns: list[Column], names: list[str] | None) -> list[int]:
        used = [at for at, column in enumerate(columns) if _is_used(column) or (names and names[at])]
        if len(used) < 2:
            raise fault_at(self.text, top.first.start, "a vertex is missing")
        if names:
            pair = choose_ends([names[at] for at in used], lambda at: first_cells(columns[used[at]]), _REMEDY)
            return [used[at] for at in pair]
        numeric = [at for at in used[2:] if looks_numeric(columns[at])]
        text = [at for at in used[2:] if at not in numeric]
        tails, heads = (set(first_cells(columns[at])) for at in used[:2])
        # Text after the ends is an extra column only if it cannot be that a label has slipped into it.
        slipped = text and (
            tails.isdisjoint(heads)
            or any(not (tails | heads).isdisjoint(first_cells(columns[at])) for at in text)
        )
        if slipped or numeric not in ([], used[2:3]):
            cause = (
                f"the table has {len(used)} columns and no header, so it is not clear which are the vertices"
            )
            raise fault_at(self.text, top.first.start, f"{cause} and the weight; {_REMEDY}")
        return used[:2] + numeric

    def _with_attributes(self, edges: _Edges) -> EdgeTable:
        columns: dict[Hashable, Array] = {}
        doubts: dict[Hashable, str] = {}
        numeric: list[Hashable] = []
        own: Hashable = None
        for at, column in enumerate(edges.columns):
            name, is_own = edges.names[at] if edges.names else "", at in edges.chosen[2:]
            if not is_own and (at in edges.chosen or not (name or _is_used(column))):
                continue
            if name in columns or not name:
                if name:
                    doubts[name] = f"two columns are named {shown(name)}; give --columns by position"
                name = "weight" if is_own and not edges.names else f"column {at + 1}"
            if looks_numeric(column):
                columns[name], doubt = numbers_in(
                    column, self.reading.decimal, self.dialect.delimiter == b";"
                )
                doubts |= {name: doubt} if doubt else {}
                numeric += [name] if edges.names and (edges.names[at] or at > max(edges.chosen)) else []
            else:
                columns[name] = objects([word or None for word in cells(column)])
            own = name if is_own else own
        if own is None and edges.names:
            own, doubt = choose_weight(numeric, list(columns))
            doubts |= {None: doubt} if doubt else {}
        if own is not None and not any(str(name).casefold() == "weight" for name in columns):
            columns["weight"] = columns[own]
            doubts |= {"weight": doubts[own]} if own in doubts else {}
        elif own is None and None not in doubts:
            columns["weight"] = np.ones(len(edges.ends), np.int64)
        return EdgeTable(edges.ends, edges.labels, columns, own, doubts)


def _is_used(column: Column) -> bool:
    return any(np.any(fields.end > fields.start) for fields in column)
