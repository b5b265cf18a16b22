"""The options that say how to read an input, and loading one under them."""

import csv
import functools
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from loopbasis.cli.options import together
from loopbasis.errors import InputError
from loopbasis.model.voxels import CONNECTIVITIES
from loopbasis.read.files import File, read_one
from loopbasis.read.options import OPTIONS, Reading
from loopbasis.surface.surface import Data

_OPTIONS = [
    click.option(
        "--weight",
        metavar="1|NAME",
        callback=lambda _, __, name: 1 if name == "1" else name,
        help="1 counts edges; a name picks that column or attribute. By default, the file's own weights.",
    ),
    click.option(
        "--format",
        metavar="EXT",
        help="Read the input as if it had this extension. Standard input (-) needs it.",
    ),
    click.option("--member", metavar="NAME", help="The file to read, in a zip archive of several."),
    click.option("--sheet", metavar="NAME", help="The sheet to read, in a workbook of several."),
    click.option(
        "--weld",
        callback=lambda _, __, text: _distance(text),
        metavar="[DISTANCE|auto]",
        help="Join a mesh's equal vertices, or those within DISTANCE. auto closes seams despite rounding.",
    ),
    click.option("--no-weld", is_flag=True, help="Take a mesh as it is, with its seams open."),
    click.option(
        "--region",
        multiple=True,
        metavar="NAME",
        help="Take only this named part of a mesh. It may be repeated.",
    ),
    click.option(
        "--periodic/--no-periodic",
        default=None,
        help="Whether to join a mesh's periodic nodes, or to repeat a crystal's cell.",
    ),
    click.option(
        "--cutoff",
        metavar="D|A-B=D,...",
        callback=lambda _, __, text: _cutoff(text),
        help="Bond the atoms closer than D, or only these pairs, as in Si-O=1.9. By default, covalent.",
    ),
    click.option("--threshold", type=float, metavar="T", help="An image's voxels at or above T are solid."),
    click.option("--label", type=int, metavar="N", help="An image's voxels that equal N are solid."),
    click.option(
        "--spacing",
        metavar="SIZE|X,Y,Z",
        callback=lambda _, __, text: text and [click.FLOAT(size) for size in text.split(",")],
        help="The size of a voxel. By default, what the file says, or else 1.",
    ),
    click.option(
        "--connectivity",
        type=click.Choice(CONNECTIVITIES),
        help="What two voxels must share to be joined. By default a corner is enough.",
    ),
    click.option("--diagonals", is_flag=True, default=None, help="Let loops cross an image's squares."),
    click.option("--array", metavar="NAME", help="The values to read, in a VTK image with several."),
    click.option(
        "--pair-arcs",
        type=click.Choice(["all", "auto"]),
        callback=lambda _, __, rule: True if rule == "all" else rule,
        metavar="[auto]",
        help="Make one edge of two opposite arcs. auto does so only if they match.",
    ),
    click.option("--no-pair-arcs", is_flag=True, help="Keep all arcs apart."),
    click.option("--dative/--no-dative", default=None, help="Whether a molecule's dative bonds are edges."),
    click.option("--lines/--no-lines", default=None, help="Whether a mesh's lines and beams are edges."),
    click.option(
        "--graphlike",
        is_flag=True,
        default=None,
        help="Leave out a code's errors that flip over two detectors.",
    ),
    click.option(
        "--exact-labels/--no-exact-labels",
        default=None,
        help="Whether a table's labels differ by letter case, width and final punctuation.",
    ),
    click.option(
        "--columns",
        metavar="FROM,TO[,WEIGHT]",
        callback=lambda _, __, text: column_names(text),
        help="A table's columns, by name or by position from 1.",
    ),
    click.option(
        "--directed/--no-directed",
        default=None,
        help="Whether rows are arcs, so that two opposite ones make one edge.",
    ),
    click.option("--header/--no-header", default=None, help="Whether a table has a row of names."),
    click.option(
        "--skip-rows", type=click.IntRange(min=0), default=0, metavar="N", help="Skip N lines above a table."
    ),
    click.option("--delimiter", metavar="MARK", help="What separates a table's columns: , ; | tab or space."),
    click.option("--decimal", metavar="MARK", help="The decimal mark of a table's numbers: . or ,"),
    click.option("--comment", metavar="MARK", help="What starts a comment in a table: # % or none."),
    click.option("--encoding", metavar="NAME", help="A text file's code page, such as cp1251."),
]


def column_names(text: str | None) -> tuple[str, ...] | None:
    return text if text is None else tuple(map(str.strip, next(csv.reader([text]))))


def _distance(text: str | None) -> float | str | None:
    return text if text is None or text == "auto" else float(click.FLOAT(text))


def _cutoff(text: str | None) -> float | str | dict[str, float] | None:
    if text is None or text == "covalent":
        return text
    pairs = [part.rpartition("=") for part in text.split(",")]
    return {pair: click.FLOAT(size) for pair, _, size in pairs} if "=" in text else float(click.FLOAT(text))


def input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command all the options of `Reading`, as its one argument `reading`."""

    @functools.wraps(command)
    def with_reading(**arguments: Any) -> Any:
        for name, flag in ("weld", "weld"), ("pair_arcs", "pair-arcs"):
            if arguments.pop(f"no_{name}"):
                if arguments[name] is not None:
                    raise InputError(f"give --{flag} or --no-{flag}, not both")
                arguments[name] = False
        regions = arguments["region"]
        arguments["region"] = regions[0] if len(regions) == 1 else regions or None
        reading = Reading(**{name: arguments.pop(name) for name in ("weight", *OPTIONS)})
        return command(reading=reading, **arguments)

    return together(*_OPTIONS)(with_reading)


def source_of(file: str | Path) -> File:
    return sys.stdin.buffer if str(file) == "-" else file


def load(file: Path, reading: Reading) -> Data:
    """The input, welded and weighted."""
    return read_one(source_of(file), reading)
