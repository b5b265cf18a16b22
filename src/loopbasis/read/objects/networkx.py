"""NetworkX graphs of all four kinds, and planar embeddings."""

from itertools import islice
from typing import Any

import numpy as np

from loopbasis.collector import no_collecting
from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable, columns_of, labels_of, objects, positions_of
from loopbasis.model.skeleton import changed
from loopbasis.read.options import Reading
from loopbasis.surface.surface import Surface


def convert(graph: Any, _: Reading) -> EdgeTable | Surface:
    return _surface(graph) if hasattr(graph, "neighbors_cw_order") else table_of(graph)


@no_collecting()
def table_of(graph: Any) -> EdgeTable:
    view = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    rows = list(iter(view))  # its length would take a pass of its own
    number = {vertex: at for at, vertex in enumerate(graph)}
    table = EdgeTable(
        np.array([number[vertex] for row in rows for vertex in row[:2]], np.int32).reshape(-1, 2),
        labels_of(list(number)),
        columns_of([row[-1] for row in rows]),
        directed=graph.is_directed(),
        origins=objects([row[:-1] for row in rows]),
        names=objects([row[2] for row in rows]) if graph.is_multigraph() else None,
        positions=positions_of(graph.nodes.values()),
    )
    if "fault_ids" in table.columns and not graph.is_directed():
        from loopbasis.read.codes.matching import with_faults

        return with_faults(table, np.array([bool(node.get("is_boundary")) for node in graph.nodes.values()]))
    return table


def _surface(embedding: Any) -> Surface:
    """An edge has the attributes of both its halves, and where they differ, those of the first."""
    edges: dict[frozenset[Any], int] = {}
    records: list[dict[Any, Any]] = []
    rotations: dict[Any, list[int]] = {}
    try:
        for u in embedding:
            rotations[u] = []
            for v in islice(embedding.neighbors_cw_order(u), len(embedding[u]) + 1):
                edge = edges.setdefault(frozenset((u, v)), len(edges))
                rotations[u].append(edge)
                if edge == len(records):
                    records.append({**embedding[v][u], **embedding[u][v]})
            if len(rotations[u]) != len(embedding[u]):
                raise KeyError(u)
    except KeyError:
        raise InputError(
            f"the embedding is incomplete around the vertex {shown(u)}; see its check_structure()"
        ) from None
    attributes = {
        str(name): column for name, column in columns_of(records).items() if name not in ("cw", "ccw")
    }
    return changed(Surface(rotations), attributes=attributes)
