"""The JSON result file. `docs/command-line.md` describes it."""

import json
import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from loopbasis.model import Basis

FORMAT_VERSION = 1
_CYCLES_PER_PIECE = 5_000


def plain(label: object) -> object:
    """A vertex's label as JSON can hold it: a tuple becomes a list, and other objects their text."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return [plain(part) for part in label]
    fits = isinstance(label, int | str | None) or (isinstance(label, float) and math.isfinite(label))
    return label if fits else str(label)


def json_pieces(basis: Basis, problem: str, options: Mapping[str, object]) -> Iterator[str]:
    """The document in pieces, a cycle to a line, so that millions of cycles need little memory."""
    head = {
        "format_version": FORMAT_VERSION,
        "problem": problem,
        "options": options,
        "rank": len(basis),
        "total_weight": basis.total_weight,
    }
    yield json.dumps(head).removesuffix("}") + ', "cycles": ['
    for first in range(0, len(basis), _CYCLES_PER_PIECE):
        yield (",\n" if first else "\n") + ",\n".join(_lines(basis, first, first + _CYCLES_PER_PIECE))
    yield "\n]}\n"


def _lines(basis: Basis, first: int, last: int) -> Iterator[str]:
    start = basis._cycles.start[first : last + 1]
    span = slice(start[0], start[-1])
    vertices = basis.source._named(basis._vertices[span]).tolist()
    edges = basis._cycles.items[span].tolist()
    bounds = pairwise((start - start[0]).tolist())
    for weight, (low, high) in zip(basis.weights[first:last].tolist(), bounds, strict=True):
        yield json.dumps({"weight": weight, "vertices": vertices[low:high], "edges": edges[low:high]})
