"""Tables of edges: CSV, TSV and edge lists, as people and programs save them."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints
from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable, objects
from loopbasis.read.molecules import smiles
from loopbasis.read.options import Context, Reading
from loopbasis.read.tables import dictionaries
from loopbasis.read.tables.adjacency import adjacency_in
from loopbasis.read.tables.body import Column, columns_below, vertices_in
from loopbasis.read.tables.column_names import choose_ends, chosen_positions, lists_molecules, named_ends
from loopbasis.read.tables.dialect import comment_marks, dialect_of, uncommented, unquoted
from loopbasis.read.tables.layout import TITLE_ROWS, Top, header_in, rows_of, top_of, without_total
from loopbasis.read.tables.numbers import cells, first_cells, is_number, looks_numeric, numbers_in
from loopbasis.read.tables.passed_over import (
    Vertices,
    are_counts,
    check_comments,
    check_not_numbered,
    counts_in,
    first_edge_above,
)
from loopbasis.read.tables.tuples import with_whole_tuples
from loopbasis.read.text.decoding import decoded, fault_at, line_at
from loopbasis.read.text.records import Record, filled_lines

_EXCEL_HINT = re.compile(rb'"?sep=([,;|\t])"?[,;\t]*(?=\n)', re.IGNORECASE)
_REMEDY = "give --columns, as in --columns 1,2,3"


def split(data: bytes, context: Context) -> Iterator[bytes | Record]:
    """The table's text, or its molecules if it has a header of SMILES."""
    text, reading = _below(decoded(data), context.reading.skip_rows), context.reading
    for number, line in islice(filled_lines(text), TITLE_ROWS):
        names = re.split(r"[\t,;]" if re.search(rb"[\t,;]", line) else r"\s+", line.decode().replace('"', ""))
        if lists_molecules(names, reading) and not any(map(is_number, names)):
            yield from smiles.split(text, context._replace(reading=replace(reading, skip_rows=number - 1)))
            return
    yield text


def parse(text: bytes | Record, context: Context) -> EdgeTable:
    if isinstance(text, Record):
        return smiles.parse(text, context)
    reading = context.reading
    if text[:14].lower() == b"%%matrixmarket":  # its row of sizes would pass for an edge
        raise InputError("line 1: this is a Matrix Market file, not an edge list; give --format mtx")
    if hint := _EXCEL_HINT.match(text):
        text, reading = text[hint.end() :], replace(reading, delimiter=reading.delimiter or hint[1].decode())
    if not dictionaries.FIRST_ROW.match(text):
        return _Reader(text, reading).table()
    text, columns = dictionaries.without_dictionaries(text)
    table = _Reader(text, replace(reading, header=False, columns=None)).table()
    if any(len(column) != len(table.ends) for column in columns.values()):
        raise InputError("a row with a dictionary of attributes does not start with two vertices")
    return replace(table, columns=columns, own=None, from_rows=False, counts_edges=False)


def _below(text: bytes, lines: int) -> bytes:
    """The text with its first lines emptied."""
    if not lines:
        return text
    parts = text.split(b"\n", min(lines, len(text)))
    return b"\n" * (len(parts) - 1) + parts[-1]


class _Edges(NamedTuple):
    """A reading of the rows below a `Top`."""

    top: Top
    columns: list[Column]
    names: list[str] | None
    chosen: list[int]  # the columns of the two ends, and that of the weights if its place tells it
    ends: Ints
    vertices: Vertices


class _Reader:
    def __init__(self, text: bytes, reading: Reading) -> None:
        text = with_whole_tuples(text) or text
        self.reading, self.dialect = reading, dialect_of(text, reading)
        self.commented = unquoted(text, self.dialect, comment_marks(reading))
        text, self.comments = uncommented(self.commented, self.dialect, reading)
        self.text = without_total(text, self.dialect)

    def table(self) -> EdgeTable:
        if matrix := adjacency_in(self.text, self.dialect, self.reading):
            return matrix
        top, said = top_of(self.text, self.dialect, self.reading), self.reading.header is not None
        edges = self._edges(top) if said or top.header or self.reading.skip_rows else self._below_counts(top)
        while not self.reading.header and (row := first_edge_above(self.text, edges.top, edges.vertices)):
            titles = [title for title in edges.top.titles if title.start < row.start]
            edges = self._edges(Top(titles, None, row, top.shape))
        if not said and not edges.top.header and self.dialect.delimiter:
            check_not_numbered(self.text, edges.top.first, edges.ends)
        if self.reading.comment is None:
            check_comments(self.commented, self.comments, edges.top, self.dialect, edges.vertices)
        text, starts = self.text, np.concatenate([fields.start for fields in edges.columns[0]])
        return replace(self._with_attributes(edges), place=lambda row: line_at(text, starts[row]))

    def _below_counts(self, top: Top) -> _Edges:
        """The first row may count the vertices and the edges."""
        first, counts = top.first, counts_in(top.first)
        whole = None if counts and len(counts) < top.width else self._edges(top)
        if counts and (whole is None or counts[-1] == len(whole.ends) - 1):
            for second in islice(rows_of(self.text, self.dialect, first.start), 1, 2):
                below = self._edges(top._replace(first=second))
                if are_counts(self.text, first, top.width, below.vertices, len(below.ends)):
                    return below
        return whole or self._edges(top)

    def _edges(self, top: Top) -> _Edges:
        columns, names = columns_below(self.text, top, self.dialect), top.header and top.header.words
        above = [place for place in self.comments if place[0] < top.first.start]
        if above and not names and self.reading.header is not False:
            names = header_in(self.commented[slice(*above[-1])], top.width)
        if self.reading.columns:
            chosen = chosen_positions(self.reading.columns, names or [""] * len(columns), names is not None)
        else:
            chosen = self._end_columns(top, columns, names)
        strict = not self.dialect.delimiter and not self.reading.delimiter
        ends, labels = vertices_in(columns[chosen[0]], columns[chosen[1]], strict)
        return _Edges(top, columns, names, chosen, ends, Vertices(labels, chosen[:2]))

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
        own: Hashable = None
        for at, column in enumerate(edges.columns):
            name, is_own = edges.names[at] if edges.names else "", at in edges.chosen[2:]
            is_index = not name and (at < max(edges.chosen[:2]) or not _is_used(column))
            if not is_own and (at in edges.chosen or is_index):
                continue
            if name in columns:
                doubts[name] = f"two columns are named {shown(name)}; give --columns by position"
            if name in columns or not name:
                name = "weight" if is_own and not edges.names else f"column {at + 1}"
            if looks_numeric(column):
                columns[name], doubt = numbers_in(
                    column, self.reading.decimal, self.dialect.delimiter == b";"
                )
                doubts |= {name: doubt} if doubt else {}
            else:
                columns[name] = objects([word or None for word in cells(column)])
            own = name if is_own else own
        return EdgeTable(
            edges.ends,
            edges.vertices.labels,
            columns,
            own,
            doubts,
            counts_edges=not edges.names,
            ends_named=bool(named_ends(edges.names or ())),
            from_rows=True,
        )


def _is_used(column: Column) -> bool:
    return any(np.any(fields.end > fields.start) for fields in column)
