"""The result: a basis, and the cycles in it."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, overload

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged, read_only, stable_order
from loopbasis.extras import require
from loopbasis.model.graph import Graph
from loopbasis.model.mesh import Mesh

if TYPE_CHECKING:
    from loopbasis.surface.surface import Surface
    from loopbasis.tools.express import Expresser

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


class Basis(Sequence[Cycle]):
    """A sequence of cycles, lightest first, as the two entry points return it.

    The cycles are kept in flat arrays, and a `Cycle` is made when one is asked for. The methods that
    draw, save and classify them import their tools when called.
    """

    _kinds: list[LoopKind] | None = None
    _expresser: "Expresser | None" = None

    def __init__(
        self,
        source: "Graph | Mesh | Surface",
        cycles: Ragged,
        problem: str = "homology",
        options: Mapping[str, Any] | None = None,
        vertices: Ints | None = None,
    ) -> None:
        """Not for users. `cycles` holds simple cycles, as edges in walking order, which leave `vertices`.

        `problem` and `options` are as a result file records them.
        """
        from loopbasis.kernels.ragged import picked
        from loopbasis.kernels.walks import vertices_along

        weights = np.add.reduceat(source._weights[cycles.items], cycles.start[:-1])
        order = stable_order(weights)
        self._source, self._problem, self._options = source, problem, dict(options or {})
        self._weights = weights[order]
        self._cycles = picked(cycles, order)
        if vertices is None:
            self._vertices = vertices_along(self._cycles, source._ends)
        else:
            self._vertices = picked(Ragged(cycles.start, vertices), order).items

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

    @property
    def partial(self) -> bool:
        """Whether the search was told to stop early, so that heavier cycles may be missing."""
        return self._options.get("max_weight") is not None or bool(self._options.get("lightest_only"))

    def classify(self) -> list[LoopKind]:
        """For each loop of a homology basis: its sides, whether it is a rim, and handle or tunnel."""
        from loopbasis.tools.kinds import classify

        if self._kinds is None:
            self._kinds = classify(self)
        return list(self._kinds)

    def express(
        self, walk: Cycle | Iterable[Hashable] | None = None, *, edges: Iterable[int] | None = None
    ) -> list[int]:
        """The indices of the cycles whose sum is a closed walk, up to faces in a homology basis.

        Two walks are homologous exactly when they get the same list, and a walk that bounds gets none.

        Parameters
        ----------
        walk
            A `Cycle`, or vertices in walking order. Vertices may recur, and the start may be repeated.
        edges
            Instead of `walk`, its edges in any order. Parallel edges can only be told apart in this way.

        Raises
        ------
        InputError
            If the walk is not closed, or needs a cycle that a partial basis lacks.
        """
        from loopbasis.tools.express import Expresser

        if self._expresser is None:
            self._expresser = Expresser(self)
        return self._expresser.terms(walk, edges)

    def plot(self) -> Any:
        """A plotly figure of the input, with each cycle in a colour of its own."""
        from loopbasis.tools.view.figure import Drawing

        return Drawing(self).figure()

    def save(self, path: str | os.PathLike[str], *, classify: bool = False) -> None:
        """Write the result as .json, .csv, .obj or .vtk, or as an .html page that shows it.

        With `classify`, the JSON, the CSV and the page also say what kind each loop is.
        """
        from loopbasis.tools.saving import save

        save(self, path, classify)

    def to_sparse(self) -> Any:
        """The signed cycle-by-edge matrix, as a SciPy `csr_array`.

        Entry (i, e) is 1 if cycle i walks edge e from `source.edges[e][0]` to `source.edges[e][1]`, and -1 if
        it walks it the other way. A self-loop has 1.
        """
        sparse = require("scipy.sparse", "scipy", "a sparse matrix")
        start, edges = self._cycles
        signs = np.where(self._vertices == self._source._ends[edges, 0], 1, -1)
        shape = len(self), len(self._source._ends)
        return sparse.csr_array((signs, edges, start), shape).sorted_indices()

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
        size = f"partial, {len(self):,} found" if self.partial else f"rank {len(self):,}"
        return f"<Basis: {size}, total weight {self.total_weight:.12g}>"

    def _repr_html_(self) -> str:
        from loopbasis.tools.table import html_table

        return html_table(self)

    def _cycle(self, i: int) -> Cycle:
        span = slice(self._cycles.start[i], self._cycles.start[i + 1])
        vertices, edges = self._source._named(self._vertices[span]), self._cycles.items[span].astype(np.int64)
        return Cycle(vertices, edges, self._weights[i].item())
