"""The search from start to end: annotate, sweep while that pays, then branch and bound."""

import math
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged, joined, starts_of
from loopbasis.kernels.adjacency import Adjacency, breadth_first_adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.progress import Report
from loopbasis.search.annotation import Annotation
from loopbasis.search.batches import Batches
from loopbasis.search.coforest import coforest_supports, forest_supports
from loopbasis.search.sweep import Sweep
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers, default_threads

TUNING = Tuning()

# Float sums of tied cycles differ in their last bits. Chasing such gains would defeat the bounds.
FLOAT_MARGIN = 1 - 1e-11


def minimum_basis(
    vertex_count: int, ends: Ints, weights: Array, faces: Ragged | None, threads: int | None, report: Report
) -> Ragged:
    """A minimum basis of the cycles modulo the faces, as edges in walking order.

    `faces` lists each face's edges, where -1 stands for none. Without faces this is the cycle basis.
    """
    margin = FLOAT_MARGIN if weights.dtype.kind == "f" else 1.0
    weights = _without_zeros(weights)
    graph, new_edge = breadth_first_adjacency(vertex_count, ends, weights)
    old_edge = np.empty_like(new_edge)
    old_edge[new_edge] = np.arange(len(ends), dtype=np.int32)
    if faces is None:
        annotation = Annotation(
            len(ends), forest_supports(vertex_count, graph.ends, weights[old_edge]), TUNING
        )
    else:
        annotation = _without_faces(vertex_count, graph.ends, _renumbered(faces, new_edge))
    rank, parts = annotation.rank, []
    report(0, rank)
    with Workers(0 if len(ends) < TUNING.threaded_edges else threads or default_threads()) as workers:
        for candidates in _candidates(graph, annotation, margin, workers):
            parts.append(picked(candidates, np.flatnonzero(annotation.remove(candidates))))
            report(rank - annotation.rank, rank)
    start, edges = joined(parts)
    return Ragged(start, old_edge[edges])


def homology_rank(vertex_count: int, ends: Ints, faces: Ragged) -> int:
    """The number of cycles in a homology basis, without finding them."""
    return _without_faces(vertex_count, ends, _renumbered(faces, np.arange(len(ends), dtype=np.int32))).rank


def _without_zeros(weights: Array) -> Floats:
    """Zeros become so small that a billion of them round away in any sum with a positive weight.

    No comparison of true weights changes. But searches among zeros stay local, and find cycles of few edges.
    Beside weights below 1e-296 the zeros stay, which costs only time.
    """
    lengths = np.asarray(weights, np.float64)
    if lengths.all():
        return lengths
    least = float(lengths.min(where=lengths > 0, initial=1.0))
    return np.where(lengths > 0, lengths, math.ldexp(1.0, math.frexp(least)[1] - 90))


def _without_faces(vertex_count: int, ends: Ints, faces: Ragged) -> Annotation:
    supports, unmet = coforest_supports(vertex_count, ends, faces)
    annotation = Annotation(len(ends), supports, TUNING)
    annotation.remove(unmet)
    return annotation


def _renumbered(faces: Ragged, new_edge: Ints) -> Ragged:
    real = faces.items >= 0
    if real.all():
        return Ragged(faces.start, new_edge[faces.items])
    return Ragged(starts_of(real)[faces.start], new_edge[faces.items[real]])


def _candidates(
    graph: Adjacency, annotation: Annotation, margin: float, workers: Workers
) -> Iterator[Ragged]:
    """Lists of cycles whose independent ones extend the basis. The caller removes each before the next."""
    sweep = Sweep(graph, annotation, workers, TUNING)
    batches = Batches(graph, annotation, margin, workers, TUNING)
    while annotation.rank:
        plan = sweep.plan(too_costly=batches.beat)
        if not batches.beat(plan):
            yield sweep.run(plan)
            continue
        while annotation.rank and batches.beat(plan):
            yield batches.run(sweep.floor)
