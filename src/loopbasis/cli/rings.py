"""The `rings` command."""

from pathlib import Path

import click

from loopbasis.api.rings import AnyRings, families_of
from loopbasis.api.saving import EXTENSIONS, POLYLINES
from loopbasis.cli import options
from loopbasis.cli.inputs import input_options
from loopbasis.cli.pages import page_for, print_result, show
from loopbasis.cli.question import Question
from loopbasis.cli.watch import watched
from loopbasis.model.skeleton import arrays_of
from loopbasis.progress import Report
from loopbasis.read.options import Reading
from loopbasis.write.files import check_output
from loopbasis.write.polylines import required_coordinates


@click.command()
@options.file_argument
@options.limit_option
@click.option("--primitive", is_flag=True, help="Count the rings with no shortcut, up to --max-weight.")
@options.output_options
@options.threads_option
@input_options
def rings(
    file: Path,
    max_weight: float | None,
    primitive: bool,
    as_json: bool,
    output: Path | None,
    view: str | None,
    threads: int | None,
    reading: Reading,
) -> None:
    """Count the rings of a molecule, a crystal or a network, in families that no numbering changes."""
    from loopbasis.write.family_files import json_pieces
    from loopbasis.write.family_table import text_table

    if output is not None:
        check_output(output, [file], EXTENSIONS)
    page = page_for(view, [file], output, "rings")

    def job(report: Report) -> AnyRings:
        data, claim = Question(file, reading, "cycles", max_weight=max_weight).posed()
        if output is not None and output.suffix.lower() in POLYLINES:
            required_coordinates(arrays_of(data))
        return families_of(data, claim.options | ({"primitive": True} if primitive else {}), threads, report)

    families = watched(job, "steps")
    for path in dict.fromkeys(filter(None, [output, page])):
        families.save(path)
    print_result(
        as_json, json_pieces(arrays_of(families)), lambda: text_table(arrays_of(families), str(file))
    )
    show(page, view)
