"""rustworkx graphs. Vertices and edges go by their indices, which have gaps where some were removed."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from loopbasis.model.edge_table import EdgeTable, columns_of, objects
from loopbasis.read.options import Reading


def convert(graph: Any, _: Reading) -> EdgeTable:
    """A payload that is a mapping holds the edge's attributes. Any other is its attribute "weight"."""
    edges = dict(graph.edge_index_map().items())
    payloads = [payload for _, _, payload in edges.values()]
    vertices = np.sort(np.array(list(graph.node_indices()), np.int64))
    pairs = np.array([edge[:2] for edge in edges.values()], np.int64).reshape(-1, 2)
    return EdgeTable(
        np.searchsorted(vertices, pairs).astype(np.int32),
        vertices,
        columns_of(
            [payload if isinstance(payload, Mapping) else {"weight": payload} for payload in payloads]
        ),
        counts_edges=all(isinstance(payload, str) for payload in payloads),  # those are names
        directed=hasattr(graph, "in_degree"),
        names=objects([payload if isinstance(payload, str) else None for payload in payloads]),
        origins=np.array(list(edges), np.int64),
    )
