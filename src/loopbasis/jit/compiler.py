"""From a function to machine code. This is the only module that imports Numba.

Numba's public `njit` alone gives correct kernels. What reaches deeper makes them cached or quicker to
compile, and is passed over if it fails.
"""

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import FunctionType
from typing import Any

import numba
import numpy as np

from loopbasis.jit.ahead import AHEAD
from loopbasis.jit.cache import claimed, load, store
from loopbasis.jit.forking import LOADING
from loopbasis.jit.pace import PACE

# Each function is given `forceinline` too, or it would inherit that from its first caller.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_SETTINGS = "OPT", "BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE"


def entry_point(function: FunctionType) -> Any:
    """A kernel, as Python calls it."""
    dispatcher = numba.njit(forceinline=False, **_OPTIONS, **_quick_wrapper())(function)
    with suppress(AttributeError):
        dispatcher.compile = partial(_provide, function, dispatcher, dispatcher.compile)
    return dispatcher


def prepare(dispatcher: Any, arguments: tuple[Any, ...], wait: bool) -> None:
    """Have an entry point's code ready for such arguments, without calling it."""
    kinds = tuple(map(numba.typeof, arguments))
    if isinstance(dispatcher.compile, partial):
        dispatcher.compile(kinds, wait)
    else:
        dispatcher.compile(kinds)


def callee_type(function: FunctionType, inline: bool) -> tuple[Any, Any]:
    """Numba's type for a function that kernels call, and the object that this type needs kept alive."""
    dispatcher = numba.njit(forceinline=inline, no_cpython_wrapper=True, **_OPTIONS)(function)
    with suppress(AttributeError):
        resolve = dispatcher.get_call_template
        dispatcher.get_call_template = lambda kinds, named: resolve(tuple(map(_widened, kinds)), named)
    return numba.typeof(dispatcher), dispatcher


def _quick_wrapper() -> dict[str, Any]:
    """The option not to optimise the code that unpacks the arguments. That saves a tenth of a compile."""
    with suppress(Exception):
        from numba.core.compiler import Compiler

        class Pipeline(Compiler):  # type: ignore[misc]
            def define_pipelines(self) -> Any:
                with suppress(Exception):
                    library = self.state.targetctx.codegen().create_library(self.state.func_id.func_qualname)
                    library.enable_object_caching()
                    library.add_ir_module = partial(_add_marked, library.add_ir_module)
                    self.state.library = library
                return super().define_pipelines()

        return {"pipeline_class": Pipeline}
    return {}


def _add_marked(add: Callable[[Any], None], module: Any) -> None:
    with suppress(Exception):
        for function in module.functions:
            if function.name.startswith("_ZN7cpython"):
                function.attributes.add("noinline")
                function.attributes.add("optnone")
    add(module)


def _widened(kind: Any) -> Any:
    """Signed integers pass as int64. Numba would compile a callee again for each width and each constant."""
    signed = isinstance(kind, numba.types.Integer) and kind.signed
    return numba.int64 if signed else numba.types.unliteral(kind)


def _provide(
    function: FunctionType, dispatcher: Any, compile: Callable[[Any], Any], kinds: Any, wait: bool = True
) -> Any:
    """Load the code for these types of arguments, or compile and store it.

    Unless it may `wait`, it gives None when another process is compiling the kernel.
    """
    with LOADING:
        if code := _loaded(function, dispatcher, kinds):
            return code
        PACE.before_compiling()
        AHEAD.begin()
        with claimed(function, wait) as free:
            if (code := _loaded(function, dispatcher, kinds)) or not (free or wait):
                return code
            code = compile(kinds)
            with suppress(Exception):
                store(function, _variant(dispatcher, kinds), _packed(dispatcher.overloads[kinds]))
            return code


def _variant(dispatcher: Any, kinds: Any) -> str:
    """All that the code depends on, beside its source."""
    import llvmlite

    versions = numba.__version__, llvmlite.__version__, np.__version__
    settings = [str(getattr(numba.config, name, None)) for name in _SETTINGS]
    return repr((list(map(str, kinds)), versions, settings, dispatcher.targetctx.codegen().magic_tuple()))


def _packed(result: Any) -> bytes:
    from numba.core.serialize import dumps

    if result.library.has_dynamic_globals:
        raise ValueError("the code holds addresses of this process")
    module = result.library._final_module
    needed = [each.name for each in (*module.functions, *module.global_variables) if each.is_declaration]
    packed: bytes = dumps(([name for name in needed if not name.startswith("llvm.")], result._reduce()))
    return packed


def _loaded(function: FunctionType, dispatcher: Any, kinds: Any) -> Any:
    with suppress(Exception):
        from llvmlite.binding import address_of_symbol
        from numba.core.compiler import CompileResult
        from numba.core.compiler_lock import global_compiler_lock

        if kinds not in dispatcher.overloads and (packed := load(function, _variant(dispatcher, kinds))):
            with global_compiler_lock:
                if kinds not in dispatcher.overloads:
                    needed, parts = pickle.loads(packed)
                    # Numba's own cache first imports the whole compiler, which doubles the time to start.
                    if not all(map(address_of_symbol, needed)):
                        dispatcher.targetctx.refresh()
                    if all(map(address_of_symbol, needed)):  # or else LLVM would end the process
                        dispatcher.add_overload(CompileResult._rebuild(dispatcher.targetctx, *parts))
        return dispatcher.overloads[kinds].entry_point
    return None
