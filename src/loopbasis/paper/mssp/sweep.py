"""Moving the source around a face, and keeping its shortest-path tree by pivots.

To slide the source from u to v, cut v from its parent. The tree of u is red and that of v is blue. Blue
vertices now come steadily nearer. When a dart from blue to red runs out of slack it pivots into the tree,
and the subtree of its head turns blue. The slide ends with the pivot into u.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs
from loopbasis.jit.decorators import kernel, routine
from loopbasis.kernels.rooted_trees import NO_EDGE, depth, set_parent
from loopbasis.kernels.slack_trees import set_edge
from loopbasis.kernels.splay import NONE, Records, wide
from loopbasis.paper.mssp.chains import Grove, begin_slide, far_end, is_blue, next_pivot
from loopbasis.paper.mssp.grove import end_behind, insert, paint, remove, tidy
from loopbasis.paper.mssp.lengths import Lengths
from loopbasis.paper.mssp.planting import link, planted
from loopbasis.surface.oriented import Oriented

PIVOTS_PER_CALL = 50_000  # a kernel returns after a slide that passes this many, so that it can be stopped


class Queries(NamedTuple):
    """In order of source."""

    sources: Longs
    targets: Longs  # a row of two vertices, of which the nearer counts
    answers: Floats


class Sweep:
    """Source i is the tail of face 0's i-th dart. A sweep visits the sources once, in O(n) space."""

    parent: Ints  # per vertex: the dart that enters it in the current tree, or NONE

    def __init__(self, graph: Oriented, lengths: Lengths) -> None:
        self._grove, self.parent = planted(graph, lengths)
        self._log = np.empty((len(self.parent) + PIVOTS_PER_CALL, 3), np.int32)

    @property
    def pivots(self) -> int:
        return int(self._grove.state["pivots"][0])

    def distances(self, sources: Array, targets: Longs, stop: Flags) -> Floats:
        """For each query, the distance from a source to the nearer in a row of two targets."""
        order = np.argsort(sources, kind="stable")
        queries = Queries(sources[order].astype(np.int64), targets[order], np.zeros(len(order)))
        source = 0
        while source <= queries.sources[-1] and not stop[0]:
            rest = slice(queries.sources.searchsorted(source), None)
            asked = Queries(queries.sources[rest], queries.targets[rest], queries.answers[rest])
            source, _ = _advance(self._grove, self.parent, source, int(queries.sources[-1]), asked, self._log)
        found = np.empty(len(order))
        found[order] = queries.answers
        return found

    def changes(self, sources: int) -> Ints:
        """Visit this many sources. Each row is a source, a vertex, and its new entering dart or NONE."""
        nothing = Queries(np.zeros(0, np.int64), np.zeros((0, 2), np.int64), np.zeros(0))
        source, parts = 0, []
        while source < sources:
            source, rows = _advance(self._grove, self.parent, source, sources - 1, nothing, self._log)
            parts.append(self._log[:rows].copy())
        return np.concatenate(parts)


@kernel
def _advance(
    grove: Grove, parent: Ints, first: int, last: int, queries: Queries, log: Ints
) -> tuple[int, int]:
    """Visit the sources from `first` on, and answer their queries. Returns the next, and the rows logged."""
    darts, rows, asked = grove.darts, 0, wide(0)
    for source in range(first, last + 1):
        if rows + len(parent) > len(log):
            return source, rows
        v = wide(darts[darts[source].occupant].tail)
        u = wide(darts[darts[source - 1].occupant].tail) if source else v
        begin_slide(grove)
        while u != v and parent[u] == NONE:
            dart = next_pivot(grove) if parent[v] == NONE else wide(NONE)
            head = v if dart == NONE else wide(darts[dart ^ 1].tail)
            _exchange(grove, parent[head], dart)
            # Last, as the ties above are judged by the trees in which the seated darts were active.
            if dart == NONE:
                set_parent(grove.primal, v, NONE, NO_EDGE, 0.0)
            else:
                link(darts, grove.primal, dart)
            parent[head], log[rows, 0], log[rows, 1], log[rows, 2] = dart, source, head, dart
            rows += 1
        asked = _answer(grove.primal, queries, source, asked)
    return last + 1, rows


@routine
def _exchange(grove: Grove, old: int, new: int) -> None:
    """Paint the subtree that `old` enters, and give that dart to the grove in exchange for `new`.

    A slide starts with no new dart, and ends with no old one, when all that is red turns blue.
    """
    nodes, darts = grove.nodes, grove.darts
    if old != NONE:
        set_edge(nodes, old, (0, 0), (darts[old].weight, darts[old].key))
        insert(grove, old)
        red = old ^ 1
    else:
        red = end_behind(nodes, new >> 1)
        if is_blue(grove, red):
            red = far_end(grove, red)
    paint(grove, red)
    end, far = remove(nodes, darts, new) if new != NONE else (new, new)
    for changed in (end, far, old, old ^ 1):
        if changed >= 0:
            tidy(grove, changed)


@routine
def _answer(primal: Records, queries: Queries, source: int, asked: int) -> int:
    """Answer this source's queries, which start at `asked`. Returns where they end."""
    while asked < len(queries.sources) and queries.sources[asked] == source:
        one, other = queries.targets[asked, 0], queries.targets[asked, 1]
        queries.answers[asked] = min(depth(primal, one), depth(primal, other))
        asked += 1
    return asked
