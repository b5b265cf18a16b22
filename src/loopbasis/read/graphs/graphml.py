"""GraphML. Nested graphs are part of the one around them, and ports are ignored."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.weights import number_in
from loopbasis.read.graphs.attributed import Listing
from loopbasis.read.options import Context
from loopbasis.read.text.xml import Markup, xml_text

_GRAPH = re.compile(rb"[<:]graph[\s>/]")
# As graph-tool writes its numbers, so that no digit is lost.
_HEXADECIMAL = re.compile(
    r"\s*[-+]?0x([0-9a-f]++\.?[0-9a-f]*+|\.[0-9a-f]++)(p[-+]?[0-9]{1,9})?\s*", re.I | re.A
)
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_DIRECTED = {"directed": True, "undirected": False}


def split(data: bytes, context: Context) -> Iterator[bytes | Listing]:
    text = xml_text(data)
    yield from _graphs(text) if len(_GRAPH.findall(text)) > 1 else [text]


def parse(part: bytes | Listing, _: Context) -> EdgeTable:
    return (part if isinstance(part, Listing) else _graphs(part)[0]).table()


def _graphs(text: bytes) -> list[Listing]:
    reader = _Reader()
    reader.walk(text, reader.start, reader.end, reader.content)
    if not reader.graphs:
        raise InputError("the file has no <graph> element")
    return reader.graphs


class _Key(NamedTuple):
    name: str
    type: str
    domain: str

    def value(self, text: str) -> Any:
        """Text that is not of the key's type is kept, and refused only if it is used."""
        if self.type == "boolean":
            return _TRUTH.get(text.strip().lower(), text)
        if self.type not in ("int", "integer", "long", "float", "double"):
            return text
        if self.type in ("float", "double") and "x" in text.lower() and _HEXADECIMAL.fullmatch(text):
            try:
                return float.fromhex(text)
            except OverflowError:
                return math.inf
        number = number_in(text) if text.strip() else None
        return float(text) if self.type in ("float", "double") and isinstance(number, int) else number


class _Reader(Markup):
    def __init__(self) -> None:
        super().__init__()
        self.graphs: list[Listing] = []
        self._keys: dict[str | None, _Key] = {}
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self._open: list[tuple[str, Any]] = []  # the elements around this place, each with what it is filling
        self._directed: list[bool] = []  # the default in each graph around this place
        self._pieces: list[str] = []
        self._value_depth = 0  # how deep inside <data> or <default>, where any markup may stand

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._value_depth:
            self._value_depth += 1
            return
        if not self._open and name != "graphml":
            raise self.fault(f"this is not GraphML: its outermost element is {shown(name)}")
        self._open.append((name, self._opened(name, attributes)))

    def _opened(self, name: str, attributes: dict[str, str]) -> Any:
        if name in ("data", "default"):
            self._value_depth, self._pieces = 1, []
            key = attributes.get("key")
            return self._keys.get(key) or _Key(str(key), "string", "all")
        if name in ("node", "edge"):
            return self._item(name, attributes)
        if name == "key":
            identity, domain = attributes.get("id"), attributes.get("for", "all")
            label, kind = attributes.get("attr.name", str(identity)), attributes.get("attr.type", "string")
            self._keys[identity] = _Key(label, kind.lower(), domain)
            return self._keys[identity]
        if name == "graph":
            if not self._directed:
                self.graphs.append(Listing())
            self._directed.append(self._choice(attributes, "edgedefault", _DIRECTED, False))
        elif name == "hyperedge":
            raise self.fault("a hyperedge cannot be part of a cycle; write it as edges")
        elif name == "locator":
            raise self.fault("the graph is in another file, which will not be read")
        return None

    def _item(self, name: str, attributes: dict[str, str]) -> dict[str, Any]:
        if not self._directed:
            raise self.fault(f"the {name} is in no graph")
        values = dict(self._defaults[name])
        if name == "node":
            self.graphs[-1].add_vertex(attributes.get("id"), values, self.line)
        else:
            directed = self._choice(attributes, "directed", _TRUTH, self._directed[-1])
            ends = [attributes.get("source"), attributes.get("target")]
            if "id" in attributes:
                self.graphs[-1].ids[len(self.graphs[-1].lines)] = attributes["id"]
            self.graphs[-1].add_edge([*ends], values, directed, self.line)
        return values

    def _choice(self, attributes: dict[str, str], name: str, choices: dict[str, bool], default: bool) -> bool:
        choice = choices.get(attributes[name].strip().lower()) if name in attributes else default
        if choice is None:
            raise self.fault(f"{name} must be {' or '.join(choices)}, not {shown(attributes[name])}")
        return choice

    def content(self, text: str) -> None:
        if self._value_depth == 1:
            self._pieces.append(text)

    def end(self, name: str) -> None:
        if self._value_depth > 1:
            self._value_depth -= 1
            return
        self._value_depth = 0
        _, key = self._open.pop()
        if not self._open:
            return
        parent, filled = self._open[-1]
        if name == "graph":
            self._directed.pop()
        elif name == "data" and parent in ("node", "edge"):
            filled[key.name] = key.value("".join(self._pieces))
        elif name == "default" and parent == "key":
            for domain, defaults in self._defaults.items():
                if filled.domain in (domain, "all"):
                    defaults[filled.name] = filled.value("".join(self._pieces))
