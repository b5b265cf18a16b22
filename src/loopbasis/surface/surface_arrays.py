"""A surface as jobs take it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loopbasis.arrays import Array, Flags, Longs, Ragged, joined
from loopbasis.kernels.ragged import picked
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.surface.embedding import Embedding, Faces
from loopbasis.surface.rotations import to_rotations


@dataclass(frozen=True, eq=False, kw_only=True)
class SurfaceArrays(SkeletonArrays):
    embedding: Embedding
    faces: Faces
    given_rotations: tuple[Ragged, Flags] | None = None  # as `rotation_system`, if it was built from one
    originals: tuple[Array, Longs] | None = None  # each vertex and edge in the surface that this came from

    @cached_property
    def rotation_system(self) -> tuple[Ragged, Flags]:
        """Each vertex's edges in cyclic order, and the twisted edges."""
        return self.given_rotations or to_rotations(self.embedding)

    def face_edges(self) -> Ragged:
        """The faces that are not boundaries, so that every edge is listed.

        An edge between two boundaries is listed as a polygon that goes there and back, and bounds nothing.
        """
        start, flags = picked(self.faces.walks, np.flatnonzero(~self.faces.boundary))
        bare = np.flatnonzero(self.embedding.rim.all(axis=1)).astype(np.int32)
        return joined([Ragged(start, flags >> 2), Ragged(2 * np.arange(len(bare) + 1), bare.repeat(2))])
