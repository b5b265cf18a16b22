"""Handles and tunnels, by linking numbers mod 2.

By Alexander duality, a loop bounds inside the solid exactly when it links no loop of the surface, of
any component, once that is pushed outside; and likewise with the sides exchanged. The loops pushed
off are the support vectors, which run across the edges. The push is infinitesimal: it matters only
where such a curve crosses an edge of the loop, and it then passes above that edge exactly when the
space just above the edge is on the side to which it is pushed.

The edges whose curves pass above a loop are its *shadow*. A loop is a sum of a handle and a tunnel, and
its shadow is homologous to that tunnel. The shadow is a closed walk unless the loop pierces the surface,
so what the surface does elsewhere does not matter.
"""

from collections.abc import Callable

import numpy as np

from loopbasis.arrays import Array, Flags, Longs, Ragged, joined, list_at, starts_of
from loopbasis.kernels.dijkstra import network_of
from loopbasis.kernels.gf2_equations import WORD, sums
from loopbasis.kernels.polygons import lengths_of
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.kinds.join_piercings import FOLD_MARGIN, OVERLAP_MARGIN, joining_signature
from loopbasis.kinds.solid import SWELLING, Solid
from loopbasis.model.cycles import Place
from loopbasis.model.homology import Classes
from loopbasis.model.mesh_arrays import MeshArrays


def places_of(mesh: MeshArrays, loops: Ragged) -> list[Place | None]:
    """Per loop: "handle", "tunnel", "mixed" or "unknown", and None off the closed surfaces in space."""
    count, points = len(loops.start) - 1, mesh.points
    if points is None or points.shape[1] != 3 or (points == points[:1]).all():  # some files hold only zeros
        return [None] * count
    solid = Solid(mesh, points)
    applies = ~_any(loops, ~solid.closed)
    places: list[Place | None] = ["unknown" if closed else None for closed in applies]
    which = np.flatnonzero(applies & ~_any(loops, solid.one_sided | solid.doubled))
    if len(which):
        classes = Classes(solid.mesh, "homology", loops)
        tunnels = _tunnels(solid, classes, count + classes.missing, picked(loops, which))
        for loop, tunnel in zip(which.tolist(), tunnels, strict=True):
            if tunnel is not None:
                places[loop] = "handle" if tunnel == 0 else "tunnel" if tunnel == 1 << loop else "mixed"
    return places


def _any(loops: Ragged, marked: Flags) -> Flags:
    found: Flags = np.logical_or.reduceat(marked[loops.items], loops.start[:-1])
    return found


def _tunnels(solid: Solid, classes: Classes, rank: int, loops: Ragged) -> list[int | None]:
    """Each loop's shadow, closed up, with a bit for each cycle of the basis. None if that is not clear."""
    shadows, piercings = _untouched_shadows(solid, loops)
    pierced, blocks, links = np.flatnonzero(np.diff(piercings.start)).tolist(), [], []
    for _, words in classes.support_vectors(np.arange(rank)):
        links.append(sums(shadows, words))
        if pierced:
            blocks.append((edges := np.flatnonzero(words), words[edges]))
    rows = np.column_stack(links).astype("<i8")
    tunnels: list[int | None] = [int.from_bytes(row.tobytes(), "little") for row in rows]
    if pierced:
        ends = solid.mesh.ends
        network = network_of(solid.mesh.vertex_count, ends, lengths_of(solid.points, ends))
        signature_of = _signatures(blocks, len(ends))
        for loop in pierced:
            places = list_at(piercings, loop)
            margin = FOLD_MARGIN if np.isin(places, ends[list_at(loops, loop)]).any() else OVERLAP_MARGIN
            joining = joining_signature(network, places.tolist(), margin, signature_of)
            tunnels[loop] = None if joining is None else joining ^ (tunnels[loop] or 0)
    return tunnels


def _untouched_shadows(solid: Solid, loops: Ragged) -> tuple[Ragged, Ragged]:
    """Each loop's shadow and its loose ends. Where faces only touch, shrinking or swelling parts them."""
    shadows, piercings, flaws = _shadows(solid, loops, 0.0)
    for swelling in -SWELLING, SWELLING:
        if len(again := np.flatnonzero(flaws)):
            other_shadows, other_piercings, other_flaws = _shadows(solid, picked(loops, again), swelling)
            better, choice = np.flatnonzero(other_flaws < flaws[again]), np.arange(len(flaws))
            choice[again[better]], flaws[again[better]] = len(flaws) + better, other_flaws[better]
            shadows = picked(joined([shadows, other_shadows]), choice)
            piercings = picked(joined([piercings, other_piercings]), choice)
    return shadows, piercings


def _shadows(solid: Solid, loops: Ragged, swelling: float) -> tuple[Ragged, Ragged, Longs]:
    """Also, for each loop, how many loose ends and edges within an overlap it has."""
    edges, places = np.unique(loops.items, return_inverse=True)
    curtains, overlapped = solid.curtains(edges, swelling)
    start, items = picked(curtains, places)
    shadows = Ragged(start[loops.start], items)
    ends = owners(shadows).astype(np.int64)[:, None] << 32 | solid.mesh.ends[items]
    ends, counts = np.unique(ends, return_counts=True)
    loop, vertex = np.divmod(ends[counts % 2 == 1], 2**32)
    loose = np.bincount(loop, None, len(loops.start) - 1)
    flaws = loose + np.diff(starts_of(overlapped[places])[loops.start])
    return shadows, Ragged(starts_of(loose), vertex.astype(np.int32)), flaws


def _signatures(blocks: list[tuple[Array, Longs]], edge_count: int) -> Callable[[int], int]:
    """From the edges and words of each block of support vectors, a function that gives an edge's bits."""
    edges, words = (np.concatenate(column) for column in zip(*blocks, strict=True))
    shifts = np.repeat(WORD * np.arange(len(blocks)), [len(block[0]) for block in blocks])
    entries, unsigned = grouped(edges.astype(np.int32), edge_count), words.view(np.uint64)
    return lambda edge: sum(int(unsigned[at]) << int(shifts[at]) for at in list_at(entries, edge).tolist())
