"""How kernels are compiled and cached.

Kernels allocate nothing and return no arrays: Python hands them their workspace. They are therefore
compiled without reference counting, which would cost an atomic operation per array and helper call.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

_F = TypeVar("_F", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parent.parent
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def source_key(package: Path) -> str:
    """A digest of all source. Numba watches a kernel's own file only, and not those of its helpers."""
    digest = hashlib.sha256()
    for path in sorted(package.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _cache_folder() -> str | None:
    """The first place where this source's machine code can be written."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    places = (
        [numba.config.CACHE_DIR] if numba.config.CACHE_DIR else [user_cache, str(_PACKAGE / "__pycache__")]
    )
    key = source_key(_PACKAGE)
    for place in places:
        folder = Path(place, "loopbasis", key)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return None


_CACHE = _cache_folder()


def kernel(function: _F) -> _F:
    """Compile a function that Python calls. It is cached, and runs without the interpreter lock."""
    # Numba reads its cache folder at decoration, so other libraries' functions keep theirs.
    theirs = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _CACHE or theirs
    try:
        return cast(_F, numba.njit(cache=_CACHE is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = theirs


def helper(function: _F) -> _F:
    """Compile a function that only kernels call. It is inlined into them, and cached with them."""
    return cast(_F, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


@helper
def natural(index: int) -> int:
    """An index that is not negative. Seeing that, the compiler drops its tests for counting from the end."""
    return int(index) & (2**62 - 1)


@contextmanager
def on_first_compile(action: Callable[[], None]) -> Iterator[None]:
    """Within this, call `action` when the first kernel that is not in the cache starts to compile."""
    pending = [action]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            while pending:
                pending.pop()()

        def on_end(self, _: object) -> None:
            """Numba requires this method."""

    with event.install_listener("numba:compile", Listener()):
        yield
