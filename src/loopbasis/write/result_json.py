"""The JSON result file. `docs/results.md` describes it."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

import numpy as np

from loopbasis.arrays import Array, Longs
from loopbasis.model.cycles import FORMAT_VERSION, Cycles, LoopKind, plain
from loopbasis.write.words import batches, spelled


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
    labels = spelled(basis.vertices, source.vertex_count, lambda which: _labels(source.named(which)))
    for first, last in batches(start):
        span, said = slice(start[first], start[last]), kinds[first:last] if kinds else None
        lists = labels[basis.vertices[span]], np.fromiter(map(str, edges[span].tolist()), object)
        text = _lines(start[first : last + 1] - start[first], basis.weights[first:last], said, *lists)
        yield text if first else text[1:]
    yield "\n]}\n"


def _labels(named: Array) -> Iterable[str]:
    whole = named.dtype.kind in "iu"
    return map(str, named.tolist()) if whole else map(json.dumps, map(plain, named.tolist()))


def _lines(
    start: Longs, weights: Array, kinds: Sequence[LoopKind] | None, vertices: Array, edges: Array
) -> str:
    """Each cycle after a comma. A row of `words` is an item of a list, with the text before it."""
    sizes = start[1:] - start[:-1]
    said = (f" {json.dumps(kind._asdict())[1:-1]}," for kind in kinds) if kinds else repeat("")
    heads = [
        f']}},\n{{"weight": {weight},{kind} "vertices": ['
        for weight, kind in zip(weights.tolist(), said, strict=False)
    ]
    words, at = np.empty((2 * len(edges), 2), object), np.arange(len(edges)) + start[:-1].repeat(sizes)
    words[:, 0] = ", "
    words[2 * start[:-1], 0], words[2 * start[:-1] + sizes, 0] = heads, '], "edges": ['
    words[at, 1], words[at + sizes.repeat(sizes), 1] = vertices, edges
    return "".join(words.ravel().tolist())[2:] + "]}"
