"""The top of a table: its title, its header, and where the edges begin.

A row is passed over as a title only if it does not look like the rows below. The caller then checks that
it does not name their vertices either.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from loopbasis.errors import InputError, listed
from loopbasis.read.options import Reading
from loopbasis.read.tables.column_names import is_measure, is_position, named_ends, position_of
from loopbasis.read.tables.dialect import Dialect
from loopbasis.read.tables.numbers import is_number
from loopbasis.read.text.decoding import fault_at, restored

_ROWS = 120  # that are looked at
_LINES_OF_TITLE = 5  # at most, where a title's words could be labels
_MOST_COLUMNS = 10_000
_EMPTY_LINE_BELOW = re.compile(rb".*\n[ \t,;|]*\n")
_TOTAL = re.compile(rb"[ \t,;|]*+((?:grand.)?totale?s?|summ?[ae]?|gesamt)\b", re.IGNORECASE)


class Row(NamedTuple):
    words: list[str]
    start: int  # of its line

    @property
    def filled(self) -> list[str]:
        return [word for word in self.words if word]


class Top(NamedTuple):
    titles: list[Row]
    header: Row | None
    first: Row  # the first edge
    width: int
    sure: bool = False  # whether the header is one whatever the labels are
    counts: Row | None = None  # of vertices and edges


def rows_of(text: bytes, dialect: Dialect, start: int = 0) -> Iterator[Row]:
    for rows in dialect.rows(text, start):
        for i in range(len(rows)):
            fields = rows.row(i)
            if len(fields) > _MOST_COLUMNS:
                raise fields.fault(0, f"the row has more columns than the limit of {_MOST_COLUMNS:,}")
            yield Row(list(map(restored, fields.words())), text.rfind(b"\n", 0, fields.start[0]) + 1)


def top_of(text: bytes, dialect: Dialect, reading: Reading) -> Top:
    rows = list(islice(rows_of(text, dialect), _ROWS))
    if not rows:
        raise InputError("the file has no edges, only comments")
    if reading.header is not False and (count := _titles_like_edges(text, rows, dialect)):
        top = _top(text, rows[count:], dialect, reading)
        return top._replace(titles=rows[:count] + top.titles)
    return _top(text, rows, dialect, reading)


def _titles_like_edges(text: bytes, rows: list[Row], dialect: Dialect) -> int:
    """How many rows at the top to pass over for a title that could be an edge, as `County roads, 2019`.

    Its words are no vertices. And it stands above a header, or has fewer fields than any edge, or has a
    number for a name and an empty line below.
    """
    body, count = _Body(rows, dialect), 0
    for at, row in enumerate(rows[:-1][:_LINES_OF_TITLE]):
        if _is_plain_header(row, body):
            break
        if not body.may_start_at(row):
            continue
        below = rows[at + 1 :]
        words = {word for word in row.filled[:2] if not is_number(word)}
        if not words or not any(map(is_number, row.filled)):
            break
        headers = [i for i, other in enumerate(below[:_LINES_OF_TITLE]) if _is_plain_header(other, body)]
        edges = below[headers[0] + 1 :] if headers else below[min(len(below) // 2, _LINES_OF_TITLE) :]
        if any(words.intersection(other.words) for other in below) or not edges:
            break
        numbered = any(map(is_number, row.filled[:2])) and not any(body.numeric[:2])
        apart = numbered and _EMPTY_LINE_BELOW.match(text, row.start)
        if not headers and not apart and len(row.filled) >= min(len(other.filled) for other in edges):
            break
        count = at + 1
    return count


def _is_plain_header(row: Row, body: "_Body") -> bool:
    if any(map(is_number, row.filled)) or len(row.filled) < 2:
        return False
    return bool(named_ends(row.words)) or (len(row.words) == body.width and body.has_text_for_number(row))


def _top(text: bytes, rows: list[Row], dialect: Dialect, reading: Reading) -> Top:
    body = _Body(rows, dialect)
    prose = [
        i + 1
        for i, row in enumerate(rows[:-1][:_LINES_OF_TITLE])
        if len(row.filled) == 1 and " " in row.filled[0]
    ]
    lowest = max(prose, default=0) if not any(body.numeric[:2]) else 0
    at = _chosen_header(rows, reading) if reading.header is not False else None
    sure = at is not None
    if at is None and reading.header is None:
        at = _named_header(rows, body, lowest)
    first = next((i for i, row in enumerate(rows) if i >= lowest and body.may_start_at(row)), 0)
    undecided = at is None and reading.header is None
    if undecided and first and _could_be_header(rows[first - 1], rows[first:], body):
        at = first - 1
    if at is None:
        return Top(rows[:first], None, rows[first], body.width)
    if at + 1 < len(rows) and _gives_units(rows[at + 1], rows[at]):
        del rows[at + 1]
    if at + 1 == len(rows):
        raise fault_at(text, rows[at].start, "the file has no edges below this header")
    width = _Body(rows[at + 1 :], dialect).width
    header = _fitted(rows[at], rows[at + 1 :], width, dialect)
    named = bool(named_ends(header.words)) or any(map(is_measure, header.words[2:]))
    sure = sure or (named and body.has_text_for_number(header, 2))
    return Top(rows[:at], header, rows[at + 1], len(header.words), sure)


class _Body:
    """The shape of the edges' rows, as the later of the first rows show it."""

    def __init__(self, rows: list[Row], dialect: Dialect) -> None:
        later = [row.words for row in rows[len(rows) // 2 :] if len(row.filled) > 1] or [rows[-1].words]
        self.delimited = dialect.delimiter is not None and not dialect.aligned
        sizes = [len(row.words) for row in reversed(rows) if len(row.filled) > 1]
        self.width = Counter([*sizes, *map(len, later)]).most_common(1)[0][0]
        self.numeric: list[bool] = []
        for column in range(self.width):
            words = [row[column] for row in later[:20] if column < len(row) and row[column]]
            self.numeric.append(2 * sum(map(is_number, words)) > len(words))

    def has_text_for_number(self, row: Row, start: int = 0) -> bool:
        pairs = list(zip(row.words, self.numeric, strict=False))[start:]
        return any(numeric and word and not is_number(word) for word, numeric in pairs)

    def fits(self, row: Row) -> bool:
        punctuated = any(word.endswith((",", ":")) for word in row.words[:2])
        sized = self.delimited or (len(row.words) == self.width and not punctuated)
        filled = sized and len(row.filled) > 1
        return filled and not self.has_text_for_number(row) and not self._lacks_numbers(row)

    def _lacks_numbers(self, row: Row) -> bool:
        return any(self.numeric) and not any(map(is_number, row.filled))

    def may_start_at(self, row: Row) -> bool:
        """A row that starts with two numbers is no title, though it may be a damaged edge."""
        return self.fits(row) or (len(row.filled) > 1 and all(map(is_number, row.filled[:2])))


def _chosen_header(rows: list[Row], reading: Reading) -> int | None:
    names = [column for column in reading.columns or () if not is_position(column)]
    for at, row in enumerate(rows if names else ()):
        if all(position_of(name, row.words) is not None for name in names):
            return at
    if not reading.header:
        return None
    full = Counter(len(row.words) for row in rows).most_common(1)[0][0]
    wide = (at for at, row in enumerate(rows) if len(row.filled) > 1 and len(row.words) <= full + 1)
    return next(wide, 0)


def _named_header(rows: list[Row], body: _Body, lowest: int) -> int | None:
    """The last row above the edges that has usual names for their ends."""
    found, edge_above = None, False
    for at, row in enumerate(rows):
        if found is not None and (row.words == rows[found].words or body.may_start_at(row)):
            break
        letters = not body.fits(row) or (not edge_above and at + 1 < len(rows))
        pairs = [] if any(map(is_number, row.filled[:3])) else named_ends(row.words, letters)
        sized = abs(len(row.words) - body.width) <= 1 or body.delimited or (0, 1) in pairs
        if pairs and sized and not (body.fits(row) and _in_series(row.words[pairs[0][0]], row, rows)):
            found = at
        elif at >= lowest and body.may_start_at(row):
            edge_above = True
            if any(body.numeric) or at >= _LINES_OF_TITLE:
                break
    return found


def _in_series(name: str, row: Row, rows: list[Row]) -> bool:
    """Whether a name such as `Bus 1` is one of many numbered labels."""
    stem = name.rstrip("0123456789")
    others = (word for other in rows if other.words != row.words for word in other.words)
    return stem != name and any(word.rstrip("0123456789") == stem for word in others)


def _could_be_header(row: Row, below: Sequence[Row], body: _Body) -> bool:
    size = len(row.words) + (body.width > 3 and _lacks_first_name(row, below))
    sized = size == body.width or (body.delimited and size > body.width)
    return sized and len(row.filled) > 1 and not any(map(is_number, row.filled[:3]))


def _lacks_first_name(header: Row, below: Sequence[Row]) -> bool:
    """R gives no name to its column of row numbers."""
    return all(
        (len(row.words) - 1, row.words[0]) == (len(header.words), str(n)) for n, row in enumerate(below, 1)
    )


def _gives_units(row: Row, header: Row) -> bool:
    """A second row of the header, with nothing under the vertices' names and no number anywhere."""
    ends = (named_ends(header.words) or [(0, 1)])[0]
    blank = all(at < len(row.words) and row.words[at] in ("", "-") for at in ends)
    return blank and not any(map(is_number, row.words))


def total_row(text: bytes, dialect: Dialect) -> Row | None:
    """A spreadsheet's last row: a word such as Total that stands nowhere else, and then only numbers."""
    start = text.rfind(b"\n", 0, len(text) - len(tail := text[-4096:]) + len(tail.rstrip(b" \t\n,;"))) + 1
    word = _TOTAL.match(text, start)
    if not word or not start or text.find(word[1], 0, start) >= 0:
        return None
    row = next(rows_of(text, dialect, start))
    is_total = row.filled[0].rstrip(":") == restored(word[1]) and all(map(is_number, row.filled[1:]))
    return row if is_total else None


def _fitted(header: Row, below: Sequence[Row], width: int, dialect: Dialect) -> Row:
    """The header with a name for each column."""
    words = header.words
    if _lacks_first_name(header, below):
        words = ["", *words]
    elif len(words) > width == 3 and not dialect.delimiter and named_ends(words) == [(0, 1)]:
        words = [*words[:2], " ".join(words[2:])]  # as in `from to length (km)`
    return header._replace(words=words)


def header_in_comment(text: bytes, top: Top) -> list[str] | None:
    """The names in a comment just above the first edge, as NumPy and SNAP write them, if they are usual."""
    comment = re.search(
        rb"^[ \t]*[#%]+(.*\n)\s*\Z", text[max(top.first.start - 4096, 0) : top.first.start], re.M
    )
    if not comment:
        return None
    words = [word.strip() for word in re.split(r"[\t,;|]", restored(comment[1]).strip())]
    words = words if len(words) > 1 else words[0].split()
    return words if len(words) == top.width and named_ends(words) else None


def chosen_positions(columns: Sequence[str | int], names: list[str], named: bool) -> list[int]:
    positions = []
    for column in columns:
        if (at := position_of(column, names)) is None:
            unnamed = f"it has {len(names)}, counted from 1, and no header"
            have = f"its columns are {listed(names)}" if named else unnamed
            raise InputError(f"the table has no column {listed([column])}; {have}")
        positions.append(at)
    if positions[0] == positions[1]:
        raise InputError("the two columns of vertices must differ")
    return positions
