"""The orientable surface that the algorithm needs, from any input that has one."""

import numpy as np

from loopbasis.arrays import ragged
from loopbasis.errors import InputError
from loopbasis.extras import require
from loopbasis.model.graph import Graph, GraphArrays
from loopbasis.model.nets import check_finite
from loopbasis.model.skeleton import arrays_of
from loopbasis.surface.checks import check_edge_count
from loopbasis.surface.embedding import Embedding, windings
from loopbasis.surface.rotations import from_rotations
from loopbasis.surface.surface import Data, Surface, as_surface, surface_of


def orientable_surface(data: Data) -> Surface:
    """It has the input's vertices, edges and weights."""
    if isinstance(data, Graph):
        check_finite(graph := arrays_of(data))
        return surface_of(_planar_embedding(graph), graph.weights, graph.labels)
    surface = as_surface(data)
    winding = windings(arrays_of(surface).embedding)
    if len(one_sided := np.flatnonzero(winding[0::4] == winding[1::4])):
        edge = arrays_of(data).edge_name(one_sided[0])
        raise InputError(
            f"the surface is not orientable: the component of {edge} is one-sided, "
            'and region trees need two sides; method="search" takes any surface'
        )
    return surface


def _planar_embedding(graph: GraphArrays) -> Embedding:
    """The embedding has the graph's vertices and edges, though an edge's ends may change places.

    networkx embeds the simple graph. Parallel edges then lie side by side, and each self-loop bounds a face.
    """
    networkx = require("networkx", "networkx", "embedding a graph in the plane")
    check_edge_count(len(graph.ends))
    bundles: dict[tuple[int, int], list[int]] = {}
    for edge, (u, v) in enumerate(np.sort(graph.ends, axis=1).tolist()):
        bundles.setdefault((u, v), []).append(edge)
    simple = networkx.empty_graph(graph.vertex_count)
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
    return from_rotations(ragged(rotations), np.zeros(len(graph.ends), np.bool_))
