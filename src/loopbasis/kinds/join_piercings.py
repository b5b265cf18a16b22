"""Undoing a small self-crossing, by joining the places where a loop pierces the surface.

Pulling the loop back out moves the places where it enters and leaves toward each other along the surface,
until they meet. Different ways to do so can give different labels, so one is taken only if all that
are homologically different are clearly longer.
"""

import heapq
from collections.abc import Callable
from functools import reduce
from operator import xor

from loopbasis.arrays import list_at
from loopbasis.kernels.dijkstra import Network

# How much longer every other way must be: at a fold on the loop itself, and where it runs into another part.
FOLD_MARGIN, OVERLAP_MARGIN = 2, 4
MOST_VERTICES = 20_000  # a crossing that takes more to undo is not small


class _Groups:
    """Union-find over the piercings, which knows the signature of the way from each to its leader."""

    def __init__(self, members: list[int]) -> None:
        self._above = {v: (v, 0) for v in members}
        self.odd = set(members)  # the leaders of groups that cannot pair off

    def find(self, v: int) -> tuple[int, int]:
        leader, signature = self._above[v]
        while (step := self._above[leader])[0] != leader:
            leader, signature = step[0], signature ^ step[1]
        self._above[v] = leader, signature
        return leader, signature

    def join(self, u: int, v: int, signature: int) -> bool:
        """Add a way from u to v. False if there is one already, of another class."""
        (u, to_u), (v, to_v) = self.find(u), self.find(v)
        if u == v:
            return to_u ^ to_v == signature
        self._above[v] = u, to_u ^ to_v ^ signature
        if v in self.odd:
            self.odd ^= {u, v}
        return True


def joining_signature(
    network: Network, piercings: list[int], margin: float, signature_of: Callable[[int], int]
) -> int | None:
    """The signature of short paths that join these vertices in pairs, or None if it is not clear.

    Regions grow from all of them at one speed. An entry of the queue is the length of the way that it
    would complete, or twice the distance of the vertex that it would reach.
    """
    groups, limit = _Groups(piercings), float("inf")
    reached: dict[int, tuple[float, int, int]] = {}  # the distance, the nearest piercing, and the signature
    queue = [(0.0, False, v, v, 0) for v in piercings]
    while queue and queue[0][0] <= limit:
        key, meets, v, source, signature = heapq.heappop(queue)
        if meets and not groups.join(source, v, signature):
            return None
        if meets and not groups.odd:
            limit = min(limit, margin * key)
        if meets or v in reached:
            continue
        reached[v] = key / 2, source, signature
        if len(reached) > MOST_VERTICES:
            return None
        for dart in list_at(network.leaving, v).tolist():
            head, length = int(network.tails[dart ^ 1]), key / 2 + float(network.weights[dart >> 1])
            onward = signature ^ signature_of(dart >> 1)
            if head not in reached:
                heapq.heappush(queue, (2 * length, False, head, source, onward))
            elif (there := reached[head])[1:] != (source, onward):
                heapq.heappush(queue, (length + there[0], True, there[1], source, onward ^ there[2]))
    return None if groups.odd else reduce(xor, (groups.find(v)[1] for v in piercings))
