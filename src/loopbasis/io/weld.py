"""Joining points whose coordinates are exactly equal."""

import numpy as np

from loopbasis.arrays import Array, Ints, Longs

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, with its bits well spread


def welded(points: Array) -> tuple[Array, Ints]:
    """The distinct rows in order of first appearance, and each row's number among them.

    The coordinates are finite floats. Negative zeros among them are made positive, in place.
    """
    points += 0
    first = _first_with_same_hash(points)
    collided = np.zeros(len(points), np.bool_)
    for axis in points.T:
        collided |= axis != axis[first]
    if collided.any():  # a row's equals share its hash, so they have all collided too
        rows = np.flatnonzero(collided)
        _, index, inverse = np.unique(points[rows], axis=0, return_index=True, return_inverse=True)
        first[rows] = rows[index][inverse.ravel()]
    is_new = first == np.arange(len(points))
    return points[is_new], (np.cumsum(is_new, dtype=np.int32) - 1)[first]


def _first_with_same_hash(points: Array) -> Longs:
    """Each row's number rides in the low bits of its hash: sorting is several times faster than argsort."""
    shift = np.uint64(len(points).bit_length())
    keys = _hashes(points)
    keys >>= shift
    keys <<= shift
    keys |= np.arange(len(points), dtype=np.uint64)
    keys.sort()
    order = (keys & ((np.uint64(1) << shift) - np.uint64(1))).view(np.int64)
    keys >>= shift
    groups = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    first = keys.view(np.int64)
    first[order] = np.repeat(order[groups], np.diff(groups, append=len(points)))
    return first


def _hashes(points: Array) -> Array:
    hashes = np.zeros(len(points), np.uint64)
    for word in points.view(np.uint32).T:
        hashes += word
        hashes *= _MIXER
    return hashes
