"""From a sheet's cells to a table of edges, by way of the text that a spreadsheet would save."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.options import Context
from loopbasis.read.tables import table as tables
from loopbasis.read.tables.column_names import weight_rank
from loopbasis.read.tables.workbook.formulas import UNSAVED

Rows = list[list[Any]]  # from the sheet's corner on; an empty cell is an empty text

_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!", UNSAVED}
_RESAVE = "a formula with no saved value; open the workbook in a spreadsheet and save it"
_BREAKS = re.compile(r"_x000D_|[\0-\x1f\x85\u2028\u2029]+")
_PLAIN = re.compile(r"[\w.+-]*")
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]")


def table_of(text: bytes, context: Context) -> EdgeTable:
    reading = replace(context.reading, delimiter=",")
    try:
        table = tables.parse(text, context._replace(reading=reading))
    except InputError as error:
        raise InputError(_in_rows(str(error))) from None
    line = table.place

    def place(edge: int) -> str:
        return _in_rows(line(edge)) if line else f"edge {edge}"

    for vertex, label in enumerate(table.labels.tolist()):
        if label in _ERRORS:
            edge = int((table.ends == vertex).any(axis=1).argmax())
            raise InputError(
                f"{place(edge)}: a vertex is {_RESAVE if label == UNSAVED else f'the error {label}'}"
            )
    doubts: dict[Hashable, str] = {name: _in_rows(doubt) for name, doubt in table.doubts.items()}
    for name, values in table.columns.items():
        if values.dtype == object and UNSAVED in (listed := values.tolist()):
            doubts[name] = f"{place(listed.index(UNSAVED))}: the weight is {_RESAVE}"
            if table.own is None and not any(map(weight_rank, table.columns)):
                doubts.setdefault(None, f"{doubts[name]}, or give --weight 1")
    return replace(table, doubts=doubts, place=place)


def _in_rows(message: str) -> str:
    return re.sub(r"\bline (?=[0-9])", "row ", message)


def text_of(rows: Rows, context: Context) -> bytes:
    """Row n is line n."""
    size = sum(len(value) for row in rows for value in row if isinstance(value, str))
    context.check_unpacked(size)  # many cells may share one long text
    commas = {
        column
        for row in rows
        for column, value in enumerate(row)
        if isinstance(value, str) and _DECIMAL_COMMA.search(value)
    }
    lines, last = [], rows[-1]
    for at in (at for at, value in enumerate(last) if value == UNSAVED and set(last) - {"", UNSAVED}):
        last[at] = UNSAVED if any(row[at] == UNSAVED for row in rows[:-1]) else ""  # a total needs no value
    for row in rows:
        words = [_word(value, context.reading.decimal, column in commas) for column, value in enumerate(row)]
        filled = [word for word in words if word]
        is_comment = len(filled) == 1 and filled[0].startswith(("#", "%")) and filled[0] not in _ERRORS
        lines.append("" if is_comment or not filled else ",".join(map(_quoted, words)))
    if not any(lines):
        raise InputError("it is empty")
    return "\n".join([*lines, ""]).encode(errors="replace")


def _word(value: Any, decimal: str | None, among_commas: bool) -> str:
    """A cell that is a number stays that number, whatever the cells of text say about the decimal mark."""
    if not isinstance(value, float):
        return _BREAKS.sub(" ", str(value)).strip()
    word = repr(value).removesuffix(".0")
    if among_commas and re.search(r"\.[0-9]{3}$", word):
        word += "0"
    return word.replace(".", decimal or ".")


def _quoted(word: str) -> str:
    return word if _PLAIN.fullmatch(word) else '"' + word.replace('"', '""') + '"'
