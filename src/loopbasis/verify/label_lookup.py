"""From vertices as users and files name them to the input's own vertex and edge numbers."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np

from loopbasis.arrays import Ints, Longs, pair_keys, stable_order
from loopbasis.model.cycles import frozen, plain
from loopbasis.model.skeleton import SkeletonArrays


def without_repeated_start(vertices: list[Any]) -> list[Any]:
    return vertices[:-1] if len(vertices) > 1 and frozen(vertices[0]) == frozen(vertices[-1]) else vertices


def _integers(values: list[Any]) -> Longs | None:
    """The values as an array, if all are plain integers that fit."""
    try:
        return np.array(values, np.int64) if set(map(type, values)) <= {int} else None
    except OverflowError:
        return None


class Lookup:
    def __init__(self, data: SkeletonArrays) -> None:
        self._data = data

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        """A vertex answers to its label, to the label's form in JSON, and to its text, in that order."""
        labels = self._data.named(np.arange(self._data.vertex_count, dtype=np.int32)).tolist()
        numbers: dict[Hashable, int] = {str(label): v for v, label in enumerate(labels)}
        if not set(map(type, labels)) <= {int, str}:
            numbers |= {frozen(plain(label)): v for v, label in enumerate(labels)}
        return numbers | {label: v for v, label in enumerate(labels)}

    @cached_property
    def _integers(self) -> tuple[Longs, Longs] | None:
        """The labels in order and their vertices, if they are integers."""
        known = np.arange(self._data.vertex_count) if self._data.labels is None else self._data.labels
        return (
            (known[(order := stable_order(known))], order) if known.dtype.kind == "i" and len(known) else None
        )

    def vertices(self, labels: list[Any]) -> Ints:
        """Each label's vertex, or -1."""
        if self._integers and (wanted := _integers(labels)) is not None:
            known, order = self._integers
            at = np.minimum(known.searchsorted(wanted), len(known) - 1)
            return np.where(known[at] == wanted, order[at], -1).astype(np.int32)
        keys = labels if set(map(type, labels)) <= {int, str} else map(frozen, labels)
        numbers = self._numbers
        return np.array([numbers.get(key, -1) for key in keys], np.int32)

    def edge_numbers(self, values: list[Any]) -> Ints:
        """The values that are numbers of edges, and -1 for the others."""
        count = len(self._data.ends)
        if (numbers := _integers(values)) is not None:
            return np.where((numbers >= 0) & (numbers < count), numbers, -1).astype(np.int32)
        whole = (v if isinstance(v, int | np.integer) and not isinstance(v, bool) else -1 for v in values)
        return np.array([v if 0 <= v < count else -1 for v in whole], np.int32)

    @cached_property
    def _sorted(self) -> tuple[Longs, Ints]:
        keys = pair_keys(*self._data.ends.T)
        order = np.lexsort((self._data.weights, keys))
        return keys[order], np.append(order, -1).astype(np.int32)

    def edges(self, tails: Ints, heads: Ints, skip: Longs | int = 0) -> tuple[Ints, Longs]:
        """Per pair of vertices: its edge after `skip` lighter ones (or its heaviest), and their number."""
        (keys, order), wanted = self._sorted, pair_keys(tails, heads)
        first = np.searchsorted(keys, wanted)
        counts = np.searchsorted(keys, wanted, "right") - first
        return order[np.where(counts > 0, first + np.minimum(skip, counts - 1), -1)], counts
