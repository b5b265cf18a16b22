"""Stim's detector error models. Stim parses them."""

from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.codes.error_graph import graph_of_model
from loopbasis.read.codes.stim_text import parsed_by
from loopbasis.read.options import Context


def parse(data: bytes, context: Context) -> EdgeTable:
    stim = require("stim", "stim", "reading a detector error model")
    return graph_of_model(parsed_by(stim.DetectorErrorModel, data), context.reading)
