"""The public face of an embedding."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Flags, Longs, MaybeNone, read_only
from loopbasis.errors import InputError, shown
from loopbasis.model.cycles import Cycle
from loopbasis.model.graph import Graph
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_checks import Polygons
from loopbasis.model.skeleton import Skeleton, arrays_of, changed, holding, own_weights
from loopbasis.surface.checks import checked_bits, checked_indices, checked_rotations, checked_walk
from loopbasis.surface.cuts_and_covers import cut, double_cover
from loopbasis.surface.embedding import Embedding, Faces, Topology, dual_of, faces_of, topology_of
from loopbasis.surface.meshes import from_mesh
from loopbasis.surface.rotations import from_rotations
from loopbasis.surface.signatures import Decomposition
from loopbasis.surface.sparsify import sparsify
from loopbasis.surface.surface_arrays import SurfaceArrays


class TreeCoforest(NamedTuple):
    """The edges, in three sorted arrays."""

    tree: Longs  # a spanning forest
    leftover: Longs  # one for each bit of a homology signature
    coforest: Longs  # a spanning forest of the dual, with one boundary in each tree if there are any


class Surface(Skeleton[SurfaceArrays]):
    """A weighted graph embedded in a surface, which may be one-sided and have several components.

    Self-loops and parallel edges are allowed. A boundary is a marked face, so boundaries may touch. A
    vertex without edges is no part of the surface.

    Parameters
    ----------
    rotations
        For each vertex, its edges in cyclic order. Edges count from 0, and each is listed twice. The
        vertices are the positions in a sequence, or the keys of a mapping.
    weights
        One finite number, not negative, per edge. By default each edge weighs 1.
    twisted
        One bit per edge, set if the rotations at its ends turn opposite ways. By default none is set.
    boundaries
        The faces that are holes, as indices into `faces`, whose order does not depend on this argument.
        A surface that was not built from rotations numbers its faces otherwise, so its `boundaries` do
        not carry over to one that is built from its `rotations`.

    Examples
    --------
    >>> torus = Surface([[0, 1, 0, 1]], weights=[3, 5])
    >>> torus.genus, torus.orientable, torus.face_edges[0].tolist()
    (1, True, [0, 1, 0, 1])
    """

    def __init__(
        self,
        rotations: Iterable[Iterable[int]] | Mapping[Hashable, Iterable[int]],
        weights: ArrayLike | None = None,
        *,
        twisted: ArrayLike | None = None,
        boundaries: Iterable[int] = (),
    ) -> None:
        if isinstance(rotations, Mesh):
            raise InputError("a mesh is not a rotation system; use Surface.from_mesh")
        lists, labels = checked_rotations(rotations)
        count = len(lists.items) // 2
        bits = np.zeros(count, np.bool_) if twisted is None else checked_bits(twisted, count, "twisted")

        embedding = from_rotations(lists, bits)
        faces = faces_of(embedding)
        faces.boundary[checked_indices(boundaries, len(faces.boundary), "face", "boundaries")] = True
        marked = embedding._replace(rim=faces.boundary[faces.beside])
        self._arrays = replace(
            arrays_of(surface_of(marked, weights, labels, faces)), given_rotations=(lists, bits)
        )

    @classmethod
    def from_mesh(cls, mesh: Mesh) -> "Surface":
        """The surface with the mesh's vertices, edges, weights and faces. Its holes follow as boundaries.

        The faces may be wound inconsistently, and holes may touch at a vertex.

        Raises
        ------
        InputError
            If the mesh is not a surface. The message names an edge, vertex or face at fault.
        """
        if not isinstance(mesh, Mesh):
            raise InputError(f"expected a Mesh, but got a {type(mesh).__name__}")

        given = arrays_of(mesh)
        embedding, first = from_mesh(given)
        surface = surface_of(embedding, given.weights, given.labels, faces_of(embedding, first))
        read = {name: getattr(given, name) for name in ("attributes", "files", "steps", "changes")}
        return changed(surface, **read)

    def __repr__(self) -> str:
        kind = "orientable" if self.orientable else "non-orientable"
        return (
            f"<Surface: {self._arrays.vertex_count:,} vertices, {len(self.weights):,} edges, "
            f"{kind}, genus {self.genus:,}, {len(self.boundaries):,} boundaries>"
        )

    @cached_property
    def _topology(self) -> Topology:
        return topology_of(self._arrays.embedding, self._arrays.faces)

    @cached_property
    def _decomposition(self) -> Decomposition:
        return Decomposition(self._arrays.embedding, self._arrays.faces)

    @cached_property
    def _face_lists(self) -> tuple[Polygons, Polygons]:
        start, flags = self._arrays.faces.walks
        vertices = self._arrays.named(self._arrays.ends.ravel()[flags >> 1])
        return Polygons(start, vertices), Polygons(start, (flags >> 2).astype(np.int64))

    @property
    def rotations(self) -> dict[Hashable, list[int]]:
        """A new dictionary from each vertex to its edges in cyclic order."""
        start, edges = self._arrays.rotation_system[0]
        names = self._arrays.named(np.arange(self._arrays.vertex_count, dtype=np.int32)).tolist()
        return {name: edges[start[v] : start[v + 1]].tolist() for v, name in enumerate(names)}

    @property
    def twisted(self) -> Flags:
        """Per edge, whether the `rotations` at its ends turn opposite ways."""
        return read_only(self._arrays.rotation_system[1])

    @property
    def faces(self) -> Sequence[Array]:
        """Each face's vertices in walking order. The boundaries are among them."""
        return self._face_lists[0]

    @property
    def face_edges(self) -> Sequence[Longs]:
        """Each face's edges: edge i joins the face's vertex i to the next."""
        return self._face_lists[1]

    @property
    def boundaries(self) -> Longs:
        """The indices of the faces that are holes."""
        return np.flatnonzero(self._arrays.faces.boundary)

    @property
    def components(self) -> int:
        """The number of connected components."""
        return self._topology.components

    @property
    def orientable(self) -> bool:
        """Whether every cycle is two-sided."""
        return self._topology.orientable

    @property
    def genus(self) -> int:
        """The handles of the orientable components plus the cross-caps of the others."""
        return self._topology.genus

    @property
    def euler_characteristic(self) -> int:
        """Vertices minus edges plus the faces that are not boundaries."""
        return self._topology.euler_characteristic

    @property
    def homology_rank(self) -> int:
        """The number of cycles in a homology basis."""
        return len(self._decomposition.leftover)

    @property
    def original_vertices(self) -> Array | None:
        """After `cut`, `double_cover` or `sparsified`: the vertex that each vertex came from."""
        return None if self._arrays.originals is None else read_only(self._arrays.originals[0])

    @property
    def original_edges(self) -> Longs | MaybeNone:
        """After `cut`, `double_cover` or `sparsified`: the edge that each edge came from."""
        return None if self._arrays.originals is None else read_only(self._arrays.originals[1])

    def dual(self) -> "Surface":
        """The closed surface whose vertex i is face i, and whose edge e crosses edge e and weighs as much."""
        return surface_of(dual_of(self._arrays.embedding, self._arrays.faces), self.weights)

    def tree_coforest(self) -> TreeCoforest:
        """The decomposition that defines the signatures."""
        parts = self._decomposition
        coforest = np.sort(parts.coforest).astype(np.int64)
        return TreeCoforest(np.flatnonzero(parts.tree), parts.leftover.copy(), coforest)

    def cycle_signature(self, edges: Cycle | Iterable[int]) -> Flags:
        """The sum of these edges' cycle signatures, which differs for any two cycles.

        It is the homology signature, and then a bit for each face that is not a root of the coforest.
        """
        return self._decomposition.cycle_signature(self._edge_list(edges))

    def homology_signature(self, edges: Cycle | Iterable[int]) -> Flags:
        """The sum of these edges' homology signatures, which two cycles share just if they are homologous."""
        return self._decomposition.homology_signature(self._edge_list(edges))

    def cut(self, edges: Cycle | Iterable[int]) -> "Surface":
        """The surface cut open along a simple path or cycle, given as edges in walking order.

        A path or a one-sided cycle leaves one new boundary, and a two-sided cycle two. The copies of the
        edges, and of the vertices but for a path's ends, are numbered after the old ones.
        """
        darts = checked_walk(self._edge_list(edges), self._arrays.ends, self._arrays.edge_name)
        opened = cut(self._arrays.embedding, darts)
        copies = self._arrays.ends.ravel()[darts ^ 1][: opened.vertex_count - self._arrays.vertex_count]
        vertices = np.concatenate([np.arange(self._arrays.vertex_count), copies])
        return self._derived(opened, vertices, np.concatenate([np.arange(len(self.weights)), darts >> 1]))

    def double_cover(self, support: ArrayLike) -> "Surface":
        """The cyclic double cover of a support vector, which has `homology_rank` bits.

        A cycle lifts to a path between the sheets if its homology signature has an odd product with the
        vector. Of n vertices and m edges, vertex v lifts to v and v + n, and edge e to e and e + m.
        """
        odd = self._decomposition.odd_edges(checked_bits(support, self.homology_rank, "the support vector"))
        vertices, edges = (np.tile(np.arange(count), 2) for count in (self._arrays.vertex_count, len(odd)))
        return self._derived(double_cover(self._arrays.embedding, odd), vertices, edges)

    def sparsified(self) -> "Surface":
        """The surface without its faces of degree one and two, which has the same minimum homology basis.

        A self-loop that bounds a face is removed, and so is the heavier of two edges that do. Boundaries
        stay, and so does the last edge of a component.
        """
        sparse, kept, _ = sparsify(self._arrays.embedding, self._arrays.weights)
        return self._derived(sparse, np.unique(self._arrays.ends[kept]), kept)

    def _edge_list(self, edges: Cycle | Iterable[int]) -> Longs:
        listed = edges.edges if isinstance(edges, Cycle) else edges
        return checked_indices(listed, len(self.weights), "edge", "edges")

    def _derived(self, embedding: Embedding, vertices: Array, edges: Array) -> "Surface":
        originals = self._arrays.named(vertices), edges.astype(np.int64)
        return changed(surface_of(embedding, self.weights[edges]), originals=originals)


Data: TypeAlias = Graph | Mesh | Surface


def as_surface(data: Mesh | Surface) -> Surface:
    if isinstance(data, Surface):
        return data
    if isinstance(data, Mesh):
        return Surface.from_mesh(data)
    raise InputError(f"expected a Surface or a Mesh, but got {shown(data)}")


def surface_of(
    embedding: Embedding,
    weights: ArrayLike | None,
    labels: Array | None = None,
    faces: Faces | None = None,
) -> Surface:
    own = own_weights(weights, embedding.ends, labels)
    arrays = SurfaceArrays(
        vertex_count=embedding.vertex_count,
        ends=embedding.ends,
        weights=own,
        attributes={"weight": own},
        labels=labels,
        embedding=embedding,
        faces=faces or faces_of(embedding),
    )
    return holding(Surface, arrays)
