"""CIF files. ASE parses them, but is left to guess neither the symmetry nor the elements."""

import io
import re
import warnings
from contextlib import suppress
from typing import Any

import numpy as np
from ase.data import atomic_numbers
from ase.io.cif import CIFBlock, old_spacegroup_names, parse_cif
from ase.spacegroup.spacegroup import Spacegroup, SpacegroupNotFoundError
from scipy.spatial import KDTree

from loopbasis.errors import InputError, shown
from loopbasis.read.atoms.doubts import FULL

_SYMMETRY = re.compile(r"_(symmetry|space_group)[._]")
_ORIGIN = re.compile(r":\s*(\w+)$|\s([HRSZ])$|\(origin choice (\d)\)$")
_SETTINGS = {"1": 1, "S": 1, "2": 2, "Z": 2}
_PERMUTABLE = range(3, 75)  # the monoclinic and orthorhombic groups, whose number does not tell their axes
_ALIASES = old_spacegroup_names | {"Ccca": 68, "Ccce": 68}  # ASE has another name for each origin of this one


def crystals_in(text: str) -> list[Any]:
    with warnings.catch_warnings(record=True, action="always") as caught:
        blocks = list(parse_cif(io.BytesIO(text.encode())))
    for warning in caught:  # ASE drops such a row, which matters unless it is of names or prose
        if row := re.match(r"Wrong number.*?: (.*'-?[\d.()]+'.*)", str(warning.message)):
            raise InputError(f"the row {shown(row[1])} has more values than its loop has columns")
    return [_crystal(block) for block in blocks if block.has_structure()]


def _crystal(block: Any) -> Any:
    tags = {tag: value for tag, value in block.items() if not _SYMMETRY.match(tag)}
    if types := block.get("_atom_site_type_symbol"):
        tags["_atom_site_type_symbol"] = [name.capitalize() if _in_capitals(name) else name for name in types]
    else:  # ASE takes SI1 for sulphur. CA1 could be carbon or calcium, and X is no element.
        tags["_atom_site_type_symbol"] = list(map(_element, block["_atom_site_label"]))
    if block.get_cell().rank < 3:
        return CIFBlock(block.name, tags).get_atoms()
    if operations := _told(block, "symop_operation_xyz", "equiv_pos_as_xyz"):
        # Told the group as well, ASE would add an inversion at the origin, wherever the centre is.
        tags |= {"_space_group_it_number": 1, "_space_group_symop_operation_xyz": operations}
    else:
        group = _group(block)
        tags |= {"_space_group_it_number": group.no, "_symmetry_space_group_setting": group.setting}
    block = CIFBlock(block.name, tags)
    _check_sites(block, atoms := block.get_atoms())
    return atoms


def _in_capitals(name: str) -> bool:
    return bool(re.match("[A-Z]{2}", name)) and name[:2].capitalize() in atomic_numbers


def _element(label: str) -> str:
    if not _in_capitals(label):
        return label
    return "X" if label[0] in atomic_numbers and label[:2] != "SI" else label[:2].capitalize()


def _told(block: Any, *endings: str) -> Any:
    """A value about the symmetry, under any of the tags' spellings."""
    tags = [tag for tag in block if _SYMMETRY.match(tag) and tag.replace(".", "_").endswith(endings)]
    return next((block[tag] for tag in tags if block[tag] not in ("?", ".", "", [])), None)


def _group(block: Any) -> Any:
    """The one setting in ASE's table that fits the name, the origin and the cell."""
    name = str(_told(block, "name_h-m", "name_h-m_alt", "name_h-m_ref", "name_h-m_full") or "").strip()
    number, hall = int(_told(block, "it_number", "tables_number") or 0), _told(block, "name_hall")
    if not name and not number and hall in (None, "P 1", "P1"):
        return Spacegroup(1)
    suffix = _ORIGIN.search(name)
    origin = suffix[suffix.lastindex or 0] if suffix else _told(block, "system_code", "group_setting")
    symbol = re.sub(r"^(\w) 1 (\S+) 1$", r"\1 \2", _ORIGIN.sub("", name).strip())
    symbol = re.sub(r"[\s_]", "", symbol).capitalize()
    key = number if number and number not in _PERMUTABLE else _ALIASES.get(symbol, symbol)
    metric, groups = block.get_cell() @ block.get_cell().T, []
    for setting in 1, 2:
        with suppress(SpacegroupNotFoundError):
            group = Spacegroup(key, setting)
            turned = group.rotations.transpose(0, 2, 1) @ metric @ group.rotations
            if np.allclose(turned, metric, atol=1e-3 * metric.max()) and group.symbol.startswith(symbol[:1]):
                groups.append(group)
    if len(groups) == 2 and groups[0].no > 15 and str(origin) in _SETTINGS:
        return groups[_SETTINGS[str(origin)] - 1]
    if len(groups) != 1:
        cause = "has two origins or settings" if groups else "is no standard setting for this cell"
        raise InputError(
            f"the file lists no symmetry operations, and its space group {shown(name or hall or number)} "
            f"{cause}; list them, or name a standard setting and any origin, as in 'F d -3 m :2'"
        )
    return groups[0]


def _check_sites(block: Any, atoms: Any) -> None:
    """Of the sites that the symmetry brings to one place, ASE keeps just one."""
    sites = block.get_unsymmetrized_structure()
    there = KDTree(atoms.get_scaled_positions() % 1, boxsize=1).query(sites.get_scaled_positions())[1]
    shares = block.get("_atom_site_occupancy") or [1] * len(sites)
    for site, share, atom in zip(sites, shares, atoms[there], strict=True):
        if site.symbol != atom.symbol and (isinstance(share, str) or share >= FULL):
            raise InputError(
                f"site {site.index + 1} is full of {site.symbol}, but the symmetry puts {atom.symbol} there "
                "too; check the space group, or give the occupancies"
            )
