"""Nastran's bulk data. meshio ignores coordinate systems, and takes a shell's angle for a node."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from loopbasis.errors import InputError, shown
from loopbasis.model.mesh import Mesh
from loopbasis.model.rounding import Rounding
from loopbasis.model.skeleton import changed
from loopbasis.read.meshes.cells import CORNERS, Block, CellData, Numbering, check_distinct, mesh_of_cells
from loopbasis.read.meshes.digits import rounding_in
from loopbasis.read.meshes.includes import with_includes
from loopbasis.read.meshes.nastran.cards import Card, cards_in
from loopbasis.read.meshes.nastran.names import parts_of
from loopbasis.read.meshes.nastran.systems import SYSTEMS, in_basic_system
from loopbasis.read.options import Context

_INCLUDE = re.compile(
    rb"""^[ \t]*INCLUDE[ \t]*(?P<name>'[^']*'|"[^"]*"|(?<=[ \t])[^\s$]+)[^\n]*\n""",
    re.IGNORECASE | re.MULTILINE,
)
_BULK = re.compile(r"^[ \t]*BEGIN[ \t]+BULK[ \t]*(\$.*)?$", re.IGNORECASE | re.MULTILINE)
_CARDS = {
    "line": "CBAR CBEAM CBEAM3 CBEND CROD CONROD CTUBE",
    "triangle": "CTRIA3 CTRIA6 CTRIAR CTRIAX CTRIAX6 CTRAX3 CTRAX6 CPLSTN3 CPLSTN6 CPLSTS3 CPLSTS6 CTPSTN",
    "quad": "CQUAD CQUAD4 CQUAD8 CQUAD9 CQUADR CQUADX CQUADX4 CQUADX8 CSHEAR CPLSTN4 CPLSTN8 CPLSTS4 CPLSTS8 "
    "CQPSTN",
    "tetra": "CTETRA",
    "pyramid": "CPYRAM CPYRA",
    "wedge": "CPENTA CPENTCZ",
    "hexahedron": "CHEXA CHEXCZ",
}
_SHAPES = {card: shape for shape, cards in _CARDS.items() for card in cards.split()}
_CORNER_FIELDS = {"CTRIAX6": (2, 4, 6), "CONROD": (1, 2)}
_UNSUPPORTED = re.compile(r"=|BEGIN|CTRI|CQUAD|CTET|CPYR|CPENT|CHEX|CIHEX|CIF|C[QT]AXI|CGASK|EGRID|GRIDG")
_SMALL_FIELD = 8


def split(data: bytes, context: Context) -> Iterator[bytes]:
    def holds_no_mesh(include: re.Match[bytes]) -> bool:
        return bool(
            re.compile(_BULK.pattern.encode(), re.IGNORECASE | re.MULTILINE).search(
                include.string, include.end()
            )
        )

    yield with_includes(data, context, _INCLUDE, lambda _: b"", holds_no_mesh)


def parse(data: bytes, context: Context) -> Mesh:
    text, region = data.decode(), context.reading.region
    if text.startswith("STARTFONT"):
        raise InputError("this is a bitmap font, not a Nastran mesh")
    control = text[: bulk.end()] if (bulk := _BULK.search(text)) else ""
    nodes: list[tuple[int, int]] = []  # each one's number and system
    numerals: list[str] = []
    cells: dict[str, list[list[int]]] = defaultdict(list)  # rows of number, property and corners
    others: dict[str, list[Card]] = defaultdict(list)
    for card in _bulk_cards(text[len(control) :], control):
        if card.name == "GRID":
            nodes.append((card.integer(0), card.integer(1, -1)))
            numerals += map(card.numeral, (2, 3, 4))
        elif shape := _SHAPES.get(card.name):
            corners = _CORNER_FIELDS.get(card.name) or range(2, 2 + CORNERS.get(shape, 2))
            number = card.integer(0)
            cells[shape].append(
                [
                    number,
                    number if card.name == "CONROD" else card.integer(1, number),
                    *map(card.integer, corners),
                ]
            )
        elif card.name in (*SYSTEMS, "GRDSET", "SET1", "SET3"):
            others[card.name[:3]].append(card)
    tags, systems = np.array(nodes, np.int64).reshape(-1, 2).T
    systems[systems < 0] = others["GRD"][0].integer(1, 0) if others["GRD"] else 0
    numbering, given = Numbering(tags), np.array(numerals, np.float64).reshape(-1, 3)
    tables = {shape: np.array(rows, np.int64) for shape, rows in cells.items()}
    blocks = [Block(shape, numbering.places(rows[:, 2:])) for shape, rows in tables.items()]
    labels = np.concatenate([np.zeros((0, 2), np.int64), *(rows[:, :2] for rows in tables.values())])
    check_distinct([labels[:, 0]])
    parts = CellData(partial(parts_of, control, text, others["SET"], labels[:, 0], labels[:, 1]))
    mesh = mesh_of_cells(in_basic_system(given, systems, numbering, others["COR"]), blocks, region, parts)
    rounding = rounding_in(" ".join(numerals).encode(), given)
    if rounding.digits and max(map(len, numerals)) <= _SMALL_FIELD + 1:  # a sign takes the place of a digit
        rounding = Rounding(rounding.step, min(rounding.digits, _SMALL_FIELD - 2))
    return changed(mesh, rounding=rounding)


def _bulk_cards(text: str, control: str) -> Iterator[Card]:
    for card in cards_in(text, control.count("\n") + 1):
        name, *glued = card.name.split()
        if name == "ENDDATA":
            return
        if glued and (name.rstrip("*") == "GRID" or name.rstrip("*") in _SHAPES):
            raise card.fault(f"the fields of {name} must be 8 columns wide, or have commas between them")
        if name not in _SHAPES and _UNSUPPORTED.match(name):
            what = "superelements and other sections are" if name == "BEGIN" else f"the card {shown(name)} is"
            raise card.fault(f"{what} not supported")
        yield card
    if control:
        raise InputError("the bulk data has no ENDDATA; is the file truncated?")
