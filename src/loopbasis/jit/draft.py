"""Copies of a kernel's arrays, whose changes can be kept or forgotten."""

from collections.abc import Iterable

import numpy as np
from numpy.lib.array_utils import byte_bounds

from loopbasis.arrays import Array

_memory = [np.empty(0, np.uint8)]  # kept between drafts, as fresh pages cost more than the copying


class Draft:
    """Only one may be in use at a time. Arrays that overlap get copies that overlap likewise."""

    def __init__(self, arrays: Iterable[Array]) -> None:
        spans = [(byte_bounds(array), array) for array in arrays if array.flags.writeable and array.size]
        places, end, size = [], 0, 0
        for (first, last), array in sorted(spans, key=lambda span: span[0]):
            if first >= end:
                shift = size + (first - size) % 16 - first  # aligned as the original is
            end = max(end, last)
            size = end + shift
            places.append((array, array.ctypes.data + shift))
        size += -size % 16
        if len(_memory[0]) < 2 * size:
            _memory[0] = np.empty(4 * size, np.uint8)
        memory = _memory[0]
        self._copies: dict[int, tuple[Array, Array, Array]] = {}
        for array, at in places:
            copy, before = (
                np.ndarray(array.shape, array.dtype, memory, at + i, array.strides) for i in (0, size)
            )
            copy[...] = array
            self._copies[id(array)] = array, copy, before
        memory[size : 2 * size] = memory[:size]

    def of(self, array: Array) -> Array:
        """Its copy, or itself if it cannot be changed."""
        return self._copies[id(array)][1] if id(array) in self._copies else array

    def commit(self) -> None:
        """Write back only what has changed, since other threads may have written the rest meanwhile."""
        for array, copy, before in self._copies.values():
            bits = f"u{array.itemsize}" if array.itemsize in (1, 2, 4, 8) else f"V{array.itemsize}"
            if (changed := before.view(bits) != copy.view(bits)).any():
                np.copyto(array, copy, where=changed)


def free_drafts() -> None:
    _memory[0] = np.empty(0, np.uint8)
