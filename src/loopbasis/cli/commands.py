"""The commands and their options."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import loopbasis as lb
from loopbasis import shapes
from loopbasis.cli.batch import batch
from loopbasis.cli.inputs import Commands, input_options, load, print_notes
from loopbasis.cli.output import check_output, write_whole
from loopbasis.cli.tables import basis_table, facts_table
from loopbasis.cli.watch import announce_compiling, watched
from loopbasis.io.files import Data, finished
from loopbasis.io.options import Reading
from loopbasis.io.result import json_pieces
from loopbasis.methods import METHODS
from loopbasis.progress import Report
from loopbasis.solve import with_faces

SOLVERS = {"homology": lb.minimum_homology_basis, "cycles": lb.minimum_cycle_basis}

file_argument = click.argument("file", type=click.Path(path_type=Path, readable=False))
json_option = click.option("--json", "as_json", is_flag=True, help="Print everything as JSON, not a table.")


def solver_options(command: Callable[..., None]) -> Callable[..., None]:
    options = [
        click.option("--method", type=click.Choice(METHODS), default="auto", help="Every method is exact."),
        click.option("--threads", type=click.IntRange(min=1), metavar="N", help="By default, one per core."),
        json_option,
        click.option(
            "-o",
            "--output",
            type=click.Path(path_type=Path, readable=False),
            metavar="OUT.json",
            help="Also write the whole result to this file.",
        ),
    ]
    command = input_options(command)
    for option in reversed(options):
        command = option(command)
    return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(lb.__version__, message="loopbasis %(version)s")
def group() -> None:
    """Exact shortest loops of meshes, and minimum cycle bases of graphs.

    FILE is a mesh (OBJ, OFF, PLY, STL, glTF, 3MF, VTK, Gmsh) or a graph (CSV or another table of edges,
    GraphML, GML, DIMACS, Matrix Market, planar_code). It may be gzipped, and - is standard input.
    """


group.add_command(batch)


@group.command()
@file_argument
@solver_options
def homology(file: Path, **options: Any) -> None:
    """Find the shortest loops around a mesh's handles and holes."""
    _solve(
        "homology",
        file,
        lambda reading: with_faces(load(file, reading), file, "`loopbasis cycles`"),
        **options,
    )


@group.command()
@file_argument
@solver_options
def cycles(file: Path, **options: Any) -> None:
    """Find a minimum cycle basis of a graph, or of a mesh's edges."""
    _solve("cycles", file, lambda reading: load(file, reading), **options)


@group.command()
@solver_options
def demo(**options: Any) -> None:
    """Find the shortest loops of a generated slab with four holes."""
    _solve("homology", None, lambda reading: finished(lb.Mesh(*shapes.pretzel()), reading), **options)


@group.command()
@file_argument
@json_option
@input_options
def info(file: Path, as_json: bool, reading: Reading) -> None:
    """Show a file's counts and topology, and where it is not a surface."""

    def job(_: Report) -> tuple[Data, dict[str, Any]]:
        data = load(file, reading)
        with announce_compiling():
            from loopbasis.tools.describe import describe

            return data, describe(lb.Graph(data.edges) if isinstance(data, lb.Surface) else data)

    data, facts = watched(job)
    print_notes(data, reading)
    click.echo(json.dumps(facts) if as_json else facts_table(str(file), facts))


def _solve(
    problem: str,
    file: Path | None,
    loaded: Callable[[Reading], Data],
    reading: Reading,
    method: str,
    threads: int | None,
    as_json: bool,
    output: Path | None,
) -> None:
    if output is not None:
        check_output(output, file)

    def job(report: Report) -> lb.Basis:
        data = loaded(reading)
        with announce_compiling():
            return SOLVERS[problem](data, method=method, threads=threads, progress=report)

    basis = watched(job)
    options = reading.recorded()
    if output is not None:
        write_whole(output, json_pieces(basis, problem, options))
    print_notes(basis.source, reading)
    if as_json:
        sys.stdout.writelines(json_pieces(basis, problem, options))
        sys.stdout.flush()
    else:
        click.echo(basis_table(str(file or "a generated slab with four holes"), problem, basis))
