"""A closed oriented surface that can be cut along one loop after another."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array, Ints, Longs, Ragged, starts_of
from loopbasis.model.gluing import Gluing


class ClosedSurface:
    """A dart is a side of a face, and has that face on its left. Cutting adds darts, and keeps the old.

    Each cut adds two caps of one face each, so every edge is a copy of one that the surface began with.
    """

    def __init__(self, gluing: Gluing, vertex_count: int, reverse: Array) -> None:
        """`reverse` says which faces to turn over, so that all are wound alike."""
        start, face, corners = gluing.faces.start, gluing.face_of, np.arange(len(gluing.sides))
        turned = reverse[face]
        self.dart_at: Longs = np.where(turned, start[face] + start[face + 1] - 1 - corners, corners)
        self.tail: Ints = gluing.faces.items[self.dart_at]
        self.edge: Ints = gluing.sides[np.where(turned, self.dart_at[gluing.following], corners)]
        self.following = gluing.following.copy()
        pairs = gluing.pairs
        pairs = np.where(turned[pairs], self.dart_at[gluing.following[pairs]], pairs).astype(np.int32)
        self.twin: Ints = np.empty_like(self.edge)
        self.twin[pairs] = pairs[:, ::-1]
        self.dart_of: Ints = pairs[:, 0].copy()  # per edge; those of its copies run the same way
        self.old_edge: Ints = np.arange(len(pairs), dtype=np.int32)
        self.old_vertex: Ints = np.arange(vertex_count, dtype=np.int32)
        self.vertex_count, self.edge_count = vertex_count, len(pairs)
        self._start, self._cap_sizes = start, list[int]()
        self._copies: dict[int, list[int]] = {}

    @property
    def cuts(self) -> int:
        return len(self._cap_sizes) // 2

    def ends(self) -> Ints:
        darts = self.dart_of[: self.edge_count]
        return np.column_stack([self.tail[darts], self.tail[self.twin[darts]]])

    def faces(self, per_dart: Ints) -> Ragged:
        """The faces' vertices, given `tail`, or their edges, given `edge`. The caps come last."""
        start = np.append(self._start[:-1], self._start[-1] + starts_of(np.array(self._cap_sizes, np.int64)))
        return Ragged(start, per_dart[: start[-1]])

    def darts_along(self, edges: Ints, tails: Ints) -> Ints:
        darts = self.dart_of[edges]
        return np.where(self.tail[darts] == tails, darts, self.twin[darts])

    def begin_round(self, room: int) -> None:
        """Make room to cut `room` edges. `lift` takes loops of the surface as it is now."""
        self._copies = defaultdict(list)

        def grown(values: Ints, size: int) -> Ints:
            return values if len(values) >= size else np.pad(values, (0, size - len(values)))

        self.tail, self.edge, self.following, self.twin = (
            grown(values, 2 * (self.edge_count + room))
            for values in (self.tail, self.edge, self.following, self.twin)
        )
        self.dart_of = grown(self.dart_of, self.edge_count + room)
        self.old_edge = grown(self.old_edge, self.edge_count + room)
        self.old_vertex = grown(self.old_vertex, self.vertex_count + room)

    def lift(self, edges: Ints, forward: bool) -> Ints | None:
        """A loop's darts after this round's cuts, or None if it crosses one. It may run along them.

        `forward` says whether the loop takes its first edge as `dart_of` does.
        """
        wanted = self.old_edge[edges[1:]].tolist()
        twin, following, edge, old = self.twin.data, self.following.data, self.edge.data, self.old_edge.data
        for copy in self._with_copies(int(edges[0])):
            darts = [int(self.dart_of[copy] if forward else self.twin[self.dart_of[copy]])]
            for step in wanted:
                back = twin[darts[-1]]
                dart = following[darts[-1]]
                while dart != back and old[edge[dart]] != step:
                    dart = following[twin[dart]]
                if dart == back:
                    break
                darts.append(dart)
            else:
                if self.tail[twin[darts[-1]]] == self.tail[darts[0]]:
                    return np.array(darts, np.int32)
        return None

    def _with_copies(self, edge: int) -> Iterator[int]:
        waiting = [edge]
        while waiting:
            yield (edge := waiting.pop())
            waiting += self._copies.get(edge, ())

    def cut(self, loop: Ints) -> None:
        """Cut along a simple loop, and cap both sides. The right side gets the new vertices and edges."""
        size, steps = len(loop), np.arange(len(loop))
        back, edges, vertices = self.twin[loop], self.edge[loop], self.tail[loop]
        new_edges, new_vertices = self.edge_count + steps, self.vertex_count + steps
        aside, step = self.fans_between(loop, np.roll(back, 1))
        self.tail[aside], self.tail[back] = new_vertices[step], np.roll(new_vertices, -1)

        left_cap, right_cap = 2 * self.edge_count + steps[::-1], 2 * self.edge_count + size + steps
        self.tail[left_cap], self.tail[right_cap] = np.roll(vertices, -1), new_vertices
        self.following[left_cap], self.following[right_cap] = np.roll(left_cap, 1), np.roll(right_cap, -1)
        self.twin[loop], self.twin[left_cap] = left_cap, loop
        self.twin[back], self.twin[right_cap] = right_cap, back
        self.edge[left_cap], self.edge[back], self.edge[right_cap] = edges, new_edges, new_edges
        forward = self.dart_of[edges] == loop
        self.dart_of[edges] = np.where(forward, loop, left_cap)
        self.dart_of[new_edges] = np.where(forward, right_cap, back)

        self.old_edge[new_edges], self.old_vertex[new_vertices] = (
            self.old_edge[edges],
            self.old_vertex[vertices],
        )
        for edge, copy in zip(edges.tolist(), new_edges.tolist(), strict=True):
            self._copies[edge].append(copy)
        self._cap_sizes += [size, size]
        self.vertex_count += size
        self.edge_count += size

    def fans_between(self, first: Ints, last: Ints) -> tuple[Ints, Longs]:
        """The darts strictly between first[i] and last[i], turning right, and the i of each."""
        darts, which = [first[:0]], [np.zeros(0, np.int64)]
        at = np.arange(len(first))
        while len(at):
            first = self.following[self.twin[first]]
            going = first != last[at]
            first, at = first[going], at[going]
            darts.append(first)
            which.append(at)
        return np.concatenate(darts), np.concatenate(which)
