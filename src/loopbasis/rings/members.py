"""The rings of a family: counted without listing them, or listed one at a time."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged, list_at
from loopbasis.rings.bundles import MANY, Bundles

Arrivals = dict[int, list[tuple[int, int]]]  # per vertex: the (tail, edge) that end its shortest paths


class Closing(NamedTuple):
    """Edges that lead from `first` to `last`."""

    first: int
    edges: list[int]
    last: int


class Members(NamedTuple):
    """All but `input_edge` is in the search's own numbers."""

    bundles: Bundles
    families: Ragged  # each one's bundles, with those of one root side by side
    tails: Ints  # per dart
    input_edge: Ints

    def counts(self) -> list[int]:
        start, bundles = self.families
        each = self.bundles.rings[bundles]
        counts: list[int] = np.add.reduceat(each, start[:-1]).tolist()
        for family in (np.maximum.reduceat(each, start[:-1]) == MANY).nonzero()[0].tolist():
            counts[family] = sum(self._count(root, bundles) for root, bundles in self._by_root(family))
        return counts

    def rings(self, family: int) -> Iterator[Ints]:
        """Each ring once, as the input's edges in walking order. The first is a prototype."""
        for root, bundles in self._by_root(family):
            arrivals = None
            for bundle in bundles:
                yield self.input_edge[prototype := list_at(self.bundles.prototypes, bundle) >> 1]
                if self.bundles.rings[bundle] > 1:
                    arrivals, given = arrivals or self._arrivals(bundles), prototype.tolist()
                    rings = _rings(arrivals, root, self._closing(bundle))
                    yield from (self.input_edge[ring] for ring in rings if ring != given)

    def _by_root(self, family: int) -> Iterator[tuple[int, list[int]]]:
        start, darts = self.bundles.prototypes
        groups = groupby(
            list_at(self.families, family).tolist(), lambda bundle: self.tails[darts[start[bundle]]]
        )
        return ((int(root), list(bundles)) for root, bundles in groups)

    def _closing(self, bundle: int) -> Closing:
        darts = list_at(self.bundles.prototypes, bundle)
        darts = darts[self.bundles.out[bundle] : len(darts) - self.bundles.back[bundle]]
        return Closing(int(self.tails[darts[0]]), (darts >> 1).tolist(), int(self.tails[darts[-1] ^ 1]))

    def _arrivals(self, bundles: list[int]) -> Arrivals:
        darts = np.unique(np.concatenate([list_at(self.bundles.paths, bundle) for bundle in bundles]))
        arrivals: Arrivals = defaultdict(list)
        steps = zip(self.tails[darts].tolist(), (darts >> 1).tolist(), strict=True)
        for head, step in zip(self.tails[darts ^ 1].tolist(), steps, strict=True):
            arrivals[head].append(step)
        return arrivals

    def _count(self, root: int, bundles: list[int]) -> int:
        counts: Longs = self.bundles.rings[bundles]
        closings = [self._closing(bundles[i]) for i in (counts == MANY).nonzero()[0]]
        ends = {v for closing in closings for v in (closing.first, closing.last)}
        ways = _ways(self._arrivals(bundles), root, ends) if closings else {}
        return int(counts[counts < MANY].sum()) + sum(ways[first] * ways[last] for first, _, last in closings)


def _ways(arrivals: Arrivals, root: int, wanted: set[int]) -> dict[int, int]:
    """The number of paths to each wanted vertex. Other numbers are dropped once used, as they can be long."""
    heads = defaultdict(list)
    for head, steps in arrivals.items():
        for tail, _ in steps:
            heads[tail].append(head)
    waiting = {head: len(steps) for head, steps in arrivals.items()}
    ways, ready = Counter({root: 1}), [root]
    for v in ready:
        count = ways[v] if v in wanted else ways.pop(v)
        for head in heads[v]:
            ways[head] += count
            waiting[head] -= 1
            if not waiting[head]:
                ready.append(head)
    return ways


def _rings(arrivals: Arrivals, root: int, closing: Closing) -> Iterator[list[int]]:
    for out in _paths_back(arrivals, closing.first, root):
        begun = out[::-1] + closing.edges
        for back in _paths_back(arrivals, closing.last, root):
            yield begun + back


def _paths_back(arrivals: Arrivals, v: int, root: int) -> Iterator[list[int]]:
    """The shortest paths from v to the root, depth first, in one list that changes between them."""
    path: list[int] = []
    untried = [(0, step) for step in arrivals[v]]
    if v == root:
        yield path
    while untried:
        depth, (tail, edge) = untried.pop()
        path[depth:] = [edge]
        if tail == root:
            yield path
        untried += [(depth + 1, step) for step in arrivals[tail]]
