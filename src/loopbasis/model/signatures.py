"""Signatures that come with a graph, in place of those that faces would give its edges.

They are kept by column, as the edges that have a one there. Such a list is a support vector.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from loopbasis.arrays import Flags, Longs, Ragged, list_at, starts_of
from loopbasis.errors import InputError, shown
from loopbasis.kernels.ragged import owners


def checked_signatures(values: Any, edge_count: int) -> Ragged:
    """The columns of a user's matrix of bits, which may be one of SciPy's sparse ones."""
    expected = f"the signatures must have a row of bits for each of the {edge_count:,} edges"
    if np.ma.is_masked(values):
        raise InputError(f"{expected}, but some are masked")
    try:
        bits = np.asarray(values.toarray() if hasattr(values, "toarray") else values)
    except ValueError:
        raise InputError(f"{expected}, but their rows differ in length") from None
    if bits.shape == (0,) and edge_count == 0:
        bits = bits.reshape(0, 0)
    if bits.ndim != 2 or len(bits) != edge_count:
        got = f"the shape {bits.shape}" if bits.ndim else shown(values)
        hint = "; for one column, use reshape(-1, 1)" if bits.shape == (edge_count,) else ""
        raise InputError(f"{expected}, but got {got}{hint}")
    if bits.dtype != np.bool_ and not (valid := _are_bits(bits)).all():
        edge, column = np.argwhere(~valid)[0]
        raise InputError(f"edge {edge}: its signature holds {shown(bits[edge, column])}, which is not 0 or 1")
    column, edges = np.nonzero(bits.T)
    return Ragged(starts_of(np.bincount(column, minlength=bits.shape[1])), edges.astype(np.int32))


def _are_bits(values: Any) -> Flags:
    if values.dtype.kind in "iuf":
        return np.isin(values, (0, 1))
    numbers = int, float, np.bool_, np.number
    valid = [isinstance(value, numbers) and value in (0, 1) for value in values.flat]
    return np.array(valid, np.bool_).reshape(values.shape)


def as_matrix(columns: Ragged, edge_count: int) -> Flags:
    bits = np.zeros((edge_count, len(columns.start) - 1), np.bool_)
    bits[columns.items, owners(columns)] = True
    return bits


def in_words(columns: Ragged, edge_count: int) -> Iterator[tuple[Longs, Longs]]:
    """For each 64 columns that are not empty: their numbers, and a word per edge with a bit for each."""
    used = np.flatnonzero(np.diff(columns.start))
    for first in range(0, len(used), 64):
        words = np.zeros(edge_count, np.int64)
        for bit, column in enumerate(used[first : first + 64]):
            words[list_at(columns, column)] ^= np.int64(1) << bit
        yield used[first : first + 64], words
