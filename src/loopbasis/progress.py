"""The `progress` argument of the entry points."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeAlias

from loopbasis.errors import InputError, shown

Report: TypeAlias = Callable[[int, int], object]
_SILENT: AbstractContextManager[Report] = nullcontext(lambda done, total: None)


def reporting(progress: bool | Report | None, unit: str = "cycles") -> AbstractContextManager[Report]:
    """The function that a method calls with the cycles found so far and the rank."""
    if progress is None or progress is False:
        return _SILENT
    if progress is True:
        return bar(False, unit)
    if not callable(progress):
        raise InputError(f"progress must be None, True or a function of (done, total), not {shown(progress)}")
    return nullcontext(progress)


@contextmanager
def bar(transient: bool, unit: str = "cycles") -> Iterator[Report]:
    """A bar on standard error. Its clock runs between reports, as one long cycle can take a while."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), BarColumn(), MofNCompleteColumn(), unit, TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=transient, redirect_stdout=False) as live:
        task = live.add_task("", total=None)
        yield lambda done, total: live.update(task, completed=done, total=total)
