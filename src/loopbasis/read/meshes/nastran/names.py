"""The parts of a Nastran deck: its properties, what its comments call them, and its sets."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array
from loopbasis.read.meshes.nastran.cards import Card
from loopbasis.read.meshes.regions import Members, Parts, among, numbered_parts, parts_from

# As ANSA, HyperMesh, Femap and Patran write them.
_PROPERTY_NAMES = (
    r"^\$ANSA_NAME_COMMENT;(?P<number>\d{1,18});P\w+;(?P<name>[^;\n]*)",
    r'^\$HMNAME PROP +(?P<number>\d{1,18}) *"(?P<name>[^"\n]*)"',
    r"^\$ Femap (?:with NX Nastran )?Property (?P<number>\d{1,18}) : (?P<name>.*)",
    r"^\$ Elements and Element Properties for region : (?P<name>.*)\n"
    r"(?:\$.*\n)*P\w+\*?[ ,]+(?P<number>\d{1,18})",
)
_CASE_SET = re.compile(r"^[ \t]*SET[ \t]+(\d{1,18})[ \t]*=((?:.*,[ \t]*\n)*.*)", re.IGNORECASE | re.MULTILINE)


def parts_of(control: str, text: str, sets: list[Card], elements: Array, properties: Array) -> Parts:
    """A set is called `SET 5`, and `5` unless a property is. A card of the same number is `SET1 5`."""
    by_property = dict(numbered_parts(properties))
    named = [
        (match["name"].strip(), by_property[match["number"]])
        for pattern in _PROPERTY_NAMES
        for match in re.finditer(pattern, text, re.MULTILINE)
        if match["number"] in by_property
    ]
    kinds: dict[int, str] = {}
    for kind, number, words in _element_sets(control, sets):
        if (members := _members(words)) is not None:
            is_first = kinds.setdefault(number, kind) == kind
            names = (
                [f"SET {number}", "" if str(number) in by_property else str(number)]
                if is_first
                else [f"{kind} {number}"]
            )
            named += [(name, among(elements, members)) for name in names]
    return parts_from([*named, *by_property.items()])


def _element_sets(control: str, cards: list[Card]) -> Iterator[tuple[str, int, list[str]]]:
    for number, body in _CASE_SET.findall(re.sub(r"\$.*", "", control)):
        yield "SET", int(number), body.upper().replace(",", " ").split()
    for card in cards:
        words = [word for word in card.fields[1:] if word]
        if card.name == "SET1" or words[:1] == ["ELEM"]:
            yield card.name, card.integer(0), words[card.name != "SET1" :]


def _members(words: list[str]) -> Members | None:
    """Numbers and ranges. A set with anything else, such as frequencies or exceptions, is not offered."""
    item = r"(\d{1,18})(?: THRU (\d{1,18})(?: BY ([1-9]\d{0,17}))?)? "
    text = "".join(f"{word} " for word in words)
    if not re.fullmatch(f"(?:{item})*+", text, re.ASCII):
        return None
    items = re.findall(item, text)
    singles = np.array([int(first) for first, last, _ in items if not last], np.int64)
    return [
        singles,
        *(range(int(first), int(last) + 1, int(step or 1)) for first, last, step in items if last),
    ]
