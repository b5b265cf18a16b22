"""What the link-cut trees share (Sleator and Tarjan).

A tree is divided into downward paths, and each path is a splay tree, ordered from the root's end. The top
node of a splay tree keeps in `up` the node that its path hangs from. Nodes are records, so that one step
reads one place in memory.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np

from loopbasis.arrays import Array
from loopbasis.jit.decorators import helper

Records: TypeAlias = Array
LINKS = [("left", np.int32), ("right", np.int32), ("up", np.int32)]
NONE = -1  # as an index this is the last node, a spare whose summaries are neutral

# A 32-bit field or a constant as int64, for results and variables. Arguments are widened by the compiler.
wide = cast(Callable[[Any], int], np.int64)


def records(count: int, fields: list[tuple[str, Any]], **values: float) -> Records:
    """`count` equal records. Fields that are not given are zero."""
    blank = np.zeros(1, np.dtype(fields, align=True))
    for name, value in values.items():
        blank[name] = value
    return np.tile(blank.view(np.uint8), count).view(blank.dtype, np.recarray)


@helper
def is_top(nodes: Records, x: int) -> bool:
    above = nodes[nodes[x].up]
    return bool(above.left != x and above.right != x)


@helper
def in_line(nodes: Records, x: int, parent: int) -> bool:
    """Whether x and its parent are children on the same side."""
    return bool((nodes[parent].left == x) == (nodes[nodes[parent].up].left == parent))


@helper
def rotate(nodes: Records, x: int) -> None:
    """Lift x over its parent. The caller renews their summaries."""
    node = nodes[x]
    y = node.up
    parent = nodes[y]
    above = nodes[parent.up]
    if above.left == y:
        above.left = x
    elif above.right == y:
        above.right = x
    if parent.left == x:
        moved = parent.left = node.right
        node.right = y
    else:
        moved = parent.right = node.left
        node.left = y
    nodes[moved].up = y
    node.up, parent.up = parent.up, x
