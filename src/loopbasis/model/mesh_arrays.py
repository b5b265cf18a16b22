"""A mesh as jobs take it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Ragged
from loopbasis.kernels.polygons import edges_of, lengths_of
from loopbasis.model.appearance import AppearanceSource, with_caps
from loopbasis.model.rounding import UNROUNDED, Rounding
from loopbasis.model.skeleton import SkeletonArrays, own_weights
from loopbasis.model.voxels import Voxels


class Link(NamedTuple):
    """One side of a periodic mesh, as a copy of another."""

    pairs: Array  # rows of a node and the node that it copies
    affine: Floats | None  # the 4 by 4 matrix that takes the second to the first, if it is stated


@dataclass(frozen=True, eq=False, kw_only=True)
class MeshArrays(SkeletonArrays):
    """`ends` are sorted, each as (smaller, larger)."""

    faces: Ragged  # each face's vertices
    sides: Ints  # over `faces.items`: the edge to the next corner, or -1 if that is the same vertex
    rounding: Rounding = UNROUNDED  # of the points, by the file that printed them
    skin: Flags | None = None  # of a solid: the vertices of the faces that only one cell has
    appearance: AppearanceSource | None = None
    opened_by: Literal["cut", "repair"] | None = None  # if its seams are meant to stay open
    voxels: Voxels | None = None  # the image that it was made of
    implied: tuple[Ragged, int] | None = None  # of these faces, the last so many are sums of the others
    gmsh: bytes | None = None  # the Gmsh file that it was read from, to be written again with the loops
    # What a reader found besides the faces. The last step of reading settles these.
    lines: Ints | None = None  # rows of two vertices
    periods: Sequence[Link] = ()
    tied: bool = False

    @cached_property
    def side_counts(self) -> Ints:
        """Per edge, how many sides of faces lie on it."""
        counts = np.zeros(len(self.ends) + 1, np.int32)  # the last is for the sides that are no edge
        np.add.at(counts, self.sides, np.int32(1))
        return counts[:-1]

    @property
    def face_count(self) -> int:
        return len(self.faces.start) - 1

    def face_edges(self) -> Ragged:
        return Ragged(self.faces.start, self.sides)

    def spanning_faces(self) -> Ragged:
        if self.implied is None or self.implied[0] is not self.faces:  # as after welding
            return self.face_edges()
        start = self.faces.start[: self.face_count + 1 - self.implied[1]]
        return Ragged(start, self.sides[: start[-1]])

    def reading(self) -> dict[str, Any]:
        joins = {name: self.steps.get(name, False) for name in ("weld", "periodic")} | {
            "lines": self.steps.get("lines", True)
        }
        if self.voxels is not None:
            joins = dict(self.voxels.choices)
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


def with_faces(mesh: MeshArrays, faces: Ragged, **fields: Any) -> MeshArrays:
    """Other faces on the same points, with their edges measured anew. What was read with the mesh stays."""
    new = mesh_arrays(mesh.points, faces)
    own = {name: getattr(new, name) for name in ("ends", "weights", "attributes", "faces", "sides")}
    return replace(mesh, **own, **fields)
