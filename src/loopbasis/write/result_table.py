"""A basis as a table for people: in a terminal or a notebook."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context
from html import escape
from typing import Any, NamedTuple

from loopbasis.errors import counted
from loopbasis.model.cycles import LAST_BITS, Cycle, Cycles, LoopKind
from loopbasis.model.skeleton import CHANGES, SkeletonArrays

TITLES = {"homology": "Minimum homology basis", "cycles": "Minimum cycle basis"}
FIRST_ROWS, LAST_ROWS = 20, 10
VERTICES_WIDTH = 48


class Table(NamedTuple):
    """The first three columns are numbers."""

    header: list[str]
    rows: list[list[str]]
    hidden: int  # how many rows are left out after the first `FIRST_ROWS`


def printable(text: str) -> str:
    """One line with no control characters: a label or a file's name must not steer the terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def number(weight: float, digits: int = 9) -> str:
    """Below a billion, the whole part keeps all its digits."""
    if isinstance(weight, int):
        return str(weight)
    return f"{weight:.0f}" if 10 ** (digits - 1) <= weight < 1e9 else f"{weight:.{digits}g}"


def rounded_up(weight: float, digits: int = 9) -> str:
    """A cycle's weight, such that it keeps the cycle if it is given as a limit."""
    if weight <= float(nearest := number(weight, digits)) * (1 + LAST_BITS):
        return nearest
    kept = max(digits, len(str(int(weight)))) if weight < 1e9 else digits
    return number(float(Context(kept, ROUND_CEILING).create_decimal(weight)), digits)


def title(basis: Cycles, name: str | None = None) -> str:
    what = "Shortest loop" if basis.options.get("lightest_only") else TITLES[basis.problem]
    return what if name is None else f"{what} of {printable(name)}"


def summary(basis: Cycles, digits: int = 9) -> str:
    total = number(basis.total_weight, digits)
    if basis.options.get("lightest_only"):
        return f"weight {rounded_up(basis.total_weight, digits)}" if basis else "none, as the rank is 0"
    if basis.partial:
        count = counted(len(basis), "cycle")
        return f"partial: {count} up to weight {number(basis.options['max_weight'])}, total weight {total}"
    return f"rank {len(basis)}, total weight {total}"


def as_read(source: SkeletonArrays) -> str:
    """The counts of the input, what its edges weigh, and what reading changed."""
    reading = source.reading()
    nouns = {"vertices": ("vertex", "vertices"), "edges": ("edge", "edges"), "faces": ("face", "faces")}
    counts, changes = (
        [f"{reading[key]:,} {forms[reading[key] != 1]}" for key, forms in words.items() if key in reading]
        for words in (nouns, CHANGES)
    )
    weight = reading.get("weight")
    weighed = (
        "each edge weighs 1"
        if weight == 1
        else f"edges weigh their {weight!r}"
        if weight
        else "edges weigh as given"
    )
    return printable(
        "; ".join(
            [f"read {', '.join(counts)}", *_voxel_words(reading), *_bond_words(reading), weighed, *changes]
        )
    )


def _voxel_words(reading: dict[str, Any]) -> list[str]:
    if not reading.keys() & {"label", "threshold"}:
        return []
    rule = f"equal to {reading['label']}" if "label" in reading else f"from {reading['threshold']:g} up"
    return [f"voxels {rule}, joined by {reading['connectivity']}"]


def _bond_words(reading: dict[str, Any]) -> list[str]:
    if (cutoff := reading.get("cutoff")) is None:
        return []
    if isinstance(cutoff, dict):
        cutoff = ", ".join(f"{distance} for {pair}" for pair, distance in cutoff.items())
    return ["bonds by covalent radii" if cutoff == "covalent" else f"bonds below {cutoff}"]


def table_of(basis: Cycles, kinds: Sequence[LoopKind] | None) -> Table:
    count = len(basis)
    hidden = 0 if count <= FIRST_ROWS + LAST_ROWS + 1 else count - FIRST_ROWS - LAST_ROWS
    shown = [*range(FIRST_ROWS), *range(count - LAST_ROWS, count)] if hidden else range(count)
    rows = [_row(i, basis.cycle(i), [kind_words(kinds[i])] if kinds else []) for i in shown]
    return Table(["cycle", "weight", "edges", *(["kind"] if kinds else []), "vertices"], rows, hidden)


def _row(index: int, cycle: Cycle, kind: list[str]) -> list[str]:
    vertices = " ".join(printable(str(v)) for v in cycle.vertices[:VERTICES_WIDTH].tolist())
    if len(vertices) > VERTICES_WIDTH:
        vertices = vertices[: VERTICES_WIDTH - 3].rsplit(" ", 1)[0] + " ..."
    return [str(index), rounded_up(cycle.weight), str(len(cycle)), *kind, vertices]


def kind_words(kind: LoopKind) -> str:
    sides = {1: "one-sided", 2: "two-sided", None: "off the surface"}[kind.sides]
    return ", ".join(filter(None, [sides, "rim" * kind.rim, kind.kind]))


def html_table(basis: Cycles) -> str:
    header, rows, hidden = table_of(basis, None)
    if hidden:
        rows.insert(FIRST_ROWS, ["...", "", "", f"{hidden} more"])
    # The class keeps a notebook from reading a label between dollar signs as mathematics.
    labels = ' class="tex2jax_ignore mathjax_ignore" style="text-align: left"'
    return html_of(f"{title(basis)}: {summary(basis)}", header, rows, labels)


def html_of(caption: str, header: list[str], rows: list[list[str]], last: str = "") -> str:
    """`last` holds the attributes of each row's last cell."""

    def line(cells: list[str], tag: str) -> str:
        others = "".join(f"<{tag}>{cell}</{tag}>" for cell in cells[:-1])
        return f"<tr>{others}<{tag}{last}>{escape(cells[-1])}</{tag}></tr>"

    head = f"<table><caption>{caption}</caption><thead>{line(header, 'th')}</thead><tbody>"
    return "\n".join([head, *(line(row, "td") for row in rows), "</tbody></table>"])
