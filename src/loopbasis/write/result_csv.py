"""The result as CSV, with a row for each edge of each cycle."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from loopbasis.arrays import Array, Ragged
from loopbasis.kernels.polygons import next_corners
from loopbasis.model.cycles import Cycles, LoopKind
from loopbasis.write.words import Words, batches, reprs

# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_NOT_TEXT = re.compile(
    r"[\s'=+\-@\uff1d\uff0b\uff0d\uff20].*|true|false|[$(.]*\d[\d\s.,:/%e+\-)]*([ap]m)?"
    r"|(\d+[ -]?)?(jan|feb|mar(ch)?|apr(il)?|may|june?|july?|aug|sept?|oct|nov|dec)[ -]?\d+",
    re.IGNORECASE | re.DOTALL,
)
_KEPT_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,14}")


def cell(label: object) -> str:
    """A label that a spreadsheet would alter gets an apostrophe in front."""
    text = str(label).encode("utf-8", "backslashreplace").decode()
    return f"'{text}" if not _KEPT_NUMBER.fullmatch(text) and _NOT_TEXT.fullmatch(text) else text


def csv_pieces(basis: Cycles, kinds: Sequence[LoopKind] | None) -> Iterator[str]:
    labels = basis.source.labels
    if labels is not None and labels.dtype.kind not in "iu" and not all(str(v).isascii() for v in labels):
        yield "\ufeff"  # without this mark, Excel reads UTF-8 as a local code page
    extra = (["partial"] if basis.partial else []) + list(LoopKind._fields if kinds is not None else [])
    yield ",".join(["cycle", "weight", "from", "to", "edge", "edge_weight", *extra]) + "\n"
    source, (start, edges) = basis.source, basis.edges
    words, named = Words(), source.named(np.arange(source.vertex_count, dtype=np.int32))
    whole = named.dtype.kind in "iu" and np.all(
        (named > -(10**15)) & (named < 10**15)
    )  # as spreadsheets keep
    names = words.of_used(
        basis.vertices, named if whole else named.astype(object), reprs if whole else _names
    )
    comma, *quotes = words.of([",", ',"', '","', '",'])
    said = ("".join(f",{_field(value)}" for value in kind) for kind in kinds) if kinds else [""]
    tails = np.broadcast_to(words.of(f"{',True' * basis.partial}{text}\n" for text in said), len(basis))
    weights = words.of_used(slice(None), basis.weights, reprs)
    edge_weights = words.of_used(edges, source.weights, reprs)
    for first, last in batches(start):
        span, own = slice(start[first], start[last]), start[first : last + 1] - start[first]
        cycle, tail = np.arange(first, last).repeat(np.diff(own)), names[basis.vertices[span]]
        head = tail[next_corners(Ragged(own, edges[span]))]
        rows = np.empty((len(cycle), 6, 2), np.int64)  # each cell, and the text after it
        rows[:, :, 1] = comma, *quotes, comma, comma
        rows[:, -1, 1] = tails[cycle]
        cells: list[Array] = [cycle, weights[cycle], tail, head, edges[span], edge_weights[edges[span]]]
        np.stack(cells, axis=1, out=rows[:, :, 0])
        yield words.text(rows)


def _names(labels: Array) -> Iterable[str]:
    return (cell(label).replace('"', '""') for label in labels.tolist())


def _field(value: object) -> str:
    """Every text is quoted, so that a semicolon or a tab in a label starts no cell in any locale."""
    return '"{}"'.format((value or "").replace('"', '""')) if isinstance(value, str | None) else str(value)
