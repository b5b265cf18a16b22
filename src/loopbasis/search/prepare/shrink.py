"""Making a graph smaller before it is searched, and the way back from its cycles to the input's."""

from typing import NamedTuple, TypeAlias

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.kernels.adjacency import Adjacency, breadth_first_adjacency
from loopbasis.kernels.forest import leftover_edges
from loopbasis.search.budget import Budget
from loopbasis.search.prepare.contract_chains import Chains, contracted, expanded
from loopbasis.search.prepare.drop_detoured_edges import detour_cycles
from loopbasis.search.prepare.merge_zeros import Clumps, merged, through_clumps
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers

# From the input down: each edge's number one level up, or its chain there, or the clumps that were merged.
Levels: TypeAlias = list[Ints | Chains | Clumps]


class Zeros(NamedTuple):
    """The edges within merged clumps, as a graph whose cycles are still to be found."""

    vertex_count: int
    ends: Ints
    rank: int
    levels: Levels


class Shrinking:
    """The cycles in `found`, a basis of `zeros` and a minimum basis of `graph` make one of the input."""

    graph: Adjacency
    lengths: Floats  # per edge of `graph`

    def __init__(self, vertex_count: int, ends: Ints, lengths: Floats, tuning: Tuning) -> None:
        self.levels: Levels = []
        self.found: list[Ragged] = []  # in the input's numbers
        self.zeros: Zeros | None = None
        self._tuning = tuning
        self._become(vertex_count, ends, lengths)

    def run(self, zero_below: float, workers: Workers, budget: Budget) -> Ints:
        """Shrink for as long as that pays, and return the edges that are then `outside_forest`."""
        detours, reach = True, self._tuning.detour_steps
        while True:
            while self._is_thin():
                self.levels.append(chains := contracted(self.graph))
                self._become(int(chains.ends.max(initial=-1)) + 1, chains.ends, chains.weights)
            leftover = outside_forest(self.graph, self.lengths)
            zeros = np.count_nonzero(self.lengths < zero_below)
            clumpy = zeros > self._tuning.zero_share * self._vertex_count
            # Short detours go first, since a clump's tree would give the same edges longer ones.
            if detours and not (clumpy and self.found):
                order = leftover[::-1].copy()
                cycles = detour_cycles(self.graph, self.lengths, order, reach, workers, budget, self._tuning)
                if len(cycles.items):
                    # Where many had a short detour, those with a longer one are sought in what is left.
                    detours, reach = len(cycles.start) - 1 > len(leftover) // 50, 4 * reach
                    self._set_aside(cycles)
                    continue
            if not clumpy:
                return leftover
            self._merge(zero_below)
            detours, reach = True, self._tuning.detour_steps

    @property
    def _vertex_count(self) -> int:
        return len(self.graph.start) - 1

    def _become(self, vertex_count: int, ends: Ints, lengths: Floats) -> None:
        self.graph, place = breadth_first_adjacency(vertex_count, ends, lengths)
        self.lengths = lengths[place]
        self.levels.append(place)

    def _is_thin(self) -> bool:
        degree, ends = np.diff(self.graph.start), self.graph.ends
        thin = np.count_nonzero((degree == 1) | (degree == 2)) - np.count_nonzero(ends[:, 0] == ends[:, 1])
        return bool(thin > self._tuning.thin_share * self._vertex_count)

    def _set_aside(self, cycles: Ragged) -> None:
        """Keep these cycles, and drop the first edge of each."""
        self.found.append(in_input_numbers(cycles, self.levels))
        kept = np.delete(np.arange(len(self.lengths), dtype=np.int32), cycles.items[cycles.start[:-1]])
        self.levels.append(kept)
        self._become(self._vertex_count, self.graph.ends[kept], self.lengths[kept])

    def _merge(self, zero_below: float) -> None:
        zero = self.lengths < zero_below
        clumps, within = (
            merged(self._vertex_count, self.graph.ends, zero),
            np.flatnonzero(zero).astype(np.int32),
        )
        count = int(clumps.clump.max()) + 1
        rank = len(within) - self._vertex_count + count
        self.zeros = Zeros(self._vertex_count, self.graph.ends[within], rank, [*self.levels, within])
        self.levels.append(clumps)
        self._become(count, clumps.clump[clumps.ends], self.lengths[clumps.kept])


def in_input_numbers(cycles: Ragged, levels: Levels) -> Ragged:
    for level in reversed(levels):
        if isinstance(level, Chains):
            cycles = expanded(cycles, level)
        elif isinstance(level, Clumps):
            cycles = through_clumps(cycles, level)
        else:
            cycles = Ragged(cycles.start, level[cycles.items])
    return cycles


def outside_forest(graph: Adjacency, weights: Floats, without: Ints | None = None) -> Ints:
    """The edges that a nearly minimum spanning forest leaves over, lightest first, `without` some.

    The cycles that are kept first then consist mostly of the forest's edges, so removing them adds few
    entries, and a cluster of light edges holds no roots once its own cycles are found. Among weights within
    a few per cent the forest follows the edges' order, which is breadth-first, so its paths are straight.
    """
    rounded = (weights.view(np.int64) >> 47).astype(np.uint16)  # the exponent and five bits
    order = np.argsort(rounded, kind="stable").astype(np.int32)
    if without is not None:
        order = order[~np.isin(order, without, kind="table")]
    return leftover_edges(len(graph.start) - 1, graph.ends, order)
