"""A coforest in which most neighbouring faces are joined by a short path."""

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Ragged
from loopbasis.kernels.forest import find
from loopbasis.kernels.jit import kernel


def patchwork(around: Ragged, face_count: int) -> tuple[Flags, Array]:
    """Join faces across edges with two sides into patches of up to 4, 16, 64, ... faces.

    Returns for each edge whether it made a join, and the level at which its faces first shared a patch.
    """
    edges = np.flatnonzero(np.diff(around.start) == 2)
    pairs = around.items[around.start[edges, None] + (0, 1)]
    joins, level = np.zeros(len(around.start) - 1, np.bool_), np.zeros(len(around.start) - 1, np.int8)
    leader, size = np.arange(face_count, dtype=np.int32), np.ones(face_count, np.int32)
    while len(edges):
        level[edges] += 1
        joined, apart = np.zeros(len(edges), np.bool_), np.zeros(len(edges), np.bool_)
        _join(pairs, 4 ** int(level[edges[0]]), leader, size, joined, apart)
        joins[edges[joined]] = True
        edges, pairs = edges[apart], pairs[apart]
    return joins, level


@kernel
def _join(pairs: Ints, most: int, leader: Ints, size: Ints, joined: Flags, apart: Flags) -> None:
    for i in range(len(pairs)):
        a, b = find(leader, pairs[i, 0]), find(leader, pairs[i, 1])
        if a != b and size[a] + size[b] <= most:
            leader[max(a, b)], size[min(a, b)], joined[i] = min(a, b), size[a] + size[b], True
        apart[i] = a != b and not joined[i]
