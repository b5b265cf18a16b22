"""The pairs of points that are close, across the walls of a cell too.

ASE's own list gives the same pairs, but takes longer than finding the rings.
"""

import numpy as np
from scipy.spatial import KDTree

from loopbasis.arrays import Flags, Floats, Ints, Longs
from loopbasis.memory import check_memory

PAIR_BYTES = 150
_REMEDY = "give a smaller cutoff, in the unit of the coordinates"


def close_pairs(points: Floats, cell: Floats, repeats: Flags, reach: float) -> tuple[Ints, Longs, Floats]:
    """The ends, shifts and lengths of the pairs within reach, each once and in order.

    `cell` has three independent rows, and the points repeat along those that `repeats` marks.
    """
    inverse = np.linalg.inv(cell)
    shares = points @ inverse
    wraps = np.floor(shares).astype(np.int64) * repeats
    shares, margins = shares - wraps, reach * np.linalg.norm(inverse, axis=0) * (1 + 1e-9)
    check_memory(PAIR_BYTES * len(points) * np.prod(1 + 2 * margins * repeats), "the atoms' copies", _REMEDY)

    atoms, cells = np.arange(len(points)), np.zeros((len(points), 3), np.int64)
    for axis in np.flatnonzero(repeats):  # keep the copies that are within reach of the cell's walls
        steps = np.arange(-int(margins[axis]) - 1, int(margins[axis]) + 2)
        copy, step = np.nonzero(np.abs(shares[atoms, axis, None] + steps - 0.5) <= 0.5 + margins[axis])
        atoms, cells = atoms[copy], cells[copy]
        cells[:, axis] = steps[step]

    home, copies = KDTree(shares @ cell), KDTree((shares[atoms] + cells) @ cell)
    most = int(copies.query_ball_point(home.data[:: len(points) // 100 + 1], reach, return_length=True).max())
    check_memory(PAIR_BYTES * len(points) * most, "the pairs of close atoms", _REMEDY)
    pairs = home.sparse_distance_matrix(copies, reach, output_type="ndarray")
    tails, heads = pairs["i"], atoms[pairs["j"]]
    shifts = cells[pairs["j"]] + wraps[tails] - wraps[heads]
    once = np.flatnonzero((tails < heads) | ((tails == heads) & (np.sign(shifts) @ [4, 2, 1] > 0)))
    once = once[np.lexsort((*shifts[once].T, heads[once], tails[once]))]
    return np.c_[tails[once], heads[once]].astype(np.int32), shifts[once], pairs["v"][once]
