"""Stim's circuits. Stim parses them, and works out their errors."""

from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.codes.error_graph import graph_of_circuit
from loopbasis.read.codes.stim_text import parsed_by
from loopbasis.read.options import Context


def parse(data: bytes, context: Context) -> EdgeTable:
    stim = require("stim", "stim", "reading a Stim circuit")
    return graph_of_circuit(parsed_by(stim.Circuit, data), context.reading)
