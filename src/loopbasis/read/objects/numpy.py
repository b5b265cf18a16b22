"""NumPy's arrays: pairs of vertices, a square matrix, or an image."""

from typing import Any

import numpy as np

from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import number_labels
from loopbasis.read.graphs.matrices import check_square, unnamed_matrix
from loopbasis.read.images.image import Image
from loopbasis.read.options import Reading


def convert(array: Any, reading: Reading) -> EdgeTable | Image:
    if array.ndim == 3 or reading.threshold is not None or reading.label is not None:
        return Image(array)
    if array.ndim == 2 and array.shape[1] == 2 != len(array):
        if array.dtype.kind == "f" and np.any(array != np.floor(array)):
            raise InputError(
                "the rows hold fractions, so they are coordinates of points and no pairs of vertices"
            )
        return EdgeTable(*number_labels(array))
    try:
        check_square(array.shape)
    except InputError as error:
        raise InputError(
            f"{error}; for an image give threshold=, and "
            "for edges and their weights use Graph(edges, weights)"
        ) from None
    return unnamed_matrix(array, reading)
