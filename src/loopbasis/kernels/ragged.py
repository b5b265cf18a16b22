"""Building and picking from lists that are stored end to end."""

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged, starts_of
from loopbasis.jit.decorators import kernel, natural


def grouped(keys: Ints, count: int) -> Ragged:
    """For each key below `count`, the positions where it stands, in order. Negative keys are left out."""
    start = np.zeros(count + 2, np.int64)
    positions = np.empty(len(keys), np.int32)
    _counting_sort(keys, start, positions)
    return Ragged(start[:-1], positions[: start[-1]])


@kernel
def _counting_sort(keys: Ints, start: Longs, positions: Ints) -> None:
    # Counts sit two places up, so that filling leaves each list's start in its own place.
    for i in range(len(keys)):
        if keys[i] >= 0:
            start[natural(keys[i] + 2)] += 1
    for key in range(2, len(start)):
        start[key] += start[key - 1]
    for i in range(len(keys)):
        if keys[i] >= 0:
            key = natural(keys[i] + 1)
            at = natural(start[key])
            positions[at], start[key] = i, at + 1


def picked(lists: Ragged, which: Array) -> Ragged:
    """The lists with these indices, in that order."""
    first = lists.start[which]
    start = starts_of(lists.start[1:][which] - first)
    chosen = Ragged(start, np.empty(start[-1], np.int32))
    _copy_lists(lists.items, first, chosen)
    return chosen


@kernel
def _copy_lists(items: Ints, first: Longs, chosen: Ragged) -> None:
    for i in range(len(first)):
        shift = first[i] - chosen.start[i]
        for at in range(chosen.start[i], chosen.start[i + 1]):
            chosen.items[at] = items[at + shift]


def owners(lists: Ragged) -> Ints:
    """For each item, the index of its list."""
    return np.arange(len(lists.start) - 1, dtype=np.int32).repeat(lists.start[1:] - lists.start[:-1])
