"""Discarding candidates until no two homologous ones cross. No isometric cycle is discarded.

Homologous cycles that cross share two stretches or more (Lemma 5.2). Take a vertex in each of two. The
cycles' shorter arcs between those vertices differ, and the cycle with the longer one is not isometric.

Pairs that cross are found without trying all pairs, because the areas say how the cycles would nest.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel, natural, routine
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.paper.cycles.component import Darts, places_around
from loopbasis.paper.cycles.lengths import add, compare

NEITHER = -1


class Scratch(NamedTuple):
    place: Ints  # per vertex: where it last stood in a cycle that was marked
    marked: Flags  # per edge. All false between calls.
    lengths: Longs  # two rows


def uncrossed(graph: Darts, cycles: Ragged, classes: Ragged) -> Flags:
    """Which cycles stay. Each runs in the direction of its class, and `classes` is as `by_class` gives it."""
    count = len(classes.items)
    scratch = Scratch(
        np.zeros(len(graph.leaving.start) - 1, np.int32),
        np.zeros(len(graph.original), np.bool_),
        np.zeros((2, graph.length.shape[1]), np.int64),
    )
    stays, stack = np.ones(count, np.bool_), np.empty(count, np.int32)
    null = classes.items[: classes.start[1]]
    bundles = _bundles(graph, cycles, null)
    _sweep_vertices(graph, cycles, bundles, scratch, stack, np.full(count, -1, np.int32), stays)
    _sweep_rings(graph, cycles, classes, scratch, stack, stays)
    return stays


def _bundles(graph: Darts, cycles: Ragged, members: Ints) -> Ragged:
    """For each dart, the members that use it, in their order."""
    walks = picked(cycles, members)
    start, places = grouped(walks.items, len(graph.tail))
    return Ragged(start, members[owners(walks)[places]])


@kernel
def _sweep_vertices(
    graph: Darts, cycles: Ragged, bundles: Ragged, scratch: Scratch, stack: Ints, entered: Ints, stays: Flags
) -> None:
    """Uncross the null class. Draw the cycles side by side along each edge, the smaller nearer its inside.

    Two that share one stretch at most do not cross in that drawing. So the cycles met on the way around
    a vertex must pair up like brackets, and two that do not, share two stretches.
    """
    for v in range(len(scratch.place)):
        size = 0
        for at in places_around(graph, v):
            dart = graph.leaving.items[at]
            outward, inward = bundles.start[dart], bundles.start[(dart ^ 1) + 1] - 1
            leaving = bundles.start[dart + 1] - outward
            for i in range(leaving + inward + 1 - bundles.start[dart ^ 1]):
                cycle = bundles.items[outward + i if i < leaving else inward - (i - leaving)]
                if stays[cycle] and entered[cycle] != v:
                    stack[size], entered[cycle] = cycle, v
                    size += 1
                    continue
                while stays[cycle] and stack[size - 1] != cycle:
                    if stays[stack[size - 1]]:
                        loser = not_isometric(graph, cycles, cycle, stack[size - 1], scratch)
                        assert loser != NEITHER
                        stays[loser] = False
                    else:
                        size -= 1
                size -= int(stays[cycle])


@kernel
def _sweep_rings(
    graph: Darts, cycles: Ragged, classes: Ragged, scratch: Scratch, stack: Ints, stays: Flags
) -> None:
    """Uncross the other classes. In order of area, a class is a ring of parallel cycles.

    If no cycle crosses the next, the faces between neighbours add up to the surface once, so none cross.
    """
    for ring in range(1, len(classes.start) - 1):
        at, end = classes.start[ring], classes.start[ring + 1]
        first = size = 0
        while at < end or size - first > 1:
            cycle = classes.items[at] if at < end else stack[first]  # the ring closes on its first cycle
            loser = not_isometric(graph, cycles, cycle, stack[size - 1], scratch) if size else NEITHER
            if loser == NEITHER:
                if at == end:
                    break
                stack[size] = cycle
                size, at = size + 1, at + 1
                continue
            stays[loser] = False
            if loser != cycle:
                size -= 1
            elif at < end:
                at += 1
            else:
                first += 1


@routine
def not_isometric(graph: Darts, cycles: Ragged, one: int, other: int, scratch: Scratch) -> int:
    """Of two cycles that share two stretches, one that the other has a shortcut for. Otherwise NEITHER."""
    x = cycles.items[cycles.start[one] : cycles.start[one + 1]]
    y = cycles.items[cycles.start[other] : cycles.start[other + 1]]
    for i in range(len(x)):
        scratch.place[natural(graph.tail[natural(x[i])])] = i
    x_first = y_first = -1
    for j in range(len(y)):
        v = natural(graph.tail[natural(y[j])])
        i = scratch.place[v]
        if i >= len(x) or graph.tail[x[i]] != v or y[j - 1] == x[i - 1] or y[j - 1] == x[i] ^ 1:
            continue  # no stretch starts here
        if x_first >= 0:
            x_arc = _shorter_arc(graph, x, x_first, i, scratch)
            y_arc = _shorter_arc(graph, y, y_first, j, scratch)
            return other if _is_shorter(graph, x_arc, y_arc, scratch) else one
        x_first, y_first = i, j
    return NEITHER


Arc = tuple[Ints, int, int]  # a cycle's darts, and a range of them. Negative places count from the end.


@helper
def _shorter_arc(graph: Darts, cycle: Ints, i: int, j: int, scratch: Scratch) -> Arc:
    low, high = min(i, j), max(i, j)
    inner, outer = (cycle, low, high), (cycle, high - len(cycle), low)
    return inner if _is_shorter(graph, inner, outer, scratch) else outer


@helper
def _is_shorter(graph: Darts, one: Arc, other: Arc, scratch: Scratch) -> bool:
    """The order of `shortest_paths`, for two different paths."""
    _add_up(graph, one, scratch.lengths, 0)
    _add_up(graph, other, scratch.lengths, 1)
    excess = compare(scratch.lengths, 0, 1)
    if excess:
        return excess < 0
    return _least_index(graph, one, other, scratch.marked) < _least_index(graph, other, one, scratch.marked)


@helper
def _add_up(graph: Darts, arc: Arc, lengths: Longs, row: int) -> None:
    for digit in range(lengths.shape[1]):
        lengths[row, digit] = 0
    for at in range(arc[1], arc[2]):
        add(lengths, row, row, graph.length, natural(arc[0][at] >> 1))


@helper
def _least_index(graph: Darts, arc: Arc, without: Arc, marked: Flags) -> int:
    """The least index of an edge that is on `arc` and not on `without`."""
    for at in range(without[1], without[2]):
        marked[without[0][at] >> 1] = True
    least = 2**31
    for at in range(arc[1], arc[2]):
        if not marked[arc[0][at] >> 1]:
            least = min(least, graph.original[arc[0][at] >> 1])
    for at in range(without[1], without[2]):
        marked[without[0][at] >> 1] = False
    return least
