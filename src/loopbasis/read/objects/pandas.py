"""pandas tables with a row per edge, whose columns are told apart as those of a CSV file are, or matrices."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, option, shown
from loopbasis.model.edge_table import EdgeTable, labels_of, objects
from loopbasis.model.graph import number_labels
from loopbasis.read.graphs.matrices import dense_table, is_plain_adjacency, unnamed_matrix
from loopbasis.read.options import Reading
from loopbasis.read.tables.column_names import choose_ends, chosen_positions, lists_molecules, named_ends

_SAMPLE = 200
_REMEDY = f"give {option('columns', [1, 2])}, or rename them 'source' and 'target'"


def convert(frame: Any, reading: Reading) -> EdgeTable:
    if frame.ndim == 1:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    if lists_molecules(frame.columns, reading):
        raise InputError("the frame has a column of SMILES, so it holds molecules and no edges; use read_all")
    if frame.columns.has_duplicates:
        raise InputError(f"two columns are named {shown(frame.columns[frame.columns.duplicated()][0])}")
    if not reading.columns and (matrix := _adjacency(frame, reading)) is not None:
        return matrix
    own_columns = {name: frame.iloc[:, at] for at, name in enumerate(frame.columns)}
    levels = {
        f"level {at}" if name is None else name: frame.index.get_level_values(at).to_series()
        for at, name in enumerate(frame.index.names)
        if name not in own_columns
    }
    series = own_columns | levels
    names = list(series)
    chosen = [names[at] for at in _chosen(names, list(series.values()), len(own_columns), reading)]
    origins = frame.index.to_numpy(copy=True)

    def place(row: int) -> str:
        return f"row {shown(origins[row])}"

    if (gaps := series[chosen[0]].isna().to_numpy() | series[chosen[1]].isna().to_numpy()).any():
        raise InputError(f"{place(int(gaps.argmax()))}: a vertex is missing")
    tails, heads = (_values(series[name]) for name in chosen[:2])
    others = [name for name in names if name not in chosen[:2] and (name in own_columns or name in chosen)]
    columns = {name: _values(series[name]) for name in others}
    unnamed = (
        [] if reading.columns or names[: len(own_columns)] != [0, 1, 2] else [2]
    )  # as in a file without a header
    spare = [level for name, level in levels.items() if name not in chosen]
    in_index = not own_columns.keys() >= set(chosen[:2])
    alike = tails.dtype == heads.dtype
    ends, labels = number_labels(np.stack([tails, heads], axis=1, dtype=None if alike else object))
    return EdgeTable(
        ends,
        labels,
        columns,
        next(iter(chosen[2:] + unnamed), None),
        origins=origins,
        place=place,
        names=_values(spare[-1]) if spare and (in_index or spare[-1].dtype.kind == "O") else None,
        ends_named=bool(named_ends(chosen[:2])),
        from_rows=True,
    )


def _chosen(names: list[Hashable], series: list[Any], width: int, reading: Reading) -> list[int]:
    """The ends, and the weights if the user chose them. The index's levels follow the `width` columns."""
    if reading.columns:
        return chosen_positions(reading.columns, list(map(str, names)), True)

    def sample(at: int) -> list[str]:
        return list(map(str, _values(series[at].iloc[:_SAMPLE]).tolist()))

    def meet(one: int, other: int) -> bool:
        return not set(sample(one)).isdisjoint(sample(other))

    if not named_ends(names[:width]) and len(pairs := named_ends(names)) == 1:
        return list(pairs[0])
    two_levels = len(names) - width in (2, 3) and not named_ends(names[:width])
    try:
        unnamed = width in (2, 3) and names[:width] == list(range(width))  # as in a file without a header
        ends = (0, 1) if unnamed else choose_ends(names[:width], sample, _REMEDY)
    except InputError:
        if two_levels and (width < 2 or meet(width, width + 1)):
            return [width, width + 1]
        raise
    if two_levels and meet(width, width + 1):
        if meet(*ends):
            raise InputError(f"the vertices could be in the index or in the columns; {_REMEDY}")
        return [width, width + 1]
    return list(ends)


def _adjacency(frame: Any, reading: Reading) -> EdgeTable | None:
    """The frame as a matrix, if its rows are named as its columns are."""
    size, named = len(frame), False
    if size < 2 or frame.shape[1] != size:
        return None
    if frame.index.dtype.kind in "iu" and set(map(str, frame.index)) == set(frame.columns):
        frame, named = frame.rename(columns=int), True  # `read_csv` makes numbers of the rows' names alone
    if set(frame.index) != set(frame.columns):
        return None
    if any(kind.kind not in "biuf" for kind in frame.dtypes):
        return None
    ordered = frame.iloc[:, frame.columns.get_indexer(frame.index)]
    matrix = np.column_stack([_values(ordered.iloc[:, at]) for at in range(size)])
    if matrix.dtype == object:
        matrix = np.array([[np.nan if value is None else value for value in row] for row in matrix.tolist()])
    if not named and list(frame.columns) == list(frame.index) == list(range(size)):
        is_edges = not is_plain_adjacency(matrix) and (size == 2 or (size == 3 and matrix.diagonal().any()))
        return None if is_edges else unnamed_matrix(matrix, reading)
    labels = labels_of(list(frame.index))
    table = dense_table(matrix, lambda i, j: f"entry ({shown(labels[i])}, {shown(labels[j])})")
    return replace(table, labels=labels[table.labels])


def _values(column: Any) -> Array:
    """A copy, with None where a column of objects has a gap."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return np.array(column)
    return objects(
        [None if gap else value for value, gap in zip(column.tolist(), column.isna(), strict=True)]
    )
