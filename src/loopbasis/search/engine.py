"""The search from start to end: annotate, sweep while that pays, then branch and bound."""

from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, joined, starts_of
from loopbasis.kernels.adjacency import Adjacency, breadth_first_adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.progress import Report
from loopbasis.search.annotation import Annotation
from loopbasis.search.branch import BranchAndBound
from loopbasis.search.sweep import Sweep
from loopbasis.search.tuning import GROWTH, Tuning
from loopbasis.workers import Spares, Workers, default_threads

TUNING = Tuning()

# Float sums of tied cycles differ in their last bits. Chasing such gains would defeat the bounds.
FLOAT_MARGIN = 1 - 1e-11


def minimum_basis(
    vertex_count: int, ends: Ints, weights: Array, faces: Ragged | None, threads: int | None, report: Report
) -> Ragged:
    """A minimum basis of the cycles modulo the faces, as edges in walking order.

    `faces` lists each face's edges, where -1 stands for none. Without faces this is the cycle basis.
    """
    graph, new_edge = breadth_first_adjacency(vertex_count, ends, weights)
    annotation = Annotation(vertex_count, graph.ends, faces and _renumbered(faces, new_edge), TUNING)
    rank, parts = annotation.rank, []
    report(0, rank)
    margin = FLOAT_MARGIN if weights.dtype.kind == "f" else 1.0
    with Workers(0 if len(ends) < TUNING.threaded_edges else threads or default_threads()) as workers:
        for candidates in _candidates(graph, annotation, margin, workers):
            parts.append(picked(candidates, np.flatnonzero(annotation.remove(candidates))))
            report(rank - annotation.rank, rank)
    old_edge = np.empty_like(new_edge)
    old_edge[new_edge] = np.arange(len(ends), dtype=np.int32)
    start, edges = joined(parts)
    return Ragged(start, old_edge[edges])


def homology_rank(vertex_count: int, ends: Ints, faces: Ragged) -> int:
    """The number of cycles in a homology basis, without finding them."""
    return Annotation(
        vertex_count, ends, _renumbered(faces, np.arange(len(ends), dtype=np.int32)), TUNING
    ).rank


def _renumbered(faces: Ragged, new_edge: Ints) -> Ragged:
    real = faces.items >= 0
    if real.all():
        return Ragged(faces.start, new_edge[faces.items])
    return Ragged(starts_of(real)[faces.start], new_edge[faces.items[real]])


def _candidates(
    graph: Adjacency, annotation: Annotation, margin: float, workers: Workers
) -> Iterator[Ragged]:
    """Lists of cycles whose independent ones extend the basis. The caller removes each before the next."""
    if not annotation.rank:
        return
    sweep = Sweep(graph, annotation, workers, TUNING)
    while annotation.rank and (cycles := sweep.next_round()):
        yield cycles
    guess = GROWTH * (sweep.floor or float(graph.weight.min(where=graph.weight > 0, initial=1.0)))
    del sweep
    searches = Spares(lambda: BranchAndBound(graph, margin, workers.stop))

    def lightest_odd_cycle(support: Ints) -> Ints:
        with searches.borrow() as search:
            return search.lightest_odd_cycle(support, guess)

    while annotation.rank:
        start, edges = annotation.supports(TUNING.branch_batch)
        supports = np.split(edges, start[1:-1])
        yield _compatible(supports, workers.map(lightest_odd_cycle, supports), len(graph.ends))


def _compatible(supports: list[Ints], cycles: list[Ints], edge_count: int) -> Ragged:
    """Those cycles that could have been found one after another.

    That needs each one's support vector to be orthogonal to the cycles before it. So a cycle can go
    last if its vector crosses none of the others oddly, and where no such cycle is left, one is dropped.
    """
    held = np.zeros(edge_count, np.bool_)
    odd = np.zeros((len(cycles), len(cycles)), np.bool_)
    for i, support in enumerate(supports):
        held[support] = True
        odd[i] = [np.count_nonzero(held[cycle]) & 1 for cycle in cycles]
        held[support] = False
    left, kept = list(range(len(cycles))), []
    while left:
        crossings = odd[np.ix_(left, left)].sum(axis=1)
        last = left.pop(int(crossings.argmin()))
        if crossings.min() == 1:
            kept.append(cycles[last])
    return Ragged(starts_of(np.array([len(cycle) for cycle in kept])), np.concatenate(kept))
