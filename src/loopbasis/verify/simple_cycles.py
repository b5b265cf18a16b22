"""Checking that listed cycles are closed, simple and correctly weighed, and making a `Basis` of them."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs, Ragged, pair_keys
from loopbasis.errors import shown
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import owners
from loopbasis.model.claims import Claim, Lists
from loopbasis.model.cycles import ROUNDING
from loopbasis.model.nets import check_finite
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.verify.label_lookup import Lookup, without_repeated_start


class Fault(Exception):
    """What is wrong with a result, and the edges of a cycle that shows it."""

    def __init__(self, message: str, witness: list[int] | None = None) -> None:
        super().__init__(message)
        self.witness = witness


def weighs(claimed: float, true: float) -> bool:
    if isinstance(true, int) or abs(claimed) > 1e300:
        return claimed == true
    return math.isclose(claimed, true, rel_tol=ROUNDING)


def simple_cycles(data: SkeletonArrays, claim: Claim) -> tuple[Ragged, Ints, Array]:
    """The claim's cycles as edges, the vertices that those leave, and their true weights. Raises `Fault`."""
    check_finite(data)
    lists = Lists.of(claim.vertices if claim.edges else list(map(without_repeated_start, claim.vertices)))
    if not (sizes := np.diff(lists.start)).all():
        raise Fault(f"cycle {sizes.argmin()} is empty")
    lookup, labels = Lookup(data), lists.items
    walks = Ragged(lists.start, lookup.vertices(labels))
    cycle_of, following = owners(walks), next_corners(walks)
    tails, heads = walks.items, walks.items[following]

    def refuse(wrong: Flags, cause: Callable[[int], str]) -> None:
        if wrong.any():
            raise Fault(f"cycle {cycle_of[wrong.argmax()]} {cause(int(wrong.argmax()))}")

    def step(at: int) -> str:
        return f"vertex {shown(labels[at])} to {shown(labels[following[at]])}"

    refuse(tails < 0, lambda at: f"is broken: there is no vertex {shown(labels[at])}")
    if not claim.edges:
        edges = lookup.edges(tails, heads, _parallel_turns(walks, pair_keys(tails, heads)))[0]
        refuse(edges < 0, lambda at: f"is not closed: no edge joins {step(at)}")
    else:
        listed = _listed_edges(sizes, Lists.of(claim.edges))
        edges = lookup.edge_numbers(listed)
        refuse(edges < 0, lambda at: f"is broken: there is no edge {shown(listed[at])}")
        astray = pair_keys(*data.ends[edges].T) != pair_keys(tails, heads)
        refuse(astray, lambda at: f"is not closed: {data.edge_name(edges[at])} does not join {step(at)}")
    revisited, reused = _repeated(cycle_of, tails), _repeated(cycle_of, edges)
    refuse(revisited, lambda at: f"is not simple: it visits vertex {shown(labels[at])} twice")
    refuse(reused, lambda at: f"is not simple: it uses {data.edge_name(edges[at])} twice")

    weights = np.add.reduceat(data.weights[edges], walks.start[:-1])
    for index, (claimed, true) in enumerate(zip(claim.weights, weights.tolist(), strict=False)):
        if claimed is not None and claimed != true and not weighs(claimed, true):
            raise Fault(f"cycle {index} is wrongly weighed: it weighs {true}, not {shown(claimed)}")
    return Ragged(walks.start, edges), tails, weights


def check_totals(claim: Claim, weights: Array) -> None:
    if claim.rank not in (None, len(weights)):
        raise Fault(f"the rank is given as {shown(claim.rank)}, but there are {len(weights):,} cycles")
    total = math.fsum(weights) if weights.dtype.kind == "f" else sum(weights.tolist())
    if claim.total_weight is not None and not weighs(claim.total_weight, total):
        raise Fault(f"the total weight is {total}, not {shown(claim.total_weight)}")


def _listed_edges(sizes: Longs, edges: Lists) -> list[Any]:
    if (unequal := sizes != np.diff(edges.start)).any():
        index = unequal.argmax()
        counts = f"{sizes[index]} vertices but {len(edges[index])} edges"
        raise Fault(f"cycle {index} is not closed: it has {counts}")
    return edges.items


def _parallel_turns(walks: Ragged, pairs: Longs) -> Longs:
    """Which of several parallel edges each step of bare vertex lists means, counted from the lightest.

    It is the lightest, except that each cycle of one or two vertices closes with the next one unused.
    """
    turns, sizes, seen = np.zeros(len(pairs), np.int64), np.diff(walks.start), Counter[int]()
    for cycle in np.flatnonzero(sizes <= 2):
        last = walks.start[cycle + 1] - 1
        turns[last] = seen[pairs[last]] + sizes[cycle] - 1
        seen[pairs[last]] += 1
    return turns


def _repeated(cycle_of: Ints, items: Ints) -> Flags:
    """Whether each item has stood earlier in its cycle."""
    keys = cycle_of.astype(np.int64) << 32 | items
    order, repeated = np.argsort(keys, kind="stable"), np.zeros(len(items), np.bool_)
    repeated[order[1:]] = np.diff(keys[order]) == 0
    return repeated
