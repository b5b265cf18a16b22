"""Points or distances, and their bars, as jobs take them."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from loopbasis.arrays import Floats, Ints, Longs
from loopbasis.model.cycles import Cycles


class Cloud(NamedTuple):
    """The pairs that the filtration may join. Without `ends` that is all, in the order of SciPy's `pdist`."""

    size: int
    distances: Floats
    ends: Ints | None = None  # sorted, each as (smaller, larger)
    points: Floats | None = None


@dataclass(frozen=True, eq=False)
class BarArrays:
    """Longest first."""

    births: Floats
    deaths: Floats
    loops: Cycles  # lightest first, on a graph of their own edges and a minimum spanning forest
    places: Longs  # per bar: where its loop stands among those
    options: dict[str, Any]  # of `persistent_loops`, which give the same bars again
    reading: dict[str, Any]  # the number of points, and that of their coordinates or None
