"""One HTML page that shows a basis, and needs no network."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files

from loopbasis.model.cycles import Cycles, LoopKind
from loopbasis.view.content import BASIS_ROWS, Rows, content_of
from loopbasis.write.result_table import as_read, printable, summary, title

DIGITS = 4
# They share one scope, in this order.
SCRIPTS = [
    *("content", "camera", "surface", "sight", "network", "lanes", "loops", "picture"),
    *("hover", "gestures", "keys", "table", "weights", "main"),
]


def page_pieces(
    basis: Cycles,
    name: str | None,
    kinds: Sequence[LoopKind] | None,
    heading: tuple[str, str] | None = None,
    rows: Rows = BASIS_ROWS,
) -> Iterator[str]:
    """`heading` is a title and a line below it, for cycles that are not a basis."""
    top, below = heading or (title(basis, name), summary(basis, DIGITS))
    content = json.dumps(content_of(basis, kinds, rows), separators=(",", ":"))
    parts = {
        "title": escape(printable(top)),
        "summary": escape(printable(below)),
        "read": escape(as_read(basis.source)),
        "style": _asset("page.css"),
        "content": content.replace("<", r"\u003c"),  # so that no label can end the element
        "script": "\n".join(_asset(f"{script}.js") for script in SCRIPTS),
    }
    for index, piece in enumerate(_asset("page.html").split("@@")):
        yield parts[piece] if index % 2 else piece


def _asset(name: str) -> str:
    return files("loopbasis.view").joinpath("assets", name).read_text(encoding="utf-8")
