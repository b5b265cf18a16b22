"""Where a Gmsh file keeps its counts, and which tags it has used."""

import re
from itertools import islice

from loopbasis.errors import InputError
from loopbasis.model.gmsh_layout import GmshLayout, Head
from loopbasis.read.meshes.gmsh import version2, version4
from loopbasis.read.meshes.gmsh.sections import Sections


def layout_of(data: bytes) -> GmshLayout:
    sections = Sections(data)
    if sections.version not in (2.1, 2.2, 4.1):
        raise InputError(f"Gmsh's version {sections.version} cannot be written; save the mesh as 2.2 or 4.1")
    version, names = version2 if sections.version < 4 else version4, sections.names()
    present = filter(sections.__contains__, ("meshformat", "physicalnames", "nodes", "elements"))
    spans = {name: sections.span(name) for name in present}
    entities, curves_at = None, 0
    if version is version2:
        count = re.compile(rb"\s*(\d+)[^\n]*\n").match(sections.data, spans["elements"][0])
        assert count
        elements = Head(count.span(), [int(count[1])])
    else:
        elements = _head(sections, "Elements")
        if "Entities" in sections:
            entities, curves_at = _head(sections, "Entities"), _end_of_points(sections)
    element, entity, group = version.highest_tags(sections)
    form = sections.data, sections.version, sections.binary, sections.order, sections.size_type
    last = element, entity, max([group, *(tag for _, tag in names)])
    return GmshLayout(*form, version.nodes(sections)[0], names, spans, elements, entities, curves_at, *last)


def _head(sections: Sections, name: str) -> Head:
    values = sections.values(name)
    counts = values.integers(4, sections.size_type).tolist()
    return Head((sections.span(name)[0], _place(sections, name, values.taken)), counts)


def _end_of_points(sections: Sections) -> int:
    values = sections.values("Entities")
    for _ in range(values.integers(4, sections.size_type)[0]):
        values.records(1, ("i4", 1), ("f8", 3))
        values.integers(values.integer(sections.size_type), "i4")
    return _place(sections, "Entities", values.taken)


def _place(sections: Sections, name: str, taken: int) -> int:
    """In the file, after so many of the section's bytes or words."""
    start, end = sections.span(name)
    if sections.binary:
        return start + taken
    return next(islice(re.compile(rb"\S+\s*").finditer(sections.data, start, end), taken - 1, None)).end()
