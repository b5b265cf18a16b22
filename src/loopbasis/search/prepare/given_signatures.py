"""The start of a search whose support vectors come with the input, as the columns of its signatures."""

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged
from loopbasis.jit.decorators import helper, kernel
from loopbasis.kernels.adjacency import breadth_first_adjacency
from loopbasis.kernels.ragged import picked
from loopbasis.model.signatures import in_words
from loopbasis.search.annotation.missing_cycles import Annotation
from loopbasis.search.prepare.start import Start, without_zeros
from loopbasis.search.tuning import Tuning


def start_of_signatures(
    vertex_count: int, ends: Ints, weights: Array, columns: Ragged, tuning: Tuning
) -> Start:
    """The columns keep their shape, but those that tell no more cycles apart than the others are dropped."""
    graph, input_edge = breadth_first_adjacency(vertex_count, ends, without_zeros(weights))
    number = np.empty_like(input_edge)
    number[input_edge] = np.arange(len(ends), dtype=np.int32)
    start, edges = picked(columns, _independent(vertex_count, ends, columns))
    return Start(graph, Annotation(len(ends), Ragged(start, number[edges]), tuning), [input_edge], [])


def _independent(vertex_count: int, ends: Ints, columns: Ragged) -> Longs:
    """A largest set of columns of which every sum is odd on some cycle."""
    pivots: dict[int, int] = {}  # in echelon form, as integers with a bit per edge
    kept = []
    for block, words in in_words(columns, len(ends)):
        _sum_around_cycles(ends, np.arange(vertex_count), np.zeros(vertex_count, np.int64), words)
        for bit, column in enumerate(block):
            vector = int.from_bytes(np.packbits(words >> bit & 1 == 1).tobytes())
            while (length := vector.bit_length()) in pivots:
                vector ^= pivots[length]
            if vector:
                pivots[length] = vector
                kept.append(column)
    return np.array(kept, np.int64)


@kernel
def _sum_around_cycles(ends: Ints, above: Longs, step: Longs, words: Longs) -> None:
    """Replace each edge's word by the sum around the cycle that it closes in a forest, or else by zero.

    This is union-find, in which step[v] is the sum along the forest from v to above[v].
    """
    for edge in range(len(ends)):
        u, to_u = _root(above, step, ends[edge, 0])
        v, to_v = _root(above, step, ends[edge, 1])
        words[edge] ^= to_u ^ to_v
        if u != v:
            above[max(u, v)], step[max(u, v)], words[edge] = min(u, v), words[edge], 0


@helper
def _root(above: Longs, step: Longs, v: int) -> tuple[int, int]:
    """The root of v, and the sum on the way there. That way is halved."""
    total = 0
    while above[v] != v:
        step[v] ^= step[above[v]]
        above[v] = above[above[v]]
        total ^= step[v]
        v = above[v]
    return v, total
