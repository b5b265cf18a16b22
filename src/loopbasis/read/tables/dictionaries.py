"""Edge lists as NetworkX writes them by default: `0 1 {'weight': 2.5}`."""

import ast
import re
from collections.abc import Hashable
from typing import Any

from loopbasis.arrays import Array
from loopbasis.errors import shown
from loopbasis.model.edge_table import columns_of
from loopbasis.read.text.decoding import fault_at

FIRST_ROW = re.compile(rb"(?:[ \t]*+(?:[#%].*+)?\n)*+[^{\n]++(?<=[ \t,;])\{(?:\}|'.*\})[ \t]*\n")
_ROW = re.compile(rb"^(?![ \t]*[#%])([^{\n]*[^{\s])[ \t]*(\{.*)?$", re.MULTILINE)
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")


def without_dictionaries(text: bytes) -> tuple[bytes, dict[Hashable, Array]]:
    """The text with only the vertices on each line, and the attributes."""
    records: list[dict[Any, Any]] = []
    known: dict[bytes, Any] = {}

    def take(row: re.Match[bytes]) -> bytes:
        written = row[2] or b"{}"
        if written not in known:
            known[written] = _literal(_NUMPY_SCALAR.sub(r"\1", written.decode()))
        if not isinstance(known[written], dict):
            raise fault_at(
                text, row.start(), f"{shown(written.decode())} is not a dictionary of plain values"
            )
        records.append(known[written])
        return row[1]

    return _ROW.sub(take, text), columns_of(records)


def _literal(written: str) -> Any:
    try:
        return ast.literal_eval(written)
    except (ValueError, TypeError, SyntaxError, RecursionError):
        return None
