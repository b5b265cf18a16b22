"""Independence among words of 64 bits."""

import numpy as np

from loopbasis.arrays import Flags, Floats, Longs
from loopbasis.jit.decorators import kernel

SIGN = -(2**63)  # flipping it makes words compare as if they had none


def independent_words(labels: Longs, weights: Floats) -> Longs:
    """The places of the labels that are no sum of those before them, in order of weight."""
    order, independent = weights.argsort(kind="stable"), np.empty(len(weights), np.bool_)
    _mark_independent(labels[order], np.empty(64, np.int64), independent)
    return order[independent]


@kernel
def _mark_independent(labels: Longs, kept: Longs, independent: Flags) -> None:
    """Gaussian elimination, where each kept word clears its highest bit from those after it."""
    count = 0
    for i in range(len(labels)):
        word = labels[i]
        for j in range(count):
            word = word ^ kept[j] if (word ^ kept[j]) ^ SIGN < word ^ SIGN else word
        independent[i] = word != 0
        if word:
            kept[count] = word
            count += 1
