"""A binary min-heap in two arrays. The caller keeps its size, and skips entries that are out of date."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints
from loopbasis.jit.decorators import helper, natural


class Heap(NamedTuple):
    """Entry i, counted from 1, has a key no larger than entries 2i and 2i + 1."""

    keys: Floats
    items: Ints


def new_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity + 2), np.empty(capacity + 2, np.int32))


@helper
def push(heap: Heap, size: int, key: float, item: int) -> int:
    """Add an entry, and return the new size."""
    keys, items = heap
    hole = natural(size + 1)
    while hole > 1 and keys[natural(hole >> 1)] > key:
        keys[hole], items[hole] = keys[natural(hole >> 1)], items[natural(hole >> 1)]
        hole = natural(hole >> 1)
    keys[hole], items[hole] = key, item
    return size + 1


@helper
def pop(heap: Heap, size: int) -> tuple[float, int, int]:
    """Remove the least entry, and return its key, its item and the new size."""
    keys, items = heap
    least, item, size = keys[1], natural(items[1]), natural(size)
    # The hole sinks to a leaf with no branch to mispredict. The last entry then rises from there.
    hole, child = 1, 2
    while child < size:
        child = natural(child + int(keys[child + 1] < keys[child]))
        keys[hole], items[hole] = keys[child], items[child]
        hole, child = child, natural(2 * child)
    push(heap, hole - 1, keys[size], items[size])
    return least, item, size - 1
