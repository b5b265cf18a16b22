"""Nodes and elements of MSH 4, which come in a block for each geometric entity."""

from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.read.meshes.gmsh.sections import Sections
from loopbasis.read.meshes.gmsh.types import Elements, type_of
from loopbasis.read.meshes.values import Values


def nodes(sections: Sections) -> tuple[Array, Array]:
    values, tags, points = sections.values("Nodes"), [np.zeros(0, np.int64)], [np.zeros((0, 3))]
    for dimension, _, parametric, count in _blocks(sections, values, "nodes"):
        coordinates = "f8", 3 + (min(max(dimension, 0), 3) if parametric else 0)
        if sections.version == 4:
            numbers, rows = values.records(count, ("i4", 1), coordinates)
        else:
            numbers, rows = values.integers(count, sections.size_type), values.records(count, coordinates)[0]
        tags.append(numbers.ravel())
        points.append(rows[:, :3])
    return np.concatenate(tags), np.concatenate(points)


def elements(sections: Sections) -> Iterator[Elements]:
    values, groups = sections.values("Elements"), _groups(sections)
    for dimension, entity, code, count in _blocks(sections, values, "elements"):
        shape, size = type_of(code)
        cells = values.records(count, ("i4" if sections.version == 4 else sections.size_type, 1 + size))[0]
        yield Elements(
            shape, cells[:, 1:], [(tag, np.arange(count)) for tag in groups.get((dimension, entity), ())]
        )


def highest_tags(sections: Sections) -> list[int]:
    """Of an element, an entity and a physical group, in version 4.1."""
    values, groups = sections.values("Elements"), _groups(sections)
    element, entities = 0, [0, *(entity for _, entity in groups)]
    for _, entity, code, count in _blocks(sections, values, "elements"):
        rows = values.records(count, (sections.size_type, 1 + type_of(code)[1]))[0]
        element = max(element, int(rows[:, 0].max(initial=0)))
        entities.append(entity)
    return [element, max(entities), max((abs(tag) for tags in groups.values() for tag in tags), default=0)]


def _blocks(sections: Sections, values: Values, what: str) -> Iterator[tuple[int, int, int, int]]:
    """Each block's dimension, entity, kind and size. The caller takes its values."""
    old = sections.version == 4
    blocks, left = values.integers(2 if old else 4, sections.size_type)[:2].tolist()
    for _ in range(blocks):
        first, second, kind = values.integers(3, "i4").tolist()
        count = values.integer(sections.size_type)
        yield (second, first, kind, count) if old else (first, second, kind, count)
        left -= count
    values.finish()
    if left:
        raise InputError(f"this is not a valid Gmsh file: it does not have as many {what} as it says")


def _groups(sections: Sections) -> dict[tuple[int, int], list[int]]:
    """The physical groups of each entity, by its dimension and number."""
    groups, size = {}, sections.size_type
    for name in filter(sections.__contains__, ("Entities", "PartitionedEntities")):
        values, partitioned = sections.values(name), name != "Entities"
        if partitioned:
            values.records(values.integers(2, size)[1].item(), ("i4", 2))  # the ghost entities
        for dimension, count in enumerate(values.integers(4, size).tolist()):
            for _ in range(count):
                entity, own = values.integer("i4"), True
                if partitioned:  # the wall between two partitions bears the groups of what it divides
                    own = values.integers(2, "i4")[0] == dimension
                    values.integers(values.integer(size), "i4")
                values.reals(6 if dimension or sections.version == 4 else 3)
                tags = values.integers(values.integer(size), "i4").tolist()
                groups[dimension, entity] = tags if own else []
                if dimension:
                    values.integers(values.integer(size), "i4")
    return groups
