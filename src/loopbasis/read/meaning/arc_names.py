"""What an input says about its opposite arcs: their names, and which streets are one-way.

Tools number the arcs of a two-way edge apart, and people name two pipes apart. So numbers that merely run are
no names, and where it is not clear that they do more, they are passed over.
"""

import re
from collections.abc import Hashable
from numbers import Real
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Flags, Longs, pair_keys
from loopbasis.model.arcs import Pairing, have_opposites
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.tables.column_names import plain_name

_THING = "(edge|arc|link|line|pipe|branch|cable|conduit|reach|segment|way|road|street|asset)"
_NAMING = re.compile(
    rf"{_THING}?(id|name|label|key|no|nr|number)|networkxkey|osmid|[fu]?u?id|guid|pipe|cable|conduit"
)
_NUMBER = re.compile(r"[0-9]{1,18}")
_AUTOMATIC = re.compile(r"(.*::)?(e|edge|arc|_)[-_ ]?[0-9]+", re.IGNORECASE)  # as GraphML's writers count
_ONE_WAY = {"true": 1, "yes": 1, "1": 1, "1.0": 1, "-1": 1, "false": 0, "no": 0, "0": 0, "0.0": 0}


def pairing_of(table: EdgeTable, arcs: Flags) -> Pairing:
    """Of these rows, under what the input says about them."""
    columns = {plain_name(name): column for name, column in table.columns.items()}
    count, said = len(table.ends), columns.get("oneway")
    naming = {name: column for name, column in columns.items() if _NAMING.fullmatch(name)}
    ways = np.full(count, -1)
    if said is not None:
        ways = np.array([_ONE_WAY.get(str(value).strip().lower(), -1) for value in said.tolist()], np.int64)
    if np.any(ways >= 0):  # the two arcs of a two-way street share its way, whatever else they are called
        naming = {name: column for name, column in naming.items() if name == "osmid"}
    elif table.names is not None:
        naming[""] = table.names
    places = pair_keys(*table.ends.T)
    names, two_way = np.zeros(count, np.int64), ways == 0
    opposed = have_opposites(table.ends) if naming else two_way[:0]
    for title, column in naming.items() if opposed.any() else ():
        numbers = _numbered_names(title, column, table, places, opposed)
        numbers[np.isin(places, places[numbers < 0])] = -1  # an arc without a name may be any other's twin
        if np.any(numbers >= 0):
            names = np.unique(names * (count + 1) + numbers + 1, return_inverse=True)[1]
            if title == "osmid" or _one_place_each(numbers, places):
                two_way |= (numbers >= 0) & (ways < 0) & (table.ends[:, 0] != table.ends[:, 1])
    return Pairing(arcs & (ways != 1), names, two_way)


def _numbered_names(title: str, column: Array, table: EdgeTable, places: Longs, opposed: Flags) -> Longs:
    """A number from 0 for each different name, and -1 for each row without a name."""
    found: dict[Hashable, int] = {None: -1}
    numbers = np.array(
        [found.setdefault(_name(value, bool(title)), len(found) - 1) for value in column.tolist()], np.int64
    )
    names = list(found)[1:]
    counted = np.array([isinstance(name, int) for name in names] + [False])[numbers]
    if counted.any() and title != "osmid":
        values = [name for name in names if isinstance(name, int)]
        if title == "label" or not _are_names(values, numbers[counted], places[counted], opposed[counted]):
            numbers[counted] = -1
    worded = np.flatnonzero(opposed & (numbers >= 0) & ~counted)
    for row, (tail, head) in zip(worded.tolist(), table.labels[table.ends[worded]].tolist(), strict=True):
        name = str(names[numbers[row]])
        between = name.startswith(f"{tail} (") and name.endswith(f") {head}")  # as Cytoscape's `a (binds) b`
        if between or _letters(name) in (_letters(f"{tail}{head}"), _letters(f"{tail}to{head}")):
            numbers[row] = -1  # as `a->b`, which only repeats the arc
    return numbers


def _name(value: Any, untyped: bool) -> Hashable:
    """An int for a whole number, and None for no name. SUMO's `-7` is the way back along `7`.

    Digits are a number in an attribute, which may be `untyped`. A key that is text was meant as a name.
    """
    if isinstance(value, Real):
        return abs(int(float(value))) if abs(float(value)) < 2**53 and value % 1 == 0 else None
    text = "" if value is None else str(value).strip().removeprefix("-")
    if text.startswith("["):  # OSMnx lists the ways of a merged street in any order
        return frozenset(re.split(r"\s*,\s*", text.strip("[]")))
    if untyped and _NUMBER.fullmatch(text):
        return int(text)
    return None if not text or _AUTOMATIC.fullmatch(text) else text


def _are_names(values: list[int], numbers: Longs, places: Longs, opposed: Flags) -> bool:
    """Whether numbers do more than count the arcs, be it all of them or those between two vertices."""
    if not _one_place_each(numbers, places):
        return False
    if len(values) < len(numbers):  # twins share theirs
        return bool(places.min() < places.max())
    # A part of a numbered network has gaps too, but if its edges are two-way, most arcs have an opposite.
    return max(values) - min(values) >= 2 * len(values) and 2 * int(opposed.sum()) <= len(opposed)


def _one_place_each(numbers: Longs, places: Longs) -> bool:
    """Whether no name recurs between other vertices, as a kind or a street's name does."""
    place = np.zeros(numbers.max() + 2, np.int64)
    place[numbers] = places
    return bool(np.all((place[numbers] == places) | (numbers < 0)))


def _letters(name: object) -> str:
    return re.sub(r"[\W_]+", "", str(name))
