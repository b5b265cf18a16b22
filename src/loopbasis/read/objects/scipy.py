"""SciPy's sparse arrays and matrices, as adjacency matrices."""

from typing import Any

import numpy as np

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.graphs.matrices import check_square, matrix_table
from loopbasis.read.options import Reading


def convert(matrix: Any, _: Reading) -> EdgeTable:
    """A stored zero is an edge, unless it fills up a block."""
    check_square(matrix.shape)
    stored = matrix.tocoo(copy=True)
    entries = np.column_stack([stored.row, stored.col]).astype(np.int64)
    values = stored.data
    if getattr(matrix, "blocksize", (1, 1)) != (1, 1):
        entries, values = entries[values != 0], values[values != 0]
    return matrix_table(
        matrix.shape[0], entries, values, 0, lambda at: f"entry ({entries[at, 0]}, {entries[at, 1]})"
    )
