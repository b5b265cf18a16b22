"""What GraphML and GML share: vertices and edges, each with a dictionary of attributes."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable, columns_of, labels_of, objects, positions_of
from loopbasis.model.weights import number_in

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


@dataclass
class Listing:
    """One graph, in the file's order."""

    vertices: dict[Hashable, dict[str, Any]] = field(default_factory=dict)
    ends: list[Hashable] = field(default_factory=list)  # two per edge
    attributes: list[dict[str, Any]] = field(default_factory=list)
    directed: list[bool] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    ids: dict[int, str] = field(default_factory=dict)  # of the edges that have one, by their number

    def add_vertex(self, name: Hashable, attributes: dict[str, Any], line: int) -> None:
        if name is None:
            raise InputError(f"line {line}: the node has no id")
        if self.vertices.setdefault(name, attributes) is not attributes:
            raise InputError(f"line {line}: another node has the id {shown(name)} too")

    def add_edge(self, ends: list[Hashable], attributes: dict[str, Any], directed: bool, line: int) -> None:
        if None in ends:
            raise InputError(f"line {line}: the edge has no {'source' if ends[0] is None else 'target'}")
        self.ends += ends
        self.attributes.append(attributes)
        self.directed.append(directed)
        self.lines.append(line)

    def table(self, names: list[Hashable] | None = None) -> EdgeTable:
        """`names` are the vertices' labels, if those are not their ids."""
        number = {name: at for at, name in enumerate(self.vertices or dict.fromkeys(self.ends))}
        ends = np.array([number.get(name, -1) for name in self.ends], np.int32)
        if len(ends) and ends.min() < 0:
            at = int(ends.argmin())
            raise InputError(f"line {self.lines[at // 2]}: no node has the id {shown(self.ends[at])}")
        ids = [number_in(self.ids[edge]) if edge in self.ids else None for edge in range(len(self.lines))]
        return EdgeTable(
            ends.reshape(-1, 2),
            typed_labels(names or list(number)),
            columns_of(self.attributes),
            directed=np.array(self.directed, np.bool_),
            positions=positions_of(self.vertices.values()),
            names=objects(ids) if self.ids else None,
            place=lambda edge: f"line {self.lines[edge]}",
        )


def typed_labels(names: list[Hashable]) -> Array:
    """Integers if all are written as such, as in a table."""
    if all(isinstance(name, str) and _PLAIN_INTEGER.fullmatch(name) for name in names):
        labels = labels_of([int(str(name)) for name in names])
        if labels.dtype != object:
            return labels
    return labels_of(names)
