"""Gephi's GEXF. Nested nodes are part of the graph, and a dynamic graph has the edges of all its times.

NetworkX would double each mutual edge, join parallel edges that share an id, and refuse a mixed graph.
"""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.weights import number_in
from loopbasis.read.graphs.attributed import Listing
from loopbasis.read.options import Context
from loopbasis.read.text.xml import Markup, xml_text

_DIRECTED = {"directed": True, "undirected": False, "mutual": False}
_NUMERIC = ("integer", "int", "long", "short", "byte", "biginteger", "float", "double", "bigdecimal")


def parse(data: bytes, context: Context) -> EdgeTable:
    reader = _Reader()
    reader.walk(xml_text(data), reader.start, reader.end, reader.content)
    if reader.directed is None:
        raise InputError("the file has no <graph> element")
    edges = reader.listing.attributes
    for values in edges:
        for name, value in reader.defaults.items():
            values.setdefault(name, value)
    if any("weight" in values for values in edges):
        for values in edges:
            values.setdefault("weight", 1)  # Gephi leaves out each weight of 1
    table = reader.listing.table()
    return replace(table, doubts={**table.doubts, **reader.changing})


class _Reader(Markup):
    def __init__(self) -> None:
        super().__init__()
        self.listing = Listing()
        self.directed: bool | None = None  # the graph's default
        self.defaults: dict[str, Any] = {}
        self.changing: dict[Hashable, str] = {}  # why an attribute is no weight
        self._kinds: dict[str, tuple[str, bool]] = {}  # by id: an edge attribute's name, and if it is numeric
        self._open: list[tuple[str, dict[str, Any]]] = []  # the elements around this place
        self._given: dict[str, Any] = {}  # the present edge's <attvalue> elements
        self._text = ""
        self._by_networkx = False

    def start(self, name: str, written: dict[str, str]) -> None:
        name, self._text = name.lower(), ""
        attributes: dict[str, Any] = {key.lower(): value for key, value in written.items()}
        if not self._open and name != "gexf":
            raise self.fault(f"this is not GEXF: its outermost element is {shown(name)}")
        parent, around = self._open[-1] if self._open else ("", {})
        if name == "graph":
            if self.directed is not None:
                raise self.fault("a GEXF file has one <graph>, and this is a second")
            mixed = attributes.get("defaultedgetype") == "mixed"  # as Gephi 0.8 wrote, with each edge's type
            self.directed = not mixed and self._direction(attributes, "defaultedgetype")
        elif name == "node":
            self.listing.add_vertex(attributes.get("id"), attributes := {}, self.line)
        elif name == "edge":
            attributes = self._edge(attributes)
        elif name == "position" and parent == "node":
            around.update({axis: attributes[axis] for axis in "xyz" if axis in attributes})
        elif name == "attribute" and around.get("class", "").lower() == "edge":
            title = attributes.get("title", attributes.get("id", ""))
            kind = (
                "weight" if title.lower() == "weight" else title,
                attributes.get("type", "").lower() in _NUMERIC,
            )
            self._kinds[attributes.get("id", title)] = attributes["kind"] = kind
        elif name == "attvalue" and len(self._open) > 1 and self._open[-2][0] == "edge":
            self._attvalue(attributes, self._open[-2][1])
        elif parent in ("nodes", "edges"):
            raise self.fault(f"<{parent}> cannot hold an element {shown(name)}")
        self._open.append((name, attributes))

    def _direction(self, attributes: dict[str, str], name: str) -> bool:
        if name not in attributes:
            return bool(self.directed)
        if (directed := _DIRECTED.get(attributes[name].strip().lower())) is None:
            raise self.fault(f"{name} must be {' or '.join(_DIRECTED)}, not {shown(attributes[name])}")
        return directed

    def _edge(self, attributes: dict[str, str]) -> dict[str, Any]:
        values: dict[str, Any] = {
            key: attributes[key] for key in ("id", "label", "kind") if key in attributes
        }
        if "weight" in attributes:
            values["weight"] = number_in(attributes["weight"].strip())
        if self._by_networkx and attributes.get("type", "mutual").lower() not in _DIRECTED:
            values["type"] = attributes.pop("type")  # it writes the user's attribute of that name here
        if "kind" in attributes and attributes.get("source") != attributes.get("target"):
            self.listing.ids[len(self.listing.lines)] = f"kind {attributes['kind']}"
        ends: list[Hashable] = [attributes.get("source"), attributes.get("target")]
        self.listing.add_edge(ends, values, self._direction(attributes, "type"), self.line)
        self._given = {}
        return values

    def _attvalue(self, attributes: dict[str, str], values: dict[str, Any]) -> None:
        key = attributes.get("for", attributes.get("id", ""))  # version 1.0 has `id`
        name, numeric = self._kinds.get(key, (key, key == "weight"))
        text = attributes.get("value", "")
        values[name] = value = (number_in(text.strip()) if numeric else text) if text else None
        if name == "networkx_key":
            self.listing.ids[len(self.listing.lines) - 1] = text
        if self._given.setdefault(name, value) != value:
            cause = f"the edge's {shown(name)} changes over time; give --weight 1, or another attribute"
            self.changing.setdefault(name, str(self.fault(cause)))

    def content(self, text: str) -> None:
        if self._open[-1][0] == "default":
            self._text += text
        elif self._open[-1][0] == "creator":
            self._by_networkx |= "networkx" in text.lower()

    def end(self, _: str) -> None:
        if self._open.pop()[0] == "default" and isinstance(kind := self._open[-1][1].get("kind"), tuple):
            self.defaults[kind[0]] = number_in(self._text.strip()) if kind[1] else self._text
