"""What ASE's atoms may carry that says that the bonds by distance are not the ones meant."""

import re
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, pair_keys
from loopbasis.errors import InputError, option

FULL = 0.98  # of a site, as mixed occupancies are rounded
SAME_MASS = 0.005  # relative
LISTED_BONDS = "listed_bonds"  # in `info`: the pairs of atoms that a PDB file connects
UNREAD_SYMMETRY = "unread_symmetry"  # in `info`: a space group whose copies of the atoms are missing
# From the least electronegative to the most. All other elements count as metals, and rank below them.
NONMETALS = "Si Ge B Sb Te As P H Se C S Rn Xe I Br Kr N Cl Ar O F Ne He"
SAME_SHELL, NEXT_SHELL = 1.1, 1.2  # of a metal's shortest bond, and of its cutoff
CLOSE_PACKED = 12


def has_elements(atoms: Any) -> bool:
    """For LAMMPS' types, ASE makes up an element from the mass, or else takes the type for its number."""
    from ase.data import atomic_masses

    if "type" not in atoms.arrays:
        return bool(atoms.numbers.all())
    # A mass of exactly 1 is in reduced units, unless other types show that it is hydrogen's.
    masses = atoms.arrays.get("masses")
    if masses is None:
        return not np.array_equal(atoms.numbers, atoms.arrays["type"])
    real, unit = np.isclose(masses, atomic_masses[atoms.numbers], SAME_MASS), np.isclose(masses, 1)
    return bool(np.all(real | unit) and not unit.all())


def check_whole_cell(atoms: Any) -> None:
    if group := atoms.info.get(UNREAD_SYMMETRY):
        raise InputError(
            f"the cell has the space group {group!r}, and ASE does not add the atoms' copies to a PDB file; "
            f"read the crystal as CIF, or only the atoms listed with {option('periodic', False)}"
        )


def check_ordered(atoms: Any, ends: Ints) -> None:
    """An atom that is there only in some cells bears on the rings, unless it has a single bond."""
    bonds, occupancy = np.bincount(ends.ravel(), minlength=len(atoms)), _occupancy(atoms)
    stated = (occupancy > 0) | ("occupancy" in atoms.info and occupancy.any())  # a CIF's 0 is an empty site
    if len(partial := np.flatnonzero(stated & (occupancy < FULL) & (bonds > 1))):
        atom = partial[0]
        raise InputError(
            f"atom {atom} ({atoms.symbols[atom]}) has the occupancy {occupancy[atom]:g}, so its bonds are "
            "there only in some cells; name the pairs of elements that bond in cutoff (--cutoff), without "
            "this one, or pass ASE's Atoms with one choice of sites and no 'occupancy'"
        )


def _occupancy(atoms: Any) -> Floats:
    """Of each atom's site, by all the elements that share it. Simulations write 0 for no statement."""
    if sites := atoms.info.get("occupancy"):
        kinds = atoms.arrays.get("spacegroup_kinds", range(len(atoms)))
        shares = (sites.get(str(kind), {"": 1}).values() for kind in kinds)
        return np.array([sum(1 if isinstance(share, str) else share for share in site) for site in shares])
    return np.asarray(atoms.arrays.get("occupancy", np.ones(len(atoms))), np.float64)


def check_as_listed(atoms: Any, ends: Ints) -> None:
    """Among the atoms whose bonds the input lists, the covalent radii must give just those."""
    pairs = list(atoms.info.get(LISTED_BONDS, ()))
    for atom, bonds in enumerate(atoms.arrays.get("bonds", ())):  # LAMMPS', as in "4(1),7(2)"
        pairs += [(atom, int(other)) for other in re.findall(r"(\d+)\(", str(bonds))]
    listed = np.array(pairs, np.int64).reshape(-1, 2)
    among = np.isin(ends, listed).all(axis=1)
    if len(differing := np.setxor1d(pair_keys(*listed.T), pair_keys(*ends[among].T))):
        u, v = divmod(int(differing[0]), 2**32)
        raise InputError(
            f"the input lists bonds, and the covalent radii give others, as between the atoms {u} and {v}; "
            f"give a cutoff, or {option('cutoff', 'covalent')}, to bond by distance, or pass the bonds "
            "as a Graph"
        )


def ranks_of(atoms: Any) -> Array:
    """Per atom: 0 for a metal, and otherwise more for the more electronegative."""
    from ase.data import atomic_numbers

    ranks, symbols = np.zeros(len(atomic_numbers), np.int8), NONMETALS.split()
    ranks[[atomic_numbers[symbol] for symbol in symbols]] = 1 + np.arange(len(symbols))
    return np.asarray(ranks[atoms.numbers])


def check_cations_apart(atoms: Any, ends: Ints, lengths: Floats) -> None:
    """A metal's covalent radius is far larger than its ion, so in a salt it reaches other cations."""
    ranks, strongest = ranks_of(atoms)[ends], np.zeros(len(atoms), np.int8)
    np.maximum.at(strongest, ends, ranks[:, ::-1])
    if (doubtful := (ranks.min(axis=1) == 0) & (strongest[ends].min(axis=1) > ranks.max(axis=1))).any():
        bond = doubtful.argmax()
        one, other = atoms.symbols[ends[bond]]
        anion = atoms.symbols[int(ranks_of(atoms).argmax())]
        raise InputError(
            f"the covalent radii bond {one} to {other} at {lengths[bond]:.2f}, though both may be cations; "
            f"name the pairs that bond, as in --cutoff {one}-{anion}=DISTANCE, or accept it with "
            f"{option('cutoff', 'covalent')}"
        )


def check_one_shell(count: int, ends: Ints, shares: Floats) -> None:
    """Of a metal, whose pairs up to `NEXT_SHELL` are given, with their lengths as shares of the cutoff."""
    bonds = np.median(np.bincount(ends[shares < 1].ravel(), minlength=count))
    if bonds != CLOSE_PACKED and len(shares) and shares.max() >= min(SAME_SHELL * shares.min(), 1):
        raise InputError(
            f"the covalent radii give this metal's atoms {bonds:g} bonds, but not as one clear shell of "
            f"neighbours; give cutoff (--cutoff) as a distance, or accept that with "
            f"{option('cutoff', 'covalent')}"
        )
