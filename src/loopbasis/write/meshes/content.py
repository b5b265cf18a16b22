"""All that there is to write. A writer takes what its format holds, and what is left gets a warning."""

from pathlib import Path

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Ragged, spans, starts_of
from loopbasis.errors import InputError, listed, shown
from loopbasis.kernels.triangulation import triangle_corners
from loopbasis.model.appearance import (
    COLOUR,
    GROUP,
    MATERIAL,
    OBJECT,
    OPEN_SEAMS,
    Appearance,
    last_corners,
    rearranged,
)
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.write.meshes.diagonals import with_own_diagonals
from loopbasis.write.meshes.side_files import SideFiles
from loopbasis.write.polylines import required_coordinates

NO_POINTS = "the mesh has no coordinates, so it cannot be written; --json gives its faces"


class Content:
    """Each face has three corners or more: a smaller one repeats its last."""

    def __init__(self, mesh: MeshArrays, look: Appearance, path: Path, format: str) -> None:
        self.points, self.faces, self.format = required_coordinates(mesh, NO_POINTS), mesh.faces, format
        self.edge_count = len(mesh.ends)
        if ((sizes := np.diff(mesh.faces.start)) < 3).any():
            first, padded = mesh.faces.start[:-1], np.maximum(sizes, 3)
            corners = np.minimum(spans(first, padded), np.repeat(first + sizes - 1, padded))
            self.faces = Ragged(starts_of(padded), mesh.faces.items[corners])
            look = rearranged(look, slice(None), slice(None), corners)
        self.look, self.side_files = look, SideFiles(path, look)
        self.vertex, self.face, self.uv = dict(look.vertex), dict(look.face), look.uv  # not yet taken
        self.has_placing = bool(look.footer or look.transforms or any(look.metadata.values()))
        self.data = dict(look.data)
        self.remarks = [f"SPACE={look.space}"] * bool(look.space) + [OPEN_SEAMS] * bool(mesh.opened_by)
        self.notes: list[str] = []
        self.lost = ["more than three coordinates"] * (mesh.points is not None and mesh.points.shape[1] > 3)

    def take_uv(self) -> Floats | None:
        uv, self.uv = self.uv, None
        return uv

    def take_vertex_uv(self) -> Floats | None:
        """The texture coordinates, if each vertex has only one pair."""
        if self.uv is None or last_corners(self.faces, self.uv)[1].any():
            return None
        uv = np.zeros((len(self.points), 2))
        uv[self.faces.items] = np.nan_to_num(self.uv)
        self.uv = None
        return uv

    def triangles(self) -> tuple[Ints, Array]:
        """Rows of vertices, and the face of each row. This may add vertices, so call it first."""
        corners = triangle_corners(self.points, self.faces)
        if len(corners) >= len(self.faces.start):
            self.lost.append("polygons, which are cut into triangles")
        face_of = np.searchsorted(self.faces.start, corners[:, 0], "right") - 1
        cut = with_own_diagonals(self.points, self.faces, corners, face_of)
        self.points = cut.points
        self.vertex = {name: values[cut.old_vertex] for name, values in self.vertex.items()}
        return cut.triangles, cut.face_of

    def single_points(self) -> Array:
        if np.abs(self.points).max(initial=0) > np.finfo(np.float32).max:
            raise InputError("the coordinates are too large for this format's single precision; write PLY")
        return self.points.astype(np.float32)

    def losses(self, title: str) -> list[str]:
        """A name for the whole mesh is no loss. Nor are smoothing groups, which only steer normals."""
        lost = [f"{kind} colours" for kind in ("vertex", "face") if COLOUR in getattr(self, kind)]
        if self.uv is not None:
            torn = self.format in ("off", "vtk", "vtp", "vtu") and last_corners(self.faces, self.uv)[1].any()
            lost.append("texture coordinates" + " with seams" * bool(torn))
        lost += ["materials"] * (MATERIAL in self.face)
        lost += [key[1:] for key in (GROUP, OBJECT) if len(set(self.face.get(key, ()))) > 1]
        if fields := [name for name in self.vertex | self.face | self.data if not name.startswith("\0")]:
            lost.append(f"the field{'s' * (len(fields) > 1)} {listed(fields)}")
        lost += ["the volume geometry or other metadata"] * self.has_placing + self.lost
        notes = [f"{title} cannot hold {'; '.join(lost)}"] * bool(lost)
        notes += [f"it lacks the input's {thing}" for thing in self.look.unread]
        missing = self.side_files.missing
        return (
            notes
            + [f"it refers to {shown(name)}, which could not be copied" for name in missing]
            + self.notes
        )


def as_bytes(colours: Floats) -> Array:
    return np.rint(255 * np.clip(np.nan_to_num(colours), 0, 1)).astype(np.uint8)
