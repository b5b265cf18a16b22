"""Threads, run so that Ctrl-C reaches the caller and nothing outlives the call."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Generic, Self, TypeVar

import numpy as np

_T = TypeVar("_T")
_R = TypeVar("_R")

MOST_DEFAULT_THREADS = 16  # each thread holds arrays of the graph's size
BRIEF_ITEMS = 1_000_000


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_DEFAULT_THREADS)


class Workers:
    """A pool of threads for one call. With none, tasks run in the caller's thread.

    Long kernels poll `stop[0]` and return early once it is set. Their results are then never read.
    """

    def __init__(self, threads: int) -> None:
        self.stop = np.zeros(1, np.bool_)
        self._pool = None
        self._threads: list[threading.Thread] = []
        if threads:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(threads, "loopbasis", self._enlist)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop[0] = True
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        for thread in self._threads:  # the pool loses one that Ctrl-C catches it starting
            thread.join()

    def _enlist(self) -> None:
        self._threads.append(threading.current_thread())

    def map(self, function: Callable[[_T], _R], tasks: Iterable[_T]) -> list[_R]:
        """The results in the tasks' order, whichever thread ran them."""
        return list(self._pool.map(function, tasks) if self._pool else map(function, tasks))

    def both(self, first: Callable[[], _T], second: Callable[[], _R]) -> tuple[_T, _R]:
        if not self._pool:
            return first(), second()
        one, other = self._pool.submit(first), self._pool.submit(second)
        return one.result(), other.result()

    def run(self, task: Callable[[], _R], size: int) -> _R:
        """One task that takes a few passes over `size` items. If brief, it is not worth a hand-over."""
        return self._pool.submit(task).result() if self._pool and size > BRIEF_ITEMS else task()


class Spares(Generic[_T]):
    """Workspaces that tasks borrow and return clean. Only as many are made as are in use at once."""

    def __init__(self, make: Callable[[], _T]) -> None:
        self._make = make
        self._idle: list[_T] = []

    def release(self) -> None:
        self._idle.clear()

    @contextmanager
    def borrow(self) -> Iterator[_T]:
        try:
            space = self._idle.pop()
        except IndexError:
            space = self._make()
        yield space
        self._idle.append(space)
