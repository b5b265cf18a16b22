"""RDKit molecules: atoms go by index, and edges follow the bonds. Each weighs 1, whatever its type."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable, columns_of
from loopbasis.read.options import Reading

# The types that RDKit's ring search leaves out. Older files write a dative bond as one of order zero.
_LOOSE = {"DATIVE", "DATIVEONE", "DATIVEL", "DATIVER", "ZERO", "HYDROGEN"}
_WITHOUT_ORDER = {"DATIVEL", "DATIVER", "THREECENTER", "OTHER"}


def convert(molecule: Any, reading: Reading) -> EdgeTable:
    bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
    if not bonds and molecule.GetNumAtoms() > 2 and molecule.GetNumConformers():
        _check_are_ions(molecule)
    bonds = [bond for bond in bonds if reading.dative or bond.GetBondType().name not in _LOOSE]
    pairs = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds]
    ends = np.array(pairs, np.int32).reshape(-1, 2)
    columns: dict[Hashable, Array] = {
        "order": np.array([_order(bond) for bond in bonds]),
        **columns_of([bond.GetPropsAsDict() for bond in bonds]),
    }
    positions = None
    if molecule.GetNumConformers():
        positions = np.array(molecule.GetConformer().GetPositions()).reshape(-1, 3)
        columns.setdefault("length", np.linalg.norm(positions[ends[:, 0]] - positions[ends[:, 1]], axis=1))
    return EdgeTable(
        ends,
        np.arange(molecule.GetNumAtoms()),
        columns,
        origins=np.array([bond.GetIdx() for bond in bonds], np.int64),
        positions=positions,
        molecule=molecule.ToBinary(),
        counts_edges=True,
    )


def _order(bond: Any) -> float:
    """RDKit raises for some types, which must not keep the rings from being found."""
    return np.nan if bond.GetBondType().name in _WITHOUT_ORDER else float(bond.GetBondTypeAsDouble())


def _check_are_ions(molecule: Any) -> None:
    if not any(atom.GetFormalCharge() for atom in molecule.GetAtoms()):
        raise InputError(
            f"the molecule has {molecule.GetNumAtoms():,} atoms but no bonds, as when it comes from XYZ; "
            "add them with RDKit's rdDetermineBonds.DetermineConnectivity"
        )
