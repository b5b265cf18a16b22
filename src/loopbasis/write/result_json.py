"""The JSON result file. `docs/results.md` describes it."""

import json
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from loopbasis.arrays import Array
from loopbasis.model.cycles import FORMAT_VERSION, Cycles, LoopKind, plain
from loopbasis.write.words import Words, batches, reprs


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
    source, (start, edges) = basis.source, basis.edges
    words, named = Words(), source.named(np.arange(source.vertex_count, dtype=np.int32))
    opening, comma, between = words.of([']},\n{"weight": ', ", ", '], "edges": ['])
    said = (f", {json.dumps(kind._asdict())[1:-1]}" for kind in kinds) if kinds else [""]
    middles = np.broadcast_to(words.of(f'{text}, "vertices": [' for text in said), len(basis))
    labels = words.of_used(basis.vertices, named, _labels)
    weights = words.of_used(slice(None), basis.weights, reprs)
    for first, last in batches(start):
        # A row is a value and the text before it. A cycle has one for its weight, and two for each edge.
        span, own = slice(start[first], start[last]), start[first : last + 1] - start[first]
        sizes, heads = own[1:] - own[:-1], 2 * own[:-1] + np.arange(last - first)
        rows = np.full((2 * own[-1] + last - first, 2), comma)
        rows[heads, 0], rows[heads, 1] = opening, weights[first:last]
        rows[heads + 1, 0], rows[heads + 1 + sizes, 0] = middles[first:last], between
        at = np.arange(own[-1]) + (heads + 1 - own[:-1]).repeat(sizes)
        rows[at, 1], rows[at + sizes.repeat(sizes), 1] = labels[basis.vertices[span]], edges[span]
        yield words.text(rows)[0 if first else 3 :]
    yield "]}" * bool(basis) + "\n]}\n"


def _labels(named: Array) -> Iterable[str]:
    return reprs(named) if named.dtype.kind in "iu" else map(json.dumps, map(plain, named.tolist()))
