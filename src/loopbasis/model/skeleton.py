"""What a graph, a mesh and a surface have in common: vertices joined by weighted edges.

Each of the three is a thin front for users. It holds one frozen record of arrays, which `arrays_of` hands
to a job. A job only reads those arrays. To return a changed input, it builds a new record.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Any, Generic, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Floats, Ints, Longs, Ragged, read_only
from loopbasis.errors import InputError, listed, shown
from loopbasis.model.weights import checked_weights

Weight: TypeAlias = str | ArrayLike | Callable[[Any, Any, dict[str, Any]], float] | None

# What reading may do to an input, with the words for one and for many.
CHANGES = {
    "arcs_paired": ("pair of arcs made one edge", "pairs of arcs made one edge each"),
    "vertices_welded": ("vertex welded", "vertices welded"),
    "seams_closed": ("edge of a seam closed", "edges of seams closed"),
    "repeated_faces": ("repeated face left out", "repeated faces left out"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class SkeletonArrays:
    """The arrays are valid and contiguous, so a kernel takes them as they are."""

    vertex_count: int
    ends: Ints  # a row per edge, with vertices numbered from 0
    weights: Array  # int64 or float64
    attributes: Mapping[str, Array] = field(default_factory=dict)  # what `weight=` can name, over the edges
    labels: Array | None = None  # the user's name for each vertex; None if that is its number
    points: Floats | None = None  # a row of coordinates per vertex
    signatures: Ragged | None = None  # a graph's own, by column: the edges that have a one there
    shifts: Longs | None = None  # a periodic graph's, a row per edge: its head's cell less its tail's
    lattice: Floats | None = None  # a row per column of `shifts`: how far a shift of 1 moves the points
    files: tuple[Path, ...] = ()  # the one that was read and those it led to, which no output may replace
    steps: Mapping[str, Any] = field(default_factory=dict)  # how it was made, as a result's options
    changes: Mapping[str, int] = field(default_factory=dict)  # what reading did, by the names in `CHANGES`
    notes: tuple[str, ...] = ()  # those that a loaded result or a repair carries

    @property
    def name(self) -> str | None:
        return self.files[0].name if self.files else None

    @cached_property
    def named_ends(self) -> Array:
        return self.named(self.ends)

    def named(self, vertices: Ints) -> Array:
        return vertices.astype(np.int64) if self.labels is None else self.labels[vertices]

    def edge_name(self, edge: int) -> str:
        return edge_name(edge, self.named(self.ends[edge]))

    def face_edges(self) -> Ragged | None:
        """The edges around each face, where -1 stands for none. A graph has no faces."""
        return None

    def spanning_faces(self) -> Ragged | None:
        """As `face_edges`, perhaps without some faces that are sums of the others."""
        return self.face_edges()

    def points_in_space(self) -> Floats | None:
        """Three coordinates per vertex, if it has any. Further ones are dropped, and missing ones are 0."""
        points = self.points
        return None if points is None else np.pad(points[:, :3], ((0, 0), (0, max(0, 3 - points.shape[1]))))

    def reading(self) -> dict[str, Any]:
        """Options that give these arrays again whatever the defaults become, and the counts to expect."""
        return self._reading(None)

    def _reading(self, own_weight: str | int | None, **choices: Any) -> dict[str, Any]:
        counts = {"vertices": self.vertex_count, "edges": len(self.ends)}
        changes = {name: count for name, count in self.changes.items() if count}
        return {"weight": self.steps.get("weight", own_weight), **choices, **counts, **changes}

    def weighted(self, weight: Weight) -> Self:
        """These arrays under a `weight` argument of the entry points."""
        if not isinstance(weight, str):
            values = computed_weights(weight, len(self.ends), lambda: self.named_ends, self.attributes)
        elif (values := self.attributes.get(weight)) is None:
            raise InputError(
                f"the edges have no attribute {shown(weight)}; they have {listed(self.attributes)}"
            )
        weights = checked_weights(values, len(self.ends), self.edge_name)
        return replace(self, weights=weights, steps=with_weight(self.steps, weight))


_Record = TypeVar("_Record", covariant=True)
_Arrays = TypeVar("_Arrays", bound=SkeletonArrays, covariant=True)
_Input = TypeVar("_Input", bound="Skeleton[Any]")


class Front(Generic[_Record]):
    _arrays: _Record


class Skeleton(Front[_Arrays]):
    @property
    def edges(self) -> Array:
        """A read-only array with one row of two vertices per edge."""
        return read_only(self._arrays.named_ends)

    @property
    def weights(self) -> Array:
        """A read-only array with one weight per edge: int64 if they are integers, or else float64."""
        return read_only(self._arrays.weights)


def arrays_of(front: Front[_Record]) -> _Record:
    """The record behind a `Graph`, `Mesh`, `Surface` or `Basis`. Nothing is copied."""
    return front._arrays  # noqa: SLF001


def holding(kind: type[_Input], arrays: SkeletonArrays) -> _Input:
    """The inverse of `arrays_of`. It checks nothing."""
    front = kind.__new__(kind)
    front._arrays = arrays  # noqa: SLF001
    return front


def changed(data: _Input, **fields: Any) -> _Input:
    """A copy whose record has these fields replaced."""
    return holding(type(data), replace(arrays_of(data), **fields))


def weighted(data: _Input, weight: Weight) -> _Input:
    """The input under a `weight` argument of the entry points. It is never changed itself."""
    return data if weight is None else holding(type(data), arrays_of(data).weighted(weight))


def weight_options(weight: Weight) -> dict[str, Any]:
    """The `weight` argument as a result records it. An array or a function cannot be written down."""
    if weight is None or isinstance(weight, str):
        return {"weight": weight}
    return {"weight": 1} if isinstance(weight, Real) else {"weight": None, "custom_weights": True}


def with_weight(steps: Mapping[str, Any], weight: Weight) -> dict[str, Any]:
    """The steps of an input that is weighed anew. With None, it has its own weights again."""
    others = {name: value for name, value in steps.items() if name not in ("weight", "custom_weights")}
    return others if weight is None else weight_options(weight) | others


def own_weights(values: ArrayLike | None, ends: Ints, labels: Array | None) -> Array:
    """The weights that an input is built with, checked. By default each edge weighs 1."""
    if values is None:
        return np.ones(len(ends), np.int64)
    return checked_weights(
        values, len(ends), lambda edge: edge_name(edge, ends[edge] if labels is None else labels[ends[edge]])
    )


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
