"""Between rotation systems and flags."""

import numpy as np

from loopbasis.arrays import Flags, Ints, Ragged
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.surface.embedding import Embedding, dual_of, faces_of, windings


def from_rotations(rotations: Ragged, twisted: Flags) -> Embedding:
    """An edge's end 0 is where it is listed first. No face is a boundary."""
    places = grouped(rotations.items, len(twisted)).items  # per dart
    darts = np.empty_like(places)
    darts[places] = np.arange(len(places), dtype=np.int32)
    onward = 2 * darts + (darts & 1 & ~twisted[darts >> 1])  # the flag that faces the next dart
    following = next_corners(picked(rotations, np.flatnonzero(np.diff(rotations.start))))
    turn = np.empty(2 * len(darts), np.int32)
    turn[onward], turn[onward[following] ^ 1] = onward[following] ^ 1, onward
    ends = owners(rotations)[places].reshape(-1, 2)
    return Embedding(len(rotations.start) - 1, ends, turn, np.zeros(ends.shape, np.bool_))


def to_rotations(embedding: Embedding) -> tuple[Ragged, Flags]:
    """Each vertex's edges in cyclic order, and the twisted edges. An orientable component has none."""
    winding = windings(embedding).reshape(-1, 2, 2)
    forward = (winding <= winding[:, :, ::-1]).transpose(0, 2, 1)  # as the dual numbers its flags
    seeds: Ints = np.flatnonzero(forward.ravel()).astype(np.int32)
    flags = faces_of(dual_of(embedding, faces_of(embedding)), seeds).walks.items
    edges, end, side = flags >> 2, flags & 1, flags >> 1 & 1
    sides = np.empty_like(embedding.ends)
    sides[edges, end] = side
    by_vertex = grouped(embedding.ends[edges, end], embedding.vertex_count)
    return Ragged(by_vertex.start, edges[by_vertex.items]), sides[:, 0] == sides[:, 1]
