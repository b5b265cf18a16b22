"""The `info` command."""

import json
from pathlib import Path

import click

from loopbasis.cli import options
from loopbasis.cli.inputs import input_options, load
from loopbasis.cli.tables import facts_table
from loopbasis.cli.watch import watched
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.options import Reading
from loopbasis.write.result_table import as_read


@click.command()
@options.file_argument
@options.json_option
@input_options
def info(file: Path, as_json: bool, reading: Reading) -> None:
    """Show a file's counts and topology, and where it is not a surface."""
    from loopbasis.api.describe import describe

    data = watched(lambda _: load(file, reading))
    facts, source = watched(lambda _: describe(data)), arrays_of(data)
    click.echo(
        json.dumps(facts | {"reading": source.reading()})
        if as_json
        else f"{facts_table(str(file), facts)}\n{as_read(source)}"
    )
