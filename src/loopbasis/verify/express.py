"""Closed walks as sums of a basis's cycles."""

from typing import Any

import numpy as np

from loopbasis.arrays import Ints
from loopbasis.errors import InputError, as_list, shown
from loopbasis.model.cycles import Cycles
from loopbasis.verify.label_lookup import Lookup, without_repeated_start
from loopbasis.verify.signature_classes import classes_of


class Expresser:
    """Eliminates once. Each walk then takes a pass over the input."""

    def __init__(self, basis: Cycles) -> None:
        self._data, self._lookup = basis.source, Lookup(basis.source)
        self._classes = classes_of(self._data, basis.problem, basis.edges)

    def terms(self, walk: Any, edges: Any) -> list[int]:
        """Of a walk's vertices, or its edges, or both."""
        if walk is not None and edges is not None:
            numbers = self._of_both(walk.tolist(), edges.tolist())
        elif walk is None:
            numbers = self._of_edges(as_list(edges, "the edges must be a list"))
        else:
            numbers = self._of_vertices(without_repeated_start(as_list(walk, "a walk must be a list")))
        terms = self._classes.terms(numbers)
        if terms is None:
            raise InputError("the walk is not a sum of these cycles, which are only a part of a basis")
        return [int(term) for term in terms]

    def _of_both(self, labels: list[Any], listed: list[Any]) -> Ints:
        """Its own edges, unless it comes from an input that numbers them otherwise."""
        tails, edges = self._lookup.vertices(labels), self._lookup.edge_numbers(listed)
        steps = np.sort(np.column_stack([tails, np.roll(tails, -1)]))
        fits = (edges >= 0).all() and np.array_equal(np.sort(self._data.ends[edges]), steps)
        return edges if fits else self._of_vertices(labels)

    def _of_edges(self, values: list[Any]) -> Ints:
        edges = self._lookup.edge_numbers(values)
        if (edges < 0).any():
            raise InputError(f"there is no edge {shown(values[edges.argmin()])}")
        if len(loose := np.flatnonzero(np.bincount(self._data.ends[edges].ravel()) % 2).astype(np.int32)):
            raise InputError(f"the walk is not closed: it ends at vertex {shown(self._data.named(loose)[0])}")
        return edges

    def _of_vertices(self, labels: list[Any]) -> Ints:
        tails = self._lookup.vertices(labels)
        if (tails < 0).any():
            raise InputError(f"there is no vertex {shown(labels[tails.argmin()])}")
        edges, counts = self._lookup.edges(tails, np.roll(tails, -1))
        if len(wrong := np.flatnonzero(counts != 1)):
            step = f"vertex {shown(labels[wrong[0]])} to {shown(labels[(wrong[0] + 1) % len(labels)])}"
            if counts[wrong[0]]:
                raise InputError(f"{counts[wrong[0]]} edges join {step}; give the walk's edges instead")
            raise InputError(f"the walk is broken: no edge joins {step}")
        return edges
