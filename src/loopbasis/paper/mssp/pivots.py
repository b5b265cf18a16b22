"""Which dart pivots next: the least slack in each active chain, and a tournament among the chains.

Time is how far the blue vertices have come nearer, relative to the red, since the source left a vertex.
"""

import numpy as np

from loopbasis.jit.decorators import helper, routine
from loopbasis.kernels.rooted_trees import least_edges
from loopbasis.kernels.slack_trees import INFINITE, hand_down, is_less, splay
from loopbasis.kernels.splay import NONE, Records, records, wide


def new_seats(count: int) -> Records:
    """Each active chain has a seat: when its `dart` is `due` to pivot, and `since` when its slacks are stale.

    Record i also holds the `winner` of match i, which is between the winners of matches 2i and 2i + 1.
    Match count + s is seat s alone. The seats that are free are linked by `next_free`.
    """
    names = "due", "due_key", "since", "since_key", "dart", "end", "winner", "next_free"
    seats = records(2 * count, [(name, np.int64) for name in names], due=INFINITE)
    winner = np.tile(np.arange(count), 2)
    for match in range(count - 1, 0, -1):
        winner[match] = winner[2 * match]
    seats["winner"], seats["next_free"] = winner, np.arange(2 * count) + 1
    return seats


@routine
def wins_tie(darts: Records, primal: Records, dart: int, other: int) -> bool:
    """The lexicographic rule: as if the edge of rank i were shorter by an infinitesimal 2^-i.

    The two slacks then differ by the darts themselves and by the tree paths between their tails and
    between their heads. These share no edge, so the least edge among them decides.
    """
    to_tail, to_other_tail = least_edges(primal, darts[dart].tail, darts[other].tail)
    to_head, to_other_head = least_edges(primal, darts[dart ^ 1].tail, darts[other ^ 1].tail)
    least = min(darts[dart].rank, to_tail, to_other_head)
    return bool(least < min(darts[other].rank, to_other_tail, to_head))


@helper
def _holds_least(nodes: Records, x: int, top: int) -> bool:
    node, whole = nodes[x], nodes[top]
    return bool(
        node.least_forward == whole.least_forward and node.least_forward_key == whole.least_forward_key
    )


@helper
def _is_least(nodes: Records, x: int) -> bool:
    node = nodes[x]
    return bool(node.forward == node.least_forward and node.forward_key == node.least_forward_key)


@routine
def any_tightest(nodes: Records, top: int) -> int:
    """A forward dart of least slack on the path under `top`."""
    x = top
    while not _is_least(nodes, x):
        hand_down(nodes, x)
        x = nodes[x].left if _holds_least(nodes, nodes[x].left, x) else nodes[x].right
    splay(nodes, x)
    return wide(nodes[x].dart)


@routine
def first_tightest(nodes: Records, top: int, darts: Records, primal: Records) -> int:
    """The forward dart of least slack under `top`, by the lexicographic rule.

    Slacks on one path change together, so a subtree's answer holds until the subtree is rebuilt. Each
    rotation therefore costs O(1) comparisons later, which is the rule's extra factor of log n.
    """
    x = top
    while nodes[top].best_forward == NONE:
        hand_down(nodes, x)
        node = nodes[x]
        if _holds_least(nodes, node.left, x) and nodes[node.left].best_forward == NONE:
            x = node.left
        elif _holds_least(nodes, node.right, x) and nodes[node.right].best_forward == NONE:
            x = node.right
        else:
            best = wide(node.dart if _is_least(nodes, x) else NONE)
            for child in (node.left, node.right):
                rival = wide(nodes[child].best_forward)
                if _holds_least(nodes, child, x) and (best == NONE or wins_tie(darts, primal, rival, best)):
                    best = rival
            node.best_forward, x = best, node.up
    return wide(nodes[top].best_forward)


@routine
def replay(seats: Records, seat: int, darts: Records, primal: Records, lexicographic: bool) -> None:
    """Replay the matches of a seat that has changed. Every seated dart runs from blue to red."""
    match = (len(seats) // 2 + seat) >> 1
    while match:
        one, other = seats[seats[2 * match].winner], seats[seats[2 * match + 1].winner]
        if lexicographic and one.due == other.due != INFINITE and one.due_key == other.due_key:
            upset = wins_tie(darts, primal, other.dart, one.dart)
        else:
            upset = is_less(other.due, other.due_key, one.due, one.due_key)
        seats[match].winner = seats[2 * match + int(upset)].winner
        match >>= 1
