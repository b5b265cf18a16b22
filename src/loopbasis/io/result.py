"""The JSON result file. `docs/command-line.md` describes it."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from loopbasis.model import Basis, LoopKind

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


def json_pieces(
    basis: Basis, problem: str, options: Mapping[str, object], kinds: Sequence[LoopKind] | None = None
) -> Iterator[str]:
    """The document in pieces, a cycle to a line, so that millions of cycles need little memory."""
    head = {
        "format_version": FORMAT_VERSION,
        "problem": problem,
        "options": options,
        **({"partial": True} if basis.partial else {}),
        "rank": len(basis),
        "total_weight": basis.total_weight,
    }
    yield json.dumps(head).removesuffix("}") + ', "cycles": ['
    for first in range(0, len(basis), _CYCLES_PER_PIECE):
        yield (",\n" if first else "\n") + ",\n".join(_lines(basis, kinds, first, first + _CYCLES_PER_PIECE))
    yield "\n]}\n"


def _lines(basis: Basis, kinds: Sequence[LoopKind] | None, first: int, last: int) -> Iterator[str]:
    start = basis._cycles.start[first : last + 1]
    span = slice(start[0], start[-1])
    named = basis.source._named(basis._vertices[span])
    vertices = named.tolist() if named.dtype.kind in "iuU" else list(map(plain, named.tolist()))
    edges = basis._cycles.items[span].tolist()
    bounds = pairwise((start - start[0]).tolist())
    for index, (weight, (low, high)) in enumerate(
        zip(basis.weights[first:last].tolist(), bounds, strict=True)
    ):
        kind = kinds[first + index]._asdict() if kinds else {}
        yield json.dumps({"weight": weight, **kind, "vertices": vertices[low:high], "edges": edges[low:high]})
