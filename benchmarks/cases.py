"""One problem on one input: solving it from arrays, timing that, and checking the answer."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import inputs
import numpy as np
from measuring import best_time, dijkstra_time, forget_peak, peak_megabytes

import loopbasis as lb

MOST_PROVED_VERTICES = 3_000


class Case(NamedTuple):
    problem: str
    name: str
    kind: type
    make: Callable[[], tuple[Any, ...]]  # the arguments of `kind`, and perhaps weights over its edges
    unit_weights: bool = False

    def solve(self, arrays: tuple[Any, ...], threads: int = 2) -> lb.Basis:
        solver = lb.minimum_homology_basis if self.problem == "homology" else lb.minimum_cycle_basis
        weight = 1 if self.unit_weights else arrays[2] if len(arrays) > 2 else None
        return solver(self.kind(*arrays[:2]), weight, threads=threads)


class Result(NamedTuple):
    vertices: int
    connected: float  # the share of the vertices that D's search reaches
    rank: int
    output: int  # the edges in all cycles
    total_weight: float
    seconds: float
    unit: float  # D
    megabytes: float
    one_thread: float  # seconds, if asked for
    shuffled: float  # in D, if asked for


def file_cases(path: Path) -> list[Case]:
    """Both problems for a mesh, and the cycles of a graph."""
    data = lb.read(path)
    if isinstance(data, lb.Mesh):
        make = partial(tuple, (data.vertices, data.faces))
        return [Case(problem, path.name, lb.Mesh, make) for problem in ("homology", "cycles")]
    return [Case("cycles", path.name, lb.Graph, partial(tuple, (data.edges, data.weights)))]


@cache
def warm_up() -> None:
    """Load or compile the kernels, with inputs that reach every step of the engine."""
    lb.minimum_homology_basis(lb.Mesh(*inputs.jittered_torus(20_000)))
    lb.minimum_homology_basis(lb.Mesh(*inputs.menger_sponge()))
    lb.minimum_cycle_basis(lb.Graph(*inputs.random_graph(3_000, 9_000)), 1)
    lb.minimum_cycle_basis(lb.Graph(*inputs.random_graph(3_000, 4_000)))


def measure(case: Case, one_thread: bool = False, shuffle: bool = False) -> Result:
    warm_up()
    arrays = case.make()
    forget_peak()
    seconds, basis = best_time(partial(case.solve, arrays))
    megabytes, alone, shuffled = peak_megabytes(), 0.0, 0.0
    vertices, connected, unit = dijkstra_time(basis.source)
    verdict = lb.verify(basis.source, basis, optimal=vertices <= MOST_PROVED_VERTICES)
    require(bool(verdict), case, f"fails verification: {verdict.fault}")
    if one_thread:
        alone, again = best_time(partial(case.solve, arrays, 1))
        require((again.to_sparse() != basis.to_sparse()).nnz == 0, case, "differs on one thread")
    if shuffle:
        shuffled, again = best_time(partial(case.solve, _renumbered(case.kind, arrays, basis)), 0.3)
        same = len(again) == len(basis) and np.allclose(again.weights, basis.weights, 1e-9, 0)
        require(same, case, "has other weights once its vertices are shuffled")
        shuffled /= dijkstra_time(again.source)[2]
    output = basis.to_sparse().nnz
    return Result(
        vertices, connected, len(basis), output, basis.total_weight, seconds, unit, megabytes, alone, shuffled
    )


def require(holds: bool, case: Case, fault: str) -> None:
    if not holds:
        raise SystemExit(f"wrong answer: {case.problem} of {case.name} {fault}")


def _renumbered(kind: type, arrays: tuple[Any, ...], basis: lb.Basis) -> tuple[Any, ...]:
    """The same input with its vertices in a random order, which gives the engine other roots and vectors."""
    rng = np.random.default_rng(0)
    if kind is lb.Graph:
        labels, ends = np.unique(arrays[0].ravel(), return_inverse=True)
        return rng.permutation(len(labels))[ends].reshape(-1, 2), arrays[1]
    points, faces, edges = *arrays[:2], basis.source.edges
    number = rng.permutation(edges.max() + 1 if points is None else len(points))
    faces = number[faces] if isinstance(faces, np.ndarray) else [number[face] for face in faces]
    moved = None if points is None else points[np.argsort(number)], faces
    return (*moved, arrays[2][np.lexsort(np.sort(number[edges]).T[::-1])]) if len(arrays) > 2 else moved
