"""A mesh again, from a surface that has been cut: its old faces, and triangles for the caps."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs, Ragged, joined, starts_of
from loopbasis.kernels.ragged import picked
from loopbasis.kernels.triangulation import in_unit_box, triangle_corners
from loopbasis.model.mesh_arrays import MeshArrays, mesh_arrays
from loopbasis.surgery.caps import Caps, capped
from loopbasis.surgery.closed_surface import ClosedSurface
from loopbasis.surgery.crossings import Shape
from loopbasis.surgery.move_apart import moved_apart
from loopbasis.surgery.split import Split, with_sides
from loopbasis.surgery.thicken import Moves, Thickened, thickened


class Assembly:
    """`points` have the two sides of each cut barely apart. The first `holes` holes are filled."""

    def __init__(
        self, apart: Split, surface: ClosedSurface, holes: int, other_cap: Flags | None = None
    ) -> None:
        mesh, count = apart.mesh, surface.vertex_count
        self._apart, self._copied = apart, surface.old_vertex[:count]
        self._faces = Ragged(mesh.faces.start, surface.tail[surface.dart_at[with_sides(mesh.face_edges())]])
        space = mesh.points_in_space()
        space = None if space is None else in_unit_box(space)[self._copied]
        self._caps: Caps = capped(space, count, surface.faces(surface.tail), surface.cuts, holes, other_cap)
        self._old = apart.vertices[self._copied]
        self.points = None if mesh.points is None else mesh.points[self._copied]
        self._forward = np.zeros(0, np.bool_)
        if self.points is not None and (holes or np.bincount(self._old).max(initial=0) > 1):
            self.points, self._forward = moved_apart(self.points, self._old, self._faces, self._caps)

    def thickened(self, thickness: float | None, earlier: Moves | None) -> Thickened:
        """For a surface in space that has a cut or a filled hole."""
        mesh, old = self._apart.mesh, self._old
        assert self.points is not None
        assert mesh.points is not None
        corners = triangle_corners(mesh.points, mesh.faces)
        thin = Shape(self.points, np.vstack([self._faces.items[corners], self._caps.triangles]))
        # Sheets that met in the input did not cross there, so their copies of a vertex count as one.
        one_copy: Ints = np.zeros(old.max() + 1, np.int32)
        np.maximum.at(one_copy, old, self._copied)
        before = Shape(mesh.points, one_copy[old[self._faces.items[corners]]])
        return thickened(
            thin, before, self._caps, self._forward, np.bincount(old)[old] > 1, thickness, earlier
        )

    def built(self, points: Floats | None) -> "Built":
        caps, copied = self._caps, self._copied
        fans = picked(caps.polygons, caps.centred)
        triangles = Ragged(starts_of(np.full(len(caps.triangles), 3)), caps.triangles.ravel())
        like = np.append(copied, copied[fans.items[fans.start[:-1]]])  # a centre looks like a cap's corner
        appearance = self._apart.mesh.appearance_with(Ragged(triangles.start, like[triangles.items]), like)
        mesh = replace(
            mesh_arrays(points, joined([self._faces, triangles]), len(like)), appearance=appearance
        )
        old_vertex = np.pad(self._old, (0, len(caps.centred)), constant_values=-1)
        return Built(
            mesh, old_vertex, np.pad(self._apart.faces, (0, len(caps.triangles)), constant_values=-1)
        )


class Built(NamedTuple):
    mesh: MeshArrays
    old_vertex: Longs  # -1 at a cap's centre
    old_face: Longs  # -1 for a cap
