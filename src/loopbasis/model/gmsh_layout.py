"""What a writer must know of a Gmsh file in order to add lines to it."""

from collections.abc import Mapping
from typing import NamedTuple

from loopbasis.arrays import Longs

Span = tuple[int, int]  # of bytes


class Head(NamedTuple):
    """The counts with which a section starts."""

    span: Span
    counts: list[int]


class GmshLayout(NamedTuple):
    data: bytes
    version: float
    binary: bool
    order: str  # of bytes: "<" or ">"
    size_type: str
    node_tags: Longs  # per vertex
    names: Mapping[tuple[int, int], str]  # of the physical groups, by dimension and tag
    spans: Mapping[str, Span]  # of the sections' bodies, by their names in lower case
    elements: Head
    entities: Head | None  # of version 4, if it has them
    curves_at: int  # where the entities' points end
    last_element: int  # these three are the highest tags in use
    last_entity: int
    last_group: int
