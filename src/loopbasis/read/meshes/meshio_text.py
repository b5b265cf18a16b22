"""The text formats that meshio reads rightly after some checks: SU2, Netgen, FLAC3D, Tecplot and AVS UCD."""

import io
import re
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.read.foreign_readers import damaged
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.from_meshio import read_by_meshio, require_meshio
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded, starts_as_text, without_comments

_FLAGS = re.IGNORECASE | re.MULTILINE
# Each one's name, meshio's module for it, and a line that only it has.
_FORMATS = (
    ("Netgen", "netgen", rb"^mesh3d$"),
    ("SU2", "su2", rb"^NDIME ?="),
    ("Tecplot", "tecplot", rb"^VARIABLES ?="),
    ("FLAC3D", "flac3d", rb"^G \d+ "),
    ("AVS UCD", "avsucd", rb"\A(#.*\n)*\d{1,18}( \d{1,18}){4}$"),
)
# What these programs write themselves, and meshio would stop at. None of it bears on the faces.
_NETGEN_EXTRAS = re.compile(
    rb"^(?:face_transparencies|(?:face|edge)descriptors|edgesegmentsgi3)\n(?:[-\d#].*\n)*"
    rb"|^identificationnames\n\d+\n(?:(?!endmesh$|(?:materials|\w+names|\w+descriptors|face_\w+)\n\d+$).*\n)*"
    rb"|^curvedelements\n(?:(?!endmesh$).*\n)*",
    re.MULTILINE,
)
_TECPLOT_EXTRAS = re.compile(
    rb'\bDT ?= ?\([^()]*\)|\b(?:STRANDID|SOLUTIONTIME|C) ?= ?[-+.\w]+|\bAUXDATA [\w.]+ ?= ?"[^"\n]*"'
)


def parse(data: bytes, context: Context) -> Mesh:
    require_meshio("such")
    if not starts_as_text(data):
        raise InputError("the file has bytes that are not text, and this format is read only as text")
    text = single_spaced(decoded(data))
    name, module = next(
        ((name, module) for name, module, mark in _FORMATS if re.search(mark, text, _FLAGS)), ("", "")
    )
    if not name:
        raise InputError(f"the content is none of {', '.join(name for name, _, _ in _FORMATS)}")
    text = _prepared(name, text)
    reader = partial(_read, module, context.reading.region is not None)
    return as_printed(read_by_meshio(reader, text, name, context.reading), text)


def single_spaced(text: bytes) -> bytes:
    """With one blank between words, and no empty line."""
    return b"".join(b" ".join(words) + b"\n" for line in text.split(b"\n") if (words := line.split()))


def _prepared(name: str, text: bytes) -> bytes:
    """In the spelling that meshio expects. What it would pass over in silence is refused."""
    if name == "Netgen":
        if not re.search(rb"^endmesh$", text, _FLAGS):
            raise damaged(name, "it has no line endmesh")
        return _NETGEN_EXTRAS.sub(b"", re.sub(rb"(?m)^\w+$", lambda word: word[0].lower(), text))
    if name == "AVS UCD":
        text = single_spaced(without_comments(text).lower())
        nodes, cells = map(int, text.split(None, 2)[:2])
        if text.count(b"\n") <= nodes + cells or len(re.findall(rb"(?m)^\d+ -?\d+ [a-z]+ \d", text)) != cells:
            raise damaged(name, "it does not have as many nodes or cells as it says")
        return text
    if name == "FLAC3D":
        if re.search(rb"^Z B7 ", text, _FLAGS):
            raise InputError("FLAC3D's bricks of seven corners are not supported")
        text = re.sub(rb"""(?im)^([zf]group) (?:["'](.*)["']|(\w+))$""", rb'\1 "\2\3" SLOT 1', text)
        return re.sub(
            rb"(?im)^[gzf](?:group)? (?:[a-z]\d )?|(?<=[\"']) slot ", lambda word: word[0].upper(), text
        )
    if len(re.findall(rb"^(?:ZONE\b|NPOIN ?=)", text, _FLAGS)) > 1:
        raise InputError(f"the {name} file has several zones, and only one can be read")
    if name == "Tecplot":
        text = re.sub(rb"(?ms)^VARIABLES ?=.*?^ZONE\b", _distinct_variables, text.upper())
        return single_spaced(_TECPLOT_EXTRAS.sub(b" ", text))
    text = single_spaced(re.sub(rb"%.*", b"", text))
    return re.sub(rb"(?m)^(\w+) ?=", lambda key: key[1].upper() + b"=", text)


def _distinct_variables(listing: re.Match[bytes]) -> bytes:
    """meshio takes the last variable of a name for the coordinate, as in `x, y, z, Z`."""
    seen: set[bytes] = set()

    def renamed(name: re.Match[bytes]) -> bytes:
        again = name[0] in seen
        seen.add(name[0])
        return name[0] + b"%d" % name.start() * again

    return re.sub(rb'(?<=[\s=,])[XYZ](?=[\s,])|(?<=")[XYZ](?=")', renamed, listing[0])


def _name_netgen_parts(source: Any, text: bytes) -> None:
    """meshio keeps one number for each name, though many may bear it, and no name that has a blank."""
    numbers: dict[str, list[tuple[int, int]]] = {}
    for section, rows in re.findall(rb"(?m)^(materials|bcnames)\n\d+\n((?:\d.*\n)*)", text):
        dimension = source.points.shape[1] - (section == b"bcnames")
        for number, name in re.findall(r"(?m)^(\d+) (.+)", rows.decode()):
            numbers.setdefault(name, []).append((dimension, int(number)))
    source.field_data, labels = {}, source.cell_data["netgen:index"]
    for name, keys in numbers.items():
        source.cell_sets[name] = [
            np.flatnonzero(np.isin(label, [number for dimension, number in keys if dimension == block.dim]))
            for block, label in zip(source.cells, labels, strict=True)
        ]


def _finish_su2(source: Any, text: bytes) -> None:
    """meshio does not check the counts of elements, and numbers the markers that have names."""
    lists = re.findall(rb"^(?:NELEM|MARKER_ELEMS)=(.*)\n((?:\d.*\n)*+)", text, _FLAGS)
    if any(int(count) != rows.count(b"\n") for count, rows in lists):
        raise damaged("SU2", "it does not have as many elements as it says")
    number, dimension = 0, source.points.shape[1] - 1
    for tag in re.findall(rb"^MARKER_TAG= ?(.*)", text, _FLAGS):
        number = int(tag) if tag.isdigit() else number + 1
        source.field_data[tag.decode()] = [number, dimension]


class _Finite(io.TextIOWrapper):
    """Some of meshio's readers would wait at the end of a truncated file for ever."""

    _ends = 0

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        line = super().readline(size)
        self._ends += not line
        if self._ends > 10:
            raise EOFError("it ends too soon")
        return line


def _read(module: str, named: bool, path: str) -> Any:
    read = import_module(f"meshio.{module}").read
    with open(path, "rb") as stored, _Finite(stored, "utf-8") as file:
        source = read(path if module == "flac3d" else file)  # which opens it twice
        if module == "tecplot" and file.readline()[:1].isdigit():
            raise InputError("the zone has more elements than it says")
    if module == "su2":
        _finish_su2(source, Path(path).read_bytes())
    if module == "netgen" and named:
        _name_netgen_parts(source, Path(path).read_bytes())
    return source
