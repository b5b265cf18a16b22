"""Pajek's networks and projects: sections that each start with a line such as `*Vertices 5` or `*Arcs`.

NetworkX would join vertices that share a label, and take a second section's first line for an edge.
"""

import re
from collections.abc import Hashable, Iterator
from typing import Any

from loopbasis.errors import InputError, check_size, shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.weights import number_in
from loopbasis.read.graphs.attributed import Listing
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import CONTROL, decoded, fault_at
from loopbasis.read.text.records import Record, filled_lines

_SECTION = re.compile(rb"^[ \t]*\*[ \t]*([a-zA-Z]*)(.*)", re.MULTILINE)
_WORD = re.compile(r'"([^"]*)"|\[[^\]]*\](?!\S)|(\S+)')  # brackets hold the times at which a line exists
# A mark may also start a value, as in `c #FF0000`.
_REMARK = re.compile(r'"[^"]*"|(?<=\s)([%#])(?=\s|$)|(?<=\d)\s+[%#]()')
_PER_VERTEX = ("partition", "vector", "permutation", "cluster", "hierarchy")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_DRAWING = {*"w c p s a ap lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2".split()}  # noqa: SIM905
_COMMENTS = (b"%", b"#", b"/*")
_FEW_UNUSED = 100_000  # vertices that no line mentions; more take no memory


def split(data: bytes, context: Context) -> Iterator[Record]:
    """A project may hold several networks, and data on their vertices."""
    text = decoded(data)
    if control := CONTROL.search(text):
        raise fault_at(
            text, control.start(), f"the byte {shown(control[0].decode())} does not belong in text"
        )
    start, line, name, is_network, filled = 0, 1, None, True, False
    for section in _SECTION.finditer(text):
        keyword = section[1].decode().lower()
        if keyword == "network" or keyword in _PER_VERTEX:
            if is_network and filled:
                yield Record(text[start : section.start()], line, name)
            line += text.count(b"\n", start, section.end())
            start, name = section.end(), section[2].decode().strip(' \t"') or None
            is_network, filled = keyword == "network", False
        elif keyword in _LINKS and not is_network:
            raise fault_at(text, section.start(), "these edges belong to no network")
        else:
            filled = True
    if is_network and (filled or not start):
        yield Record(text[start:], line, name)


def parse(record: Record) -> EdgeTable:
    network = _Network()
    for number, line in filled_lines(record.text, _COMMENTS):
        network.line = record.line + number - 1
        if section := _SECTION.match(line):
            network.begin(section[1].decode().lower(), _words(section[2].decode()))
        elif words := _words(line.decode() if network.lists_vertices else _uncommented(line.decode())):
            network.add(words)
    return network.table()


def _uncommented(line: str) -> str:
    if "%" not in line and "#" not in line:
        return line
    return line[: next((mark.start() for mark in _REMARK.finditer(line) if mark.lastindex), None)]


def _words(line: str) -> list[str]:
    if '"' not in line and "[" not in line:
        return line.split()
    return [word[word.lastindex] for word in _WORD.finditer(line) if word.lastindex]


class _Network:
    def __init__(self) -> None:
        self.line, self._section = 1, ""
        self._count, self._first_mode = 0, 0  # the vertices, and how many are a two-mode matrix's rows
        self._labels: dict[int, str] = {}
        self._numbers: dict[str, int] = {}  # by label
        self._places: dict[int, dict[str, Any]] = {}
        self._entries = 0  # of the matrix, so far
        self._listing = Listing()
        self._relation = ""  # the number of the section's, if the network has several
        self._relations: dict[int, str] = {}  # by edge

    @property
    def lists_vertices(self) -> bool:
        return self._section == "vertices"

    def _fault(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    def begin(self, keyword: str, words: list[str]) -> None:
        self._end_section()
        if keyword == "vertices" and not self._section:
            counts = [self._integer(word) for word in words[:2] if not word.startswith(("%", "#"))]
            if not counts or not 0 <= counts[-1] <= counts[0]:
                raise self._fault("*Vertices must be followed by their number")
            check_size(counts[0], "vertices")
            self._count, self._first_mode = counts[0], sum(counts[1:])
        elif keyword not in _LINKS or not self._section:
            expected = "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix" if self._section else "*Vertices"
            raise self._fault(f"expected {expected}, not {shown('*' + keyword)}")
        self._section, self._entries = keyword, 0
        self._relation = words[0][1:] if words and words[0].startswith(":") else ""

    def _end_section(self) -> None:
        rows, columns = self._shape()
        if self._section == "matrix" and self._entries != rows * columns:
            raise self._fault(f"the matrix has {self._entries:,} entries, not {rows:,} rows of {columns:,}")
        if self._section == "vertices" and len(self._labels) != self._count:
            for vertex in self._labels:
                self._check_range(vertex)

    def _shape(self) -> tuple[int, int]:
        return self._first_mode or self._count, self._count - self._first_mode

    def add(self, words: list[str]) -> None:
        if not self._section:
            raise self._fault(f"a Pajek network starts with *Vertices, not {shown(' '.join(words))}")
        if self.lists_vertices:
            self._add_vertex(words)
        elif self._section == "matrix":
            self._add_entries(words)
        elif re.fullmatch(r"\d+:", words[0]):
            self._add_links(words[1:], words[0][:-1])
        else:
            self._add_links(words, self._relation)

    def _add_edge(self, ends: list[Hashable], values: dict[str, Any], directed: bool, relation: str) -> None:
        if ends[0] != ends[1]:
            self._relations[len(self._listing.lines)] = relation
        self._listing.add_edge(ends, values, directed, self.line)

    def _add_vertex(self, words: list[str]) -> None:
        if (vertex := self._integer(words[0])) in self._labels:
            raise self._fault(f"another vertex has the number {vertex} too")
        self._labels[vertex] = label = words[1] if len(words) > 1 else str(vertex)
        self._numbers[label] = -1 if label in self._numbers else vertex
        self._places[vertex] = dict(zip("xy", map(number_in, words[2:]), strict=False))

    def _add_entries(self, words: list[str]) -> None:
        for word in words:
            if isinstance(value := number_in(word), str):
                raise self._fault(f"the entry {shown(word)} is not a number")
            if value:
                row, column = divmod(self._entries, self._shape()[1] or 1)
                ends: list[Hashable] = [
                    self._vertex(str(end + 1)) for end in (row, column + self._first_mode)
                ]
                self._add_edge(ends, {"weight": value}, not self._first_mode, self._relation)
            self._entries += 1

    def _add_links(self, words: list[str], relation: str) -> None:
        directed = self._section.startswith("arcs")
        if self._section.endswith("list") and words:
            tail, *heads = map(self._vertex, words)
            for head in heads:
                self._add_edge([tail, head], {"weight": 1}, directed, relation)
            return
        if len(words) < 2:
            raise self._fault("an edge needs two vertices")
        rest = words[2:]
        weighted = bool(rest) and (len(rest) % 2 == 1 or not rest[0][:1].isalpha())
        values: dict[str, Any] = {"weight": number_in(rest.pop(0)) if weighted else 1}
        for key, value in zip(rest[::2], rest[1::2], strict=False):
            if key.lower() not in _DRAWING:
                values["label" if key.lower() == "l" else key] = value
        self._add_edge([self._vertex(words[0]), self._vertex(words[1])], values, directed, relation)

    def _integer(self, word: str) -> int:
        if not isinstance(number := number_in(word), int):
            raise self._fault(f"{shown(word)} is not a whole number")
        return number

    def _vertex(self, word: str) -> int:
        """By its number, or by a label that no other has."""
        if not word.isdecimal() and self._numbers.get(word, -1) >= 0:
            return self._numbers[word]
        if (vertex := self._integer(word)) not in self._labels:
            self._check_range(vertex)
        return vertex

    def _check_range(self, vertex: int) -> None:
        if len(self._labels) == self._count or not 1 <= vertex <= self._count:
            raise self._fault(f"the vertex {shown(vertex)} is not among the {self._count:,} of *Vertices")

    def table(self) -> EdgeTable:
        if not self._section:
            raise InputError("the file has no line *Vertices")
        self._end_section()
        listing, vertices = self._listing, list[Any](self._labels)
        if len(vertices) < self._count:
            few = self._count <= _FEW_UNUSED + len(listing.ends)
            vertices = list(range(1, self._count + 1)) if few else sorted({*vertices, *listing.ends})
        if len(set(self._relations.values())) > 1:  # opposite arcs of two relations are two edges
            listing.ids = {edge: f"relation {relation}" for edge, relation in self._relations.items()}
        spread = len({tuple(place.values()) for place in self._places.values()}) > 1  # NetworkX writes zeros
        listing.vertices = {vertex: self._places.get(vertex, {}) if spread else {} for vertex in vertices}
        labels: list[Hashable] = [self._labels.get(vertex, str(vertex)) for vertex in vertices]
        return listing.table(labels if len(set(labels)) == len(labels) else None)
