"""From a face of any surface, with any weights, to sweeps: oriented, and in whole numbers."""

from collections.abc import Callable

import numpy as np

from loopbasis.arrays import Array, Floats, Longs
from loopbasis.paper.mssp.history import History
from loopbasis.paper.mssp.lengths import Lengths, finer_scale, scale_of, with_keys
from loopbasis.paper.mssp.sweep import Sweep
from loopbasis.surface.embedding import Embedding
from loopbasis.surface.oriented import lifts_of, oriented


class Face:
    """The face of the flag `first`. Source i is its i-th corner, and targets are the surface's vertices.

    Floats of very different sizes take several scales, coarsest first. A query goes on to the next while
    its answer is below the scale's floor.
    """

    def __init__(self, embedding: Embedding, weights: Array, first: int, seed: int | None) -> None:
        self._graph, self._flags = oriented(embedding, first)
        self._lifts = lifts_of(embedding, self._graph, self._flags)
        self._weights, self._seed = weights[self._flags[::2] >> 2], seed
        self._vertex_count = embedding.vertex_count
        self._scales = [scale_of(self._weights, self._vertex_count)]
        self._histories: list[History] = []

    @property
    def pivots(self) -> int:
        return sum(history.pivots for history in self._histories)

    def swept_distances(self, sources: Longs, targets: Longs) -> Floats:
        """Answer the queries in the course of a sweep, and keep nothing."""

        def measure(level: int, sources: Longs, lifts: Longs) -> Floats:
            return Sweep(self._graph, self._lengths(level)).distances(sources, lifts, np.zeros(1, np.bool_))

        return self._refined(sources, targets, measure)[0]

    def preprocess(self) -> None:
        """Keep a history for every scale that a query could need."""
        while len(self._histories) < len(self._scales):
            self._histories.append(History(self._graph, self._lengths(len(self._histories))))
            if self._scales[-1].floor:
                self._add_scale()

    def distances(self, sources: Longs, targets: Longs) -> Floats:
        """After `preprocess`."""
        return self._refined(sources, targets, self._looked_up)[0]

    def path(self, source: int, target: int) -> Longs | None:
        """After `preprocess`: the surface's darts from source to target, or None if there is no way."""
        [distance], [level] = self._refined(np.array([source]), np.array([target]), self._looked_up)
        if distance == np.inf:
            return None
        history, lifts = self._histories[level], np.unique(self._lifts[target])
        nearest = lifts[history.distances(np.full(len(lifts), source), lifts) == distance]
        return np.asarray(self._flags[history.path(source, nearest)] >> 1, np.int64)

    def _lengths(self, level: int) -> Lengths:
        return with_keys(self._scales[level].units, self._weights, self._flags[::2], self._seed)

    def _add_scale(self) -> None:
        self._scales.append(finer_scale(self._weights, self._vertex_count, self._scales[-1].floor))

    def _looked_up(self, level: int, sources: Longs, lifts: Longs) -> Floats:
        found = self._histories[level].distances(sources.repeat(2), lifts.ravel())
        return np.minimum(found[0::2], found[1::2])

    def _refined(
        self, sources: Longs, targets: Longs, measure: Callable[[int, Longs, Longs], Floats]
    ) -> tuple[Floats, Longs]:
        """Each query's distance, and the scale that settled it."""
        found, levels = np.full(len(sources), np.inf), np.zeros(len(sources), np.int64)
        level, unsettled = 0, np.flatnonzero(self._lifts[targets, 0] >= 0)
        while len(unsettled):
            if level == len(self._scales):
                self._add_scale()
            answers = measure(level, sources[unsettled], self._lifts[targets[unsettled]])
            found[unsettled], levels[unsettled] = answers, level
            unsettled = unsettled[(answers > 0) & (answers < self._scales[level].floor)]
            level += 1
        return found, levels
