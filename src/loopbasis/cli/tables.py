"""Results as text for people. Programs should read the JSON."""

from collections.abc import Sequence
from typing import Any

from loopbasis.model.cycles import Cycles, LoopKind
from loopbasis.write.result_table import FIRST_ROWS, Table, as_read, printable, summary, table_of, title

# A solid's inner faces are no faults, and it has no use for the other rows.
_OF_SURFACES = {"faults", "boundary_edges", "boundaries", "orientable", "genus"}


def basis_table(name: str, basis: Cycles, kinds: Sequence[LoopKind] | None) -> str:
    return laid_out([title(basis, name), summary(basis), as_read(basis.source)], table_of(basis, kinds))


def laid_out(heading: Sequence[str], cycles: Table, more: str = "--json and -o give") -> str:
    header, rows, hidden = cycles
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    table = [
        "  ".join([*map(str.rjust, row[:3], widths), *map(str.ljust, row[3:-1], widths[3:]), row[-1]])
        for row in (header, *rows)
    ]
    if hidden:
        table.insert(FIRST_ROWS + 1, f"{'...':>{widths[0]}}  {hidden} more; {more} them all")
    return "\n".join([*heading, *(["", *table] if rows else [])])


def facts_table(name: str, facts: dict[str, Any]) -> str:
    rows = [("file", printable(name))]
    for key, value in facts.items():
        if facts.get("solid") and key in _OF_SURFACES:
            continue
        if key == "faults":
            rows += [(f"  {fault['kind']}", f"{fault['places']}; first, {fault['first']}") for fault in value]
        else:
            rows.append((key.replace("_", " "), _fact(key, value)))
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:{width}}  {text}" for label, text in rows)


def _fact(key: str, value: object) -> str:
    if value is None:
        return "undefined"
    if key == "surface" and not value:
        return "no, it is not a surface"
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)
