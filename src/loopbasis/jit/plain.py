"""One call of a kernel as plain Python, which can be given up at any moment.

The kernel works on copies, and its changes are written back once it has returned. It sees them as memory
views. Those are several times faster to index than arrays, and give Python's own numbers, which unlike
NumPy's do not stay at 32 bits. To stop a kernel, another thread releases its views.
"""

import dis
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import pairwise
from types import CodeType
from typing import Any, get_args

import numpy as np

from loopbasis.arrays import Array
from loopbasis.jit.draft import Draft
from loopbasis.jit.source import Source
from loopbasis.jit.views import as_array, as_table, as_view

SECONDS_BETWEEN_LOOKS = 0.02
_TOO_POOR = (TypeError, ValueError, AttributeError, NotImplementedError)  # how a view refuses what arrays do


class UnfinishedError(Exception):
    """The call took too long, and has changed nothing."""


@cache
def _forms(kernel: Source) -> list[Callable[[Array, memoryview], Any]]:
    """The ways to show a kernel its arrays, fastest first. Those that prove too poor for it are dropped."""
    return [as_array] if any(map(_may_invert_a_flag, kernel.codes())) else [as_view, as_table, as_array]


def _may_invert_a_flag(code: CodeType) -> bool:
    """To Python, ~True is -2. That does no harm in `a & ~b`."""
    if dis.opmap["UNARY_INVERT"] not in code.co_code[::2]:
        return False
    steps = pairwise(dis.get_instructions(code))
    return any(step.opname == "UNARY_INVERT" and after.argrepr not in ("&", "&=") for step, after in steps)


def run_plainly(kernel: Source, arguments: tuple[Any, ...], too_long: Callable[[], bool]) -> Any:
    """The kernel's result, or its error. Another thread asks `too_long` now and then."""
    arrays = {id(array): array for array in arrays_in(arguments)}
    # Python's integers do not end at 64 bits, as words of bits must.
    words = any(array.dtype == np.uint64 for array in arrays.values())
    forms = [as_array] if words else _forms(kernel)
    while True:
        form, draft = forms[0], Draft(arrays.values())
        views = {key: draft.of(array).data for key, array in arrays.items()}
        shown = {key: form(draft.of(array), views[key]) for key, array in arrays.items()}
        stopped = threading.Event()
        try:
            with _watching(list(views.values()), too_long, stopped), np.errstate(all="ignore", over="raise"):
                result = kernel.plain()(*_replaced(arguments, shown, form is not as_array))
                result = _as_declared(result, kernel.function.__annotations__.get("return"))
        except Exception as error:
            if stopped.is_set():
                raise UnfinishedError from error
            if len(forms) == 1 or not isinstance(error, _TOO_POOR):
                raise
            del forms[0]
        else:
            draft.commit()
            return result


def arrays_in(value: Any) -> Iterator[Array]:
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from arrays_in(part)


def _replaced(value: Any, shown: dict[int, Any], python_numbers: bool) -> Any:
    if isinstance(value, tuple):
        return tuple.__new__(type(value), [_replaced(part, shown, python_numbers) for part in value])
    if python_numbers and isinstance(value, np.generic) and not isinstance(value, np.uint64):
        return value.item()
    return shown.get(id(value), value)


def _as_declared(result: Any, kind: Any) -> Any:
    """Python's own numbers, as Numba returns them. A sum that is still 0 may be meant as a float."""
    if isinstance(result, tuple):
        kinds = get_args(kind) if len(get_args(kind)) == len(result) else [None] * len(result)
        return tuple.__new__(type(result), map(_as_declared, result, kinds))
    if kind is float:
        return float(result)
    return result.item() if isinstance(result, np.generic) else result


@contextmanager
def _watching(
    views: list[memoryview], too_long: Callable[[], bool], stopped: threading.Event
) -> Iterator[None]:
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(SECONDS_BETWEEN_LOOKS):
            for view in views if too_long() else ():
                stopped.set()
                with suppress(BufferError):
                    view.release()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
