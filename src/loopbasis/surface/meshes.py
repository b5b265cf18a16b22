"""The embedding of a mesh. Its holes become boundary faces."""

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged, starts_of
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped
from loopbasis.model import InputError, Mesh
from loopbasis.surface.checks import check_edge_count
from loopbasis.surface.embedding import Embedding, faces_of, windings
from loopbasis.surface.gluing import Gluing


def from_mesh(mesh: Mesh) -> tuple[Embedding, Ints]:
    """The embedding, with the mesh's own vertices and edges, and the first flag of each polygon."""
    check_edge_count(len(mesh._ends))
    real = mesh._sides >= 0
    polygons = Ragged(starts_of(real)[mesh._faces.start], mesh._sides[real])
    start, corners = grouped(polygons.items, len(mesh._ends))
    side_counts = np.diff(start)
    if (side_counts > 2).any() or (np.diff(polygons.start) < 3).any():
        raise _not_a_surface(Gluing(mesh).faults()[0].first)

    flags = 4 * polygons.items + np.int32(2) * (mesh._faces.items[real] != mesh._ends[polygons.items, 0])
    flags[corners[start[:-1][side_counts == 2] + 1]] += 1
    following = flags[next_corners(polygons)]
    turn = np.empty(4 * len(mesh._ends), np.int32)
    turn[flags ^ 2], turn[following] = following, flags ^ 2
    rim = np.column_stack([np.zeros(len(side_counts), np.bool_), side_counts == 1])
    embedding = Embedding(mesh._vertex_count, mesh._ends, turn, rim)

    fan = components(mesh._ends.size, np.column_stack([flags ^ 2, following]) >> 1)  # per dart
    first = flags[polygons.start[:-1]]
    _close_fans(mesh, embedding, fan, first)
    return embedding, first


def _not_a_surface(fault: str) -> InputError:
    return InputError(f'the mesh is not a surface: {fault}; method="search" takes any mesh')


def _close_fans(mesh: Mesh, embedding: Embedding, fan: Ints, first: Ints) -> None:
    """Add the corners of the holes. A fan of faces either surrounds its vertex or has two loose flags."""
    tails = mesh._ends.ravel()
    loose: Array = (4 * np.flatnonzero(embedding.rim[:, 1])[:, None] + [1, 3]).ravel()
    loose = loose[np.argsort(fan[loose >> 1], kind="stable")].reshape(-1, 2)
    fans = np.bincount(tails[fan == np.arange(len(fan))], minlength=mesh._vertex_count)
    open_fans = np.bincount(tails[loose[:, 0] >> 1], minlength=mesh._vertex_count)
    if len(pinched := np.flatnonzero((fans > 1) & (open_fans < fans)).astype(np.int32)):
        vertex = mesh._named(pinched[:1])[0]
        raise _not_a_surface(f"vertex {vertex} joins {fans[pinched[0]]} separate fans of faces")
    embedding.turn[loose] = loose[:, ::-1]
    if (fans > 1).any():
        _join_fans(embedding, loose.ravel().astype(np.int32), first)


def _join_fans(embedding: Embedding, loose: Ints, first: Ints) -> None:
    """Put the fans at each vertex in one rotation, so that a rim that returns there closes a hole."""
    winding = windings(embedding)
    earliest = np.full(len(winding), len(first))  # each piece is wound like its first polygon
    np.minimum.at(earliest, winding[first], np.arange(len(first)))
    faces = faces_of(embedding, loose[earliest[winding[loose]] <= earliest[winding[loose ^ 1]]])
    rims = faces.walks.items[: len(loose) // 2]
    start, order = grouped(embedding.ends.ravel()[rims >> 1], embedding.vertex_count)
    leaving = rims[order]
    arriving = embedding.turn[leaving][next_corners(Ragged(np.unique(start), leaving))]
    embedding.turn[leaving], embedding.turn[arriving] = arriving, leaving
