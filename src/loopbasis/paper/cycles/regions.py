"""A region tree for each homology class that occurs (section 5.2).

Each class has a base cycle, which is empty in the null class. A cycle and the base together bound a set of
faces without the outer one, and these sets are nested or disjoint. A cycle's region holds the faces of its
set that are in no smaller set, and the root holds the rest. Outside the null class the tree is a path,
and its leaf is the base itself, with no faces.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Ragged, starts_of
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.forest import components
from loopbasis.paper.cycles.candidates import Candidates
from loopbasis.paper.cycles.classes import by_class
from loopbasis.paper.cycles.component import Component
from loopbasis.paper.cycles.memory import check_cycles


class Regions(NamedTuple):
    """A tree of k cycles has regions 0 to k. Children come before their parents, and k is the root."""

    cycles: Ragged  # per tree: the candidate between each region and its parent
    parent: Ints  # beside `cycles.items`
    region: Ints  # per tree and face
    base: Flags  # per tree: the cycle signature of its base


def region_trees_of(component: Component, candidates: Candidates, reserved: int) -> Regions:
    """The trees, in order of their lightest cycles. They must leave `reserved` bytes free."""
    start, members = by_class(candidates.measures)
    classes = np.flatnonzero(np.diff(start))
    lightest = np.minimum.reduceat(candidates.measures.weight[members], start[classes])
    sizes = candidates.sizes[members]
    with_base = np.diff(start)[classes] * sizes[start[classes]] * (classes > 0)
    most_darts = (np.add.reduceat(sizes, start[classes]) + with_base).max()
    classes = classes[np.argsort(lightest, kind="stable")]
    need = len(classes) * (4 * component.face_count + component.rank) + reserved
    check_cycles(component, 0, most_darts, f"{len(classes):,} region trees", need)
    regions = Regions(
        Ragged(starts_of(np.diff(start)[classes]), np.empty_like(members)),
        np.empty_like(members),
        np.empty((len(classes), component.face_count), np.int32),
        np.zeros((len(classes), component.rank), np.bool_),
    )
    for tree, number in enumerate(classes):
        cycles = members[start[number] : start[number + 1]]
        if number == 0:
            parent, regions.region[tree] = _nest(component, candidates.darts(cycles), cycles[:0])
        else:
            cycles, regions.region[tree] = _open_ring(component, candidates, cycles)
            parent = np.arange(1, len(cycles) + 1, dtype=np.int32)
            base = candidates.darts(cycles[:1]).items
            regions.base[tree] = component.decomposition.cycle_signature(base >> 1)
        span = slice(*regions.cycles.start[tree : tree + 2])
        regions.cycles.items[span], regions.parent[span] = cycles, parent
    return regions


def _open_ring(component: Component, candidates: Candidates, ring: Ints) -> tuple[Ints, Ints]:
    """The ring of parallel cycles, starting beside the outer face, and each face's region."""
    if len(ring) == 1:
        return ring, np.ones(component.face_count, np.int32)
    _, between = _nest(component, candidates.darts(ring[1:]), candidates.darts(ring[:1]).items)
    shift = between[0] + 1  # region i lay between cycles i and i + 1
    return np.roll(ring, -shift), (between - shift) % len(ring) + 1


def _nest(component: Component, cycles: Ragged, base: Ints) -> tuple[Ints, Ints]:
    """Each cycle's parent and each face's region, for cycles in order of the size of their sets.

    This cuts along all the cycles at once. Where several share an edge they lie side by side, the smaller
    nearer its inside. The regions are the components that the faces and the cycles' sides then form.
    """
    left, faces, count = component.graph.left, component.face_count, len(cycles.start) - 1
    links = np.empty((len(cycles.items) + count * len(base), 2), np.int32)
    outermost = left.copy()
    size = _link_sides(cycles, base, faces, np.full_like(left, -1), outermost, links)
    leader = components(faces + 2 * count, np.concatenate([links[:size], outermost.reshape(-1, 2)]))
    region = np.full(len(leader), count, np.int32)
    region[leader[faces::2]] = np.arange(count)
    return region[leader[faces + 1 :: 2]], region[leader[:faces]]


@kernel
def _link_sides(cycles: Ragged, base: Ints, faces: int, user: Ints, outermost: Ints, links: Ints) -> int:
    """Link each cycle's inside, faces + 2i, to what was outermost along each dart. Its outside is the next.

    The set of cycle i is on the left of its darts and on the right of the base's, where the two differ.
    """
    size, in_base = 0, len(cycles.start)
    for i in range(len(cycles.start) - 1):
        for dart in base:
            user[dart] = in_base
        for at in range(cycles.start[i], cycles.start[i + 1]):
            dart = cycles.items[at]
            if user[dart] != in_base:
                links[size, 0], links[size, 1] = outermost[dart], faces + 2 * i
                outermost[dart] = faces + 2 * i + 1
                size += 1
            user[dart] = i
        for dart in base:
            if user[dart] != i:
                links[size, 0], links[size, 1] = outermost[dart ^ 1], faces + 2 * i
                outermost[dart ^ 1] = faces + 2 * i + 1
                size += 1
    return size
