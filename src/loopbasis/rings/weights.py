"""Weights under which rings cannot be counted.

A ring may take any path of edges that weigh nothing, and counting the simple paths of a graph is #P-hard.
"""

import numpy as np

from loopbasis.arrays import Array, Ragged
from loopbasis.errors import InputError
from loopbasis.kernels.ragged import owners
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.rings.levels import tolerance_of


def check_positive(source: SkeletonArrays) -> None:
    if np.count_nonzero(source.weights) < len(source.weights):
        raise InputError(
            f"{source.edge_name(int(source.weights.argmin()))}: the weight is 0, and ring families need "
            "positive weights; merge the edge's ends, or count edges with weight 1"
        )


def check_not_negligible(source: SkeletonArrays, rings: Ragged, weights: Array) -> None:
    """Refuse an edge of some ring that touches a ring so heavy that, beside it, the edge ties with zero."""
    share = 2 * tolerance_of(weights)
    if not share or not len(weights) or source.weights[rings.items].min() > share * weights[-1]:
        return
    ends, heaviest = source.ends[rings.items], np.zeros(source.vertex_count)
    np.maximum.at(heaviest, ends, weights[owners(rings), None])
    beside = heaviest[ends].max(axis=1)
    negligible = (source.weights[rings.items] <= share * beside) & (ends[:, 0] != ends[:, 1])
    if negligible.any():
        at = negligible.argmax()
        edge = int(rings.items[at])
        raise InputError(
            f"{source.edge_name(edge)}: the weight {source.weights[edge]:.3g} ties with 0 beside a ring that "
            f"weighs {beside[at]:.3g}, and ring families need positive weights; merge the edge's ends, or "
            "give integers, which are compared exactly"
        )
