"""Decoding. Past this module, text is UTF-8 bytes with ASCII blanks, and every line ends in one line feed.

No step adds or removes a line, so a position in the text gives the line of the original file.
"""

import json
import re
from collections.abc import Iterator

from loopbasis.errors import InputError

CHUNK_BYTES = 1 << 20
PADDING = b"\0\x1a \t\r\n"  # may follow a file's content; 0x1a is Ctrl-Z
JOINT = b"\r"  # absent from decoded text, so free to stand for a line break that does not end its row
CONTROL = re.compile(rb"[\0-\x08\x0e-\x1f]")

# Between quotes, these marks lose their meaning. Bytes that UTF-8 never holds stand in for them.
QUOTABLE, _STAND_INS = b" \t\n,;|#%", bytes(range(0xF8, 0x100))
EMPTY_QUOTES = b"\xc0"
PROTECTED, _RESTORED = bytes.maketrans(QUOTABLE, _STAND_INS), bytes.maketrans(_STAND_INS, QUOTABLE)

_PLAIN = {
    **dict.fromkeys("\xa0\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))), " "),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", ""),
    **dict.fromkeys("\x85\u2028\u2029", "\n"),
}
# 1.#INF and 1.#QNAN, as old Windows programs print them, must not pass for 1 and a comment.
_COMMENT = re.compile(rb"#(?<!1\.#)[^\n]*")


def as_text(data: bytes, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`. Latin-1 takes any bytes, so it makes no two labels one."""
    from bs4.dammit import EncodingDetector, UnicodeDammit

    usual = json.detect_encoding(data), EncodingDetector.find_declared_encoding(data), "cp1252", "latin-1"
    text = UnicodeDammit(data, user_encodings=[name for name in (encoding, *usual) if name])
    if encoding and text.original_encoding != text.tried_encodings[0][0]:
        raise InputError(f"the text is not valid {text.tried_encodings[0][0]}")
    return text.unicode_markup or ""


def is_encoding(name: object) -> bool:
    try:
        return isinstance(name, str) and "a b".encode(name).decode(name) == "a b"
    except (LookupError, ValueError):
        return False


def decoded(data: bytes) -> bytes:
    """A text file as the line-based formats take it: with plain blanks and line ends."""
    text = as_text(data)
    for character, plain in () if text.isascii() else _PLAIN.items():
        text = text.replace(character, plain)
    if not (text.isascii() and len(text) == len(data) and data.isascii()):  # which spares most files a copy
        data = text.encode(errors="replace")
    del text
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.endswith(b"\n") or not data[-2:].strip(PADDING):
        data = data.rstrip(PADDING) + b"\n"
    if data == b"\n":
        raise InputError("the file is empty")
    return data


def starts_as_text(data: bytes) -> bool:
    """Whether the first few lines' worth of bytes is free of control characters, but for padding."""
    return not CONTROL.search(as_text(data[:512]).encode(errors="replace").rstrip(PADDING))


def chunks(text: bytes, start: int = 0) -> Iterator[tuple[int, int]]:
    """Ranges of whole lines. Working on one at a time bounds temporary memory, and the wait for Ctrl-C."""
    while start < len(text):
        end = text.find(b"\n", start + CHUNK_BYTES) + 1 or len(text)
        yield start, end
        start = end


def erased(text: bytes, mark: bytes | tuple[bytes, ...], pattern: re.Pattern[bytes]) -> bytes:
    """The text without the pattern's matches, which hold a mark and stay within a line."""
    marks = mark if isinstance(mark, tuple) else (mark,)
    if not any(mark in text for mark in marks):
        return text
    pieces = (text[start:end] for start, end in chunks(text))
    return b"".join([pattern.sub(b"", p) if any(mark in p for mark in marks) else p for p in pieces])


def without_comments(text: bytes) -> bytes:
    """Drop what follows a hash on each line."""
    return erased(text, b"#", _COMMENT)


def restored(word: bytes) -> str:
    """A field as it was written, but for its quotes."""
    return word.translate(_RESTORED, EMPTY_QUOTES).decode(errors="replace")


def fault_at(text: bytes, position: int, cause: str) -> InputError:
    return InputError(f"{line_at(text, position)}: {cause}")


def line_at(text: bytes, position: int) -> str:
    breaks = text.count(b"\n", 0, position) + text.count(JOINT, 0, position)
    return f"line {breaks + 1}"
