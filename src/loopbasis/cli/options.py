"""Arguments and options that several commands take."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import click

from loopbasis.api.methods import METHODS
from loopbasis.model.cycles import PROBLEMS

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]

PATH = click.Path(path_type=Path, readable=False)


def together(*decorators: Decorator) -> Decorator:
    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def output_option(metavar: str, help: str) -> Decorator:
    return click.option("-o", "--output", type=PATH, metavar=metavar, help=help)


file_argument = click.argument("file", type=PATH)
json_option = click.option("--json", "as_json", is_flag=True, help="Print everything as JSON, not a table.")
threads_option = click.option(
    "--threads",
    type=click.IntRange(min=1),
    metavar="N",
    help="Use N threads. The default is one per core, up to 16.",
)
method_option = click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="The algorithm. All are exact, and auto is usually the fastest.",
)
method_options = together(method_option, threads_option)
problem_option = click.option(
    "--problem",
    type=click.Choice(PROBLEMS),
    help="Which basis is meant. The default is homology for meshes and codes, and cycles for the rest.",
)
fill_option = click.option(
    "--fill-holes", is_flag=True, help="Cap each hole with a face, so that only handles count."
)
limit_option = click.option(
    "--max-weight",
    type=float,
    metavar="W",
    help="Take only the cycles that weigh at most W, and skip the rest.",
)
classify_option = click.option(
    "--classify",
    is_flag=True,
    help="Label each loop as a handle, a tunnel or a rim, and as one- or two-sided.",
)
result_option = click.option(
    "--result", type=PATH, metavar="RESULT.json", help="Take the cycles from this file, and do not solve."
)
view_option = click.option(
    "--view",
    metavar="[OUT.html]",
    help="Also write a page that shows the result. If you give no name, it is opened too.",
)
output_options = together(
    json_option,
    output_option("OUT", "Also write the whole result, as .json, .csv, .obj, .vtk or .html."),
    view_option,
)
