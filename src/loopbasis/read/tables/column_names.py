"""What the names of columns and attributes say about them."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations

from loopbasis.errors import InputError, listed, shown
from loopbasis.read.options import Reading

_THING = "node|vertex|bus|station|stop|city|junction|atom|point"
_AFFIXED = rf"({_THING}|id)*(%s)({_THING}|id|name|label|index|idx|no)*"
_TAIL = re.compile(
    _AFFIXED % "source|src|from|start|begin|origin|orig|tail" + rf"|fbus|f?({_THING})(id)?[1a]|id1"
)
_HEAD = re.compile(
    _AFFIXED % "target|tgt|trg|dst|dest|destination|to|end|head" + rf"|tbus|({_THING})(id)?[2b]|id2"
)
_LETTERS = (("u", "v"), ("i", "j"), ("v1", "v2"), ("n1", "n2"), ("bus0", "bus1"), ("row", "col"))
_WEIGHT = re.compile(r"(edge)?(w|wt|weights?)|gewicht|poids|peso")
_LENGTH = re.compile(r"(edge)?(length|len|cost|distance|dist)(in)?(m|km|mi|ft|miles)?|km|miles")
_MEASURE_WORD = re.compile(
    r"weights?|(?!wave).*(length|distance)s?|costs?|dist|len|leng"
    r"|l[äe]ngde?|l(ä|ae)nge|lengte|longueur|longitud|lunghezza|comprimento|kosten"
    r"|entfernung|distanz|distancia|distanza|afstand|avstand"
)
_UNIT = re.compile(r"in|[kcm]?m|mi|ft|feet|miles|(kilo)?met(er|re)s|eur|usd|\d*")
_SERIAL = re.compile(
    r"(edge|link|line|row)?(id|index|idx|key|no|nr|num|number|name|label)||unnamed\d+|fid|osmid"
)
_PLACE = re.compile(
    r"(pos|coord|point|start|end|from|to)?([xyz]|lat(itude)?|lon(g|gitude)?|lng|easting|northing)(pos|coord|\d)?"
    r"|geom(etry)?|thegeom|wkt"
)
SMILES = re.compile(r"(canonical|isomeric|cx|iso)?[ _-]?smiles?", re.IGNORECASE)


def plain_name(name: Hashable) -> str:
    """Lower case, without punctuation or a unit in brackets."""
    return re.sub(r"[\W_]+", "", re.sub(r"(?<=\w)\s*[(\[].*", "", str(name)[:200].casefold()))


def weight_rank(name: Hashable) -> int:
    """4 for a weight's name, 3 for a length's, 2 for one that ends so, 1 for `value`, or else 0."""
    plain, bare = plain_name(name), re.sub(r"(?<=\w)\s*[(\[].*", "", str(name)[:200])
    if _WEIGHT.fullmatch(plain) or _LENGTH.fullmatch(plain):
        return 4 if _WEIGHT.fullmatch(plain) else 3
    words = [word.casefold() for word in re.findall(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])", bare)]
    *before, last = ["", *(word for word in words if not _UNIT.fullmatch(word))]
    is_rate = not {"per", "max"}.isdisjoint(before) or "/" in str(name)
    return 2 if not is_rate and _MEASURE_WORD.fullmatch(last) else int(plain == "value")


def is_serial(name: Hashable) -> bool:
    """Whether the column names or numbers the rows."""
    return bool(_SERIAL.fullmatch(plain_name(name)))


def named_ends(names: Sequence[Hashable], letters: bool = True) -> list[tuple[int, int]]:
    """The pairs of columns that have usual names for an edge's ends. `u` and `v` count if `letters`."""
    plain = list(map(plain_name, names))
    tails, heads = (
        [at for at, name in enumerate(plain) if end.fullmatch(name)][:9] for end in (_TAIL, _HEAD)
    )
    pairs = [(tail, head) for tail in tails for head in heads]
    if letters:
        pairs += [(plain.index(u), plain.index(v)) for u, v in _LETTERS if u in plain and v in plain]
    usual = [(u, v) for u, v in pairs if (plain[u], plain[v]) in (("source", "target"), ("u", "v"))]
    return usual or pairs


def lists_molecules(header: Iterable[Hashable], reading: Reading) -> bool:
    """Whether it names a column of SMILES, and no ends."""
    names = [str(name).strip() for name in header]
    asked = reading.columns or reading.header is False
    return not asked and any(map(SMILES.fullmatch, names)) and not named_ends(names)


def position_of(column: str | int, names: Sequence[str]) -> int | None:
    """A column that the user chose, by its name in any case or by its position from 1."""
    for same in (str, str.casefold):
        found = [
            at for at, name in enumerate(names) if isinstance(column, str) and same(name) == same(column)
        ]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are named {shown(column)}; give --columns by position")
        if found:
            return found[0]
    return int(column) - 1 if is_position(column) and 1 <= int(column) <= len(names) else None


def is_position(column: str | int) -> bool:
    return isinstance(column, int) or bool(re.fullmatch(r"[0-9]{1,9}", column))


def chosen_positions(columns: Sequence[str | int], names: list[str], named: bool) -> list[int]:
    positions = []
    for column in columns:
        if (at := position_of(column, names)) is None:
            have = (
                f"its columns are {listed(names)}"
                if named
                else f"it has {len(names)}, counted from 1, and no header"
            )
            raise InputError(f"the table has no column {listed([column])}; {have}")
        positions.append(at)
    if positions[0] == positions[1]:
        raise InputError("the two columns of vertices must differ")
    return positions


def choose_ends(
    names: Sequence[Hashable], values: Callable[[int], Sequence[str]], remedy: str
) -> tuple[int, int]:
    """The columns with usual names, or else the first two that are not named for something else.

    `values` gives a column's first values, which must bear such a choice out.
    """
    pairs, unclear = (
        named_ends(names),
        f"it is not clear which two of the columns {listed(names)} hold the vertices",
    )

    def borne_out(ends: tuple[int, int], rivals: Iterable[tuple[int, int]]) -> tuple[int, int]:
        """Unless they share no label, while two other columns share most of theirs."""
        if set(values(ends[0])).isdisjoint(values(ends[1])) and any(
            max(weight_rank(names[at]) for at in pair) < 2 and _share_most(*map(values, pair))
            for pair in rivals
        ):
            raise InputError(f"{unclear}; {remedy}")
        return ends

    if len(pairs) == 1:
        return borne_out(pairs[0], [(0, 1)] if min(pairs[0]) > 1 else [])
    free = [
        at for at, name in enumerate(names) if not is_serial(name) and (weight_rank(name) < 3 or name == "w")
    ]
    if len(names) == 2 and all(map(is_serial, set(names).difference(names[at] for at in free))):
        free = [0, 1]
    if places := [names[at] for at in free[:2] if _PLACE.fullmatch(plain_name(names[at]))]:
        raise InputError(
            f"the column {shown(places[0])} holds coordinates or geometry, and no vertices; {remedy}"
        )
    if not pairs and len(free) > 1 and _stand_out(*map(values, free)):
        labels = {*values(free[0]), *values(free[1])}
        if all(is_serial(names[at]) or labels.isdisjoint(values(at)) for at in {*range(free[1])} - {*free}):
            return borne_out((free[0], free[1]), combinations(range(min(len(names), 4)), 2))
    raise InputError(f"{unclear}; {remedy}")


def _share_most(one: Sequence[str], other: Sequence[str]) -> bool:
    return 2 * len({*one} & {*other}) > len({*other}) > 2


def _stand_out(first: Sequence[str], second: Sequence[str], *others: Sequence[str]) -> bool:
    """In `a b size`, sizes may well look like labels. In `n a b`, n counts the rows."""
    meet = not set(first).isdisjoint(second)
    if all(set(second).isdisjoint(other) for other in others):
        return meet or len(others) < 2
    counts_rows = any(all(value == str(n) for n, value in enumerate(first, start)) for start in (0, 1))
    return meet and len(others) == 1 and not counts_rows
