"""The sweep of a small graph, such as a molecule: one round with no bound, and nothing to plan."""

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.adjacency import breadth_first_adjacency
from loopbasis.kernels.forest import leftover_edges
from loopbasis.kernels.ragged import picked
from loopbasis.search.bucket_queue import Buckets
from loopbasis.search.prepare.start import without_zeros
from loopbasis.search.sweep.balls import Round, new_ball_space, search_balls

BITS = np.int64(1) << np.arange(64)
SIGN = -(2**63)  # flipping it makes words compare as if they had none


def small_basis(vertex_count: int, ends: Ints, weights: Array, most_steps: int) -> Ragged | None:
    """The cycle basis, or None if there are more than 64 cycles or the round could take too many steps."""
    if len(ends) > min(most_steps, vertex_count + 63):
        return None
    graph, input_edge = breadth_first_adjacency(vertex_count, ends, without_zeros(weights))
    leftover = leftover_edges(vertex_count, graph.ends, np.arange(len(ends), dtype=np.int32))
    rank, roots = len(leftover), graph.ends[leftover, 0]
    if rank > 64 or rank * len(graph.head) > most_steps:
        return None
    labels, everywhere = np.zeros(len(ends), np.int64), np.ones(vertex_count, np.bool_)
    labels[leftover] = BITS[:rank]
    turn = np.full(vertex_count, vertex_count, np.int32)
    turn[roots] = roots
    roots = (turn < vertex_count).nonzero()[0].astype(np.int32)
    # A root has a candidate for each leftover edge at most, and each is a simple cycle.
    most = len(roots) * rank
    room = most * min(vertex_count, len(ends))
    space = new_ball_space(graph, Buckets(0.0, everywhere), room, bucket_room=1, most_cycles=most)
    shared = Round(labels, everywhere, turn, np.zeros(1, np.bool_))
    count = search_balls(graph, shared, roots, np.inf, 2**62, space)[1]
    found = space.found
    # Of cycles that tie, those with fewer edges are the plainer to look at.
    order = (found.cycles.start[1 : count + 1] - found.cycles.start[:count]).argsort(kind="stable")
    start, edges = picked(found.cycles, order[independent_words(found.label[order], found.weight[order])])
    return Ragged(start, input_edge[edges])


def independent_words(labels: Longs, weights: Floats) -> Longs:
    """The places of the labels that are no sum of those before them, in order of weight."""
    order, independent = weights.argsort(kind="stable"), np.empty(len(weights), np.bool_)
    _mark_independent(labels[order], np.empty(64, np.int64), independent)
    return order[independent]


@kernel
def _mark_independent(labels: Longs, kept: Longs, independent: Flags) -> None:
    """Gaussian elimination, where each kept word clears its highest bit from those after it."""
    count = 0
    for i in range(len(labels)):
        word = labels[i]
        for j in range(count):
            word = word ^ kept[j] if (word ^ kept[j]) ^ SIGN < word ^ SIGN else word
        independent[i] = word != 0
        if word:
            kept[count] = word
            count += 1
