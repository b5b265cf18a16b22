"""Files of atoms. ASE parses them, and each frame or structure is an input."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from loopbasis.errors import InputError
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.atoms.doubts import LISTED_BONDS, UNREAD_SYMMETRY
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.formats import extension_of
from loopbasis.read.objects.ase import convert
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded

_ASE_NAMES = {
    "cif": "cif",
    "xyz": "extxyz",
    "extxyz": "extxyz",
    "poscar": "vasp",
    "vasp": "vasp",
    "pdb": "proteindatabank",
    "lammpstrj": "lammps-dump-text",
    "dump": "lammps-dump-text",
    "lmp": "lammps-data",
    "data": "lammps-data",
    "cfg": "cfg",
}
_UNIT = re.compile(r"^ *A *= *(\S+)", re.MULTILINE)


def split(data: bytes, context: Context) -> Iterator[Any]:
    extension = extension_of(f"atoms.{context.reading.format}" if context.reading.format else context.name)
    if extension not in _ASE_NAMES:
        raise InputError(f"give the format of the atoms, as one of {', '.join(_ASE_NAMES)}")
    read, format = require("ase.io", "atoms", "reading atoms").read, _ASE_NAMES[extension]
    text = decoded(data).decode(errors="replace").rstrip("\0\x1a\n ") + "\n"
    with refusing(extension.upper()), warnings.catch_warnings(action="ignore"):
        from loopbasis.read.atoms.cif import crystals_in

        found = crystals_in(text) if format == "cif" else read(io.StringIO(text), ":", format, parallel=False)
        frames = [frame for frame in found if len(frame)]
        if extension == "pdb":
            _add_records(frames, text.splitlines())
        if extension == "cfg" and (unit := _UNIT.search(text)):  # which ASE passes over
            frames[0].set_cell(frames[0].cell * float(unit[1]), scale_atoms=True)
    if not frames:
        raise InputError("the file holds no atoms")
    yield from frames


def parse(frame: Any, context: Context) -> EdgeTable:
    return convert(frame, context.reading)


def _add_records(frames: list[Any], lines: list[str]) -> None:
    """What ASE passes over in a PDB file: the bonds, the space group, and one cell for all the models."""
    records = [line for line in lines if line.startswith(("ATOM", "HETATM"))]
    crystal = next((line for line in lines if line.startswith("CRYST1")), "")
    connected = [
        [line[at : at + 5].strip() for at in range(6, 31, 5)] for line in lines if line.startswith("CONECT")
    ]
    for frame in frames:
        number = {line[6:11].strip(): at for at, line in enumerate(records[: len(frame)])}
        for at, line in enumerate(records[: len(frame)]):
            # Without its element, a protein's CA or HG is taken for calcium or mercury. It could be either.
            guessed = not line[76:78].strip().isalpha() and re.match("[HCNO][A-Z]", line[12:16].strip())
            if guessed and len(frame.symbols[at]) > 1:
                frame.numbers[at] = 0
        frame.info[LISTED_BONDS] = [
            (number[u], number[v]) for u, *others in connected for v in others if {u, v} <= number.keys()
        ]
        if not frame.pbc.any():
            frame.cell, frame.pbc = frames[0].cell, frames[0].pbc
        if frame.cell.lengths().max() <= 1:  # which the format prescribes where there is no crystal
            frame.pbc = False
        elif (group := crystal[55:66].strip()).replace(" ", "") not in ("", "P1"):
            frame.info[UNREAD_SYMMETRY] = group
