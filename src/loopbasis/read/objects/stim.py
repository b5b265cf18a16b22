"""Stim's circuits and detector error models."""

from typing import Any

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.codes.error_graph import graph_of_circuit, graph_of_model
from loopbasis.read.options import Reading


def convert(source: Any, reading: Reading) -> EdgeTable:
    return (graph_of_circuit if hasattr(source, "detector_error_model") else graph_of_model)(source, reading)
