"""A table with a row for each point: text, a NumPy or PLY file, or another library's object."""

import csv
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, faults_in, listed, option, shown
from loopbasis.read.files import content_of, name_of
from loopbasis.read.formats import FORMATS, extension_of
from loopbasis.read.images.npy import array_in
from loopbasis.read.meshes import ply
from loopbasis.read.meshes.ply.header import START
from loopbasis.read.text.decoding import decoded, starts_as_text

Columns = Sequence[str | int] | None
_LABELS = {"", "id", "index", "label", "class", "cluster", "name", "target", "unnamed: 0"}
_CHOOSE = "choose the coordinates with columns= (--columns), by name or by position from 1"


def is_file(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) or hasattr(source, "read")


def rows_of(source: Any, columns: Columns, header: bool | None) -> Any:
    """The chosen columns of a table, or the vertices of a cloud or a mesh."""
    if is_file(source):
        with faults_in(name_of(source)):
            data, extension = content_of(source), extension_of(name_of(source))
            if data.startswith(b"\x93NUMPY"):
                source = array_in(data)
            elif START.match(data):
                source = ply.points_in(data)
            else:
                _check_is_table(data, extension)
                rows = _of_text(decoded(data).decode(errors="replace"), columns, header)
                if columns is None and rows.shape[1] > 3 and extension == "xyz":
                    raise InputError(f"the columns after x, y and z may be colours or normals; {_CHOOSE}")
                return rows
    if header is not None:
        raise InputError(f"{option('header', header)} applies only to a text file; leave it out")
    if hasattr(source, "columns"):
        return _chosen(np.asarray(source), list(map(str, source.columns)), columns)
    source = getattr(source, "vertices", getattr(source, "points", source))
    return source if columns is None else _chosen(np.atleast_2d(source), None, columns)


def _check_is_table(data: bytes, extension: str) -> None:
    format = FORMATS.get(extension)
    if not starts_as_text(data) or (format and format.module.startswith(("meshes.", "graphs."))):
        raise InputError(
            "points are read from tables of text, .npy and .ply; load any other file in Python, and pass "
            "its array or frame"
        )


def _of_text(text: str, columns: Columns, header: bool | None) -> Array:
    lines = [line for line in text.splitlines() if line.strip(" \t,;") and line.lstrip()[0] not in "#%"]
    if not lines:
        raise InputError("the file holds no points")
    mark = next((mark for mark in ";\t," if mark in lines[0]), None)
    rows = list(csv.reader(lines, delimiter=mark, skipinitialspace=True) if mark else map(str.split, lines))
    if uneven := next((row for row in rows if len(row) != len(rows[0])), None):
        raise InputError(f"the row {shown(uneven)} does not have {len(rows[0])} columns, as the first has")
    cells = np.char.strip(np.array(rows))
    if header is None:
        header = _has_header(cells)
    chosen = _chosen(cells[int(header) :], cells[0].tolist() if header else None, columns)
    try:
        return np.char.replace(chosen, ",", "." if mark == ";" else ",").astype(np.float64)
    except ValueError:
        word = next(word for word in chosen.flat if not _is_number(word) or ("," in word and mark != ";"))
        raise InputError(f"{shown(word)} is not a number; {_CHOOSE}") from None


def _is_number(word: str) -> bool:
    try:
        float(word.replace(",", "."))
    except ValueError:
        return False
    return True


def _has_header(cells: Array) -> bool:
    """Whether the first row has a word, or nothing, where the last has a number."""
    if cells[0].tolist() == list(map(str, range(cells.shape[1]))):
        cause = "the first row counts from 0, so it could be a point or the columns' names"
        raise InputError(f"{cause}; give {option('header', True)} or {option('header', False)}")
    return any(_is_number(last) and not _is_number(first) for first, last in cells[[0, -1]].T.tolist())


def _chosen(cells: Array, names: list[str] | None, columns: Columns) -> Array:
    if columns is None:
        _check_only_coordinates(cells, names)
        return cells
    places = {str(at + 1): at for at in range(cells.shape[1])} | {n: at for at, n in enumerate(names or ())}
    wanted = [columns] if isinstance(columns, str | int) else columns
    if missing := [name for name in wanted if str(name) not in places]:
        raise InputError(f"there is no column {shown(missing[0])}; there are {listed(names or places)}")
    return cells[:, [places[str(name)] if isinstance(name, str) else name - 1 for name in wanted]]


def _check_only_coordinates(cells: Array, names: list[str] | None) -> None:
    folded = [name.casefold() for name in names or ()]
    for at, name in enumerate(folded, 1):
        if name in _LABELS or ({"x", "y"} <= set(folded) and name not in ("x", "y", "z")):
            raise InputError(f"column {at}, named {shown(name)}, may be no coordinate; {_CHOOSE}")
    first = cells[:, 0].astype(str).tolist() if names is None and len(cells) != cells.shape[1] else None
    if any(first == list(map(str, range(start, start + len(cells)))) for start in (0, 1)):
        raise InputError(f"the first column counts the rows, so it may be no coordinate; {_CHOOSE}")
