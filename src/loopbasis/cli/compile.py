"""The `compile` command."""

import click

from loopbasis.cli.watch import watched
from loopbasis.errors import InputError
from loopbasis.jit.pace import compiler_is_off
from loopbasis.write.result_table import printable


@click.command()
def compile() -> None:
    """Compile all kernels now, so that no later run has to.

    They go to loopbasis/ in NUMBA_CACHE_DIR if that is set, or else in the user's cache folder. Use this
    when building a container image, or once on each kind of machine in a cluster.
    """
    from loopbasis.compiling.filling import fill
    from loopbasis.jit.cache import roots, writable_root

    if compiler_is_off():
        raise InputError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    advice = "set NUMBA_CACHE_DIR to a folder that has room and can be written"
    if (root := writable_root()) is None:
        raise InputError(f"cannot write to {roots()[0]}; {advice}")
    count, missing = watched(fill, "kernels")
    if missing:
        raise InputError(f"{missing} of {count} kernels could not be kept in {root}; {advice}")
    click.echo(printable(f"{count} kernels are ready in {root}"))
