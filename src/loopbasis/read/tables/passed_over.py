"""A row is passed over only if it could not be an edge. That shows once the vertices are known."""

import re
from collections import Counter
from collections.abc import Sequence

from loopbasis.arrays import Array, Ints
from loopbasis.errors import InputError, option, shown
from loopbasis.model.weights import number_in
from loopbasis.read.tables.column_names import named_ends, weight_rank
from loopbasis.read.tables.dialect import Dialect
from loopbasis.read.tables.layout import Row, Top
from loopbasis.read.tables.numbers import is_number
from loopbasis.read.text.decoding import fault_at, restored

_COUNT = re.compile(r"[0-9]{1,12}")
_COMMENT_OPTIONS = "give --comment '#', --comment '%' or --comment none"


class Vertices:
    """The labels of a table's edges, which stand in the columns `ends`."""

    def __init__(self, labels: Array, ends: Sequence[int]) -> None:
        self.labels, self.ends, self.are_names = labels, tuple(ends), labels.dtype == object
        self._names: set[str] | None = None

    def __contains__(self, word: str) -> bool:
        if not self.are_names:
            return bool(_COUNT.fullmatch(word)) and number_in(word) in self.labels
        self._names = self._names or set(self.labels.tolist())
        return word in self._names

    def at_ends(self, words: list[str]) -> list[str]:
        return [words[at] for at in self.ends if at < len(words) and words[at]]


def first_edge_above(text: bytes, top: Top, vertices: Vertices) -> Row | None:
    """The first title or header that is an edge after all. One that could be a damaged edge is refused."""
    shape, named = top.shape, top.header is not None and bool(named_ends(top.header.words))
    whole = [row for row in top.titles if shape.holds(row.words, vertices.ends)]
    others = Counter(word for row in whole for word in set(vertices.at_ends(row.words)))
    for row in top.titles:
        known = [word for word in vertices.at_ends(row.words) if word in vertices or others[word] > 1]
        if known and row in whole and not (named and all(map(is_number, known))):
            return row
        if named:
            continue
        if len(row.filled) > 1 and (len(known) == 2 or not all(map(is_number, known))):
            return row
        if _is_damaged_edge(re.split(r"[\s,;|]+", " ".join(row.filled)), top, vertices):
            if len(row.filled) == 1:
                return row  # whose fault is then told
            skip = option("skip_rows", text.count(b"\n", 0, row.start) + 1)
            cause = (
                f"{shown(' '.join(row.filled))} could be a damaged edge; mend it, or pass over it with {skip}"
            )
            raise fault_at(text, row.start, cause)
    return top.header if top.header and _is_no_header(text, top.header, top, vertices) else None


def _is_damaged_edge(words: list[str], top: Top, vertices: Vertices) -> bool:
    """Split at any mark, it starts with two vertices, or with one and has the form of an edge or a part."""
    known = [word for word in words[:2] if word in vertices]
    if len(known) == 2 or (known and len(words) == top.width > 2 and top.shape.holds(words, (0, 1))):
        return len(words) <= top.width + 1
    return bool(known) and not is_number(known[0]) and len(words) == 2 and any(map(is_number, words))


def _is_no_header(text: bytes, header: Row, top: Top, vertices: Vertices) -> bool:
    """Names such as `u v` and `Bus 1, Bus 2` are labels if they recur. `from to` could be either."""
    ends, usual = vertices.at_ends(header.words), named_ends(header.words)
    above_numbers = [
        header.words[at] for at in top.shape.numeric if at < top.width and at not in vertices.ends
    ]
    if not any(word in vertices for word in ends) or (
        above_numbers and (usual or any(map(weight_rank, above_numbers)))
    ):
        return False
    if usual and not any(len(word) == 1 or word[-1].isdigit() for word in ends):
        cause = f"{shown(' '.join(header.words))} could be a header or an edge"
        raise fault_at(text, header.start, f"{cause}; give --header or --no-header")
    return True


def counts_in(row: Row) -> list[int] | None:
    """The numbers, if the row could give those of the vertices and the edges, as `n m` or `n n m`."""
    fits = (
        len(row.filled) in (2, 3)
        and all(map(_COUNT.fullmatch, row.filled))
        and len(set(row.filled[:-1])) == 1
    )
    return list(map(int, row.filled)) if fits else None


def are_counts(text: bytes, row: Row, width: int, vertices: Vertices, edges: int) -> bool:
    """Whether the row counts the vertices and edges below it. If it could as well be an edge, refuse."""
    (*_, count, promised), labels = counts_in(row) or (0, -1), vertices.labels
    if promised != edges or count < len(labels) or len(row.filled) < width:
        return promised == edges and count >= len(labels)
    if vertices.are_names:
        return count == len(labels) and not any(word in vertices for word in row.filled)
    if count not in (labels.max(), labels.max() + 1, len(labels)):
        return False
    if len(row.filled) == 2 and promised > labels.max() and promised != count:
        return True  # as an edge, it would lead to a vertex that no other has
    cause = f"{shown(' '.join(row.filled))} could be an edge, or the numbers of vertices and edges"
    raise fault_at(
        text, row.start, f"{cause}; give --no-header or --skip-rows {text.count(10, 0, row.start) + 1}"
    )


def check_not_numbered(text: bytes, first: Row, ends: Ints) -> None:
    """pandas calls unnamed columns 0, 1 and 2. As an edge, that row is suspect if another repeats it."""
    if first.words == [*map(str, range(len(first.words)))] and (ends[1:] == ends[0]).all(axis=1).any():
        cause = f"{shown(','.join(first.words))} could be a header or an edge"
        raise fault_at(
            text,
            first.start,
            f"{cause}; give --skip-rows {text.count(10, 0, first.start) + 1} or --no-header",
        )


def check_comments(
    text: bytes, comments: list[tuple[int, int]], top: Top, dialect: Dialect, vertices: Vertices
) -> None:
    """Among names, `#` and `%` may belong to a label. `text` still has its comments, at these places."""
    if not vertices.are_names:
        return

    def doubt(at: int, word: str, what: str) -> InputError:
        return fault_at(text, at, f"{shown(word)} could be {what} or a comment; {_COMMENT_OPTIONS}")

    for start, end in comments:
        before = text[text.rfind(b"\n", 0, start) + 1 : start]
        if before.strip():  # a remark after a number
            if dialect.delimiter and before.count(dialect.delimiter) in vertices.ends:
                raise doubt(start, restored(text[start:end]), "part of a label")
            continue
        words = [restored(word).strip() for word in text[start:end].split(dialect.delimiter)]
        bare, touches = words[0].lstrip("#% "), any(word in vertices for word in vertices.at_ends(words))
        # A label without its mark shows an edge that was commented out.
        shaped = (
            len(words) == top.width
            and top.shape.holds(words, vertices.ends)
            and bare
            and bare not in vertices
        )
        if (
            shaped
            and not named_ends([bare, *words[1:]])
            and (touches or (start > top.first.start and words[0][1:] == bare))
        ):
            raise doubt(start, words[0], "a label")
    for label in vertices.labels if b" #" in text else ():
        stem, mark, rest = label.partition(" #")
        if mark and (rest.startswith(" ") or (is_number(stem) and stem in vertices)):
            raise doubt(text.find(f" #{rest}".encode()), f"#{rest}", "part of a label")
