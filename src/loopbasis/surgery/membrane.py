"""Where the surface near the cuts goes, so that each plug and each gap has its thickness.

It relaxes as a membrane would, which draws each cap into its own side. That stops once the caps are far
enough apart. If they never are, they are pushed the rest of the way, and the surface near them follows.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints
from loopbasis.kernels.dijkstra import grow, network_of, new_tree
from loopbasis.kernels.polygons import lengths_of
from loopbasis.surgery.caps import unit
from loopbasis.surgery.gaps import Twins
from loopbasis.surgery.linear import solved

REACH = 1.5  # thicknesses along the surface, within which vertices move
_SHORTEST = 0.05  # of the thickness; shorter edges are no stiffer
_INERTIA = 1e-6  # holds a piece in place that is free all over


class Style(NamedTuple):
    """One way to part the caps."""

    relaxed: bool  # whether the surface relaxes before it is pushed
    flat: bool = False  # whether to leave a flat slab between the caps, however they are bent
    share: float = 1.0  # of the whole move; a negative one parts them the other way


class Membrane:
    """`cut` gives, per vertex, the cut that it moves with, or -1 if it is out of reach or `pinned`.

    `axes` are the directions from each cut's right cap to its left one.
    """

    def __init__(
        self, points: Floats, ends: Ints, twins: Twins, axes: Floats, thickness: Floats, pinned: Flags
    ) -> None:
        self._points, self._twins, self._axes, self._thickness = points, twins, axes, thickness
        lengths = lengths_of(points, ends)
        self.cut = _nearest_cuts(len(points), ends, lengths, twins, REACH * thickness)
        self.cut[pinned] = -1
        self.cut[twins.left], self.cut[twins.right] = twins.cut, twins.cut
        near = np.flatnonzero((self.cut >= 0)[ends].any(axis=1))
        shortest = _SHORTEST * thickness[self.cut[ends[near]].max(axis=1)]
        self._ends, self._stiffness = ends[near], 1 / np.maximum(lengths[near], shortest)
        self._pull = self._harmonic(points, self.cut >= 0) - points
        self._relaxing = self._shortened()

    def steps(self, style: Style, chosen: Flags) -> Floats:
        """Per vertex, its move. Only those of the `chosen` cuts are meant."""
        (left, right, cut), thickness, axes = self._twins, self._thickness, self._axes
        steps = self._relaxing if style.relaxed else np.zeros_like(self._points)
        axes = unit(axes * thickness[:, None] + _means(cut, steps[left] - steps[right]))[cut]
        above, below = (((self._points[side] + steps[side]) * axes).sum(axis=1) for side in (left, right))
        middle = below + (above - below) / 2
        half = np.maximum(thickness[cut], above - below) / 2
        middle += self._lean()[cut] * (half - (above - below) / 2)
        if style.flat:
            middle = _means(cut, middle[:, None])[cut, 0]
        push, free = np.zeros_like(steps), np.append(chosen, False)[self.cut]
        np.add.at(push, left, np.maximum(middle + half - above, 0)[:, None] * axes)
        np.add.at(push, right, np.minimum(middle - half - below, 0)[:, None] * axes)
        free[left] = free[right] = False
        return style.share * (steps + self._harmonic(push, free))

    def _lean(self) -> Floats:
        """From 1 where only the left cap is to give way, to -1. A side that is flush with its cap stays."""
        (left, right, cut), axes = self._twins, self._axes[self._twins.cut]
        one = np.bincount(cut, (self._pull[left] * axes).sum(axis=1)).clip(0)
        other = np.bincount(cut, -(self._pull[right] * axes).sum(axis=1)).clip(0)
        lean: Floats = (one - other) / (one + other + _SHORTEST * self._thickness)
        return lean

    def _shortened(self) -> Floats:
        """The pull, so that no twins part by more than the thickness, and no vertex moves further.

        Where it would shrink the surface more than it parts the caps, it is weakened as much.
        """
        (left, right, cut), pull, free = self._twins, self._pull, np.flatnonzero(self.cut >= 0)
        parting, furthest = pull[left] - pull[right], _SHORTEST * self._thickness
        np.maximum.at(furthest, self.cut[free], np.linalg.norm(pull[free], axis=1))
        use = ((_means(cut, parting) * self._axes).sum(axis=1) / furthest).clip(0, 1)
        most = np.maximum(self._thickness, furthest)
        np.maximum.at(most, cut, np.linalg.norm(parting, axis=1))
        shortened: Floats = pull * (use * self._thickness / most)[self.cut, None]
        return shortened

    def _harmonic(self, values: Floats, free: Flags) -> Floats:
        """The values, with each free one at the weighted mean of its neighbours'."""
        from scipy.sparse import csr_array, diags_array

        count, which, values = len(values), np.flatnonzero(free), values.copy()
        if len(which):
            links = csr_array((self._stiffness, tuple(self._ends.T)), (count, count))
            links = (links + links.T)[which]
            total = links.sum(axis=1)
            matrix = diags_array(total * (1 + _INERTIA)) - links[:, which]
            values[which] += solved(matrix, links @ values - total[:, None] * values[which])
        return values


def _means(keys: Ints, vectors: Floats) -> Floats:
    return np.column_stack([np.bincount(keys, axis) for axis in vectors.T]) / np.bincount(keys)[:, None]


def _nearest_cuts(count: int, ends: Ints, lengths: Floats, twins: Twins, reach: Floats) -> Ints:
    """Per vertex, the cut that has the most reach to spare there, or -1.

    Each cut gets a vertex of its own, whose edges to the caps make up for a shorter reach.
    """
    hubs, cut = count + np.arange(len(reach), dtype=np.int32), np.tile(twins.cut, 2)
    ends = np.vstack([ends, np.column_stack([hubs[cut], np.append(twins.left, twins.right)])])
    network = network_of(count + len(hubs), ends, np.append(lengths, (reach.max() - reach)[cut]))
    tree = new_tree(network)
    grow(network, hubs, float(reach.max()), tree)
    root, reached = np.arange(count + len(hubs), dtype=np.int32), np.flatnonzero(tree.entry >= 0)
    root[reached] = network.tails[tree.entry[reached]]
    while (root[reached] < count).any():
        root[reached] = root[root[reached]]
    return np.maximum(root[:count] - count, -1)
