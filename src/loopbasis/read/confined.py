"""Running another library's reader in a child process, with limits on its time and memory."""

import faulthandler
import math
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from loopbasis.children import Child, ChildDiedError
from loopbasis.errors import InputError
from loopbasis.read.foreign_readers import damaged, too_large

_T = TypeVar("_T")
SECONDS, BYTES_PER_SECOND = 5, 500_000  # of processor time: a sound file is read many times faster
_PATIENCE = 30  # times as long on the clock, for a busy machine
_MEMORY, _MEMORY_PER_BYTE = 1 << 30, 50


def read_apart(
    reader: Callable[[str], _T],
    data: bytes,
    format: str,
    unpacked: int = 0,
    beside: Mapping[str, bytes] | None = None,
) -> _T:
    """What `reader` makes of the path of a copy, with these files beside it."""
    with _explained(), TemporaryDirectory(prefix="loopbasis-") as folder:
        files = {"mesh": data, **(beside or {})}
        size = unpacked + sum(Path(folder, name).write_bytes(content) for name, content in files.items())
        seconds = SECONDS + math.ceil(size / BYTES_PER_SECOND)
        with closing(Child(fork=True, quiet=True)) as child:
            (timer := threading.Timer(_PATIENCE * seconds, child.kill)).start()
            try:
                child.call(_confine, seconds, size)
                outcome: _T | InputError = child.call(_outcome, reader, os.path.join(folder, "mesh"), format)
            except ChildDiedError:
                raise damaged(format, "its reader crashed, or ran out of time or memory") from None
            finally:
                timer.cancel()
                timer.join()
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "it is read from a temporary copy by a process of its own, and one of those cannot be made"
        raise InputError(f"{cause}: {error.strerror}") from None


def _outcome(reader: Callable[[str], _T], path: str, format: str) -> _T | InputError:
    try:
        return reader(path)
    except InputError as error:
        return error
    except MemoryError:
        return too_large(format)
    except Exception as error:
        return damaged(format, f"{type(error).__name__}: {error}".replace(path, "the file"))


def _confine(seconds: int, size: int) -> None:
    """Silence this process, and limit it."""
    faulthandler.disable()
    warnings.simplefilter("ignore")
    sys.stdout = sys.stderr = silence = open(os.devnull, "w")  # noqa: SIM115
    for stream in 1, 2:
        os.dup2(silence.fileno(), stream)
    if sys.platform == "win32":
        return
    import resource

    for name in "SIGXCPU", "SIGSEGV", "SIGTERM":
        signal.signal(getattr(signal, name), signal.SIG_DFL)
    limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds}
    with suppress(OSError):
        taken = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        limits[resource.RLIMIT_AS] = taken + _MEMORY + _MEMORY_PER_BYTE * size
    for kind, limit in limits.items():
        with suppress(ValueError, OSError):  # a lower limit is in force
            resource.setrlimit(kind, (limit, limit))
