"""RDKit molecules: atoms go by index, and edges follow the bonds. Each weighs 1, whatever its type."""

import sys
from collections.abc import Hashable, Iterator, Mapping
from functools import cache, cached_property
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable, columns_of
from loopbasis.read.options import Reading

# The types that RDKit's ring search leaves out. Older files write a dative bond as one of order zero.
_LOOSE = {"DATIVE", "DATIVEONE", "DATIVEL", "DATIVER", "ZERO", "HYDROGEN"}
_WITHOUT_ORDER = {"DATIVEL", "DATIVER", "THREECENTER", "OTHER"}


def convert(molecule: Any, reading: Reading) -> EdgeTable:
    """Calls into RDKit cost more than the search, so the bonds' attributes wait until one is named."""
    chem, count = sys.modules["rdkit.Chem"], molecule.GetNumBonds()
    if not count and molecule.GetNumAtoms() > 2 and molecule.GetNumConformers():
        _check_are_ions(molecule)
    bonds, origins = list(map(molecule.GetBondWithIdx, range(count))), np.arange(count)
    ends = np.empty((count, 2), np.int32)
    ends[:, 0], ends[:, 1] = (
        list(map(chem.Bond.GetBeginAtomIdx, bonds)),
        list(map(chem.Bond.GetEndAtomIdx, bonds)),
    )
    if not reading.dative and not _loose_types().isdisjoint(types := list(map(chem.Bond.GetBondType, bonds))):
        origins = np.flatnonzero([kind not in _loose_types() for kind in types])
        ends = ends[origins]
    positions = None
    if molecule.GetNumConformers():
        positions = np.array(molecule.GetConformer().GetPositions()).reshape(-1, 3)
    binary = molecule.ToBinary(chem.PropertyPickleOptions.BondProps)
    return EdgeTable(
        ends,
        np.arange(molecule.GetNumAtoms()),
        _Attributes(binary, origins, None if positions is None else positions[ends]),
        origins=origins,
        positions=positions,
        molecule=binary,
        counts_edges=True,
    )


@cache
def _loose_types() -> frozenset[object]:
    return frozenset(map(sys.modules["rdkit.Chem"].BondType.names.get, _LOOSE))


class _Attributes(Mapping[Hashable, Array]):
    def __init__(self, molecule: bytes, origins: Array, places: Array | None) -> None:
        self._molecule, self._origins, self._places = molecule, origins, places

    @cached_property
    def _columns(self) -> dict[Hashable, Array]:
        molecule = require("rdkit.Chem", "chem", "reading molecules").Mol(self._molecule)
        bonds = list(map(molecule.GetBondWithIdx, self._origins.tolist()))
        columns: dict[Hashable, Array] = {"order": np.array([_order(bond) for bond in bonds])}
        columns |= columns_of([bond.GetPropsAsDict() for bond in bonds])
        if self._places is not None:
            columns.setdefault("length", np.linalg.norm(self._places[:, 0] - self._places[:, 1], axis=1))
        return columns

    def __getitem__(self, name: Hashable) -> Array:
        return self._columns[name]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


def _order(bond: Any) -> float:
    """RDKit raises for some types, which must not keep the rings from being found."""
    return np.nan if bond.GetBondType().name in _WITHOUT_ORDER else float(bond.GetBondTypeAsDouble())


def _check_are_ions(molecule: Any) -> None:
    if not any(atom.GetFormalCharge() for atom in molecule.GetAtoms()):
        raise InputError(
            f"the molecule has {molecule.GetNumAtoms():,} atoms but no bonds, as when it comes from XYZ; "
            "add them with RDKit's rdDetermineBonds.DetermineConnectivity"
        )
