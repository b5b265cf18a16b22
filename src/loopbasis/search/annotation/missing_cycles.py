"""Which cycles the basis still lacks."""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import (
    Array,
    Flags,
    Floats,
    Ints,
    Longs,
    Ragged,
    joined,
    mostly_zeros,
    stable_order,
    starts_of,
)
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.ragged import owners, picked
from loopbasis.search.annotation.packed import Packed, new_packed, packed_rows, remove_packed, write_hashes
from loopbasis.search.annotation.sparse import (
    USED,
    Sparse,
    admit_pivots,
    enlarged,
    new_sparse,
    remove_sparse,
    sparse_rows,
)
from loopbasis.search.budget import NO_LIMIT
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers

FEW_VECTORS = 20_000  # with fewer, packing is no quicker, and it would hide the single edges
HORIZON_MARGIN = 1 - 1e-6  # far more than rounding could take from a cycle's weight


class Pivoted(NamedTuple):
    """Kept cycles by weight. Each is the lightest through its first edge, which no earlier one has."""

    cycles: Ragged
    weights: Floats


def fresh_pivots(cycles: Ragged, weights: Floats, edge_count: int) -> Pivoted:
    """Those that may be kept, of cycles that are each the lightest through their first edge."""
    order, fresh = stable_order(weights), np.empty(len(weights), np.bool_)
    _mark_fresh(cycles, order, np.zeros(edge_count, np.bool_), fresh)
    return Pivoted(picked(cycles, order[fresh]), weights[order[fresh]])


@kernel
def _mark_fresh(cycles: Ragged, order: Longs, used: Flags, fresh: Flags) -> None:
    """In this order, keep each cycle whose first edge is in none that was kept before."""
    for i in range(len(order)):
        first, last = cycles.start[order[i]], cycles.start[order[i] + 1]
        fresh[i] = not used[cycles.items[first]]
        for at in range(first, last if fresh[i] else first):
            used[cycles.items[at]] = True


class Annotation:
    """Independent support vectors, orthogonal to all faces and to all cycles removed so far.

    A cycle is *missing* if it crosses one of them oddly. Each support vector has a 64-bit key, and
    `hashes[e]` is the XOR of the keys of those that hold edge e. So a missing cycle is one whose edges'
    hashes do not cancel: always with 64 vectors or fewer, whose keys are single bits, and otherwise
    but for a chance of 2^-64.

    The first edges of `pivoted` cycles join the vectors only when they are admitted. Until then, all this
    holds for the cycles that weigh no more than `horizon`, since those have none of these edges.
    """

    hashes: Longs
    workers = Workers(0)  # those that share the packed removals
    rank: int  # the number of support vectors, and so of cycles still to find
    _matrix: Sparse | Packed

    def __init__(
        self, edge_count: int, supports: Ragged, tuning: Tuning, pivoted: Pivoted | None = None
    ) -> None:
        self._edge_count, self._tuning = edge_count, tuning
        self._pivoted, self._admitted = pivoted or Pivoted(joined([]), np.zeros(0)), 0
        self._steps = 0  # on the sparse matrix
        self._load(supports)

    @property
    def horizon(self) -> float:
        waiting = self._pivoted.weights[self._admitted :]
        return float(waiting[0]) * HORIZON_MARGIN - math.ulp(0) if len(waiting) else math.inf

    def admit(self, weight: float) -> None:
        """Move the horizon beyond this weight. If it has to move, the edges admitted at least double."""
        cycles, weights = self._pivoted
        while self._admitted < len(weights) and self.horizon <= weight:
            last = max(int(weights.searchsorted(weight, "right")), 2 * self._admitted + self.rank)
            last = min(last, len(weights))
            while self._admitted < last:
                assert isinstance(self._matrix, Sparse)  # all are admitted before it is packed
                self._admitted = admit_pivots(self._matrix, self.hashes, cycles, self._admitted, last)
                if self._admitted < last:
                    self._matrix = enlarged(self._matrix)

    def single_edges(self) -> Ints:
        """The support vectors that are one edge, if no pivots wait."""
        if isinstance(self._matrix, Packed) or self.horizon < math.inf:
            return np.zeros(0, np.int32)
        return sparse_rows(self._matrix, np.flatnonzero(self._matrix.size == 1)).items

    def spend(self, pivoted: Pivoted) -> None:
        """Keep these cycles, whose first edges are among the `single_edges`."""
        start, edges = self.supports(self.rank)
        stay = ~np.isin(edges, pivoted.cycles.items[pivoted.cycles.start[:-1]], kind="table")
        self._load(Ragged(np.unique(starts_of(stay)[start]), edges[stay]))
        self._pivoted, self._admitted = pivoted, 0

    def remove(self, cycles: Ragged, weights: Array | None = None) -> Flags:
        """Remove cycles in order, and say which were independent of all before them.

        Among many with equal `weights`, those that keep the matrix sparse go first.
        """
        independent = np.zeros(len(cycles.start) - 1, np.bool_)
        done = 0
        for first, last in [] if weights is None else _long_ties(weights, self._tuning.many_ties):
            self._pass(cycles, done, independent[:first], NO_LIMIT)
            done, most_fill = first, self._tuning.first_fill
            while isinstance(self._matrix, Sparse) and self._pass(
                cycles, first, independent[:last], most_fill
            ):
                most_fill = 4 * most_fill + 1
        self._pass(cycles, done, independent, NO_LIMIT)
        if 0 < self.rank <= 64 and not self._exact:
            self._load(self.supports(self.rank))
        elif isinstance(self._matrix, Packed):
            write_hashes(self._matrix, self.hashes)
        return independent

    def supports(self, count: int) -> Ragged:
        """Up to `count` support vectors, each as its edges. Short ones are preferred."""
        if isinstance(self._matrix, Packed):
            return packed_rows(self._matrix, np.flatnonzero(self._matrix.live)[:count])
        live = np.flatnonzero(self._matrix.size)
        return sparse_rows(self._matrix, live[np.argsort(self._matrix.size[live], kind="stable")[:count]])

    def discard(self, which: list[int]) -> None:
        """Give up the cycles of some vectors, named by their places in `supports`."""
        self._load(picked(self.supports(self.rank), np.delete(np.arange(self.rank), which)))

    def exchange(self, supports: Ragged) -> None:
        """Take other vectors, which have the same span on all cycles."""
        self._load(supports)

    def mean_support(self) -> float:
        """About how many edges a support vector holds."""
        if isinstance(self._matrix, Packed):
            return np.count_nonzero(self.hashes) / 2
        return int(self._matrix.pool[USED]) / self.rank

    def _load(self, supports: Ragged) -> None:
        self._matrix = new_sparse(self._edge_count, supports)
        self.rank = len(supports.start) - 1
        self.hashes = mostly_zeros(self._edge_count)
        np.bitwise_xor.at(self.hashes, supports.items, self._new_keys()[owners(supports)])

    def _new_keys(self) -> Longs:
        self._exact = self.rank <= 64
        return np.int64(1) << np.arange(self.rank) if self._exact else random_words(self.rank)

    def _pass(self, cycles: Ragged, first: int, independent: Flags, most_fill: int) -> int:
        """Go once through the cycles from `first` on, a moment at a time. Returns how many were put off."""
        waiting = 0
        while first < len(independent) and self.rank:
            matrix, budget = self._matrix, self._tuning.removal_steps
            if isinstance(matrix, Packed):
                first, removed = remove_packed(matrix, cycles, first, independent, self.workers)
                self.rank -= removed
                continue
            first, removed, put_off, steps, full = remove_sparse(
                matrix, self.hashes, cycles, first, budget, most_fill, independent
            )
            self.rank, waiting = self.rank - removed, waiting + put_off
            self._steps += steps
            if steps > budget and self._packing_pays(matrix, steps / max(removed + put_off, 1)):
                self.admit(math.inf)
                self._matrix = new_packed(len(self.hashes), self.supports(self.rank), self._new_keys())
            elif full:
                self._matrix = enlarged(matrix)
        return waiting

    def _packing_pays(self, matrix: Sparse, steps_per_cycle: float) -> bool:
        """Packed, each removal reads every column, and memory no longer follows the fill.

        A few costly removals prove little, so it waits until they have cost what all the packed ones would.
        """
        due = self._tuning.packing_ratio * max(self.rank, FEW_VECTORS)
        affordable = self.rank**2 / 8 <= max(2**28, 4 * matrix.entries.nbytes)
        columns = self.rank / 2 + len(self._pivoted.weights) - self._admitted
        return affordable and self.rank > 0 and steps_per_cycle >= due and self._steps >= due * columns


def _long_ties(weights: Array, many: int) -> list[tuple[int, int]]:
    """The ranges of at least `many` equal weights."""
    if len(weights) < many:
        return []
    start = np.flatnonzero(np.concatenate([[True], weights[1:] != weights[:-1], [True]]))
    long = np.flatnonzero(np.diff(start) >= many)
    return list(zip(start[long].tolist(), start[long + 1].tolist(), strict=True))


def random_words(count: int) -> Longs:
    """The first outputs of SplitMix64, which unlike NumPy's generators are fixed for all time."""
    words = np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        words = (words ^ (words >> np.uint64(shift))) * np.uint64(factor)
    return words.view(np.int64)
