"""The region trees as users see them."""

from dataclasses import dataclass, field

import numpy as np

from loopbasis.arrays import Longs, Ragged, read_only
from loopbasis.kernels.ragged import grouped
from loopbasis.model.cycles import Cycle
from loopbasis.model.skeleton import Weight, arrays_of
from loopbasis.paper.cycles.basis import preprocessed
from loopbasis.paper.cycles.component import Component, cyclic_components
from loopbasis.paper.cycles.inputs import orientable_surface
from loopbasis.paper.cycles.memory import check_room, check_tables, object_bytes
from loopbasis.read.sources import Source, prepared
from loopbasis.surface.surface import Surface
from loopbasis.surface.surface_arrays import SurfaceArrays


@dataclass(slots=True, eq=False)
class Region:
    """A node of a region tree.

    Attributes
    ----------
    cycle
        The cycle between this region and its parent, or None at the root. Together with the tree's `base`
        it bounds the faces of this region and of all below it.
    faces
        The region's own faces, as sorted indices into `surface.faces`. There may be none.
    children
        The regions directly below.
    """

    cycle: Cycle | None = field(repr=False)
    faces: Longs
    children: list["Region"] = field(default_factory=list, repr=False)


@dataclass(slots=True, eq=False, repr=False)
class RegionTree:
    """The isometric cycles of one homology class, and how they nest.

    Attributes
    ----------
    surface
        The surface whose edges and faces are meant. For a graph it is the embedding that was found, whose
        edges have the graph's indices, though their ends may change places.
    cycles
        The cycles, each before any that lies above it in the tree.
    base
        None in the null class. In another the tree is a path, and this is the cycle of its leaf.
    root
        The region with the outer face, which is a boundary if the component has one.
    """

    surface: Surface
    cycles: list[Cycle]
    base: Cycle | None
    root: Region

    def __repr__(self) -> str:
        kind = "null-homologous" if self.base is None else "homologous"
        return f"<RegionTree: {len(self.cycles):,} {kind} cycles>"


def region_trees(source: Source, weight: Weight = None) -> list[RegionTree]:
    """The isometric cycles of a graph on an orientable surface, as a tree for each homology class.

    A cycle is isometric if it holds the shortest path between any two of its vertices. Of equally heavy
    paths the shorter has fewer edges, or else holds the least edge index in which they differ. Boundaries
    count as faces.

    Parameters
    ----------
    source
        An orientable `Surface` or `Mesh`, a planar `Graph`, or anything that `read` makes into one.
    weight
        As for `minimum_cycle_basis`.

    Returns
    -------
    list of RegionTree
        Component by component, a tree for each class that has an isometric cycle, in order of their
        lightest cycles.

    Raises
    ------
    InputError
        If the input is no orientable surface or planar graph, or if the memory would not suffice.

    Examples
    --------
    >>> [tree.base.weight for tree in region_trees(Surface([[0, 1, 0, 1]], weights=[3, 5]))]
    [3, 5]
    """
    surface = orientable_surface(prepared(source, weight))
    arrays = arrays_of(surface)
    pieces = cyclic_components(arrays.embedding)
    check_tables(pieces, paths=True, supports=False)
    components = (Component(arrays.embedding, piece.edges, arrays.weights) for piece in pieces)
    return [tree for component in components for tree in trees_of(surface, component, "region-trees")]


def trees_of(surface: Surface, component: Component, method: str) -> list[RegionTree]:
    candidates, regions = preprocessed(component, method, None)
    check_room(component, object_bytes(candidates.sizes, *regions.region.shape), "the trees' objects")
    inputs = arrays_of(surface).faces.beside[component.flags >> 2, component.flags & 1]
    faces, first = np.unique(inputs, return_index=True)
    trees = []
    for tree, region_of in enumerate(regions.region):
        span = slice(*regions.cycles.start[tree : tree + 2])
        cycles = _cycles(arrays_of(surface), component, candidates.darts(regions.cycles.items[span]))
        start, members = grouped(region_of[component.graph.left[first]], len(cycles) + 1)
        own_faces = np.split(read_only(faces[members].astype(np.int64)), start[1:-1])
        nodes = [Region(cycle, own) for cycle, own in zip([*cycles, None], own_faces, strict=True)]
        for node, parent in zip(nodes[:-1], regions.parent[span], strict=True):
            nodes[parent].children.append(node)
        trees.append(RegionTree(surface, cycles, cycles[0] if regions.base[tree].any() else None, nodes[-1]))
    return trees


def _cycles(surface: SurfaceArrays, component: Component, darts: Ragged) -> list[Cycle]:
    flags = component.flags[darts.items]
    vertices, edges = surface.named(surface.ends.ravel()[flags >> 1]), (flags >> 2).astype(np.int64)
    weights = np.add.reduceat(surface.weights[edges], darts.start[:-1]).tolist()
    return list(
        map(Cycle, np.split(vertices, darts.start[1:-1]), np.split(edges, darts.start[1:-1]), weights)
    )
