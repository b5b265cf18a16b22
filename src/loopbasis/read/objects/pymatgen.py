"""pymatgen's graphs of structures and molecules, each of which holds a NetworkX graph of its bonds."""

from dataclasses import replace
from typing import Any

import numpy as np

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.objects.networkx import table_of
from loopbasis.read.options import Reading


def convert(bonded: Any, _: Reading) -> EdgeTable:
    table, is_crystal = table_of(bonded.graph), hasattr(bonded, "structure")
    sites = bonded.structure if is_crystal else bonded.molecule
    return replace(
        table,
        positions=np.array(sites.cart_coords)[table.labels],
        lattice=np.array(sites.lattice.matrix) if is_crystal else None,
        counts_edges=True,
    )
