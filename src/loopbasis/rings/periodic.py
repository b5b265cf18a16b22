"""The ring families of an infinite net, counted once for each cell.

Whether a cycle is a sum of lighter ones may depend on cells at any distance, so two finite graphs bound the
answer. A sum in a patch is one in the net, so a patch can only have too many rings, in too many families.
A sum in the net is one in a torus, so a torus can only have too few of both. They grow until they agree.
"""

from heapq import merge
from itertools import count, repeat
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Longs, Ragged, joined, ragged
from loopbasis.errors import InputError
from loopbasis.kernels.forest import components
from loopbasis.kernels.ragged import picked
from loopbasis.kernels.walks import vertices_along
from loopbasis.memory import check_memory
from loopbasis.model.families import Families
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.progress import Report
from loopbasis.rings.covers import Cover, most_edges, patch, wide_torus
from loopbasis.rings.families import find_families
from loopbasis.rings.listed import checked_limit, first_translates, listed

PATCH_GROWTH = 1.5  # of its radius
STEP_BYTES = 150  # for each edge of a listed ring


class Bound(NamedTuple):
    """What one cover finds, up to translation."""

    rings: Ragged  # as darts of the cell
    leader: Array  # per ring: the first of its family

    def counts(self) -> tuple[int, int]:
        return len(self.leader), len(np.unique(self.leader))


def find_net_families(
    source: SkeletonArrays, shifts: Longs, options: dict[str, Any], threads: int | None, report: Report
) -> Families:
    limit = checked_limit(source, options, "the graph is periodic, and its net is infinite")

    def bound(cover: Cover) -> Bound:
        found = find_families(cover.graph, {"max_weight": options["max_weight"]}, threads, lambda *_: None)
        return _up_to_translation(cover, found, shifts)

    report(0, 1)
    tori = (wide_torus(source, shifts, limit, multiple) for multiple in count(1))
    patches = (patch(source, shifts, limit / 2 * PATCH_GROWTH**turn) for turn in count())
    lower, upper, work = bound(next(tori)), bound(next(patches)), 0
    # Either may be the one that is wrong, so the smallest cover of both kinds comes next.
    covers = merge(zip(tori, repeat(True)), zip(patches, repeat(False)), key=lambda pair: len(pair[0].edge))
    while lower.counts() != upper.counts():
        cover, is_torus = next(covers)
        if (work := work + len(cover.edge)) > most_edges(source):
            raise InputError(
                "it is still open which rings are sums of lighter ones, after a search of "
                f"{most_edges(source):,} edges of the net; give a lower max_weight, or use primitive_rings"
            )
        if is_torus:
            lower = max(lower, bound(cover), key=Bound.counts)
        else:
            upper = bound(cover)
    report(1, 1)
    return listed(source, shifts, upper.rings, upper.leader, options)


def _up_to_translation(cover: Cover, families: Families, shifts: Longs) -> Bound:
    """Every ring has a translate that passes a vertex at home, so only the families there are listed."""
    vertices, ends = families.vertices, cover.graph.ends
    near = np.flatnonzero(np.logical_or.reduceat(cover.home[vertices.items], vertices.start[:-1]))
    sizes, counts = np.diff(families.examples.start)[near].tolist(), [families.counts[i] for i in near]
    steps = sum(map(int.__mul__, sizes, counts))
    check_memory(min(STEP_BYTES * steps, 10**30), "the rings of these families", "give a lower max_weight")
    single = np.array(counts, np.int64) == 1
    several = [ring for family in near[~single].tolist() for ring in families.rings(family)]
    start, edges = joined([picked(families.examples, near[single]), ragged(several)])
    backward = vertices_along(Ragged(start, edges), ends) != ends[edges, 0]
    rings = cover.in_cell(Ragged(start, 2 * edges + backward))

    family = np.r_[near[single], near[~single].repeat(np.array(counts, np.int64)[~single])]
    distinct, orbit = np.unique(first_translates(rings, shifts), return_inverse=True)
    links = np.c_[orbit[:-1], orbit[1:]][family[:-1] == family[1:]]
    return Bound(picked(rings, distinct), components(len(distinct), links.astype(np.int32)))
