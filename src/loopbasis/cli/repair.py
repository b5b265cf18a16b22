"""The `repair` command."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from loopbasis.api.repair import (
    KINDS,
    Change,
    changes_of,
    notes_on,
    repair_options,
    repaired_under,
    report_on,
)
from loopbasis.api.writing import written
from loopbasis.cli import options
from loopbasis.cli.inputs import input_options
from loopbasis.cli.mesh_output import check_mesh_output, loaded_for, mesh_output_options, say_if_unsaved
from loopbasis.cli.pages import page_for, show
from loopbasis.cli.tables import laid_out
from loopbasis.cli.watch import watched
from loopbasis.errors import InputError, counted, warn
from loopbasis.progress import Report
from loopbasis.read.options import Reading
from loopbasis.write.files import write_whole
from loopbasis.write.result_table import Table, as_read, number, printable, table_of

if TYPE_CHECKING:
    from loopbasis.surgery.repair import Repaired


# Besides its limits. A batch takes them too.
repair_switches = options.together(
    click.option(
        "--thickness",
        type=float,
        metavar="T",
        help="Repair with plugs this thick and gaps this wide. The default is an edge's length at each.",
    ),
    click.option(
        "--kind",
        type=click.Choice(KINDS),
        help="Repair only by severing handles, or only by plugging tunnels.",
    ),
    click.option("--fill-holes", is_flag=True, help="Repair the holes too, by closing each with triangles."),
    click.option("--largest", is_flag=True, help="Repair only the largest piece, and drop the others."),
)


@click.command()
@options.file_argument
@click.option("--max-weight", type=float, metavar="W", help="Remove every handle that has a loop this light.")
@click.option("--genus", type=int, metavar="G", help="Remove the smallest handles, until this many are left.")
@repair_switches
@mesh_output_options("CLEAN.ply", "repaired", stl=True)
@options.json_option
@click.option(
    "--view",
    metavar="[OUT.html]",
    help="Also write a page that shows the places. If you give no name, it is opened too.",
)
@options.threads_option
@input_options
def repair(
    file: Path,
    max_weight: float | None,
    genus: int | None,
    output: Path | None,
    to: str | None,
    as_json: bool,
    view: str | None,
    threads: int | None,
    reading: Reading,
    **switches: Any,
) -> None:
    """Remove a surface's smallest handles: plug its pinholes, and sever its thin bridges."""
    asked = repair_options(max_weight, genus, **switches)
    check_mesh_output(file, output, to)
    page = page_for(view, [file], None, "repair")
    if page and output and output.resolve() == page.resolve():
        raise InputError(f"the mesh and the page cannot both be written to {output}")

    def job(report: Report) -> "Repaired":
        return repaired_under(loaded_for(file, reading, output, to, "repaired"), asked, threads, report)

    done = watched(job, "handles")
    lost = [] if output is None else written(output, done.mesh, to)
    notes = notes_on(done, asked)
    for note in notes + lost:
        warn(note)
    if page is not None:
        write_whole(page, _page(file.name, done, notes, max_weight, genus), [file, *done.loops.source.files])
    if as_json:
        maps = {"vertex_map": done.old_vertex.tolist(), "face_map": done.old_face.tolist()}
        click.echo(json.dumps(report_on(done, reading.recorded() | asked, lost) | maps))
    else:
        heading = [*_heading(str(file), done, max_weight), as_read(done.loops.source)]
        click.echo(laid_out(heading, _table(done), "--json gives"))
        say_if_unsaved(output)
    show(page, view)


def _table(done: "Repaired") -> Table:
    table, changes = table_of(done.loops, None), changes_of(done)
    table.header[0] = "loop"
    if done.outcomes:
        table.header[-1:-1] = ["done", "thickness"]
        for row in table.rows:
            change = changes[int(row[0])]
            row[-1:-1] = [_words(change), number(change.thickness or 0, 3)]
    return table


def _words(change: Change) -> str:
    return ", ".join(filter(None, [change.action, "too thin" * change.short, "crossing" * change.crosses]))


def _page(
    name: str, done: "Repaired", notes: list[str], max_weight: float | None, genus: int | None
) -> Iterator[str]:
    from loopbasis.view.content import Rows
    from loopbasis.view.page import DIGITS, page_pieces

    source = replace(done.loops.source, notes=tuple(notes))
    heading = _heading(name, done, max_weight, DIGITS)
    # The handles that are left have heavier loops, which a higher limit might take too.
    heaviest = done.loops.weights.max(initial=0).item()
    options = (
        {"max_weight": max_weight if max_weight is not None and genus is None else heaviest}
        if done.genus
        else {}
    )
    rows = Rows("loop", actions=list(map(_words, changes_of(done))) if done.outcomes else None)
    return page_pieces(replace(done.loops, source=source, options=options), None, None, heading, rows)


def _heading(name: str, done: "Repaired", max_weight: float | None, digits: int = 9) -> tuple[str, str]:
    name, count, closed = printable(name), len(done.loops), done.closed
    plugged = sum(outcome.plugged for outcome in done.outcomes)
    others = [f"filled {counted(done.filled, 'hole')}"] * bool(done.filled)
    others += [f"dropped {counted(closed.dropped, 'smaller piece')}"] * bool(closed.dropped)
    others += [f"{closed.pieces:,} pieces"] * (closed.pieces > 1)
    if count:
        total = number(done.loops.total_weight, digits)
        facts = f"genus {done.genus + count} to {done.genus}, total weight {total}"
        actions = [f"{plugged:,} plugged, {count - plugged:,} severed"] * bool(done.outcomes)
        return f"Removed {counted(count, 'handle')} from {name}", "; ".join([facts, *actions, *others])
    limit = (
        f", and the limit on weight is {number(max_weight)}" if done.genus and max_weight is not None else ""
    )
    facts = "; ".join([f"genus {done.genus}{limit}", *others])
    if done.mesh is done.loops.source:
        return f"Nothing to remove from {name}: the mesh is unchanged", facts
    return f"Removed no handles from {name}" + ", but made it a surface" * bool(closed.notes), facts
