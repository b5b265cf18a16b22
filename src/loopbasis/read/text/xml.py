"""XML, read as a stream. Entities cannot be declared, so no document expands or reaches for another."""

import re
from collections.abc import Callable
from xml.parsers import expat

from loopbasis.collector import no_collecting
from loopbasis.errors import InputError
from loopbasis.read.text.decoding import PADDING, as_text

_DECLARATION = re.compile(rb"\s*<\?xml\s[^>]*>")


def xml_text(data: bytes) -> bytes:
    """The document in UTF-8, without its declaration, which an editor may have made untrue."""
    text = as_text(data).encode(errors="replace").rstrip(PADDING)
    if declaration := _DECLARATION.match(text):
        return b"\n" * declaration[0].count(b"\n") + text[declaration.end() :]
    return text


class Markup:
    """Calls back with each element's name, which has lost its prefix."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.EntityDeclHandler = self._refuse_entity

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    @no_collecting()
    def walk(
        self,
        text: bytes,
        start: Callable[[str, dict[str, str]], None],
        end: Callable[[str], None] | None = None,
        content: Callable[[str], None] | None = None,
    ) -> None:
        self._parser.StartElementHandler = lambda name, attributes: start(name.rpartition(":")[2], attributes)
        self._parser.EndElementHandler = (lambda name: end(name.rpartition(":")[2])) if end else None
        self._parser.CharacterDataHandler = content
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"line {error.lineno}: the XML is damaged or truncated ({cause})") from None

    def _refuse_entity(self, *_: object) -> None:
        raise self.fault("the XML declares an entity, which could read another file or grow without limit")
