"""Edges that say which cell of a crystal they lead to."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Ints, Longs
from loopbasis.errors import InputError, option, shown
from loopbasis.model.arcs import Pairing
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import checked_shifts
from loopbasis.read.options import OPTIONS, Reading

_OFFSETS = re.compile(r"(to_|from_)?jimage|(cell|pbc|edge|unit)?_?(offset|shift|image)s?", re.IGNORECASE)
_CELL = re.compile(r"[(\[]?\s*-?\d+(\.0*)?([\s,]+-?\d+(\.0*)?){1,2}\s*[)\]]?")


def with_shifts(table: EdgeTable, reading: Reading) -> EdgeTable:
    """Only pymatgen's `to_jimage` has a known meaning, and only on rows that keep their direction."""
    if reading.periodic is False:
        return table
    known = "to_jimage" in table.columns and (table.from_rows or np.all(table.directed))
    for name, column in table.columns.items():
        if _OFFSETS.fullmatch(str(name)) and not (known and name == "to_jimage") and _leaves_cell(column):
            raise InputError(
                f"the graph is periodic, as its edges have cell offsets in {shown(name)}, but those are "
                "read only as to_jimage on directed edges; pass Graph(edges, shifts=...), or ignore the "
                f"offsets with {option('periodic', False)}"
            )
    if not known:
        if reading.periodic:
            reading.applied({*OPTIONS} - {"periodic"}, "a graph without cell offsets")
        return table
    cells = [_cell(value, table, row) for row, value in enumerate(table.columns["to_jimage"])]
    return replace(table, shifts=checked_shifts(cells, len(cells)), counts_edges=True)


def _text(value: Any) -> str:
    return re.sub(r"np\.\w+\((.*?)\)", r"\1", str(value))


def _leaves_cell(column: Array) -> bool:
    return any(_CELL.fullmatch(text) and re.search("[1-9]", text) for text in map(_text, column))


def _cell(value: Any, table: EdgeTable, row: int) -> list[float]:
    if not _CELL.fullmatch(text := _text(value)):
        raise InputError(
            f"{(table.place or table.row_name)(row)}: to_jimage must be two or three whole numbers, not "
            f"{shown(value)}; {option('periodic', False)} ignores it"
        )
    return list(map(float, re.findall(r"-?[\d.]+", text)))


def bond_pairing(ends: Ints, shifts: Longs) -> Pairing:
    """An arc pairs only with the one that leads back from its head's cell."""
    tails, heads = ends.T
    leading = np.take_along_axis(shifts, (shifts != 0).argmax(axis=1)[:, None], axis=1)[:, 0]
    forward = np.where(tails == heads, leading > 0, tails < heads)
    names = np.unique(np.where(forward[:, None], shifts, -shifts), axis=0, return_inverse=True)[1].ravel()
    every = np.ones(len(ends), np.bool_)
    return Pairing(every, names, every)
