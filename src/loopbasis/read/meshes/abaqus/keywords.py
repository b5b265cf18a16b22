"""The syntax of an Abaqus deck: keyword lines with their data, and the names of elements."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, spans
from loopbasis.errors import InputError, shown
from loopbasis.read.meshes.cells import share_triangles
from loopbasis.read.meshes.values import lines_counted_from
from loopbasis.read.text.decoding import fault_at
from loopbasis.read.text.numerals import coordinates, integers
from loopbasis.read.text.rows import Rows, scan

_COMMENT = re.compile(rb"^[ \t]*\*\*.*", re.MULTILINE)
# A line that ends in a comma goes on, if more parameters follow.
_KEYWORD = re.compile(
    rb"^[ \t]*\*((?:[^\n]*,[ \t]*\n(?=[^\n*]*=|[ \t]*(?i:generate)\b))*[^\n]*)\n", re.MULTILINE
)
_PARAMETER = re.compile(r'(?:"[^"]*"|[^,])+')
_FORTRAN_EXPONENT = re.compile(rb"[dD](?<=[\d.].)(?=[-+]?\d)")

_FLAT = {3: "triangle", 6: "triangle", 4: "quad", 8: "quad", 9: "quad"}
_SOLID = {4: "tetra", 10: "tetra", 5: "pyramid", 13: "pyramid", 6: "wedge", 15: "wedge", 8: "hexahedron"}
_SOLID |= {20: "hexahedron", 27: "hexahedron"}
# The number in a name is that of the nodes.
_FAMILIES = (
    (
        re.compile(
            r"(?:(?:[ADEFQ]|EM)?C3D|DCC3D|Q3D|F3D(?=[68])|COH3D|GK3D(?=[68])|SC|CSS)(\d+)(?![\dL])[A-UW-Z]*"
        ),
        _SOLID,
    ),
    (re.compile(r"(?:D?S|STRI|(?:SF)?M3D|[RF]3D)(\d)(?:5|[A-Z]+5?)?"), _FLAT),
    (re.compile(r"(?:CP[SE]|CPEG|CG?AX|(?:[AD]|DC|EM)C(?:2D|AX)|COH(?:2D|AX)|WARP2D)(\d)[A-Z]*"), _FLAT),
)
# A curved beam has its middle node between its ends.
_BEAM = re.compile(
    r"(?:(?:B[23]|PIPE[23]|ELBOW3|D?SAX|MG?AX)(?:(2)|[13])|(?:T[23]D|(?:DC|DCC|AC)1D)(?:(3)|2)|FRAME).*"
)
_NO_FACES = re.compile(
    r"(SPRING|DASHPOT|MASS|ROTARYI|HEATCAP|CONN[23]D|R2D|RAX|RB[23]D|"
    r"SFMG?AX|SAXA|D?GAP|DCOUP|JOINT|ITT|ISL|PSI|DRAG|F2D|FAX|FLINK|FP[23]D|FPC[23]D|PC3D|PD3D|D$).*"
)

# Names may be cut short.
_KEYWORDS = ("ELEMENT", "ELSET", "INSTANCE", "SYSTEM", "ASSEMBLY")
_PARAMETERS = ("ELSET", "GENERATE", "INSTANCE", "NAME", "PART", "SYSTEM", "TYPE")


class Keyword(NamedTuple):
    name: str  # in upper case and without blanks, as are the parameters' names
    parameters: dict[str, str]
    text: bytes
    start: int  # of its data lines
    end: int

    def fault(self, cause: str) -> InputError:
        return fault_at(self.text, self.start - 1, cause)

    def required(self, parameter: str) -> str:
        if not self.parameters.get(parameter):
            raise self.fault(f"*{self.name} lacks the parameter {parameter}")
        return self.parameters[parameter]

    def lines(self) -> list[list[str]]:
        lines = self.text[self.start : self.end].decode().split("\n")
        return [[word.strip().strip('"') for word in line.split(",")] for line in lines if line.strip()]

    def reals(self) -> list[Floats]:
        """Each line's numbers, where an empty field is 0."""
        try:
            rows = [[word.upper().replace("D", "E") or "0" for word in line] for line in self.lines()]
            return [np.pad(np.array(row, np.float64), (0, 9)) for row in rows]
        except ValueError:
            raise self.fault(f"the lines below *{self.name} must hold numbers") from None

    def nodes(self) -> list[tuple[Array, Floats]]:
        """Batches of numbers and coordinates. One that is left out is 0."""
        with lines_counted_from(self.text, self.start):
            return [(integers(rows.column(0), "node number"), _points(rows)) for rows in self._rows()]

    def elements(self) -> tuple[str, Array]:
        """The shape, and rows of each element's number and nodes. A row may take several lines."""
        shape, size = self._element_type()
        words, firsts = [np.zeros(0, np.int64)], [np.zeros(0, np.bool_)]
        with lines_counted_from(self.text, self.start):
            for rows in self._rows():
                sizes = rows.sizes if size else np.ones_like(rows.sizes)
                fields = rows.runs(0, sizes)
                given = fields.end > fields.start
                words.append(integers(fields[given], "element or node number"))
                firsts.append((spans(0 * sizes, sizes) == 0)[given])
        numbers, is_first = np.concatenate(words), np.concatenate(firsts)
        starts = np.flatnonzero(is_first)
        if np.all(np.diff(starts, append=len(numbers)) > size):  # CalculiX ignores what else a line holds
            table = numbers[starts[:, None] + np.arange(1 + size)]
        elif len(numbers) % (1 + size) == 0 and is_first[:: 1 + size].all():
            table = numbers.reshape(-1, 1 + size)
        else:
            raise self.fault(f"each element of the type {self.parameters['TYPE']} must have {size} nodes")
        if self.parameters["TYPE"].upper() == "F3D4" and share_triangles(table[:, 1:]):
            shape = "tetra"  # as in CalculiX, where Abaqus means a quadrilateral
        return shape, table[:, [0, 1, size]] if shape == "line" else table

    def _element_type(self) -> tuple[str, int]:
        name = self.required("TYPE").upper()
        for pattern, shapes in _FAMILIES:
            if (match := pattern.fullmatch(name)) and len(match[1]) < 3 and int(match[1]) in shapes:
                return shapes[int(match[1])], int(match[1])
        if beam := _BEAM.fullmatch(name):
            return "line", 3 if beam.lastindex else 2
        if not _NO_FACES.fullmatch(name):
            raise self.fault(f"the element type {shown(name)} is not supported")
        return "vertex", 0

    def _rows(self) -> Iterator[Rows]:
        return scan(_FORTRAN_EXPONENT.sub(b"e", self.text[self.start : self.end]), 0, b",")


def _points(rows: Rows) -> Floats:
    points, sizes = np.zeros((len(rows), 3)), np.minimum(rows.sizes - 1, 3)
    fields = rows.runs(1, sizes)
    given = fields.end > fields.start
    points.ravel()[spans(3 * np.arange(len(rows)), sizes)[given]] = coordinates(fields[given])
    return points


def keywords_in(text: bytes) -> Iterator[Keyword]:
    text = _COMMENT.sub(b"", text)
    lines = list(_KEYWORD.finditer(text))
    for line, end in zip(lines, [*(line.start() for line in lines[1:]), len(text)], strict=False):
        pairs = [word.partition("=") for word in _PARAMETER.findall(line[1].decode()) or [""]]
        named = [("".join(name.split()).upper(), value.strip().strip('"')) for name, _, value in pairs]
        parameters = {_in_full(name, _PARAMETERS): value for name, value in named[1:]}
        yield Keyword(_in_full(named[0][0], _KEYWORDS), parameters, text, line.end(), end)


def _in_full(name: str, known: tuple[str, ...]) -> str:
    return next((word for word in known if len(name) > 2 and word.startswith(name)), name)
