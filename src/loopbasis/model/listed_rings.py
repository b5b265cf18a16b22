"""Families whose rings are all listed: those of a periodic graph, and primitive rings, one to a family."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged, spans
from loopbasis.kernels.ragged import owners
from loopbasis.model.cycles import Cycle
from loopbasis.model.edge_table import objects
from loopbasis.model.families import Families, distinct_items
from loopbasis.model.skeleton import SkeletonArrays


@dataclass(frozen=True, eq=False)
class ListedFamilies(Families):
    first: Longs  # family i has the rings first[i] to first[i + 1]
    darts: Ragged  # each ring's, in walking order; dart 2e + i leaves end i of edge e
    cells: Longs | None  # over the darts: the cell that each leaves, if the graph is periodic

    def _spans(self, index: int) -> Iterator[slice]:
        start = self.darts.start
        return (
            slice(start[ring], start[ring + 1]) for ring in range(self.first[index], self.first[index + 1])
        )

    def rings(self, index: int) -> Iterator[Ints]:
        return (self.darts.items[span] >> 1 for span in self._spans(index))

    def cycles(self, index: int) -> Iterator[Cycle]:
        for span in self._spans(index):
            darts, source = self.darts.items[span].astype(np.int64), self.source
            vertices, weight = source.named(source.ends.ravel()[darts]), source.weights[darts >> 1].sum()
            cells = None if self.cells is None else self.cells[span].copy()
            yield Cycle(vertices, darts >> 1, weight.item(), cells)

    @cached_property
    def _example_steps(self) -> Longs:
        return spans(self.darts.start[self.first[:-1]], np.diff(self.examples.start))

    @cached_property
    def edges(self) -> Ragged:
        family = owners(Ragged(self.darts.start[self.first], self.darts.items))
        return distinct_items(family, self.darts.items >> 1, len(self))

    @cached_property
    def walks(self) -> Ragged:
        return self.examples._replace(items=self.source.ends.ravel()[self.darts.items[self._example_steps]])

    @property
    def walk_cells(self) -> Longs | None:
        return None if self.cells is None else self.cells[self._example_steps]

    def in_space(self) -> Families:
        """The graph has one cell's edges, and the rings' copies of them in other cells."""
        source, darts, count = self.source, self.darts.items, len(self.source.ends)
        if self.cells is None or source.shifts is None:
            return self
        edges = np.r_[np.arange(count), darts >> 1]
        tail_cells = np.r_[0 * source.shifts, self.cells - source.shifts[darts >> 1] * (darts & 1)[:, None]]
        copies, copy_of = np.unique(np.c_[edges, tail_cells], axis=0, return_inverse=True)
        edges, tail_cells = copies[:, 0], copies[:, 1:]
        tails, heads = source.ends[edges].T
        at_ends = np.r_[np.c_[tails, tail_cells], np.c_[heads, tail_cells + source.shifts[edges]]]
        nodes, ends = np.unique(at_ends, axis=0, return_inverse=True)
        vertices, cells = nodes[:, 0], nodes[:, 1:]
        names = zip(source.named(vertices).tolist(), cells.tolist(), strict=True)
        points = None
        if source.points is not None and source.lattice is not None:
            points = source.points[vertices] + cells @ source.lattice
        finite = SkeletonArrays(
            vertex_count=len(nodes),
            ends=ends.reshape(2, -1).T.astype(np.int32, order="C"),
            weights=source.weights[edges],
            labels=objects([f"{name} {cell}" if any(cell) else name for name, cell in names]),
            points=points,
            files=source.files,
        )
        darts = (2 * copy_of.ravel()[count:] + (darts & 1)).astype(np.int32)
        examples = self.examples._replace(items=darts[self._example_steps] >> 1)
        return replace(
            self, source=finite, examples=examples, darts=self.darts._replace(items=darts), cells=None
        )
