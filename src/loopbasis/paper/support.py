"""Support vectors (section 4.1), after de Pina and Kavitha, Mehlhorn, Michail and Paluch."""

from collections.abc import Callable

from loopbasis.arrays import Flags
from loopbasis.kernels import gf2


def select_basis(rank: int, select: Callable[[Flags], Flags]) -> None:
    """Call `select` with `rank` support vectors, each orthogonal to all the signatures returned before.

    `select` picks a cycle whose signature has an odd product with the vector, and returns that signature.
    If it always picks a lightest one, its cycles are a minimum basis.
    """
    supports, signatures = gf2.identity(rank), gf2.zeros(rank, rank)

    def extend(j: int, k: int) -> None:
        """Select cycles j to j + k, whose support vectors are orthogonal to the cycles before j."""
        if k == 1:
            signatures[j] = gf2.packed(select(gf2.unpacked(supports[j : j + 1], rank)[0])[None])
        elif k > 1:
            extend(j, k // 2)
            update(j, k)
            extend(j + k // 2, k - k // 2)

    def update(j: int, k: int) -> None:
        """Make the second half of these support vectors orthogonal to the first half's cycles.

        Vectors only gain earlier ones, so none has a bit beyond its own. X is triangular, since each
        vector is odd with its own cycle and orthogonal to those before.
        """
        middle, words = j + k // 2, (j + k + 63) // 64
        used, waiting = supports[j:middle, :words], supports[middle : j + k, :words]
        cycles = signatures[j:middle, :words]
        y = gf2.inner_products(waiting, cycles)
        if y.any():
            x = gf2.inner_products(used, cycles)
            waiting ^= gf2.product(gf2.product(y, gf2.triangular_inverse(x)), used)

    extend(0, rank)
