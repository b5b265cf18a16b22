"""Ring families for people: how many there are of each weight."""

from decimal import Decimal

from loopbasis.errors import counted
from loopbasis.model.families import Families
from loopbasis.write.result_table import (
    FIRST_ROWS,
    LAST_ROWS,
    as_read,
    html_of,
    number,
    printable,
    rounded_up,
)

HEADER = ["weight", "families", "rings"]
MOST_DIGITS = 24


def amount(count: int) -> str:
    """A count of any size. `Decimal` has no limit on digits, as `str` has."""
    return str(count) if count < 10**MOST_DIGITS else f"about {Decimal(count):.3e}"


def title(families: Families, name: str | None) -> str:
    what = "Primitive rings" if families.primitive else "Ring families"
    return what if name is None else f"{what} of {printable(name)}"


def summary(families: Families) -> str:
    text = counted(sum(families.counts), "ring", figure=amount) + " per cell" * (
        families.walk_cells is not None
    )
    if not families.primitive:
        text = f"{counted(len(families), 'family', 'families')} with {text}"
    return (
        f"partial: {text} up to weight {number(families.options['max_weight'])}" if families.partial else text
    )


def _rows(families: Families) -> tuple[list[list[str]], int]:
    """The header, a row for each of the lightest and the heaviest weights, and how many are left out."""
    sizes = families.sizes()
    hidden = len(sizes) - FIRST_ROWS - LAST_ROWS if len(sizes) > FIRST_ROWS + LAST_ROWS + 1 else 0
    del sizes[FIRST_ROWS : FIRST_ROWS + hidden]
    rows = [[rounded_up(size.weight), str(size.families), amount(size.rings)] for size in sizes]
    if hidden:
        rows.insert(FIRST_ROWS, ["..."] * len(HEADER))
    return [row[::2] if families.primitive else row for row in (HEADER, *rows)], hidden


def text_table(families: Families, name: str) -> str:
    rows, hidden = _rows(families)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    if hidden:
        lines[FIRST_ROWS + 1] += f"  {hidden} more weights; --json and -o give them all"
    return "\n".join(
        [
            title(families, name),
            summary(families),
            as_read(families.source),
            *(["", *lines] if families else []),
        ]
    )


def html_table(families: Families) -> str:
    header, *rows = _rows(families)[0]
    return html_of(f"{title(families, None)}: {summary(families)}", header, rows)
