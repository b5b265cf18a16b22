"""Bars as JSON, as CSV, and as a table for people."""

import json
import math
from collections.abc import Iterator

from loopbasis.errors import counted
from loopbasis.model.cloud import BarArrays
from loopbasis.model.cycles import FORMAT_VERSION, Cycle
from loopbasis.write.result_table import FIRST_ROWS, Table, number, printable

DIGITS = 6  # single precision holds no more


def rows(bars: BarArrays) -> Iterator[tuple[float, float, Cycle]]:
    return zip(bars.births.tolist(), bars.deaths.tolist(), map(bars.loops.cycle, bars.places), strict=True)


def json_pieces(bars: BarArrays) -> Iterator[str]:
    """A bar to a line. One that never dies has the death null."""
    head = {"format_version": FORMAT_VERSION, "problem": "persistence", "options": bars.options}
    yield json.dumps(head | {"reading": bars.reading}).removesuffix("}") + ', "bars": ['
    for index, (birth, death, loop) in enumerate(rows(bars)):
        bar: dict[str, object] = {
            "birth": birth,
            "death": None if math.isinf(death) else death,
            "weight": loop.weight,
        }
        bar |= {"vertices": loop.vertices.tolist(), "edges": loop.edges.tolist()}
        yield "," * bool(index) + "\n" + json.dumps(bar)
    yield "\n]}\n"


def csv_pieces(bars: BarArrays) -> Iterator[str]:
    """A row for each point of each loop, in walking order."""
    yield "bar,birth,death,weight,vertex\n"
    for index, (birth, death, loop) in enumerate(rows(bars)):
        yield "".join(f"{index},{birth},{death},{loop.weight},{v}\n" for v in loop.vertices.tolist())


def heading(bars: BarArrays) -> tuple[str, str]:
    source, count = bars.loops.source, len(bars.births)
    title = "Persistent loops" + (f" of {printable(source.name)}" if source.name else "")
    points, dimensions = bars.reading["points"], bars.reading["dimensions"]
    space = ", given by their distances" if dimensions is None else f" in {dimensions} dimensions"
    return title, f"{counted(count, 'bar')} of {points:,} points{space}"


def table_of(bars: BarArrays) -> Table:
    """The longest bars. The many short ones are mostly noise."""
    cells = [
        [str(index), *(number(value, DIGITS) for value in (birth, death, loop.weight)), str(len(loop))]
        for index, (birth, death, loop) in zip(range(FIRST_ROWS), rows(bars), strict=False)
    ]
    return Table(["bar", "birth", "death", "weight", "edges"], cells, len(bars.births) - len(cells))
