"""The commands that solve. They differ only in the question that they ask."""

from pathlib import Path
from typing import Any

import click

from loopbasis.cli import options
from loopbasis.cli.inputs import input_options
from loopbasis.cli.question import Question, answer

_FORMATS = "Also write the whole result: .json, .csv, .obj, .vtk, .html, .msh, or a label image."
solver_options = options.together(
    options.json_option,
    options.output_option("OUT", _FORMATS),
    options.view_option,
    options.method_options,
    input_options,
)
mesh_options = options.together(options.fill_option, options.classify_option)


def _run(
    as_json: bool,
    output: Path | None,
    view: str | None,
    classify: bool = False,
    cuts: bool = False,
    **asked: Any,
) -> None:
    answer(Question(**asked), classify, as_json, output, view, cuts)


@click.command()
@options.file_argument
@mesh_options
@click.option("--cuts", is_flag=True, help="Add the loops' cocycles to the Gmsh file that -o writes.")
@options.limit_option
@solver_options
def homology(**arguments: Any) -> None:
    """Find the shortest loops around a mesh's handles and holes."""
    _run(problem="homology", **arguments)


@click.command()
@options.file_argument
@options.limit_option
@solver_options
def cycles(**arguments: Any) -> None:
    """Find a minimum cycle basis of a graph, or of a mesh's edges."""
    _run(problem="cycles", **arguments)


@click.command()
@mesh_options
@options.limit_option
@solver_options
def demo(**arguments: Any) -> None:
    """Find the shortest loops of a generated slab with four handles."""
    _run(file=None, **arguments)


@click.command()
@options.file_argument
@mesh_options
@solver_options
def systole(**arguments: Any) -> None:
    """Find only the shortest loop of a mesh, a graph or a quantum code."""
    _run(lightest_only=True, **arguments)


@click.command()
@options.file_argument
@options.output_option("OUT.html", "Write the page here. By default it is named after FILE, and opened.")
@options.result_option
@options.problem_option
@mesh_options
@options.limit_option
@options.method_options
@input_options
def view(output: Path | None, **arguments: Any) -> None:
    """Write a page that shows the loops on the input, and works offline."""
    _run(as_json=False, output=None, view=str(output or ""), **arguments)
