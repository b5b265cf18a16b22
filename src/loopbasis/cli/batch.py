"""The `batch` command."""

import sys
import time
from pathlib import Path
from typing import Any

import click

from loopbasis.batch import PROBLEMS, solve_batch
from loopbasis.cli.inputs import input_options, source_of
from loopbasis.cli.notes import say
from loopbasis.cli.options import PATH, method_option, output_option
from loopbasis.cli.repair import repair_switches
from loopbasis.progress import Report
from loopbasis.read.options import Reading

SECONDS_BETWEEN_LINES = 10.0


@click.command()
@click.argument("inputs", nargs=-1, required=True)
@output_option("OUT.jsonl", "Add the lines to this file, and resume from it. By default they are printed.")
@click.option(
    "--problem",
    type=click.Choice(PROBLEMS),
    default="auto",
    help="What to do with each input. auto is homology for meshes and codes, and cycles for the rest.",
)
@method_option
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    metavar="N",
    help="Use N processes. The default is one per core, up to 16.",
)
@click.option(
    "--threads",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Use N threads for each input. The default is 1.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--retry-errors", is_flag=True, help="Try again the inputs that have an error line.")
@click.option(
    "--max-weight",
    type=float,
    metavar="W",
    help="Take only the cycles or rings up to W. For repair: remove the handles with a loop this light.",
)
@click.option("--primitive", is_flag=True, help="For rings: those with no shortcut, up to --max-weight.")
@click.option("--genus", type=int, metavar="G", help="For repair: leave this many handles.")
@repair_switches
@click.option("--into", type=PATH, metavar="FOLDER", help="For repair: write the meshes into this folder.")
@click.option("--to", metavar="FORMAT", help="For repair: write this format, and not each input's own.")
@input_options
def batch(inputs: tuple[str, ...], output: Path | None, reading: Reading, **options: Any) -> int:
    """Solve many files, folders or patterns, with a JSON line for each input."""
    on_terminal = sys.stderr.isatty() and (output is not None or not sys.stdout.isatty())
    summary = solve_batch(
        list(map(source_of, inputs)),
        output or sys.stdout,
        progress=on_terminal or _now_and_then(),
        **options,
        **reading.recorded(),
    )
    earlier = f"; {summary.resumed:,} of these were done before" if summary.resumed else ""
    print(f"loopbasis: {summary.solved:,} solved, {summary.failed:,} failed{earlier}", file=sys.stderr)
    if summary.failed and output is not None:
        _explain_failures(output)
    return int(summary.failed > 0)


def _explain_failures(output: Path) -> None:
    from loopbasis.batch.ledger import first_error

    if cause := first_error(output):
        say(f"the first error: {cause}")
        say(f'{output} gives each cause under "error"; once they are mended, add --retry-errors')


def _now_and_then() -> Report:
    """Progress for a log."""
    last = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() > last + SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            print(f"loopbasis: {done:,} of {total:,} inputs", file=sys.stderr, flush=True)

    return report
