"""A Gmsh file as it was, byte for byte, with more physical groups of directed lines.

Each group gets a curve of its own. A line with a coefficient of n stands n times, as in Gmsh's own chains.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, starts_of
from loopbasis.model.gmsh_layout import GmshLayout, Span

_LINE = 1  # Gmsh's type of element
Edit = tuple[Span, bytes]


class Group(NamedTuple):
    name: str
    lines: Array  # rows of two vertices


def gmsh_pieces(file: GmshLayout, points: Floats, groups: Sequence[Group]) -> Iterator[bytes]:
    edits = [_names(file, groups), *_elements(file, groups)] if groups else []
    if groups and file.version > 4:
        edits += _entities(file, points, groups)
    at = 0
    for (start, end), new in sorted(edits, key=lambda edit: edit[0]):
        yield from (file.data[at:start], new)
        at = end
    yield file.data[at:]


def _rows(file: GmshLayout, *fields: tuple[str, Any]) -> bytes:
    """One record, as text or in binary. A field is a NumPy type and its values."""
    if file.binary:
        return b"".join(np.asarray(values, file.order + kind).tobytes() for kind, values in fields)
    return (
        " ".join(str(value) for _, values in fields for value in np.ravel(values).tolist()).encode() + b"\n"
    )


def _table(file: GmshLayout, kind: str, rows: Array) -> bytes:
    if file.binary:
        return _rows(file, (kind, rows))
    return "".join(" ".join(map(str, row)) + "\n" for row in rows.tolist()).encode()


def _new_section(file: GmshLayout, after: str, name: str, body: bytes) -> Edit:
    at = file.data.index(b"\n", file.spans[after][1]) + 1
    return (at, at), b"$%s\n%s$End%s\n" % (name.encode(), body, name.encode())


def _names(file: GmshLayout, groups: Sequence[Group]) -> Edit:
    span = file.spans.get("physicalnames")
    old = [line for line in file.data[slice(*span)].splitlines() if line.strip()][1:] if span else []
    new = [f'1 {tag} "{group.name}"'.encode() for tag, group in enumerate(groups, file.last_group + 1)]
    body = b"\n".join([b"%d" % len(old + new), *old, *new, b""])
    return (span, body) if span else _new_section(file, "meshformat", "PhysicalNames", body)


def _entities(file: GmshLayout, points: Floats, groups: Sequence[Group]) -> list[Edit]:
    size, curves = file.size_type, b""
    for entity, tag, group in zip(count(file.last_entity + 1), count(file.last_group + 1), groups):
        box = [extreme(points[group.lines], axis=(0, 1)) for extreme in (np.min, np.max)]
        curves += _rows(file, ("i4", entity), ("f8", box), (size, 1), ("i4", tag), (size, 0))
    counts = _rows(file, (size, np.add(file.entities.counts if file.entities else 0, [0, len(groups), 0, 0])))
    if file.entities:
        return [(file.entities.span, counts), ((file.curves_at, file.curves_at), curves)]
    after = "physicalnames" if "physicalnames" in file.spans else "meshformat"
    return [_new_section(file, after, "Entities", counts + curves + b"\n" * file.binary)]


def _elements(file: GmshLayout, groups: Sequence[Group]) -> list[Edit]:
    """The lines go last, so that the old elements keep their places."""
    start = starts_of(np.array([len(group.lines) for group in groups])) + file.last_element + 1
    blocks = b"".join(
        _block(file, index + 1, np.arange(start[index], start[index + 1]), file.node_tags[group.lines])
        for index, group in enumerate(groups)
    )
    old, added, end = file.elements.counts, start[-1] - start[0], file.spans["elements"][1]
    end -= file.binary and file.data[end - 1 : end] == b"\n"  # which follows the last number
    if file.version < 4:
        counts = b"%d\n" % (old[0] + added)
    else:
        counts = _rows(file, (file.size_type, [old[0] + len(groups), old[1] + added, old[2], start[-1] - 1]))
    return [(file.elements.span, counts), ((end, end), blocks)]


def _block(file: GmshLayout, number: int, tags: Array, nodes: Array) -> bytes:
    """The lines of the new group with this number, counted from 1."""
    entity, size = file.last_entity + number, file.size_type
    if file.version > 4:
        return _rows(file, ("i4", [1, entity, _LINE]), (size, len(tags))) + _table(
            file, size, np.c_[tags, nodes]
        )
    own = [file.last_group + number, entity]
    head = _rows(file, ("i4", [_LINE, len(tags), len(own)])) if file.binary else b""
    shared = np.tile(own if file.binary else [_LINE, len(own), *own], (len(tags), 1))
    return head + _table(file, "i4", np.c_[tags, shared, nodes])
