"""Welding the formats that store each triangle's corners, or each chart's, apart."""

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, pair_keys
from loopbasis.kernels.polygons import next_corners
from loopbasis.model.weld import welded


def welded_bodies(points: Array, faces: Ragged, body: Array) -> tuple[Array, Ints]:
    """As `welded`, but a closed body keeps its own vertices. Each point has its body's number."""
    distinct, numbers = welded(points)
    some_body = np.empty(len(distinct), body.dtype)
    some_body[numbers] = body
    if np.array_equal(some_body[numbers], body):  # no two touch
        return distinct, numbers
    own = welded(np.column_stack([numbers, body]).astype(np.int32))[1]
    tails, heads = own[faces.items], own[faces.items[next_corners(faces)]]
    _, corner, sides = np.unique(pair_keys(tails, heads), return_index=True, return_counts=True)
    is_closed = np.isin(np.arange(body.max() + 1), body[faces.items])
    is_closed[body[faces.items[corner[(sides == 1) & (tails != heads)[corner]]]]] = False
    pairs, numbers = welded(np.column_stack([numbers, np.where(is_closed[body], body, -1)]).astype(np.int32))
    return distinct[pairs[:, 0]], numbers
