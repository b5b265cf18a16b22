"""The decorators that make a function a kernel, which runs as plain Python or as machine code.

Kernels allocate nothing and return no arrays: Python hands them their workspace. They are therefore
compiled without reference counting, which would cost an atomic operation per array and helper call.
"""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from loopbasis.jit.forking import LOADING
from loopbasis.jit.pace import DECLINED, PACE, Observer
from loopbasis.jit.source import Source

_F = TypeVar("_F", bound=Callable[..., Any])


class Compilable(Source):
    """A function that Numba can call from a kernel."""

    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        super().__init__(function)
        self.inline = inline
        self._as_callee: Any = None

    @property
    def _numba_type_(self) -> Any:
        """How Numba finds out what this is, when it meets it in a caller."""
        from loopbasis.jit.compiler import callee_type

        self._as_callee = self._as_callee or callee_type(self.function, self.inline)
        return self._as_callee[0]


class Kernel(Compilable):
    """Runs as plain Python until `PACE` declines a call, and as machine code from then on."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function, inline=False)
        self.run: Callable[..., Any] = self.paced
        self._dispatcher: Any = None
        KERNELS.append(self)

    __call__: Any = property(operator.attrgetter("run"))  # a method would add a frame to every call

    def paced(self, *arguments: Any) -> Any:
        result = PACE.attempt(self, arguments)
        if result is not DECLINED:
            return result
        self.prepare(arguments, wait=True)
        self.run = self.compiled()
        return self.run(*arguments)

    def compiled(self) -> Any:
        """Numba's function, which loads or compiles its code when it is called."""
        with LOADING:
            if self._dispatcher is None:
                PACE.before_numba()
                from loopbasis.jit.compiler import entry_point

                self._dispatcher = entry_point(self.function)
        return self._dispatcher

    def prepare(self, arguments: tuple[Any, ...], wait: bool) -> None:
        """Compile it for such arguments. Unless it may `wait`, that is left to a process that has begun."""
        with LOADING:
            dispatcher = self.compiled()
            from loopbasis.jit.compiler import prepare

            prepare(dispatcher, arguments, wait)


KERNELS: list[Kernel] = []  # of the modules imported so far


@contextmanager
def running(mode: str, observer: Observer | None = None) -> Iterator[None]:
    """Within this, all kernels of the process start afresh in this mode. `observer` sees each plain call."""
    former = PACE.mode, PACE.observer
    try:
        _restart(mode, observer)
        yield
    finally:
        _restart(*former)


def _restart(mode: str, observer: Observer | None) -> None:
    PACE.restart(mode, observer)
    for each in KERNELS:
        each.run, each.spent = each.paced, 0.0


def kernel(function: _F) -> _F:
    """For a function that Python calls. Once compiled it is cached, and runs without the interpreter lock."""
    return cast(_F, Kernel(function))


def helper(function: _F) -> _F:
    """For a function that only kernels call. It is inlined into them, and cached with them."""
    return cast(_F, Compilable(function, inline=True))


def routine(function: _F) -> _F:
    """As `helper`, but not forced inline, which for large functions that are called often takes minutes."""
    return cast(_F, Compilable(function, inline=False))


@helper
def natural(index: int) -> int:
    """An index that is not negative. Seeing that, the compiler drops its tests for counting from the end."""
    return int(index) & (2**62 - 1)


cast(Compilable, natural).twin = operator.index  # plain Python has no such tests to drop
