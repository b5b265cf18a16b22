"""The commands and their options."""

import json
from pathlib import Path
from typing import Any

import click

import loopbasis as lb
from loopbasis.cli import options, uses
from loopbasis.cli.batch import batch
from loopbasis.cli.inputs import Commands, input_options, load, print_notes
from loopbasis.cli.solving import Question, answer
from loopbasis.cli.tables import facts_table
from loopbasis.cli.watch import announce_compiling, watched
from loopbasis.io.files import Data
from loopbasis.io.options import Reading
from loopbasis.progress import Report

solver_options = options.together(options.output_options, options.method_options, input_options)
mesh_options = options.together(options.fill_option, options.classify_option)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(lb.__version__, message="loopbasis %(version)s")
def group() -> None:
    """Exact shortest loops of meshes, and minimum cycle bases of graphs.

    FILE is a mesh (OBJ, OFF, PLY, STL, glTF, 3MF, VTK, Gmsh) or a graph (CSV or another table of edges,
    GraphML, GML, DIMACS, Matrix Market, planar_code). It may be gzipped, and - is standard input.
    """


for command in batch, uses.verify, uses.express, uses.cut:
    group.add_command(command)


def _run(as_json: bool, output: Path | None, view: str | None, classify: bool = False, **asked: Any) -> None:
    answer(Question(**asked), classify, as_json, output, view)


@group.command()
@options.file_argument
@mesh_options
@options.limit_option
@solver_options
def homology(**arguments: Any) -> None:
    """Find the shortest loops around a mesh's handles and holes."""
    _run(problem="homology", **arguments)


@group.command()
@options.file_argument
@options.limit_option
@solver_options
def cycles(**arguments: Any) -> None:
    """Find a minimum cycle basis of a graph, or of a mesh's edges."""
    _run(problem="cycles", **arguments)


@group.command()
@mesh_options
@options.limit_option
@solver_options
def demo(**arguments: Any) -> None:
    """Find the shortest loops of a generated slab with four holes."""
    _run(file=None, **arguments)


@group.command()
@options.file_argument
@mesh_options
@solver_options
def systole(**arguments: Any) -> None:
    """Find only the shortest loop of a mesh, or the lightest cycle of a graph."""
    _run(lightest_only=True, **arguments)


@group.command()
@options.file_argument
@options.output_option("OUT.html", "By default the page is named after FILE, and opened.")
@options.result_option
@options.problem_option
@mesh_options
@options.limit_option
@options.method_options
@input_options
def view(output: Path | None, **arguments: Any) -> None:
    """Write a page that shows the loops on the input, and works offline."""
    _run(as_json=False, output=None, view=str(output or ""), **arguments)


@group.command()
@options.file_argument
@options.json_option
@input_options
def info(file: Path, as_json: bool, reading: Reading) -> None:
    """Show a file's counts and topology, and where it is not a surface."""

    def job(_: Report) -> tuple[Data, dict[str, Any]]:
        data = load(file, reading)
        with announce_compiling():
            from loopbasis.tools.describe import describe

            return data, describe(data)

    data, facts = watched(job)
    print_notes(data, reading)
    click.echo(json.dumps(facts) if as_json else facts_table(str(file), facts))
