"""Gmsh's MSH, versions 2 and 4. meshio drops or misplaces physical groups, and lacks some curved cells."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import Link
from loopbasis.model.skeleton import changed
from loopbasis.read.meshes.cells import (
    FLAT,
    SOLID,
    Block,
    CellData,
    Numbering,
    mesh_of_cells,
    without_repeats,
)
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.gmsh import version2, version4
from loopbasis.read.meshes.gmsh.sections import Sections
from loopbasis.read.meshes.regions import parts_from
from loopbasis.read.meshes.values import Values, lines_counted_from, numbers_in
from loopbasis.read.options import Context


def parse(data: bytes, context: Context) -> Mesh:
    sections, reading = Sections(data), context.reading
    version = version2 if sections.version < 4 else version4
    tags, points = version.nodes(sections)
    numbering, names = Numbering(tags), sections.names()
    blocks, groups, count = [], [], 0
    for shape, cells, members in version.elements(sections):
        dimension = 3 if shape in SOLID else 2 if shape in FLAT else int(shape == "line")
        blocks.append(Block(shape, numbering.places(cells)))
        groups += [((dimension, abs(tag)), rows + count) for tag, rows in members if tag]
        count += len(cells)
    # Each dimension numbers its groups anew, so a bare number means the highest that has it.
    top = {tag: dimension for dimension, tag in sorted(key for key, _ in groups)}
    named = [(names.get(key, ""), rows) for key, rows in groups]
    named += [
        (str(tag), rows) for (d, tag), rows in groups if top[tag] == d and str(tag) not in names.values()
    ]
    kept, parts, _ = without_repeats(blocks, parts_from(named))
    mesh = mesh_of_cells(points, kept, reading.region, CellData(parts.copy))
    mesh = changed(mesh, gmsh=data)
    if not sections.binary:
        mesh = as_printed(mesh, sections.data[slice(*sections.span("Nodes"))])
    if "Periodic" not in sections or reading.periodic is False:
        return mesh
    # A period may be that of an entity whose mesh was not saved.
    saved = (
        link._replace(pairs=link.pairs[np.isin(link.pairs, tags).all(axis=1)]) for link in _links(sections)
    )
    return changed(mesh, periods=[link._replace(pairs=numbering.places(link.pairs)) for link in saved])


def _links(sections: Sections) -> Iterator[Link]:
    """Before version 4.1, the word Affine or a negative count announces a matrix."""
    new = sections.version > 4
    if new or (sections.binary and sections.version == 4):
        values = sections.values("Periodic")
    else:
        start, end = sections.span("Periodic")
        text = re.sub(rb"(?i)affine", b"-1", sections.data[start:end])
        with lines_counted_from(sections.data, start):
            values = Values(numbers_in(text, 0, len(text)), "$Periodic")
    count_type, tag_type = (sections.size_type, sections.size_type) if new else ("i8", "i4")
    for _ in range(values.integer(tag_type)):
        values.integers(3, "i4")
        count, affine = values.integer(count_type), np.zeros(0)
        if new or count < 0:
            affine, count = values.reals(count if new else 16), values.integer(count_type)
        yield Link(
            values.records(count, (tag_type, 2))[0], affine.reshape(4, 4) if len(affine) == 16 else None
        )
    values.finish()
