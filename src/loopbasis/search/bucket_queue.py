"""Dijkstra's queue, which hands out whole batches of nodes whose distances are final.

Keys fall into buckets of one width. A vertex whose edges are all longer than that cannot gain from
another in its bucket, so such vertices need no sorting. The others, and distant keys, go through a heap.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs
from loopbasis.jit.decorators import helper, natural
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.kernels.heap import Heap, new_heap, pop, push

RING = 64  # the buckets that exist at once
ROOM = 8_008  # per bucket: what does not fit goes through the heap
LAST_BUCKET = 2**40  # the ring moves no further: up to here a key's rounding error is far below the width
SHORT_SHARE = 0.03  # of the edges, that are shorter than a bucket is wide
SORTED, BUCKETED, NOW = range(3)  # in `state`: the entries in the heap and in buckets, and the open bucket


class Buckets(NamedTuple):
    scale: float  # buckets per unit of weight
    crowded: Flags  # per vertex: whether it has an edge that is shorter than the width


class Frontier(NamedTuple):
    """Empty between searches. A key is never less than those handed out before."""

    buckets: Buckets
    heap: Heap
    keys: Floats  # with `nodes`, a row per bucket of the ring
    nodes: Ints
    filled: Longs
    state: Longs
    batch: Ints


def buckets_of(graph: Adjacency) -> Buckets:
    """As wide as leaves few vertices crowded."""
    sample = np.sort(graph.weight[:: len(graph.weight) // 500 | 1])
    width = max(float(sample[int(SHORT_SHARE * len(sample))]), 1e-9 * float(sample[len(sample) // 2]), 1e-290)
    crowded = np.zeros(len(graph.start) - 1, np.bool_)
    crowded[graph.head[graph.weight < width]] = True
    return Buckets(1.01 / width, crowded)


def new_frontier(buckets: Buckets, entries: int, room: int = ROOM) -> Frontier:
    """For searches that offer up to that many entries."""
    room = min(entries, room)
    keys, nodes = np.empty((RING, room)), np.empty((RING, room), np.int32)
    filled, state = np.zeros(RING, np.int64), np.zeros(3, np.int64)
    return Frontier(buckets, new_heap(entries), keys, nodes, filled, state, np.empty(room, np.int32))


@helper
def offer(frontier: Frontier, key: float, node: int, crowded: bool) -> None:
    """Add an entry. The node's earlier ones, with larger keys, will be passed over."""
    state, place = frontier.state, key * frontier.buckets.scale
    if not crowded and place < state[NOW] + RING:
        slot = int(place) & (RING - 1)
        at = natural(frontier.filled[slot])
        if at < len(frontier.batch):
            frontier.keys[slot, at], frontier.nodes[slot, at], frontier.filled[slot] = key, node, at + 1
            state[BUCKETED] += 1
            return
    state[SORTED] = push(frontier.heap, state[SORTED], key, node)


@helper
def waiting(frontier: Frontier) -> bool:
    return bool(frontier.state[SORTED] + frontier.state[BUCKETED] > 0)


@helper
def take(frontier: Frontier, distance: Floats) -> int:
    """Fill `batch`, and return its size, which may be 0. Whatever is no farther than one of them is final."""
    state, heap = frontier.state, frontier.heap
    place = heap.keys[1] * frontier.buckets.scale if state[SORTED] else np.inf
    now, count = state[NOW], 0
    while state[BUCKETED] and place >= now + 1 and not frontier.filled[now & (RING - 1)]:
        now += 1
    if place < now + 1 or not state[BUCKETED]:
        key, frontier.batch[0], state[SORTED] = pop(heap, state[SORTED])
        state[NOW] = int(min(place, LAST_BUCKET))
        return int(key == distance[natural(frontier.batch[0])])
    slot = now & (RING - 1)
    for at in range(frontier.filled[slot]):
        node = natural(frontier.nodes[slot, natural(at)])
        frontier.batch[natural(count)] = node
        count += int(frontier.keys[slot, natural(at)] == distance[node])
    state[BUCKETED], frontier.filled[slot] = state[BUCKETED] - frontier.filled[slot], 0
    state[NOW] = min(now + 1, LAST_BUCKET)
    return count
