"""Selecting the lightest cycle that is odd against a support vector (section 6.2)."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs
from loopbasis.paper.homology.paths import Walk, meeting_paths, needed_paths, tree_from
from loopbasis.paper.homology.regions import estimate, region
from loopbasis.paper.mssp.lengths import finer_scale, scale_of, with_keys
from loopbasis.paper.mssp.sweep import Sweep
from loopbasis.surface.cuts_and_covers import cut, double_cover, lifted
from loopbasis.surface.embedding import Embedding, Faces
from loopbasis.surface.oriented import lifts_of, oriented
from loopbasis.surface.signatures import Decomposition
from loopbasis.workers import Workers


class Nearest(NamedTuple):
    """Of one path's vertices, the one that is nearest to its twin on the other sheet."""

    distance: float
    vertex: int
    pivots: int


class Selector:
    """For one connected surface. `seed` is that of the perturbation, or None for the lexicographic rule."""

    decomposition: Decomposition  # on the tree of Π, so that a sparse support vector needs few paths
    pivots: list[int]  # of each sweep so far

    def __init__(
        self, embedding: Embedding, faces: Faces, weights: Array, seed: int | None, workers: Workers
    ) -> None:
        self._embedding, self._faces, self._weights = embedding, faces, weights
        self._seed, self._workers = seed, workers
        self._scale = scale_of(weights, embedding.vertex_count)
        self._paths, tree, leftover = meeting_paths(embedding, faces, self._scale.units)
        self.decomposition = Decomposition(embedding, faces, tree, leftover)
        self.pivots = []

    def lightest_odd_cycle(self, odd: Flags) -> Ints:
        """The edges, in walking order, of a lightest simple cycle with an odd number of the `odd` edges.

        Where the cycle is so light that rounding floats could matter, it is sought again in a finer unit.
        """
        cover, scale = double_cover(self._embedding, odd), self._scale
        cycle = self._lightest_in_units(cover, odd, scale.units, self._paths)
        while 0 < (weight := self._weights[cycle].sum()) < scale.floor:
            scale = finer_scale(self._weights, self._embedding.vertex_count, weight)
            paths = meeting_paths(self._embedding, self._faces, scale.units).paths
            cycle = self._lightest_in_units(cover, odd, scale.units, paths)
        return cycle

    def _lightest_in_units(self, cover: Embedding, odd: Flags, units: Longs, paths: list[Walk]) -> Ints:
        units = np.tile(units, 2)

        lifts = [Walk(path.start, lifted(path.darts, odd)) for path in needed_paths(paths, cover)]
        estimates = self._workers.map(lambda path: estimate(cover, units, path), lifts)
        bound = min(each.known for each in estimates)

        def nearest(at: int) -> Nearest | None:
            part = region(cover, units, lifts[at], estimates[at].through, bound)
            return part and nearest_twin(*part, self._seed, self._workers.stop)

        results = list(filter(None, self._workers.map(nearest, range(len(lifts)))))
        self.pivots += [result.pivots for result in results]
        return _simple_odd_cycle(cover, units, min(results).vertex)


def nearest_twin(cover: Embedding, units: Longs, path: Walk, seed: int | None, stop: Flags) -> Nearest | None:
    """Cut the cover along a shortest path, and sweep the new face. A path of one vertex needs no cut.

    None if no twin is within reach.
    """
    n, tails, darts = cover.vertex_count // 2, cover.ends.ravel(), path.darts
    if len(darts):
        opened, first = cut(cover, darts), 2 * int(darts[0]) + 1
    else:
        opened, first = cover, 2 * int(np.argmax(tails == path.start))
    graph, flags = oriented(opened, first)
    original = np.concatenate([np.arange(2 * n), tails[darts[1:]]])
    sources = original[opened.ends.ravel()[flags[graph.walks.items[: max(2 * len(darts), 1)]] >> 1]]
    twins = lifts_of(opened, graph, flags)[(sources + n) % (2 * n)]
    if not len(asked := np.flatnonzero(twins[:, 0] >= 0)):
        return None
    weights = np.concatenate([units, units[darts >> 1]])[flags[::2] >> 2]
    # The keys are drawn here: keys lifted from the surface would be equal on both sheets, and tie.
    lengths = with_keys(weights, weights, flags[::2], seed)
    del opened, flags, original
    sweep = Sweep(graph, lengths)
    distances = sweep.distances(asked, twins[asked], stop)
    return Nearest(float(distances.min()), int(sources[asked[distances.argmin()]]) % n, sweep.pivots)


def _simple_odd_cycle(cover: Embedding, units: Longs, vertex: int) -> Ints:
    """Project a shortest path from a vertex to its twin, as far as the first vertex that comes twice.

    The path is simple in the cover, so the two visits are on different sheets and enclose an odd cycle.
    """
    n, m, tails = cover.vertex_count // 2, len(cover.ends) // 2, cover.ends.ravel()
    parent = tree_from(cover, units, vertex).parent
    edges: list[int] = []
    seen: dict[int, int] = {}
    v = vertex + n
    while v % n not in seen:
        seen[v % n] = len(edges)
        edges.append((int(parent[v]) >> 1) % m)
        v = int(tails[parent[v]])
    return np.array(edges[seen[v % n] :], np.int32)
