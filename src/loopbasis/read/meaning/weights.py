"""Which attribute or column gives a graph's weights, if none is asked for."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from itertools import islice
from numbers import Real

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, listed, option, shown
from loopbasis.model.edge_table import EdgeTable, objects
from loopbasis.read.tables.column_names import is_serial, weight_rank
from loopbasis.read.tables.numbers import SAMPLE, are_amounts

_DURATION = re.compile(r"(?:(\d{1,9}) days?,? )?(\d{1,9}):(\d\d)(?::(\d\d(?:\.\d+)?))?")


def with_default_weights(table: EdgeTable) -> EdgeTable:
    """With its `own` column, or with the doubt that is raised if no weight is asked for."""
    table = replace(table, columns={name: _in_seconds(column) for name, column in table.columns.items()})
    if table.own is None and None not in table.doubts and not table.counts_edges:
        own, doubt = _chosen(table)
        table = replace(table, own=own, doubts={**table.doubts, None: doubt} if doubt else table.doubts)
    if not table.from_rows or None in table.doubts or "weight" in map(str.casefold, map(str, table.columns)):
        return table
    # A table's weights answer to that name too.
    values = np.ones(len(table.ends), np.int64) if table.own is None else table.columns[table.own]
    doubts: dict[Hashable, str] = {"weight": table.doubts[table.own]} if table.own in table.doubts else {}
    return replace(table, columns={**table.columns, "weight": values}, doubts={**table.doubts, **doubts})


def weight_among(attributes: Mapping[str, Array]) -> str | None:
    """For the edges of a surface."""
    own, doubt = _chosen(EdgeTable(np.zeros((0, 2), np.int32), np.zeros(0), dict(attributes.items())))
    if doubt:
        raise InputError(doubt)
    return None if own is None else str(own)


def _in_seconds(column: Array) -> Array:
    """A column of durations as numbers. Any other stays as it is."""
    if column.dtype != object or not len(column) or _seconds(column[0]) is column[0]:
        return column
    return objects([_seconds(value) for value in column])


def _seconds(value: object) -> object:
    if isinstance(value, str) and (parts := _DURATION.fullmatch(value)):
        return sum(
            float(part or 0) * unit for part, unit in zip(parts.groups(), (86400, 3600, 60, 1), strict=True)
        )
    return value.total_seconds() if isinstance(value, timedelta) else value


def _chosen(table: EdgeTable) -> tuple[Hashable, str | None]:
    columns = table.columns
    ranks = {name: rank for name in columns if (rank := weight_rank(name)) and _may_weigh(table, name, rank)}
    named = [name for name, rank in ranks.items() if rank == max(ranks.values())]
    if named and all(np.array_equal(columns[name], columns[named[0]]) for name in named[1:]):
        return named[0], None
    others = (name for name in columns if table.from_rows and not is_serial(name))
    found = named or [name for name in others if name in table.doubts or _has_amounts(columns[name])]
    if all(np.all(columns[name] == 1) for name in found):
        return None, None
    cause = f"any of {listed(found)} could be the weights"
    if len(found) == 1:
        cause = f"the column {shown(found[0])} could be the weights, but is not named as a weight or a length"
    return (
        None,
        f"{cause}; {option('weight', str(found[0]))} takes it, and {option('weight', 1)} counts edges",
    )


def _may_weigh(table: EdgeTable, name: Hashable, rank: int) -> bool:
    """A table's damaged weights are refused, and not passed over. Elsewhere, a `value` may be anything."""
    return (table.from_rows and rank > 1) or _has_amounts(table.columns[name])


def _has_amounts(column: Array) -> bool:
    """Numbers, perhaps as text."""
    if column.dtype != object:
        return column.dtype.kind in "iufm"
    values = list(islice((value for value in column if value is not None), SAMPLE))
    if any(isinstance(value, Real | Decimal) and not isinstance(value, bool) for value in values):
        return True
    return are_amounts([value for value in values if isinstance(value, str)])
