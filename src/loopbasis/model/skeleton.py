"""What a graph and a mesh have in common: vertices joined by weighted edges."""

import copy
from collections.abc import Callable
from numbers import Real
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Ints, read_only
from loopbasis.model.errors import InputError, shown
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
        u, v = self._named(self._ends[edge]).tolist()
        return f"edge {edge} ({shown(u)}, {shown(v)})"

    def _weighted(self, weight: Weight) -> Self:
        """This input under the `weight` argument of the entry points. It is never changed itself."""
        if weight is None:
            return self
        other = copy.copy(self)
        other._weights = checked_weights(self._values_of(weight), len(self._ends), self._edge_name)
        return other

    def _values_of(self, weight: Weight) -> Any:
        if isinstance(weight, str):
            if weight not in self._attributes:
                names = ", ".join(map(shown, self._attributes))
                raise InputError(f"the edges have no attribute {shown(weight)}; they have {names}")
            return self._attributes[weight]
        if callable(weight):
            rows = zip(*(column.tolist() for column in self._attributes.values()), strict=True)
            return [
                weight(u, v, dict(zip(self._attributes, row, strict=True)))
                for (u, v), row in zip(self.edges.tolist(), rows, strict=True)
            ]
        if isinstance(weight, Real):
            if weight != 1 or isinstance(weight, bool):
                raise InputError(
                    f"weight must be None, 1, a name, an array or a function, not {shown(weight)}"
                )
            return np.ones(len(self._ends), np.int64)
        return weight
