"""From an owner's list of branches to edges. Every branch is an edge, so that their order is kept."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable, labels_of, objects, positions_of


class Branch(NamedTuple):
    name: Hashable
    tail: Hashable
    head: Hashable
    conducts: bool
    length: float


def table_of(places: Mapping[Hashable, Any], branches: Sequence[Branch]) -> EdgeTable:
    """`places` has all the nodes, each with its coordinates or None.

    A branch that does not conduct ends at a vertex of its own, ("open", its name), and so is in no cycle.
    """
    number, points, ends = {node: at for at, node in enumerate(places)}, list(places.values()), []
    for name, tail, head, conducts, _ in branches:
        if missing := [node for node in (tail, head) if node not in places]:
            raise InputError(f"the branch {shown(name)} ends at {shown(missing[0])}, which the network lacks")
        if not conducts:
            points.append(places[head])
            number[head := ("open", name)] = len(points) - 1
        ends.append((number[tail], number[head]))
    return EdgeTable(
        np.array(ends, np.int32).reshape(-1, 2),
        labels_of(list(number)),
        {"length": np.array([branch.length for branch in branches], np.float64)},
        origins=objects([branch.name for branch in branches]),
        positions=positions_of({"pos": point} for point in points),
        literal=True,
    )
