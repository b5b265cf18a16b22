"""Medit, in text and binary. meshio refuses curved cells and most keywords, and rounds coordinates."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, shown
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import Link
from loopbasis.model.skeleton import changed
from loopbasis.read.meshes.cells import SOLID, Block, CellData, Numbering, mesh_of_cells
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.regions import numbered_parts, parts_from
from loopbasis.read.meshes.values import Values, numbers_in
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded, without_comments

# For each shape: its keyword, and from the first order to the fourth, its code in binary and its nodes.
_SHAPES = {
    "line": ("edges", (5, 25, 92, 93), (2, 3, 4, 5)),
    "triangle": ("triangles", (6, 24, 90, 91), (3, 6, 10, 15)),
    "quad": ("quadrilaterals", (7, 27, 88, 89), (4, 9, 16, 25)),
    "tetra": ("tetrahedra", (8, 30, 96, 97), (4, 10, 20, 35)),
    "wedge": ("prisms", (9, 86, 102, 103), (6, 18, 40, 75)),
    "hexahedron": ("hexahedra", (10, 33, 98, 99), (8, 27, 64, 125)),
    "pyramid": ("pyramids", (49, 87, 100, 101), (5, 14, 30, 55)),
}
_CELLS = {
    word + (f"{'q' if shape in ('quad', 'hexahedron') else 'p'}{order}" if order > 1 else ""): (
        shape,
        code,
        size,
    )
    for shape, (word, codes, sizes) in _SHAPES.items()
    for order, code, size in zip((1, 2, 3, 4), codes, sizes, strict=True)
}
_KEYWORDS = {3: "dimension", 4: "vertices", 46: "polyhedra", 47: "polygons", 82: "periodicvertices"} | {
    code: word for word, (_, code, _) in _CELLS.items()
}
# For each shape: the code of the keyword that orders its nodes at the second order, and the indices by
# which that knows each corner, in units of the order.
_CORNERS = {
    "triangle": (129, "100 010 001"),
    "quad": (131, "00 10 11 01"),
    "tetra": (133, "1000 0100 0010 0001"),
    "pyramid": (135, "000 100 110 010 001"),
    "wedge": (137, "1000 0100 0010 1001 0101 0011"),
    "hexahedron": (139, "000 100 110 010 001 101 111 011"),
}
_ORDERINGS = {
    f"{_SHAPES[shape][0]}{'q' if shape in ('quad', 'hexahedron') else 'p'}{order}ordering": (
        shape,
        order,
        code + step,
    )
    for shape, (code, _) in _CORNERS.items()
    for order, step in enumerate((14, 0, 1, 15), 1)
}
_KEYWORDS |= {code: word for word, (_, _, code) in _ORDERINGS.items()}
_END = 54
_SYNONYMS = {"hexaedra": "hexahedra", "pentahedra": "prisms", "quadrangles": "quadrilaterals"}
_COMMENTS = re.compile(rb"comments\s+(\d{1,9})[ \t]*\n", re.IGNORECASE)
_WORD = re.compile(rb"(?<![^\s])(?!nan|inf)[a-z]\w*", re.IGNORECASE)


def parse(data: bytes, context: Context) -> Mesh:
    binary = data[:4] in (b"\1\0\0\0", b"\0\0\0\1")
    text = b"" if binary else without_comments(decoded(data))
    dimension, points, pairs = 3, np.zeros((0, 3)), []
    found: list[tuple[str, Array, Array]] = []
    corners: dict[tuple[str, int], Array] = {}  # by shape and number of nodes
    for word, values, whole, real in _binary_sections(data) if binary else _text_sections(text):
        if word == "dimension":
            if (dimension := values.integer("i4")) not in (2, 3):
                raise InputError(f"the dimension is {dimension}, not 2 or 3")
        elif word == "vertices":
            points = values.records(values.integer(whole), (real, dimension), (whole, 1))[0]
        elif word == "periodicvertices":
            pairs += values.records(values.integer(whole), (whole, 2))
        elif word in _CELLS:
            cells, references = values.records(values.integer(whole), (whole, _CELLS[word][2]), (whole, 1))
            found.append((_CELLS[word][0], cells, references.ravel()))
        elif word in _ORDERINGS:
            shape, order, _ = _ORDERINGS[word]
            corners[shape, _SHAPES[shape][2][order - 1]] = _corner_places(shape, order, values, whole)
        else:
            raise InputError(f"Medit's {word} are not supported")
        values.finish()
    numbering = Numbering(np.arange(1, len(points) + 1))
    blocks = [
        Block(shape, numbering.places(cells)[:, corners.get((shape, cells.shape[1]), slice(None))])
        for shape, cells, _ in found
    ]
    parts = parts_from(_references(found))
    mesh = mesh_of_cells(points, blocks, context.reading.region, CellData(parts.copy))
    links = [Link(numbering.places(rows), None) for rows in pairs]
    return changed(as_printed(mesh, text), periods=links)


def _corner_places(shape: str, order: int, values: Values, whole: str) -> Array:
    """Where the corners stand among a cell's nodes, from a row of indices for each node."""
    wanted = order * np.array([list(map(int, corner)) for corner in _CORNERS[shape][1].split()])
    rows = values.records(values.integer(whole), (whole, wanted.shape[1]))[0]
    corner, places = np.nonzero((wanted[:, None] == rows).all(axis=2))
    if len(rows) != _SHAPES[shape][2][order - 1] or corner.tolist() != list(range(len(wanted))):
        raise InputError(f"the ordering of the {_SHAPES[shape][0]} of order {order} does not fit their nodes")
    return places


def _references(found: list[tuple[str, Array, Array]]) -> list[tuple[str, Array]]:
    """A number that solid cells bear does not also stand for faces."""
    start = np.cumsum([0, *(len(cells) for _, cells, _ in found)])
    parts = [
        (shape in SOLID, *part)
        for (shape, _, numbers), first in zip(found, start, strict=False)
        for part in numbered_parts(numbers, first)
    ]
    solids = {name for solid, name, _ in parts if solid}
    return [(name, rows) for solid, name, rows in parts if solid or name not in solids]


def _text_sections(text: bytes) -> Iterator[tuple[str, Values, str, str]]:
    """The keywords that bear on the mesh, each with its values and the types of its integers and reals."""
    letters = np.frombuffer(text, np.uint8) | 0x20
    starts = (letters - ord("a") < 26) & (np.frombuffer(b" " + text[:-1], np.uint8) <= 32)
    words = [word for at in np.flatnonzero(starts).tolist() if (word := _WORD.match(text, at))]
    words = list(_outside_comments(text, words))
    if not words or words[0][0].lower() != b"meshversionformatted":
        start = shown(text.strip()[:30].decode(errors="replace"))
        raise InputError(f"a Medit file starts with MeshVersionFormatted, not with {start}")
    for word, end in zip(words, [*(word.start() for word in words[1:]), len(text)], strict=True):
        name = word[0].decode().lower()
        if (name := _SYNONYMS.get(name, name)) == "end":
            return
        if name in _KEYWORDS.values() or name.endswith("polygonheaders"):
            yield name, Values(numbers_in(text, word.end(), end), f"the section {word[0].decode()}"), "i", "f"


def _outside_comments(text: bytes, words: list[re.Match[bytes]]) -> Iterator[re.Match[bytes]]:
    """The keyword Comments counts lines of free text, whose words are no keywords."""
    resume = 0
    for word in words:
        if word.start() >= resume:
            yield word
            if head := _COMMENTS.match(text, word.start()):
                lines = re.compile(rb"(?:.*\n){%d}+" % int(head[1])).match(text, head.end())
                if not lines:
                    raise InputError(
                        "the section Comments holds less than it promises; is the file truncated?"
                    )
                resume = lines.end()


def _binary_sections(data: bytes) -> Iterator[tuple[str, Values, str, str]]:
    """Each keyword's code is followed by the place of the next."""
    order = "<" if data[0] else ">"
    if not 1 <= (version := Values(data[4:8], "the header", order).integer("i4")) <= 4:
        raise InputError(f"Medit's version {version} is not supported")
    whole, real, place = (
        "i8" if version == 4 else "i4",
        "f4" if version == 1 else "f8",
        8 if version > 2 else 4,
    )
    at = 8
    while (code := (head := Values(data[at : at + 12], "the file", order)).integer("i4")) != _END:
        start, at = at + 4 + place, head.integer(f"u{place}")
        if not start <= at <= len(data):
            raise InputError(f"byte {start}: this section has no end; is the file truncated?")
        if code in _KEYWORDS:
            yield (
                _KEYWORDS[code],
                Values(data[start:at], f"the section {_KEYWORDS[code]}", order),
                whole,
                real,
            )
