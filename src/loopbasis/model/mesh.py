"""Polygon meshes."""

from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from itertools import chain
from numbers import Real
from types import MappingProxyType
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Floats, Ints, Longs, Ragged, read_only, starts_of
from loopbasis.model.errors import SIZE_LIMIT, InputError, check_size, shown
from loopbasis.model.skeleton import Skeleton
from loopbasis.model.weights import checked_weights
from loopbasis.model.weld import first_equal, first_near


class Polygons(Sequence[Longs]):
    """Faces of differing sizes, stored end to end. Readers hand these to `Mesh`, which checks them."""

    def __init__(self, start: Longs, corners: Array) -> None:
        self._start, self._corners = start, corners

    def __len__(self) -> int:
        return len(self._start) - 1

    @overload
    def __getitem__(self, index: int) -> Longs: ...
    @overload
    def __getitem__(self, index: slice) -> list[Longs]: ...
    def __getitem__(self, index: int | slice) -> Longs | list[Longs]:
        if isinstance(index, slice):
            return [self[face] for face in range(len(self))[index]]
        face = range(len(self))[index]
        return read_only(self._corners[self._start[face] : self._start[face + 1]].astype(np.int64))

    def __repr__(self) -> str:
        return f"<{len(self):,} polygons>"


class Mesh(Skeleton):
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

    _points: Floats | None
    _faces: Ragged  # each face's vertices
    _sides: Ints  # over `_faces.items`: the edge to the next corner, or -1 if that is the same vertex
    _steps: Mapping[str, Any] = MappingProxyType({})  # welding and filling, as a result records them
    _face_table: Longs | Polygons | None = None  # `faces`, once asked for

    def __init__(self, vertices: ArrayLike | None, faces: ArrayLike | Iterable[Sequence[int]]) -> None:
        self._points = None if vertices is None else _checked_points(vertices)
        self._faces = _checked_faces(faces, None if self._points is None else len(self._points))

        from loopbasis.kernels.polygons import edges_of, lengths_of

        if self._points is None:
            self._vertex_count = int(self._faces.items.max(initial=-1)) + 1
            if self._vertex_count > 2 * len(self._faces.items):  # take no memory for the unused numbers
                labels, corners = np.unique(self._faces.items, return_inverse=True)
                self._labels, self._vertex_count = labels.astype(np.int64), len(labels)
                self._faces = Ragged(self._faces.start, corners.astype(np.int32))
        else:
            self._vertex_count = len(self._points)
        self._ends, self._sides = edges_of(self._faces, self._vertex_count)
        if self._points is None:
            self._weights = np.ones(len(self._ends), np.int64)
            self._attributes = {"weight": self._weights}
        else:
            lengths = lengths_of(self._points, self._ends)
            self._weights = checked_weights(lengths, len(lengths), self._edge_name)
            self._attributes = {"weight": self._weights, "length": self._weights}

    @property
    def vertices(self) -> Floats | None:
        """The coordinates as a read-only array, or None."""
        return None if self._points is None else read_only(self._points)

    @property
    def faces(self) -> Longs | Sequence[Longs]:
        """The faces, each an array of vertex indices: a 2-D array if all have one size."""
        if self._face_table is None:
            sizes, corners = np.diff(self._faces.start), self._named(self._faces.items)
            uniform = len(sizes) and sizes.min() == sizes.max()
            self._face_table = (
                corners.reshape(len(sizes), -1) if uniform else Polygons(self._faces.start, corners)
            )
        return self._face_table if isinstance(self._face_table, Polygons) else read_only(self._face_table)

    def weld(self, distance: float = 0.0) -> "Mesh":
        """A new mesh in which coincident vertices are one, so that texture seams are closed.

        Vertices keep their numbers: the first of each group stands for it, and the others become unused.
        A face that shrinks to a point, or to an edge of another face, is left out.

        Parameters
        ----------
        distance
            Vertices this close are joined, and so are chains of them. By default only equal ones are.

        Examples
        --------
        >>> halves = Mesh([(0, 0), (1, 0), (0, 1), (1, 0), (1, 1), (0, 1)], [(0, 1, 2), (3, 4, 5)])
        >>> halves.weld().faces.tolist()
        [[0, 1, 2], [1, 4, 2]]
        """
        check_distance(distance)
        if self._points is None:
            raise InputError("the mesh has no coordinates, so no vertices coincide")
        from loopbasis.kernels.polygons import next_corners

        start, corners = self._faces
        used = np.flatnonzero(np.bincount(corners, minlength=self._vertex_count))
        leader = np.arange(self._vertex_count, dtype=np.int32)
        leader[used] = used[first_near(self._points[used], float(distance))]
        corners = leader[corners]
        kept = (corners != corners[next_corners(self._faces)]) | (self._sides < 0)
        before, sizes = np.diff(start), np.diff(starts_of(kept)[start])
        corners, shrunk = corners[kept], (sizes < before) & (sizes < 3)

        def mesh_with(faces: Array) -> Mesh:
            mesh = Mesh(self._points, Polygons(starts_of(sizes[faces]), corners[np.repeat(faces, sizes)]))
            mesh._steps, mesh._path = {"weld": float(distance)}, self._path
            return mesh

        mesh = mesh_with(~shrunk)
        slivers = np.flatnonzero(shrunk & (sizes == 2))
        if len(slivers):
            ends = np.sort(corners[starts_of(sizes)[slivers, None] + [0, 1]], axis=1)
            alone = ~np.isin(ends @ [self._vertex_count, 1], mesh._ends @ np.array([self._vertex_count, 1]))
            if alone.any():  # a loop may run along them
                shrunk[slivers[alone]] = False
                return mesh_with(~shrunk)
        return mesh

    def fill_holes(self) -> "Mesh":
        """A new mesh with one more face for each hole, so that only handles count.

        The caps follow the old faces. The vertices, edges and weights stay as they are.

        Examples
        --------
        >>> Mesh(None, [(0, 1, 2), (0, 3, 1), (1, 3, 2)]).fill_holes().faces[-1].tolist()
        [0, 2, 3]
        """
        from loopbasis.tools.holes import filled

        return filled(self)

    def _seam_edges(self) -> int:
        """How many boundary edges lie exactly on another."""
        rim = self._ends[np.bincount(self._sides + 1, minlength=len(self._ends) + 1)[1:] == 1]
        if self._points is None or not len(rim):
            return 0
        ends = np.sort(first_equal(self._points[rim.ravel()]).reshape(-1, 2), axis=1)
        copies = np.bincount(first_equal(ends[ends[:, 0] != ends[:, 1]]))
        return int(copies[copies > 1].sum())

    def __repr__(self) -> str:
        faces = len(self._faces.start) - 1
        return f"<Mesh: {self._vertex_count:,} vertices, {len(self._ends):,} edges, {faces:,} faces>"


def check_distance(distance: Any) -> None:
    if isinstance(distance, bool) or not _fits_float(distance) or distance < 0:
        raise InputError(
            f"the distance to weld must be a finite number, not negative, but it is {shown(distance)}"
        )


def _checked_points(vertices: Any) -> Floats:
    if isinstance(vertices, np.ma.MaskedArray):
        vertices = vertices.tolist()
    try:
        points = np.asarray(vertices)
    except ValueError:
        sizes = [len(row) if isinstance(row, Sized) else 1 for row in vertices]
        vertex = next((v for v, size in enumerate(sizes) if size != sizes[0]), 0)
        raise InputError(f"vertex {vertex}: {shown(vertices[vertex])} is not a row like the others") from None
    if points.shape == (0,):
        return np.zeros((0, 3))
    if points.ndim != 2 or points.shape[1] == 0:
        raise InputError(f"the vertices must be rows of coordinates, not an array of shape {points.shape}")
    check_size(len(points), "vertices")
    if points.dtype.kind not in "iuf":
        for (vertex, _), value in np.ndenumerate(np.asarray(vertices, object)):
            if not _fits_float(value):
                raise InputError(f"vertex {vertex}: the coordinate {shown(value)} is not a finite number")
    with np.errstate(invalid="ignore", over="ignore"):
        points = np.array(points, np.float64, order="C")
    finite = np.isfinite(points)
    if not finite.all():
        vertex, axis = np.argwhere(~finite)[0]
        raise InputError(f"vertex {vertex}: the coordinate {points[vertex, axis]} is not a finite number")
    return points


def _fits_float(value: Any) -> bool:
    small = isinstance(value, Real) and value < 2**1023
    return small and value > -(2**1023)


def _checked_faces(faces: Any, vertex_count: int | None) -> Ragged:
    start, corners = _flattened(faces)

    def fault(corner: int, cause: str) -> InputError:
        face = np.searchsorted(start, corner, "right") - 1
        return InputError(f"face {face}: the vertex index {shown(corners[corner])} {cause}")

    empty = np.flatnonzero(start[1:] == start[:-1])
    if len(empty):
        raise InputError(f"face {empty[0]} has no vertices")
    if corners.dtype.kind not in "iuf":
        for corner, value in enumerate(corners.tolist()):
            if not isinstance(value, Real) or isinstance(value, bool) or value % 1:
                raise fault(corner, "is not an integer")
    elif corners.dtype.kind == "f" and (broken := np.floor(corners) != corners).any():
        raise fault(int(broken.argmax()), "is not an integer")
    limit = SIZE_LIMIT if vertex_count is None else vertex_count
    if len(corners) and (corners.min() < 0 or corners.max() >= limit):
        reason = "the limit is" if vertex_count is None else "the mesh has"
        corner = int(((corners < 0) | (corners >= limit)).argmax())
        raise fault(corner, f"is out of range: {reason} {limit:,} vertices, counted from 0")
    return Ragged(start, corners.astype(np.int32))


def _flattened(faces: Any) -> tuple[Longs, Array]:
    """Where each face starts, and all their corners, of whatever type they were given."""
    if isinstance(faces, Polygons):
        check_size(len(faces._corners), "face corners")
        return faces._start, faces._corners
    if isinstance(faces, np.ma.MaskedArray):
        faces = faces.tolist()
    if hasattr(faces, "__array__"):
        faces = np.asarray(faces)
        if faces.ndim == 2:
            check_size(faces.size, "face corners")
            return np.arange(len(faces) + 1, dtype=np.int64) * faces.shape[1], faces.ravel()
        faces = faces.tolist()
    if not isinstance(faces, Iterable) or isinstance(faces, str | bytes | Mapping):
        raise InputError(f"the faces must be lists of vertex indices, not {shown(faces)}")
    faces = list(faces)
    if not set(map(type, faces)) <= {tuple, list}:
        for index, face in enumerate(faces):
            unordered = isinstance(face, str | bytes | Mapping | Set)
            if unordered or not isinstance(face, Sized) or getattr(face, "ndim", 1) != 1:
                raise InputError(f"face {index}: {shown(face)} is not a list of vertex indices")
    start = starts_of(np.fromiter(map(len, faces), np.int64, len(faces)))
    check_size(int(start[-1]), "face corners")
    flat = list(chain.from_iterable(faces))
    plain = all(kind is int or issubclass(kind, np.integer) for kind in set(map(type, flat)))
    return start, np.array(flat) if plain else np.fromiter(flat, object, len(flat))
