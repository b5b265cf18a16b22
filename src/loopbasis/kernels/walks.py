"""From a cycle's edges to its vertices."""

import numpy as np

from loopbasis.arrays import Ints, Ragged
from loopbasis.jit.decorators import kernel


def vertices_along(cycles: Ragged, ends: Ints) -> Ints:
    """The vertex that each edge leaves, given simple cycles as edges in walking order."""
    vertices = np.empty_like(cycles.items)
    _walk(cycles, ends, vertices)
    return vertices


@kernel
def _walk(cycles: Ragged, ends: Ints, vertices: Ints) -> None:
    start, edges = cycles
    for cycle in range(len(start) - 1):
        first, last = edges[start[cycle]], edges[start[cycle + 1] - 1]
        v = ends[first, 0]
        if v != ends[last, 0] and v != ends[last, 1]:
            v = ends[first, 1]
        for at in range(start[cycle], start[cycle + 1]):
            vertices[at] = v
            v ^= ends[edges[at], 0] ^ ends[edges[at], 1]
