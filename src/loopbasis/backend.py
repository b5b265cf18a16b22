"""The NetworkX backend. NetworkX finds it by an entry point, and imports it only when a call is sent here."""

from typing import Any

import numpy as np

from loopbasis.api.solve import minimum_cycle_basis as solve
from loopbasis.errors import InputError, shown
from loopbasis.model.graph import Graph
from loopbasis.model.weights import checked_weights


def convert_from_nx(graph: Any, **_: object) -> Any:
    """The graph itself. NetworkX caches what this returns, and a copy would miss later changes of weight."""
    return graph


def convert_to_nx(result: Any, **_: object) -> Any:
    return result


def minimum_cycle_basis(G: Any, weight: Any = None) -> list[list[Any]]:
    """As `networkx.minimum_cycle_basis`: a list of nodes per cycle, and weight 1 for a missing attribute.

    NetworkX has refused directed graphs and multigraphs before it calls this.
    """
    nodes = list(G)
    number = {node: at for at, node in enumerate(nodes)}
    rows = list(G.edges(data=True))
    pairs = np.array([(number[u], number[v]) for u, v, _ in rows], np.int64).reshape(-1, 2)
    values = [1 if weight is None else data.get(weight, 1) for _, _, data in rows]
    try:
        weights = checked_weights(values, len(rows), lambda edge: f"edge {shown(rows[edge][:2])}")
    except InputError as error:  # NetworkX then runs its own, unless this backend was asked for by name
        raise NotImplementedError(str(error)) from None
    return [[nodes[at] for at in _turned(cycle.vertices.tolist())] for cycle in solve(Graph(pairs, weights))]


def _turned(cycle: list[int]) -> list[int]:
    """NetworkX ends a cycle at its node that comes first in the graph. Start at its earlier neighbour."""
    at = cycle.index(min(cycle))
    others = cycle[at + 1 :] + cycle[:at]
    return [*min(others, others[::-1]), cycle[at]]
