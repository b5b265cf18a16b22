"""Matrices over GF(2). Column j of a row is bit j % 64 of its word j // 64, and spare bits are zero."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from loopbasis.arrays import Flags
from loopbasis.jit.decorators import helper, kernel, natural

Matrix: TypeAlias = NDArray[np.uint64]

STRASSEN_SIZE = 12288  # the least side at which a split pays, as benchmarks/paper.py measures it
PANEL_WORDS = 32  # of each row at a time, so that the Four Russians' tables stay in cache
FEW_ROWS = 16  # too few to be worth transposing


def zeros(rows: int, columns: int) -> Matrix:
    return np.zeros((rows, (columns + 63) // 64), np.uint64)


def identity(size: int) -> Matrix:
    matrix, diagonal = zeros(size, size), np.arange(size, dtype=np.uint64)
    matrix[diagonal, diagonal // 64] = np.uint64(1) << diagonal % np.uint64(64)
    return matrix


def packed(bits: Flags) -> Matrix:
    """The matrix with these rows of bits."""
    words = zeros(*bits.shape).astype("<u8", copy=False)
    words.view(np.uint8)[:, : (bits.shape[1] + 7) // 8] = np.packbits(bits, axis=1, bitorder="little")
    return words.astype(np.uint64, copy=False)


def unpacked(matrix: Matrix, columns: int) -> Flags:
    octets = matrix.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(octets, axis=1, count=columns, bitorder="little").view(np.bool_)


def transposed(matrix: Matrix, columns: int) -> Matrix:
    result = zeros(columns, len(matrix))
    _transpose(matrix, np.empty(64, np.uint64), result)
    return result


def product(left: Matrix, right: Matrix) -> Matrix:
    """`left` has a column for each row of `right`. For sides of n this takes O(n^2.81) time.

    A row of `right` is added for each set bit of `left` where that is less work than the dense method.
    """
    left, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
    splits = (min(len(left), len(right), 64 * right.shape[1]) // STRASSEN_SIZE).bit_length()
    dense_additions = (len(left) + 256) * len(right) / 16 * (7 / 8) ** splits  # tables are read from cache
    if np.bitwise_count(left).sum() <= dense_additions:
        result = np.zeros((len(left), right.shape[1]), np.uint64)
        _add_rows(left, right, result)
        return result
    return strassen(left, right) if splits else four_russians(left, right)


def inner_products(left: Matrix, right: Matrix) -> Matrix:
    """The product of `left` and the transpose of `right`, whose rows are equally long."""
    left, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
    if len(right) > FEW_ROWS:
        return product(left, transposed(right, 64 * right.shape[1]))
    result = zeros(len(left), len(right))
    _pair_rows(left, right, result)
    return result


def four_russians(left: Matrix, right: Matrix) -> Matrix:
    """The product, from tables of all 256 sums of each eight rows of `right`."""
    result, words = np.empty((len(left), right.shape[1]), np.uint64), left.T.copy()
    for first in range(0, right.shape[1], PANEL_WORDS):
        columns = slice(first, first + PANEL_WORDS)
        panel = _padded(right[:, columns], 64 * len(words), right[:, columns].shape[1])
        sums = np.zeros((len(left), panel.shape[1]), np.uint64)
        _look_up(words, panel, np.zeros((8 * 256, panel.shape[1]), np.uint64), sums)
        result[:, columns] = sums
    return result


def strassen(left: Matrix, right: Matrix) -> Matrix:
    """The product, from seven products of half the size."""
    rows, inner, words = (-(-side // 2) for side in (*left.shape, right.shape[1]))
    a, b, c, d = _quarters(_padded(left, 2 * rows, 2 * inner))
    e, f, g, h = _quarters(_padded(right, 128 * inner, 2 * words))
    result = np.zeros((2 * rows, 2 * words), np.uint64)
    top_left, top_right, low_left, low_right = _quarters(result)

    def add(term: Matrix, *quarters: Matrix) -> None:
        for quarter in quarters:
            quarter ^= term

    add(product(a ^ d, e ^ h), top_left, low_right)
    add(product(c ^ d, e), low_left, low_right)
    add(product(a, f ^ h), top_right, low_right)
    add(product(d, e ^ g), top_left, low_left)
    add(product(a ^ b, h), top_left, top_right)
    add(product(a ^ c, e ^ f), low_right)
    add(product(b ^ d, g ^ h), top_left)
    return np.ascontiguousarray(result[: len(left), : right.shape[1]])


def triangular_inverse(matrix: Matrix) -> Matrix:
    """The inverse of an upper triangular matrix with ones on its diagonal, in the time of a product."""
    if len(matrix) <= 256:
        result = identity(len(matrix))
        _substitute_back(np.ascontiguousarray(matrix), result)
        return result
    words = matrix.shape[1] // 2
    half, result = 64 * words, np.zeros_like(matrix)
    result[:half, :words] = first = triangular_inverse(matrix[:half, :words])
    result[half:, words:] = second = triangular_inverse(matrix[half:, words:])
    result[:half, words:] = product(first, product(matrix[:half, words:], second))
    return result


def _padded(matrix: Matrix, rows: int, words: int) -> Matrix:
    if matrix.shape == (rows, words):
        return np.ascontiguousarray(matrix)
    result = np.zeros((rows, words), np.uint64)
    result[: len(matrix), : matrix.shape[1]] = matrix
    return result


def _quarters(matrix: Matrix) -> list[Matrix]:
    return [quarter for half in np.vsplit(matrix, 2) for quarter in np.hsplit(half, 2)]


@helper
def entry(matrix: Matrix, row: int, column: int) -> bool:
    return bool(matrix[row, column >> 6] >> np.uint64(column & 63) & np.uint64(1))


@helper
def _add_row(target: Matrix, to: int, source: Matrix, row: int) -> None:
    for word in range(target.shape[1]):
        target[natural(to), word] ^= source[natural(row), word]


@kernel
def _add_rows(left: Matrix, right: Matrix, result: Matrix) -> None:
    for i in range(len(left)):
        for word in range(left.shape[1]):
            bits, row = left[i, word], 64 * word
            while bits:
                if bits & np.uint64(1):
                    _add_row(result, i, right, row)
                bits, row = bits >> np.uint64(1), row + 1


@kernel
def _pair_rows(left: Matrix, right: Matrix, result: Matrix) -> None:
    for i in range(len(left)):
        for j in range(len(right)):
            bits = np.uint64(0)
            for word in range(left.shape[1]):
                bits ^= left[i, word] & right[j, word]
            for step in range(6):
                bits ^= bits >> np.uint64(32 >> step)
            result[i, j >> 6] |= (bits & np.uint64(1)) << np.uint64(j & 63)


@helper
def _sum_for(bits: np.uint64, byte: int) -> int:
    """The row of the tables that one byte of a word picks."""
    return natural(256 * byte + int(np.int64(bits >> np.uint64(8 * byte) & np.uint64(255))))


@kernel
def _look_up(words: Matrix, right: Matrix, tables: Matrix, result: Matrix) -> None:
    """words[k, i] is word k of the left matrix's row i. Its eight bytes pick a row from eight tables."""
    for k in range(len(words)):
        for byte in range(8):
            for bit in range(8):
                row = natural(64 * k + 8 * byte + bit)
                for known in range(256 * byte, 256 * byte + (1 << bit)):
                    for w in range(tables.shape[1]):
                        tables[natural(known + (1 << bit)), w] = tables[natural(known), w] ^ right[row, w]
        for i in range(len(result)):
            bits = words[k, i]
            for w in range(tables.shape[1] if bits else 0):
                total = result[i, w]
                for byte in range(8):
                    total ^= tables[_sum_for(bits, byte), w]
                result[i, w] = total


@kernel
def _substitute_back(matrix: Matrix, result: Matrix) -> None:
    for row in range(len(matrix) - 1, -1, -1):
        for column in range(row + 1, len(matrix)):
            if entry(matrix, row, column):
                _add_row(result, row, result, column)


@kernel
def _transpose(matrix: Matrix, block: Matrix, result: Matrix) -> None:
    """Block by block of 64 by 64 bits. `result` starts as zero."""
    for down in range(result.shape[1]):
        for across in range(matrix.shape[1]):
            empty = True
            for i in range(64):
                block[i] = matrix[64 * down + i, across] if 64 * down + i < len(matrix) else np.uint64(0)
                empty &= block[i] == 0
            if not empty:
                _transpose_block(block)
                for i in range(min(64, len(result) - 64 * across)):
                    result[64 * across + i, down] = block[i]


@helper
def _transpose_block(block: Matrix) -> None:
    """Swap the two quarters off the diagonal, then do the same in all four, and so on."""
    side, mask = 32, np.uint64(2**32 - 1)
    while side:
        for corner in range(0, 64, 2 * side):
            for i in range(corner, corner + side):
                differ = (block[natural(i)] >> np.uint64(side) ^ block[natural(i + side)]) & mask
                block[natural(i)] ^= differ << np.uint64(side)
                block[natural(i + side)] ^= differ
        side >>= 1
        mask ^= mask << np.uint64(side)
