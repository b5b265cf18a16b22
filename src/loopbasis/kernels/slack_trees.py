"""Link-cut trees over a dual graph, which hold the slacks of the darts that cross it.

Faces and edges are both nodes, and alternate along a path. An edge's `dart` is the one that belongs to
the face nearer the root; its slack is the `forward` one, and that of its reverse is `backward`. A slack is
a pair (weight, key), ordered lexicographically. Every operation takes amortised O(log n) time.
"""

import numpy as np

from loopbasis.jit.decorators import helper, routine
from loopbasis.kernels.splay import LINKS, NONE, Records, in_line, is_top, records, rotate, wide

INFINITE = 2**62
FIRST, LAST = 0, 1

_SLACKS = ["forward", "backward", "least_forward", "least_backward"]  # the last two over a splay subtree
_FIELDS = [
    *LINKS,
    ("dart", np.int32),  # NONE at a face
    ("best_forward", np.int32),  # for the user of the trees: a dart of least slack, until that may change
    ("best_backward", np.int32),
    ("flipped", np.bool_),  # owed to the children, before the shift
    *((name + part, np.int64) for name in ["shift", *_SLACKS] for part in ("", "_key")),
]


def new_slack_trees(count: int) -> Records:
    """Single nodes, all faces until `set_edge` is called."""
    unset = dict.fromkeys(["left", "right", "up", "dart", "best_forward", "best_backward"], NONE)
    return records(count + 1, _FIELDS, **unset, **dict.fromkeys(_SLACKS, INFINITE))


@helper
def is_less(weight: int, key: int, other_weight: int, other_key: int) -> bool:
    return (weight < other_weight) | ((weight == other_weight) & (key < other_key))


@helper
def _lesser(weight: int, key: int, other_weight: int, other_key: int) -> tuple[int, int]:
    less = is_less(weight, key, other_weight, other_key)
    return weight if less else other_weight, key if less else other_key


@helper
def _summarise(nodes: Records, x: int) -> None:
    node = nodes[x]
    left, right = nodes[node.left], nodes[node.right]
    weight, key = _lesser(node.forward, node.forward_key, left.least_forward, left.least_forward_key)
    weight, key = _lesser(weight, key, right.least_forward, right.least_forward_key)
    node.least_forward, node.least_forward_key = weight, key
    weight, key = _lesser(node.backward, node.backward_key, left.least_backward, left.least_backward_key)
    weight, key = _lesser(weight, key, right.least_backward, right.least_backward_key)
    node.least_backward, node.least_backward_key = weight, key
    node.best_forward = node.best_backward = NONE


@helper
def set_edge(nodes: Records, dart: int, slack: tuple[int, int], length: tuple[int, int]) -> None:
    """Make the edge of `dart` a tree of its own. The slacks of its two darts add up to twice its length."""
    node = nodes[dart >> 1]
    node.left = node.right = node.up = NONE
    node.dart, node.flipped, node.shift, node.shift_key = dart, False, 0, 0
    node.forward, node.forward_key = slack
    node.backward, node.backward_key = 2 * length[0] - slack[0], 2 * length[1] - slack[1]
    _summarise(nodes, dart >> 1)


@helper
def _has_no_edge(nodes: Records, x: int) -> bool:
    """Whether x is NONE or a lone face. Its summary cannot tell, as that is stale while x is splayed."""
    return bool(nodes[x].dart & nodes[x].left & nodes[x].right == NONE)


@helper
def flip(nodes: Records, x: int) -> None:
    """Reverse the path under x."""
    node = nodes[x]
    if _has_no_edge(nodes, x):
        return
    node.left, node.right, node.flipped = node.right, node.left, not node.flipped
    node.shift, node.shift_key = -node.shift, -node.shift_key
    node.best_forward, node.best_backward = node.best_backward, node.best_forward
    node.least_forward, node.least_backward = node.least_backward, node.least_forward
    node.least_forward_key, node.least_backward_key = node.least_backward_key, node.least_forward_key
    if node.dart != NONE:
        node.dart ^= 1
        node.forward, node.backward = node.backward, node.forward
        node.forward_key, node.backward_key = node.backward_key, node.forward_key


@helper
def shift(nodes: Records, x: int, weight: int, key: int) -> None:
    """Add to the forward slacks of the path under x, and take as much from the backward ones."""
    node = nodes[x]
    if _has_no_edge(nodes, x):
        return
    node.shift += weight
    node.shift_key += key
    node.least_forward += weight
    node.least_forward_key += key
    node.least_backward -= weight
    node.least_backward_key -= key
    if node.dart != NONE:
        node.forward += weight
        node.forward_key += key
        node.backward -= weight
        node.backward_key -= key


@helper
def hand_down(nodes: Records, x: int) -> None:
    """Bring the children of x up to date."""
    node = nodes[x]
    if node.flipped:
        flip(nodes, node.left)
        flip(nodes, node.right)
        node.flipped = False
    if node.shift | node.shift_key:
        shift(nodes, node.left, node.shift, node.shift_key)
        shift(nodes, node.right, node.shift, node.shift_key)
        node.shift = node.shift_key = 0


@routine
def splay(nodes: Records, x: int) -> None:
    """Lift x to the top of its splay tree, with nothing owed to its children."""
    if is_top(nodes, x):
        hand_down(nodes, x)
        return
    while not is_top(nodes, x):
        parent = nodes[x].up
        grandparent = NONE if is_top(nodes, parent) else nodes[parent].up
        hand_down(nodes, grandparent)
        hand_down(nodes, parent)
        hand_down(nodes, x)
        if grandparent != NONE:
            rotate(nodes, parent if in_line(nodes, x, parent) else x)
            rotate(nodes, x)
            _summarise(nodes, grandparent)
        else:
            rotate(nodes, x)
        _summarise(nodes, parent)
    _summarise(nodes, x)


@routine
def access(nodes: Records, x: int) -> int:
    """Make the path from the root to x one splay tree under x. Returns where x joined the root's path."""
    below, y = NONE, x
    while y != NONE:
        splay(nodes, y)
        if nodes[y].right != below:
            nodes[y].right = below
            _summarise(nodes, y)
        below, y = y, nodes[y].up
    splay(nodes, x)
    return below


@routine
def end_of_path(nodes: Records, top: int, which: int) -> int:
    """The FIRST or the LAST node of the path under `top`. It becomes the top."""
    x = top
    while True:
        hand_down(nodes, x)
        child = nodes[x].right if which == LAST else nodes[x].left
        if child == NONE:
            splay(nodes, x)
            return x
        x = child


@routine
def isolate(nodes: Records, x: int) -> tuple[int, int]:
    """Cut x out of the root's path. Returns the tops of the parts before and after it, each now a tree."""
    splay(nodes, x)
    node = nodes[x]
    before, after = node.left, node.right
    nodes[before].up = nodes[after].up = node.left = node.right = NONE
    _summarise(nodes, x)
    return wide(before), wide(after)


@routine
def join(nodes: Records, before: int, root: int, after: int) -> None:
    """The inverse of `isolate`: one path of three trees' root paths. `after` may be NONE."""
    access(nodes, root)
    nodes[root].left, nodes[root].right = before, after
    nodes[before].up = nodes[after].up = root
    _summarise(nodes, root)


@helper
def hang(nodes: Records, top: int, parent: int) -> None:
    """Put the tree whose root path is under `top`, if there is one, below `parent`."""
    access(nodes, parent)
    nodes[top].up = parent
