"""The sparse linear systems that flatten a disk and relax a membrane."""

from typing import Any

import numpy as np

from loopbasis.arrays import Floats


def solved(matrix: Any, right: Floats) -> Floats:
    """The x with matrix @ x = right. The diagonal must dominate, as no pivots are sought."""
    from scipy.sparse.linalg import splu

    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(right))
