"""A third way to compile, between the kernel and the helper of `jit.py`."""

from typing import cast

import numba

from loopbasis.kernels.jit import _F, _OPTIONS


def routine(function: _F) -> _F:
    """Compile a large function that only kernels call. It is cached with them, but not forced inline.

    The option must be spelled out, as a function inherits it from the first helper that calls it. With
    every call inlined, the dynamic trees take minutes to compile.
    """
    return cast(_F, numba.njit(forceinline=False, no_cpython_wrapper=True, **_OPTIONS)(function))
