"""Results as text for people. Programs should read the JSON."""

from typing import Any

from loopbasis.model import Basis, Cycle

TITLES = {"homology": "Minimum homology basis", "cycles": "Minimum cycle basis"}
FIRST_ROWS, LAST_ROWS = 20, 10
VERTICES_WIDTH = 48


def printable(text: str) -> str:
    """One line with no control characters: a label or a file's name must not steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def basis_table(name: str, problem: str, basis: Basis) -> str:
    lines = [
        f"{TITLES[problem]} of {printable(name)}",
        f"rank {len(basis)}, total weight {_number(basis.total_weight)}",
    ]
    hidden = range(FIRST_ROWS, len(basis) - LAST_ROWS) if len(basis) > FIRST_ROWS + LAST_ROWS + 1 else None
    shown = [*range(hidden.start), *range(hidden.stop, len(basis))] if hidden else range(len(basis))
    rows = [("cycle", "weight", "edges", "vertices"), *(_row(i, basis[i]) for i in shown)]
    widths = [max(len(row[column]) for row in rows) for column in range(3)]
    table = ["  ".join([*map(str.rjust, row[:3], widths), row[3]]) for row in rows]
    if hidden:
        table.insert(FIRST_ROWS + 1, f"{'...':>{widths[0]}}  {len(hidden)} more; --json and -o give them all")
    return "\n".join([*lines, "", *table] if len(basis) else lines)


def _row(index: int, cycle: Cycle) -> tuple[str, str, str, str]:
    vertices = " ".join(printable(str(v)) for v in cycle.vertices[:VERTICES_WIDTH].tolist())
    if len(vertices) > VERTICES_WIDTH:
        vertices = vertices[: VERTICES_WIDTH - 3].rsplit(" ", 1)[0] + " ..."
    return str(index), _number(cycle.weight), str(len(cycle)), vertices


def _number(weight: float) -> str:
    return str(weight) if isinstance(weight, int) else f"{weight:.9g}"


def facts_table(name: str, facts: dict[str, Any]) -> str:
    rows = [("file", printable(name))]
    for key, value in facts.items():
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
