"""The Graph Modelling Language: keys with values, which are numbers, strings or lists in brackets."""

import html
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.weights import number_in
from loopbasis.read.graphs.attributed import Listing
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded

_GRAPH = re.compile(rb"graph\b", re.IGNORECASE)
_GAP = r"(?:\s++|#.*+)*+"
_ITEM = re.compile(rf'{_GAP}(?:(\])|([^\W\d][\w.-]*+){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"#]++))|(\S++)|\Z)')
_ENTITY = re.compile(r"&#?\w{1,31};")


class _List(NamedTuple):
    items: list[tuple[str, Any]]
    line: int


def split(data: bytes, context: Context) -> Iterator[bytes | _List]:
    text = decoded(data)
    yield from _graphs(text) if len(_GRAPH.findall(text)) > 1 else [text]


def parse(part: bytes | _List, _: Context) -> EdgeTable:
    graph = part if isinstance(part, _List) else _graphs(part)[0]
    directed = _values(graph).get("directed", 0)
    if directed not in (0, 1):
        raise InputError(f"line {graph.line}: 'directed' must be 0 or 1, not {shown(directed)}")
    listing = Listing()
    for key, item in graph.items:
        if key.lower() not in ("node", "edge"):
            continue
        if not isinstance(item, _List):
            raise InputError(f"line {graph.line}: this graph has a {key} that is {shown(item)}, not a list")
        values = _values(item)
        if key.lower() == "node":
            listing.add_vertex(values.pop("id", None), values, item.line)
        else:
            ends = [values.pop("source", None), values.pop("target", None)]
            listing.add_edge(ends, values, bool(directed), item.line)
    labels = [values.get("label") for values in listing.vertices.values()]
    return listing.table(labels if None not in labels and len(set(labels)) == len(labels) else None)


def _values(record: _List) -> dict[str, Any]:
    """The plain values. Coordinates come up from `graphics`."""
    values: dict[str, Any] = {}
    for key, value in record.items:
        if isinstance(value, _List):
            if key == "graphics":
                values = {
                    k: v for k, v in value.items if k in ("x", "y") and not isinstance(v, _List)
                } | values
        elif key.lower() not in ("id", "source", "target", "directed", "label"):
            values[key] = value
        elif values.setdefault(key.lower(), value) != value:
            raise InputError(f"line {record.line}: this list gives {shown(key)} two values")
    return values


def _graphs(data: bytes) -> list[_List]:
    text = data.decode()
    around, line, counted = [_List([], 1)], 1, 0
    for item in _ITEM.finditer(text):
        close, key, opening, string, word, junk = item.groups()
        if opening or junk or (close and len(around) == 1):
            at = item.start(item.lastindex or 0)
            line, counted = line + text.count("\n", counted, at), at
            if not opening:
                raise InputError(f"line {line}: expected a key and its value, not {shown(junk or close)}")
            inner = _List([], line)
            if len(around) <= 3:  # deeper lists are never looked at
                around[-1].items.append((key, inner))
            around.append(inner)
        elif close:
            around.pop()
        elif key:
            value = number_in(word) if word else _ENTITY.sub(lambda entity: html.unescape(entity[0]), string)
            around[-1].items.append((key, value))
    if len(around) > 1:
        raise InputError(f"line {around[-1].line}: this bracket is never closed; is the file truncated?")
    graphs = [value for key, value in around[0].items if key.lower() == "graph" and isinstance(value, _List)]
    if not graphs:
        raise InputError("the file has no list 'graph [ ... ]'")
    return graphs
