"""From simplices of any dimension to their triangles and edges, which decide the first homology group."""

import math
from itertools import combinations
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, joined, pair_keys, spans
from loopbasis.errors import InputError, check_size
from loopbasis.model.mesh_checks import checked_faces
from loopbasis.model.weld import first_equal


def faces_of(*blocks: Array) -> Ragged:
    """From arrays with a row for each face. A row of two is an edge, which bounds nothing."""
    return joined([Ragged(rows.shape[1] * np.arange(len(rows) + 1), rows.ravel()) for rows in blocks])


def two_skeleton(simplices: Any, vertex_count: int | None) -> Ragged:
    """Each triangle once, and then each edge that lies on none."""
    if hasattr(simplices, "get_skeleton"):
        simplices = [simplex for simplex, _ in simplices.get_skeleton(2)]
    elif isinstance(simplices, list | tuple | set):
        simplices = [list(each) if isinstance(each, set | frozenset) else each for each in simplices]
    start, corners = checked_faces(simplices, vertex_count, "simplex", "simplices")
    sizes, blocks = np.diff(start), []
    for size in np.unique(sizes).tolist():
        which = np.flatnonzero(sizes == size)
        blocks.append(rows := np.sort(corners[spans(start[which], sizes[which])].reshape(-1, size)))
        if (twice := (rows[:, 1:] == rows[:, :-1]).any(axis=1)).any():
            raise InputError(f"simplex {which[twice][0]} has a vertex twice")
    check_size(3 * sum(len(rows) * math.comb(rows.shape[1], 3) for rows in blocks), "face corners")
    triangles = _subsets(blocks, 3)
    lines = _subsets([rows for rows in blocks if rows.shape[1] == 2], 2)
    if len(lines):
        lines = lines[~np.isin(pair_keys(*lines.T), pair_keys(triangles, np.roll(triangles, 1, axis=1)))]
    return faces_of(triangles, lines)


def _subsets(blocks: list[Ints], size: int) -> Ints:
    """The distinct ones, of sorted rows."""
    parts = [
        rows[:, list(combinations(range(rows.shape[1]), size))].reshape(-1, size)
        for rows in blocks
        if rows.shape[1] >= size
    ]
    subsets = np.concatenate([np.zeros((0, size), np.int32), *parts])
    distinct: Ints = subsets[first_equal(subsets.astype(np.int64, order="C")) == np.arange(len(subsets))]
    return distinct
