"""The state of the grove, and the clock of its active chains.

The duals of the edges outside the primal trees form a cut graph. Without its dangling trees it is O(g)
chains between junctions, which are faces. Face 0 is always a junction. Each junction is the root of a
link-cut tree that holds what dangles from it. Each chain is another, from its first edge to its last.

An *end* of a chain is the dart by which it leaves a junction. Seen from an end, all the chain's darts
have their tails in one primal tree. The end is *active* if that tree is blue and the other side is red:
then these darts lose slack. The loss is written into the link-cut tree only when the chain is paused.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.jit.decorators import helper, routine
from loopbasis.kernels.rooted_trees import new_rooted_trees
from loopbasis.kernels.slack_trees import INFINITE, access, flip, new_slack_trees, shift
from loopbasis.kernels.splay import NONE, Records, records, wide
from loopbasis.paper.mssp.darts import new_darts
from loopbasis.paper.mssp.lengths import Lengths
from loopbasis.paper.mssp.pivots import any_tightest, first_tightest, new_seats, replay
from loopbasis.surface.oriented import Oriented

_STATE = [
    *((name, np.int64) for name in ("slide", "now", "now_key", "free_seat", "pivots")),
    ("waiting", np.int64),  # the first of a list of ends that may be active without a seat, or NONE
    ("lexicographic", np.bool_),
]
_NOT_WAITING = -2


class Grove(NamedTuple):
    nodes: Records  # the edges, then the faces
    darts: Records  # the ends are marked
    primal: Records  # the red and the blue tree
    seats: Records
    state: Records  # one record


def new_grove(graph: Oriented, lengths: Lengths) -> Grove:
    """No trees yet."""
    vertices, edges, faces = len(graph.leaving.start) - 1, len(graph.tail) // 2, len(graph.walks.start) - 1
    chains = 3 * (2 - vertices + edges - faces) + 12  # by Euler's formula, with those that a pivot adds
    darts = new_darts(graph, lengths)
    darts["next_waiting"] = _NOT_WAITING
    state = records(1, _STATE, slide=1, waiting=NONE, lexicographic=lengths.lexicographic)
    return Grove(new_slack_trees(edges + faces), darts, new_rooted_trees(vertices), new_seats(chains), state)


@helper
def far_end(grove: Grove, end: int) -> int:
    return wide(grove.darts[end].far)


@helper
def is_blue(grove: Grove, end: int) -> bool:
    return bool(grove.darts[end].painted == grove.state[0].slide)


@routine
def expose(nodes: Records, end: int, far: int) -> int:
    """Make a chain one splay tree that runs from `end` to `far`, and return its top."""
    access(nodes, far >> 1)
    if nodes[far >> 1].dart == far ^ 1:
        return far >> 1
    access(nodes, end >> 1)
    flip(nodes, end >> 1)
    return end >> 1


@helper
def wake(grove: Grove, end: int) -> None:
    """Have `next_pivot` see whether this end is active."""
    state, record = grove.state[0], grove.darts[end]
    if record.painted == state.slide and record.next_waiting == _NOT_WAITING:
        record.next_waiting, state.waiting = state.waiting, end


@routine
def pause(grove: Grove, end: int) -> None:
    """Bring a chain's slacks up to date and unseat it, so that it can be changed."""
    nodes, darts, primal, seats, state = grove.nodes, grove.darts, grove.primal, grove.seats, grove.state[0]
    seat = wide(max(darts[end].seat, darts[darts[end].far].seat))
    if seat == NONE:
        return
    entry = seats[seat]
    top = expose(nodes, entry.end, darts[entry.end].far)
    shift(nodes, top, entry.since - state.now, entry.since_key - state.now_key)
    darts[entry.end].seat, entry.due = NONE, INFINITE
    entry.next_free, state.free_seat = state.free_seat, seat
    replay(seats, seat, darts, primal, state.lexicographic)


@routine
def next_pivot(grove: Grove) -> int:
    """Go forward to the time when a dart from blue to red has no slack left, and return that dart."""
    nodes, darts, primal, seats, state = grove.nodes, grove.darts, grove.primal, grove.seats, grove.state[0]
    while state.waiting != NONE:
        end, record = state.waiting, darts[state.waiting]
        state.waiting, record.next_waiting = record.next_waiting, _NOT_WAITING
        far = wide(record.far)
        if far == NONE or record.seat != NONE or not is_blue(grove, end) or is_blue(grove, far):
            continue
        seat = record.seat = state.free_seat
        entry, top = seats[seat], expose(nodes, end, far)
        state.free_seat, entry.end = entry.next_free, end
        entry.since, entry.due = state.now, state.now + nodes[top].least_forward
        entry.since_key, entry.due_key = state.now_key, state.now_key + nodes[top].least_forward_key
        if state.lexicographic:
            entry.dart = first_tightest(nodes, top, darts, primal)
        else:
            entry.dart = any_tightest(nodes, top)
        replay(seats, seat, darts, primal, state.lexicographic)
    entry = seats[seats[1].winner]
    state.now, state.now_key = entry.due, entry.due_key
    state.pivots += 1
    return wide(entry.dart)


@helper
def begin_slide(grove: Grove) -> None:
    """With no chain running: make everything red, and set the clock back."""
    state = grove.state[0]
    state.slide += 1
    state.now = state.now_key = 0
