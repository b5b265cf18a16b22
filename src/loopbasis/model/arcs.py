"""Pairing opposite arcs into edges."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs, pair_keys
from loopbasis.errors import InputError, option

TOLERANCE = 1e-9  # relative, between the weights of two arcs that are one edge


class Pairing(NamedTuple):
    """Which rows may pair, and how."""

    arcs: Flags
    names: Longs  # arcs with different numbers here were named apart, and do not pair
    two_way: Flags  # it is said to have a twin, so it pairs whatever that weighs, even as a self-loop
    lighter: bool | None = None  # whether other arcs of unequal weight pair; None if nobody has said


def have_opposites(ends: Ints) -> Flags:
    """Whether some row leads back from each row's head to its tail."""
    tails, heads = ends.T
    keys = pair_keys(tails, heads)
    return np.isin(keys, np.intersect1d(keys[tails < heads], keys[tails > heads]))


def surviving_rows(ends: Ints, weights: Array, pairing: Pairing, place: Callable[[int], str]) -> Longs:
    """The rows that are edges: all but the heavier arc of each pair, or the later if they weigh the same.

    Arcs pair off one to one, and as many as can. Those of equal weight go first.
    """
    arcs, keys, forward = _sorted_arcs(ends, weights, pairing)
    first, second = _equal_pairs(keys, forward, weights[arcs].astype(np.float64))
    lone = np.ones(len(arcs), np.bool_)
    lone[first] = lone[second] = False
    lighter, heavier = arcs[lone][_ranked_pairs(keys[lone], forward[lone])]
    twins = (pairing.two_way[lighter] & pairing.two_way[heavier]) | bool(pairing.lighter)
    if pairing.lighter is None and (open_ := np.count_nonzero(~twins)) > len(first) + twins.sum():
        one, other = sorted(rows[twins.argmin()] for rows in (lighter, heavier))
        raise InputError(
            f"{open_:,} of {len(first) + len(twins):,} pairs of opposite arcs differ in weight, such as "
            f"{place(one)} and {place(other)}, so each could be one edge or two; {option('pair_arcs', True)} "
            f"keeps the lighter, and {option('pair_arcs', False)} keeps both"
        )
    return np.delete(np.arange(len(ends)), np.r_[arcs[second], heavier[twins]])


def opposite_pairs(ends: Ints, pairing: Pairing) -> int:
    """How many pairs there would be, but for the weights and the self-loops."""
    proper = pairing._replace(arcs=pairing.arcs & (ends[:, 0] != ends[:, 1]))
    return len(_ranked_pairs(*_sorted_arcs(ends, np.zeros(len(ends), np.int8), proper)[1:]).T)


def _sorted_arcs(ends: Ints, weights: Array, pairing: Pairing) -> tuple[Longs, Longs, Flags]:
    """By a key that only those share which may pair, and then by weight. Also gives each one's way."""
    proper = ends[:, 0] != ends[:, 1]
    arcs = np.flatnonzero(pairing.arcs & (proper | pairing.two_way))
    tails, heads = ends[arcs].T
    keys = pair_keys(tails, heads)
    if pairing.names.any():
        keys = np.unique(keys, return_inverse=True)[1] * len(ends) + pairing.names[arcs]
    order = np.lexsort((weights[arcs], keys))
    arcs, forward = arcs[order], (tails < heads)[order]
    forward[np.flatnonzero(~proper[arcs])[::2]] = True  # a self-loop's way is not known, so they take turns
    return arcs, keys[order], forward


def _equal_pairs(keys: Longs, forward: Flags, weights: Array) -> Longs:
    """A row of the earlier places, and one of the later."""
    # No pair reaches across a step to another key, or to a weight that is too far off.
    first = np.flatnonzero(np.append(True, (keys[1:] != keys[:-1]) | ~_agree(weights[:-1], weights[1:])))
    sizes = np.diff(first, append=len(keys))
    twos = first[sizes == 2]
    pairs = [twos[forward[twos] != forward[twos + 1], None] + [0, 1]]
    for start, size in zip(first[sizes > 2].tolist(), sizes[sizes > 2].tolist(), strict=True):
        run = slice(start, start + size)
        pairs.append(start + np.array(_partners(weights[run].tolist(), forward[run].tolist()), np.int64))
    return np.concatenate([each.reshape(-1, 2) for each in pairs]).T


def _ranked_pairs(keys: Longs, forward: Flags) -> Longs:
    """As `_equal_pairs`, where the i-th arc of a key in one way pairs with its i-th in the other."""
    there, back = np.flatnonzero(forward), np.flatnonzero(~forward)
    rank = np.arange(len(there)) - np.searchsorted(keys[there], keys[there])
    partner = np.searchsorted(keys[back], keys[there]) + rank
    found = partner < np.searchsorted(keys[back], keys[there], "right")
    return np.sort([there[found], back[partner[found]]], axis=0)


def _agree(lighter: Array | float, heavier: Array | float) -> Flags:
    return np.asarray(heavier - lighter <= TOLERANCE * heavier)


def _partners(weights: list[float], forward: list[bool]) -> list[tuple[int, int]]:
    """The pairs in a run sorted by weight. Each arc takes the lightest that it can."""
    waiting: tuple[deque[int], deque[int]] = deque(), deque()
    pairs = []
    for arc, (weight, way) in enumerate(zip(weights, forward, strict=True)):
        opposite = waiting[not way]
        while opposite and not _agree(weights[opposite[0]], weight):
            opposite.popleft()
        if opposite:
            pairs.append((opposite.popleft(), arc))
        else:
            waiting[way].append(arc)
    return pairs
