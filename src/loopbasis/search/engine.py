"""The search from start to end: annotate, sweep while that pays, then branch and bound."""

from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, joined
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.progress import Report
from loopbasis.search.annotation import Annotation
from loopbasis.search.batches import Batches
from loopbasis.search.start import start_of_complex, start_of_graph, without_faces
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
    if faces is None:
        graph, input_edge, annotation, found = start_of_graph(vertex_count, ends, weights, TUNING)
    else:
        graph, input_edge, annotation, found = start_of_complex(vertex_count, ends, weights, faces, TUNING)
    rank, parts = len(found.start) - 1 + annotation.rank, [found]
    report(rank - annotation.rank, rank)
    margin = FLOAT_MARGIN if weights.dtype.kind == "f" else 1.0
    with Workers(0 if len(ends) < TUNING.threaded_edges else threads or default_threads()) as workers:
        for candidates in _candidates(graph, annotation, margin, workers):
            start, edges = picked(candidates, np.flatnonzero(annotation.remove(candidates)))
            parts.append(Ragged(start, input_edge[edges]))
            report(rank - annotation.rank, rank)
    return joined(parts)


def homology_rank(vertex_count: int, ends: Ints, faces: Ragged) -> int:
    """The number of cycles in a homology basis, without finding them."""
    return without_faces(vertex_count, ends, faces, np.arange(len(ends), dtype=np.int32), TUNING).rank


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
