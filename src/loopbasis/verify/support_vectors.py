"""For each cycle of a basis, a set of edges that it meets oddly, and faces and earlier cycles evenly.

The cycles are in order of their bounds. Later ones may meet the set in any way, and that keeps it small: on
a planar graph, it is a path from one face to a heavier one. Where no small set turns up, the elimination's
own support vector serves, which is even on all the other cycles.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.gf2_equations import BITS, WORD, Peeled
from loopbasis.kernels.heap import Heap, new_heap, pop, push
from loopbasis.model.homology import Classes
from loopbasis.verify.signature_classes import SignatureClasses

FEW = 8 * WORD  # up to so many vectors, solving for all of them costs less than loading another kernel


class Block(NamedTuple):
    """Up to 64 vectors, by increasing bound. Bit i of a word says whether vector i holds the edge."""

    bounds: Floats
    edges: Ints  # one may be listed for each of its bits
    words: Longs


def blocks_of(classes: Classes, bounds: Floats) -> Iterator[Block]:
    """The vectors of the given cycles and then the missing ones, but for those whose bound is zero."""
    which = np.flatnonzero(bounds > 0)
    if len(which) > FEW and not isinstance(classes, SignatureClasses):
        small = np.zeros(len(bounds), np.bool_)
        yield from small_blocks(classes, bounds, which, small)
        which = which[~small[which]]
    for cycles, words in classes.support_vectors(which[np.argsort(bounds[which], kind="stable")]):
        edges = np.flatnonzero(words).astype(np.int32)
        yield Block(bounds[cycles], edges, words[edges])


def small_blocks(classes: Classes, bounds: Floats, which: Array, small: Flags) -> Iterator[Block]:
    """Those that `_spread` finds, which are marked in `small`. A block takes cycles that lie close."""
    peeled, faces = classes.equations.peeled, classes.face_count
    rows, given = len(peeled.step), len(bounds) - classes.missing
    turn = np.zeros(rows + classes.missing, np.int64)  # faces go first, and missing cycles last
    turn[faces + np.lexsort((peeled.step[faces:], bounds[:given]))] = np.arange(1, given + 1)
    turn[rows:] = given + 1
    first_edge = np.append(peeled.gives[faces:], classes.equations.free)
    which = which[first_edge[which] >= 0]
    which = which[np.argsort(first_edge[which])]
    most = len(classes.on_cycles) // WORD + WORD  # a longer one is better checked along with 63 others
    odd, heap = np.zeros(rows, np.bool_), new_heap(len(peeled.columns.items))
    for at in range(0, len(which), WORD):
        cycles = which[at : at + WORD]
        cycles = cycles[np.argsort(bounds[cycles], kind="stable")]
        vectors = Ragged(np.zeros(len(cycles) + 1, np.int64), np.empty(WORD * most, np.int32))
        _spread(peeled, turn, turn[faces + cycles], first_edge[cycles], most, odd, heap, vectors)
        sizes = np.diff(vectors.start)
        small[cycles] = sizes > 0
        words = np.repeat(BITS[: np.count_nonzero(sizes)], sizes[sizes > 0])
        yield Block(bounds[cycles[sizes > 0]], vectors.items[: len(words)], words)


@kernel
def _spread(
    peeled: Peeled, turn: Longs, before: Longs, first: Ints, most: int, odd: Flags, heap: Heap, out: Ragged
) -> None:
    """Vector i starts as the edge first[i]. A row with a turn below before[i] that is odd adds its own edge.

    That disturbs only rows of later steps. The vector is left empty if it outgrows `most` edges, or meets
    an odd row that gives none.
    """
    for i in range(len(first)):
        edge, end, size, works = first[i], out.start[i], 0, True
        while edge >= 0:
            out.items[end] = edge
            end += 1
            for at in range(peeled.columns.start[edge], peeled.columns.start[edge + 1]):
                row = peeled.columns.items[at]
                if turn[row] < before[i]:
                    odd[row] = not odd[row]
                    size = push(heap, size, float(peeled.step[row]), row)
            edge = -1
            while size and edge < 0:
                _, row, size = pop(heap, size)
                if odd[row]:
                    works = works and peeled.gives[row] >= 0 and end < out.start[i] + most
                    edge, odd[row] = peeled.gives[row] if works else -1, works
        out.start[i + 1] = end if works else out.start[i]
