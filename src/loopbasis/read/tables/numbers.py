"""A table's column as numbers, with a decimal point or comma, and perhaps with groups of digits."""

import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import shown
from loopbasis.model.edge_table import objects
from loopbasis.model.weights import number_in
from loopbasis.read.text.decoding import line_at, restored
from loopbasis.read.text.fields import Fields
from loopbasis.read.text.numerals import INTEGER_LETTERS, as_written, try_floats

_GROUPS = "(?:(?:[%s '\u2019][0-9]{3})+|(?:,[0-9]{2})+,[0-9]{3})"  # by threes, or as in India
_GROUPED = {
    mark: re.compile(f"[-+]?[1-9][0-9]{{0,2}}{_GROUPS % group}([{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
_EITHER_WAY = re.compile(rb"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_UNIT = re.compile(r"\W{0,2}[0-9][0-9.,' ]*+[^0-9]{0,6}|(USD|EUR|GBP|CHF) ?[0-9.,' ]+")
SAMPLE = 200  # rows, from which a column's kind is told


def reading_of(word: str, mark: str) -> int | float | None:
    """The number, if `mark` is the decimal one and this is a number."""
    word = word.replace("\u2212", "-")
    if _GROUPED[mark].fullmatch(word) and word.count(mark) < 2:
        word = re.sub(rf"[^-0-9{mark}]", "", word)
    elif ("," if mark == "." else ".") in word:
        return None
    number = number_in(word.replace(",", "."))
    return None if isinstance(number, str) else number


def is_number(word: str) -> bool:
    return reading_of(word, ".") is not None or reading_of(word, ",") is not None


def cells(column: list[Fields]) -> Iterator[str]:
    return map(restored, chain.from_iterable(fields.words() for fields in column))


def first_cells(column: list[Fields]) -> list[str]:
    return list(islice(chain.from_iterable(cells([fields[:SAMPLE]]) for fields in column), SAMPLE))


def looks_numeric(column: list[Fields]) -> bool:
    """Whether it was meant to hold numbers. Then it is never passed over because some are unreadable."""
    return are_amounts(list(islice(filter(None, cells(column)), SAMPLE)))


def are_amounts(words: list[str]) -> bool:
    return any(map(is_number, words)) or (bool(words) and all(map(_WITH_UNIT.fullmatch, words)))


def numbers_in(column: list[Fields], decimal: str | None, semicolons: bool) -> tuple[Array, str | None]:
    """The values, and why they are in doubt if they are. Other text stays text, and an empty cell is None."""
    values = _plain_numbers(column) if decimal != "," else None
    if values is not None and (decimal or not semicolons or values.dtype.kind == "i" or _shows(column, b".")):
        return values, None
    if values is None and decimal != "." and (decimal or semicolons or _shows(column, b",")):
        values = _plain_numbers(_with_points(column))
        if values is not None:
            return values, None
    return _cell_by_cell(column, decimal, semicolons)


def _plain_numbers(column: list[Fields]) -> Array | None:
    parts, integral = [], True
    for fields in column:
        if (values := try_floats(fields)) is None:
            return None
        parts.append(values)
        integral = integral and bool(fields.made_of(INTEGER_LETTERS).all())
    return as_written(np.concatenate(parts), integral)


def _with_points(column: list[Fields]) -> list[Fields]:
    """Commas and points change places, so a column that has both fails to parse."""
    text = column[0].text.translate(bytes.maketrans(b",.", b".,"))
    return [Fields(text, fields.start, fields.end) for fields in column]


def _shows(column: list[Fields], mark: bytes) -> bool:
    """Whether a cell has the mark where it cannot set off thousands."""
    words = chain.from_iterable(fields.words() for fields in column)
    return any(word.count(mark) == 1 and not _EITHER_WAY.fullmatch(word) for word in words)


def _cell_by_cell(column: list[Fields], decimal: str | None, semicolons: bool) -> tuple[Array, str | None]:
    words = list(cells(column))
    readings = {word: (reading_of(word, "."), reading_of(word, ",")) for word in dict.fromkeys(words)}
    shown_marks = {
        ".,"[point is None] for point, comma in readings.values() if (point is None) != (comma is None)
    }
    open_words = [
        word
        for word, pair in readings.items()
        if None not in pair and pair[0] != pair[1] and word[-1].isdigit()
    ]
    mark, doubt = decimal, None
    if decimal is not None:
        wrong = [
            word for word, pair in readings.items() if pair[decimal == ","] is None and pair != (None, None)
        ]
        if wrong:
            doubt = f"{_place(column, words, wrong[0])} is not a number with the decimal mark {decimal!r}"
    elif len(shown_marks) == 1:
        mark = shown_marks.pop()
    elif not shown_marks and all(("." if semicolons else ",") not in word for word in open_words):
        mark = "," if semicolons else "."
    elif open_words:
        point, comma = readings[open_words[0]]
        remedy = "give --decimal . or --decimal ,"
        doubt = f"{_place(column, words, open_words[0])} could be {point} or {comma}; {remedy}"
    values = {
        word: next((x for x in (pair[::-1] if mark == "," else pair) if x is not None), word or None)
        for word, pair in readings.items()
    }
    return objects([values[word] for word in words]), doubt


def _place(column: list[Fields], words: list[str], word: str) -> str:
    start = np.concatenate([fields.start for fields in column])[words.index(word)]
    return f"{line_at(column[0].text, start)}: {shown(word)}"
