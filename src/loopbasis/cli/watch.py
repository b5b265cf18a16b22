"""Keeping the user informed while work runs, and the main thread free for Ctrl-C."""

import sys
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from typing import TypeVar

import click

from loopbasis.jit.ahead import AHEAD
from loopbasis.jit.own_process import own_process
from loopbasis.progress import Report, bar

_T = TypeVar("_T")

SECONDS_BEFORE_BAR = 1.0
COMPILING = "loopbasis: compiling its kernels, which takes some seconds; later runs reuse them"


def watched(job: Callable[[Report], _T], unit: str = "cycles") -> _T:
    """Run a job on another thread. If it takes a while and there is a terminal, show its progress."""
    results: list[_T] = []
    errors: list[BaseException] = []
    reports: list[tuple[int, int]] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(job(lambda done, total: reports.append((done, total))))
        except BaseException as error:
            errors.append(error)
        done.set()

    with ExitStack() as stack:
        stack.enter_context(own_process(lambda: print(COMPILING, file=sys.stderr, flush=True)))
        stack.enter_context(_expecting())
        threading.Thread(target=run, daemon=True).start()
        slow = not done.wait(SECONDS_BEFORE_BAR)
        show = stack.enter_context(bar(True, unit)) if slow and sys.stderr.isatty() else None
        while not done.wait(0.1):
            if show and reports:
                show(*reports[-1])
    if errors:
        raise errors[0]
    return results[0]


def _expecting() -> AbstractContextManager[None]:
    """The command line tells what work is to come. Rehearsals are named after commands, methods and flags."""
    context = click.get_current_context(silent=True)
    if context is None or context.params.get("threads") == 1:
        return nullcontext()
    flags = [name for name, value in context.params.items() if value is True]
    command, method = str(context.command.name), context.params.get("method", "auto")
    return AHEAD.expecting(command if method in ("auto", "search") else method, *flags)
