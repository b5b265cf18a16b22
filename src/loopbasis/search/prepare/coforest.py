"""The first support vectors: a tree-coforest decomposition that takes any polygon complex.

The coforest joins faces across edges with two sides, and to the outside across edges with one. Each
leftover edge and its paths in the coforest make a support vector that is orthogonal to every face
that has a parent. The search is breadth-first, so those paths are straight.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged, starts_of
from loopbasis.jit.decorators import kernel, natural
from loopbasis.kernels.forest import leftover_edges
from loopbasis.kernels.ragged import picked

OUTSIDE = 0  # the face beyond the boundary. The others are counted from 1 here.
UNREACHED = 2**31 - 1
COUNT, FACES = range(2)  # per edge: the number of its sides, and the XOR of their faces


class Coforest(NamedTuple):
    """Trees of faces. A parent has an earlier place than its children."""

    place: Ints  # per face
    face: Ints  # per place
    link: Ints  # per place: the edge to the parent, or -1 at a top face that reaches no boundary


def has_many_sides(faces: Ragged, edge_count: int) -> bool:
    """Whether an edge has more than three sides on average."""
    return len(faces.items) > 3 * edge_count


def coforest_supports(
    vertex_count: int, ends: Ints, faces: Ragged, most_entries: float
) -> tuple[Ragged, Ragged] | None:
    """For faces given by their edges: support vectors, and the faces that they may still cross oddly.

    Every edge must be a side of some face, if only of one that goes there and back. Returns None if the
    vectors would hold more than `most_entries` edges in all.
    """
    if has_many_sides(faces, len(ends)):
        return None  # few edges have two sides, so the coforest would join few faces
    sides = np.zeros((len(ends), 2), np.int32)
    _note_sides(faces, sides)
    size = len(faces.start)
    coforest = Coforest(np.full(size, UNREACHED, np.int32), *np.empty((2, size + 1), np.int32))
    order = np.empty(len(ends) + 1, np.int32)
    count = _grow(faces, sides, coforest, np.zeros(len(ends), np.bool_), order)
    # A forest grown from the deepest edges leaves over those with short paths.
    edges = leftover_edges(vertex_count, ends, order[:count][::-1].copy())

    around = _faces_around(faces, edges, sides)
    some = np.arange(0, len(edges), 1 + len(edges) // 500)
    sampled = _sizes(edges[some], picked(around, some), sides, coforest)
    if sampled.sum() * len(edges) > most_entries * len(some):
        return None
    sizes = sampled if len(some) == len(edges) else _sizes(edges, around, sides, coforest)
    supports = Ragged(starts_of(sizes), np.empty(sizes.sum(), np.int32))
    _trace(edges, around, sides, coforest, sizes, supports.items)
    return supports, picked(faces, coforest.face[1:size][coforest.link[1:size] < 0] - 1)


def _faces_around(faces: Ragged, edges: Ints, sides: Ints) -> Ragged:
    """For each of these edges, the face of each of its sides."""
    index = np.full(len(sides), -1, np.int32)
    index[edges] = np.arange(len(edges), dtype=np.int32)
    start = starts_of(sides[edges, COUNT])
    corners = np.empty(start[-1], np.int32)
    _find_sides(faces.items, index, start[:-1].copy(), corners)
    return Ragged(start, faces.start.searchsorted(corners, "right").astype(np.int32))


def _sizes(edges: Ints, around: Ragged, sides: Ints, coforest: Coforest) -> Longs:
    sizes = np.empty(len(edges), np.int64)
    _trace(edges, around, sides, coforest, sizes, np.empty(0, np.int32))
    return sizes


@kernel
def _note_sides(faces: Ragged, sides: Ints) -> None:
    for face in range(1, len(faces.start)):
        for at in range(faces.start[face - 1], faces.start[face]):
            edge = natural(faces.items[natural(at)])
            sides[edge, COUNT] += 1
            sides[edge, FACES] ^= face


@kernel
def _find_sides(edges: Ints, index: Ints, free: Longs, corners: Ints) -> None:
    for corner in range(len(edges)):
        i = index[natural(edges[corner])]
        if i >= 0:
            corners[free[i]] = corner
            free[i] += 1


@kernel
def _grow(faces: Ragged, sides: Ints, coforest: Coforest, taken: Flags, order: Ints) -> int:
    """Search from all boundaries at once, and then from one face of each part that is left.

    Lists in `order` the edges that are no links, from the top down, and returns how many.
    """
    place, queue, link = coforest
    place[OUTSIDE], queue[0], count, listed, seed = 0, OUTSIDE, 1, 0, 1
    for edge in range(len(sides)):
        if sides[edge, COUNT] == 1 and place[sides[edge, FACES]] == UNREACHED:
            place[sides[edge, FACES]], queue[count], link[count] = count, sides[edge, FACES], edge
            count += 1
    for i in range(1, len(place)):
        if i == count:
            while place[seed] != UNREACHED:
                seed += 1
            place[seed], queue[i], link[i], count = i, seed, -1, count + 1
        face = natural(queue[i])
        for at in range(faces.start[natural(face - 1)], faces.start[face]):
            edge = natural(faces.items[natural(at)])
            other = natural(sides[edge, FACES] ^ face if sides[edge, COUNT] == 2 else OUTSIDE)
            there = min(place[other], count)
            place[other], queue[natural(count)], link[natural(count)] = there, other, edge
            closes = (there <= i) & (edge != link[i]) & (not taken[edge])
            order[natural(listed)], taken[edge] = edge, taken[edge] | closes
            count, listed = count + int(there == count), listed + int(closes)
    return listed


@kernel
def _trace(edges: Ints, around: Ragged, sides: Ints, coforest: Coforest, sizes: Longs, out: Ints) -> None:
    """Each edge, then the paths that pair up the faces around it. With `out` empty, only their sizes."""
    count = 0
    for i in range(len(edges)):
        first = count
        if len(out):
            out[count] = edges[i]
        count += 1
        for at in range(around.start[i], around.start[i + 1], 2):
            f, g = around.items[at], around.items[at + 1] if at + 1 < around.start[i + 1] else OUTSIDE
            while f != g:
                if coforest.place[g] > coforest.place[f]:
                    f, g = g, f
                link = coforest.link[coforest.place[f]]
                if link >= 0:
                    if len(out):
                        out[count] = link
                    count += 1
                f = sides[link, FACES] ^ f if link >= 0 else OUTSIDE
        sizes[i] = count - first
