"""Three ways to show an array to a kernel that runs as plain Python, each slower and abler than the last.

Each takes the array and a memory view of it, and can no longer be read once that view is released.
"""

from typing import Any

import numpy as np

from loopbasis.arrays import Array


def as_view(array: Array, view: memoryview) -> Any:
    """Gives single numbers, and slices of flat arrays."""
    return view


def as_table(array: Array, view: memoryview) -> Any:
    """Gives rows and records too."""
    if array.dtype.names:
        return _Records(array, view)
    return view if array.ndim == 1 else _Rows(array, view)


def as_array(array: Array, view: memoryview) -> Any:
    """Does all that an array does, with NumPy's integers. Narrow ones come as int64."""
    revocable = array.view(_Revocable)
    revocable.lease = view
    return revocable


class _Rows:
    def __init__(self, array: Array, view: memoryview) -> None:
        self._array, self._view, self.shape = array, view, array.shape

    def __len__(self) -> int:
        return len(self._view)

    def __getitem__(self, index: Any) -> Any:
        try:
            return self._view[index]
        except (NotImplementedError, TypeError):
            return as_table(part := self._array[index], part.data)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._view[index] = value


class _Records:
    """A record is its index, of a class whose attributes look it up in the columns."""

    def __init__(self, array: Array, view: memoryview) -> None:
        columns = {name: as_table(array[name], array[name].data) for name in array.dtype.names or ()}
        fields = {name: property(each.__getitem__, each.__setitem__) for name, each in columns.items()}
        self._record, self._view = type("Record", (int,), {**fields, "__slots__": ()}), view

    def __len__(self) -> int:
        return len(self._view)

    def __getitem__(self, index: int) -> Any:
        if index >= len(self._view):
            raise IndexError(index)
        return self._record(index)


class _Revocable(np.ndarray[Any, Any]):
    lease: Any = ()

    def __array_finalize__(self, source: Any) -> None:
        self.lease = getattr(source, "lease", ())

    def __getitem__(self, index: Any) -> Any:
        len(self.lease)
        item = super().__getitem__(index)
        if isinstance(item, np.floating):
            return float(item)
        return np.int64(item) if isinstance(item, np.integer) and item.itemsize < 8 else item
