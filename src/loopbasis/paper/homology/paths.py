"""The shortest paths Π that every cycle meets unless it is null-homologous (section 6.2)."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs
from loopbasis.kernels.forest import components, leftover_edges
from loopbasis.kernels.ragged import grouped
from loopbasis.paper.mssp.first_tree import ShortestPaths, shortest_paths
from loopbasis.surface.embedding import Embedding, Faces


class Walk(NamedTuple):
    start: int
    darts: Ints  # none if the walk is a single vertex


class Meeting(NamedTuple):
    """The paths Π, with the tree that holds them and the leftover edges that they lead to."""

    paths: list[Walk]
    tree: Flags
    leftover: Ints


def tree_from(embedding: Embedding, weights: Longs, root: int) -> ShortestPaths:
    """A shortest-path tree of a connected surface. Its keys count edges."""
    tails = embedding.ends.ravel()
    return shortest_paths(tails, grouped(tails, embedding.vertex_count), weights, np.ones_like(weights), root)


def meeting_paths(embedding: Embedding, faces: Faces, weights: Longs) -> Meeting:
    """At most 4g + b shortest paths of a connected surface, all from one root.

    With the boundaries filled in, the tree's paths to the leftover edges cut the surface into a disk. A
    path to each boundary then leaves no way around one. The coforest takes the edges farthest from the
    root first, which leaves the paths short.
    """
    tails = embedding.ends.ravel()
    on_boundaries = tails[faces.walks.items[faces.walks.start[:-1][faces.boundary]] >> 1]
    root = int(on_boundaries[0]) if len(on_boundaries) else 0
    tree = tree_from(embedding, weights, root)
    in_tree = np.zeros(len(weights), np.bool_)
    in_tree[tree.parent[tree.order[1:]] >> 1] = True
    others = np.flatnonzero(~in_tree).astype(np.int32)
    others = others[np.argsort(-tree.key[embedding.ends[others]].sum(axis=1), kind="stable")]
    leftover = leftover_edges(len(faces.boundary), faces.beside, others)

    paths = []
    for v in np.union1d(embedding.ends[leftover], on_boundaries).tolist():
        darts = np.empty(tree.key[v], np.int32)
        for at in reversed(range(len(darts))):
            darts[at] = tree.parent[v]
            v = tails[darts[at]]
        paths.append(Walk(root, darts))
    return Meeting(paths, in_tree, leftover)


def needed_paths(paths: list[Walk], cover: Embedding) -> list[Walk]:
    """Those of the paths that suffice to meet every cycle that changes sheets. Long ones are dropped first.

    Testing a path takes one pass over the cover, which is far less than its sweep.
    """
    n, tails = cover.vertex_count // 2, cover.ends.ravel()
    paths = sorted(paths, key=lambda path: -len(path.darts))
    vertices = [np.append(tails[path.darts ^ 1] % n, path.start) for path in paths]
    passes, needed = np.bincount(np.concatenate(vertices), minlength=n), []
    for path, its_own in zip(paths, vertices, strict=True):
        passes[its_own] -= 1
        free = np.tile(passes == 0, 2)
        leader = components(2 * n, cover.ends[free[cover.ends[:, 0]] & free[cover.ends[:, 1]]])
        if (leader[:n] == leader[n:]).any():
            passes[its_own] += 1
            needed.append(path)
    return needed
