"""A basis in flat arrays, as jobs take it, and one cycle of it, as users see it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, MaybeNone, Ragged, stable_order
from loopbasis.kernels.ragged import picked
from loopbasis.kernels.walks import vertices_along
from loopbasis.model.skeleton import SkeletonArrays

FORMAT_VERSION = 2  # of result files
Problem: TypeAlias = Literal["homology", "cycles"]
PROBLEMS = get_args(Problem)
ROUNDING = 1e-9  # the relative error that is allowed in a sum of float weights
LAST_BITS = 1e-13  # by which a sum such as 0.1 + 0.2 may exceed the limit 0.3

Place: TypeAlias = Literal["handle", "tunnel", "mixed", "unknown"]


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
    cells
        In a periodic graph, a row for each vertex: the cell that it lies in, counted from the first one's.
        A vertex or an edge may then recur, in another cell. Otherwise None.
    """

    vertices: Array
    edges: Longs
    weight: float
    cells: Longs | MaybeNone = None

    def __len__(self) -> int:
        return len(self.edges)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cycle) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        cells = None if self.cells is None else self.cells.tobytes()
        return tuple(self.vertices.tolist()), tuple(self.edges.tolist()), self.weight, cells


class LoopKind(NamedTuple):
    """What kind of loop a cycle of a homology basis is.

    Attributes
    ----------
    sides
        1 or 2. None if the loop passes through a place where the mesh is not a surface.
    rim
        Whether the loop is homologous to the rim of one hole.
    kind
        On a closed surface in space: "handle" if the loop bounds inside the solid, "tunnel" if it bounds
        outside, "mixed" if neither, and "unknown" if self-intersection leaves no answer. Otherwise None.
    """

    sides: int | None
    rim: bool
    kind: Place | None


@dataclass(frozen=True, eq=False)
class Cycles:
    """Simple cycles, lightest first, and the question that they answer."""

    source: SkeletonArrays
    edges: Ragged  # in walking order
    vertices: Ints  # over `edges.items`: the vertex that the edge leaves
    weights: Array
    problem: str
    options: dict[str, Any]  # as a result file records them
    method: str | None = None  # the one that finished them, if that is known

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def total_weight(self) -> float:
        if self.weights.dtype.kind == "f":
            return float(self.weights.sum())
        high, low = np.divmod(self.weights, 2**26)  # the total may not fit in 64 bits
        return int(high.sum()) * 2**26 + int(low.sum())

    @property
    def partial(self) -> bool:
        return self.options.get("max_weight") is not None or bool(self.options.get("lightest_only"))

    def cycle(self, i: int) -> Cycle:
        span = slice(self.edges.start[i], self.edges.start[i + 1])
        vertices, edges = self.source.named(self.vertices[span]), self.edges.items[span].astype(np.int64)
        return Cycle(vertices, edges, self.weights[i].item())


def limit_slack(weights: Array) -> float:
    """A limit on weight keeps the cycles up to this multiple of it."""
    return 1 + LAST_BITS if weights.dtype.kind == "f" else 1


def lightest_first(
    source: SkeletonArrays,
    edges: Ragged,
    problem: str,
    options: dict[str, Any],
    vertices: Ints | None = None,
    method: str | None = None,
) -> Cycles:
    """From simple cycles in any order, as edges in walking order, which leave `vertices`."""
    weights = np.add.reduceat(source.weights[edges.items], edges.start[:-1])
    if vertices is None and not np.count_nonzero(weights[1:] < weights[:-1]):  # as a search mostly finds them
        return Cycles(source, edges, vertices_along(edges, source.ends), weights, problem, options, method)
    order = stable_order(weights)
    ordered = picked(edges, order)
    if vertices is None:
        vertices = vertices_along(ordered, source.ends)
    else:
        vertices = picked(Ragged(edges.start, vertices), order).items
    return Cycles(source, ordered, vertices, weights[order], problem, options, method)


def plain(label: object) -> object:
    """A vertex's label as JSON can hold it: a tuple becomes a list, and other objects their text."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return [plain(part) for part in label]
    fits = isinstance(label, int | str | None) or (isinstance(label, float) and math.isfinite(label))
    return label if fits else str(label)


def frozen(label: Any) -> Hashable:
    """A label from JSON, which has turned tuples into lists."""
    if isinstance(label, list | np.ndarray):
        return tuple(map(frozen, label))
    return label if isinstance(label, Hashable) else repr(label)
