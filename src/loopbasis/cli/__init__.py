"""The `loopbasis` command. Results go to standard output, and all else to standard error."""

import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

import loopbasis as lb
from loopbasis.cli.commands import Commands, OnDemand
from loopbasis.cli.notes import say, warnings_as_lines
from loopbasis.errors import InputError

FAILED, BAD_INPUT = 1, 2
_STOPS: dict[int, str] = {signal.SIGINT: "interrupted", signal.SIGTERM: "terminated by SIGTERM"}


@click.group(cls=Commands, commands=OnDemand(), context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(lb.__version__, message="loopbasis %(version)s")
def group() -> None:
    """Exact shortest loops of meshes, and minimum cycle bases of graphs.

    FILE is a mesh (OBJ, PLY, STL, glTF, VTK, FreeSurfer, finite elements and more), a graph (a table of
    edges, GraphML, GML and more), an image (NIfTI, TIFF, NumPy, VTK), a molecule (SMILES, SDF), a crystal
    (CIF, XYZ and more) or a Stim circuit. It may be compressed, and - is standard input.
    """


@contextmanager
def _ended_by_signals() -> Iterator[None]:
    """They raise, so that drafts are removed and children ended. A library may turn that into any error."""
    received: list[int] = []

    def stop(number: int, _: object) -> NoReturn:
        received.append(number)
        raise KeyboardInterrupt if number == signal.SIGINT else SystemExit

    usual = {each: signal.signal(each, stop) for each in _STOPS if signal.getsignal(each) != signal.SIG_IGN}
    try:
        yield
    except BaseException as error:
        if received or isinstance(error, click.Abort):
            number = received[0] if received else signal.SIGINT
            # A normal exit would wait for the threads, which may be deep in the compiler.
            os._exit(_fail(_STOPS[number], 128 + number))
        raise
    finally:
        for each, handler in usual.items():
            signal.signal(each, handler)


def main() -> NoReturn:
    # Numba's objects live as long as the process. Collecting among them would take a quarter of a short run.
    gc.set_threshold(500_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label may not exist in the terminal's encoding
    try:
        with _ended_by_signals(), warnings_as_lines():
            status = group.main(prog_name="loopbasis", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = BAD_INPUT
    except click.ClickException as error:
        context = error.ctx if isinstance(error, click.UsageError) else None
        command = "loopbasis" if context is None else context.command_path
        status = _fail(f"{error.format_message()} See {command} --help.", BAD_INPUT)
    except InputError as error:
        status = _fail(str(error), BAD_INPUT)
    except MemoryError:
        status = _fail("there is not enough memory for this input", FAILED)
    except RuntimeError as error:
        if "start new thread" not in str(error):
            raise
        status = _fail("there is not enough memory to start a thread", FAILED)
    except OSError as error:
        status = _fail(
            "there is not enough memory for this input"
            if error.errno == errno.ENOMEM
            else f"cannot write the result: {error.strerror}",
            FAILED,
        )
    gc.freeze()
    sys.exit(status)


def _fail(message: str, status: int) -> int:
    say(message)
    return status
