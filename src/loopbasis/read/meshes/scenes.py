"""Scenes of placed instances, and their size once all are placed."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Ragged
from loopbasis.errors import InputError
from loopbasis.model.appearance import AppearanceSource, carried
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import changed
from loopbasis.read.appearance import deferred
from loopbasis.read.meshes.assembly import Faces, checked_indices, mesh_of, no_faces
from loopbasis.read.meshes.bodies import welded_bodies
from loopbasis.read.meshes.frames import moved
from loopbasis.read.meshes.regions import Region, faces_in, parts_from

BYTES_PER_INSTANCE, BYTES_PER_ROW = 1000, 24  # what a placed object, and each vertex or face, counts for


class Instance(NamedTuple):
    vertices: Array
    triangles: Array
    matrix: Array  # 4 by 4
    names: tuple[str, ...]  # of the regions that it is in
    look: AppearanceSource | None = None
    title: str = ""  # of its object
    body: int = 0  # the same for the parts of one instance
    lines: Array | None = None


def placed_size(
    roots: Iterable[Hashable], children: Mapping[Any, Sequence[Hashable]], rows: Mapping[Any, int]
) -> int:
    """The bytes that all instances take. A few nested objects can stand for billions."""
    size: dict[Hashable, int] = {}
    try:
        for item in TopologicalSorter(children).static_order():
            below = sum(size[child] for child in children[item])
            size[item] = min(BYTES_PER_INSTANCE + BYTES_PER_ROW * rows[item] + below, 2**80)
        return sum(size[root] for root in roots)
    except CycleError:
        raise InputError("an object of the scene contains itself") from None
    except KeyError:
        raise InputError("the scene refers to an object that it does not define") from None


def placed(instances: Iterable[Instance], weld: bool, region: Region) -> Mesh:
    """One mesh of the instances in the region. If `weld`, they are joined as by `welded_bodies`."""
    points, corners, named, count, face_count = [], [], [], 0, 0
    looks, mirrored, bodies, lines = [], [], [], []
    for vertices, faces, matrix, names, look, title, body, pairs in instances:
        if len(faces) or pairs is not None:
            looks.append((look, len(vertices), len(faces), title))
            corners.append(count + _checked(faces.ravel(), len(vertices)))
            lines += (
                []
                if pairs is None
                else [(names, count + _checked(pairs.ravel(), len(vertices)).reshape(-1, 2))]
            )
            points.append(moved(vertices.astype(np.float64), matrix))
            bodies.append(np.full(len(vertices), body, np.int32))
            own = slice(face_count, face_count + len(faces))
            named += [(name, own) for name in names]
            mirrored += [own] if _mirrors(matrix) else []
            count, face_count = count + len(vertices), face_count + len(faces)
    if not corners:
        raise no_faces(0)
    all_points, all_corners = np.concatenate(points), np.concatenate(corners)
    look = deferred("scenes", looks)
    if mirrored:  # their outsides stay outside
        order = np.arange(len(all_corners)).reshape(-1, 3)
        for own in mirrored:
            order[own] = order[own][:, [0, 2, 1]]
        all_corners, look = all_corners[order.ravel()], carried(look, slice(None), slice(None), order.ravel())
    if weld and np.isfinite(all_points).all():
        triangles = Ragged(3 * np.arange(face_count + 1), all_corners.astype(np.int32))
        all_points, numbers = welded_bodies(all_points, triangles, np.concatenate(bodies))
        all_corners, lines = numbers[all_corners], [(names, numbers[pairs]) for names, pairs in lines]
        is_first = np.diff(np.maximum.accumulate(numbers), prepend=-1) > 0
        look = carried(look, is_first, slice(None), slice(None))
    mesh = mesh_of([all_points], [Faces(np.full(face_count, 3), all_corners)], [pairs for _, pairs in lines])
    mesh = changed(mesh, appearance=look)
    if region is None:
        return mesh
    wanted = {name.casefold() for name in ([region] if isinstance(region, str) else region)}
    taken = [pairs for names, pairs in lines if wanted & {*map(str.casefold, names)}]
    return faces_in(mesh, region, parts_from(named), np.concatenate(taken) if taken else None)


def _mirrors(matrix: Array) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.linalg.det(matrix[:3, :3]) < 0)


def _checked(corners: Array, count: int) -> Array:
    def fault(at: int, cause: str) -> InputError:
        return InputError(
            f"triangle {at // 3} of an object: {cause.format(corners[at]).replace('the file', 'it')}"
        )

    return checked_indices(corners, count, fault).astype(np.int64)
