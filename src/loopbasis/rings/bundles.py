"""Relevant cycles in bundles, each of which stands for any number of them.

After Vismara, "Union of all the minimum cycle bases of a graph", 1997. A relevant cycle holds a shortest path
between any two of its vertices. So from its root it is two shortest paths and a *closing*: the edge that lies
opposite the root, or the two edges at the vertex that does. All the rings with one root and closing have one
class, and form a *bundle*. Dart 2e + i leaves end i of edge e.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged, joined
from loopbasis.jit.decorators import helper
from loopbasis.kernels.ragged import picked

MANY = 2**31  # counts stop here, so that their products fit in 64 bits
DARTS_PER_BUNDLE = 8  # in a workspace


class Bundles(NamedTuple):
    """A bundle's rings are any shortest path from the root, its closing, and any shortest path back."""

    level: Ints
    word: Longs
    rings: Longs  # their number, up to `MANY`
    out: Ints  # the number of the prototype's darts before the closing
    back: Ints  # and after it
    prototypes: Ragged  # one of the rings, as darts in walking order from the root
    # With more than one ring, the darts of all the paths, directed away from the root. What an earlier bundle
    # of this root and class has listed is left out, but for a path that links the two.
    paths: Ragged


@helper
def same_class(bundles: Bundles, one: int, other: int) -> bool:
    return bool(bundles.word[one] == bundles.word[other] and bundles.level[one] == bundles.level[other])


def new_bundles(room: int) -> Bundles:
    def lists() -> Ragged:
        return Ragged(np.zeros(room + 1, np.int64), np.empty(DARTS_PER_BUNDLE * room, np.int32))

    level, out, back = np.empty((3, room), np.int32)
    word, rings = np.empty((2, room), np.int64)
    return Bundles(level, word, rings, out, back, lists(), lists())


def first_bundles(bundles: Bundles, count: int) -> Bundles:
    """A copy, so that the spare room is freed."""

    def cut(lists: Ragged) -> Ragged:
        return Ragged(lists.start[: count + 1].copy(), lists.items[: lists.start[count]].copy())

    return Bundles._make([*(column[:count].copy() for column in bundles[:5]), *map(cut, bundles[5:])])


def joined_bundles(parts: list[Bundles]) -> Bundles:
    if len(parts) == 1:
        return parts[0]
    columns = list(map(list, zip(*parts, strict=True)))
    return Bundles._make([*map(np.concatenate, columns[:5]), *map(joined, columns[5:])])


def picked_bundles(bundles: Bundles, which: Array) -> Bundles:
    lists = (picked(lists, which) for lists in bundles[5:])
    return Bundles._make([*(column[which] for column in bundles[:5]), *lists])
