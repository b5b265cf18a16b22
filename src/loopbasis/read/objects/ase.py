"""ASE's atoms, and pymatgen's structures by way of them. Atoms that are close enough are bonded."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Flags, Floats
from loopbasis.errors import InputError, listed, option, shown
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.nets import closes_up, joined_cells
from loopbasis.read.atoms import doubts
from loopbasis.read.atoms.cutoffs import Cutoff
from loopbasis.read.atoms.neighbours import close_pairs
from loopbasis.read.options import Reading

STRETCH = 1.2  # of two covalent radii, whose bare sum is less than the bond in silicon
SAME_PLACE = 0.02  # of the cutoff
FARTHEST = 1e9


def convert(atoms: Any, reading: Reading) -> EdgeTable:
    data = require("ase.data", "atoms", "bonding atoms")
    if hasattr(atoms, "to_ase_atoms"):
        if not atoms.is_ordered:
            raise InputError(
                "the structure has partly occupied sites; pass an ordered one, or its StructureGraph"
            )
        atoms = atoms.to_ase_atoms()
    if not len(atoms):
        raise InputError("there are no atoms")
    points, cutoff = np.array(atoms.positions), reading.cutoff or "covalent"
    if not (finite := (np.abs(points) < FARTHEST).all(axis=1)).all():
        raise InputError(f"atom {finite.argmin()} lies at {shown(points[finite.argmin()].tolist())}")
    cell, repeats = _cell(atoms, reading.periodic)
    kinds, cutoffs = _cutoffs(atoms, cutoff, data)
    margin = doubts.NEXT_SHELL if reading.cutoff is None and not doubts.ranks_of(atoms).any() else 1
    pairs, shifts, apart = close_pairs(points, cell, repeats, margin * cutoffs.max())
    limits = cutoffs[kinds[pairs[:, 0]], kinds[pairs[:, 1]]]
    bonded, near = apart < limits, apart < margin * limits
    ends, shifts, lengths = pairs[bonded], shifts[bonded], apart[bonded]
    doubts.check_ordered(atoms, ends)
    if len(twins := ends[lengths < SAME_PLACE * cutoffs.max()]):
        raise InputError(
            f"the atoms {twins[0, 0]} and {twins[0, 1]} lie at one place, perhaps across a wall; remove one"
        )
    if reading.cutoff is None:
        doubts.check_as_listed(atoms, ends)
        doubts.check_cations_apart(atoms, ends, lengths)
    if margin > 1:
        doubts.check_one_shell(len(atoms), pairs[near], apart[near] / limits[near])
    cells = joined_cells(len(points), ends, shifts)
    finite_net = closes_up(ends, shifts, cells)  # as molecules in a box, which are then put together
    return EdgeTable(
        ends,
        np.arange(len(points)),
        {"length": lengths},
        positions=points + cells @ cell if finite_net else points,
        shifts=None if finite_net else shifts,
        lattice=None if finite_net else cell,
        literal=True,
        choices={"cutoff": cutoff},
    )


def _cell(atoms: Any, periodic: bool | None) -> tuple[Floats, Flags]:
    """Three independent vectors, and along which of them the atoms repeat."""
    repeats = atoms.pbc & (periodic is not False)
    if periodic and not repeats.any():
        raise InputError(f"{option('periodic', True)} does not apply, as the atoms have no periodic cell")
    if not repeats.any():
        return np.eye(3), repeats
    doubts.check_whole_cell(atoms)
    cell = atoms.cell.array * repeats[:, None]
    if not np.isfinite(cell).all() or np.linalg.matrix_rank(cell, 1e-6) < repeats.sum():
        raise InputError(
            f"the atoms are said to be periodic, but their cell is flat or missing; "
            f"{option('periodic', False)} takes them without it"
        )
    return type(atoms.cell)(cell).complete().array, repeats


def _cutoffs(atoms: Any, cutoff: Cutoff, data: Any) -> tuple[Array, Floats]:
    """Each atom's kind, and for each two kinds the distance below which they are bonded."""
    if isinstance(cutoff, float):
        return np.zeros(len(atoms), np.int64), np.full((1, 1), cutoff)
    pairs = (
        {tuple(pair.split("-")): size for pair, size in cutoff.items()} if isinstance(cutoff, Mapping) else {}
    )
    names = {name for pair in pairs for name in pair}
    by_type = bool(names) and all(map(str.isdecimal, names)) and "type" in atoms.arrays
    if not by_type and not doubts.has_elements(atoms):
        raise InputError(
            "the atoms have types and no known elements; give cutoff (--cutoff) as one distance, or as one "
            "for each pair of types, as in --cutoff 1-2=1.9"
        )
    present, kinds = np.unique(atoms.arrays["type"] if by_type else atoms.numbers, return_inverse=True)
    if not pairs:
        radii = STRETCH * data.covalent_radii[present]
        return kinds, radii[:, None] + radii
    numbers = {
        name: int(name) if name.isdecimal() else data.atomic_numbers.get(name) for name in sorted(names)
    }
    if unknown := [name for name, number in numbers.items() if number is None]:
        raise InputError(f"cutoff names {shown(unknown[0])}, which is no element")
    cutoffs = np.zeros((len(present), len(present)))
    for (one, other), distance in pairs.items():
        these, those = present == numbers[one], present == numbers[other]
        cutoffs[np.outer(these, those) | np.outer(those, these)] = distance
    if not cutoffs.any():
        there = present.tolist() if by_type else [data.chemical_symbols[number] for number in present]
        raise InputError(f"cutoff names no pair of these atoms, which are {listed(there)}")
    return kinds, cutoffs
