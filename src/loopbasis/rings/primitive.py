"""Primitive rings: the cycles that hold a shortest path between any two of their vertices.

They are the shortest-path rings of Franzblau, Physical Review B 44, 4925 (1991).
"""

from typing import Any

import numpy as np

from loopbasis.arrays import Ints, Ragged, first_lists, joined
from loopbasis.kernels.ragged import picked
from loopbasis.memory import check_memory
from loopbasis.model.families import Families
from loopbasis.model.nets import is_infinite
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.progress import Report
from loopbasis.rings.covers import wide_torus
from loopbasis.rings.levels import tolerance_of
from loopbasis.rings.listed import checked_limit, first_translates, listed
from loopbasis.rings.reach import reach_of
from loopbasis.rings.shortcuts import new_arc, new_balls, rings_at_roots

DART_BYTES = 100  # for each edge of a ring, on its way into a result


def find_primitive(source: SkeletonArrays, options: dict[str, Any], report: Report) -> Families:
    """Each ring as a family of its own. Progress counts the vertices that are searched from."""
    limit = checked_limit(source, options, "a graph can have exponentially many primitive rings")
    shifts = source.shifts if is_infinite(source) else None
    if shifts is None:
        rings = _search(source, np.arange(source.vertex_count, dtype=np.int32), limit, report)
    else:
        # A ring and its shortcut form cycles that are lighter than it. None wraps, so both are the net's.
        torus = wide_torus(source, shifts, limit)
        rings = torus.in_cell(
            _search(torus.graph, np.flatnonzero(torus.home).astype(np.int32), limit, report)
        )
        if not torus.home.all():  # a ring is found from each copy of its least vertex
            rings = picked(rings, np.unique(first_translates(rings, shifts)))
    return listed(source, shifts, rings, np.arange(len(rings.start) - 1), options)


def _search(graph: SkeletonArrays, roots: Ints, limit: float, report: Report) -> Ragged:
    """The rings up to `limit` whose least vertex is a root, as darts."""
    reach = reach_of(graph.vertex_count, graph.ends, graph.weights)
    balls, arc = new_balls(graph.vertex_count, limit / 2), new_arc(graph.vertex_count, 2 * len(graph.ends))
    parts, done, room, kept = [], 0, 4 * len(graph.ends) + 1, 0
    report(0, len(roots))
    while done < len(roots):
        check_memory(DART_BYTES * (kept + room), "the primitive rings", "give a lower max_weight")
        found = Ragged(np.zeros(room + 2, np.int64), np.empty(room, np.int32))
        more, count = rings_at_roots(reach, balls, arc, roots[done:], tolerance_of(graph.weights), found)
        parts.append(first_lists(found, count))
        done, room, kept = done + more, room if more else 2 * room, kept + len(parts[-1].items)
        report(done, len(roots))
    return joined(parts)
