"""Polygon meshes."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Floats, Longs, MaybeNone, read_only
from loopbasis.model.cubical import mesh_of_mask
from loopbasis.model.holes import filled
from loopbasis.model.mesh_arrays import MeshArrays, mesh_arrays
from loopbasis.model.mesh_checks import Polygons, check_distance, checked_faces, checked_points
from loopbasis.model.seams import seams_closed, twin_edges
from loopbasis.model.simplices import two_skeleton
from loopbasis.model.skeleton import Skeleton, holding
from loopbasis.model.voxels import Connectivity
from loopbasis.model.weld import welded_mesh


class Mesh(Skeleton[MeshArrays]):
    """Any polygon complex: it need not be closed, connected, orientable or manifold.

    `edges` holds each pair of vertices that is a side of a face once, as (smaller, larger), sorted.
    `weights` holds their lengths.

    Parameters
    ----------
    vertices
        One row of coordinates per vertex, in any dimension. None gives every edge the weight 1.
    faces
        A 2-D array of vertex indices, counted from 0, or a sequence of polygons of any sizes.

    Examples
    --------
    >>> Mesh([(0, 0), (3, 0), (0, 4)], [(0, 1, 2)]).weights.tolist()
    [3.0, 4.0, 5.0]
    """

    def __init__(self, vertices: ArrayLike | None, faces: ArrayLike | Iterable[Sequence[int]]) -> None:
        points = None if vertices is None else checked_points(vertices)
        self._arrays = mesh_arrays(points, checked_faces(faces, None if points is None else len(points)))

    @staticmethod
    def from_image(
        mask: ArrayLike,
        spacing: float | Sequence[float] = 1,
        connectivity: Connectivity = "corners",
        diagonals: bool = False,
    ) -> "Mesh":
        """The mesh of an image's solid voxels. It takes memory for those, and not for their box.

        Parameters
        ----------
        mask
            An array of two or three dimensions that is true, or not zero, at the solid voxels.
        spacing
            A voxel's size: one number, or one for each axis. Its centre lies at its index times this.
        connectivity
            With "corners", each voxel is a closed cube, and loops follow the cubes' edges. With "faces",
            the voxels' centres are the vertices, and only voxels that share a face are joined.
        diagonals
            Whether loops may cross squares from corner to corner. That shortens them, and keeps their number.

        Examples
        --------
        >>> Mesh.from_image([[1, 1, 1], [1, 0, 1], [1, 1, 1]])
        <Mesh: 16 vertices, 24 edges, 8 faces>
        """
        return holding(Mesh, mesh_of_mask(mask, spacing, connectivity, diagonals))

    @staticmethod
    def from_simplices(points: ArrayLike | None, simplices: Any) -> "Mesh":
        """The mesh of a simplicial complex: its triangles, and its other edges as faces of two corners.

        Parameters
        ----------
        points
            One row of coordinates per vertex, in any dimension. None gives every edge the weight 1.
        simplices
            Lists of vertex indices, of any lengths. Their own faces need not be listed. Or a `SimplexTree`
            of GUDHI, whose filtration is ignored.

        Examples
        --------
        >>> Mesh.from_simplices(None, [(0, 1, 2, 3), (3, 4), (4, 0)])
        <Mesh: 5 vertices, 8 edges, 6 faces>
        """
        places = None if points is None else checked_points(points)
        faces = two_skeleton(simplices, None if places is None else len(places))
        return holding(Mesh, mesh_arrays(places, faces))

    @property
    def vertices(self) -> Floats | MaybeNone:
        """The coordinates as a read-only array, or None."""
        return None if self._arrays.points is None else read_only(self._arrays.points)

    @property
    def faces(self) -> Longs | Sequence[Longs]:
        """The faces, each an array of vertex indices: a 2-D array if all have one size."""
        return self._faces if isinstance(self._faces, Polygons) else read_only(self._faces)

    @cached_property
    def _faces(self) -> Longs | Polygons:
        start, corners = self._arrays.faces
        sizes, named = np.diff(start), self._arrays.named(corners)
        uniform = len(sizes) and sizes.min() == sizes.max()
        return named.reshape(len(sizes), -1) if uniform else Polygons(start, named)

    def weld(self, distance: float | Literal["auto"] = 0.0) -> "Mesh":
        """A new mesh in which coincident vertices are one, so that texture seams are closed.

        Vertices keep their numbers: the first of each group stands for it, and the others become unused.
        A face that shrinks to a point, or to an edge of another face, is left out.

        Parameters
        ----------
        distance
            Vertices this close are joined, and so are chains of them. By default only equal ones are.
            "auto" joins boundary edges that coincide, exactly or but for rounding to single precision or to
            the digits of the mesh's file. It collapses no edge, and leaves wider gaps open.

        Examples
        --------
        >>> halves = Mesh([(0, 0), (1, 0), (0, 1), (1, 0), (1, 1), (0, 1)], [(0, 1, 2), (3, 4, 5)])
        >>> halves.weld().faces.tolist()
        [[0, 1, 2], [1, 4, 2]]
        """
        if isinstance(distance, str) and distance == "auto":
            return holding(Mesh, seams_closed(self._arrays, twin_edges(self._arrays)))
        check_distance(distance)
        return holding(Mesh, welded_mesh(self._arrays, float(distance)))

    def fill_holes(self) -> "Mesh":
        """A new mesh with one more face for each hole, so that only handles count.

        The caps follow the old faces. The vertices, edges and weights stay as they are.

        Examples
        --------
        >>> Mesh(None, [(0, 1, 2), (0, 3, 1), (1, 3, 2)]).fill_holes().faces[-1].tolist()
        [0, 2, 3]
        """
        return holding(Mesh, filled(self._arrays))

    def __repr__(self) -> str:
        mesh = self._arrays
        return f"<Mesh: {mesh.vertex_count:,} vertices, {len(mesh.ends):,} edges, {mesh.face_count:,} faces>"
