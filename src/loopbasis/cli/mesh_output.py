"""What the commands that write a mesh share: their options, and the checks that come before the work."""

from dataclasses import replace
from pathlib import Path

import click

from loopbasis.api.writing import checked_format, only_mesh, writer_named
from loopbasis.cli.inputs import load
from loopbasis.cli.notes import say
from loopbasis.cli.options import Decorator, output_option, together
from loopbasis.errors import InputError
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.options import Reading
from loopbasis.write.files import check_output


def mesh_output_options(metavar: str, done: str, stl: bool) -> Decorator:
    formats = f".obj, .off, .ply, {'.stl, ' * stl}.vtk, .vtp, .vtu, .gii or a FreeSurfer surface"
    return together(
        output_option(metavar, f"Write the {done} mesh, as {formats}."),
        click.option("--to", metavar="FORMAT", help="Write this format, whatever the name of the output."),
    )


def check_mesh_output(file: Path, output: Path | None, to: str | None) -> None:
    if output is not None:
        check_output(output, [file])
    if to is not None:
        writer_named(to)
        if output is None:
            raise InputError("--to gives the format of the output, so give that a name with -o")


def say_if_unsaved(output: Path | None) -> None:
    """Without it, the report of what was done reads as if the input had been changed."""
    if output is None:
        say("no mesh was written; to keep it, give it a name with -o")


def loaded_for(file: Path, reading: Reading, output: Path | None, to: str | None, done: str) -> Mesh:
    """The input, if it can be written as asked. The format may depend on its own."""
    mesh = only_mesh(load(file, reading), done)
    if output is not None:
        checked_format(output, replace(arrays_of(mesh), opened_by="cut" if done == "cut" else None), to)
    return mesh
