"""Child processes that run functions for us. One may crash or hang at no cost, and none outlives its parent.

`multiprocessing` would import the caller's script again, and leave workers behind if the parent is killed.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NoReturn, TypeVar, cast

_T = TypeVar("_T")

FORKS = sys.platform == "linux"
_SECONDS_BETWEEN_LOOKS = 0.1  # at whether the parent lives
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


class ChildDiedError(Exception):
    """The process is gone, perhaps through no fault of the call."""


class Child:
    """A new interpreter. Or if `fork` allows it, a copy of this one, which starts within milliseconds.

    Calls and their results are pickled. A function that raises ends the child.
    """

    def __init__(self, *, fork: bool = False, quiet: bool = False) -> None:
        self._process: subprocess.Popen[bytes] | _Fork
        if fork and FORKS:
            self._process = _Fork()
        else:
            command = [sys.executable, "-c", _START, *map(str, sys.path)]
            pipe, errors = subprocess.PIPE, subprocess.DEVNULL if quiet else None
            # In a session of its own, Ctrl-C reaches only the parent.
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=errors, start_new_session=True
            )
        self._calls, self._results = (
            cast(IO[bytes], self._process.stdin),
            cast(IO[bytes], self._process.stdout),
        )

    def send(self, function: Callable[..., object], *arguments: object) -> None:
        """Have it called in its turn, without waiting."""
        try:
            _put((function, arguments), self._calls)
        except OSError:
            raise ChildDiedError from None

    def call(self, function: Callable[..., _T], *arguments: object) -> _T:
        self.send(function, *arguments)
        try:
            return cast(_T, pickle.load(self._results))
        except (OSError, EOFError, pickle.UnpicklingError):
            raise ChildDiedError from None

    def kill(self) -> None:
        """From any thread. A call that is waiting then raises."""
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        for pipe in self._calls, self._results:
            with suppress(OSError):
                pipe.close()


class _Fork:
    """As much of a `Popen` as `Child` uses."""

    def __init__(self) -> None:
        (calls, self.stdin), (self.stdout, results) = _pipe(), _pipe()
        with calls, results:
            self._pid = os.fork()
            if not self._pid:
                try:
                    self.stdin.close()
                    _answer(calls, results)
                finally:
                    os._exit(0)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> None:
        with suppress(ChildProcessError):  # the caller has its children reaped for it
            os.waitpid(self._pid, 0)


def _pipe() -> tuple[IO[bytes], IO[bytes]]:
    reading, writing = os.pipe()
    return open(reading, "rb"), open(writing, "wb")


def _put(value: object, pipe: IO[bytes]) -> None:
    pickle.dump(value, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def serve() -> None:
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the results
    with suppress(EOFError, BrokenPipeError):
        _answer(sys.stdin.buffer, results)
    os._exit(0)


def _answer(calls: IO[bytes], results: IO[bytes]) -> NoReturn:
    """Only this thread reads, and only between calls: on Windows, a waiting read blocks SciPy's import."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    while True:
        function, arguments = pickle.load(calls)
        _put(function(*arguments), results)


def _end_with(parent: int) -> None:
    """On Windows an orphan keeps its parent's number, and ends only when its call does."""
    while os.getppid() == parent:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(0)
