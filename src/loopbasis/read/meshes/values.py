"""A run of numbers that is read the same way from text and from binary."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from loopbasis.arrays import Array, Floats, Longs
from loopbasis.errors import InputError
from loopbasis.read.text.numerals import floats
from loopbasis.read.text.rows import scan


def numbers_in(text: bytes, start: int, end: int) -> Floats:
    """All the words between two places in decoded text."""
    with lines_counted_from(text, start):
        batches = scan(text[start:end] + b"\n")
        return np.concatenate([np.zeros(0), *(floats(rows.fields, "value") for rows in batches)])


@contextmanager
def lines_counted_from(text: bytes, start: int) -> Iterator[None]:
    """Within this, an error in a piece that starts here gives its line in the whole text."""
    try:
        yield
    except InputError as error:
        above = text.count(b"\n", 0, start)
        raise InputError(
            re.sub(r"^line (\d+)", lambda line: f"line {int(line[1]) + above}", str(error))
        ) from None


class Values:
    """Each call takes the next values. Types are NumPy's, and text ignores all but their kind."""

    def __init__(self, source: Floats | bytes | memoryview, name: str, byte_order: str = "<") -> None:
        self._source, self._name, self._order, self._at = source, name, byte_order, 0

    @property
    def taken(self) -> int:
        """How many words or bytes."""
        return self._at

    def records(self, count: int, *fields: tuple[str, int]) -> list[Array]:
        """For each field, given as its type and how many values it has, an array with a row per record."""
        source, text = self._source, isinstance(self._source, np.ndarray)
        widths = [size * (1 if text else np.dtype(kind).itemsize) for kind, size in fields]
        first, self._at = self._at, self._at + count * sum(widths)
        if count < 0 or min(widths) < 0 or self._at > len(source):
            raise InputError(f"{self._name} holds less than it promises; is the file truncated?")
        whole = source if isinstance(source, np.ndarray) else np.frombuffer(source, np.uint8)
        columns = np.split(
            whole[first : self._at].reshape(count, sum(widths)), np.cumsum(widths)[:-1], axis=1
        )
        return [self._typed(column, kind, text) for column, (kind, _) in zip(columns, fields, strict=True)]

    def integers(self, count: int, kind: str) -> Longs:
        return self.records(count, (kind, 1))[0].ravel()

    def integer(self, kind: str) -> int:
        return int(self.integers(1, kind)[0])

    def reals(self, count: int) -> Floats:
        return self.records(count, ("f8", 1))[0].ravel()

    def rest(self, kind: str) -> Longs:
        """All the whole values that are left in binary."""
        return self.integers((len(self._source) - self._at) // np.dtype(kind).itemsize, kind)

    def finish(self) -> None:
        rest = self._source[self._at :]
        if len(rest) if isinstance(rest, np.ndarray) else bytes(rest).strip():
            raise InputError(f"{self._name} holds more than it says")

    def _typed(self, column: Array, kind: str, text: bool) -> Array:
        if not text:
            column = np.ascontiguousarray(column).view(self._order + kind)
        elif kind[0] != "f" and not (whole := (np.abs(column) <= 2**53) & (column == np.floor(column))).all():
            raise InputError(f"{self._name} has {column[~whole][0]:g} where an integer belongs")
        with np.errstate(invalid="ignore"):
            return column.astype(np.float64 if kind[0] == "f" else np.int64)
