"""The search from each root for the rings that have no shortcut, and no vertex below the root.

Such a ring is two shortest paths from the root and a *closing* edge between their ends. It grows from the
closing towards the root, and is dropped as soon as a vertex is nearer to another than the ring allows.
"""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel, natural, routine
from loopbasis.rings.reach import Reach, forget, spread

FULL, SEVERAL = -1, -1
KEPT_ENTRIES = 2**24  # of balls, at 12 bytes each
SLICE_STEPS = 100_000


class Balls(NamedTuple):
    """The ball of v is vertex[first[v]:last[v]], nearest first. When there is no room, all are dropped."""

    radius: float
    first: Longs
    last: Longs  # 0 if it has none
    vertex: Ints
    distance: Floats
    used: Longs  # of the entries


class Arc(NamedTuple):
    """The part of a ring that is chosen. Step 1 is the closing, and each later one leads towards the root."""

    near: Ints  # the vertices with a shortest path from the root that keeps above it, nearest first
    depth: Floats  # their distances from the root, and infinite for all others
    branch: Ints  # the first dart of all those paths, or `SEVERAL`
    position: Floats  # of the arc's vertices, along the ring from the root; NaN for all others
    tips: Ints  # per step: the arc's two ends after it, on the way out and on the way back
    dart: Ints  # per step
    untried: Longs  # a stack of rows: a step, and the place in `leaving` of a dart that it could take


def new_balls(count: int, radius: float) -> Balls:
    room = min(count**2, max(KEPT_ENTRIES, 4 * count))
    first, last = np.zeros((2, count), np.int64)
    return Balls(radius, first, last, np.empty(room, np.int32), np.empty(room), np.zeros(1, np.int64))


def new_arc(count: int, darts: int) -> Arc:
    near, branch, dart = np.empty((3, count + 2), np.int32)
    tips, untried = np.empty((count + 2, 2), np.int32), np.empty((darts + 1, 2), np.int64)
    return Arc(near, np.full(count, np.inf), branch, np.full(count, np.nan), tips, dart, untried)


@kernel
def rings_at_roots(
    reach: Reach, balls: Balls, arc: Arc, roots: Ints, tolerance: float, found: Ragged
) -> tuple[int, int]:
    """Search until the slice is over or `found` is full. Return how many roots and rings are done."""
    leaving, weights, done, count, steps = reach.network.leaving, reach.network.weights, 0, 0, 0
    while done < len(roots) and steps < SLICE_STEPS:
        size, more = _paths_above(reach, balls, arc, roots[done], tolerance), count
        for place in range(size):
            x = natural(arc.near[place])
            for at in range(natural(leaving.start[x]), natural(leaving.start[x + 1])):
                dart, u = leaving.items[at], natural(reach.heads[at])
                weight = arc.depth[x] + weights[dart >> 1] + arc.depth[u]
                if weight > 2 * balls.radius or more == FULL or arc.branch[x] == arc.branch[u] != SEVERAL:
                    continue
                length = weights[dart >> 1]
                if _leads_in(arc, x, length, u, tolerance) or (
                    dart & 1 == 0 and not _leads_in(arc, u, length, x, tolerance)
                ):
                    more = _complete(reach, balls, arc, at, weight, tolerance, found, more)
        forget(arc.depth, arc.near, size)
        if more == FULL:
            break
        done, count, steps = done + 1, more, steps + size
    return done, count


@helper
def _ball(reach: Reach, balls: Balls, v: int) -> tuple[int, int]:
    if not balls.last[v]:
        _keep_ball(reach, balls, v)
    return natural(balls.first[v]), natural(balls.last[v])


@routine
def _keep_ball(reach: Reach, balls: Balls, v: int) -> None:
    size, tree = spread(reach, v, balls.radius), reach.tree
    if balls.used[0] + size > len(balls.vertex):
        balls.last[:], balls.used[0] = 0, 0
    first = natural(balls.used[0])
    for place in range(size):
        u = natural(tree.order[place])
        balls.vertex[first + place], balls.distance[first + place] = u, tree.distance[u]
    balls.first[v], balls.last[v], balls.used[0] = first, first + size, first + size
    forget(tree.distance, tree.order, size)


@helper
def _leads_in(arc: Arc, v: int, weight: float, u: int, tolerance: float) -> bool:
    """Whether a shortest path from v to the root starts with an edge of this weight to u."""
    return bool(arc.depth[u] < arc.depth[v] and arc.depth[u] + weight <= arc.depth[v] * (1 + tolerance))


@helper
def _paths_above(reach: Reach, balls: Balls, arc: Arc, root: int, tolerance: float) -> int:
    """Fill `near`, `depth` and `branch`, and return how many vertices are near."""
    leaving, weights = reach.network.leaving, reach.network.weights
    first, last = _ball(reach, balls, root)
    arc.near[0], arc.depth[root], arc.branch[root], size = root, 0.0, SEVERAL, 1
    for entry in range(first + 1, last):
        v, ways = natural(balls.vertex[entry]), 0
        if v < root:
            continue
        arc.depth[v] = balls.distance[entry]
        for at in range(natural(leaving.start[v]), natural(leaving.start[v + 1])):
            u = natural(reach.heads[at])
            if _leads_in(arc, v, weights[leaving.items[at] >> 1], u, tolerance):
                branch = leaving.items[at] if u == root else arc.branch[u]
                arc.branch[v], ways = SEVERAL if ways and branch != arc.branch[v] else branch, ways + 1
        if ways:
            arc.near[size], size = v, size + 1
        else:
            arc.depth[v] = math.inf
    return size


@helper
def _complete(
    reach: Reach,
    balls: Balls,
    arc: Arc,
    closing: int,
    weight: float,
    tolerance: float,
    found: Ragged,
    count: int,
) -> int:
    """Add the rings with this closing and weight, depth first. Return the number of rings, or `FULL`."""
    (leaving, tails, weights), tips, root = reach.network, arc.tips, arc.near[0]
    x = tails[leaving.items[closing]]
    # If x is opposite the root, either of the ring's two darts there could close it. The earlier does.
    on_vertex = _leads_in(arc, x, weights[leaving.items[closing] >> 1], reach.heads[closing], tolerance)
    tips[0, 0], tips[0, 1], arc.position[x], arc.untried[0, 0], arc.untried[0, 1] = (
        x,
        x,
        arc.depth[x],
        1,
        closing,
    )
    taken, waiting = 0, 1
    while waiting and count != FULL:
        waiting -= 1
        step, at = arc.untried[waiting, 0], arc.untried[waiting, 1]
        taken = _take_back(arc, tails, taken, step - 1)
        dart, v = leaving.items[at], reach.heads[at]
        back = int(tails[dart] == tips[step - 1, 1])
        tips[step, back], tips[step, 1 - back], arc.dart[step] = v, tips[step - 1, 1 - back], dart
        out, home = arc.depth[tips[step, 0]], arc.depth[tips[step, 1]]
        position = weight - home if back else out
        if v != root and _has_shortcut(
            reach, balls, arc, v, position, weight - home - out, weight, tolerance
        ):
            continue
        arc.position[v], taken = position if v != root else math.nan, step
        tip = tips[step, int(home > out)]  # the one that is farther from the root moves next
        if tip == root:
            count = _add(arc, step, found, count)
        for at in range(
            closing + 1 if tip == x and on_vertex else leaving.start[tip], leaving.start[tip + 1]
        ):
            if _leads_in(arc, tip, weights[leaving.items[at] >> 1], reach.heads[at], tolerance):
                arc.untried[waiting, 0], arc.untried[waiting, 1], waiting = step + 1, at, waiting + 1
    _take_back(arc, tails, taken, 0)
    arc.position[x] = math.nan
    return count


@helper
def _take_back(arc: Arc, tails: Ints, taken: int, kept: int) -> int:
    for step in range(kept + 1, taken + 1):
        arc.position[tails[arc.dart[step] ^ 1]] = math.nan
    return kept


@helper
def _has_shortcut(
    reach: Reach,
    balls: Balls,
    arc: Arc,
    v: int,
    position: float,
    span: float,
    weight: float,
    tolerance: float,
) -> bool:
    """Whether v is nearer to a vertex of the arc than along the ring. `span` is the arc's length."""
    entry, last = _ball(reach, balls, v)
    slack, longest, found = tolerance * weight, min(span, weight / 2), False
    while entry < last and not found and balls.distance[natural(entry)] < longest:
        apart = abs(position - arc.position[natural(balls.vertex[natural(entry)])])
        direct = balls.distance[natural(entry)] + slack
        found, entry = (direct < apart) & (direct < weight - apart), entry + 1
    return found


@helper
def _add(arc: Arc, steps: int, found: Ragged, count: int) -> int:
    """Write the ring from the closing to the root, and on by the other end's steps in reverse."""
    first = found.start[count]
    last = found.start[count + 1] = first + steps
    if last > len(found.items):
        return FULL
    for step in range(1, steps + 1):
        if arc.tips[step, 0] == arc.tips[step - 1, 0]:
            found.items[first], first = arc.dart[step], first + 1
        else:
            found.items[last - 1], last = arc.dart[step] ^ 1, last - 1
    return count + 1
