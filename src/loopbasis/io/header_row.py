"""Telling a row of column names from the first edge of a list."""

import re

import numpy as np

from loopbasis.io.fields import Fields
from loopbasis.io.numerals import try_floats
from loopbasis.io.rows import Rows, scan

_END_NAME = re.compile(
    r"(source|src|from|start|origin|tail|target|tgt|dst|dest|destination|to|end|head)(_?node)?(_?id)?"
    r"|(node|vertex)_?[12ab]",
    re.IGNORECASE,
)
_WEIGHT_NAME = re.compile(r"w|weights?|length|len|cost|distance|dist|value", re.IGNORECASE)


def is_header(top: Fields) -> bool:
    """Whether the text's first row, of two or three fields, is beyond doubt a header.

    A header is refused if it shows that the columns are not two vertices and then a weight.
    """
    if any(try_floats(top[i : i + 1]) is not None for i in range(len(top))):
        return False
    ends = [bool(_END_NAME.fullmatch(top.word(i))) for i in range(len(top))]
    weights = [bool(_WEIGHT_NAME.fullmatch(top.word(i))) for i in range(len(top))]
    if len(top) == 3 and (all(ends[:2]) or (weights[2] and not any(weights[:2]))):
        return True  # with such a weight it could not be an edge
    misplaced = any(ends[2:]) or (any(ends) and any(weights[:2]))
    known = (misplaced or all(ends)) and _names_recur_nowhere(top)
    if known and misplaced:
        raise top.fault(0, "the columns must be two vertices and then a weight, but this header names others")
    return known or _only_numbers_below(top)


def _names_recur_nowhere(top: Fields) -> bool:
    names = set(top.words())
    return all(names.isdisjoint(rows.fields.words()) for rows in scan(top.text, int(top.end[-1])))


def _only_numbers_below(top: Fields) -> bool:
    start = int(top.end[-1])
    return any(scan(top.text, start)) and all(map(_has_numbers_for_ends, scan(top.text, start)))


def _has_numbers_for_ends(rows: Rows) -> bool:
    ends = rows.runs(0, np.minimum(rows.sizes, 2))
    return try_floats(ends[~ends.made_of(b"0123456789")]) is not None
