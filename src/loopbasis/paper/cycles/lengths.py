"""Exact lengths, so that all shortest-path trees agree whatever the order of their sums.

Every float is an integer times a power of two. A length is such an integer, with the number of edges in
the bits below it, as a row of as many 62-bit digits as the input needs. The first digit is the most
significant, and the scale is such that it nearly always decides a comparison.
"""

import numpy as np

from loopbasis.arrays import Array, Longs
from loopbasis.jit.decorators import helper

DIGIT_BITS = 62
DIGIT_MASK = 2**DIGIT_BITS - 1


def exact_lengths(weights: Array) -> Longs:
    """A row per edge. The sum of all the rows, taken twice, still fits."""
    ratios = [weight.as_integer_ratio() for weight in weights.tolist()]
    scale = max(denominator for _, denominator in ratios) << len(ratios).bit_length()
    lengths = [numerator * (scale // denominator) + 1 for numerator, denominator in ratios]
    bits = sum(lengths).bit_length() + 1
    digits, spare = -(-bits // DIGIT_BITS), -bits % DIGIT_BITS
    shifts = range(DIGIT_BITS * (digits - 1), -1, -DIGIT_BITS)
    return np.array([[n << spare >> shift & DIGIT_MASK for shift in shifts] for n in lengths], np.int64)


@helper
def add(rows: Longs, to: int, row: int, lengths: Longs, edge: int) -> None:
    """Set rows[to] to rows[row] + lengths[edge]."""
    carry = 0
    for digit in range(rows.shape[1] - 1, -1, -1):
        total = rows[row, digit] + lengths[edge, digit] + carry
        rows[to, digit], carry = total & DIGIT_MASK, total >> DIGIT_BITS


@helper
def compare(rows: Longs, one: int, other: int) -> int:
    """A number with the sign of rows[one] - rows[other]."""
    for digit in range(rows.shape[1]):
        if rows[one, digit] != rows[other, digit]:
            return int(rows[one, digit] - rows[other, digit])
    return 0
