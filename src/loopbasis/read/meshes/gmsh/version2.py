"""Nodes and elements of MSH 2, in which an element is listed once for each of its physical groups."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.read.meshes.gmsh.sections import Sections
from loopbasis.read.meshes.gmsh.types import Elements, type_of
from loopbasis.read.meshes.regions import numbered_parts
from loopbasis.read.text.numerals import integers
from loopbasis.read.text.rows import scan


def nodes(sections: Sections) -> tuple[Array, Array]:
    if "ParametricNodes" in sections:
        raise InputError("parametric nodes are not supported in version 2; save the mesh without them")
    count, values = sections.counted("Nodes")
    tags, points = values.records(count, ("i4", 1), ("f8", 3))
    values.finish()
    return tags.ravel(), points


def elements(sections: Sections) -> Iterator[Elements]:
    for code, tag_count, _, rows in (_from_binary if sections.binary else _from_text)(sections):
        groups = numbered_parts(rows[:, 0]) if tag_count else []
        yield Elements(type_of(code)[0], rows[:, tag_count:], [(int(tag), at) for tag, at in groups])


def highest_tags(sections: Sections) -> list[int]:
    """Of an element, an entity and a physical group."""
    highest = [[0, 0, 0]]
    for _, tag_count, numbers, rows in (_from_binary if sections.binary else _from_text)(sections):
        group, entity = np.pad(np.abs(rows[:, :tag_count]).max(axis=0), (0, 2))[:2]
        highest.append([(numbers if sections.binary else integers(numbers, "element")).max(), entity, group])
    return list(map(int, np.max(highest, axis=0)))


def _from_text(sections: Sections) -> Iterator[tuple[int, int, Any, Array]]:
    """Batches of a type, a number of tags, the elements' numbers unparsed, and rows of tags and nodes."""
    start, end = sections.span("Elements")
    left = None
    for rows in scan(sections.data[:end] + b"\n", start):
        if left is None:
            left, rows = int(integers(rows.row(0), "number of elements")[0]), rows[1:]
        left -= len(rows)
        rows.require(rows.sizes > 3, "the element {} has no nodes")
        codes, counts = (integers(rows.column(at), "element's type or number of tags") for at in (1, 2))
        rows.require((counts >= 0) & (counts < rows.sizes), "the element {} has a wrong number of tags")
        keys = np.clip(codes, -1, 999) << 32 | counts
        for first in np.sort(np.unique(keys, return_index=True)[1]).tolist():
            code, count, alike = int(codes[first]), int(counts[first]), rows[keys == keys[first]]
            width = count + type_of(code)[1]
            alike.require(alike.sizes == 3 + width, "the element {} has a wrong number of nodes for its type")
            values = integers(alike.columns(3, width), "tag or node").reshape(-1, width)
            yield code, count, alike.column(0), values
    if left != 0:
        raise InputError("this is not a valid Gmsh file: $Elements does not have as many lines as it says")


def _from_binary(sections: Sections) -> Iterator[tuple[int, int, Any, Array]]:
    """Gmsh heads each element with its type, so a run of equal heads is taken at once."""
    left, values = sections.counted("Elements")
    words, at = values.rest("i4"), 0
    while left > 0 and at + 3 <= len(words):
        code, count, tag_count = head = words[at : at + 3].tolist()
        size = 3 + count * (1 + tag_count + type_of(code)[1])
        if count < 1 or tag_count < 0 or at + size > len(words):
            break
        runs = words[at : at + size * min((len(words) - at) // size, 4096)].reshape(-1, size)
        runs = runs[: np.append((runs[:, :3] == head).all(axis=1), False).argmin()]
        rows = runs[:, 3:].reshape(len(runs) * count, -1)
        yield code, tag_count, rows[:, 0], rows[:, 1:]
        left, at = left - len(runs) * count, at + runs.size
    if left or at != len(words):
        raise InputError("this is not a valid Gmsh file: $Elements does not have as many elements as it says")
