"""The JSON result file. `docs/results.md` describes it."""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise

from loopbasis.model.cycles import FORMAT_VERSION, Cycles, LoopKind, plain

_CYCLES_PER_PIECE = 5_000


def json_pieces(basis: Cycles, kinds: Sequence[LoopKind] | None = None) -> Iterator[str]:
    """The document in pieces, a cycle to a line, so that millions of cycles need little memory."""
    head = {
        "format_version": FORMAT_VERSION,
        "problem": basis.problem,
        "options": basis.options,
        "reading": basis.source.reading(),
        **({"partial": True} if basis.partial else {}),
        **({"notes": basis.source.notes} if basis.source.notes else {}),
        **({"method": basis.method} if basis.method else {}),
        "rank": len(basis),
        "total_weight": basis.total_weight,
    }
    yield json.dumps(head).removesuffix("}") + ', "cycles": ['
    for first in range(0, len(basis), _CYCLES_PER_PIECE):
        yield (",\n" if first else "\n") + ",\n".join(_lines(basis, kinds, first, first + _CYCLES_PER_PIECE))
    yield "\n]}\n"


def _lines(basis: Cycles, kinds: Sequence[LoopKind] | None, first: int, last: int) -> Iterator[str]:
    start = basis.edges.start[first : last + 1]
    span = slice(start[0], start[-1])
    named = basis.source.named(basis.vertices[span])
    vertices = named.tolist() if named.dtype.kind in "iuU" else list(map(plain, named.tolist()))
    edges, weights = basis.edges.items[span].tolist(), basis.weights[first:last].tolist()
    bounds = pairwise((start - start[0]).tolist())
    for index, (low, high) in enumerate(bounds):
        kind, weight = kinds[first + index]._asdict() if kinds else {}, weights[index]
        yield json.dumps({"weight": weight, **kind, "vertices": vertices[low:high], "edges": edges[low:high]})
