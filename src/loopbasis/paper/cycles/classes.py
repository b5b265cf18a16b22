"""Sorting cycles into homology classes, and within a class into the order in which they nest (section 5.2).

A form gives each dart a number, and its reverse the opposite one. If it sums to 1 around each inner face,
its sum along a cycle is the cycle's area: the number of faces on its left, as in Green's theorem. For two
homologous cycles that run the same way and do not cross, the areas differ by the faces between them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, Ragged
from loopbasis.jit.decorators import kernel, natural
from loopbasis.kernels import gf2
from loopbasis.paper.cycles.component import Component
from loopbasis.paper.cycles.memory import check_room
from loopbasis.surface.signatures import Coforest


class Forms(NamedTuple):
    """Per edge, the values on dart 2e."""

    area: Longs
    crossings: NDArray[np.int8]  # a row per homology bit: which way the edge crosses that bit's co-cycle
    signature: gf2.Matrix  # a row per edge: its homology signature
    weight: Floats


class Measures(NamedTuple):
    """Per cycle."""

    signature: gf2.Matrix
    area: Longs  # in the direction of its class, and modulo the number of faces
    weight: Floats
    backward: Flags  # whether the cycle was given against that direction

    def taken(self, which: Array) -> "Measures":
        return Measures(self.signature[which], self.area[which], self.weight[which], self.backward[which])


def all_measures(parts: list[Measures]) -> Measures:
    return Measures(*map(np.concatenate, zip(*parts, strict=True)))


def forms_of(component: Component) -> Forms:
    check_room(component, 5 * component.genus * len(component.weights), "the edges' homology signatures")
    left, leftover = component.graph.left, component.decomposition.leftover

    def with_sums(around_faces: Longs) -> Longs:
        form = np.zeros(len(component.weights), np.int64)
        _drain(component.decomposition.rooted, left, around_faces, form)
        return form

    crossings = np.empty((len(leftover), len(component.weights)), np.int8)
    for bit, edge in enumerate(leftover):
        sums = np.zeros(component.face_count, np.int64)
        sums[left[2 * edge]] -= 1
        sums[left[2 * edge + 1]] += 1
        crossings[bit] = with_sums(sums)
        crossings[bit, edge] = 1
    area = with_sums(np.ones(component.face_count, np.int64))
    return Forms(area, crossings, gf2.packed(crossings.T != 0), component.weights.astype(np.float64))


@kernel
def _drain(coforest: Coforest, left: Ints, sums: Longs, form: Longs) -> None:
    """Fill in the form on the coforest's edges that has these sums around the inner faces."""
    for i in range(len(sums) - 1, 0, -1):
        face = coforest.order[i]
        edge = coforest.edge[face]
        form[edge] = sums[face] if left[2 * edge] == face else -sums[face]
        sums[coforest.parent[face]] += sums[face]


def measured(component: Component, forms: Forms, cycles: Ragged) -> Measures:
    """Measure simple cycles, and turn them in place to the direction of their classes.

    A null-homologous cycle has the outer face on its right. Another crosses the co-cycle of its first set
    bit an odd number of times, and so more often one way than the other: it runs so that the sum is positive.
    """
    count = len(cycles.start) - 1
    signature = np.zeros((count, forms.signature.shape[1]), np.uint64)
    measures = Measures(signature, np.zeros(count, np.int64), np.zeros(count), np.zeros(count, np.bool_))
    _measure(forms, cycles, measures)
    turn_round(cycles, measures.backward)
    area = np.where(measures.backward, -measures.area, measures.area) % component.face_count
    return measures._replace(area=area)


@kernel
def _measure(forms: Forms, cycles: Ragged, measures: Measures) -> None:
    for i in range(len(measures.area)):
        darts = cycles.items[cycles.start[i] : cycles.start[i + 1]]
        for dart in darts:
            edge = natural(dart >> 1)
            measures.area[i] += (1 - 2 * (dart & 1)) * forms.area[edge]
            measures.weight[i] += forms.weight[edge]
            for word in range(forms.signature.shape[1]):
                measures.signature[i, word] ^= forms.signature[edge, word]
        direction = measures.area[i]
        for bit in range(len(forms.crossings)):
            if gf2.entry(measures.signature, i, bit):
                direction = 0
                for dart in darts:
                    direction += (1 - 2 * (dart & 1)) * forms.crossings[bit, natural(dart >> 1)]
                break
        measures.backward[i] = direction < 0


@kernel
def turn_round(cycles: Ragged, which: Flags) -> None:
    darts = cycles.items
    for i in range(len(which)):
        first, last = cycles.start[i], cycles.start[i + 1] - 1
        while which[i] and first <= last:
            darts[first], darts[last] = darts[last] ^ 1, darts[first] ^ 1
            first, last = first + 1, last - 1


def by_class(measures: Measures) -> Ragged:
    """For each class that occurs, its cycles in order of area. The null class is first, even if empty."""
    order = np.lexsort([measures.area, *measures.signature.T])
    signatures = measures.signature[order]
    before = np.concatenate([np.zeros((1, signatures.shape[1]), np.uint64), signatures])[:-1]
    firsts = np.flatnonzero((signatures != before).any(axis=1))
    return Ragged(np.concatenate([[0], firsts, [len(order)]]), order.astype(np.int32))
