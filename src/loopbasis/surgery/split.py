"""Giving each fan of faces a vertex of its own: along seams, or where a mesh is no surface."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Longs, Ragged, spans, starts_of
from loopbasis.errors import InputError
from loopbasis.model.appearance import carried
from loopbasis.model.gluing import (
    Gluing,
    face_sizes,
    flat_faces,
    is_solid,
    meetings,
    not_a_surface_at,
    sheets_touch,
)
from loopbasis.model.mesh_arrays import MeshArrays, mesh_arrays, with_lengths_of
from loopbasis.surgery.pair_sides import reglued


class Split(NamedTuple):
    """A mesh whose edges weigh what the old ones did, and the old number of each of its parts."""

    mesh: MeshArrays
    vertices: Longs
    edges: Longs
    faces: Longs


def unsplit(mesh: MeshArrays) -> Split:
    return Split(mesh, *map(np.arange, (mesh.vertex_count, len(mesh.ends), mesh.face_count)))


def is_one_sheet_everywhere(mesh: MeshArrays, gluing: Gluing) -> bool:
    """Whether this is a surface whose sheets do not touch. The holes of one sheet may."""
    return not_a_surface_at(mesh, gluing) is None and not sheets_touch(mesh, gluing)


def sheets_apart(mesh: MeshArrays, gluing: Gluing) -> Split:
    """A surface with one fan at each vertex. It leaves out the faces that have fewer than three sides."""
    if is_solid(mesh, gluing):
        raise InputError("this is a solid of cells, and not a surface; extract its outer surface first")
    return split(mesh, reglued(mesh, gluing))


def notes_on_splitting(mesh: MeshArrays, gluing: Gluing) -> list[str]:
    done = {
        "degenerate faces": "left out the faces that have collapsed to an edge or a point",
        "non-manifold edges": "split the mesh where its sheets meet at an edge",
        "non-manifold vertices": "split the mesh where its sheets meet at a vertex",
    }
    loose = not gluing.side_counts.all()  # a collapsed face bears on the loops only by an edge of its own
    faults = flat_faces(mesh) * loose + meetings(mesh, gluing)
    return [
        f"{done[kind]}: {first}" + f", and {count - 1:,} more" * (count > 1) for kind, count, first in faults
    ]


def split(mesh: MeshArrays, gluing: Gluing, glued: Flags | None = None) -> Split:
    """The first copy of a vertex keeps its number, and the other copies follow the old vertices."""
    fan = (gluing.whole_fans if glued is None else gluing.fans(glued))[0]
    is_first = fan == np.arange(len(fan))
    number, old_vertex = numbered(gluing.faces.items[is_first], mesh.vertex_count)
    vertex = number[np.cumsum(is_first) - 1][fan]

    faces = np.flatnonzero(face_sizes(mesh) >= 3)
    sizes = np.diff(mesh.faces.start)[faces]
    start, corners = starts_of(sizes), spans(mesh.faces.start[faces], sizes)
    polygons = Ragged(start, vertex[with_sides(Ragged(start, mesh.sides[corners]))].astype(np.int32))
    new = mesh_arrays(None if mesh.points is None else mesh.points[old_vertex], polygons, len(old_vertex))
    old_edge = np.empty(len(new.ends), np.int64)
    old_edge[new.sides[new.sides >= 0]] = mesh.sides[corners][new.sides >= 0]
    appearance = carried(mesh.appearance, old_vertex, faces, corners)
    new = with_lengths_of(new, mesh, old_edge)
    new = replace(new, weights=mesh.weights[old_edge], appearance=appearance)
    return Split(new, old_vertex, old_edge, faces)


def with_sides(face_edges: Ragged) -> Longs:
    """Per corner, its number among those that have a side. One that repeats the next goes with that."""
    before = starts_of(face_edges.items >= 0)
    bounds, sizes = before[face_edges.start], np.diff(face_edges.start)
    return np.where(before[:-1] < np.repeat(bounds[1:], sizes), before[:-1], np.repeat(bounds[:-1], sizes))


def numbered(old: Array, count: int) -> tuple[Longs, Longs]:
    """Numbers for copies of `count` old vertices, and the old vertex of each number."""
    order = np.argsort(old, kind="stable")
    extra = order[1:][np.diff(old[order]) == 0]
    number = old.astype(np.int64)
    number[extra] = count + np.arange(len(extra))
    return number, np.append(np.arange(count), old[extra])
