"""Compiling on a second core what a job will need later.

Numba compiles one function at a time in a process, so this takes a process. It starts only once the job
itself has to compile, hands its work over through the cache, and is killed when the job ends.
"""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING

from loopbasis.jit.cache import writable_root
from loopbasis.workers import default_threads

if TYPE_CHECKING:
    from loopbasis.children import Child

_REHEARSER = "loopbasis.compiling.filling"  # which knows the jobs, and so stands far above this folder


class Ahead:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._lock = threading.RLock()
        self._jobs, self._count = 0, 0
        self._topics: list[str] = []
        self._children: list[Child] = []

    @contextmanager
    def expecting(self, *topics: str, processes: int = 1) -> Iterator[None]:
        """Within this, the kernels of these rehearsals are likely to be needed. Other names are ignored."""
        with self._lock:
            self._jobs, self._count = self._jobs + 1, max(self._count, processes)
            self._topics += topics
            for child in self._children:
                _tell(child, topics)
        try:
            yield
        finally:
            with self._lock:
                self._jobs -= 1
                if self._jobs <= 0:
                    self.end()

    def begin(self) -> None:
        """Called when this process is about to compile, or likely to."""
        from loopbasis.children import Child

        # In a program that embeds Python, `sys.executable` may be that program.
        is_python = os.path.basename(sys.executable or "").lower().startswith("python")
        with self._lock, suppress(OSError):
            while len(self._children) < min(self._count, default_threads() - 1):
                if not (is_python and writable_root()):
                    return
                self._children.append(Child(quiet=True))
                _tell(self._children[-1], self._topics)

    def end(self) -> None:
        with self._lock:
            self._jobs, self._count, self._topics = 0, 0, []
            while self._children:
                self._children.pop().close()


def _tell(child: "Child", topics: Sequence[str]) -> None:
    from loopbasis.children import ChildDiedError

    with suppress(ChildDiedError):
        child.send(_compile_ahead, topics)


def _compile_ahead(topics: Sequence[str]) -> None:
    import_module(_REHEARSER).compile_ahead(topics)


AHEAD = Ahead()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=AHEAD.forget)
