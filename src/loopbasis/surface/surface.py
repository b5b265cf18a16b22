"""The public face of an embedding. Kernels are imported where they are used, as that loads the compiler."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Flags, Longs, Ragged, joined, read_only
from loopbasis.model import Cycle, InputError, Mesh
from loopbasis.model.errors import shown
from loopbasis.model.mesh import Polygons
from loopbasis.model.skeleton import Skeleton
from loopbasis.model.weights import checked_weights
from loopbasis.surface.checks import checked_bits, checked_indices, checked_rotations, checked_walk

if TYPE_CHECKING:
    from loopbasis.surface.embedding import Embedding, Faces, Topology
    from loopbasis.surface.signatures import Decomposition


class TreeCoforest(NamedTuple):
    """The edges, in three sorted arrays."""

    tree: Longs  # a spanning forest
    leftover: Longs  # one for each bit of a homology signature
    coforest: Longs  # a spanning forest of the dual, with one boundary in each tree if there are any


class _Walks(Polygons):
    """Lists whose items keep their type, as vertices may have any label."""

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return super().__getitem__(index)
        face = range(len(self))[index]
        return read_only(self._corners[self._start[face] : self._start[face + 1]])


class Surface(Skeleton):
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

    _embedding: "Embedding"
    _faces: "Faces"
    _originals: tuple[Array, Longs] | None = None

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
        lists, self._labels = checked_rotations(rotations)
        count = len(lists.items) // 2
        bits = np.zeros(count, np.bool_) if twisted is None else checked_bits(twisted, count, "twisted")

        from loopbasis.surface.embedding import faces_of
        from loopbasis.surface.rotations import from_rotations

        embedding = from_rotations(lists, bits)
        faces = faces_of(embedding)
        faces.boundary[checked_indices(boundaries, len(faces.boundary), "face", "boundaries")] = True
        self._build(embedding._replace(rim=faces.boundary[faces.beside]), faces, weights)
        self._rotation_system = lists, bits

    def _build(self, embedding: "Embedding", faces: "Faces", weights: ArrayLike | None) -> None:
        self._embedding, self._faces = embedding, faces
        self._vertex_count, self._ends = embedding.vertex_count, embedding.ends
        if weights is None:
            self._weights = np.ones(len(self._ends), np.int64)
        else:
            self._weights = checked_weights(weights, len(self._ends), self._edge_name)
        self._attributes = {"weight": self._weights}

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

        from loopbasis.surface.embedding import faces_of
        from loopbasis.surface.meshes import from_mesh

        embedding, first = from_mesh(mesh)
        surface = cls.__new__(cls)
        surface._build(embedding, faces_of(embedding, first), mesh._weights)
        surface._labels, surface._attributes, surface._path = mesh._labels, dict(mesh._attributes), mesh._path
        return surface

    def __repr__(self) -> str:
        kind = "orientable" if self.orientable else "non-orientable"
        return (
            f"<Surface: {self._vertex_count:,} vertices, {len(self._ends):,} edges, "
            f"{kind}, genus {self.genus:,}, {len(self.boundaries):,} boundaries>"
        )

    @cached_property
    def _rotation_system(self) -> tuple[Ragged, Flags]:
        from loopbasis.surface.rotations import to_rotations

        return to_rotations(self._embedding)

    @cached_property
    def _topology(self) -> "Topology":
        from loopbasis.surface.embedding import topology_of

        return topology_of(self._embedding, self._faces)

    @cached_property
    def _decomposition(self) -> "Decomposition":
        from loopbasis.surface.signatures import Decomposition

        return Decomposition(self._embedding, self._faces)

    @cached_property
    def _face_lists(self) -> tuple[_Walks, _Walks]:
        start, flags = self._faces.walks
        vertices = self._named(self._ends.ravel()[flags >> 1])
        return _Walks(start, vertices), _Walks(start, (flags >> 2).astype(np.int64))

    @property
    def rotations(self) -> dict[Hashable, list[int]]:
        """A new dictionary from each vertex to its edges in cyclic order."""
        (start, edges), names = self._rotation_system[0], self._vertex_names().tolist()
        return {name: edges[start[v] : start[v + 1]].tolist() for v, name in enumerate(names)}

    @property
    def twisted(self) -> Flags:
        """Per edge, whether the `rotations` at its ends turn opposite ways."""
        return read_only(self._rotation_system[1])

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
        return np.flatnonzero(self._faces.boundary)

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
        return None if self._originals is None else read_only(self._originals[0])

    @property
    def original_edges(self) -> Longs | None:
        """After `cut`, `double_cover` or `sparsified`: the edge that each edge came from."""
        return None if self._originals is None else read_only(self._originals[1])

    def dual(self) -> "Surface":
        """The closed surface whose vertex i is face i, and whose edge e crosses edge e and weighs as much."""
        from loopbasis.surface.embedding import dual_of

        return _surface_of(dual_of(self._embedding, self._faces), self._weights)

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
        from loopbasis.surface.surgery import cut

        darts = checked_walk(self._edge_list(edges), self._ends, self._edge_name)
        opened = cut(self._embedding, darts)
        copies = self._ends.ravel()[darts ^ 1][: opened.vertex_count - self._vertex_count]
        vertices = np.concatenate([np.arange(self._vertex_count), copies])
        return self._derived(opened, vertices, np.concatenate([np.arange(len(self._ends)), darts >> 1]))

    def double_cover(self, support: ArrayLike) -> "Surface":
        """The cyclic double cover of a support vector, which has `homology_rank` bits.

        A cycle lifts to a path between the sheets if its homology signature has an odd product with the
        vector. Of n vertices and m edges, vertex v lifts to v and v + n, and edge e to e and e + m.
        """
        from loopbasis.surface.surgery import double_cover

        odd = self._decomposition.odd_edges(checked_bits(support, self.homology_rank, "the support vector"))
        vertices, edges = (np.tile(np.arange(count), 2) for count in (self._vertex_count, len(odd)))
        return self._derived(double_cover(self._embedding, odd), vertices, edges)

    def sparsified(self) -> "Surface":
        """The surface without its faces of degree one and two, which has the same minimum homology basis.

        A self-loop that bounds a face is removed, and so is the heavier of two edges that do. Boundaries
        stay, and so does the last edge of a component.
        """
        from loopbasis.surface.sparsify import sparsify

        sparse, kept, _ = sparsify(self._embedding, self._weights)
        return self._derived(sparse, np.unique(self._ends[kept]), kept)

    def _vertex_names(self) -> Array:
        return self._named(np.arange(self._vertex_count, dtype=np.int32))

    def _edge_list(self, edges: Cycle | Iterable[int]) -> Longs:
        listed = edges.edges if isinstance(edges, Cycle) else edges
        return checked_indices(listed, len(self._ends), "edge", "edges")

    def _derived(self, embedding: "Embedding", vertices: Array, edges: Array) -> "Surface":
        surface = _surface_of(embedding, self._weights[edges])
        surface._originals = self._named(vertices), edges.astype(np.int64)
        return surface

    def _polygons(self) -> Ragged:
        """The edges of each face that is not a boundary, so that every edge is listed.

        An edge between two boundaries is listed as a polygon that goes there and back, and bounds nothing.
        """
        from loopbasis.kernels.ragged import picked

        start, flags = picked(self._faces.walks, np.flatnonzero(~self._faces.boundary))
        bare = np.flatnonzero(self._embedding.rim.all(axis=1)).astype(np.int32)
        return joined([Ragged(start, flags >> 2), Ragged(2 * np.arange(len(bare) + 1), bare.repeat(2))])


def as_surface(data: Mesh | Surface) -> Surface:
    if isinstance(data, Surface):
        return data
    if isinstance(data, Mesh):
        return Surface.from_mesh(data)
    raise InputError(f"expected a Surface or a Mesh, but got {shown(data)}")


def _surface_of(embedding: "Embedding", weights: Array) -> Surface:
    from loopbasis.surface.embedding import faces_of

    surface = Surface.__new__(Surface)
    surface._build(embedding, faces_of(embedding), weights)
    return surface
