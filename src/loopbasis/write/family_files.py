"""Ring families as JSON, as CSV and as lines in space. `docs/results.md` describes the files."""

import csv
import io
import json
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged
from loopbasis.kernels.ragged import owners
from loopbasis.model.cycles import FORMAT_VERSION, plain
from loopbasis.model.families import Families
from loopbasis.write.polylines import required_coordinates
from loopbasis.write.result_csv import cell

_LISTS_PER_PIECE = 5_000


def json_pieces(families: Families) -> Iterator[str]:
    """The document in pieces, a family to a line."""
    source, examples = families.source, families.examples
    head = {
        "format_version": FORMAT_VERSION,
        "problem": "rings",
        "options": families.options,
        "reading": source.reading(),
        **({"partial": True} if families.partial else {}),
        **({"notes": source.notes} if source.notes else {}),
        "family_count": len(families),
    }
    sizes = ", ".join(
        f'{{"weight": {size.weight}, "families": {size.families}, "rings": {_digits(size.rings)}}}'
        for size in families.sizes()
    )
    total = _digits(sum(families.counts))
    yield f'{json.dumps(head)[:-1]}, "ring_count": {total}, "sizes": [{sizes}], "families": ['

    named = source.named(np.arange(source.vertex_count, dtype=np.int32))
    names = named.tolist() if named.dtype.kind in "iuU" else list(map(plain, named.tolist()))
    rows, cells = (
        zip(families.weights.tolist(), families.counts, _members(families), strict=True),
        families.walk_cells,
    )
    for index, (weight, count, (vertices, edges, walk, steps)) in enumerate(rows):
        ring = {"vertices": [names[v] for v in walk], "edges": steps}
        if cells is not None:
            ring["cells"] = cells[examples.start[index] : examples.start[index + 1]].tolist()
        rest = json.dumps({"vertices": [names[v] for v in vertices], "edges": edges, "ring": ring})
        yield ("," if index else "") + f'\n{{"weight": {weight}, "count": {_digits(count)}, {rest[1:]}'
    yield "\n]}\n"


def _members(families: Families) -> Iterator[tuple[list[int], list[int], list[int], list[int]]]:
    """Each family's vertices and edges, and then those of its first ring. In most molecules, that is all."""
    rings = _lists(families.walks), _lists(families.examples)
    if families.all_edges is None and sum(families.counts) == len(families):
        return ((sorted({*walk}), sorted({*steps}), walk, steps) for walk, steps in zip(*rings, strict=True))
    return zip(_lists(families.vertices), _lists(families.edges), *rings, strict=True)


def csv_pieces(families: Families) -> Iterator[str]:
    """A row for each edge of each family."""
    source = families.source
    labels = source.labels
    if labels is not None and labels.dtype.kind not in "iu" and not all(str(v).isascii() for v in labels):
        yield "\ufeff"  # without this mark, Excel reads UTF-8 as a local code page
    partial = [True] * families.partial
    yield "family,weight,count,from,to,edge,edge_weight" + ",partial" * families.partial + "\n"

    def described(edges: Ints) -> list[Any]:
        rows = zip(
            source.named_ends[edges].tolist(), edges.tolist(), source.weights[edges].tolist(), strict=True
        )
        return [[cell(u), cell(v), edge, weight, *partial] for (u, v), edge, weight in rows]

    rows = zip(families.weights.tolist(), families.counts, _lists(families.edges, described), strict=True)
    for index, (weight, count, edges) in enumerate(rows):
        text, head = io.StringIO(), [index, weight, Decimal(count)]
        writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows(head + edge for edge in edges)
        yield text.getvalue()


def obj_pieces(families: Families) -> Iterator[str]:
    """An object for each family, with a line for each of its edges."""
    points = required_coordinates(families.source)
    yield f"# {_comment(families)}\n"
    ends = _own_ends(families) + 1
    rows = zip(_lists(families.vertices), pairwise(families.edges.start.tolist()), strict=True)
    for index, (vertices, (first, last)) in enumerate(rows):
        yield f"o family_{index}\n" + "".join(f"v {x} {y} {z}\n" for x, y, z in points[vertices].tolist())
        yield "".join(f"l {u} {v}\n" for u, v in ends[first:last].tolist())


def vtk_pieces(families: Families) -> Iterator[str]:
    """Legacy polygonal data, with a line for each edge of each family that carries its index and weight."""
    points, owner = required_coordinates(families.source)[families.vertices.items], owners(families.edges)
    yield f"# vtk DataFile Version 3.0\n{_comment(families)}\n"
    yield f"ASCII\nDATASET POLYDATA\nPOINTS {len(points)} double\n"
    yield from (f"{x} {y} {z}\n" for x, y, z in points.tolist())
    if len(owner):
        yield f"LINES {len(owner)} {3 * len(owner)}\n"
        yield from (f"2 {u} {v}\n" for u, v in _own_ends(families).tolist())
        yield f"CELL_DATA {len(owner)}\nSCALARS family int 1\nLOOKUP_TABLE default\n"
        yield from (f"{index}\n" for index in owner.tolist())
        yield f"FIELD FieldData 1\nweight 1 {len(owner)} double\n"
        yield from (f"{weight}\n" for weight in families.weights[owner].tolist())


def _comment(families: Families) -> str:
    noun = "primitive rings" if families.primitive else "ring families"
    return f"loopbasis: {len(families)} {noun}{', partial' * families.partial}"


def _own_ends(families: Families) -> Longs:
    """The ends of each family's edges, as places in `families.vertices.items`."""
    vertices, edges = families.vertices, families.edges
    keys = owners(vertices).astype(np.int64) << 32 | vertices.items
    return np.searchsorted(
        keys, owners(edges).astype(np.int64)[:, None] << 32 | families.source.ends[edges.items]
    )


def _digits(count: int) -> str:
    """`str` refuses integers of more than 4,300 digits."""
    return str(Decimal(count))


def _lists(lists: Ragged, convert: Callable[[Ints], list[Any]] = np.ndarray.tolist) -> Iterator[list[Any]]:
    """Each list, converted a few thousand at a time, so that millions need little memory."""
    for first in range(0, len(lists.start) - 1, _LISTS_PER_PIECE):
        start = lists.start[first : first + _LISTS_PER_PIECE + 1].tolist()
        items = convert(lists.items[(base := start[0]) : start[-1]])
        yield from [items[low - base : high - base] for low, high in pairwise(start)]
