"""Edges that lie on each other, found in one pass through hashed grids of their midpoints.

An edge looks for others within its radius: the reach, or a share of its length if that is less. There is a
grid for each halving of the reach, so that short edges do not crowd one cell.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs
from loopbasis.jit.decorators import helper, kernel, natural, routine

WIDEST_GAP = 1 / 8  # of an edge's length
_RATIO = 1.5  # the most between the lengths of two edges whose ends are that close
_CELL = 32  # radii across, so that most edges look into one cell
_MOST_SEEN, _MOST_TWINS = 2000, 8  # for an edge in a crowd, which is linked through its latest members
_OFF_ZERO = 0.37  # of a cell: no wall is at 0, where flat meshes lie
_LEAST, _MOST = 1e-290, 1e290


class _Search(NamedTuple):
    points: Floats
    ends: Ints
    lengths: Floats
    edges: Longs  # those to compare
    reach: float
    latest: Ints  # for each bucket, 1 more than the last place in `edges` that was put there
    chain: Ints  # for each place, the bucket's entry before it, and more bits of its cell's hash
    twins: Ints  # rows of two edges' ends


def coinciding(
    points: Floats, ends: Ints, lengths: Floats, edges: Longs, reach: float, batch: int
) -> Iterator[Ints]:
    """Batches of pairs of `edges` whose ends are within the radii of both, along each axis.

    Entry [i, side] is an edge's two vertices, in the order of those that they lie on.
    """
    latest, chain = np.zeros(1 << len(edges).bit_length(), np.int32), np.empty((len(edges), 2), np.int32)
    twins = np.empty((batch + _MOST_TWINS, 4), np.int32)
    reach = min(max(float(reach), _LEAST), _MOST)
    search = _Search(points, ends, lengths, edges, reach, latest, chain, twins)
    at = 0
    while at < len(edges):
        with np.errstate(all="ignore"):
            at, count = _next_twins(search, at)
        if count:
            yield twins[:count].reshape(-1, 2, 2).copy()


def bounds_of(points: Floats) -> Floats:
    """A row of the least coordinates, and one of the greatest."""
    bounds = np.array([points[0], points[0]])
    _widen(points, bounds)
    return bounds


@kernel
def _widen(points: Floats, bounds: Floats) -> None:
    for row in range(len(points)):
        for axis in range(points.shape[1]):
            if points[row, axis] < bounds[0, axis]:
                bounds[0, axis] = points[row, axis]
            if points[row, axis] > bounds[1, axis]:
                bounds[1, axis] = points[row, axis]


@kernel
def _next_twins(search: _Search, at: int) -> tuple[int, int]:
    """Compare each edge from `at` on with the earlier ones, until a batch is full."""
    count = 0
    while at < len(search.edges) and count + _MOST_TWINS <= len(search.twins):
        edge = search.edges[at]
        widest = WIDEST_GAP * search.lengths[edge]
        if widest > 0:
            full, own = count + _MOST_TWINS, _served(search.reach, widest)
            radius, least = _served(search.reach, widest * _RATIO), _served(search.reach, widest / _RATIO)
            key = 0
            while radius >= least:
                scale = 1 / (_CELL * radius)
                x, x_low, x_high = _cells(search, edge, 0, scale)
                y, y_low, y_high = _cells(search, edge, 1, scale)
                z, z_low, z_high = _cells(search, edge, 2, scale)
                if radius == own:
                    key = _hash(x, y, z)
                for i in range(x_low, x_high + 1):
                    for j in range(y_low, y_high + 1):
                        for k in range(z_low, z_high + 1):
                            count = _compare(search, edge, _hash(i, j, k), count, full)
                radius /= 2
            _insert(search, at, key)
        at += 1
    return at, count


@helper
def _served(reach: float, radius: float) -> float:
    """The radius of the finest grid that serves this one."""
    while reach / 2 >= max(radius, _LEAST):
        reach /= 2
    return reach


@helper
def _cells(search: _Search, edge: int, axis: int, scale: float) -> tuple[int, int, int]:
    """Along one axis: the midpoint's cell, and the first and last within the grid's radius of it."""
    if axis >= search.points.shape[1]:
        return 0, 0, 0
    u, v = natural(search.ends[edge, 0]), natural(search.ends[edge, 1])
    middle = float(search.points[u, axis]) / 2 + float(search.points[v, axis]) / 2
    place = min(max(middle * scale + _OFF_ZERO, -1e18), 1e18)
    cell = math.floor(place)
    return cell, cell - int(place - cell <= 1 / _CELL), cell + int(place - cell >= 1 - 1 / _CELL)


@helper
def _hash(i: int, j: int, k: int) -> int:
    """The cells of a block get buckets near each other, so that following a boundary stays in the cache."""
    block = (i >> 4) * 0x2545F4914F6CDD1D + (j >> 4) * 0x1B03738712FAD5C9 + (k >> 4) * 0x5851F42D4C957F2D
    block &= 2**61 - 1
    inside = (i & 15) + 3 * (j & 15) + 7 * (k & 15) + ((i & 15 | (j & 15) << 4) << 31)
    return (block ^ block >> 31) + inside


@helper
def _insert(search: _Search, at: int, key: int) -> None:
    bucket = key & (len(search.latest) - 1)
    search.chain[at, 0], search.chain[at, 1] = search.latest[bucket], key >> 31
    search.latest[bucket] = at + 1


@helper
def _compare(search: _Search, edge: int, key: int, count: int, full: int) -> int:
    """Add the edge's twins in the cell with this hash."""
    entry, seen = search.latest[key & (len(search.latest) - 1)], 0
    while entry and seen < _MOST_SEEN and count < full:
        if search.chain[entry - 1, 1] == key >> 31:
            count += _matched(search, edge, search.edges[entry - 1], count)
        entry, seen = search.chain[entry - 1, 0], seen + 1
    return count


@routine
def _matched(search: _Search, edge: int, other: int, row: int) -> int:
    """1 if the edges coincide, and then they are in this row."""
    radius = min(search.reach, WIDEST_GAP * min(search.lengths[edge], search.lengths[other]))
    u, v = search.ends[edge, 0], search.ends[edge, 1]
    for turn in range(2):
        a, b = search.ends[other, turn], search.ends[other, 1 - turn]
        if _are_close(search.points, u, a, radius) and _are_close(search.points, v, b, radius):
            search.twins[row, 0], search.twins[row, 1] = a, b
            search.twins[row, 2], search.twins[row, 3] = u, v
            return 1
    return 0


@helper
def _are_close(points: Floats, u: int, v: int, radius: float) -> bool:
    axis = 0
    while axis < points.shape[1] and abs(points[u, axis] - points[v, axis]) <= radius:
        axis += 1
    return bool(axis == points.shape[1])
