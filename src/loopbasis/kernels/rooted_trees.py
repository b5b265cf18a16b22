"""Link-cut trees whose roots stay put, with the length and the least edge of a path.

Each node describes the edge to its parent. Every operation takes amortised O(log n) time.
"""

import numpy as np

from loopbasis.jit.decorators import helper, routine
from loopbasis.kernels.splay import LINKS, NONE, Records, in_line, is_top, records, rotate

NO_EDGE = 2**31 - 1


def new_rooted_trees(count: int) -> Records:
    """Single nodes. `least` and `total` summarise `edge` and `length` over a splay subtree."""
    fields = [*LINKS, ("edge", np.int32), ("least", np.int32), ("length", np.float64), ("total", np.float64)]
    return records(count + 1, fields, left=NONE, right=NONE, up=NONE, edge=NO_EDGE, least=NO_EDGE)


@helper
def _summarise(nodes: Records, x: int) -> None:
    node = nodes[x]
    left, right = nodes[node.left], nodes[node.right]
    node.least = min(node.edge, left.least, right.least)
    node.total = left.total + node.length + right.total


@helper
def _splay(nodes: Records, x: int) -> None:
    while not is_top(nodes, x):
        parent = nodes[x].up
        if not is_top(nodes, parent):
            grandparent = nodes[parent].up
            rotate(nodes, parent if in_line(nodes, x, parent) else x)
            rotate(nodes, x)
            _summarise(nodes, grandparent)
        else:
            rotate(nodes, x)
        _summarise(nodes, parent)
    _summarise(nodes, x)


@routine
def _access(nodes: Records, x: int) -> int:
    """Make the path from the root to x one splay tree under x. Returns where x joined the root's path."""
    below, y = NONE, x
    while y != NONE:
        _splay(nodes, y)
        nodes[y].right = below
        _summarise(nodes, y)
        below, y = y, nodes[y].up
    _splay(nodes, x)
    return below


@routine
def set_parent(nodes: Records, x: int, parent: int, edge: int, length: float) -> None:
    """Move x and its subtree below `parent`, which is outside that subtree, or NONE."""
    _access(nodes, x)
    node = nodes[x]
    nodes[node.left].up = NONE
    node.left, node.edge, node.length = NONE, edge, length
    _summarise(nodes, x)
    if parent != NONE:
        _access(nodes, parent)
    node.up = parent


@helper
def depth(nodes: Records, x: int) -> float:
    """The length of the path from the root to x."""
    _access(nodes, x)
    return float(nodes[x].total)


@routine
def least_edges(nodes: Records, x: int, y: int) -> tuple[int, int]:
    """The least edge that is above x but not y, and the least above y but not x. They share a root."""
    if x == y:
        return NO_EDGE, NO_EDGE
    _access(nodes, x)
    fork = _access(nodes, y)
    _splay(nodes, fork)
    above_y = nodes[nodes[fork].right].least
    if fork == x:
        return NO_EDGE, above_y
    _splay(nodes, x)
    return nodes[x].least, above_y
