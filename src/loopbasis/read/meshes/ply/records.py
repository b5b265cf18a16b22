"""Finding where the records of a binary PLY element start. Lists make their sizes differ."""

import numpy as np

from loopbasis.arrays import Bytes, Longs
from loopbasis.errors import InputError
from loopbasis.jit.decorators import kernel
from loopbasis.read.meshes.ply.header import Element, Property
from loopbasis.read.text.fields import overlapping


def record_bounds(data: bytes, start: int, element: Element) -> Longs:
    """Where each record starts, and then where the last ends. All lie within `data`."""
    smallest = sum(_head(entry).itemsize for entry in element.properties)
    if element.count * smallest > len(data) - start:
        raise InputError(
            f"the header promises {element.count:,} {element.noun} records, but the {len(data) - start:,} "
            f"bytes left hold {(len(data) - start) // smallest:,} at most; is the file truncated?"
        )
    bounds = np.full(element.count + 1, start, np.int64)
    done = _even_run(data, element, bounds)
    if done < element.count:
        done += _walk(np.frombuffer(data, np.uint8), _layout(element), bounds[done:])
    if done < element.count:
        raise InputError(f"{element.noun} {done}: {_fault(data, element, bounds[done : done + 1])}")
    return bounds


def advanced(data: bytes, at: Longs, properties: list[Property]) -> Longs:
    """The positions after these properties. They are past the data's end for a record that is invalid."""
    skip = 0
    for entry in properties:
        if entry.length_dtype is not None:
            lengths = list_lengths(data, at + skip, entry.length_dtype)
            at = at + np.where(lengths < 0, len(data), lengths * entry.dtype.itemsize)
        skip += _head(entry).itemsize
    return at + skip


def list_lengths(data: bytes, at: Longs, dtype: np.dtype[np.generic]) -> Longs:
    values = overlapping(data, dtype)
    return values[np.minimum(at, len(values) - 1)].astype(np.int64)


def _head(entry: Property) -> np.dtype[np.generic]:
    """The type of a property's first value."""
    return entry.dtype if entry.length_dtype is None else entry.length_dtype


def _even_run(data: bytes, element: Element, bounds: Longs) -> int:
    """Fill in `bounds` for as long as the records are as large as the first. Usually all are."""
    start = int(bounds[0])
    size = int(advanced(data, bounds[:1], element.properties)[0]) - start
    count = min(element.count, (len(data) - start) // size)
    bounds[: count + 1] += size * np.arange(count + 1)
    uneven = advanced(data, bounds[:count], element.properties) != bounds[1 : count + 1]
    return int(uneven.argmax()) if uneven.any() else count


def _fault(data: bytes, element: Element, at: Longs) -> str:
    for entry in element.properties:
        if entry.length_dtype is not None and at[0] + entry.length_dtype.itemsize <= len(data):
            length = list_lengths(data, at, entry.length_dtype)[0]
            if length < 0:
                return f"the list length {length} is negative"
        at = advanced(data, at, [entry])
    return f"the file ends inside this record, one of {element.count:,}; is it truncated?"


def _layout(element: Element) -> Longs:
    """A row per property: bytes in its first value, bytes per list item, big-endian or not, longest list."""
    rows = []
    for entry in element.properties:
        head = _head(entry)
        if entry.length_dtype is None:
            rows.append((head.itemsize, 0, 0, 0))
        else:
            longest = 2 ** (8 * head.itemsize - (head.kind == "i")) - 1
            rows.append((head.itemsize, entry.dtype.itemsize, head.str[0] == ">", longest))
    return np.array(rows, np.int64)


@kernel
def _walk(data: Bytes, layout: Longs, bounds: Longs) -> int:
    """Fill in `bounds` from its first entry on. Returns how many records are whole and valid."""
    at = bounds[0]
    for record in range(len(bounds) - 1):
        for entry in range(len(layout)):
            width, length = layout[entry, 0], np.int64(0)
            if layout[entry, 1] and at + width <= len(data):
                for byte in range(width):
                    length = length * 256 + data[at + (byte if layout[entry, 2] else width - 1 - byte)]
            at += width + length * layout[entry, 1]
            if at > len(data) or length > layout[entry, 3]:
                return record
        bounds[record + 1] = at
    return len(bounds) - 1
