"""A graph on a surface, as flags (section 2).

A flag is one side of one end of an edge: flag 4e + 2i + s is at end i and on side s of edge e. So
`flag ^ 1` is across the edge, `flag ^ 2` is at its other end, and `flag >> 1` is the dart 2e + i::

         4e ------- side 0 ------- 4e + 2
    end 0 o=========================o end 1
         4e + 1 --- side 1 ------- 4e + 3

One array then describes any surface, orientable or not: `turn` pairs the two flags of each corner.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.forest import components


class Embedding(NamedTuple):
    """A boundary is a marked face. A vertex without edges is no part of the surface."""

    vertex_count: int
    ends: Ints  # a row per edge
    turn: Ints  # per flag: the other flag at its vertex and in its face
    rim: Flags  # per edge and side: whether the face there is a boundary


class Faces(NamedTuple):
    """The faces of an embedding, boundaries included."""

    walks: Ragged  # each face's flags in walking order: for each edge, the flag at the end that is left
    beside: Ints  # per edge and side: the face. These are the ends of the dual edges.
    boundary: Flags  # per face


class Topology(NamedTuple):
    components: int
    orientable: bool
    genus: int  # handles of the orientable components, plus cross-caps of the others
    euler_characteristic: int


def flags_of(embedding: Embedding) -> Ints:
    return np.arange(len(embedding.turn), dtype=np.int32)


def faces_of(embedding: Embedding, first: Ints | None = None) -> Faces:
    """Trace the faces: those of the flags `first` from there, and then the rest by their least flags."""
    seeds = flags_of(embedding) if first is None else np.concatenate([first, flags_of(embedding)])
    sides = embedding.ends.size
    walks = Ragged(np.zeros(sides + 1, np.int64), np.empty(sides, np.int32))
    beside = np.full_like(embedding.ends, -1)
    start = walks.start[: _trace(embedding.turn, seeds, walks, beside) + 1].copy()
    leaders = walks.items[start[:-1]]
    return Faces(Ragged(start, walks.items), beside, embedding.rim[leaders >> 2, leaders & 1])


@kernel
def _trace(turn: Ints, seeds: Ints, walks: Ragged, beside: Ints) -> int:
    faces = size = 0
    for flag in seeds:
        while beside[flag >> 2, flag & 1] < 0:
            beside[flag >> 2, flag & 1], walks.items[size] = faces, flag
            size += 1
            flag = turn[flag ^ 2]
        if size > walks.start[faces]:
            faces += 1
            walks.start[faces] = size
    return faces


def windings(embedding: Embedding) -> Ints:
    """Per flag, the least flag that winds the same way. Where no winding is consistent, all flags do."""
    flags = flags_of(embedding)
    links = [np.column_stack([flags, other]) for other in (flags ^ 3, embedding.turn[flags ^ 1])]
    return components(len(flags), np.concatenate(links))


def topology_of(embedding: Embedding, faces: Faces) -> Topology:
    ends, winding = embedding.ends, windings(embedding)
    leader, one_sided = components(embedding.vertex_count, ends), ends[winding[0::4] == winding[1::4], 0]
    genus = genus_of(leader, ends, ends[faces.walks.items[faces.walks.start[:-1]] >> 2, 0], one_sided)
    used = np.flatnonzero(np.bincount(ends.ravel()))
    euler = len(used) - len(ends) + int(np.count_nonzero(~faces.boundary))
    return Topology(int(np.count_nonzero(leader[used] == used)), not len(one_sided), genus, euler)


def genus_of(leader: Ints, ends: Ints, on_faces: Ints, one_sided: Ints) -> int:
    """By Euler's formula, from a vertex of each face or hole, and some of each one-sided component."""
    vertices, edges, faces, twists = (
        np.bincount(leader[cells], minlength=len(leader))
        for cells in (leader, ends[:, 0], on_faces, one_sided)
    )
    return int(((2 - (vertices - edges + faces)) // np.where(twists, 1, 2))[edges > 0].sum())


def dual_of(embedding: Embedding, faces: Faces) -> Embedding:
    """Ends and sides change places. Every face becomes a vertex, and the dual has no boundary."""
    flags = flags_of(embedding)
    swapped = (flags & ~3) | (flags & 1) << 1 | (flags & 2) >> 1
    turn = swapped[embedding.turn[swapped]]
    return Embedding(len(faces.boundary), faces.beside, turn, np.zeros_like(embedding.rim))


def restricted(embedding: Embedding, edges: Array) -> Embedding:
    """The embedding of `edges`, which are sorted and closed under `turn`. Its vertices are renumbered."""
    vertices, ends = np.unique(embedding.ends[edges].ravel(), return_inverse=True)
    turn = embedding.turn.reshape(-1, 4)[edges].ravel()
    turn = (4 * np.searchsorted(edges, turn >> 2) + (turn & 3)).astype(np.int32)
    return Embedding(len(vertices), ends.astype(np.int32).reshape(-1, 2), turn, embedding.rim[edges])
