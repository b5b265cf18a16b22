"""Section 4.1 of the paper, and the GF(2) matrices under it."""

import numpy as np
import pytest
from reference import Span, chain_of

from loopbasis.kernels import gf2
from loopbasis.paper.support import select_basis


@pytest.mark.parametrize("shape", [(1, 1, 1), (3, 64, 5), (65, 63, 130), (129, 200, 64)])
def test_products_and_transposes(shape):
    rng = np.random.default_rng(shape)
    left, right = rng.random(shape[:2]) < 0.5, rng.random(shape[1:]) < 0.5
    product = gf2.product(gf2.packed(left), gf2.packed(right))
    assert (gf2.unpacked(product, shape[2]) == left.astype(int) @ right % 2).all()
    assert (gf2.transposed(gf2.packed(left), shape[1]) == gf2.packed(left.T)).all()


@pytest.mark.parametrize("size", [1, 2, 64, 131])
def test_inverses(size):
    rng = np.random.default_rng(size)
    lower, upper = (np.tril(rng.integers(0, 2, (size, size)), -1) + np.eye(size, dtype=int) for _ in range(2))
    matrix = gf2.packed(rng.permutation(lower @ upper.T % 2 == 1))
    assert (gf2.product(matrix, gf2.inverse(matrix)) == gf2.identity(size)).all()
    matrix[0] = 0
    with pytest.raises(ZeroDivisionError):
        gf2.inverse(matrix)


@pytest.mark.parametrize("rank", [0, 1, 2, 7, 64, 150])
def test_each_support_vector_is_orthogonal_to_the_cycles_before_it(rank):
    rng, chosen, supports = np.random.default_rng(rank), [], Span()

    def select(support):
        assert supports.add(chain_of(np.flatnonzero(support).tolist()))
        assert not any((support & signature).sum() % 2 for signature in chosen)
        signature = rng.random(rank) < 0.5
        signature[support.argmax()] ^= (support & signature).sum() % 2 == 0
        chosen.append(signature)
        return signature

    select_basis(rank, select)
    assert len(chosen) == rank
