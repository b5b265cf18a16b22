"""Which faces stay together at an edge that has more than two, so that closed parts stay closed."""

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, pair_keys, starts_of
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.triangulation import in_unit_box
from loopbasis.model.gluing import Gluing
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.surgery.caps import centres

_REACH = 5  # how many sides further round the edge a partner is sought
_MOST_SWAPS = 30  # rounds, after which the faces that are still in the way come loose


def reglued(mesh: MeshArrays, gluing: Gluing) -> Gluing:
    """A gluing with at most two sides to an edge, in which no two edges join the same two fans."""
    if not (gluing.side_counts > 2).any():
        return gluing
    mate = np.arange(len(gluing.sides), dtype=np.int32)  # a side that is alone is its own mate
    mate[gluing.pairs] = gluing.pairs[:, ::-1]
    tails = gluing.faces.items
    forward = (tails < tails[gluing.following]) ^ gluing.windings[1][gluing.face_of]
    _match(_candidates(mesh, gluing, forward), mate)
    for attempt in range(_MOST_SWAPS + len(mate)):
        glued = Gluing(gluing.faces, np.minimum(mate, np.arange(len(mate), dtype=np.int32)), len(mate))
        if not len(twins := _parallel(glued, mate)):
            break
        if attempt < _MOST_SWAPS:
            _swap(twins, glued, forward, mate)
        else:
            loose = np.flatnonzero(np.isin(gluing.face_of, gluing.face_of[twins]))
            mate[mate[loose]] = mate[loose]
            mate[loose] = loose
    return glued


def _candidates(mesh: MeshArrays, gluing: Gluing, forward: Flags) -> Ints:
    """Pairs of sides, best first: wound alike, of one sheet, of large sheets, and with solid between them."""
    sides = np.flatnonzero(gluing.side_counts[gluing.sides] > 2)
    sides = sides[np.lexsort((~forward[sides], _angles(mesh, gluing, sides), gluing.sides[sides]))]
    counts = gluing.side_counts[gluing.side_counts > 2]
    first, count = np.repeat(starts_of(counts)[:-1], counts), np.repeat(counts, counts)
    at, step = np.nonzero(np.arange(_REACH) < count[:, None] - 1)
    one, other = sides[at], sides[first[at] + (at - first[at] + step + 1) % count[at]]
    sheet = gluing.windings[0]
    rank = np.argsort(np.argsort(-np.bincount(sheet), kind="stable"))[sheet][gluing.face_of]
    larger, smaller = np.sort([rank[one], rank[other]], axis=0)
    order = np.lexsort(
        (step, forward[one], smaller, larger, larger != smaller, forward[one] == forward[other])
    )
    return np.column_stack([one, other])[order].astype(np.int32)


def _angles(mesh: MeshArrays, gluing: Gluing, sides: Longs) -> Floats:
    """How far round its edge each side's face lies. The outside of a forward side faces greater angles."""
    if (points := mesh.points_in_space()) is None:
        return np.zeros(len(sides))
    points = in_unit_box(points)
    tail, head = points[mesh.ends[gluing.sides[sides]].T]
    axis, spoke = head - tail, centres(points, gluing.faces)[gluing.face_of[sides]] - tail
    across = np.cross(axis, np.eye(3)[np.abs(axis).argmin(axis=1)])
    x = (spoke * across).sum(axis=1) * np.linalg.norm(axis, axis=1)
    angles: Floats = np.arctan2((spoke * np.cross(axis, across)).sum(axis=1), x)
    return angles


@kernel
def _match(pairs: Ints, mate: Ints) -> None:
    for i in range(len(pairs)):
        one, other = pairs[i, 0], pairs[i, 1]
        if mate[one] == one and mate[other] == other:
            mate[one], mate[other] = other, one


def _parallel(glued: Gluing, mate: Ints) -> Longs:
    """Pairs of sides of different edges between the same two fans. A mesh cannot tell such edges apart."""
    fan, sides = glued.whole_fans[0], np.flatnonzero(mate >= np.arange(len(mate)))
    keys = pair_keys(fan[sides], fan[glued.following[sides]])
    order = np.argsort(keys, kind="stable")
    same = np.flatnonzero(np.diff(keys[order]) == 0)
    twins: Longs = sides[order[same[:, None] + np.arange(2)]]
    return twins


def _swap(twins: Longs, glued: Gluing, forward: Flags, mate: Ints) -> None:
    """Exchange the mates of parallel edges, which splits the fans at their ends. Each fan takes one turn."""
    fan, busy = glued.whole_fans[0], set[int]()
    for one, other in twins.tolist():
        ends = {int(fan[one]), int(fan[glued.following[one]])}
        if not ends & busy:
            busy |= ends
            if forward[one] == forward[other]:
                one, other = (one, mate[other]) if mate[other] != other else (mate[one], other)
            left, right = mate[one], mate[other]
            mate[left], mate[right] = (right, left) if left != one and right != other else (left, right)
            mate[one], mate[other] = other, one
