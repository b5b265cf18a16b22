"""SMILES files: a molecule on each line, and then its name."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from loopbasis.errors import shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.molecules.notation import ATOMS, is_smiles
from loopbasis.read.molecules.parsing import molecule_table
from loopbasis.read.options import Context
from loopbasis.read.tables.column_names import SMILES
from loopbasis.read.text.decoding import decoded
from loopbasis.read.text.records import Record, filled_lines

# ChemAxon's extensions stand between bars, and may make bonds dative.
_LINE = re.compile(r'\s*"?([^\s,;"]*)(?:\s+(\|[^|]*\|))?"?[\s,;]*([^\t]*)')
_SAMPLE = 20
_NAME = re.compile(r"(.*[ _-])?(name|title|id|cid)", re.IGNORECASE)


def split(data: bytes, context: Context) -> Iterator[Record]:
    text = decoded(data)
    lines = ((number, line.decode()) for number, line in filled_lines(text))
    lines = (entry for entry in lines if entry[0] > context.reading.skip_rows)
    if not (first := next(lines, None)):
        return
    mark = next((mark for mark in "\t,;" if mark in first[1].strip()), None)
    header = _cells(first[1], mark)
    column = next((at for at, name in enumerate(header) if SMILES.fullmatch(name)), None)
    if column is None or (ATOMS.fullmatch(header[0]) and not context.reading.header):
        yield from _without_header(lines if context.reading.header else chain([first], lines), mark)
        return
    others = [at for at in range(len(header)) if at != column]
    named = next((at for at in others if _NAME.fullmatch(header[at])), others[0] if others else None)
    for number, line in lines:
        if (cells := _cells(line, mark)) == header:  # where files were joined
            continue
        if not column and len(header) <= 2:
            yield _record(line, number)
        else:
            cells += [""] * len(header)
            name = None if named is None else cells[named] or None
            yield _record(cells[column], number)._replace(name=name)


def _without_header(lines: Iterator[tuple[int, str]], mark: str | None) -> Iterator[Record]:
    """The SMILES come first, unless the top lines all have one in the second column and none in the first."""
    top = list(islice(lines, _SAMPLE))
    rows = [_cells(line, mark) for _, line in top]
    named_first = all(len(row) > 1 and is_smiles(row[1]) and not is_smiles(row[0]) for row in rows)
    for number, line in chain(top, lines):
        if named_first:
            name, smiles, *_ = *_cells(line, mark), "", ""
            yield _record(smiles, number)._replace(name=name or None)
        else:
            yield _record(line, number)


def _cells(line: str, mark: str | None) -> list[str]:
    if mark is None:
        return re.findall(r"\S+(?:\s+\|[^|]*\|)?", line)
    quoted = '"' in line and len(line) < csv.field_size_limit()
    return [
        cell.strip() for cell in (next(csv.reader([line], delimiter=mark)) if quoted else line.split(mark))
    ]


def _record(line: str, number: int) -> Record:
    parts = _LINE.match(line)
    assert parts
    smiles = f"{parts[1]} {parts[2]}" if parts[2] else parts[1]
    return Record(smiles.encode(), number, parts[3].strip(' ",;') or None)


def parse(record: Record, context: Context) -> EdgeTable:
    text = record.text.decode()
    smiles = text.partition(" ")[0]
    if not smiles:
        raise record.fault("the SMILES is missing")
    if foreign := re.search(r"[^!-~]", smiles):  # RDKit would drop it from either end
        raise record.fault(f"the character {shown(foreign[0])} does not belong in SMILES")

    def parser(chem: Any) -> Any:
        settings = chem.SmilesParserParams()
        settings.sanitize = settings.removeHs = False
        return chem.MolFromSmiles(text, settings)

    return molecule_table(record, f"the SMILES {shown(text)}", parser, context.reading)
