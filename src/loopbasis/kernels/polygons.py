"""The edges of a polygon mesh, and their lengths."""

import math

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.kernels.jit import kernel
from loopbasis.kernels.ragged import grouped


def next_corners(faces: Ragged) -> Ints:
    """For each corner, the one that follows it around its face. No face is empty."""
    following = np.arange(1, len(faces.items) + 1, dtype=np.int32)
    following[faces.start[1:] - 1] = faces.start[:-1]
    return following


def edges_of(faces: Ragged, vertex_count: int) -> tuple[Ints, Ints]:
    """The sorted distinct edges, and the edge from each corner to the next (-1 if they are one vertex)."""
    tails, heads = faces.items, faces.items[next_corners(faces)]
    smaller, larger = np.minimum(tails, heads), np.maximum(tails, heads)
    smaller[tails == heads] = -1
    by_larger = grouped(larger, vertex_count).items
    order = by_larger[grouped(smaller[by_larger], vertex_count).items]
    ends = np.empty((len(order), 2), np.int32)
    sides = np.full(len(tails), -1, np.int32)
    count = _number_edges(smaller, larger, order, ends, sides)
    return ends[:count].copy(), sides


@kernel
def _number_edges(smaller: Ints, larger: Ints, order: Ints, ends: Ints, sides: Ints) -> int:
    count = 0
    for i in range(len(order)):
        u, v = smaller[order[i]], larger[order[i]]
        if count == 0 or ends[count - 1, 0] != u or ends[count - 1, 1] != v:
            ends[count, 0], ends[count, 1] = u, v
            count += 1
        sides[order[i]] = count - 1
    return count


def lengths_of(points: Floats, ends: Ints) -> Floats:
    """Euclidean edge lengths, at full precision on any scale."""
    lengths = np.empty(len(ends))
    _measure(points, ends, lengths)
    extreme = np.flatnonzero((lengths < 1e-140) | (lengths > 1e140))  # their squares left the float range
    if len(extreme):
        with np.errstate(over="ignore", under="ignore"):
            steps = points[ends[extreme, 0]] - points[ends[extreme, 1]]
            lengths[extreme] = np.hypot.reduce(np.abs(steps), axis=1)
    return lengths


@kernel
def _measure(points: Floats, ends: Ints, lengths: Floats) -> None:
    for edge in range(len(ends)):
        square = 0.0
        for axis in range(points.shape[1]):
            step = float(points[ends[edge, 0], axis]) - float(points[ends[edge, 1], axis])
            square += step * step
        lengths[edge] = math.sqrt(square)
