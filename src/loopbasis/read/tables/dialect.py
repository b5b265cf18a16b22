"""How a table is punctuated: its delimiter, its quotes and its comments."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sized
from typing import NamedTuple

import numpy as np

from loopbasis.errors import InputError
from loopbasis.read.options import DELIMITERS, Reading
from loopbasis.read.text.decoding import EMPTY_QUOTES, JOINT, PROTECTED, QUOTABLE, chunks, fault_at
from loopbasis.read.text.rows import Rows, scan

_SAMPLE_BYTES, _SAMPLE_LINES = 1 << 14, 100  # from each of the top, the middle and the end
_NAMES = {b"\t": "tabs", b";": "semicolons", b"|": "bars", b",": "commas"}  # least likely in a label first
_IS_SPECIAL = np.isin(np.arange(256), list(QUOTABLE + b'"\\'))
_OPENERS = (b'"', b"'", *(mark.encode() for mark in "\u201c\u201e\u2018"))
_QUOTED = (
    rb'"((?:[^"]++|"")*+)"',
    rb'"((?:[^"\\\n]++|\\.)*+)"',
    rb"'((?:[^'\n\t,;|]++|'')*+)'",
    "(?:\u201c|\u201e)([^\n]{0,999}?)(?:\u201d|\u201c)".encode(),
    "\u2018([^\n]{0,999}?)\u2019".encode(),
)
_MASK = re.compile(rb'(?<![^\s,;|])"(?:[^"]++|"")*+"(?=[\s,;|])')
_TRAILING_COMMENT = re.compile(rb"#(?<!\S#).*")
_RULE = re.compile(rb"^(?:(?=[-=+|: \t]++$).*---|```\w*+$).*", re.MULTILINE)  # or Markdown's fence
_NUMBER = re.compile(rb"[-+]?[0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?")
_TIGHT = re.compile(rb"\S[,;\t]\S")


class Dialect(NamedTuple):
    delimiter: bytes | None  # None for runs of blanks
    aligned: bool = False  # whether a run of delimiters counts as one

    def rows(self, text: bytes, start: int = 0) -> Iterator[Rows]:
        batches = scan(text, start, self.delimiter)
        return map(_without_empty_fields, batches) if self.aligned else batches


def _without_empty_fields(rows: Rows) -> Rows:
    filled = rows.fields.end > rows.fields.start
    before = np.append(0, np.cumsum(filled))
    return Rows(rows.fields[filled], before[rows.first], before[rows.first + rows.sizes] - before[rows.first])


def comment_marks(reading: Reading) -> bytes:
    return {None: b"#%", "none": b""}.get(reading.comment, str(reading.comment).encode())


def dialect_of(text: bytes, reading: Reading) -> Dialect:
    """The delimiter that splits most lines alike. Blanks serve if no other does."""
    if reading.delimiter is not None:
        return Dialect(DELIMITERS[reading.delimiter].strip(" ").encode() or None)
    lines = _sample(text, comment_marks(reading))
    shares = {mark: share for mark in _NAMES if (share := _share(lines, mark))}
    if not shares:
        return Dialect(None)
    # A mark that others run through, as in the first fields of `1;2;3,5` split at commas, is not the one.
    mark = max(shares, key=lambda mark: (not _hides_delimiter(lines, mark), shares[mark]))
    body = [line for line in lines if mark in line]
    cells = [[cell.strip() for cell in line.split(mark)] for line in body]
    words = [line.split() for line in body]
    filled = [[cell for cell in row if cell] for row in cells]
    if mark == b"\t":
        if words != filled:  # labels may hold spaces, and a title must not tip the balance
            lines = lines[lines.index(body[0]) :]
        tabbed = _evenness(line.rstrip().split(mark) for line in lines)
        if _evenness(line.split() for line in lines) > max(
            tabbed, _evenness(line.split(mark) for line in lines)
        ):
            return Dialect(None)
        if _evenness(filled) > max(_evenness(cells), _evenness(line.rstrip().split(mark) for line in body)):
            return Dialect(mark, aligned=True)
    if len(set(map(len, words))) == 1 and len(words[0]) > 1 and words != filled:
        return _blanks_or(mark, words, filled)
    return Dialect(mark)


def _blanks_or(mark: bytes, words: list[list[bytes]], cells: list[list[bytes]]) -> Dialect:
    """Blanks split the lines evenly too."""
    if mark == b"," and all(_has_decimal_commas(row) for row in words):
        return Dialect(None)
    ends = [row[:2] for row in cells]
    if all(
        any(len(parts := cell.split()) > 1 and all(map(_NUMBER.fullmatch, parts)) for cell in row)
        for row in ends
    ):
        if mark == b"\t":
            return Dialect(None)
    elif not all(len(row) == 2 and len(row[0].split()) == 2 and _NUMBER.fullmatch(row[1]) for row in cells):
        return Dialect(mark)
    raise InputError(f"the columns could be separated by {_NAMES[mark]} or by spaces; give --delimiter")


def _has_decimal_commas(words: list[bytes]) -> bool:
    return all(
        b"," not in word or (at >= 2 and _NUMBER.fullmatch(word.replace(b".", b"")))
        for at, word in enumerate(words)
    )


def _sample(text: bytes, marks: bytes) -> list[bytes]:
    pieces = [text]
    if len(text) > 3 * _SAMPLE_BYTES:
        starts = (text.rfind(b"\n", 0, at) + 1 for at in (0, len(text) // 2, len(text) - _SAMPLE_BYTES))
        pieces = [text[start : text.find(b"\n", start + _SAMPLE_BYTES - 1) + 1 or None] for start in starts]
    lines: list[bytes] = []
    for piece in pieces:
        if marks:
            piece = _comment_lines(marks).sub(b"", piece)
        if b"#" in marks:
            piece = re.sub(rb"(?<= )# .*", b"", _MASK.sub(b"x", piece))
        found = [line for line in _RULE.sub(b"", _MASK.sub(b"x", piece)).split(b"\n") if line.strip(b" \t,;")]
        lines += found if len(found) < 2 * _SAMPLE_LINES else found[:_SAMPLE_LINES] + found[-_SAMPLE_LINES:]
    return lines


def _share(lines: list[bytes], mark: bytes) -> float:
    """How well a delimiter fits: from 0, if it is too rare, to 1, if every line has it as often."""
    counts = [line.strip().count(mark) or (mark != b"\t" and line.count(mark)) for line in lines]
    present = [line.count(mark) for line, count in zip(lines, counts, strict=True) if count]
    if not present or (2 * len(present) < len(lines) and not all(counts[-2:])):
        return 0
    return (len(present) + Counter(present).most_common(1)[0][1]) / (2 * len(lines))


def _hides_delimiter(lines: list[bytes], mark: bytes) -> bool:
    ends = ([cell.strip() for cell in line.split(mark)[:2]] for line in lines)
    hidden = [
        any(_TIGHT.search(cell) and not _NUMBER.fullmatch(cell) for cell in row) for row in ends if row[1:]
    ]
    return 2 * sum(hidden) > len(hidden)


def _evenness(rows: Iterable[Sized]) -> float:
    """The share of the rows that have the most common size."""
    sizes = Counter(map(len, rows))
    return max(sizes.values()) / sizes.total()


def unquoted(text: bytes, dialect: Dialect, marks: bytes) -> bytes:
    """The text without quotes around fields. What they protected is replaced by stand-ins."""
    firsts = [at for opener in _OPENERS if (at := text.find(opener)) >= 0]
    if not firsts:
        return text
    delimiter = dialect.delimiter
    quoted = len(firsts) == 1 and b'"' in text
    if quoted and all(_protect_nothing(text[a:b], delimiter) for a, b in chunks(text)):
        return text.replace(b'"', b"")
    stop = rb"(?=[ \t]*?[\n%s])" % re.escape(delimiter) if delimiter else rb"(?=\s)"
    choices = [rb"(?=[\"'\xe2])(?<![^\s,;|])(?:%s|(\"))" % b"|".join(pattern + stop for pattern in _QUOTED)]
    if marks:
        choices.append(_comment_lines(marks).pattern)
    if b"#" in marks and not delimiter:
        choices.append(_TRAILING_COMMENT.pattern)

    def plain(match: re.Match[bytes]) -> bytes:
        at = match.start()
        while delimiter and at and text[at - 1] == ord(" "):
            at -= 1
        if not match.lastindex or (at and text[at - 1] not in b"\n" + (delimiter or b" \t")):
            return match[0]
        if match.lastindex > len(_QUOTED):
            raise fault_at(text, match.start(), "a quote opens a field, but none closes it")
        inner, quote = match[match.lastindex], match[0][:1]
        inner = inner.replace(b'\\"', b'"') if match.lastindex == 2 else inner.replace(quote * 2, quote)
        field = inner.strip().translate(PROTECTED) or (b"" if delimiter else EMPTY_QUOTES)
        return field + JOINT * inner.count(b"\n")

    start = text.rfind(b"\n", 0, min(firsts)) + 1
    end = text.index(b"\n", max(map(text.rfind, _OPENERS))) + 1
    pieces: list[bytes] = []
    for match in re.compile(b"|".join(choices), re.MULTILINE).finditer(text, start, end):
        pieces += [text[start if pieces else 0 : match.start()], plain(match)]
        start = match.end()
    return b"".join([*pieces, text[start:]]) if pieces else text


def _protect_nothing(lines: bytes, delimiter: bytes | None) -> bool:
    """Whether all quotes stand around whole fields that would read the same without them, as R's do."""
    marks = np.frombuffer(lines, np.uint8)
    at = np.flatnonzero(_IS_SPECIAL[marks])
    quotes = np.flatnonzero(marks[at] == ord('"'))
    if len(quotes) % 2 or np.any(quotes[1::2] - quotes[::2] != 1):
        return False
    opening, closing = at[quotes[::2]], at[quotes[1::2]]
    around = np.concatenate([marks[opening - 1], marks[closing + 1]])  # the last byte is a line feed
    return bool(np.all(closing > opening + 1) and np.isin(around, list(b"\n" + (delimiter or b" \t"))).all())


def _comment_lines(marks: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"^[ \t]*+[%s].*" % marks, re.MULTILINE)


def uncommented(text: bytes, dialect: Dialect, reading: Reading) -> tuple[bytes, list[tuple[int, int]]]:
    """With blanks for comments and rules, so that nothing moves. Also gives where the comments were."""
    marks = comment_marks(reading)
    patterns = [rb"^[ \t]*+([%s].*)" % marks]
    if b"#" in marks and (not dialect.delimiter or reading.comment):
        patterns.append(rb"(?<=[ \t])(#.*)")
    elif (
        b"#" in marks and dialect.delimiter
    ):  # a hash may belong to a label, so a remark must follow a number
        number, mark = rb" *+[-+.,eE0-9]++[ \t]++", re.escape(dialect.delimiter)
        patterns += [
            rb"%s%s(#[ \t].*)" % (mark, number),
            rb"%s[^\n%s]*+%s%s(#.*)" % (mark, mark, mark, number),
        ]
    comments = list(_places(text, [bytes([mark]) for mark in marks], b"|".join(patterns)))
    if not (places := [*comments, *_places(text, [b"---", b"```"], _RULE.pattern)]):
        return text, []
    blanked = bytearray(text)
    for start, end in places:
        blanked[start:end] = b" " * (end - start)
    return bytes(blanked), comments


def _places(text: bytes, marks: list[bytes], pattern: bytes) -> Iterator[tuple[int, int]]:
    """Of the matches, or of their last groups. Only chunks with one of the marks are searched."""
    for chunk in chunks(text):
        if any(text.find(mark, *chunk) >= 0 for mark in marks):
            matches = re.compile(pattern, re.MULTILINE).finditer(text, *chunk)
            yield from (match.span(match.lastindex or 0) for match in matches)
