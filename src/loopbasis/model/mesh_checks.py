"""Checking what users and readers pass to a `Mesh`."""

from collections.abc import Iterable, Mapping, Set, Sized
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Floats, Longs, Made, Ragged, read_only, starts_of
from loopbasis.errors import SIZE_LIMIT, InputError, check_size, shown


class Polygons(Made[Array]):
    """Faces of differing sizes, stored end to end. Readers hand these to `Mesh`, and users get them back."""

    _noun = "face"

    def __init__(self, start: Longs, corners: Array) -> None:
        self.start, self.corners = start, corners

    def __len__(self) -> int:
        return len(self.start) - 1

    def _item(self, index: int) -> Array:
        return read_only(self.corners[self.start[index] : self.start[index + 1]])

    def __repr__(self) -> str:
        return f"<{len(self):,} polygons>"


def check_distance(distance: Any) -> None:
    if isinstance(distance, bool) or not _fits_float(distance) or distance < 0:
        raise InputError(
            f"the distance to weld is 'auto' or a finite number, not negative, and not {shown(distance)}"
        )


def checked_points(vertices: Any) -> Floats:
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


def checked_faces(faces: Any, vertex_count: int | None, noun: str = "face", plural: str = "faces") -> Ragged:
    start, corners = _flattened(faces, noun, plural)

    def fault(corner: int, cause: str) -> InputError:
        face = np.searchsorted(start, corner, "right") - 1
        return InputError(f"{noun} {face}: the vertex index {shown(corners[corner])} {cause}")

    empty = np.flatnonzero(start[1:] == start[:-1])
    if len(empty):
        raise InputError(f"{noun} {empty[0]} has no vertices")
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


def _flattened(faces: Any, noun: str, plural: str) -> tuple[Longs, Array]:
    """Where each face starts, and all their corners, of whatever type they were given."""
    if isinstance(faces, Polygons):
        check_size(len(faces.corners), "face corners")
        return faces.start, faces.corners
    if isinstance(faces, np.ma.MaskedArray):
        faces = faces.tolist()
    if hasattr(faces, "__array__"):
        faces = np.asarray(faces)
        if faces.ndim == 2:
            check_size(faces.size, "face corners")
            return np.arange(len(faces) + 1, dtype=np.int64) * faces.shape[1], faces.ravel()
        faces = faces.tolist()
    if not isinstance(faces, Iterable) or isinstance(faces, str | bytes | Mapping):
        raise InputError(f"the {plural} must be lists of vertex indices, not {shown(faces)}")
    faces = list(faces)
    if not set(map(type, faces)) <= {tuple, list}:
        for index, face in enumerate(faces):
            unordered = isinstance(face, str | bytes | Mapping | Set)
            if unordered or not isinstance(face, Sized) or getattr(face, "ndim", 1) != 1:
                raise InputError(f"{noun} {index}: {shown(face)} is not a list of vertex indices")
    start = starts_of(np.fromiter(map(len, faces), np.int64, len(faces)))
    check_size(int(start[-1]), "face corners")
    flat = list(chain.from_iterable(faces))
    plain = all(kind is int or issubclass(kind, np.integer) for kind in set(map(type, flat)))
    return start, np.array(flat) if plain else np.fromiter(flat, object, len(flat))
