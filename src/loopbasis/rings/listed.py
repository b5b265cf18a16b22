"""From lists of rings to a result. A ring is its darts in walking order; dart 2e + i leaves end i of e."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Longs, Ragged, starts_of
from loopbasis.errors import InputError
from loopbasis.kernels.ragged import owners, picked
from loopbasis.model.listed_rings import ListedFamilies
from loopbasis.model.nets import dart_shifts
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.rings.covers import row_keys
from loopbasis.rings.levels import levels_of, tolerance_of
from loopbasis.rings.weights import check_not_negligible, check_positive


def checked_limit(source: SkeletonArrays, options: dict[str, Any], why: str) -> float:
    """The weight up to which rings are sought: the options' `max_weight`, with room for those that tie."""
    if "max_weight" not in options:
        raise InputError(
            f"{why}, so give a max_weight (--max-weight), such as 12 for rings of up to 12 bonds"
        )
    check_positive(source)
    limit, edges = float(options["max_weight"]), np.arange(len(source.ends), dtype=np.int32)
    heaviest = limit if source.shifts is not None else min(limit, source.weights.sum())
    if (tolerance := tolerance_of(source.weights)) and len(edges):
        check_not_negligible(source, Ragged(np.array([0, len(edges)]), edges), np.array([heaviest]))
    return limit * (1 + 4 * tolerance)


def cells_along(rings: Ragged, shifts: Longs) -> Longs:
    """The cell that each dart leaves, if its ring starts in the cell 0. A ring's shifts cancel."""
    steps = dart_shifts(shifts, rings.items)
    cells: Longs = steps.cumsum(axis=0) - steps
    return cells


def first_translates(rings: Ragged, shifts: Longs) -> Longs:
    """For each ring of the net, the first that is a translate of it."""
    ring, darts = owners(rings), rings.items
    cells = cells_along(rings, shifts) - shifts[darts >> 1] * (darts & 1)[:, None]  # of each edge's own tail
    cells -= np.minimum.reduceat(cells, rings.start[:-1])[ring]
    keys = row_keys(np.c_[darts >> 1, cells])
    keys = keys[np.lexsort((keys, ring))]
    first: dict[bytes, int] = {}
    spans = enumerate(pairwise(rings.start.tolist()))
    return np.array([first.setdefault(keys[low:high].tobytes(), at) for at, (low, high) in spans], np.int64)


def listed(
    source: SkeletonArrays, shifts: Longs | None, rings: Ragged, leader: Array, options: dict[str, Any]
) -> ListedFamilies:
    """The families up to the options' `max_weight`. `leader` gives each ring the first of its family."""
    weights = np.add.reduceat(source.weights[rings.items >> 1], rings.start[:-1])[leader]
    levels = levels_of(np.sort(weights), options.get("max_weight", math.inf))
    level = np.sort(weights)[levels.start[1:] - 1].searchsorted(weights)
    first_edge = np.full(len(leader), len(source.ends), np.int32)
    np.minimum.at(first_edge, leader, np.minimum.reduceat(rings.items >> 1, rings.start[:-1]))
    order = np.lexsort((leader, first_edge[leader], level))[: levels.start[-1]]
    rings, first = picked(rings, order), np.flatnonzero(leader[order] == order)
    start, darts = picked(rings, first)
    counts = np.diff(first, append=len(order))
    return ListedFamilies(
        source,
        levels.weight[level[order[first]]],
        counts.tolist(),
        None,
        Ragged(start, darts >> 1),
        None,
        options,
        starts_of(counts),
        rings,
        None if shifts is None else cells_along(rings, shifts),
    )
