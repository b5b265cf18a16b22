"""PyMatching's graphs, by way of NetworkX, which it requires."""

from typing import Any

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.objects.networkx import table_of
from loopbasis.read.options import Reading


def convert(matching: Any, _: Reading) -> EdgeTable:
    return table_of(matching.to_networkx())
