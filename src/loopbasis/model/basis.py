"""The result: a basis, and the cycles in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, overload

import numpy as np

from loopbasis.arrays import Array, Longs, Ragged, read_only
from loopbasis.model.graph import Graph
from loopbasis.model.mesh import Mesh

if TYPE_CHECKING:
    from loopbasis.surface.surface import Surface


@dataclass(frozen=True, slots=True, eq=False)
class Cycle:
    """A simple cycle, in walking order.

    Attributes
    ----------
    vertices
        The vertices, named as in `basis.source.edges`. The start is not repeated.
    edges
        Indices into `basis.source.edges`. Edge i joins vertex i to the next.
    weight
        The sum of the edges' weights: an int if those are integers.
    """

    vertices: Array
    edges: Longs
    weight: float

    def __len__(self) -> int:
        return len(self.edges)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cycle) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        return tuple(self.vertices.tolist()), tuple(self.edges.tolist()), self.weight


class Basis(Sequence[Cycle]):
    """A sequence of cycles, lightest first, as the two entry points return it.

    The cycles are kept in flat arrays, and a `Cycle` is made when one is asked for.
    """

    def __init__(self, source: "Graph | Mesh | Surface", cycles: Ragged) -> None:
        """Not for users. `cycles` holds simple cycles, as edges in walking order."""
        from loopbasis.kernels.ragged import picked
        from loopbasis.kernels.walks import vertices_along

        weights = np.add.reduceat(source._weights[cycles.items], cycles.start[:-1])
        order = np.argsort(weights, kind="stable")
        self._source = source
        self._weights = weights[order]
        self._cycles = picked(cycles, order)
        self._vertices = vertices_along(self._cycles, source._ends)

    @property
    def source(self) -> "Graph | Mesh | Surface":
        """The input. Its `weights` are the ones that were used."""
        return self._source

    @property
    def weights(self) -> Array:
        """The cycles' weights, in increasing order, as a read-only array."""
        return read_only(self._weights)

    @property
    def total_weight(self) -> float:
        """The sum of the cycles' weights: an exact int if those are integers."""
        if self._weights.dtype.kind == "f":
            return float(self._weights.sum())
        high, low = np.divmod(self._weights, 2**26)  # the total may not fit in 64 bits
        return int(high.sum()) * 2**26 + int(low.sum())

    def __len__(self) -> int:
        return len(self._weights)

    @overload
    def __getitem__(self, index: int) -> Cycle: ...
    @overload
    def __getitem__(self, index: slice) -> list[Cycle]: ...
    def __getitem__(self, index: int | slice) -> Cycle | list[Cycle]:
        if isinstance(index, slice):
            return [self._cycle(i) for i in range(len(self))[index]]
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no cycle {index} in a basis of {len(self):,}")
        return self._cycle(index % len(self))

    def __iter__(self) -> Iterator[Cycle]:
        return map(self._cycle, range(len(self)))

    def __repr__(self) -> str:
        return f"<Basis: rank {len(self):,}, total weight {self.total_weight:.12g}>"

    def _cycle(self, i: int) -> Cycle:
        span = slice(self._cycles.start[i], self._cycles.start[i + 1])
        vertices, edges = self._source._named(self._vertices[span]), self._cycles.items[span].astype(np.int64)
        return Cycle(vertices, edges, self._weights[i].item())
