"""The `repair` command."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from loopbasis.api.repair import repair_options, repaired_under, report_on
from loopbasis.api.writing import written
from loopbasis.cli import options
from loopbasis.cli.inputs import input_options
from loopbasis.cli.mesh_output import check_mesh_output, loaded_for, mesh_output_options, say_if_unsaved
from loopbasis.cli.question import default_page, show
from loopbasis.cli.tables import laid_out
from loopbasis.cli.watch import watched
from loopbasis.errors import InputError, warn
from loopbasis.progress import Report
from loopbasis.read.options import Reading
from loopbasis.surgery.repair import Repaired
from loopbasis.write.files import check_output, write_whole
from loopbasis.write.result_table import as_read, number, printable, table_of


@click.command()
@options.file_argument
@click.option("--max-weight", type=float, metavar="W", help="Remove every handle that has a loop this light.")
@click.option("--genus", type=int, metavar="G", help="Remove the smallest handles, until this many are left.")
@mesh_output_options("CLEAN.ply", "repaired")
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
) -> None:
    """Remove a surface's smallest handles: plug its pinholes, and sever its thin bridges."""
    limits = repair_options(max_weight, genus)
    check_mesh_output(file, output, to)
    page = None if view is None else Path(view) if view else default_page(file, None, "repair")
    if page is not None:
        check_output(page, [file], [".html"])
        if output is not None and output.resolve() == page.resolve():
            raise InputError(f"the mesh and the page cannot both be written to {output}")

    def job(report: Report) -> Repaired:
        return repaired_under(loaded_for(file, reading, output, to, "repaired"), limits, threads, report)

    done = watched(job, "handles")
    lost = [] if output is None else written(output, done.mesh, to)
    for note in done.notes + lost:
        warn(note)
    if page is not None:
        write_whole(page, _page(file.name, done, max_weight, genus), [file, *done.loops.source.files])
    if as_json:
        maps = {"vertex_map": done.old_vertex.tolist(), "face_map": done.old_face.tolist()}
        click.echo(json.dumps(report_on(done, reading.recorded() | limits, lost) | maps))
    else:
        table = table_of(done.loops, None)
        table.header[0] = "loop"
        click.echo(
            laid_out(
                [*_heading(str(file), done, max_weight), as_read(done.loops.source)], table, "--json gives"
            )
        )
        say_if_unsaved(output)
    if page is not None and not view:
        show(page)


def _page(name: str, done: Repaired, max_weight: float | None, genus: int | None) -> Iterator[str]:
    from loopbasis.view.content import Rows
    from loopbasis.view.page import DIGITS, page_pieces

    source = replace(done.loops.source, notes=tuple(done.notes))
    heading = _heading(name, done, max_weight, DIGITS)
    # The handles that are left have heavier loops, which a higher limit might take too.
    heaviest = done.loops.weights.max(initial=0).item()
    options = (
        {"max_weight": max_weight if max_weight is not None and genus is None else heaviest}
        if done.genus
        else {}
    )
    return page_pieces(replace(done.loops, source=source, options=options), None, None, heading, Rows("loop"))


def _heading(name: str, done: Repaired, max_weight: float | None, digits: int = 9) -> tuple[str, str]:
    name, count = printable(name), len(done.loops)
    if count:
        total = number(done.loops.total_weight, digits)
        change = f"genus {done.genus + count} to {done.genus}, total weight {total}"
        return f"Removed {count} handle{'s' * (count > 1)} from {name}", change
    state = "unchanged" if done.mesh is done.loops.source else "unchanged, but for being made a surface"
    limit = (
        f", and the limit on weight is {number(max_weight)}" if done.genus and max_weight is not None else ""
    )
    return f"Nothing to remove from {name}: the mesh is {state}", f"genus {done.genus}{limit}"
