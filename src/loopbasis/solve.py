"""The two entry points: take the input, pick a method, wrap the result."""

import os
from numbers import Integral
from typing import TypeVar

from loopbasis.interop import Source, prepared
from loopbasis.methods import METHODS, Request, cycles_by
from loopbasis.model import Basis, Graph, InputError, Mesh
from loopbasis.model.errors import shown
from loopbasis.model.skeleton import Weight
from loopbasis.progress import Report, reporting
from loopbasis.surface.surface import Surface

_Faced = TypeVar("_Faced", bound=Mesh | Surface)


def minimum_homology_basis(
    source: Source,
    weight: Weight = None,
    *,
    method: str = "auto",
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Basis:
    """The lightest set of loops that captures every handle and hole of a mesh.

    The loops are simple cycles of edges, and form a basis of the first homology group over Z2.

    Parameters
    ----------
    source
        A `Mesh`, a `Surface`, or the path of a mesh file.
    weight
        None for the input's own weights, which on a mesh are its edges' lengths. 1 counts edges. Also
        the name of an attribute, an array over `source.edges`, or a function `f(u, v, attributes)`.
    method
        "search", or "auto" to leave the choice to the library. The weights found are the same.
    threads
        How many to use; by default one per core, up to 16. The result does not depend on it.
    progress
        None is silent, and True shows a bar on standard error. A function `f(done, total)` is called
        with the number of cycles found and the rank.

    Returns
    -------
    Basis
        The loops, lightest first.

    Raises
    ------
    InputError
        If the input is bad. The message names the cause and the place.

    Examples
    --------
    A square frame has one hole, and the shortest loop around it is the inner rim.

    >>> corners = [(0, 0), (3, 0), (3, 3), (0, 3), (1, 1), (2, 1), (2, 2), (1, 2)]
    >>> frame = Mesh(corners, [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)])
    >>> [loop] = minimum_homology_basis(frame)
    >>> loop.weight, sorted(loop.vertices.tolist())
    (4.0, [4, 5, 6, 7])
    """
    _check_options(method, threads)
    mesh: Mesh | Surface = with_faces(prepared(source, weight), source, "minimum_cycle_basis")
    return _solve(mesh, True, method, threads, progress)


def minimum_cycle_basis(
    source: Source,
    weight: Weight = None,
    *,
    method: str = "auto",
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Basis:
    """The lightest set of simple cycles from which every cycle of a graph is a sum over Z2.

    Parameters
    ----------
    source
        A `Graph`, a `Mesh`, a `Surface`, or the path of a file. Only the edges count, not the faces.
    weight, method, threads, progress
        As for `minimum_homology_basis`.

    Returns
    -------
    Basis
        The cycles, lightest first: one for each edge beyond a spanning forest.

    Raises
    ------
    InputError
        If the input is bad. The message names the cause and the place.

    Examples
    --------
    >>> square_with_chord = Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)], [1, 1, 2, 2, 1])
    >>> minimum_cycle_basis(square_with_chord).weights.tolist()
    [3, 5]
    """
    _check_options(method, threads)
    return _solve(prepared(source, weight), False, method, threads, progress)


def with_faces(data: Graph | _Faced, source: Source, instead: str) -> _Faced:
    """`data` if it has faces. A graph is refused, with a pointer to the call named by `instead`."""
    if not isinstance(data, Graph):
        return data
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else "the input"
    raise InputError(f"{name} is a graph without faces, so it has no handles or holes; use {instead}")


def _check_options(method: str, threads: int | None) -> None:
    if method not in METHODS:
        raise InputError(f"there is no method {shown(method)}; choose from {', '.join(METHODS)}")
    if threads is not None and (not isinstance(threads, Integral) or threads < 1):
        raise InputError(f"threads must be a whole number of at least 1, not {shown(threads)}")


def _solve(
    data: Graph | Mesh | Surface,
    homology: bool,
    method: str,
    threads: int | None,
    progress: bool | Report | None,
) -> Basis:
    with reporting(progress) as report:
        return Basis(data, cycles_by(method, data, Request(homology, threads, report)))
