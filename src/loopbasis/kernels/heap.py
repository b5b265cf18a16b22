"""A binary min-heap in two arrays. The caller keeps its size, and skips entries that are out of date."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints
from loopbasis.kernels.jit import helper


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
    hole = size + 1
    while hole > 1 and keys[hole >> 1] > key:
        keys[hole], items[hole] = keys[hole >> 1], items[hole >> 1]
        hole >>= 1
    keys[hole], items[hole] = key, item
    return size + 1


@helper
def pop(heap: Heap, size: int) -> tuple[float, int, int]:
    """Remove the least entry, and return its key, its item and the new size."""
    keys, items = heap
    least, item, last = keys[1], items[1], keys[size]
    hole, child = 1, 2
    while child < size:
        child += int(keys[child + 1] < keys[child])
        if keys[child] >= last:
            break
        keys[hole], items[hole] = keys[child], items[child]
        hole, child = child, 2 * child
    keys[hole], items[hole] = last, items[size]
    return least, item, size - 1
