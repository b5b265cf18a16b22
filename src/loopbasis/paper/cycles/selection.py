"""Selecting a cycle by walking up the region trees (section 5.3).

A cycle signature has the 2g homology bits, then a bit for each face but the outer one. A cycle's is that
of its base, with the bits flipped of the faces in and below its region.
"""

import numpy as np

from loopbasis.arrays import Flags, Floats, Longs
from loopbasis.jit.decorators import kernel, natural, routine
from loopbasis.paper.cycles.regions import Regions


class Selector:
    """Cycles are named by their places in `regions.cycles.items`."""

    def __init__(self, regions: Regions, weights: Floats) -> None:
        """`weights` are the candidates'."""
        self._regions = regions
        self._weights = weights[regions.cycles.items]
        self._lightest = np.minimum.reduceat(self._weights, regions.cycles.start[:-1])
        self._bits = np.empty(np.diff(regions.cycles.start).max() + 1, np.bool_)

    def lightest_odd(self, support: Flags) -> tuple[int, Flags]:
        """A lightest cycle whose signature has an odd product with `support`, and that signature."""
        ones = np.flatnonzero(support)
        tree, region = _lightest_odd(self._regions, self._weights, self._lightest, ones, self._bits)
        signature = np.empty_like(support)
        _signature(self._regions, tree, region, self._bits, signature)
        return int(self._regions.cycles.start[tree]) + region, signature


@routine
def walk_up(regions: Regions, tree: int, ones: Longs, odd: Flags) -> None:
    """For each cycle of a tree, the product of its signature with the vector that has these bits set."""
    parent = regions.parent[regions.cycles.start[tree] : regions.cycles.start[tree + 1]]
    face_of_bit = regions.region.shape[1] - regions.base.shape[1]  # to be added
    for region in range(len(parent) + 1):
        odd[region] = False
    base = False
    for bit in ones:
        base ^= regions.base[tree, bit]
        if bit + face_of_bit > 0:
            odd[regions.region[tree, bit + face_of_bit]] ^= True
    for region in range(len(parent)):
        if odd[region]:
            odd[parent[region]] ^= True
    if base:
        for region in range(len(parent)):
            odd[region] ^= True


@kernel
def _lightest_odd(
    regions: Regions, weights: Floats, lightest: Floats, ones: Longs, odd: Flags
) -> tuple[int, int]:
    """The tree and the region. It stops at the first tree that has no cycle lighter than the best."""
    best, found = np.inf, (-1, -1)
    for tree in range(len(lightest)):
        if lightest[tree] >= best:
            break
        walk_up(regions, tree, ones, odd)
        first = natural(regions.cycles.start[tree])
        for region in range(regions.cycles.start[tree + 1] - first):
            if odd[region] and weights[first + region] < best:
                best, found = weights[first + region], (tree, region)
    assert found[0] >= 0  # the candidates span the cycle space
    return found


@kernel
def _signature(regions: Regions, tree: int, top: int, below: Flags, signature: Flags) -> None:
    parent = regions.parent[regions.cycles.start[tree] : regions.cycles.start[tree + 1]]
    for region in range(top, len(parent) + 1):
        below[region] = False
    below[top] = True
    for region in range(top - 1, -1, -1):
        below[region] = below[natural(parent[natural(region)])]
    base, region_of = regions.base[tree], regions.region[tree, 1:]
    homology = natural(len(base) - len(region_of))
    for bit in range(homology):
        signature[bit] = base[bit]
    for face in range(len(region_of)):
        signature[homology + face] = base[homology + face] ^ below[natural(region_of[face])]
