"""Workbooks, through python-calamine. One sheet is read, by the rules of tables."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import Any

from loopbasis.errors import InputError, faults_in, shown
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.confined import read_apart
from loopbasis.read.containers.archive import Archive, choices, is_prose, name_of
from loopbasis.read.options import Context
from loopbasis.read.tables import table as tables
from loopbasis.read.tables.workbook.formulas import with_unsaved_marked
from loopbasis.read.tables.workbook.sheet import Rows, table_of, text_of
from loopbasis.read.text.records import Record

_CELL_BYTES = 8  # in memory, at least


def split(data: bytes, context: Context) -> Iterator[tuple[str, bytes] | Record]:
    """calamine ends the process if a sheet's cells lie too far apart for the memory, so it runs apart."""
    require("python_calamine", "xlsx", "reading a workbook")
    unpacked = 0
    if data.startswith(b"PK"):
        archive = Archive(data, context, "workbook")
        files = {name_of(member): archive.read(member) for member in archive.members}
        data, unpacked = with_unsaved_marked(files) or data, sum(map(len, files.values()))
    name, rows = read_apart(partial(_read, Context(*context)), data, "workbook", unpacked)
    with faults_in(f"sheet {shown(name)}"):
        parts = tables.split(text_of(rows, context), context)
    yield from (part if isinstance(part, Record) else (name, part) for part in parts)


def parse(part: tuple[str, bytes] | Record, context: Context) -> EdgeTable:
    if isinstance(part, Record):
        return tables.parse(part, context)
    with faults_in(f"sheet {shown(part[0])}"):
        return table_of(part[1], context)


def _read(context: Context, path: str) -> tuple[str, Rows]:
    calamine = import_module("python_calamine")
    try:
        with open(path, "rb") as file:
            book = calamine.CalamineWorkbook.from_filelike(file)
    except calamine.PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    listed = {
        each.name: each for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet
    }
    sheets = [book.get_sheet_by_name(name) for name in _named([*listed], context.reading.sheet)]
    sheet = _only(
        sheets, {name for name in listed if listed[name].visible == calamine.SheetVisibleEnum.Visible}
    )
    context.check_unpacked(_CELL_BYTES * (sheet.end[0] + 1) * (sheet.end[1] + 1))
    rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
    rows = [[cell.value if isinstance(cell, calamine.CellError) else cell for cell in row] for row in rows]
    try:
        merged = sheet.merged_cell_ranges
    except calamine.MergedCellsNotSupported:
        merged = []
    # A cell that spans rows is meant for each. One that spans columns is a title, and stays one.
    for (top, left), (bottom, _) in merged:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row) and row.count("") < len(row):
                row[left] = rows[top][left]
    return sheet.name, rows


def _named(names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    if not (found := [name for name in names if name.strip().casefold() == wanted.strip().casefold()]):
        raise InputError(f"the workbook has no sheet {shown(wanted)}; it has {choices(names)}")
    return [wanted] if wanted in found else found


def _only(sheets: list[Any], visible: set[str]) -> Any:
    """Sheets that are hidden, or named as notes, count only if there is no other."""
    wide = [sheet for sheet in sheets if sheet.width > 1]
    found = [sheet for sheet in wide if sheet.name in visible and not is_prose(sheet.name)] or wide
    names = choices([sheet.name for sheet in found or sheets]) or "the workbook"
    if not found:
        raise InputError(f"there is no table of edges, which takes two columns, in {names}")
    if len(found) > 1:
        raise InputError(
            f"the workbook has {len(found)} sheets with tables: {names}; choose one with --sheet"
        )
    return found[0]
