"""Tables that hold an adjacency matrix, with a row and a column per vertex, and no list of edges."""

from dataclasses import replace
from itertools import chain, islice, pairwise, tee

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.graphs.attributed import typed_labels
from loopbasis.read.graphs.matrices import dense_table, is_plain_adjacency
from loopbasis.read.options import Reading
from loopbasis.read.tables.dialect import Dialect
from loopbasis.read.tables.layout import TITLE_ROWS, Row, rows_of
from loopbasis.read.tables.numbers import is_number, reading_of
from loopbasis.read.text.decoding import line_at


def adjacency_in(text: bytes, dialect: Dialect, reading: Reading) -> EdgeTable | None:
    """It is one if its rows are named as its columns are, or without names, if it is plainly one."""
    if reading.columns:
        return None
    rows = rows_of(text, dialect)
    top = list(islice(rows, TITLE_ROWS + 2))
    if not any(row.words[-1] for row in top):  # each line ends in a delimiter
        top, rows = list(map(_shortened, top)), map(_shortened, rows)
    mark = reading.decimal or ("," if dialect.delimiter == b";" else ".")
    for at, (header, first) in enumerate(pairwise(top) if reading.header is not False else ()):
        names = header.words[len(header.words) == len(first.words) :]  # R leaves out the corner
        folded = [name.casefold() for name in names]
        if len(first.words) == len(names) + 1 and first.words[0].casefold() in folded:
            rest, rows = tee(rows)
            body = list(islice(chain(top[at + 1 :], rest), len(names) + 1))
            if _is_header(header, names) and (order := _column_order(names, body)):
                return _named(text, order, body, mark)
    if (
        not top
        or (size := len(top[0].words)) < 3
        or all(reading_of(row.words[0], mark) != 0 for row in top[:2])
    ):
        return None
    body = list(islice(chain(top, rows), size + 2))
    headed = len(body) > size and reading.header is not False and len(set(top[0].words)) == size
    if len(body) != size + headed or (reading.header and not headed):
        return None
    if (matrix := _plain_matrix(body := body[headed:], mark)) is None:
        return None
    table = dense_table(matrix, lambda row, _: line_at(text, body[row].start))
    return _with_names(table, top[0].words) if headed else table


def _plain_matrix(rows: list[Row], mark: str) -> Array | None:
    matrix = _numbers([row.words for row in rows], len(rows), mark)
    return matrix if matrix is not None and is_plain_adjacency(matrix) else None


def _shortened(row: Row) -> Row:
    return row if row.words[-1] else row._replace(words=row.words[:-1] or [""])


def _is_header(row: Row, names: list[str]) -> bool:
    """With a number in its corner, it could be the first of a few edges."""
    corner = row.words[0] if len(row.words) > len(names) else ""
    return len(set(names)) == len(names) > 1 and (not corner or (len(names) > 2 and not is_number(corner)))


def _column_order(names: list[str], body: list[Row]) -> list[int] | None:
    """For each row, the column of its name. Case counts only where it tells names apart."""
    for same in (str, str.casefold):
        column = {same(name): at for at, name in enumerate(names)}
        order = [column.get(same(row.words[0]), -1) for row in body]
        if sorted(order) == list(range(len(names))):
            return order
        if len(names) > 2 and sorted(order) == list(range(-1, len(names))):
            raise InputError(f"the adjacency matrix has more rows than its {len(names):,} columns")
    return None


def _named(text: bytes, order: list[int], body: list[Row], mark: str) -> EdgeTable | None:
    matrix = _numbers([row.words[1:] for row in body], len(body), mark)
    if matrix is None:
        if len(body) < 3:
            return None
        wrong = next(row for row in body if _numbers([row.words[1:]], len(body), mark) is None)
        cause = f"expected {len(body):,} numbers in this row of the adjacency matrix"
        raise InputError(f"{line_at(text, wrong.start)}: {cause}")
    table = dense_table(matrix[:, order], lambda row, _: line_at(text, body[row].start))
    return _with_names(table, [row.words[0] for row in body])


def _with_names(table: EdgeTable, names: list[str]) -> EdgeTable:
    return replace(table, labels=typed_labels([*names])[table.labels])


def _numbers(rows: list[list[str]], size: int, mark: str) -> Array | None:
    """An empty cell is no edge, as a zero is."""
    values = {word: _number(word, mark) for word in set(chain.from_iterable(rows))}
    if None in values.values() or any(len(row) != size for row in rows):
        return None
    whole = all(isinstance(value, int) and abs(value) < 2**63 for value in values.values())
    return np.array([[values[word] for word in row] for row in rows], np.int64 if whole else np.float64)


def _number(word: str, mark: str) -> float | None:
    if word in ("", "-"):
        return 0
    value = reading_of(word, mark)
    if value is None and mark == ",":  # semicolons also stand between numbers with a point
        value = reading_of(word, ".")
    return None if isinstance(value, int) and abs(value) > 10**300 else value
