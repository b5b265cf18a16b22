"""How a mesh's faces are glued along their edges, and where that fails to make a surface."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Ints, Longs
from loopbasis.kernels.forest import components
from loopbasis.kernels.polygons import next_corners
from loopbasis.kernels.ragged import grouped, owners
from loopbasis.model import Mesh


class Fault(NamedTuple):
    """One kind of place where a mesh is not a surface."""

    kind: str
    places: int
    first: str  # names the first place, and what is wrong there


class Gluing:
    """A side is named by the corner that it leaves."""

    side_counts: Longs  # per edge
    pairs: Ints  # per edge with two sides: those sides
    aligned: (
        Flags  # per pair: whether both run the same way, so that their faces are wound against each other
    )

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        start, sides = grouped(mesh._sides, len(mesh._ends))
        self.side_counts = np.diff(start)
        self.pairs = sides[np.add.outer(start[:-1][self.side_counts == 2], [0, 1])]
        tails = mesh._faces.items[self.pairs]
        self.aligned = tails[:, 0] == tails[:, 1]

    def one_sided_faces(self) -> Flags:
        """Whether each face can be carried back to itself with its winding reversed."""
        windings = 2 * owners(self._mesh._faces)[self.pairs]
        windings[:, 1] += self.aligned
        leader = components(2 * (len(self._mesh._faces.start) - 1), np.concatenate([windings, windings ^ 1]))
        one_sided: Flags = leader[0::2] == leader[1::2]
        return one_sided

    def fans(self) -> Ints:
        """For each corner, the least corner that turning about its vertex, from face to face, reaches."""
        following = next_corners(self._mesh._faces)
        one, other = self.pairs.T
        repeated = np.flatnonzero(self._mesh._sides < 0).astype(np.int32)
        links = [
            (one, np.where(self.aligned, other, following[other])),
            (following[one], np.where(self.aligned, following[other], other)),
            (repeated, following[repeated]),
        ]
        return components(len(following), np.concatenate([np.column_stack(link) for link in links]))

    def faults(self) -> list[Fault]:
        """Empty exactly when every point of the mesh lies in a disk or a half disk."""
        mesh, faults = self._mesh, []
        sides = np.add.reduceat((mesh._sides >= 0).astype(np.int32), mesh._faces.start[:-1])
        if len(flat := np.flatnonzero(sides < 3)):
            faults.append(Fault("degenerate faces", len(flat), f"face {flat[0]} has fewer than three sides"))
        if len(crowded := np.flatnonzero(self.side_counts > 2)):
            first = f"{mesh._edge_name(crowded[0])} lies in {self.side_counts[crowded[0]]} faces"
            faults.append(Fault("non-manifold edges", len(crowded), first))
        leaders = self.fans() == np.arange(len(mesh._sides))
        fans: Array = np.bincount(mesh._faces.items[leaders], minlength=mesh._vertex_count)
        fans[mesh._ends[crowded]] = 1  # their edges have been reported
        if len(pinched := np.flatnonzero(fans > 1).astype(np.int32)):
            first = f"vertex {mesh._named(pinched[:1])[0]} joins {fans[pinched[0]]} separate fans of faces"
            faults.append(Fault("non-manifold vertices", len(pinched), first))
        return faults
