"""A mesh as jobs take it."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Ragged
from loopbasis.kernels.polygons import edges_of, lengths_of
from loopbasis.model.appearance import AppearanceSource, with_caps
from loopbasis.model.rounding import UNROUNDED, Rounding
from loopbasis.model.skeleton import SkeletonArrays, own_weights


@dataclass(frozen=True, eq=False, kw_only=True)
class MeshArrays(SkeletonArrays):
    """`ends` are sorted, each as (smaller, larger)."""

    faces: Ragged  # each face's vertices
    sides: Ints  # over `faces.items`: the edge to the next corner, or -1 if that is the same vertex
    rounding: Rounding = UNROUNDED  # of the points, by the file that printed them
    skin: Flags | None = None  # of a solid: the vertices of the faces that only one cell has
    appearance: AppearanceSource | None = None

    @property
    def face_count(self) -> int:
        return len(self.faces.start) - 1

    def face_edges(self) -> Ragged:
        return Ragged(self.faces.start, self.sides)

    def reading(self) -> dict[str, Any]:
        joins = {name: self.steps.get(name, False) for name in ("weld", "periodic")}
        return self._reading(1 if self.points is None else "length", **joins) | {"faces": self.face_count}

    def appearance_with(self, caps: Ragged, vertices: Array | slice = slice(None)) -> AppearanceSource | None:
        """For these faces followed by caps on these vertices."""
        if self.appearance is None:
            return None
        return partial(with_caps, self.appearance, self.faces, caps, vertices)


def with_lengths_of(mesh: MeshArrays, old: MeshArrays, old_edges: Array | slice) -> MeshArrays:
    """Each edge is as long as the one that it copies. Across a period, coordinates do not tell that."""
    if old.points is None:
        return mesh
    lengths = old.attributes["length"][old_edges]
    return replace(mesh, weights=lengths, attributes=dict.fromkeys(mesh.attributes, lengths))


def mesh_arrays(points: Floats | None, faces: Ragged, count: int | None = None) -> MeshArrays:
    """From valid points and faces. The edges weigh their lengths, or 1 if there are no points.

    A `count` of vertices keeps the faces' numbers as they are, however few of them are used.
    """
    labels = None
    if count is None:
        count = int(faces.items.max(initial=-1)) + 1 if points is None else len(points)
        if points is None and count > 2 * len(faces.items):  # take no memory for the unused numbers
            used, corners = np.unique(faces.items, return_inverse=True)
            count, labels = len(used), used.astype(np.int64)
            faces = Ragged(faces.start, corners.astype(np.int32))
    ends, sides = edges_of(faces, count)
    weights = own_weights(None if points is None else lengths_of(points, ends), ends, labels)
    return MeshArrays(
        vertex_count=count,
        ends=ends,
        weights=weights,
        attributes=dict.fromkeys(["weight"] if points is None else ["weight", "length"], weights),
        labels=labels,
        points=points,
        faces=faces,
        sides=sides,
    )
