"""pandapower's networks, with the branches in the order of its own power flow, and then the buses' switches.

Its DC lines and converters are controlled, and obey no law of loops.
"""

import json
from collections.abc import Hashable, Iterator
from typing import Any

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.networks.branches import Branch, table_of
from loopbasis.read.options import Reading

_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}


def convert(net: Any, _: Reading) -> EdgeTable:
    places: dict[Hashable, Any] = {
        bus: json.loads(geo).get("coordinates") if isinstance(geo, str) and geo.startswith("{") else None
        for bus, geo in _rows(net.bus, "geo")
    }
    dead = {bus for bus, in_service in _rows(net.bus, "in_service") if not in_service}
    switches = list(_rows(net.switch, "et", "bus", "element", "closed"))
    opened = {(_SWITCHED.get(kind), element, bus) for _, kind, bus, element, closed in switches if not closed}

    def branch(name: tuple[Any, ...], tail: Any, head: Any, in_service: bool, length: float = 0) -> Branch:
        cut = any(bus in dead or (*name[:2], bus) in opened for bus in (tail, head))
        return Branch(name, tail, head, in_service and not cut, length)

    def branches_of(kind: str, *columns: str) -> list[Branch]:
        return [branch((kind, index), *row) for index, *row in _rows(net[kind], *columns)]

    branches = branches_of("line", "from_bus", "to_bus", "in_service", "length_km")
    branches += branches_of("trafo", "hv_bus", "lv_bus", "in_service")
    for side in "hv", "mv", "lv":  # the three windings meet at a vertex ("trafo3w", index)
        for index, bus, in_service in _rows(net.trafo3w, f"{side}_bus", "in_service"):
            places.setdefault(star := ("trafo3w", index), places.get(bus))
            tail, head = (bus, star) if side == "hv" else (star, bus)
            branches.append(branch((*star, side), tail, head, in_service))
    for kind in "impedance", "tcsc":
        branches += branches_of(kind, "from_bus", "to_bus", "in_service")
    branches += [branch(("switch", index), *row) for index, kind, *row in switches if kind == "b"]
    return table_of(places, branches)


def _rows(table: Any, *columns: str) -> Iterator[tuple[Any, ...]]:
    return zip(table.index.tolist(), *(table[name].tolist() for name in columns), strict=True)
