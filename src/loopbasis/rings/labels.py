"""Telling cycles apart modulo lighter ones.

Each cycle is a sum of basis cycles in one way, and none of those is heavier than itself. Its *class* is the
part of that sum on its own level, and it is relevant exactly if that part is not empty. Some of the basis
cycles get a key, and the edges get labels such that a cycle's *word*, the XOR of its labels, is the XOR of
the keys in its sum.
"""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged
from loopbasis.kernels.adjacency import Adjacency, edge_weights
from loopbasis.kernels.dijkstra import network_of, shortest_paths
from loopbasis.kernels.forest import components
from loopbasis.kernels.gf2_equations import BITS, WORD, Equations, sums
from loopbasis.kernels.ragged import picked
from loopbasis.rings.levels import Levels

LONG, FAR = 2, 1e6  # times the median weight: from where an edge counts as its square, and up to where
FEW_EDGES = 2_000  # up to here, Python's integers eliminate faster than `Equations` starts


class Labelling(NamedTuple):
    """Labels for a run of levels. A cycle on one of them whose word is zero is not relevant."""

    labels: Longs  # per edge
    masks: Longs  # per level of the run: the bits of a word that count
    decisive: bool  # whether those bits name the class, with nothing of lighter levels in them


class Labeller:
    def __init__(self, graph: Adjacency, basis: Ragged, levels: Levels) -> None:
        self._graph, self._basis, self._start = graph, basis, levels.start
        self._rank = len(basis.start) - 1

    def labelling(self, run: range) -> Labelling:
        """Up to 64 cycles have a bit each, which is exact. More have pseudo-random keys."""
        start = self._start[run.start : run.stop + 1]
        first, last = int(start[0]), int(start[-1])
        if last - first > WORD:
            labels = self._solved(first, self._keys[first:last])
            return Labelling(labels, np.full(len(run), -1, np.int64), len(run) == 1)
        bits = BITS[np.arange(first, last) % WORD]
        masks = np.bitwise_or.reduceat(bits, start[:-1] - first)
        if self._rank <= WORD and len(self._graph.ends) <= FEW_EDGES:
            return Labelling(self._coordinates & np.bitwise_or.reduce(masks), masks, True)
        return Labelling(self._solved(first, bits), masks, True)

    def classes(self, run: range, cycles: Ragged, level: Ints, words: Longs) -> Longs:
        """Words that name the cycles' classes, from those of a labelling of `run` that was not decisive.

        The run is halved for as long as some word is in doubt, and its upper half is labelled afresh.
        """
        words, pending = words.copy(), [(run, np.arange(len(words)))]
        while pending:
            run, which = pending.pop()
            keyed = self._level_of_key(words[which])
            words[which[(keyed >= 0) & (keyed < level[which])]] = 0
            doubtful = which[(keyed < 0) & (level[which] > run.start)]
            if not len(doubtful):
                continue
            middle = run[len(run) // 2]
            which = which[words[which] != 0]
            pending.append((range(run.start, middle), which[level[which] < middle]))
            if level[doubtful].max() >= middle:
                run, which = range(middle, run.stop), which[level[which] >= middle]
                labels, masks, decisive = self.labelling(run)
                words[which] = sums(picked(cycles, which), labels) & masks[level[which] - middle]
                if not decisive:
                    pending.append((run, which[words[which] != 0]))
        return words

    def _level_of_key(self, words: Longs) -> Longs:
        """The level of the basis cycle whose key each word is, or -1."""
        order, cycle = words.argsort(), np.empty_like(words)  # a search in order stays in the cache
        cycle[order] = self._by_key[self._keys[self._by_key].searchsorted(words[order]) % self._rank]
        return np.where(self._keys[cycle] == words, self._start.searchsorted(cycle, "right") - 1, -1)

    @cached_property
    def _keys(self) -> Longs:
        return np.random.PCG64(0).random_raw(self._rank).view(np.int64)

    @cached_property
    def _by_key(self) -> Longs:
        return self._keys.argsort()

    def _solved(self, first: int, keys: Longs) -> Longs:
        """Labels under which the basis cycles from `first` on have these words, and all others zero."""
        totals = np.zeros(self._rank, np.int64)
        totals[first : first + len(keys)] = keys
        return self._equations.solve(totals, np.zeros(len(self._equations.free), np.int64))

    @cached_property
    def _equations(self) -> Equations:
        """A forest of shortest paths has no labels. They then lie along short curves, with few roots.

        It shuns long edges, such as those of a hull, or the labels of their rings would cross the graph.
        """
        graph, count = self._graph, len(self._graph.start) - 1
        weights, unknown = edge_weights(graph), np.ones(len(graph.ends), np.bool_)
        usual = np.median(weights)
        weights = np.minimum(weights, FAR * usual) / usual
        weights *= np.maximum(weights / LONG, 1)
        sources = np.flatnonzero(components(count, graph.ends) == np.arange(count))
        entry = shortest_paths(network_of(count, graph.ends, weights), sources).entry
        unknown[entry[entry >= 0] >> 1] = False
        return Equations(self._basis, unknown)

    @cached_property
    def _coordinates(self) -> Longs:
        """Labels under which basis cycle i has the word 2^i, by Gauss-Jordan elimination."""
        edges = self._basis.items.tolist()
        rows: list[int] = []  # above the lowest 64 bits a sum's edges, and in them the cycles that it adds
        for i, (first, last) in enumerate(pairwise(self._basis.start.tolist())):
            row = sum(1 << edge for edge in edges[first:last]) << WORD | 1 << i
            for other in rows:
                row = min(row, row ^ other)
            rows = [*(min(other, other ^ row) for other in rows), row]
        labels = np.zeros(len(self._graph.ends), np.uint64)
        for row in rows:
            labels[row.bit_length() - 1 - WORD] = row % 2**WORD
        return labels.view(np.int64)
