"""For each of many cocycles, the lightest loop on which it is odd, among the first edges of a filtration.

Most bars are short, and their loops small. So each gets a copy of only the edges near its cocycle, and the
engine solves many copies at once, with a signature bit for each.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from loopbasis.arrays import Array, Floats, Ints, Longs, Ragged, ragged, spans, starts_of
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.model.cycles import ROUNDING
from loopbasis.search.engine import minimum_basis

_FIRST_LIMIT = 4.5  # in a bar's longest edges. The shortest hole of a Rips complex has four sides.
_GROWTH = 1.5  # of the edges within a batch, whose bars all measure distances in the last one's graph
_BATCH = 1 << 22  # vertices and edges, over all the bars of a batch


class Filtration(NamedTuple):
    """The edges stand in the order in which they enter."""

    vertex_count: int
    ends: Ints
    weights: Floats


def lightest_odd_loops(graph: Filtration, counts: Longs, odd: Ragged) -> Ragged:
    """Loop i has an odd number of the edges in list i of `odd`, and no edge beyond the first counts[i]."""
    loops: dict[int, Ints] = {}
    limits = _FIRST_LIMIT * np.maximum.accumulate(graph.weights)[counts - 1]
    for bars in _batches(counts, graph.vertex_count):
        while len(bars):
            found = _within(graph, counts[bars], picked(odd, bars), limits[bars])
            for at, bar in enumerate(bars.tolist()):
                weight = graph.weights[found[at]].sum() if at in found else np.inf
                if weight <= limits[bar] * (1 + ROUNDING):  # so nothing lighter was left out
                    loops[bar] = found[at]
                limits[bar] = weight if at in found else 2 * limits[bar]
            bars = bars[[bar not in loops for bar in bars.tolist()]]
            assert np.all((limits[bars] > 0) & (limits[bars] < np.inf)), "each bar has an odd loop"
    return ragged([loops[bar] for bar in range(len(counts))])


def _batches(counts: Longs, vertex_count: int) -> Iterator[Longs]:
    bars = np.argsort(counts, kind="stable")
    while len(bars):
        most = _GROWTH * counts[bars[0]]
        size = min(np.searchsorted(counts[bars], most, "right"), 1 + int(_BATCH / (vertex_count + most)))
        yield bars[:size]
        bars = bars[size:]


def _within(graph: Filtration, counts: Longs, odd: Ragged, limits: Floats) -> dict[int, Ints]:
    """By bar, an odd loop if one is found. It is the lightest, if that weighs at most the bar's limit."""
    bars, edges = _near(graph, counts, odd, limits * (1 + 2 * ROUNDING))
    copies, ends = np.unique(bars[:, None] * graph.vertex_count + graph.ends[edges], return_inverse=True)
    crossed = np.flatnonzero(np.isin(bars << 32 | edges, owners(odd).astype(np.int64) << 32 | odd.items))
    signatures = Ragged(
        starts_of(np.bincount(bars[crossed], minlength=len(counts))), crossed.astype(np.int32)
    )
    problem = len(copies), ends.astype(np.int32).reshape(-1, 2), graph.weights[edges]
    start, items = minimum_basis(*problem, None, 1, lambda done, total: None, signatures=signatures)
    return dict(zip(bars[items[start[:-1]]].tolist(), np.split(edges[items], start[1:-1]), strict=False))


def _near(graph: Filtration, counts: Longs, odd: Ragged, limits: Floats) -> tuple[Longs, Array]:
    """Pairs of a bar and an edge, by bar: all the edges that an odd loop within the limit could have."""
    ends = graph.ends[: counts.max()]
    far = _distances(graph, len(ends), Ragged(odd.start, ends[odd.items, 0]), limits.max() / 2)
    bars, tails = np.nonzero(far <= limits[:, None] / 2)
    leaving = grouped(np.ascontiguousarray(ends[:, 0]), graph.vertex_count)
    sizes = np.diff(leaving.start)[tails]
    bars, edges = bars.repeat(sizes), leaving.items[spans(leaving.start[tails], sizes)]
    least = far[bars, ends[edges, 0]] + graph.weights[edges] + far[bars, ends[edges, 1]]
    kept = (edges < counts[bars]) & (least <= limits[bars])
    return bars[kept], edges[kept]


def _distances(graph: Filtration, count: int, roots: Ragged, limit: float) -> Floats:
    """A row for each list of roots, over the first edges. A new vertex leads to the list at no cost."""
    size, lists = graph.vertex_count, len(roots.start) - 1
    (u, v), weights = graph.ends[:count].T, graph.weights[:count]
    arcs = np.concatenate([u, v, size + owners(roots)]), np.concatenate([v, u, roots.items])
    costs = np.concatenate([weights, weights, np.zeros(len(roots.items))])
    matrix = sparse.csr_array((costs, arcs), (size + lists, size + lists))
    far: Floats = dijkstra(matrix, indices=size + np.arange(lists), limit=limit)[:, :size]
    return far
