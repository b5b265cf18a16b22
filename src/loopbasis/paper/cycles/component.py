"""One component of an orientable surface, with its boundaries filled, as section 4 takes it."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, natural
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped
from loopbasis.paper.cycles.lengths import exact_lengths
from loopbasis.surface.embedding import Embedding, Faces, restricted
from loopbasis.surface.oriented import oriented
from loopbasis.surface.signatures import Decomposition


class Darts(NamedTuple):
    """Darts 2e and 2e + 1 are edge e's two directions. A cycle is a list of darts, in walking order."""

    tail: Ints  # per dart
    leaving: Ragged  # each vertex's darts in rotation, which passes from each dart's left to its right
    left: Ints  # per dart: the face on its left. Face 0 is the outer face.
    length: Longs  # per edge: its exact length
    original: Ints  # per edge: its index in the input, by which ties are broken


@helper
def head(graph: Darts, dart: int) -> int:
    return natural(graph.tail[natural(dart ^ 1)])


@helper
def places_around(graph: Darts, v: int) -> range:
    """Where v's darts stand in `leaving.items`."""
    return range(natural(graph.leaving.start[natural(v)]), natural(graph.leaving.start[natural(v + 1)]))


class Component:
    """Vertices, edges and faces have numbers of their own. `flags` leads back to the input."""

    graph: Darts
    flags: Ints  # per dart: the input's flag at its tail and on its left
    weights: Array  # per edge
    rank: int

    def __init__(self, embedding: Embedding, edges: Array, weights: Array) -> None:
        """`edges` are the sorted edges of an orientable component. A boundary, if any, is the outer face."""
        edge, side = divmod(int(embedding.rim[edges].argmax()), 2)
        darts, flags = oriented(restricted(embedding, edges), 4 * edge + side)
        self.flags = (4 * edges[flags >> 2] + (flags & 3)).astype(np.int32)
        index = self.flags[::2] >> 2
        self.weights = weights[index]
        self.graph = Darts(darts.tail, darts.leaving, darts.face, exact_lengths(self.weights), index)
        self.vertex_count, self.face_count = len(darts.leaving.start) - 1, len(darts.walks.start) - 1
        self.rank = len(edges) - self.vertex_count + 1
        self.genus = (self.rank - self.face_count + 1) // 2
        self.decomposition = _decomposition(self.graph, darts.walks)


def _decomposition(graph: Darts, walks: Ragged) -> Decomposition:
    """The tree-coforest decomposition in the component's own numbers, with side 0 on the left of dart 2e."""
    flags = 2 * walks.items + (walks.items & 1)
    following = flags[next_corners(walks)]
    turn = np.empty(2 * len(flags), np.int32)
    turn[flags ^ 2], turn[following] = following, flags ^ 2
    ends = graph.tail.reshape(-1, 2)
    embedding = Embedding(len(graph.leaving.start) - 1, ends, turn, np.zeros(ends.shape, np.bool_))
    boundary = np.zeros(len(walks.start) - 1, np.bool_)
    return Decomposition(embedding, Faces(Ragged(walks.start, flags), graph.left.reshape(-1, 2), boundary))


class Piece(NamedTuple):
    """A component before it is built."""

    edges: Ints  # sorted
    vertex_count: int

    @property
    def rank(self) -> int:
        return len(self.edges) - self.vertex_count + 1


def cyclic_components(embedding: Embedding) -> list[Piece]:
    """The components that have a cycle, the one with the most edges first."""
    leader = components(embedding.vertex_count, embedding.ends)
    start, edges = grouped(leader[embedding.ends[:, 0]], embedding.vertex_count)
    sizes, vertices = np.diff(start), np.bincount(leader, minlength=len(leader))
    cyclic = np.flatnonzero(sizes >= np.maximum(vertices, 1))
    order = cyclic[np.argsort(-sizes[cyclic], kind="stable")]
    return [Piece(edges[start[v] : start[v + 1]], int(vertices[v])) for v in order]
