"""A graph as a file or another library holds it, before its weights are chosen."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged
from loopbasis.errors import InputError, listed, shown
from loopbasis.model.arcs import Pairing
from loopbasis.model.skeleton import Weight, computed_weights, edge_name
from loopbasis.model.weights import number_in


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """A row per edge or arc. Only the column that is chosen as the weights has to hold valid ones.

    Which arcs pair off depends on that choice, so a `Graph` keeps its table and can be weighed anew.
    """

    ends: Ints  # numbered from 0
    labels: Array
    columns: Mapping[Hashable, Array] = field(default_factory=dict)  # None stands for a missing value
    own: Hashable = None  # the column of the default weights; a reader sets it only if its format says so
    doubts: Mapping[Hashable, str] = field(default_factory=dict)  # why a column, or `own` (None), won't do
    directed: Flags | bool = False
    origins: Array | None = None  # what the input calls each row; by default its number
    positions: Floats | None = None  # a row of coordinates per vertex
    molecule: bytes | None = None  # in RDKit's binary form, for drawing; `origins` are its bonds
    place: Callable[[int], str] | None = None  # where a row was written
    counts_edges: bool = False  # whether its edges are known to weigh 1, whatever numbers they carry
    names: Array | None = None  # each row's key or id, if that is no column
    ends_named: bool = False  # whether a header says which columns hold the vertices
    from_rows: bool = False  # whether it is a table, whose columns and labels people typed
    signatures: Ragged | None = None  # by column, the rows that have a one there; never with arcs
    shifts: Longs | None = None  # over the rows; this and `lattice` are as in a graph's arrays
    lattice: Floats | None = None
    literal: bool = False  # whether each row is known to be an edge, so that no rule of meaning applies
    choices: Mapping[str, Any] = field(default_factory=dict)  # the options that gave the rows, resolved
    pairing: Pairing | None = None  # the last step of reading sets it, if any rows may pair

    def row_name(self, row: int) -> str:
        return edge_name(row, self.labels[self.ends[row]])

    def values_of(self, weight: Weight) -> Any:
        """The unchecked values that a `weight` argument gives the rows."""
        if weight is None and None in self.doubts:
            raise InputError(self.doubts[None])
        if weight is None and self.own is None:
            return np.ones(len(self.ends), np.int64)
        if weight is None or isinstance(weight, str):
            return self._column(self.own if weight is None else weight)
        return computed_weights(weight, len(self.ends), lambda: self.labels[self.ends], self.columns)

    def _column(self, name: Hashable) -> Array:
        if name not in self.columns:
            alike = [other for other in self.columns if str(other).casefold() == str(name).casefold()]
            if not len(self.ends):
                return np.zeros(0, np.int64)
            if len(alike) != 1:
                raise InputError(
                    f"the edges have no attribute {shown(name)}; they have {listed(self.columns)}"
                )
            name = alike[0]
        if name in self.doubts:
            raise InputError(self.doubts[name])
        values = self.columns[name]
        if values.dtype == object and str in set(map(type, values)):  # as OSMnx stores its lengths
            return objects([number_in(value) if isinstance(value, str) else value for value in values])
        return values


def objects(values: Sequence[Any]) -> Array:
    """A flat array, even of tuples."""
    return np.fromiter(values, object, len(values))


def labels_of(vertices: Sequence[Hashable]) -> Array:
    """Distinct labels as an array: int64 if they all are such integers."""
    if all(kind is int or issubclass(kind, np.signedinteger) for kind in set(map(type, vertices))):
        try:
            return np.array(vertices, np.int64)
        except OverflowError:
            pass
    return objects(vertices)


def columns_of(records: Sequence[Mapping[Any, Any]]) -> dict[Hashable, Array]:
    """From a dictionary of attributes per edge to an array per attribute."""
    names = dict.fromkeys(chain.from_iterable(records))
    if len(names) * len(records) > 10**7 + 50 * sum(map(len, records)):
        raise InputError(f"the edges have {len(names):,} different attributes, but few edges have each")
    return {name: objects([record.get(name) for record in records]) for name in names}


def positions_of(records: Iterable[Mapping[Any, Any]]) -> Floats | None:
    """Coordinates for drawing, if the attributes of all the vertices give them in one usual way."""
    records = list(records)
    for names in (("pos",), ("x", "y", "z"), ("x", "y"), ("lon", "lat"), ("Longitude", "Latitude")):
        try:
            points = np.array([[record[name] for name in names] for record in records], np.float64)
            points = points.reshape(len(records), -1)
        except (KeyError, TypeError, ValueError, OverflowError):
            continue
        if points.shape[1] in (2, 3) and np.isfinite(points).all():
            return points
    return None
