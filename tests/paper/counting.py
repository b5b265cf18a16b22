"""Measures of work that do not depend on the machine."""

import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

import loopbasis as lb
from loopbasis.jit.decorators import Compilable

PACKAGE = str(Path(lb.__file__).parent)


@contextmanager
def counted_lines(compiled=()):
    """Count the lines of the package that this thread runs, with kernels as plain Python.

    The kernels in `compiled` stay so, and are not counted. Make the same call once beforehand, which
    compiles them and imports the rest.
    """
    count, tracer = SimpleNamespace(lines=0), sys.gettrace()

    def step(frame, event, _):
        count.lines += event == "line"
        return step

    with pytest.MonkeyPatch.context() as patch:
        for module in [module for name, module in sys.modules.items() if name.startswith("loopbasis.")]:
            for name, value in list(vars(module).items()):
                if isinstance(value, Compilable):
                    patch.setattr(module, name, value.compiled() if value in compiled else value.function)
        sys.settrace(lambda frame, *_: step if frame.f_code.co_filename.startswith(PACKAGE) else None)
        try:
            yield count
        finally:
            sys.settrace(tracer)
