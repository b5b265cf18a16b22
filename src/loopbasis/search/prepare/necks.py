"""An order of a solid's edges that leaves its narrow necks for last.

A forest grown in that order closes its cycles at the necks. So the support vectors are small sheets across
those, and few roots meet them all.
"""

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.jit.decorators import kernel, natural
from loopbasis.kernels.adjacency import Adjacency, darts_of, follow

BLURS = 6  # how many edges from the boundary its nearness is felt
LEVELS = 255


def deepest_first(graph: Adjacency, faces: Ragged) -> Ints:
    """The edges by their depth in the solid, and otherwise in their own order."""
    degree = np.diff(graph.start)
    _count_corners(graph, faces, twice := np.zeros_like(degree))
    # Around an inner vertex, the edges and the faces make a triangulated sphere.
    exposed = ((twice != 2 * (3 * degree - 6)) | (degree < 4)).astype(np.float64)
    if not exposed.any():
        return np.arange(len(graph.ends), dtype=np.int32)
    means = np.empty_like(exposed)
    for _ in range(BLURS):
        _blur(graph, exposed, means)
        exposed, means = means, exposed
    level = (LEVELS * exposed).astype(np.uint8)
    return np.argsort(np.maximum(level[graph.ends[:, 0]], level[graph.ends[:, 1]]), kind="stable").astype(
        np.int32
    )


@kernel
def _count_corners(graph: Adjacency, faces: Ragged, twice: Ints) -> None:
    for edge in faces.items:
        twice[natural(graph.ends[natural(edge), 0])] += 1
        twice[natural(graph.ends[natural(edge), 1])] += 1


@kernel
def _blur(graph: Adjacency, values: Floats, means: Floats) -> None:
    for v in range(len(values)):
        (first, last), total = darts_of(graph, v), values[v]
        for dart in range(first, last):
            total += values[follow(graph, dart)[0]]
        means[v] = total / (1 + last - first)
