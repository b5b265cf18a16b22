"""Where machine code is kept: a folder for each version of a kernel, with a file for each variant.

A version is named after the source of the kernel's module and of all that it imports from this package.
A file is used only if it matches its checksum. No failure here is an error: it costs a compile.
"""

import hashlib
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from types import FunctionType

STARTED = time.time()  # no kernel's source was read before this
DAY = 86_400
DAYS_KEPT = 30  # since an old version was last used
VERSIONS_KEPT = 8  # of one kernel, beside those that were used today
SECONDS_FOR_LOCK = 120  # its holder may have been suspended
MARKS_PER_SECOND = 10

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"\n *(?:from|import) (loopbasis[\w.]*)")
_VERSION = re.compile(r"([\w.]+)\.(\w+)-[0-9a-f]{16}")


def is_cached(function: FunctionType) -> bool:
    """Whether it has some variant, which may yet prove damaged or made for another processor."""
    return any(name.endswith(".bin") for folder in _folders(function) for name in _names_in(folder))


def load(function: FunctionType, variant: str) -> bytes | None:
    for folder in _folders(function):
        with suppress(OSError):
            content = _file(folder, variant).read_bytes()
            if content[:32] == _checksum(variant, content[32:]):
                with suppress(OSError):
                    os.utime(folder)  # marks it as used
                return content[32:]
    return None


def store(function: FunctionType, variant: str, code: bytes) -> bool:
    """Returns whether that worked."""
    if (folder := _writable_folder(function)) is None:
        return False
    _tidy(folder.parent)
    draft = folder / f"{os.urandom(8).hex()}.draft"
    try:
        draft.write_bytes(_checksum(variant, code) + code)
        draft.replace(_file(folder, variant))
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


@contextmanager
def claimed(function: FunctionType, wait: bool) -> Iterator[bool]:
    """Keep other processes from compiling this kernel. Gives False if one of them is still at it."""
    with ExitStack() as stack:
        free, deadline = True, time.monotonic() + SECONDS_FOR_LOCK * wait
        with suppress(OSError, ImportError):  # without locks, processes merely repeat each other's work
            import fcntl

            if folder := _writable_folder(function):
                lock = stack.enter_context((folder / "lock").open("ab"))
                while True:
                    with suppress(BlockingIOError):
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        stack.callback(fcntl.flock, lock, fcntl.LOCK_UN)  # a fork may hold it open
                        break
                    if not (free := time.monotonic() < deadline):
                        break
                    time.sleep(0.01)
        yield free


def seconds_lost() -> float:
    """What runs have spent in plain Python for want of machine code, since some was last stored."""
    with suppress(OSError):
        if root := writable_root():
            return (root / "lost").stat().st_size / MARKS_PER_SECOND
    return 0.0


def note_loss(start: float, end: float) -> None:
    """The time is kept as a file's length, which processes can add to at once and nothing can garble."""
    marks = int(end * MARKS_PER_SECOND) - int(start * MARKS_PER_SECOND)
    if marks and (root := writable_root()):
        with suppress(OSError), (root / "lost").open("ab") as file:
            file.write(b"." * marks)


def roots() -> list[Path]:
    """All are read, and the first that allows it is written."""
    asked = os.environ.get("NUMBA_CACHE_DIR")
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    places = [asked] if asked else [user_cache, str(_PACKAGE / "__pycache__")]
    return [Path(place, "loopbasis") for place in places if not place.startswith("~/.cache")]


def writable_root() -> Path | None:
    return next(filter(_made, roots()), None)


def _writable_folder(function: FunctionType) -> Path | None:
    return next(filter(_made, _folders(function)), None)


def _made(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.path.isdir(folder) and os.access(folder, os.W_OK | os.X_OK)


def _folders(function: FunctionType) -> list[Path]:
    package, _, module = function.__module__.partition(".")
    key = package == "loopbasis" and not function.__closure__ and _source_key(function.__module__)
    return [root / f"{module}.{function.__name__}-{key}" for root in roots()] if key else []


def _file(folder: Path, variant: str) -> Path:
    return folder / f"{hashlib.sha256(variant.encode()).hexdigest()[:16]}.bin"


def _checksum(variant: str, code: bytes) -> bytes:
    return hashlib.sha256(variant.encode() + code).digest()


def _names_in(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []


@cache
def _tidy(root: Path) -> None:
    """Delete the folders of other versions that have fallen out of use."""
    import shutil

    with suppress(OSError):
        (root / "lost").unlink()
    others: dict[tuple[str, ...], list[tuple[float, str]]] = {}
    for name in _names_in(root):
        found = _VERSION.fullmatch(name)
        if found and name[-16:] != _source_key(f"loopbasis.{found[1]}"):
            with suppress(OSError):
                days = (time.time() - (root / name).stat().st_mtime) / DAY
                others.setdefault(found.groups(), []).append((days, name))
    for versions in others.values():
        for place, (days, name) in enumerate(sorted(versions)):
            if days > (DAYS_KEPT if place < VERSIONS_KEPT else 1):
                shutil.rmtree(root / name, ignore_errors=True)


@cache
def _source_key(module: str) -> str | None:
    """None if the files cannot be what this process runs, as after an upgrade while it was open."""
    reached, pending = {module}, [module]
    try:
        while pending:
            fresh = set(_source_of(pending.pop())[1]) - reached
            reached |= fresh
            pending += fresh
    except OSError:
        return None
    digests = b"".join(_source_of(name)[0] for name in sorted(reached))
    return hashlib.sha256(digests + str(sys.implementation.cache_tag).encode()).hexdigest()[:16]


@cache
def _source_of(module: str) -> tuple[bytes, list[str]]:
    """A module's digest and its imports. A package stands for all its files, since any may be meant."""
    path = _PACKAGE.joinpath(*module.split(".")[1:])
    files = sorted(path.rglob("*.py")) if path.is_dir() else [path.with_suffix(".py")]
    text = b"".join(b"\n" + file.read_bytes() for file in files)
    if any(STARTED < file.stat().st_ctime <= time.time() for file in files):
        raise OSError(f"{module} has changed")
    return hashlib.sha256(text).digest(), [name.decode() for name in _IMPORT.findall(text)]
