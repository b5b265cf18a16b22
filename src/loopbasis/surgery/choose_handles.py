"""Which loops to cut: those of a minimum basis that can go together, and then those of the next basis.

Loops that are independent and do not cross can all be cut without separating the surface. A loop that
crosses a cut is passed over. Usually it is the other loop of a handle that has gone, and its class is gone
too. If not, its class lives on in a loop at least as heavy that the basis does not show: a *hidden* loop.
A round that stops at the weight of the first hidden loop cuts just what solving after every cut would.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Ragged, stable_order
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import owners, picked
from loopbasis.kernels.walks import vertices_along
from loopbasis.model.cycles import ROUNDING, limit_slack
from loopbasis.progress import Report
from loopbasis.search.engine import minimum_basis
from loopbasis.surgery.closed_surface import ClosedSurface

EXACT_EDGES = 2_000_000  # until the rounds have searched this many edges, each cut is a lightest one
SLACK = 1.25  # after that, a cut may be this many times as heavy as a hidden loop
REACH = 2.0  # a round looks for loops up to this many times as heavy as a hidden one can be


class Walk(NamedTuple):
    """A loop that was cut, on the surface as it began."""

    vertices: Ints
    edges: Ints


def cut_handles(
    surface: ClosedSurface,
    weights: Array,
    max_weight: float,
    count: int,
    genus: int,
    threads: int | None,
    report: Report,
) -> list[Walk]:
    """Cut up to `count` of the `genus` handles.

    If fewer are cut, every loop that is left exceeds the limit.
    """
    done: list[Walk] = []
    reach, searched = max_weight, 0
    while len(done) < count:
        loops, loop_weights = _basis(surface, weights, reach, threads, lambda *_: report(len(done), count))
        searched += surface.edge_count
        slack = 1 + ROUNDING if searched <= EXACT_EDGES else SLACK
        crossings = _Crossings(surface, loops)
        lifts = _begin_round(surface, loops)
        hidden, floor = 0, math.inf  # how many loops may be hidden, and the least that one can weigh
        for i, weight in enumerate(loop_weights.tolist()):
            # Each hidden loop keeps its place in the count, unless every handle goes anyway.
            if weight > slack * floor or len(done) + hidden * (count < genus) >= count:
                break
            if (darts := surface.lift(*lifts[i])) is not None:
                done.append(_cut(surface, darts))
                crossings.cut.add(i)
            elif not crossings.loses_a_class(i):
                hidden, floor = hidden + 1, min(floor, weight)
        else:
            if not hidden and reach == max_weight:
                break
        reach = min(max_weight, REACH * floor)
    report(len(done), len(done))
    return done


def cut_chosen(
    surface: ClosedSurface,
    weights: Array,
    max_weight: float,
    count: int,
    chosen: Callable[[Ragged], Flags],
    threads: int | None,
    report: Report,
) -> list[Walk]:
    """As `cut_handles`, but each round cuts only the `chosen` loops of its basis, until there are none."""
    done: list[Walk] = []
    while len(done) < count:
        loops, _ = _basis(surface, weights, max_weight, threads, lambda *_: report(len(done), count))
        if not len(loops.items) or not len(which := np.flatnonzero(chosen(loops))):
            break
        for edges, forward in _begin_round(surface, picked(loops, which)):
            if len(done) < count and (darts := surface.lift(edges, forward)) is not None:
                done.append(_cut(surface, darts))
    report(len(done), len(done))
    return done


def cut_again(surface: ClosedSurface, walks: list[Walk]) -> list[Walk]:
    """On an uncut surface, cut some loops of an earlier try. One that needs a missing cut is left out."""
    forward = [bool(surface.tail[surface.dart_of[edges[0]]] == vertices[0]) for vertices, edges in walks]
    surface.begin_round(sum(len(walk.edges) for walk in walks))
    done = []
    for walk, way in zip(walks, forward, strict=True):
        darts = surface.lift(walk.edges, way)
        if darts is not None and len(np.unique(surface.tail[darts])) == len(darts):
            done.append(_cut(surface, darts))
    return done


def _begin_round(surface: ClosedSurface, loops: Ragged) -> list[tuple[Ints, bool]]:
    """Each loop as `lift` takes it."""
    forward = (surface.dart_of[surface.edge[loops.items]] == loops.items)[loops.start[:-1]].tolist()
    edges = np.split(surface.edge[loops.items], loops.start[1:-1])
    surface.begin_round(len(loops.items))
    return list(zip(edges, forward, strict=False))


def _cut(surface: ClosedSurface, darts: Ints) -> Walk:
    walk = Walk(surface.old_vertex[surface.tail[darts]], surface.old_edge[surface.edge[darts]])
    surface.cut(darts)
    return walk


def _basis(
    surface: ClosedSurface, weights: Array, reach: float, threads: int | None, report: Report
) -> tuple[Ragged, Array]:
    """A minimum basis's loops up to `reach`, as darts and lightest first, and their weights."""
    ends, own = surface.ends(), weights[surface.old_edge[: surface.edge_count]]
    # The search adds up a loop in an order of its own, so one that weighs just the limit needs a margin.
    margin = 1 + ROUNDING if weights.dtype.kind == "f" else 1
    faces = surface.faces(surface.edge)
    loops = minimum_basis(surface.vertex_count, ends, own, faces, threads, report, reach * margin)
    sums = np.add.reduceat(own[loops.items], loops.start[:-1])
    order = stable_order(sums)[: np.count_nonzero(sums <= reach * limit_slack(sums))]
    loops = picked(loops, order)
    return Ragged(loops.start, surface.darts_along(loops.items, vertices_along(loops, ends))), sums[order]


class _Crossings:
    """Which loops of a basis cross an odd number of times, and Gaussian elimination on that."""

    def __init__(self, surface: ClosedSurface, loops: Ragged) -> None:
        arriving = np.empty_like(loops.items)
        arriving[next_corners(loops)] = loops.items
        aside, step = surface.fans_between(loops.items, surface.twin[arriving])
        self._beside = defaultdict(list)  # per edge, the loops that cross it once pushed to their right
        for edge, loop in zip(surface.edge[aside].tolist(), owners(loops)[step].tolist(), strict=True):
            self._beside[edge].append(loop)
        self._edges = Ragged(loops.start, surface.edge[loops.items])
        self._rows: dict[int, set[int]] = {}  # by pivot, which is the first loop in the row that was cut
        self.cut: set[int] = set()

    def loses_a_class(self, loop: int) -> bool:
        """Whether this loop crosses the cuts as no sum of the loops that were passed over before it does."""
        row: set[int] = set()
        for edge in self._edges.items[self._edges.start[loop] : self._edges.start[loop + 1]].tolist():
            for other in self._beside.get(edge, ()):
                row ^= {other}
        while crossed := row & self.cut:
            if (pivot := min(crossed)) not in self._rows:
                self._rows[pivot] = row
                return True
            row ^= self._rows[pivot]
        return False
