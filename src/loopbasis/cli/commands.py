"""The list of commands. Only the one that runs is imported."""

from collections.abc import Iterator, Mapping
from importlib import import_module

import click

from loopbasis.model.weights import number_in

# For each, the module here that has a function of its name, and its line in `loopbasis --help`.
COMMANDS = {
    "batch": ("batch", "Solve many inputs, with a JSON line for each."),
    "compile": ("compile", "Compile all kernels now, so that no later run has to."),
    "cut": ("cut", "Open a surface into disks, with short seams."),
    "cycles": ("solve", "Find a minimum cycle basis of a graph, or of a mesh's edges."),
    "demo": ("solve", "Find the shortest loops of a generated slab with four handles."),
    "express": ("express", "Write closed walks as sums of the basis's cycles."),
    "homology": ("solve", "Find the shortest loops around a mesh's handles and holes."),
    "info": ("info", "Show a file's counts and topology, without solving."),
    "persistence": ("persistence", "Find the holes of a point cloud at all scales, each with a short loop."),
    "repair": ("repair", "Remove a surface's smallest handles."),
    "rings": ("rings", "Count the rings of a molecule, a crystal or a network."),
    "systole": ("solve", "Find only the shortest loop, or a graph's lightest cycle."),
    "verify": ("verify", "Check a result against its input."),
    "view": ("solve", "Write a page that shows the loops on the input."),
}


class OnDemand(Mapping[str, click.Command]):
    def __getitem__(self, name: str) -> click.Command:
        command: click.Command = getattr(import_module(f"loopbasis.cli.{COMMANDS[name][0]}"), name)
        return command

    def __iter__(self) -> Iterator[str]:
        return iter(COMMANDS)

    def __len__(self) -> int:
        return len(COMMANDS)


class Commands(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in COMMANDS.items()])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """In `--weld scan.obj` and `--view scan.obj`, the file is not the option's value."""
        end = args.index("--") if "--" in args else len(args)
        settled = list(map(_settled, args[:end], [*args[1:], ""]))
        return super().parse_args(ctx, [word for words in settled for word in words] + args[end:])


def _settled(word: str, following: str) -> list[str]:
    if word == "--weld" and following != "auto" and isinstance(number_in(following), str):
        return [word, "0"]
    if word == "--pair-arcs" and following != "auto":
        return [word, "all"]
    return [word, ""] if word == "--view" and not following.lower().endswith(".html") else [word]
