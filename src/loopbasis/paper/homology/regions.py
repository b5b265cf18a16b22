"""The part of a double cover that a path's sweep has to see.

An odd cycle through a path and a vertex x lifts to a way from the path to x, and to one from the path to x's
twin. So x may be left out if those two distances add up to more than a known odd cycle. This takes two runs
of Dijkstra's algorithm for each path, which is within the bound of its sweep.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs
from loopbasis.jit.decorators import kernel
from loopbasis.paper.homology.paths import Walk, tree_from
from loopbasis.surface.embedding import Embedding
from loopbasis.surface.sparsify import thinned

MARGIN = 1 + 1e-6  # far more than the rounding of a sum of floats


class Estimate(NamedTuple):
    through: Floats  # per vertex of the surface: no odd cycle through it and the path is lighter
    known: float  # the weight of an odd cycle


class Region(NamedTuple):
    cover: Embedding
    units: Longs
    path: Walk


def estimate(cover: Embedding, units: Longs, path: Walk) -> Estimate:
    n, free = cover.vertex_count // 2, units.copy()
    free[path.darts >> 1] = 0
    near = _distances(cover, free, path.start)
    through, own = near[:n] + near[n:], _vertices(cover, path) % n
    likeliest = int(own[through[own].argmin()])
    return Estimate(through, float(_distances(cover, units, likeliest)[likeliest + n]))


def region(cover: Embedding, units: Longs, path: Walk, through: Floats, bound: float) -> Region | None:
    """With the odd cycles up to `bound` that meet the path, which is trimmed to those, or None."""
    inside, vertices = np.tile(through <= MARGIN * bound, 2), _vertices(cover, path)
    if not len(places := np.flatnonzero(inside[vertices])):
        return None
    start, darts = int(vertices[places[0]]), path.darts[places[0] : places[-1]]
    kept = inside[cover.ends[:, 0]] & inside[cover.ends[:, 1]]
    kept[darts >> 1] = True
    if not np.any(cover.ends[kept] == start):
        return None
    darts = 2 * (kept.cumsum(dtype=np.int32) - 1)[darts >> 1] + (darts & 1)
    return Region(thinned(cover, kept), units[kept], Walk(start, darts))


def _vertices(cover: Embedding, path: Walk) -> Longs:
    return np.append(path.start, cover.ends.ravel()[path.darts ^ 1])


def _distances(cover: Embedding, units: Longs, root: int) -> Floats:
    tree, distance = tree_from(cover, units, root), np.zeros(cover.vertex_count)
    _add_up(tree.order, tree.parent, cover.ends.ravel(), units, distance)
    return distance


@kernel
def _add_up(order: Ints, parent: Ints, tails: Ints, units: Longs, distance: Floats) -> None:
    for v in order[1:]:
        distance[v] = distance[tails[parent[v]]] + units[parent[v] >> 1]
