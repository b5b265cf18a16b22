"""The text of large results. Each vertex and edge is spelled once, however many cycles pass it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np

from loopbasis.arrays import Array, Ints, Longs

ITEMS_PER_PIECE = 50_000


def spelled(items: Ints, count: int, spell: Callable[[Ints], Iterable[str]]) -> Array:
    """For each number below `count` that is among the items, its text."""
    used, words = np.zeros(count, np.bool_), np.empty(count, object)
    used[items] = True
    which = used.nonzero()[0].astype(np.int32)
    words[which] = np.fromiter(spell(which), object, len(which))
    return words


def batches(start: Longs) -> Iterator[tuple[int, int]]:
    """Ranges of lists that hold about as many items each, so that millions need little memory."""
    cuts = start.searchsorted(np.arange(0, start[-1], ITEMS_PER_PIECE)).tolist()
    return pairwise(dict.fromkeys([*cuts, len(start) - 1]))
