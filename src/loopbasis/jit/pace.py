"""When kernels run as plain Python, and when a process moves on to machine code.

Plain Python is some hundred times slower, but needs neither Numba's import nor its compiler. So a process
uses it until that has cost about as much as moving on would. This heeds the clock and the cache, which is
safe because both ways give the same bytes.
"""

import math
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from loopbasis.errors import check_choice
from loopbasis.jit.ahead import AHEAD
from loopbasis.jit.cache import is_cached, note_loss, seconds_lost
from loopbasis.jit.draft import free_drafts
from loopbasis.jit.plain import UnfinishedError, arrays_in, run_plainly
from loopbasis.jit.source import Source

MODES = ("auto", "compiled", "python")
DECLINED = object()
Observer: TypeAlias = Callable[[Source, tuple[Any, ...]], None]

# Seconds of plain Python in one process.
SECONDS_BEFORE_LOADING = 0.15  # before it turns to a kernel that is in the cache
SECONDS_BEFORE_LOSS = 0.3  # which importing Numba would have taken too
SECONDS_BEFORE_AHEAD = 1.0  # before a second process begins to compile
SECONDS_BEFORE_COMPILING = 3.0
SECONDS_OVER_RUNS = 2.0  # what runs may lose in all for want of a cache, before the next one fills it
SECONDS_PER_BYTE = 6e-6  # a guess at a whole job's time as plain Python, from the size of a typical array
MOST_BYTES = 2**25  # of arguments, which plain Python has to copy


def _nothing() -> None:
    """A hook that no one has set."""


def _stopwatch() -> Callable[[], float]:
    """Seconds from now on, which neither a busy machine nor other busy threads inflate."""
    wall, processor = time.perf_counter(), time.process_time()
    return lambda: min(time.perf_counter() - wall, time.process_time() - processor)


class Pace:
    """One process's account."""

    def __init__(self, mode: str) -> None:
        self.brief = 0.0  # the seconds for which each kernel of a heavy process may still put off its compile
        self.before_numba: Callable[[], None] = _nothing
        self.before_compiling: Callable[[], None] = _nothing
        self.restart(mode, None)
        self.unlock()

    def restart(self, mode: str, observer: Observer | None) -> None:
        self.mode, self.observer = mode, observer
        self.spent = 0.0  # seconds in plain Python
        self.heavy = False  # whether the process has shown that it is worth compiling for
        self._lost: float | None = None  # the seconds that earlier runs have lost, once that is looked up

    def unlock(self) -> None:
        self._turn, self._inside = threading.RLock(), False

    def attempt(self, kernel: Source, arguments: tuple[Any, ...]) -> Any:
        """The kernel's result from plain Python, or DECLINED with its arguments untouched."""
        check_choice("LOOPBASIS_KERNELS", self.mode, MODES)
        if compiler_is_off():
            return kernel.plain()(*arguments)
        if self.mode == "compiled":
            return DECLINED
        sizes = sorted(array.nbytes for array in arrays_in(arguments)) or [0]
        guess = SECONDS_PER_BYTE * sizes[(len(sizes) - 1) // 2] if sum(sizes) < MOST_BYTES else math.inf
        with self._turn:  # the interpreter runs one thread at a time anyway
            if self._inside:
                return kernel.plain()(*arguments)
            if not self._too_long(kernel, guess, 0.0):
                if self.observer:
                    self.observer(kernel, arguments)
                elapsed, self._inside = _stopwatch(), True
                try:
                    return run_plainly(kernel, arguments, lambda: self._too_long(kernel, guess, elapsed()))
                except UnfinishedError:
                    pass
                finally:
                    self._inside = False
                    self._charge(kernel, elapsed())
            free_drafts()
        return DECLINED

    def _too_long(self, kernel: Source, guess: float, elapsed: float) -> bool:
        seconds = max(guess, self.spent + elapsed)
        small = seconds < SECONDS_BEFORE_LOADING and not self.heavy
        if self.mode == "python" or (small and "numba" not in sys.modules):
            return False
        self.heavy |= seconds > SECONDS_BEFORE_COMPILING
        if is_cached(kernel.function):
            return True
        if self._lost is None and not small:
            self._lost = seconds_lost()
        due = guess > SECONDS_BEFORE_COMPILING or (self._lost or 0.0) >= SECONDS_OVER_RUNS
        due |= self.heavy and kernel.spent + elapsed >= self.brief
        if due or self.spent + elapsed > SECONDS_BEFORE_AHEAD:
            AHEAD.begin()
        return due

    def _charge(self, kernel: Source, seconds: float) -> None:
        before = self.spent if self.heavy else max(self.spent, SECONDS_BEFORE_LOSS)
        self.spent, kernel.spent = self.spent + seconds, kernel.spent + seconds
        if self.mode == "auto" and before < self.spent and not is_cached(kernel.function):
            note_loss(before, self.spent)


def compiler_is_off() -> bool:
    """With Numba's switch, kernels run on the arrays themselves, as a debugger would want."""
    return os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")


PACE = Pace(os.environ.get("LOOPBASIS_KERNELS") or "auto")
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=PACE.unlock)
