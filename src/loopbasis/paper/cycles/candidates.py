"""What the two ways of finding cycles hand to the region trees."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from loopbasis.arrays import Array, Longs, Ragged
from loopbasis.paper.cycles.classes import Measures
from loopbasis.paper.cycles.component import Component
from loopbasis.workers import Workers


class Candidates(NamedTuple):
    """Distinct simple cycles, among them all the isometric ones. No two homologous ones cross."""

    measures: Measures
    sizes: Longs  # per cycle: how many edges
    darts: Callable[[Array], Ragged]  # the cycles with these indices, each in the direction of its class


Finder: TypeAlias = Callable[[Component, Workers], Candidates]
