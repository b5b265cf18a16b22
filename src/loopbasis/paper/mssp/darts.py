"""One record per dart, and for each face the marked darts in their order around it.

The sweep keeps everything in a few arrays of records, as each array that a kernel passes on costs time
to compile and to run. A face's darts have consecutive *places*. Each face has a Fenwick tree over them,
so that a step costs the logarithm of the face's degree.
"""

import numpy as np

from loopbasis.jit.decorators import helper, routine
from loopbasis.kernels.splay import NONE, Records, records, wide
from loopbasis.paper.mssp.lengths import Lengths
from loopbasis.surface.oriented import Oriented

_FIELDS = [
    *((name, np.int32) for name in ("tail", "face", "place", "rank")),
    ("first", np.int32),  # the first place of its face
    ("sides", np.int32),  # of its face
    ("far", np.int32),  # the other end of its chain, or NONE if it is no end
    ("painted", np.int32),  # of an end: its tails are blue if this is the current slide
    ("seat", np.int32),  # of a running end, or else NONE
    ("next_waiting", np.int32),  # in the list of ends that wait for a seat
    # These three describe the place with the record's number.
    ("occupant", np.int32),
    ("marks", np.int32),  # a node of the Fenwick tree
    ("degree", np.int32),  # at a face's first place: its marked darts
    ("weight", np.int64),
    ("key", np.int64),
    ("reported", np.float64),
]


def new_darts(graph: Oriented, lengths: Lengths) -> Records:
    darts = records(len(graph.tail), _FIELDS, far=NONE, seat=NONE)
    darts["tail"], darts["face"], darts["place"] = graph.tail, graph.face, graph.place
    darts["first"], darts["sides"] = graph.walks.start[graph.face], np.diff(graph.walks.start)[graph.face]
    darts["occupant"] = graph.walks.items
    for name in "rank", "weight", "key", "reported":
        darts[name][0::2] = darts[name][1::2] = getattr(lengths, name)
    return darts


@helper
def degree(darts: Records, dart: int) -> int:
    """The number of marked darts in the face of `dart`."""
    return wide(darts[darts[dart].first].degree)


@routine
def mark(darts: Records, dart: int, change: int) -> None:
    """Mark a dart with a change of 1, or unmark it with -1."""
    record = darts[dart]
    darts[record.first].degree += change
    i = record.place - record.first + 1
    while i <= record.sides:
        darts[record.first + i - 1].marks += change
        i += i & -i


@routine
def next_marked(darts: Records, dart: int) -> int:
    """The marked dart that follows `dart` around its face. It is `dart` itself if there is no other."""
    before, size = darts[dart].first - 1, darts[dart].sides
    i, skip = darts[dart].place - before, 0
    while i:
        skip += darts[before + i].marks
        i -= i & -i
    if skip == degree(darts, dart):
        skip = 0
    step = 1
    while 2 * step <= size:
        step *= 2
    while step:
        if i + step <= size and darts[before + i + step].marks <= skip:
            i += step
            skip -= darts[before + i].marks
        step >>= 1
    return wide(darts[before + i + 1].occupant)
