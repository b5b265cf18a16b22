"""Tree-coforest decompositions (section 2), and the signatures that they define (section 3).

No table of the edges' signatures is kept. The signature of a cycle, and the product of a support vector
with every edge's signature, each take one pass over the coforest.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.forest import leftover_edges
from loopbasis.surface.embedding import Embedding, Faces


class Coforest(NamedTuple):
    """A forest in the dual. Its roots are the boundaries, and one face of each component that has none."""

    order: Ints  # the faces, parents first
    edge: Ints  # per face: the edge to its parent, or -1
    parent: Ints  # per face


class Decomposition:
    """The edges, split into a spanning forest, a coforest, and one leftover edge per homology bit.

    A cycle signature has a bit for each leftover edge, then one for each face that is not a root.
    """

    tree: Flags
    leftover: Longs

    def __init__(
        self, embedding: Embedding, faces: Faces, tree: Flags | None = None, reserved: Ints | None = None
    ) -> None:
        """The coforest leaves over the `reserved` edges, which must not disconnect the dual."""
        if tree is None:
            tree = np.ones(len(embedding.ends), np.bool_)
            edges = np.arange(len(tree), dtype=np.int32)
            tree[leftover_edges(embedding.vertex_count, embedding.ends, edges)] = False
        count = len(faces.boundary)
        self.rooted = Coforest(*(np.full(count, -1, np.int32) for _ in Coforest._fields))
        barred = tree.copy()
        if reserved is not None:
            barred[reserved] = True
        _grow(faces, barred, self.rooted)
        self._inner = np.flatnonzero(self.rooted.edge >= 0)
        spare = ~tree
        spare[self.coforest] = False
        self.tree, self.leftover = tree, np.flatnonzero(spare)
        self._beside = faces.beside[self.leftover]

    @property
    def coforest(self) -> Ints:
        """Its edges."""
        return self.rooted.edge[self._inner]

    def cycle_signature(self, edges: Array) -> Flags:
        """The sum of these edges' cycle signatures. It starts with their homology signature."""
        odd = np.bincount(edges, minlength=len(self.tree)) % 2 == 1
        enclosed = np.zeros(len(self.rooted.order), np.bool_)
        _sum_from_roots(self.rooted, odd, enclosed)
        homology = odd[self.leftover] ^ enclosed[self._beside[:, 0]] ^ enclosed[self._beside[:, 1]]
        return np.concatenate([homology, enclosed[self._inner]])

    def homology_signature(self, edges: Array) -> Flags:
        return self.cycle_signature(edges)[: len(self.leftover)]

    def odd_edges(self, support: Flags) -> Flags:
        """Per edge, the product of its signature with `support`, which is as long as either kind."""
        chosen, faces = support[: len(self.leftover)], support[len(self.leftover) :]
        starts = np.concatenate([self._beside[chosen].ravel(), self._inner[np.flatnonzero(faces)]])
        odd = np.zeros(len(self.tree), np.bool_)
        odd[self.leftover] = chosen
        _sum_to_roots(self.rooted, np.bincount(starts, minlength=len(self.rooted.order)) % 2 == 1, odd)
        return odd


@kernel
def _grow(faces: Faces, barred: Flags, coforest: Coforest) -> None:
    """Breadth first across the edges that are not barred. A root is its own parent."""
    order, up, parent = coforest
    size = seed = 0
    for face in range(len(order)):
        if faces.boundary[face]:
            order[size] = parent[face] = face
            size += 1
    for i in range(len(order)):
        if i == size:
            while parent[seed] >= 0:
                seed += 1
            order[size] = parent[seed] = seed
            size += 1
        for at in range(faces.walks.start[order[i]], faces.walks.start[order[i] + 1]):
            flag = faces.walks.items[at]
            neighbour = faces.beside[flag >> 2, ~flag & 1]
            if parent[neighbour] < 0 and not barred[flag >> 2]:
                order[size], up[neighbour], parent[neighbour] = neighbour, flag >> 2, order[i]
                size += 1


@kernel
def _sum_from_roots(coforest: Coforest, odd: Flags, enclosed: Flags) -> None:
    """Mark the faces whose co-path to the root has an odd number of the `odd` edges."""
    for face in coforest.order:
        if coforest.edge[face] >= 0:
            enclosed[face] = enclosed[coforest.parent[face]] ^ odd[coforest.edge[face]]


@kernel
def _sum_to_roots(coforest: Coforest, starts: Flags, odd: Flags) -> None:
    """Mark the edges that are on an odd number of the co-paths from `starts` to the roots."""
    for i in range(len(starts) - 1, -1, -1):
        face = coforest.order[i]
        if starts[face] and coforest.edge[face] >= 0:
            odd[coforest.edge[face]] = True
            starts[coforest.parent[face]] ^= True
