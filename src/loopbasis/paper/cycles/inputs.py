"""The orientable surface that the algorithm needs, from any input that has one."""

import numpy as np

from loopbasis.arrays import ragged
from loopbasis.extras import require
from loopbasis.model import Graph, InputError, Mesh
from loopbasis.surface.checks import check_edge_count
from loopbasis.surface.embedding import Embedding, faces_of, windings
from loopbasis.surface.rotations import from_rotations
from loopbasis.surface.surface import Surface, as_surface


def orientable_surface(data: Graph | Mesh | Surface) -> Surface:
    """It has the input's vertices, edges and weights."""
    if isinstance(data, Graph):
        embedding, surface = _planar_embedding(data), Surface.__new__(Surface)
        surface._build(embedding, faces_of(embedding), data._weights)
        surface._labels = data._labels
        return surface
    surface = as_surface(data)
    winding = windings(surface._embedding)
    if len(one_sided := np.flatnonzero(winding[0::4] == winding[1::4])):
        raise InputError(
            f"the surface is not orientable: the component of {data._edge_name(one_sided[0])} is one-sided, "
            'and region trees need two sides; method="search" takes any surface'
        )
    return surface


def _planar_embedding(graph: Graph) -> Embedding:
    """The embedding has the graph's vertices and edges, though an edge's ends may change places.

    networkx embeds the simple graph. Parallel edges then lie side by side, and each self-loop bounds a face.
    """
    networkx = require("networkx", "networkx", "embedding a graph in the plane")
    check_edge_count(len(graph._ends))
    bundles: dict[tuple[int, int], list[int]] = {}
    for edge, (u, v) in enumerate(np.sort(graph._ends, axis=1).tolist()):
        bundles.setdefault((u, v), []).append(edge)
    simple = networkx.empty_graph(graph._vertex_count)
    simple.add_edges_from((u, v) for u, v in bundles if u != v)
    planar, drawing = networkx.check_planarity(simple)
    if not planar:
        raise InputError(
            "the graph is not planar, and comes with no embedding in another surface; give a Surface, "
            'or use method="search", which takes any graph'
        )
    rotations = [[edge for edge in bundles.get((u, u), []) for _ in range(2)] for u in simple]
    for u, rotation in enumerate(rotations):
        for v in drawing.neighbors_cw_order(u):
            rotation += bundles[u, v] if u < v else reversed(bundles[v, u])
    return from_rotations(ragged(rotations), np.zeros(len(graph._ends), np.bool_))
