"""The entry points: take the input, pick a method, wrap the result."""

import math
import os
import sys
from numbers import Integral, Real
from typing import Any, TypedDict, Unpack, overload

import numpy as np

from loopbasis.api.answer import Input
from loopbasis.api.basis import Basis
from loopbasis.api.methods import METHODS, Method, Request, cycles_by
from loopbasis.arrays import MaybeNone
from loopbasis.errors import InputError, check_choice, shown
from loopbasis.kernels.ragged import picked
from loopbasis.model.cycles import ROUNDING, Cycle, Problem, lightest_first, limit_slack
from loopbasis.model.graph import Graph
from loopbasis.model.nets import check_finite
from loopbasis.model.skeleton import Weight, arrays_of, weight_options
from loopbasis.progress import Report, reporting
from loopbasis.read.sources import Source, prepared
from loopbasis.surface.surface import Data, Surface


class SearchOptions(TypedDict, total=False):
    """For the overloads, by which a type checker knows a result's `source`."""

    threads: int | None
    progress: bool | Report | None
    max_weight: float | None


class _Options(SearchOptions, total=False):
    method: Method


@overload
def minimum_homology_basis(
    source: Input, weight: Weight = None, **options: Unpack[_Options]
) -> Basis[Input]: ...
@overload
def minimum_homology_basis(source: Source, weight: Weight = None, **options: Unpack[_Options]) -> Basis: ...
def minimum_homology_basis(
    source: Source,
    weight: Weight = None,
    *,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool | Report | None = None,
    max_weight: float | None = None,
) -> Basis:
    """The lightest set of loops that captures every handle and hole of a mesh.

    The loops are simple cycles of edges, and form a basis of the first homology group over Z2. For a graph
    with signatures, they are the lightest cycles whose signatures are a basis of those of all cycles.

    Parameters
    ----------
    source
        A `Mesh`, a `Surface`, the path of a mesh file, or another library's mesh. Or a `Graph` with
        signatures, or a circuit or a detector error model of Stim.
    weight
        What each edge weighs. None takes the input's own weights, which on a mesh are its edges' lengths,
        and 1 counts edges. It may also be the name of an attribute, an array over `source.edges`, or a
        function `f(u, v, attributes)`.
    method
        "search" takes any input, and "mssp" and "mssp-lexicographic" need a surface. "auto" searches, and
        hands over to "mssp" if a surface takes too many steps. The weights found are the same.
    threads
        How many threads to use. The default is one per core, up to 16. The result does not depend on it.
    progress
        None is silent, and True shows a bar on standard error. A function `f(done, total)` is called
        with the number of cycles found and the rank.
    max_weight
        Find only the loops of the basis that weigh at most this. The result is marked as `partial`.
        "search" stops there, and so finishes sooner. The other methods find the whole basis first.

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

    >>> from loopbasis import Mesh
    >>> corners = [(0, 0), (3, 0), (3, 3), (0, 3), (1, 1), (2, 1), (2, 2), (1, 2)]
    >>> frame = Mesh(corners, [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)])
    >>> [loop] = minimum_homology_basis(frame)
    >>> loop.weight, sorted(loop.vertices.tolist())
    (4.0, [4, 5, 6, 7])
    """
    check_options(method, threads)
    options = weight_options(weight) | limit_options(max_weight)
    data = with_homology(prepared(source, weight), source, "minimum_cycle_basis")
    return solved(data, "homology", options, method, threads, progress)


@overload
def minimum_cycle_basis(
    source: Input, weight: Weight = None, **options: Unpack[_Options]
) -> Basis[Input]: ...
@overload
def minimum_cycle_basis(source: Source, weight: Weight = None, **options: Unpack[_Options]) -> Basis: ...
def minimum_cycle_basis(
    source: Source,
    weight: Weight = None,
    *,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool | Report | None = None,
    max_weight: float | None = None,
) -> Basis:
    """The lightest set of simple cycles from which every cycle of a graph is a sum over Z2.

    Parameters
    ----------
    source
        A `Graph`, a `Mesh`, a `Surface`, a path, or another library's object. Only the edges count.
    method
        "search" takes any graph, and "auto" picks it. "region-trees" and "separators" need a planar graph
        or an orientable surface. The weights found are the same.
    weight, threads, progress, max_weight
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
    check_options(method, threads)
    options = weight_options(weight) | limit_options(max_weight)
    return solved(prepared(source, weight), "cycles", options, method, threads, progress)


def systole(
    source: Source,
    weight: Weight = None,
    *,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Cycle | MaybeNone:
    """The lightest loop of a minimum homology basis, or None if there is no loop.

    The rim of a hole counts. A neck that separates a closed surface does not, as it bounds. A graph has
    no faces, so this is its lightest cycle, or if it has signatures the lightest whose signature is not zero.
    For a Stim circuit, its weight is the graphlike distance.

    Parameters
    ----------
    source
        Any mesh, graph or code that `minimum_homology_basis` or `minimum_cycle_basis` takes.
    weight, method, threads, progress
        As for those functions. Only the method "search" finds the loop without finding the rest.

    Returns
    -------
    Cycle or None
        The loop.

    Examples
    --------
    >>> from loopbasis import Mesh
    >>> from loopbasis.shapes import torus_quads
    >>> systole(Mesh(None, torus_quads(5, 7))).weight
    5
    """
    check_options(method, threads)
    data, options = prepared(source, weight), weight_options(weight) | {"lightest_only": True}
    basis = solved(data, "homology" if has_homology(data) else "cycles", options, method, threads, progress)
    return basis[0] if basis else None


def has_homology(data: Data) -> bool:
    return not isinstance(data, Graph) or arrays_of(data).signatures is not None


def problem_for(data: Data) -> Problem:
    """The problem that is meant if none is named. A sphere without holes is a planar graph's drawing."""
    is_drawing = isinstance(data, Surface) and data.genus == len(data.boundaries) == 0
    return "homology" if has_homology(data) and not is_drawing else "cycles"


def limit_options(max_weight: Any) -> dict[str, Any]:
    if max_weight is None:
        return {}
    is_number = isinstance(max_weight, Real) and not isinstance(max_weight, bool)
    if not (is_number and max_weight >= 0):
        raise InputError(f"max_weight must be a number that is not negative, not {shown(max_weight)}")
    limit = math.inf if isinstance(max_weight, int) and max_weight > sys.float_info.max else float(max_weight)
    if limit == math.inf:
        return {}
    return {"max_weight": int(limit) if limit.is_integer() and limit <= 2**53 else limit}


def with_homology(data: Data, source: Source, instead: str) -> Data:
    """`data` if it has faces or signatures. Any other graph gets a pointer to the call named by `instead`."""
    if has_homology(data):
        return data
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else "the input"
    raise InputError(f"{name} is a graph without faces, so it has no handles or holes; use {instead}")


def check_options(method: str, threads: int | None) -> None:
    check_choice("method", method, METHODS)
    if threads is not None and (not isinstance(threads, Integral) or threads < 1):
        raise InputError(f"threads must be a whole number of at least 1, not {shown(threads)}")


def solved(
    data: Data,
    problem: str,
    options: dict[str, Any],
    method: str,
    threads: int | None,
    progress: bool | Report | None,
) -> Basis:
    """The basis of a prepared input, cut down to what `options` ask for."""
    check_finite(arrays_of(data))
    options = options | dict(arrays_of(data).steps)
    limit, lightest_only = options.get("max_weight", math.inf), options.get("lightest_only", False)
    # A method adds up a cycle in an order of its own, so one that weighs just the limit needs a margin.
    reach = float(limit) * (1 + ROUNDING) if arrays_of(data).weights.dtype.kind == "f" else float(limit)
    with reporting(progress) as report:
        request = Request(problem == "homology", threads, report, reach, lightest_only)
        cycles, method = cycles_by(method, data, request)
    basis = lightest_first(arrays_of(data), cycles, problem, options, method=method)
    if basis.partial:
        within = basis.weights <= limit * limit_slack(basis.weights)
        wanted = picked(basis.edges, np.flatnonzero(within)[: 1 if lightest_only else None])
        basis = lightest_first(basis.source, wanted, problem, options, method=method)
    return Basis(data, basis)
