"""One component of a surface, oriented. A one-sided component gives its orientable double cover.

A flag picks a direction along its edge and a side, so the flags are the darts of that cover. The cover of
an orientable component is two mirror images, and only the one that holds the first flag is built.
"""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.surface.embedding import Embedding


class Oriented(NamedTuple):
    """Darts 2e and 2e + 1 are each other's reverse. Dart 0, vertex 0 and face 0 are the first flag's."""

    tail: Ints  # per dart
    leaving: Ragged  # each vertex's darts
    face: Ints  # per dart
    walks: Ragged  # each face's darts, in walking order
    place: Ints  # per dart: its index in `walks.items`


def oriented(embedding: Embedding, first: int) -> tuple[Oriented, Ints]:
    """The graph, numbered breadth first so that neighbours lie close in memory, and each dart's flag."""
    most = len(embedding.turn)
    dart_of = np.full(most, -1, np.int32)
    flag_of, tail, queue = (np.empty(most, np.int32) for _ in range(3))
    leaving = Ragged(np.zeros(2 * embedding.vertex_count + 1, np.int64), np.empty(most, np.int32))
    vertices = _explore(embedding.turn, first, queue, dart_of, flag_of, tail, leaving)
    darts = int(leaving.start[vertices])
    graph = Oriented(
        tail[:darts],
        Ragged(leaving.start[: vertices + 1], leaving.items[:darts]),
        np.full(darts, -1, np.int32),
        Ragged(np.zeros(darts + 1, np.int64), np.empty(darts, np.int32)),
        np.empty(darts, np.int32),
    )
    faces = _walk_faces(dart_of[embedding.turn[flag_of[:darts] ^ 2]], graph)
    return graph._replace(walks=Ragged(graph.walks.start[: faces + 1], graph.walks.items)), flag_of[:darts]


def lifts_of(embedding: Embedding, graph: Oriented, flags: Ints) -> Longs:
    """Per vertex of the embedding, a row of its two vertices in `graph`: equal if it has one, -1 if none."""
    below = embedding.ends.ravel()[flags[graph.leaving.items[graph.leaving.start[:-1]]] >> 1]
    lifts, above = np.full((embedding.vertex_count, 2), -1), np.arange(len(below))
    lifts[below, 0] = lifts[below, 1] = above
    second = lifts[below, 0] != above
    lifts[below[second], 1] = above[second]
    return lifts


@kernel
def _explore(
    turn: Ints, first: int, queue: Ints, dart_of: Ints, flag_of: Ints, tail: Ints, leaving: Ragged
) -> int:
    """Number the vertices and darts. The queue holds a flag at the far end of each edge seen."""
    dart_of[first], dart_of[first ^ 3], flag_of[0], flag_of[1] = 0, 1, first, first ^ 3
    queue[0], queue[1], tail[0], tail[1] = first, first ^ 3, -1, -1
    vertices, listed, darts, size, i = 0, 0, 2, 2, 0
    while i < size:
        flag = queue[i]
        i += 1
        while dart_of[flag] < 0 or tail[dart_of[flag]] < 0:
            if dart_of[flag] < 0:
                dart_of[flag], dart_of[flag ^ 3] = darts, darts + 1
                flag_of[darts], flag_of[darts + 1] = flag, flag ^ 3
                tail[darts + 1], queue[size] = -1, flag ^ 3
                darts += 2
                size += 1
            tail[dart_of[flag]], leaving.items[listed] = vertices, dart_of[flag]
            listed += 1
            flag = turn[flag ^ 1]
        if listed > leaving.start[vertices]:
            vertices += 1
            leaving.start[vertices] = listed
    return vertices


@kernel
def _walk_faces(following: Ints, graph: Oriented) -> int:
    faces = size = 0
    for dart in range(len(following)):
        if graph.face[dart] < 0:
            while graph.face[dart] < 0:
                graph.face[dart], graph.place[dart], graph.walks.items[size] = faces, size, dart
                size += 1
                dart = following[dart]
            faces += 1
            graph.walks.start[faces] = size
    return faces
