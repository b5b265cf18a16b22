"""Homology classes in the coordinates that given cycles define, by exact linear algebra."""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import (
    Array,
    Flags,
    Ints,
    Longs,
    Ragged,
    joined,
    list_at,
    ragged,
    stable_order,
    starts_of,
)
from loopbasis.kernels.dijkstra import breadth_first_forest, fundamental_cycle
from loopbasis.kernels.forest import leftover_edges
from loopbasis.kernels.gf2_equations import WORD, Equations, unit_words
from loopbasis.model.skeleton import SkeletonArrays

HEAVY = 2  # times the median weight


class Classes:
    """The cycles of a graph, up to sums of faces, with some of them given.

    A closed walk is known by its edges outside a spanning forest, so those are the unknowns. The
    *support vector* of a given cycle is a set of them that it meets an odd number of times, and that
    every face and every other given cycle meets an even number of times.
    """

    equations: Equations  # a row per face, and then one per given cycle
    face_count: int
    on_cycles: Flags  # per vertex: whether a given cycle passes it

    def __init__(self, data: SkeletonArrays, problem: str, cycles: Ragged) -> None:
        start, sides = (problem == "homology" and data.face_edges()) or ragged([])
        self._data, self._faces = data, Ragged(starts_of(sides >= 0)[start], sides[sides >= 0])
        self.face_count, self._count = len(start) - 1, len(cycles.start) - 1
        self.on_cycles = np.zeros(data.vertex_count, np.bool_)
        self.on_cycles[data.ends[cycles.items]] = True
        self._outside = np.zeros(len(data.ends), np.bool_)
        self._outside[leftover_edges(data.vertex_count, data.ends, self._forest_order())] = True
        self._unknown, self._cycles = self._unknowns(), self._in_unknowns(cycles)
        self.equations = self._with_first(self._count)

    def _forest_order(self) -> Ints:
        """Any forest is right, and this one makes the support vectors short and straight.

        It takes the edges breadth-first, but heavy ones late, and last those that touch a given cycle.
        On a surface, the vectors then run beside the given cycles.
        """
        ends, weights = self._data.ends, self._data.weights
        place = np.empty(self._data.vertex_count, np.int64)
        place[breadth_first_forest(len(place), ends).order] = np.arange(len(place))
        key = np.maximum(place[ends[:, 0]], place[ends[:, 1]])
        if len(heavy := np.flatnonzero(weights > HEAVY * np.median(weights) if len(weights) else [])):
            key[heavy[stable_order(weights[heavy])]] = len(place) + np.arange(len(heavy))
        touching = self.on_cycles[ends[:, 0]].astype(np.int64) + self.on_cycles[ends[:, 1]]
        return stable_order(touching << 40 | key).astype(np.int32)

    def _unknowns(self) -> Flags:
        return self._outside

    def _in_unknowns(self, walks: Ragged) -> Ragged:
        return walks

    def _on_edges(self, values: Longs) -> Longs:
        return values

    def _with_first(self, count: int) -> Equations:
        start = self._cycles.start[: count + 1]
        return Equations(joined([self._faces, Ragged(start, self._cycles.items[: start[-1]])]), self._unknown)

    @property
    def missing(self) -> int:
        """How many more cycles a basis needs."""
        return len(self.equations.free)

    def missing_cycle(self) -> list[int]:
        """The edges of a cycle that is no sum of the given ones and faces."""
        return self._cycle_closed_by(int(self.equations.free[0]))

    def _cycle_closed_by(self, edge: int) -> list[int]:
        edges = np.append(np.flatnonzero(~self._outside), edge)
        ends = self._data.ends[edges]
        forest = breadth_first_forest(self._data.vertex_count, ends[:-1])
        return [int(edges[at]) for at in fundamental_cycle(forest, ends, len(edges) - 1)]

    def first_dependent(self) -> tuple[int, Longs] | None:
        """The first given cycle that is a sum of faces and earlier cycles, and those cycles."""
        if self.equations.rank == self.face_count + self._count:
            return None
        base = self._with_first(0).rank
        if self.equations.rank == base + self._count:
            return None
        index = bisect_left(range(self._count), True, key=lambda i: self._with_first(i + 1).rank <= base + i)
        row = list_at(self._cycles, index)
        terms = self._terms(self._with_first(index), row)
        assert terms is not None
        return index, terms

    def terms(self, walk: Ints) -> Longs | None:
        """The given cycles whose sum is homologous to a closed walk's edges, if there are such."""
        return self._terms(self.equations, self._in_unknowns(ragged([walk])).items)

    def _terms(self, equations: Equations, row: Ints) -> Longs | None:
        rows = equations.rows_that_sum_to(row[self._unknown[row]].astype(np.int32, copy=False))
        return (
            None
            if rows is None
            else rows[rows.searchsorted(self.face_count) :].astype(np.int64) - self.face_count
        )

    def support_vectors(self, which: Array) -> Iterator[tuple[Array, Longs]]:
        """For each 64 of these cycles: their numbers, and a word per edge with a bit for each.

        The given cycles must be independent. The missing ones are numbered after them.
        """
        rows = self.face_count + self._count
        for first in range(0, len(which), WORD):
            block = which[first : first + WORD]
            words = unit_words(rows + self.missing, self.face_count + block)
            yield block, self._on_edges(self.equations.solve(words[:rows], words[rows:]))
