"""From a reader's table of edges to a graph."""

import re
from dataclasses import replace

import numpy as np

from loopbasis.errors import InputError, option
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import Graph, graph_from
from loopbasis.model.skeleton import with_weight
from loopbasis.read.meaning.arcs import chosen_pairing
from loopbasis.read.meaning.shifts import bond_pairing
from loopbasis.read.options import OPTIONS, Reading


def graph_of(table: EdgeTable, reading: Reading) -> Graph:
    """The table has its labels and its default weights already."""
    if reading.directed is False and reading.pair_arcs is None and np.any(table.directed):
        keeper = option("pair_arcs", False)
        reading = reading.applied(
            {*OPTIONS} - {"directed"}, f"an input that has arcs, which {keeper} keeps apart"
        )
    if table.shifts is not None:
        apart = reading.pair_arcs is False or reading.directed is False
        table = replace(table, pairing=None if apart else bond_pairing(table.ends, table.shifts))
    elif table.signatures is None:
        _check_no_faults(table)
        table = replace(table, pairing=chosen_pairing(table, reading))
    return graph_from(table, reading.weight, with_weight(reading.given(), reading.weight))


def _check_no_faults(table: EdgeTable) -> None:
    """Only NetworkX's graphs tell which of their vertices are the boundary."""
    if any(re.search(r"\d", str(ids)) for ids in table.columns.get("fault_ids", ())):
        raise InputError(
            "the edges have fault_ids, so the shortest cycle may flip no observable; pass PyMatching's "
            "Matching or its undirected NetworkX graph, or Graph(edges) for the bare graph"
        )
