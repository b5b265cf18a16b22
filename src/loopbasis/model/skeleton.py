"""What a graph and a mesh have in common: vertices joined by weighted edges."""

import copy
from collections.abc import Callable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Ints, read_only
from loopbasis.model.errors import InputError, listed, shown
from loopbasis.model.weights import checked_weights

Weight: TypeAlias = str | ArrayLike | Callable[[Any, Any, dict[str, Any]], float] | None


class Skeleton:
    """Names with an underscore are for the rest of the package, which only reads them."""

    _vertex_count: int
    _ends: Ints  # a row per edge, with vertices numbered from 0
    _labels: Array | None = None  # the user's name for each vertex; None if that is its number
    _weights: Array  # int64 or float64, and valid
    _attributes: dict[str, Array]  # what `weight=` can name, over the edges
    _edges: Array | None = None  # `_ends` in the user's names, once asked for
    _path: Path | None = None  # the file that was read, which `Basis.save` will not replace

    @property
    def edges(self) -> Array:
        """A read-only array with one row of two vertices per edge."""
        if self._edges is None:
            self._edges = self._named(self._ends)
        return read_only(self._edges)

    @property
    def weights(self) -> Array:
        """A read-only array with one weight per edge: int64 if they are integers, or else float64."""
        return read_only(self._weights)

    def _named(self, vertices: Ints) -> Array:
        return vertices.astype(np.int64) if self._labels is None else self._labels[vertices]

    def _edge_name(self, edge: int) -> str:
        return edge_name(edge, self._named(self._ends[edge]))

    def _weighted(self, weight: Weight) -> Self:
        """This input under the `weight` argument of the entry points. It is never changed itself."""
        if weight is None:
            return self
        other = copy.copy(self)
        other._weights = checked_weights(self._values_of(weight), len(self._ends), self._edge_name)
        return other

    def _values_of(self, weight: Weight) -> Any:
        if not isinstance(weight, str):
            return computed_weights(weight, len(self._ends), lambda: self.edges, self._attributes)
        if weight not in self._attributes:
            raise InputError(
                f"the edges have no attribute {shown(weight)}; they have {listed(self._attributes)}"
            )
        return self._attributes[weight]


def edge_name(edge: int, ends: Array) -> str:
    u, v = ends.tolist()
    return f"edge {edge} ({shown(u)}, {shown(v)})"


def computed_weights(
    weight: Weight, count: int, edges: Callable[[], Array], columns: Mapping[Any, Array]
) -> Any:
    """The unchecked values for a `weight` that is a function, a number or an array."""
    if callable(weight):
        rows = zip(edges().tolist(), *(column.tolist() for column in columns.values()), strict=True)
        return [
            weight(u, v, {name: value for name, value in zip(columns, row, strict=True) if value is not None})
            for (u, v), *row in rows
        ]
    if isinstance(weight, Real):
        if weight != 1 or isinstance(weight, bool):
            raise InputError(f"weight must be None, 1, a name, an array or a function, not {shown(weight)}")
        return np.ones(count, np.int64)
    return weight
