"""The result as CSV, with a row for each edge of each cycle."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from loopbasis.arrays import Array, Ragged
from loopbasis.kernels.polygons import next_corners
from loopbasis.model.cycles import Cycles, LoopKind
from loopbasis.write.words import batches, spelled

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
    names = spelled(basis.vertices, source.vertex_count, lambda which: _names(source.named(which)))
    numbers = spelled(
        edges,
        len(source.ends),
        lambda which: map("{},{}".format, which.tolist(), source.weights[which].tolist()),
    )
    for first, last in batches(start):
        span, own = slice(start[first], start[last]), start[first : last + 1] - start[first]
        heads = list(map("{},{},".format, range(first, last), basis.weights[first:last].tolist()))
        said = (
            ("".join(f",{_field(value)}" for value in kind) for kind in kinds[first:last]) if kinds else [""]
        )
        tails = [f"{',True' * basis.partial}{text}\n" for text in said]
        rows, sizes = np.empty((own[-1], 5), object), np.diff(own)
        rows[:, 0], rows[:, 1] = np.array(heads, object).repeat(sizes), names[basis.vertices[span]]
        rows[:, 2], rows[:, 3] = rows[next_corners(Ragged(own, edges[span])), 1], numbers[edges[span]]
        rows[:, 4] = np.array(tails, object).repeat(sizes) if kinds else tails[0]
        yield "".join(rows.ravel().tolist())


def _names(labels: Array) -> Iterable[str]:
    """Each with its comma. Whole numbers that a spreadsheet keeps need no look."""
    kept = labels.dtype.kind in "iu" and np.all((labels > -(10**15)) & (labels < 10**15))
    return map('"{}",'.format, labels.tolist()) if kept else (f"{_field(cell(v))}," for v in labels.tolist())


def _field(value: object) -> str:
    """Every text is quoted, so that a semicolon or a tab in a label starts no cell in any locale."""
    return '"{}"'.format((value or "").replace('"', '""')) if isinstance(value, str | None) else str(value)
