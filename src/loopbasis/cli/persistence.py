"""`loopbasis persistence`."""

from pathlib import Path
from typing import Any

import click

from loopbasis.api.persistence import persistent_loops, pieces
from loopbasis.api.saving import EXTENSIONS
from loopbasis.cli import options
from loopbasis.cli.inputs import column_names, source_of
from loopbasis.cli.pages import page_for, print_result, show
from loopbasis.cli.tables import laid_out
from loopbasis.cli.watch import watched
from loopbasis.model.skeleton import arrays_of
from loopbasis.write import bar_files
from loopbasis.write.files import check_output, write_whole


@click.command()
@options.file_argument
@click.option(
    "--at", default=0.5, metavar="SHARE", help="When to take each loop: from 0 at birth to 1 before death."
)
@click.option("--max-scale", type=float, metavar="S", help="Join no points that are more than S apart.")
@click.option("--min-persistence", default=0.0, metavar="P", help="Leave out the bars shorter than P.")
@click.option(
    "--distance-matrix/--no-distance-matrix",
    default=None,
    help="Whether the rows are distances. By default those of a square table are.",
)
@click.option(
    "--columns",
    metavar="X,Y,...",
    callback=lambda _, __, text: column_names(text),
    help="The coordinates' columns, by name or by position from 1.",
)
@click.option("--header/--no-header", default=None, help="Whether the table has a row of names.")
@options.output_options
def persistence(file: Path, as_json: bool, output: Path | None, view: str | None, **asked: Any) -> None:
    """Find the holes of a point cloud at all scales, each with a short loop."""
    if output is not None:
        check_output(output, [file], EXTENSIONS)
    page = page_for(view, [file], output, "bars")
    bars = arrays_of(watched(lambda _: persistent_loops(source_of(file), **asked)))
    for path in dict.fromkeys(filter(None, [output, page])):
        write_whole(path, pieces(bars, path), [file])
    print_result(
        as_json,
        bar_files.json_pieces(bars),
        lambda: laid_out(bar_files.heading(bars), bar_files.table_of(bars)),
    )
    show(page, view)
