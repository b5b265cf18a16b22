"""RDKit molecules: atoms go by index, and edges follow the bonds. Each weighs 1, whatever its type."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import option
from loopbasis.model.edge_table import EdgeTable, columns_of
from loopbasis.read.options import Reading

# The types that RDKit's ring search leaves out. Older files write a dative bond as one of order zero.
_LOOSE = {
    **dict.fromkeys(("DATIVE", "DATIVEONE", "DATIVEL", "DATIVER"), "dative"),
    "ZERO": "zero-order",
    "HYDROGEN": "hydrogen",
}
_WITHOUT_ORDER = {"DATIVEL", "DATIVER", "THREECENTER", "OTHER"}


def convert(molecule: Any, reading: Reading) -> EdgeTable:
    bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
    loose = [_LOOSE.get(bond.GetBondType().name) for bond in bonds]
    if reading.dative is False:
        bonds = [bond for bond, kind in zip(bonds, loose, strict=True) if not kind]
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
        notes=_doubts(pairs, loose) if reading.dative is None and any(loose) else (),
        counts_edges=True,
    )


def _order(bond: Any) -> float:
    """RDKit raises for some types, which must not keep the rings from being found."""
    return np.nan if bond.GetBondType().name in _WITHOUT_ORDER else float(bond.GetBondTypeAsDouble())


def _doubts(pairs: list[tuple[int, int]], loose: list[str | None]) -> tuple[str, ...]:
    """Only loose bonds that close a ring bear on the answer."""
    leader: dict[int, int] = {}

    def root(atom: int) -> int:
        while (above := leader.get(atom, atom)) != atom:
            leader[atom] = atom = leader.get(above, above)
        return atom

    closing = []
    for bond in sorted(range(len(pairs)), key=lambda bond: bool(loose[bond])):
        u, v = map(root, pairs[bond])
        leader[u] = v
        closing += [str(loose[bond])] if u == v and loose[bond] else []
    if not closing:
        return ()
    rings = "1 ring" if len(closing) == 1 else f"{len(closing):,} rings"
    return (
        f"{' and '.join(sorted(set(closing)))} bonds close {rings} that RDKit leaves out; "
        f"{option('dative', False)} drops such bonds, and {option('dative', True)} keeps them",
    )
