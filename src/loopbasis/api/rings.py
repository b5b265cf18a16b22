"""Ring families and primitive rings, as users see them."""

import os
from collections.abc import Iterator
from typing import Any, Generic, TypeAlias, TypeVar, Unpack, cast, overload

import numpy as np

from loopbasis.api.answer import Answer, Input
from loopbasis.api.solve import SearchOptions, check_options, limit_options
from loopbasis.arrays import Array, Longs, Made, list_at, read_only
from loopbasis.errors import counted
from loopbasis.model.cycles import Cycle
from loopbasis.model.families import Families, Size
from loopbasis.model.nets import is_infinite
from loopbasis.model.skeleton import Front, Weight, arrays_of, weight_options
from loopbasis.progress import Report, reporting
from loopbasis.read.sources import Source, prepared
from loopbasis.surface.surface import Data

_Item = TypeVar("_Item")


@overload
def ring_families(
    source: Input, weight: Weight = None, **options: Unpack[SearchOptions]
) -> "RingFamilies[Input]": ...
@overload
def ring_families(
    source: Source, weight: Weight = None, **options: Unpack[SearchOptions]
) -> "RingFamilies": ...
def ring_families(
    source: Source,
    weight: Weight = None,
    *,
    max_weight: float | None = None,
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> "RingFamilies":
    """All the cycles that lie in some minimum cycle basis, in families that do not depend on the numbering.

    Two such cycles are related if they weigh the same, share an edge, and differ by a sum of strictly lighter
    cycles. A family holds all that are related, directly or through others. Integer weights are compared
    exactly, and floats tie within a relative 1e-9.

    Parameters
    ----------
    source, weight, threads
        As for `minimum_cycle_basis`. Every weight must be positive.
    max_weight
        Find only the families that weigh at most this. The result is marked as `partial`. A periodic graph
        needs it. Its rings are those of the infinite net, where rings or families that are translates of
        each other count once.
    progress
        None is silent, and True shows a bar on standard error. A function `f(done, total)` is called with
        steps, of which there are two for each cycle of a basis.

    Returns
    -------
    RingFamilies
        The families, lightest first.

    Raises
    ------
    InputError
        If the input is bad, or an edge weighs nothing. The message names the cause and the place.

    Examples
    --------
    A cube's six faces are alike, though a basis holds only five of them.

    >>> from loopbasis import Graph
    >>> cube = Graph([(v, v | bit) for v in range(8) for bit in (1, 2, 4) if not v & bit])
    >>> [(family.weight, family.count) for family in ring_families(cube)]
    [(4, 1), (4, 1), (4, 1), (4, 1), (4, 1), (4, 1)]

    References
    ----------
    Vismara, "Union of all the minimum cycle bases of a graph", 1997. Kolodzik, Urbaczek and Rarey, "Unique
    ring families: a chemically meaningful description of molecular ring topologies", 2012.
    """
    check_options("auto", threads)
    options = weight_options(weight) | limit_options(max_weight)
    return cast(RingFamilies, families_of(prepared(source, weight), options, threads, progress))


def primitive_rings(
    source: Source, weight: Weight = None, *, max_weight: float, progress: bool | Report | None = None
) -> "PrimitiveRings":
    """The rings that have no shortcut: between any two of its vertices, such a ring holds a shortest path.

    Parameters
    ----------
    source, weight
        As for `ring_families`. In a periodic graph, rings that are translates of each other count once.
    max_weight
        The weight of the heaviest rings to find.
    progress
        As for `ring_families`, with a step for each vertex.

    Returns
    -------
    PrimitiveRings
        The rings, lightest first.

    Examples
    --------
    Besides its faces, a cube has four hexagons that go round it.

    >>> from loopbasis import Graph
    >>> cube = Graph([(v, v | bit) for v in range(8) for bit in (1, 2, 4) if not v & bit])
    >>> [(size.weight, size.rings) for size in primitive_rings(cube, max_weight=8).sizes()]
    [(4, 6), (6, 4)]

    References
    ----------
    Franzblau, Physical Review B 44, 4925 (1991), calls them shortest-path rings.
    """
    options = weight_options(weight) | limit_options(max_weight) | {"primitive": True}
    return cast(PrimitiveRings, families_of(prepared(source, weight), options, None, progress))


def families_of(
    data: Data, options: dict[str, Any], threads: int | None, progress: bool | Report | None
) -> "AnyRings":
    """The families of a prepared input up to the options' `max_weight`, or its rings if "primitive"."""
    from loopbasis.rings.families import find_families

    graph = arrays_of(data)
    options = options | dict(graph.steps)
    with reporting(progress, "steps") as report:
        if options.get("primitive"):
            from loopbasis.rings.primitive import find_primitive

            return PrimitiveRings(data, find_primitive(graph, options, report))
        if graph.shifts is not None and is_infinite(graph):
            from loopbasis.rings.periodic import find_net_families

            return RingFamilies(data, find_net_families(graph, graph.shifts, options, threads, report))
        return RingFamilies(data, find_families(graph, options, threads, report))


def rings_alone(families: Families) -> "AnyRings":
    """A result without its input."""
    return (PrimitiveRings if families.primitive else RingFamilies)(None, families)


class RingFamily:
    """Rings that are variants of one another. Iterating gives one `Cycle` at a time.

    There is no `len`, since `count` can be too large for it.
    """

    __slots__ = ("_families", "_index")

    def __init__(self, families: Families, index: int) -> None:
        """Not for users."""
        self._families, self._index = families, index

    @property
    def weight(self) -> float:
        """The weight of each of its rings. It is an int if the edges' weights are integers.

        Families that tie within rounding get exactly the same weight.
        """
        weight: float = self._families.weights[self._index].item()
        return weight

    @property
    def count(self) -> int:
        """The exact number of its rings."""
        return self._families.counts[self._index]

    @property
    def edges(self) -> Longs:
        """The edges of all its rings, each once, as increasing indices into `source.edges`."""
        return list_at(self._families.edges, self._index).astype(np.int64)

    @property
    def vertices(self) -> Array:
        """The vertices of all its rings, each once, named as in `source.edges`."""
        return self._families.source.named(list_at(self._families.vertices, self._index))

    def __iter__(self) -> Iterator[Cycle]:
        return self._families.cycles(self._index)

    def _key(self) -> tuple[object, ...]:
        return self.weight, self.count, self.edges.tobytes(), next(iter(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RingFamily) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        from loopbasis.write.family_table import amount

        return f"<RingFamily: {counted(self.count, 'ring', figure=amount)} of weight {self.weight:.12g}>"


class _Rings(Answer[Input], Front[Families], Made[_Item], Generic[_Item, Input]):
    """What ring families and primitive rings have in common. A primitive ring is a family of its own."""

    def __init__(self, source: Input | None, families: Families) -> None:
        """Not for users."""
        self._source, self._arrays = source, families

    @property
    def weights(self) -> Array:
        """The weight of each item, in increasing order, as a read-only array."""
        return read_only(self._arrays.weights)

    @property
    def partial(self) -> bool:
        """Whether there was a `max_weight`, so that heavier rings may be missing."""
        return self._arrays.partial

    def sizes(self) -> list[Size]:
        """Count the families and the rings of each weight.

        The list is lightest first, and holds named tuples with the fields `weight`, `families` and `rings`.
        """
        return self._arrays.sizes()

    def plot(self) -> Any:
        """A plotly figure of the input, with up to 12 rings of each family."""
        from loopbasis.api.ring_files import drawn
        from loopbasis.view.figure import Drawing

        self._input_for("plot")
        return Drawing(*drawn(self._arrays)).figure()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the rings as .json, .csv, .obj or .vtk, or as an .html page that shows them."""
        from loopbasis.api.ring_files import pieces

        self._save(path, lambda target: pieces(self._arrays, target))

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        from loopbasis.write.family_table import summary

        return f"<{type(self).__name__}: {summary(self._arrays)}>"

    def _repr_html_(self) -> str:
        from loopbasis.write.family_table import html_table

        return html_table(self._arrays)


class RingFamilies(_Rings[RingFamily, Input]):
    """A sequence of ring families, lightest first, as `ring_families` returns it."""

    _noun = "family"

    def _item(self, index: int) -> RingFamily:
        return RingFamily(self._arrays, index)


class PrimitiveRings(_Rings[Cycle, Input]):
    """A sequence of `Cycle` objects, lightest first, as `primitive_rings` returns it.

    In `sizes()` and in files, each ring is a family of its own.
    """

    _noun = "ring"

    def _item(self, index: int) -> Cycle:
        return next(self._arrays.cycles(index))


AnyRings: TypeAlias = RingFamilies | PrimitiveRings
