"""Shortcuts for a process that is all ours, which a library may not take in someone else's."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

from loopbasis.jit.pace import PACE

BRIEF_SECONDS = 0.06  # with no next job to gain, a kernel that takes less in all is not worth compiling


@contextmanager
def own_process(on_first_compile: Callable[[], None]) -> Iterator[None]:
    """Within this, Numba starts sooner and compiles less."""
    pending, hooks = [on_first_compile], (PACE.before_numba, PACE.before_compiling, PACE.brief)

    def before_compiling() -> None:
        with suppress(IndexError):
            pending.pop()()
            _import_without("scipy.linalg.cython_blas", "numba.np.arraymath")

    PACE.before_numba, PACE.before_compiling = lambda: _import_without("coverage", "numba"), before_compiling
    PACE.brief = BRIEF_SECONDS
    try:
        yield
    finally:
        PACE.before_numba, PACE.before_compiling, PACE.brief = hooks


def _import_without(probed: str, module: str) -> None:
    """Hide from Numba what it only probes for. Where that is installed, it takes a fifth of a short run."""
    if probed in sys.modules or module in sys.modules:
        return
    sys.modules[probed] = None  # type: ignore[assignment]  # importing it now fails at once
    try:
        with suppress(ImportError):
            import_module(module)
    finally:
        sys.modules.pop(probed, None)
