"""Matrices over GF(2). Column j of a row is bit j % 64 of its word j // 64, and spare bits are zero."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from loopbasis.arrays import Flags
from loopbasis.kernels.jit import helper, kernel

Matrix: TypeAlias = NDArray[np.uint64]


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
    for word in range(result.shape[1]):
        result[:, word] = packed(unpacked(matrix[64 * word : 64 * word + 64], columns).T)[:, 0]
    return result


def product(left: Matrix, right: Matrix) -> Matrix:
    """`left` has a column for each row of `right`."""
    result = np.zeros((len(left), right.shape[1]), np.uint64)
    _multiply(left, right, result)
    return result


def inverse(matrix: Matrix) -> Matrix:
    result = identity(len(matrix))
    if not _eliminate(matrix.copy(), result):
        raise ZeroDivisionError("the matrix is singular")
    return result


@helper
def _bit(matrix: Matrix, row: int, column: int) -> bool:
    return bool(matrix[row, column >> 6] >> np.uint64(column & 63) & np.uint64(1))


@helper
def _add_row(target: Matrix, to: int, source: Matrix, row: int) -> None:
    for word in range(target.shape[1]):
        target[to, word] ^= source[row, word]


@kernel
def _multiply(left: Matrix, right: Matrix, result: Matrix) -> None:
    for i in range(len(left)):
        for j in range(len(right)):
            if _bit(left, i, j):
                _add_row(result, i, right, j)


@kernel
def _eliminate(matrix: Matrix, companion: Matrix) -> bool:
    """Turn `matrix` into the identity, if it can be, and do the same row operations on `companion`."""
    for column in range(len(matrix)):
        pivot = column
        while not _bit(matrix, pivot, column):
            pivot += 1
            if pivot == len(matrix):
                return False
        if pivot != column:
            _add_row(matrix, column, matrix, pivot)
            _add_row(companion, column, companion, pivot)
        for row in range(len(matrix)):
            if row != column and _bit(matrix, row, column):
                _add_row(matrix, row, matrix, column)
                _add_row(companion, row, companion, column)
    return True
