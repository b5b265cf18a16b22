"""All the trees of a sweep, kept so that the depth of any vertex in any of them takes O(log k) time.

The k sources are halved again and again. Within a run of sources, a vertex whose parent never changes is
contracted into its nearest ancestor whose parent does. A query descends through the runs that hold its
source and adds up the contracted paths. With p pivots that takes O(n + p log k) space. Nothing is
subtracted, so a light path beside heavy ones keeps its precision.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Longs, starts_of
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.ragged import grouped
from loopbasis.kernels.splay import NONE
from loopbasis.paper.mssp.lengths import Lengths
from loopbasis.paper.mssp.sweep import Sweep
from loopbasis.surface.oriented import Oriented


class Links(NamedTuple):
    """Ways up a tree. An entry stands for one vertex in one run of sources."""

    up: Longs  # the entry that is reached; negative at the root
    length: Floats


class Changes(NamedTuple):
    """In order of source: from that source on, the entry has another link."""

    source: Longs
    entry: Longs
    links: Links


class History:
    """Sources are numbered as in `Sweep`."""

    pivots: int

    def __init__(self, graph: Oriented, lengths: Lengths) -> None:
        sweep = Sweep(graph, lengths)
        self._tail, self._first = graph.tail, sweep.parent.copy()
        sources = int(graph.walks.start[1])
        source, vertex, dart = np.ascontiguousarray(sweep.changes(sources).T)
        self.pivots = sweep.pivots
        del sweep
        self._start, order = grouped(vertex, len(self._first))
        self._source, self._dart = source[order], dart[order]

        def links(darts: Ints) -> Links:
            up = np.where(darts == NONE, NONE, graph.tail[darts]).astype(np.int64)
            return Links(up, np.where(darts == NONE, 0.0, lengths.reported[darts >> 1]))

        self._levels = sources.bit_length()
        changes = Changes(source.astype(np.int64), vertex.astype(np.int64), links(dart))
        self._table = _table_of(links(self._first), changes, self._levels)

    def distances(self, sources: Array, targets: Array) -> Floats:
        found = np.zeros(len(sources))
        _descend(self._table, self._levels, sources.astype(np.int64), targets.astype(np.int64), found)
        return found

    def path(self, source: int, targets: Array) -> Longs:
        """The darts from the source to whichever target takes the fewest. All are walked back in step."""
        heads: list[int] = targets.tolist()
        ways: list[list[int]] = [[] for _ in heads]
        while True:
            for i, darts in enumerate(ways):
                dart = self._entering(source, heads[i])
                if dart == NONE:
                    return np.array(darts[::-1], np.int64)
                darts.append(dart)
                heads[i] = self._tail[dart]

    def _entering(self, source: int, vertex: int) -> int:
        """The vertex's dart in the tree of this source, by a binary search among all that it has had."""
        first, last = self._start[vertex : vertex + 2]
        changes = self._source[first:last].searchsorted(source, "right")
        return int(self._dart[first + changes - 1] if changes else self._first[vertex])


def _table_of(links: Links, changes: Changes, levels: int) -> Links:
    """Row 2e + h leads from entry e to the entry that stands for it in half h of its run.

    The first entries are the vertices. `links` holds each entry's link for the first source of its run.
    """
    parts, entries = [], 0
    for level in reversed(range(levels)):
        entries += len(links.up)
        rows, changes = _halved(links, changes, 1 << level)
        kept = np.zeros(len(rows.up), np.bool_)
        kept[changes.entry] = True
        links = Links(rows.up[kept], rows.length[kept])
        rows.up[kept], rows.length[kept] = np.flatnonzero(kept), 0
        _contract(rows, kept.copy(), np.empty_like(rows.up))
        number = starts_of(kept)
        rows = rows._replace(up=np.where(rows.up < 0, NONE, number[np.maximum(rows.up, 0)]))
        links = _continued(links, rows)
        changes = Changes(changes.source, number[changes.entry], _continued(changes.links, rows))
        parts.append(rows._replace(up=np.where(rows.up < 0, NONE, rows.up + entries)))
    return Links(*map(np.concatenate, zip(*parts, strict=True)))


def _halved(links: Links, changes: Changes, half: int) -> tuple[Links, Changes]:
    """The links and the changes of both halves of each run, by row. A half has `half` sources."""
    rows = Links(2 * links.up.repeat(2), links.length.repeat(2))
    rows.up[1::2] += 1
    _apply(changes, changes.source % (2 * half) <= half, rows)
    inner = changes.source % half > 0
    source, (up, length) = changes.source[inner], changes.links
    side = source // half % 2
    return rows, Changes(source, 2 * changes.entry[inner] + side, Links(2 * up[inner] + side, length[inner]))


def _continued(links: Links, rows: Links) -> Links:
    """Links that end at rows, followed on to the next entries."""
    root, row = links.up < 0, np.maximum(links.up, 0)
    return Links(np.where(root, NONE, rows.up[row]), links.length + np.where(root, 0, rows.length[row]))


@kernel
def _apply(changes: Changes, early: Flags, rows: Links) -> None:
    """Bring the rows of the second halves forward to their first sources."""
    for i in range(len(early)):
        if early[i]:
            row = 2 * changes.entry[i] + 1
            rows.up[row], rows.length[row] = 2 * changes.links.up[i] + 1, changes.links.length[i]


@kernel
def _contract(rows: Links, done: Flags, stack: Longs) -> None:
    """Lead each row straight to the root, or to its nearest ancestor that is `done` and leads to itself."""
    for first in range(len(done)):
        row, size = first, 0
        while row >= 0 and not done[row]:
            stack[size], done[row] = row, True
            row, size = rows.up[row], size + 1
        for at in range(size - 1, -1, -1):
            row, parent = stack[at], rows.up[stack[at]]
            if parent >= 0:
                rows.up[row] = rows.up[parent]
                rows.length[row] += rows.length[parent]


@kernel
def _descend(table: Links, levels: int, sources: Longs, targets: Longs, found: Floats) -> None:
    for query in range(len(sources)):
        entry, level = targets[query], levels
        while entry != NONE:
            level -= 1
            row = 2 * entry + (sources[query] >> level & 1)
            found[query] += table.length[row]
            entry = table.up[row]
