"""From a reader's table of edges to a graph."""

import re
from dataclasses import replace

import numpy as np

from loopbasis.errors import InputError, option, shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import Graph, graph_from
from loopbasis.model.skeleton import with_weight
from loopbasis.read.meaning.arcs import chosen_pairing
from loopbasis.read.options import OPTIONS, Reading

_OFFSETS = re.compile(r"(to_|from_)?jimage|(cell|pbc|edge|unit)?_?(offset|shift|image)s?", re.IGNORECASE)
_CELL = re.compile(r"[(\[]?\s*-?\d+(\.0*)?([\s,]+-?\d+(\.0*)?){1,2}\s*[)\]]?")


def graph_of(table: EdgeTable, reading: Reading) -> Graph:
    """The table has its labels and its default weights already."""
    _check_nothing_ignored(table, reading)
    if reading.directed is False and reading.pair_arcs is None and np.any(table.directed):
        keeper = option("pair_arcs", False)
        reading = reading.applied(
            {*OPTIONS} - {"directed"}, f"an input that has arcs, which {keeper} keeps apart"
        )
    if table.signatures is None:
        table = replace(table, pairing=chosen_pairing(table, reading))
    return graph_from(table, reading.weight, with_weight(reading.given(), reading.weight))


def _check_nothing_ignored(table: EdgeTable, reading: Reading) -> None:
    """Some attributes say that a cycle of the graph may be none to its owner."""
    if reading.periodic:
        reading.applied({*OPTIONS} - {"periodic"}, "a graph")
    for name, column in table.columns.items():
        if name == "fault_ids" and any(re.search(r"\d", str(ids)) for ids in column):
            raise InputError(
                "the edges have fault_ids, so the shortest cycle may flip no observable; pass the "
                "code's Stim model or Graph(edges, signatures=...), or Graph(edges) for the bare graph"
            )
        if reading.periodic is not False and _OFFSETS.fullmatch(str(name)):
            cells = (re.sub(r"np\.\w+\((.*?)\)", r"\1", str(value)) for value in column if value is not None)
            if any(_CELL.fullmatch(cell) and re.search("[1-9]", cell) for cell in cells):
                raise InputError(
                    f"the graph is periodic, as its edges have cell offsets in {shown(name)}, so a cycle may "
                    f"wrap round the cell and be no ring; {option('periodic', False)} ignores the offsets"
                )
