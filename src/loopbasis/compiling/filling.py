"""Filling the cache with the kernels that rehearsals call."""

import gc
from collections.abc import Collection
from typing import Any, TypeAlias

from loopbasis.compiling.rehearsals import REHEARSALS
from loopbasis.jit.ahead import AHEAD
from loopbasis.jit.cache import is_cached
from loopbasis.jit.decorators import Kernel, running
from loopbasis.jit.own_process import own_process
from loopbasis.progress import Report

Call: TypeAlias = tuple[Kernel, tuple[Any, ...]]

MOST_PROCESSES = 6  # beyond these, all would wait for the largest kernel
LARGE_BYTECODE = 4_000  # over a second of compiling


def rehearsed(topics: Collection[str]) -> list[Call]:
    """A call for each kernel and each set of types that it gets, in the order of first use."""
    calls: dict[object, Call] = {}

    def note(kernel: Any, arguments: tuple[Any, ...]) -> None:
        calls.setdefault((kernel, _types(arguments)), (kernel, arguments))

    with running("python", note):
        for topic, rehearse in REHEARSALS.items():
            if topic in topics:
                rehearse()
    return list(calls.values())


def _types(value: Any) -> object:
    if isinstance(value, tuple):
        return type(value), *map(_types, value)
    if getattr(value, "ndim", 0):
        return value.dtype, value.ndim, value.flags.writeable, value.flags.c_contiguous
    return type(value)


def fill(report: Report) -> tuple[int, int]:
    """Compile every kernel. Returns how many there are, and how many of them the cache still lacks."""
    with AHEAD.expecting(*REHEARSALS, processes=MOST_PROCESSES - 1):
        calls = rehearsed(REHEARSALS)
        kernels = {kernel for kernel, _ in calls}
        for wait in False, True:  # first leave out what others are compiling
            for kernel, arguments in calls:
                kernel.prepare(arguments, wait)
                report(sum(is_cached(each.function) for each in kernels), len(kernels))
    return len(kernels), sum(not is_cached(kernel.function) for kernel in kernels)


def _is_large(kernel: Kernel) -> bool:
    return sum(len(code.co_code) for code in kernel.codes()) > LARGE_BYTECODE


def compile_ahead(topics: Collection[str]) -> None:
    """For the second process. The job compiles kernels as it comes to them, so this starts from the last.

    The large ones go first, as the job may get by without the others.
    """
    gc.set_threshold(500_000)  # what the compiler makes mostly lives on
    with own_process(lambda: None):
        for kernel, arguments in sorted(rehearsed(topics), key=lambda call: _is_large(call[0]))[::-1]:
            kernel.prepare(arguments, wait=False)
