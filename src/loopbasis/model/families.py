"""Ring families in flat arrays, as writers take them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged, list_at
from loopbasis.kernels.ragged import owners
from loopbasis.kernels.walks import vertices_along
from loopbasis.model.cycles import Cycle
from loopbasis.model.skeleton import SkeletonArrays


class Size(NamedTuple):
    """All that has one weight."""

    weight: float
    families: int
    rings: int


@dataclass(frozen=True, eq=False)
class Families:
    """The families, lightest first, and the question that they answer."""

    source: SkeletonArrays
    weights: Array  # equal wherever they tie
    counts: list[int]
    all_edges: Ragged | None  # as `edges`, or None if each family is only its example
    examples: Ragged  # each family's first ring, as edges in walking order
    listing: Callable[[int], Iterator[Ints]] | None  # gives a family's rings, if any has more than one
    options: dict[str, Any]  # as a result file records them

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def partial(self) -> bool:
        return self.options.get("max_weight") is not None

    @property
    def primitive(self) -> bool:
        """Whether these are primitive rings, each as a family of its own."""
        return bool(self.options.get("primitive"))

    @cached_property
    def edges(self) -> Ragged:
        """Each once, in increasing order."""
        return self.all_edges or distinct_items(owners(self.examples), self.examples.items, len(self))

    @cached_property
    def vertices(self) -> Ragged:
        """Each once, in increasing order."""
        ends = self.source.ends[self.edges.items].ravel()
        return distinct_items(owners(self.edges).repeat(2), ends, len(self))

    def rings(self, index: int) -> Iterator[Ints]:
        """A family's rings, as edges in walking order."""
        if self.listing is None or self.counts[index] == 1:
            return iter([list_at(self.examples, index)])
        return self.listing(index)

    @cached_property
    def walks(self) -> Ragged:
        """The vertices of `examples`."""
        return self.examples._replace(items=vertices_along(self.examples, self.source.ends))

    @property
    def walk_cells(self) -> Longs | None:
        """The cells of `walks`, if the graph is periodic."""
        return None

    def in_space(self) -> "Families":
        """The same rings in a graph that is not periodic, for drawing."""
        return self

    def cycles(self, index: int) -> Iterator[Cycle]:
        for edges in self.rings(index):
            vertices = vertices_along(Ragged(np.array([0, len(edges)], np.int64), edges), self.source.ends)
            yield Cycle(
                self.source.named(vertices), edges.astype(np.int64), self.source.weights[edges].sum().item()
            )

    def sizes(self) -> list[Size]:
        runs = groupby(zip(self.weights.tolist(), self.counts, strict=True), itemgetter(0))
        counted = ((weight, [count for _, count in run]) for weight, run in runs)
        return [Size(weight, len(counts), sum(counts)) for weight, counts in counted]


def distinct_items(lists: Array, items: Array, count: int) -> Ragged:
    """`count` lists, each sorted and without repeats, where items[i] is in lists[i]."""
    keys = lists.astype(np.int64) << 32 | items
    keys.sort()
    new = np.empty(len(keys), np.bool_)
    new[:1], new[1:] = True, keys[1:] != keys[:-1]
    keys = keys[new]
    start = keys.searchsorted(np.arange(count + 1, dtype=np.int64) << 32)
    return Ragged(start, (keys & 2**32 - 1).astype(np.int32))
