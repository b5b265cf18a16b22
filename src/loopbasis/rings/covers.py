"""Finite graphs that stand in for an infinite net: a torus of whole cells, and a patch cut out of it."""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs, Ragged, spans
from loopbasis.errors import InputError
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.ragged import grouped
from loopbasis.model.nets import dart_shifts, joined_cells
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.model.weights import summable
from loopbasis.rings.reach import Reach, forget, reach_of, spread

SPARE_EDGES, MOST_COPIES = 4_000_000, 200  # a cover may have so many edges, and so many of each of the cell's


class Cover(NamedTuple):
    """Each edge is a copy of one of the cell's, in the same direction. Their `graph` has no shifts."""

    graph: SkeletonArrays
    edge: Ints  # the one that each is a copy of
    home: Flags  # per vertex: true for one copy of each of the cell's

    def in_cell(self, darts: Ragged) -> Ragged:
        return darts._replace(items=2 * self.edge[darts.items >> 1] + (darts.items & 1))


def _cover(source: SkeletonArrays, vertex: Array, edge: Array, ends: Array, home: Flags) -> Cover:
    graph = SkeletonArrays(
        vertex_count=len(vertex),
        ends=ends.astype(np.int32, order="C"),
        weights=summable(source.weights[edge], lambda copy: source.edge_name(edge[copy])),
        labels=source.named(vertex),
    )
    return Cover(graph, edge.astype(np.int32), home)


def most_edges(source: SkeletonArrays) -> int:
    return SPARE_EDGES + MOST_COPIES * len(source.ends)


def _check_room(source: SkeletonArrays, edges: int) -> None:
    if edges > most_edges(source):
        raise InputError(
            f"rings up to that max_weight reach across more than {most_edges(source):,} edges of the net; "
            "give a lower one"
        )


def wide_torus(source: SkeletonArrays, shifts: Longs, limit: float, multiple: int = 1) -> Cover:
    """A torus round which no cycle up to `limit` wraps. The cells along each side are a multiple of that."""
    sides = np.where(shifts.any(axis=0), multiple, 1)
    while True:
        torus = _torus(source, shifts, sides)
        reach = reach_of(torus.graph.vertex_count, torus.graph.ends, torus.graph.weights)
        homes, offsets = np.flatnonzero(torus.home).astype(np.int32), np.empty(len(torus.home), np.int64)
        narrow = [
            _wraps(reach, along[torus.edge], homes[np.unique(source.ends[along != 0, 0])], limit, offsets)
            for along in shifts.T
        ]
        if not any(narrow):
            return torus
        sides = sides + multiple * (1 + sides // (2 * multiple)) * narrow


def _torus(source: SkeletonArrays, shifts: Longs, sides: Longs) -> Cover:
    """The copies of a vertex are numbered in a row, and the first is at home."""
    count = math.prod(sides.tolist())
    _check_room(source, count * max(len(source.ends), source.vertex_count))
    cells = np.indices(sides.tolist()).reshape(len(sides), 1, count)
    across = np.ravel_multi_index(tuple(cells + shifts.T[:, :, None]), sides.tolist(), mode="wrap")
    tails, heads = count * source.ends.T[:, :, None].astype(np.int64)
    ends = np.stack([tails + np.arange(count), heads + across], axis=2).reshape(-1, 2)
    vertex, cell = np.divmod(np.arange(count * source.vertex_count), count)
    return _cover(source, vertex, np.arange(len(source.ends)).repeat(count), ends, cell == 0)


@kernel
def _wraps(reach: Reach, shifts: Longs, roots: Ints, limit: float, offsets: Longs) -> bool:
    """Whether the shifts fail to cancel on some closed walk up to `limit` through a root.

    They then fail on one that is no heavier, and is an edge between two shortest paths from that root.
    """
    (leaving, tails, weights), tree, found = reach.network, reach.tree, False
    for root in roots:
        reached = spread(reach, root, limit / 2)
        offsets[root] = 0
        for place in range(1, reached):
            dart = tree.entry[tree.order[place]]
            offsets[tails[dart ^ 1]] = offsets[tails[dart]] + shifts[dart >> 1] * (1 - 2 * (dart & 1))
        for place in range(reached):
            u = tree.order[place]
            for at in range(leaving.start[u], leaving.start[u + 1]):
                dart, v = leaving.items[at], reach.heads[at]
                closes = tree.distance[u] + weights[dart >> 1] + tree.distance[v] <= limit
                found |= closes & (offsets[u] + shifts[dart >> 1] * (1 - 2 * (dart & 1)) != offsets[v])
        forget(tree.distance, tree.order, reached)
        if found:
            break
    return found


def patch(source: SkeletonArrays, shifts: Longs, radius: float) -> Cover:
    """The part of the net within `radius` of one cell's vertices, with all the edges among it."""
    nodes, distance = _within(source, shifts, radius)
    tail, dart, heads = _steps(source, shifts, nodes)
    keys = row_keys(np.r_[nodes, heads])
    order = keys[: len(nodes)].argsort()
    head = order[keys[: len(nodes)].searchsorted(keys[len(nodes) :], sorter=order) % len(nodes)]
    kept = (dart & 1 == 0) & (keys[head] == keys[len(nodes) :])
    return _cover(source, nodes[:, 0], dart[kept] >> 1, np.c_[tail, head][kept], distance == 0)


def _within(source: SkeletonArrays, shifts: Longs, radius: float) -> tuple[Longs, Array]:
    """Rows of a vertex and its cell, and their distances, by Bellman and Ford's rounds."""
    nodes = np.c_[np.arange(source.vertex_count), joined_cells(source.vertex_count, source.ends, shifts)]
    distance, fresh = np.zeros(len(nodes)), np.ones(len(nodes), np.bool_)
    settled, count = [], 0
    while fresh.any():
        behind = distance < distance[fresh].min() - 2 * source.weights.max()  # no step leads there again
        settled.append((nodes[behind], distance[behind]))
        count += len(settled[-1][1])
        _check_room(source, count + len(nodes))
        tail, dart, heads = _steps(source, shifts, nodes[fresh])
        further = distance[fresh][tail] + source.weights[dart >> 1]
        nodes = np.r_[nodes[~behind], heads[further <= radius]]
        distance = np.r_[distance[~behind], further[further <= radius]]
        order = distance.argsort(kind="stable")
        nearest = order[np.unique(row_keys(nodes)[order], return_index=True)[1]]
        nodes, distance, fresh = nodes[nearest], distance[nearest], nearest >= np.count_nonzero(~behind)
    rows, distances = zip(*settled, (nodes, distance), strict=True)
    return np.concatenate(rows), np.concatenate(distances)


def _steps(source: SkeletonArrays, shifts: Longs, nodes: Longs) -> tuple[Longs, Ints, Longs]:
    """For each dart of the net that leaves these nodes: its node's place, the cell's dart, and its head."""
    tails = source.ends.ravel()
    start, darts = grouped(tails, source.vertex_count)
    degrees = np.diff(start)[nodes[:, 0]]
    tail, darts = np.arange(len(nodes)).repeat(degrees), darts[spans(start[nodes[:, 0]], degrees)]
    return tail, darts, np.c_[tails[darts ^ 1], nodes[tail, 1:] + dart_shifts(shifts, darts)]


def row_keys(rows: Longs) -> Longs:
    """A number for each row, which only equal rows share."""
    keys = np.zeros(len(rows), np.int64)
    for column in rows.T if len(rows) else ():
        width = int(np.ptp(column)) + 1
        if (int(keys.max()) + 1) * width >= 2**63:
            keys = np.unique(keys, return_inverse=True)[1]
        keys = keys * width + (column - column.min())
    return keys
