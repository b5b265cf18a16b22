"""New surfaces from old: cutting (section 2) and the cyclic double cover (section 6.1)."""

import numpy as np

from loopbasis.arrays import Array, Flags, Ints
from loopbasis.jit.decorators import kernel
from loopbasis.surface.embedding import Embedding, flags_of


def double_cover(embedding: Embedding, odd: Flags) -> Embedding:
    """The cover in which the `odd` edges change sheets.

    On sheet z, vertex v is v + zn, and edge e + zm is the lift of e whose end 0 is there.
    """
    n, flags = embedding.vertex_count, flags_of(embedding)
    crosses = np.outer(odd, [False, False, True, True]).ravel()  # the flag is not on its edge's sheet
    changes = crosses ^ crosses[embedding.turn]
    turn = [embedding.turn + np.int32(len(flags)) * sheet for sheet in (changes, ~changes)]
    away = crosses[::2].reshape(-1, 2)
    ends = [embedding.ends + np.int32(n) * sheet for sheet in (away, ~away)]
    return Embedding(2 * n, np.concatenate(ends), np.concatenate(turn), np.tile(embedding.rim, (2, 1)))


def lifted(darts: Array, odd: Flags) -> Ints:
    """The lift to the double cover of a walk that starts on sheet 0."""
    crosses = odd[darts >> 1]
    after = np.logical_xor.accumulate(crosses)
    sheet = np.where(darts & 1, after, after ^ crosses)
    lift: Ints = (darts + 2 * len(odd) * sheet).astype(np.int32)
    return lift


def cut(embedding: Embedding, darts: Ints) -> Embedding:
    """Cut along a simple path or cycle, and mark what opens as boundary.

    Edge m + i is the copy of the i-th edge, and takes over its side 1; the new boundary is then on side 1
    of the original. Vertex n + i is the copy of the vertex between edges i and i + 1.
    """
    edges, tails = darts >> 1, embedding.ends.ravel()
    joints = len(darts) - int(tails[darts[0]] != tails[darts[-1] ^ 1])
    opened = Embedding(
        embedding.vertex_count + joints,
        np.concatenate([embedding.ends, embedding.ends[edges]]),
        np.concatenate([embedding.turn, np.empty(4 * len(edges), np.int32)]),
        np.concatenate([embedding.rim, embedding.rim[edges]]),
    )
    opened.rim[edges, 1] = opened.rim[len(embedding.ends) :, 0] = True
    _double_edges(opened.turn, edges, len(embedding.ends))
    _split_vertices(opened.turn, opened.ends.ravel(), darts, embedding.vertex_count, joints)
    return opened


@kernel
def _double_edges(turn: Ints, edges: Ints, first_copy: int) -> None:
    """Lay a copy along side 1 of each edge, with a face of degree two between them."""
    for i in range(len(edges)):
        for end in range(2):
            flag, copy = 4 * edges[i] + 2 * end + 1, 4 * (first_copy + i) + 2 * end + 1
            turn[copy], turn[turn[flag]] = turn[flag], copy
            turn[flag], turn[copy ^ 1] = copy ^ 1, flag


@kernel
def _split_vertices(turn: Ints, tails: Ints, darts: Ints, first_vertex: int, joints: int) -> None:
    """Merge the faces of degree two where they meet, which parts the edges on their left and right."""
    first_copy = len(tails) - 2 * len(darts)
    for i in range(joints):
        j = (i + 1) % len(darts)
        inner = 2 * (darts[i] ^ 1) + 1
        flag = inner
        while flag >> 1 != darts[j] and flag >> 1 != first_copy + 2 * j + (darts[j] & 1):
            tails[flag >> 1] = first_vertex + i
            flag = turn[flag ^ 1]
        tails[flag >> 1] = first_vertex + i
        one, other = turn[inner], turn[flag ^ 1]
        turn[inner], turn[flag ^ 1] = flag ^ 1, inner
        turn[one], turn[other] = other, one
