"""PyPSA's networks: lines, and then transformers. Its links are controlled, and obey no law of loops."""

from typing import Any

from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.networks.branches import Branch, table_of
from loopbasis.read.options import Reading


def convert(network: Any, _: Reading) -> EdgeTable:
    if network.has_scenarios:
        raise InputError("the network has scenarios; pass one of them, as get_scenario(name) gives it")
    branches = []
    for kind, table in ("Line", network.lines), ("Transformer", network.transformers):
        lengths = table["length"] if kind == "Line" else [0] * len(table)
        rows = zip(table.index, table["bus0"], table["bus1"], table["active"], lengths, strict=True)
        branches += [Branch((kind, name), u, v, active, length) for name, u, v, active, length in rows]
    buses = network.buses
    return table_of(dict(zip(buses.index, zip(buses["x"], buses["y"], strict=True), strict=True)), branches)
