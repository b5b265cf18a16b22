"""`loopbasis compile` reaches every kernel, and each does the same as plain Python and as machine code."""

import pkgutil
from importlib import import_module

import pytest

import loopbasis
from loopbasis.compiling.filling import rehearsed
from loopbasis.compiling.rehearsals import REHEARSALS
from loopbasis.jit.decorators import KERNELS, running
from loopbasis.jit.plain import arrays_in, run_plainly


def name_of(kernel):
    return f"{kernel.function.__module__}.{kernel.function.__name__}"


def test_every_kernel_is_rehearsed():
    for module in pkgutil.walk_packages(loopbasis.__path__, "loopbasis."):
        if module.name != "loopbasis.__main__":
            import_module(module.name)
    defined = {name for name in map(name_of, KERNELS) if name.startswith("loopbasis.")}
    missed = defined - {name_of(kernel) for kernel, _ in rehearsed(REHEARSALS)}
    assert not missed, "add a tiny job that calls these to src/loopbasis/compiling/rehearsals.py"


@pytest.mark.parametrize("topic", REHEARSALS)
def test_each_call_leaves_the_same_bytes_both_ways(topic):
    faults = []

    def compare(kernel, arguments):
        arrays = [array for array in arrays_in(arguments) if array.flags.writeable]
        before, outcomes = [array.copy() for array in arrays], []
        for call in kernel.compiled(), lambda *given: run_plainly(kernel, given, lambda: False):
            outcomes.append((repr(call(*arguments)), [array.tobytes() for array in arrays]))
            for array, copy in zip(arrays, before, strict=True):
                array[...] = copy
        faults.append(outcomes[0] != outcomes[1] and name_of(kernel))

    with running("python", compare):
        REHEARSALS[topic]()
    assert set(faults) == {False}
