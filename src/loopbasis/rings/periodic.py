"""The ring families of an infinite net, counted once for each cell.

Whether a cycle is a sum of lighter ones may depend on cells at any distance, so two finite graphs bound the
answer. A sum in a patch is one in the net, so a patch can only have too many rings, in too many families.
A sum in the net is one in a torus, so a torus can only have too few of both. They grow until they agree.
"""

from itertools import count
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Longs, Ragged, joined, ragged
from loopbasis.errors import InputError, check_memory
from loopbasis.kernels.forest import components
from loopbasis.kernels.ragged import picked
from loopbasis.kernels.walks import vertices_along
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
    work: int  # the cover's edges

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
    tori = (bound(wide_torus(source, shifts, limit, multiple)) for multiple in count(1))
    patches = (bound(patch(source, shifts, limit / 2 * PATCH_GROWTH**turn)) for turn in count())
    lower, upper = next(tori), next(patches)
    torus_work, patch_work = lower.work, upper.work
    while lower.counts() != upper.counts():
        if torus_work + patch_work > most_edges(source):
            raise InputError(
                "it is still open which rings are sums of lighter ones, after a search of "
                f"{torus_work + patch_work:,} edges of the net; give a lower max_weight, or use "
                "primitive_rings"
            )
        # Either may be the one that is wrong, so they share the work. A torus can grow eightfold in a turn.
        if patch_work < 8 * torus_work:
            upper = next(patches)
            patch_work += upper.work
        else:
            torus = next(tori)
            lower, torus_work = max(lower, torus, key=Bound.counts), torus_work + torus.work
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
    return Bound(picked(rings, distinct), components(len(distinct), links.astype(np.int32)), len(ends))
