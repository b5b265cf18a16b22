"""The methods by name. Each is imported when it runs, to keep start-up short."""

import math
from contextlib import suppress
from typing import Literal, NamedTuple, TypeAlias, get_args

from loopbasis.arrays import Ragged
from loopbasis.errors import InputError
from loopbasis.model.graph import Graph
from loopbasis.model.skeleton import arrays_of
from loopbasis.progress import Report
from loopbasis.surface.surface import Data, as_surface

Method: TypeAlias = Literal["auto", "search", "mssp", "mssp-lexicographic", "region-trees", "separators"]
METHODS = get_args(Method)


class Request(NamedTuple):
    """What to find. A method may return more of the basis than the last two fields ask for."""

    homology: bool  # whether faces, or cycles whose signature is zero, count as nothing
    threads: int | None
    report: Report
    max_weight: float = math.inf  # heavier cycles of the basis are not needed
    lightest_only: bool = False  # only a lightest cycle of the basis is needed


def cycles_by(method: str, data: Data, request: Request) -> tuple[Ragged, str]:
    """The cycles of a minimum basis, as edges in walking order, and the method that finished them."""
    if method in ("mssp", "mssp-lexicographic"):
        return _mssp(method, data, request), method
    if method in ("region-trees", "separators"):
        return _region_trees(method, data, request), method
    from loopbasis.search.budget import Budget, OutOfStepsError
    from loopbasis.search.engine import minimum_basis

    graph, budget = arrays_of(data), Budget()
    faces, signatures = (graph.spanning_faces(), graph.signatures) if request.homology else (None, None)
    if method == "auto" and request.homology and not isinstance(data, Graph):
        from loopbasis.api.hand_over import allowances

        budget = Budget(allowances(data))
    with suppress(OutOfStepsError):
        problem = graph.vertex_count, graph.ends, graph.weights, faces
        return minimum_basis(*problem, *request[1:], signatures, budget), "search"
    return _mssp("mssp", data, request), "mssp"


def _mssp(method: str, data: Data, request: Request) -> Ragged:
    if request.homology and isinstance(data, Graph):
        raise InputError(f'method="{method}" needs a surface; method="search" takes a graph with signatures')
    if not request.homology or isinstance(data, Graph):
        raise InputError(f'method="{method}" finds only homology bases; method="search" finds cycle bases')
    surface = arrays_of(as_surface(data))

    from loopbasis.paper.homology.basis import minimum_basis

    seed = 0 if method == "mssp" else None
    return minimum_basis(surface.embedding, surface.weights, seed, request.threads, request.report)[0]


def _region_trees(method: str, data: Data, request: Request) -> Ragged:
    if request.homology:
        raise InputError(f'method="{method}" finds only cycle bases; method="search" finds homology bases')

    from loopbasis.paper.cycles.basis import minimum_basis
    from loopbasis.paper.cycles.inputs import orientable_surface

    surface = arrays_of(orientable_surface(data))
    return minimum_basis(surface.embedding, surface.weights, method, request.threads, request.report)
