"""A result without its input: the cycles or the ring families just as its file records them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged
from loopbasis.errors import SIZE_LIMIT, InputError, needs_input
from loopbasis.model.claims import Claim, Lists
from loopbasis.model.cycles import Cycle, Cycles, LoopKind, frozen
from loopbasis.model.edge_table import labels_of
from loopbasis.model.families import Families
from loopbasis.model.graph import checked_shifts, number_integers
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.read.results import claim_of, head_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Unseen(SkeletonArrays):
    """What a result tells of its input: the labels of some vertices, and how it was read. It has no edges."""

    record: Mapping[str, Any]

    def reading(self) -> dict[str, Any]:
        return dict(self.record)


@dataclass(frozen=True, eq=False)
class RecordedFamilies(Families):
    own_vertices: Ragged
    own_walks: Ragged
    own_cells: Longs | None

    @cached_property
    def vertices(self) -> Ragged:
        return self.own_vertices

    @cached_property
    def walks(self) -> Ragged:
        return self.own_walks

    @property
    def walk_cells(self) -> Longs | None:
        return self.own_cells

    def cycles(self, index: int) -> Iterator[Cycle]:
        span = slice(*self.walks.start[index : index + 2])
        edges = self.examples.items[span].astype(np.int64)
        cells = None if self.own_cells is None else self.own_cells[span].copy()
        yield Cycle(self.source.named(self.walks.items[span]), edges, self.weights[index].item(), cells)
        if self.counts[index] > 1:
            raise needs_input("listing more than one ring of a family")


def recorded_cycles(claim: Claim) -> Cycles:
    walks, edges = Lists.of(claim.vertices), _numbered(claim.edges)
    if not np.array_equal(walks.start, edges.start) or not np.diff(walks.start).all():
        raise InputError("each cycle must list its vertices, and as many edges")
    source, vertices = _unseen(claim, walks.items)
    return Cycles(
        source, edges, vertices, _weights(claim.weights), str(claim.problem), claim.options, claim.method
    )


def recorded_kinds(result: Mapping[str, Any]) -> list[LoopKind] | None:
    if not all(cycle.keys() >= set(LoopKind._fields) for cycle in result["cycles"]):
        return None
    return [LoopKind(*(cycle[name] for name in LoopKind._fields)) for cycle in result["cycles"]] or None


def recorded_families(result: Mapping[str, Any]) -> Families:
    head, listed = head_of(result), result.get("families")
    if not isinstance(listed, list) or not all(isinstance(family, Mapping) for family in listed):
        raise InputError('there is no list of "families"')
    counts = [family.get("count") for family in listed]
    if not all(type(count) is int and count > 0 for count in counts):
        raise InputError("each family must have a count of its rings")
    if (result.get("family_count"), result.get("ring_count")) != (len(counts), sum(counts)):
        raise InputError("the families do not add up to family_count and ring_count")
    whole = claim_of(listed)
    rings = recorded_cycles(
        claim_of([family.get("ring") for family in listed])._replace(weights=whole.weights)
    )
    members, walks = Lists.of(whole.vertices), rings.source.named(rings.vertices).tolist()
    source, numbers = _unseen(head, members.items + walks)
    own, on_walks = np.split(numbers, [len(members.items)])
    parts = rings.weights, counts, _numbered(whole.edges), rings.edges, None, head.options
    cells = _cells([family["ring"] for family in listed], np.diff(rings.edges.start).tolist())
    return RecordedFamilies(
        source, *parts, Ragged(members.start, own), Ragged(rings.edges.start, on_walks), cells
    )


def _cells(rings: list[Any], sizes: list[int]) -> Longs | None:
    if not any("cells" in ring for ring in rings):
        return None
    lists = [ring.get("cells") for ring in rings]
    if [len(cells) if isinstance(cells, list) else None for cells in lists] != sizes:
        raise InputError("each ring of a periodic graph must list a cell for each of its vertices")
    return checked_shifts(list(chain.from_iterable(lists)), sum(sizes))


def _unseen(claim: Claim, labels: list[Any]) -> tuple[Unseen, Ints]:
    """With each label's number."""
    numbers: dict[Any, int] = {}
    if (kinds := set(map(type, labels))) == {int} and (whole := np.array(labels)).dtype == np.int64:
        vertices, known = number_integers(whole)
    else:
        keys = labels if kinds <= {int, str} else map(frozen, labels)
        vertices = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)
        known = labels_of(list(numbers))
    return Unseen(
        vertex_count=len(known),
        labels=known,
        notes=claim.notes,
        record=claim.reading,
        ends=np.zeros((0, 2), np.int32),
        weights=np.zeros(0),
    ), vertices


def _numbered(edges: Sequence[list[Any]]) -> Ragged:
    lists = Lists.of(edges)
    if (
        set(map(type, lists.items)) - {int}
        or not 0 <= min(lists.items, default=0) <= max(lists.items, default=0) < SIZE_LIMIT
    ):
        raise InputError("the edges must be numbers, counted from 0")
    return Ragged(lists.start, np.array(lists.items, np.int32))


def _weights(values: list[Any]) -> Array:
    whole = all(issubclass(kind, int) for kind in set(map(type, values)))
    known = None not in values and 0 <= min(values, default=0) <= max(values, default=0) < (
        2**63 if whole else 1e300
    )
    if not known or np.isnan(np.array(values, np.float64)).any():
        raise InputError("each cycle must have a weight that is finite and not negative")
    weights = np.array(values, np.int64 if whole else np.float64)
    if np.any(weights[1:] < weights[:-1]):
        raise InputError("the cycles are not listed lightest first")
    return weights
