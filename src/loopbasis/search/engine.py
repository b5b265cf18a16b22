"""The search from start to end: annotate, sweep while that pays, then branch and bound."""

import math

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, joined
from loopbasis.kernels.ragged import picked
from loopbasis.progress import Report
from loopbasis.search.batches import Batches
from loopbasis.search.frontier import buckets_of
from loopbasis.search.small import small_basis
from loopbasis.search.start import (
    in_input_numbers,
    searched_limit,
    start_of_complex,
    start_of_graph,
    without_faces,
)
from loopbasis.search.sweep import Sweep
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers, default_threads

TUNING = Tuning()

# Float sums of tied cycles differ in their last bits. Chasing such gains would defeat the bounds.
FLOAT_MARGIN = 1 - 1e-11


def minimum_basis(
    vertex_count: int,
    ends: Ints,
    weights: Array,
    faces: Ragged | None,
    threads: int | None,
    report: Report,
    max_weight: float = math.inf,
    lightest_only: bool = False,
) -> Ragged:
    """A minimum basis of the cycles modulo the faces, as edges in walking order.

    `faces` lists each face's edges, where -1 stands for none. Without faces this is the cycle basis.
    Cycles above `max_weight` may be left out, and with `lightest_only` so may all but one lightest.
    """
    if faces is None and (small := small_basis(vertex_count, ends, weights, TUNING.small_steps)):
        report(len(small.start) - 1, len(small.start) - 1)
        return small
    if faces is None:
        graph, annotation, levels, parts = start_of_graph(vertex_count, ends, weights, TUNING)
    else:
        graph, annotation, levels, parts = start_of_complex(vertex_count, ends, weights, faces, TUNING)
    rank = sum(len(part.start) - 1 for part in parts) + annotation.rank
    report(rank - annotation.rank, rank)
    if annotation.rank == 0:
        return joined(parts)
    margin = FLOAT_MARGIN if weights.dtype.kind == "f" else 1.0
    limit = searched_limit(max_weight, weights)
    with Workers(0 if len(graph.ends) < TUNING.threaded_edges else threads or default_threads()) as workers:
        buckets = buckets_of(graph)
        sweep = Sweep(graph, buckets, annotation, margin, workers, TUNING)
        batches = Batches(graph, buckets, annotation, margin, workers, TUNING)
        plan = None
        while annotation.rank and sweep.floor <= limit:
            if plan is None or not batches.beat(plan):
                plan = sweep.plan(limit, too_costly=batches.beat)
            if batches.beat(plan):
                candidates, ties = batches.run(sweep.floor, limit), None
            else:
                (candidates, ties), plan = sweep.run(plan), None
            kept = picked(candidates, np.flatnonzero(annotation.remove(candidates, ties)))
            parts.append(in_input_numbers(kept, levels))
            if lightest_only and len(kept.items):
                lightest = np.add.reduceat(weights[parts[-1].items], parts[-1].start[:-1]).min()
                limit = min(limit, searched_limit(float(lightest), weights))
            report(rank - annotation.rank, rank)
    return joined(parts)


def homology_rank(vertex_count: int, ends: Ints, faces: Ragged) -> int:
    """The number of cycles in a homology basis, without finding them."""
    return without_faces(vertex_count, ends, faces, np.arange(len(ends), dtype=np.int32), TUNING).rank
