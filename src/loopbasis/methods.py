"""The methods by name. Each is imported when it runs, because that loads the compiler."""

import math
from typing import NamedTuple

from loopbasis.arrays import Ragged
from loopbasis.model import Graph, InputError, Mesh
from loopbasis.progress import Report
from loopbasis.surface.surface import Surface, as_surface

METHODS = ("auto", "search", "mssp", "mssp-lexicographic", "region-trees", "separators")


class Request(NamedTuple):
    """What to find. A method may return more of the basis than the last two fields ask for."""

    homology: bool  # whether faces count as nothing
    threads: int | None
    report: Report
    max_weight: float = math.inf  # heavier cycles of the basis are not needed
    lightest_only: bool = False  # only a lightest cycle of the basis is needed


def cycles_by(method: str, data: Graph | Mesh | Surface, request: Request) -> Ragged:
    """The cycles of a minimum basis, as edges in walking order."""
    if method in ("mssp", "mssp-lexicographic"):
        return _mssp(method, data, request)
    if method in ("region-trees", "separators"):
        return _region_trees(method, data, request)
    return _search(data, request)


def _mssp(method: str, data: Graph | Mesh | Surface, request: Request) -> Ragged:
    if not request.homology or isinstance(data, Graph):
        raise InputError(f'method="{method}" finds only homology bases; method="search" finds cycle bases')
    surface = as_surface(data)

    from loopbasis.paper.homology.basis import minimum_basis

    seed = 0 if method == "mssp" else None
    return minimum_basis(surface._embedding, surface._weights, seed, request.threads, request.report)[0]


def _region_trees(method: str, data: Graph | Mesh | Surface, request: Request) -> Ragged:
    if request.homology:
        raise InputError(f'method="{method}" finds only cycle bases; method="search" finds homology bases')

    from loopbasis.paper.cycles.basis import minimum_basis

    return minimum_basis(data, method, request.threads, request.report)


def _search(data: Graph | Mesh | Surface, request: Request) -> Ragged:
    from loopbasis.search.engine import minimum_basis

    faces = None
    if request.homology and not isinstance(data, Graph):
        faces = data._polygons() if isinstance(data, Surface) else Ragged(data._faces.start, data._sides)
    return minimum_basis(
        data._vertex_count,
        data._ends,
        data._weights,
        faces,
        request.threads,
        request.report,
        request.max_weight,
        request.lightest_only,
    )
