"""Whether the errors with many detectors are made of graphlike errors that also happen alone.

If so, a matching decoder can correct them, and the graphlike distance is the one that it achieves.
"""

import numpy as np

from loopbasis.arrays import Array, Flags, spans
from loopbasis.model.weld import first_equal
from loopbasis.read.codes.mechanisms import BOUNDARY, MOST_DETECTORS, Errors

_AT_ONCE = 20_000  # errors


def are_made_of(edges: Errors, errors: Errors, signatures: list[tuple[int, ...]]) -> Flags:
    """Whether each one's detectors fall into those of some edges, whose observables add up to its own."""
    # Each observable gets a random word, so that a set of them is one number.
    words = np.random.default_rng(0).integers(2**63, size=max(map(max, signatures[1:]), default=0) + 1)
    flips = np.array([np.bitwise_xor.reduce(words[list(each)]) for each in signatures])
    keys = edges.ends @ [2**32, 1]  # sorted
    made = np.zeros(len(errors.error), np.bool_)
    for first in range(0, len(made), _AT_ONCE):
        which = np.arange(first, min(first + _AT_ONCE, len(made)))
        which = which[(errors.ends[which, :-MOST_DETECTORS] == BOUNDARY).all(axis=1)]
        rests = np.column_stack([which, flips[errors.signature[which]], errors.ends[which]])
        while len(rests):
            rests = _without_last(rests, keys, flips[edges.signature])
            is_empty = rests[:, -1] == BOUNDARY
            made[rests[is_empty & (rests[:, 1] == 0), 0]] = True
            rests = rests[~is_empty & ~made[rests[:, 0]]]
            rests = rests[first_equal(rests) == np.arange(len(rests))]
    return made


def _without_last(rests: Array, keys: Array, flips: Array) -> Array:
    """Each way to take an edge off the last detector. A row is an error, its flips and its detectors."""
    found = []
    for column in range(2, rests.shape[1]):
        is_last = column == rests.shape[1] - 1  # which stands for the edge to the boundary
        rows = rests if is_last else rests[rests[:, column] != BOUNDARY]
        wanted = (BOUNDARY if is_last else rows[:, column]) * 2**32 + rows[:, -1]
        low = np.searchsorted(keys, wanted)
        counts = np.searchsorted(keys, wanted, "right") - low
        rows = rows.repeat(counts, axis=0)
        rows[:, 1] ^= flips[spans(low, counts)]
        rows[:, [column, -1]] = BOUNDARY
        found.append(rows)
    rests = np.concatenate(found)
    rests[:, 2:].sort(axis=1)
    return rests
