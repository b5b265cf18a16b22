"""Where a table's edges begin and end: titles, a header, units, counts and totals.

This only proposes. `passed_over.py` then checks that none of the rows left out could be an edge.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from loopbasis.errors import InputError
from loopbasis.read.options import Reading
from loopbasis.read.tables.column_names import is_position, named_ends, position_of, weight_rank
from loopbasis.read.tables.dialect import Dialect
from loopbasis.read.tables.numbers import is_number
from loopbasis.read.text.decoding import fault_at, restored

_ROWS = 120  # that are looked at
TITLE_ROWS = 5  # at most, where a title has the look of an edge
_MOST_COLUMNS = 10_000
_EMPTY_LINE_BELOW = re.compile(rb".*\n[ \t,;|]*\n")
_TOTAL = re.compile(rb"[ \t,;|]*+((?:grand.)?totale?s?|summ?[ae]?|gesamt)\b", re.IGNORECASE)


class Row(NamedTuple):
    words: list[str]
    start: int  # of its line

    @property
    def filled(self) -> list[str]:
        return [word for word in self.words if word]


class Shape:
    """The width of the edges' rows and which columns hold numbers, as the later of the first rows show."""

    def __init__(self, rows: list[Row], dialect: Dialect) -> None:
        later = [row.words for row in rows[len(rows) // 2 :] if len(row.filled) > 1] or [rows[-1].words]
        sizes = [len(row.words) for row in reversed(rows) if len(row.filled) > 1]
        self.width = Counter([*sizes, *map(len, later)]).most_common(1)[0][0]
        self.delimited = dialect.delimiter is not None and not dialect.aligned
        columns = ([row[at] for row in later[:20] if at < len(row) and row[at]] for at in range(self.width))
        self.numeric = [at for at, words in enumerate(columns) if 2 * sum(map(is_number, words)) > len(words)]

    def holds(self, words: list[str], ends: tuple[int, ...] = ()) -> bool:
        """Whether they fill a row, with numbers where the others have them, but perhaps at the `ends`."""
        sized = sum(map(bool, words)) > 1 and (self.delimited or len(words) == self.width)
        return sized and all(at in ends or is_number("".join(words[at : at + 1])) for at in self.numeric)

    def starts_at(self, row: Row) -> bool:
        """A row that starts with two numbers is no title, though it may be a damaged edge."""
        is_prose = not self.delimited and any(word.endswith((",", ":")) for word in row.words[:2])
        return (self.holds(row.words) and not is_prose) or [*map(is_number, row.filled[:2])] == [True, True]


class Top(NamedTuple):
    titles: list[Row]
    header: Row | None
    first: Row  # the first edge
    shape: Shape

    @property
    def width(self) -> int:
        return len(self.header.words) if self.header else self.shape.width


def rows_of(text: bytes, dialect: Dialect, start: int = 0) -> Iterator[Row]:
    for rows in dialect.rows(text, start):
        for i in range(len(rows)):
            fields = rows.row(i)
            if len(fields) > _MOST_COLUMNS:
                raise fields.fault(0, f"the row has more columns than the limit of {_MOST_COLUMNS:,}")
            yield Row(list(map(restored, fields.words())), text.rfind(b"\n", 0, fields.start[0]) + 1)


def top_of(text: bytes, dialect: Dialect, reading: Reading) -> Top:
    if not (rows := list(islice(rows_of(text, dialect), _ROWS))):
        raise InputError("the file has no edges, only comments")
    shape = Shape(rows, dialect)
    lowest = 0 if reading.header is False else _title_rows(text, rows, shape)
    first = next((at for at, row in enumerate(rows) if at >= lowest and shape.starts_at(row)), 0)
    if (at := _header(text, rows, first, shape, reading)) is None:
        return Top(rows[:first], None, rows[first], shape)
    header, below = rows[at], rows[at + 1 :]
    if not (below := below[_gives_units(header, below) :]):
        raise fault_at(text, header.start, "the file has no edges below this header")
    shape = Shape(below, dialect)
    if _lacks_first_name(header, below):
        header = header._replace(words=["", *header.words])
    elif (
        len(header.words) > shape.width == 3
        and not dialect.delimiter
        and named_ends(header.words) == [(0, 1)]
    ):
        header = header._replace(words=[*header.words[:2], " ".join(header.words[2:])])  # from to length (km)
    return Top(rows[:at], header, below[0], shape)


def _title_rows(text: bytes, rows: list[Row], shape: Shape) -> int:
    """A title reaches down to a line of prose, or to one such as `Roads, 2019` above an empty line."""

    def ends_title(row: Row) -> bool:
        dated = any(map(is_number, row.filled[:2])) and not all(map(is_number, row.filled[:2]))
        return (
            " " in row.filled[0]
            if len(row.filled) == 1
            else dated and bool(_EMPTY_LINE_BELOW.match(text, row.start))
        )

    top = enumerate(rows[:-1][:TITLE_ROWS], 1) if not {0, 1} & {*shape.numeric} else ()
    return max((count for count, row in top if ends_title(row)), default=0)


def _header(text: bytes, rows: list[Row], first: int, shape: Shape, reading: Reading) -> int | None:
    """The row with the names that were asked for, or with usual names, or else with words above numbers."""
    if reading.header is False:
        return None
    names = [column for column in reading.columns or () if not is_position(column)]
    for at, row in enumerate(rows if names else ()):
        if all(position_of(name, row.words) is not None for name in names):
            return at
    worded = [
        at for at, row in enumerate(rows) if len(row.filled) > 1 and not any(map(is_number, row.filled[:3]))
    ]
    for at in (at for at in worded if at < first + TITLE_ROWS):
        pairs = named_ends(rows[at].words, letters=at < len(rows) - 1)
        if pairs and (shape.delimited or (0, 1) in pairs or abs(len(rows[at].words) - shape.width) <= 1):
            return at
    if first - 1 in worded:
        row = rows[first - 1]
        size = len(row.words) + (shape.width > 3 and _lacks_first_name(row, rows[first:]))
        is_prose = not shape.delimited and not weight_rank(row.words[-1]) and _is_sentence(text, row)
        if (size == shape.width and not is_prose) or (shape.delimited and size > shape.width):
            return first - 1
    return first if reading.header else None


def _is_sentence(text: bytes, row: Row) -> bool:
    """It stands apart, or only its first word has a capital, as in `Distance between towns`."""
    cased = row.words[0].istitle() and all(word.islower() and len(word) > 2 for word in row.words[1:])
    return (cased and len(row.words) < 4) or bool(_EMPTY_LINE_BELOW.match(text, row.start))


def _lacks_first_name(header: Row, below: list[Row]) -> bool:
    """R gives no name to its column of row numbers."""
    return all(
        (len(row.words) - 1, row.words[0]) == (len(header.words), str(n)) for n, row in enumerate(below, 1)
    )


def _gives_units(header: Row, below: list[Row]) -> bool:
    """A second row of the header has nothing under the vertices' names, and no number anywhere."""
    ends, words = (named_ends(header.words) or [(0, 1)])[0], below[0].words if below else []
    return all(at < len(words) and words[at] in ("", "-") for at in ends) and not any(map(is_number, words))


def without_total(text: bytes, dialect: Dialect) -> bytes:
    """A spreadsheet's last row has a word such as Total that stands nowhere else, and then only numbers."""
    start = text.rfind(b"\n", 0, len(text) - len(tail := text[-4096:]) + len(tail.rstrip(b" \t\n,;"))) + 1
    if not (word := _TOTAL.match(text, start)) or not start or text.find(word[1], 0, start) >= 0:
        return text
    caption, *sums = next(rows_of(text, dialect, start)).filled
    return (
        text[:start] + b"\n"
        if caption.rstrip(":") == restored(word[1]) and all(map(is_number, sums))
        else text
    )


def header_in(comment: bytes, width: int) -> list[str] | None:
    """Usual names in a comment, as NumPy and SNAP write them."""
    words = [word.strip() for word in re.split(r"[\t,;|]", restored(comment).strip().lstrip("#%"))]
    words = words if len(words) > 1 else words[0].split()
    return words if len(words) == width and named_ends(words) else None
