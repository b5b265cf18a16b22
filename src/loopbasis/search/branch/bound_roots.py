"""The kernel of branch and bound: settle a run of roots, by bounding it and then each of its parts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loopbasis.arrays import Floats, Ints, Longs
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search.branch.double_cover import Cover, Limits, search_cover, write_walk

PARTS = 4  # per split; halves need more levels, and up to half as much work again
SEARCH, SPLIT = range(2)  # the kinds of task
BLOCKED = -1.0


class Line(NamedTuple):
    """The roots in order, as nodes of the cover. One is *live* while its `lower` is below the bound."""

    roots: Ints
    lower: Floats  # at most the weight of any odd cycle through the root that is not yet accounted for


class Region(NamedTuple):
    """The nodes that a lighter odd cycle through a run can pass, with their values of `Cover.ahead`."""

    nodes: Ints
    ahead: NDArray[np.float32]  # rounded down, and in units of the next field
    unit: float


class RunSpace(NamedTuple):
    changed: Ints  # the nodes whose `ahead` was narrowed, so that it can be undone
    former: Floats  # what it was
    tasks: Longs  # a stack of rows: the kind, a range of the line, and the changes that make its region
    walk: Ints  # the lightest closed walk, as `write_walk` lists it


def new_run_space(graph: Adjacency) -> RunSpace:
    """Most of each array is never touched."""
    room = 8 * len(graph.start)
    tasks = np.empty((32 * (PARTS + 1), 4), np.int64)
    return RunSpace(np.empty(room, np.int32), np.empty(room), tasks, np.empty((room // 2, 2), np.int32))


@kernel
def enter_region(ahead: Floats, region: Region) -> None:
    for i in range(len(region.nodes)):
        ahead[natural(region.nodes[i])] = region.unit * float(region.ahead[i])


@kernel
def leave_region(ahead: Floats, nodes: Ints, region: Region) -> int:
    """Move these nodes out of the cover's region. List those that were in it, as far as there is room."""
    count = 0
    for x in nodes:
        if count < len(region.nodes) and ahead[natural(x)] < np.inf:
            share = ahead[natural(x)] / region.unit
            region.nodes[count], region.ahead[count] = x, max(share - 1e-6, 0.0)
            count += 1
        ahead[natural(x)] = np.inf
    return count


@helper
def _gather_live(cover: Cover, line: Line, first: int, last: int, bound: float) -> int:
    """List a range's live roots in `cover.reached`, and return how many. No search will pass the others."""
    count = 0
    for i in range(first, last):
        root = line.roots[i]
        if line.lower[i] < bound:
            cover.reached[count] = root
            count += 1
        else:
            cover.distance[root] = cover.distance[root ^ 1] = BLOCKED
    return count


@helper
def _note_bounds(cover: Cover, line: Line, first: int, last: int, alone: bool) -> int:
    """After a search, raise its roots' lower bounds, and return the place of the least."""
    best = first
    for i in range(first, last):
        bound = cover.distance[line.roots[i] ^ 1]
        line.lower[i] = np.inf if alone or bound == BLOCKED else bound
        best = i if line.lower[i] < line.lower[best] else best
    return best


@helper
def _narrow(cover: Cover, reached: int, bound: float, space: RunSpace, changes: int) -> int:
    """After a search, confine later ones to its odd walks below `bound`. What it missed, so will they."""
    undone = changes > 0  # the first search's changes stay, so the memory for them need not be touched
    for i in range(reached if changes + reached <= len(space.changed) else 0):
        x = natural(cover.reached[i])
        ahead = cover.distance[x ^ 1] if cover.distance[x] + cover.distance[x ^ 1] < bound else np.inf
        space.changed[changes] = x
        if undone:
            space.former[changes] = cover.ahead[x]
        changes += int(min(ahead, cover.ahead[x]) < np.inf)
        cover.ahead[x] = ahead
    return changes


@helper
def _schedule(tasks: Longs, size: int, kind: int, first: int, last: int, changes: int) -> int:
    tasks[size, 0], tasks[size, 1], tasks[size, 2], tasks[size, 3] = kind, first, last, changes
    return size + 1


@helper
def _split(line: Line, first: int, live: int, bound: float, tasks: Longs, size: int, changes: int) -> int:
    """Schedule equal parts of the `live` roots from `first` on, with the most promising part on top."""
    bottom, last, seen, best, least = size, first, 0, size, np.inf
    for part in range(1, min(live, PARTS) + 1):
        while seen < part * live // min(live, PARTS):
            if line.lower[last] < least:
                best, least = size, line.lower[last]
            seen, last = seen + int(line.lower[last] < bound), last + 1
        size, first = _schedule(tasks, size, SEARCH, first, last, changes), last
    for field in range(1, 3 if size > bottom else 0):
        tasks[best, field], tasks[size - 1, field] = tasks[size - 1, field], tasks[best, field]
    return size


@kernel
def settle_run(
    graph: Adjacency,
    cover: Cover,
    line: Line,
    run: tuple[int, int],
    confined: bool,
    bound: float,
    limits: Limits,
    large: tuple[int, int],
    budget: int,
    space: RunSpace,
) -> tuple[float, int, int, int]:
    """Find the lightest odd cycle below `bound` through a range of the line.

    A run is searched as one, then from its most promising root alone, and then in parts. But it returns
    before the first split if its region is `large`: one size holds until a cycle is known, and then another.
    Past the budget of steps it just stops.
    Returns the bound, the rows of `space.walk` (0 if no cycle set it), the changes left, and the steps.
    """
    _gather_live(cover, line, 0, len(line.roots), bound)
    size, changes, steps, rows = _schedule(space.tasks, 0, SEARCH, run[0], run[1], 0), 0, 0, 0
    known, whole = confined, True
    while size and steps <= budget and not cover.stop[0]:
        size -= 1
        kind, first, last = space.tasks[size, 0], space.tasks[size, 1], space.tasks[size, 2]
        while changes > space.tasks[size, 3]:
            changes -= 1
            cover.ahead[natural(space.changed[changes])] = space.former[changes]
        live = _gather_live(cover, line, first, last, bound)
        if kind == SPLIT:
            if whole and live > 1 and changes >= (large[1] if known or rows > 0 else large[0]):
                break
            whole = whole and size > 0
            size = _split(line, first, live, bound, space.tasks, size, changes)
        elif live:
            reached, taken, meeting, bound = search_cover(graph, cover, live, confined, bound, limits)
            rows = write_walk(graph, cover, meeting, space.walk) if meeting >= 0 else rows
            probe, confined = _note_bounds(cover, line, first, last, live == 1), True
            changes = _narrow(cover, reached if live > 1 else 0, bound, space, changes)
            for i in range(reached):
                cover.distance[natural(cover.reached[i])] = np.inf
            size, steps = _schedule(space.tasks, size, SPLIT, first, last, changes), steps + taken
            size = _schedule(space.tasks, size, SEARCH, probe, probe + 1, changes)
    return bound, rows, changes, steps
