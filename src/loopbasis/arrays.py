"""Array types and small NumPy idioms. Each kernel argument has one dtype, so it compiles once."""

import mmap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Bytes: TypeAlias = NDArray[np.uint8]
MaybeNone: TypeAlias = Any  # in a union, for a None that callers mostly know they will not get

_A = TypeVar("_A", bound=Array)
_Item = TypeVar("_Item")


class Ragged(NamedTuple):
    """Lists stored end to end: list i is items[start[i]:start[i + 1]]."""

    start: Longs
    items: Ints


class Made(Sequence[_Item]):
    """A sequence whose items are made when they are asked for, from flat arrays."""

    _noun = "item"

    def _item(self, index: int) -> _Item:
        raise NotImplementedError

    @overload
    def __getitem__(self, index: int) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Item]: ...
    def __getitem__(self, index: int | slice) -> _Item | list[_Item]:
        if isinstance(index, slice):
            return list(map(self._item, range(len(self))[index]))
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no {self._noun} {index} among {len(self):,}")
        return self._item(index % len(self))

    def __iter__(self) -> Iterator[_Item]:
        return map(self._item, range(len(self)))


def list_at(lists: Ragged, index: int) -> Ints:
    return lists.items[lists.start[index] : lists.start[index + 1]]


def starts_of(sizes: Array) -> Longs:
    """Where lists of these sizes start when stored end to end, followed by their total."""
    start = np.zeros(len(sizes) + 1, np.int64)
    np.add.accumulate(sizes, dtype=np.int64, out=start[1:])
    return start


def spans(first: Array, sizes: Array) -> Longs:
    """The ranges first[i] to first[i] + sizes[i], end to end."""
    start = starts_of(sizes)
    indices: Longs = np.repeat(first - start[:-1], sizes)
    indices += np.arange(start[-1])
    return indices


def ragged(lists: Sequence[Sequence[int] | Array]) -> Ragged:
    """These lists, stored end to end."""
    items = np.concatenate([[], *lists], dtype=np.int32, casting="unsafe")
    return Ragged(starts_of(np.array([len(each) for each in lists], np.int64)), items)


def joined(parts: list[Ragged]) -> Ragged:
    """The lists of all the parts, in order."""
    if not parts:
        return Ragged(np.zeros(1, np.int64), np.zeros(0, np.int32))
    sizes = np.concatenate([part.start[1:] - part.start[:-1] for part in parts])
    return Ragged(starts_of(sizes), np.concatenate([part.items for part in parts]))


def first_lists(lists: Ragged, count: int) -> Ragged:
    """A copy of the first so many lists, which outlasts the workspace that they were written to."""
    return Ragged(lists.start[: count + 1].copy(), lists.items[: lists.start[count]].copy())


def pair_keys(tails: Array, heads: Array) -> Longs:
    """One number for each unordered pair of vertices. They sort by the smaller vertex, then the larger."""
    keys: Longs = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    return keys


def stable_order(values: Array) -> Longs:
    """As a stable `argsort`, which on long arrays is several times slower than the vectorised sorts."""
    if len(values) < 20_000 or (values[1:] >= values[:-1]).all():
        return values.argsort(kind="stable")
    order = np.argsort(values)
    rises = np.diff(values[order]) > 0
    if rises.all():
        return order
    return np.sort(starts_of(rises) << 32 | order) & (2**32 - 1)


def mostly_zeros(count: int, kind: type = np.int64) -> Array:
    """Zeros that take memory only where they are written. NumPy's own would fill whole huge pages."""
    if count < 2**20:
        return np.zeros(count, kind)
    private = {"flags": mmap.MAP_PRIVATE} if hasattr(mmap, "MAP_PRIVATE") else {}
    return np.frombuffer(mmap.mmap(-1, np.dtype(kind).itemsize * count, **private), kind)


def read_only(array: _A) -> _A:
    """A view that users cannot write through. Kernels get the array itself, which has another type."""
    view = array.view()
    view.flags.writeable = False
    return view
