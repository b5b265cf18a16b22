"""The edges of a polygon mesh, and their lengths."""

import math

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.jit.decorators import kernel, natural
from loopbasis.kernels.ragged import grouped


def next_corners(faces: Ragged) -> Ints:
    """For each corner, the one that follows it around its face. No face is empty."""
    following = np.arange(1, len(faces.items) + 1, dtype=np.int32)
    following[faces.start[1:] - 1] = faces.start[:-1]
    return following


def edges_of(faces: Ragged, vertex_count: int) -> tuple[Ints, Ints]:
    """The sorted distinct edges, and the edge from each corner to the next (-1 if they are one vertex)."""
    tails, heads = faces.items, np.empty_like(faces.items)
    heads[:-1] = tails[1:]
    heads[faces.start[1:] - 1] = tails[faces.start[:-1]]
    start, corners = grouped(np.maximum(tails, heads), vertex_count)
    # Gathered once, so that the kernels read in order however the faces are numbered.
    smaller = np.minimum(tails, heads).take(corners)
    larger = np.repeat(np.arange(vertex_count, dtype=np.int32), np.diff(start))
    last, place = np.full(vertex_count, -1, np.int32), np.zeros(vertex_count + 1, np.int32)
    _count_edges(smaller, larger, last, place)
    ends = np.empty((place[-1], 2), np.int32)
    last[:] = -1
    _number_edges(smaller, larger, last, place, ends)
    heads[corners] = smaller
    return ends, heads


@kernel
def _count_edges(smaller: Ints, larger: Ints, last: Ints, place: Ints) -> None:
    """Set place[u] to the number of edges whose smaller end is below u. The sides are by their larger end."""
    for i in range(len(smaller)):
        u, v = natural(smaller[i]), larger[i]
        place[u + 1] += int((last[u] != v) & (u != v))
        last[u] = v
    for u in range(1, len(place)):
        place[u] += place[u - 1]


@kernel
def _number_edges(smaller: Ints, larger: Ints, last: Ints, place: Ints, ends: Ints) -> None:
    """List the edges in `ends`, and replace each side's entry in `smaller` by its edge."""
    for i in range(len(smaller)):
        u, v = natural(smaller[i]), larger[i]
        if u == v:
            smaller[i] = -1
            continue
        place[u] += int(last[u] != v)
        edge = natural(place[u] - 1)
        last[u], ends[edge, 0], ends[edge, 1], smaller[i] = v, u, v, edge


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
