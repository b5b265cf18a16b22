"""Before the search of a graph: make each clump of edges that weigh nothing one vertex.

The cycles within the clumps weigh nothing, so any basis of them will do. Every other cycle weighs the same
whichever way it crosses a clump. Left in, a large clump would be covered by each search that touches it.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Bytes, Flags, Ints, Ragged, first_lists, joined
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped
from loopbasis.kernels.walks import vertices_along
from loopbasis.search.tree_paths import write_downward, write_upward

SHORT_PATH = 24  # a path in a clump's tree with no more edges is taken without a search for a shorter one
SLICE_STEPS = 2_000_000


class Forest(NamedTuple):
    """The edges of no weight, and a breadth-first tree in each clump. Dart 2e + i leaves end i of edge e."""

    leaving: Ragged  # per vertex: its darts along such edges
    ends: Ints  # per edge of the larger graph
    depth: Ints  # per vertex
    via: Ints  # per vertex: the edge to its parent, or -1


class Clumps(NamedTuple):
    forest: Forest
    clump: Ints  # per vertex of the larger graph: its number in the smaller
    kept: Ints  # per edge of the smaller graph: its number in the larger,
    ends: Ints  # and its ends there


class _Meeting(NamedTuple):
    """A breadth-first search from two vertices at once. `side` is 0 between searches."""

    side: Bytes
    via: Ints
    queue: Ints


def merged(vertex_count: int, ends: Ints, zero: Flags) -> Clumps:
    within, kept = (np.flatnonzero(flags).astype(np.int32) for flags in (zero, ~zero))
    start, darts = grouped(ends[within].ravel(), vertex_count)
    clump, depth, via, queue = (np.full(vertex_count, -1, np.int32) for _ in range(4))
    forest = Forest(Ragged(start, 2 * within[darts >> 1] + (darts & 1)), ends, depth, via)
    _grow_trees(forest, queue, clump)
    return Clumps(forest, clump, kept, ends[kept])


def through_clumps(cycles: Ragged, clumps: Clumps) -> Ragged:
    """Cycles of the smaller graph as those of the larger. Each passes a clump once, so it stays simple."""
    edges, ends, size = clumps.kept[cycles.items], clumps.ends[cycles.items], len(clumps.clump)
    places = Ragged(cycles.start, np.arange(len(edges), dtype=np.int32))
    backwards = vertices_along(places, clumps.clump[ends]) != clumps.clump[ends[:, 0]]
    ends[backwards] = ends[backwards, ::-1]
    gaps = np.column_stack([ends[:, 1], ends[next_corners(cycles), 0]])

    meeting = _Meeting(np.zeros(size, np.uint8), *(np.empty(size, np.int32) for _ in range(2)))
    out = Ragged(np.zeros(len(edges) + 1, np.int64), np.empty(2 * size + len(edges), np.int32))
    parts, done = [], 0
    while done < len(edges):
        count = _bridge(clumps.forest, edges[done:], gaps[done:], SHORT_PATH, meeting, out)
        parts.append(first_lists(out, count))
        done += count
    start, items = joined(parts)
    return Ragged(start[cycles.start], items)


@helper
def _head(forest: Forest, dart: int) -> int:
    return natural(forest.ends[dart >> 1, 1 - (dart & 1)])


@kernel
def _grow_trees(forest: Forest, queue: Ints, clump: Ints) -> None:
    count = size = seed = 0
    for i in range(len(queue)):
        if i == size:
            while clump[seed] >= 0:
                seed += 1
            queue[i], clump[seed], forest.depth[seed] = seed, count, 0
            count, size = count + 1, size + 1
        u = queue[i]
        for at in range(forest.leaving.start[u], forest.leaving.start[u + 1]):
            dart = forest.leaving.items[at]
            v = _head(forest, dart)
            if clump[v] < 0:
                clump[v], forest.depth[v], forest.via[v] = count - 1, forest.depth[u] + 1, dart >> 1
                queue[size], size = v, size + 1


@helper
def _common_ancestor(forest: Forest, u: int, v: int, limit: int) -> int:
    """Or -1 if the tree's path between them has more edges than the limit."""
    while u != v and limit:
        u, v = (v, u) if forest.depth[u] < forest.depth[v] else (u, v)
        edge = natural(forest.via[u])
        u, limit = natural(forest.ends[edge, 0] ^ forest.ends[edge, 1] ^ u), limit - 1
    return u if u == v else -1


@helper
def _meet(forest: Forest, u: int, v: int, limit: int, meeting: _Meeting) -> int:
    """A dart from the tree that grows at u to the one at v, or -1 if none is met within so many steps."""
    (side, via, queue), (start, darts) = meeting, forest.leaving
    queue[0], queue[1], side[u], side[v] = u, v, 1, 2
    done, size, link = 0, 2, -1
    while link < 0 and done < size:
        x, done = natural(queue[done]), done + 1
        limit -= start[x + 1] - start[x]
        if limit < 0:
            break
        for at in range(start[x], start[x + 1]):
            y = _head(forest, darts[at])
            if side[y] == 0:
                side[y], via[y], queue[size], size = side[x], darts[at] >> 1, y, size + 1
            elif side[y] != side[x]:
                link = darts[at] ^ int(side[x] == 2)
    for i in range(size):
        side[queue[i]] = 0
    return link


@helper
def _write_path(
    forest: Forest, u: int, v: int, limit: int, meeting: _Meeting, out: Ints, at: int
) -> tuple[int, int]:
    """Write a simple path from u to v. Returns where it ends, and about how many steps that took.

    Neighbours can lie far apart in the tree. So it races against a search, and neither takes much longer.
    """
    while True:
        top = _common_ancestor(forest, u, v, limit)
        if top >= 0:
            at = write_upward(forest.ends, forest.via, u, top, out, at)
            return write_downward(forest.ends, forest.via, v, top, out, at), limit
        link = _meet(forest, u, v, 2 * limit, meeting)
        if link >= 0:
            middle = write_downward(forest.ends, meeting.via, _head(forest, link ^ 1), u, out, at)
            out[middle] = link >> 1
            return write_upward(forest.ends, meeting.via, _head(forest, link), v, out, middle + 1), limit
        limit *= 4


@kernel
def _bridge(forest: Forest, edges: Ints, gaps: Ints, short: int, meeting: _Meeting, out: Ragged) -> int:
    """List each edge and a path across the gap after it, while there is room. Returns how many."""
    count = steps = 0
    while count < len(edges) and steps < SLICE_STEPS and out.start[count] + len(forest.via) <= len(out.items):
        out.items[out.start[count]] = edges[count]
        u, v = gaps[count, 0], gaps[count, 1]
        end, taken = _write_path(forest, u, v, short, meeting, out.items, out.start[count] + 1)
        out.start[count + 1], count, steps = end, count + 1, steps + taken
    return count
