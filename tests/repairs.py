"""What must hold after a repair, checked without the code that does it."""

from collections import Counter

import numpy as np
from scipy.spatial import KDTree

import loopbasis as lb
from loopbasis import shapes
from loopbasis.api.describe import describe


def directed_sides(faces):
    return [(u, v) for face in faces for u, v in zip(face, [*face[1:], face[0]], strict=True) if u != v]


def listed(mesh):
    return [face.tolist() for face in mesh.faces]


def assert_repaired(fixed):
    """For an input that is a surface."""
    old, new, removed = fixed.source, fixed.mesh, len(fixed.loops)
    before, after = describe(old), describe(new)
    assert after["surface"]
    assert after["genus"] == fixed.genus == before["genus"] - removed
    assert (after["components"], after["boundary_edges"]) == (before["components"], before["boundary_edges"])

    faces, old_faces, to_old = listed(new), listed(old), fixed.vertex_map.tolist()
    caps = faces[len(old_faces) :]
    assert fixed.face_map.tolist() == [*range(len(old_faces)), *[-1] * len(caps)]
    assert [[to_old[v] for v in face] for face in faces[: len(old_faces)]] == old_faces
    assert all(len(set(cap)) == 3 == len(cap) for cap in caps)
    assert is_wound_alike(new) or not is_wound_alike(old)

    weight = dict(zip(map(tuple, old.edges.tolist()), old.weights.tolist(), strict=True))
    for loop in fixed.loops:
        steps = [tuple(sorted(side)) for side in directed_sides([list(loop)])]
        assert steps == list(map(tuple, old.edges[loop.edges].tolist()))
        assert np.isclose(loop.weight, sum(map(weight.get, steps)), rtol=1e-12, atol=0)
    assert sorted(weights := [loop.weight for loop in fixed.loops]) == weights
    if old.vertices is not None and caps:
        assert_only_the_cuts_moved(fixed)
        a, b, c = new.vertices[np.array(caps).T]
        assert np.linalg.norm(np.cross(b - a, c - a), axis=1).min() > 0


def assert_only_the_cuts_moved(fixed):
    """Vertices move only near a loop, and by little more than the thickness."""
    old, copies = fixed.source, np.flatnonzero(fixed.vertex_map >= 0)
    origin = old.vertices[fixed.vertex_map[copies]]
    moved = np.linalg.norm(fixed.mesh.vertices[copies] - origin, axis=1)
    from_loops = KDTree(old.vertices[np.concatenate([loop.vertices for loop in fixed.loops])]).query(origin)[
        0
    ]
    longest = np.linalg.norm(np.subtract(*old.vertices[old.edges.T]), axis=1).max()
    thickness = max(change.wanted or 0 for change in fixed.changes)
    assert (moved <= 3 * thickness + longest / 4).all() or not longest
    if not any(change.crosses for change in fixed.changes):
        assert (from_loops[moved > 0] <= 4 * thickness + 4 * longest * (thickness > 0)).all()


def crossing_faces(mesh):
    """Of a triangle mesh, by CGAL's exact predicates."""
    from igl.copyleft.cgal import remesh_self_intersections

    points, triangles = np.array(mesh.vertices), np.array(mesh.faces, np.int64)
    return np.unique(remesh_self_intersections(points, triangles, detect_only=True)[2]).tolist()


def in_triangles(solid):
    points, quads = shapes.voxel_surface(solid)
    return lb.Mesh(points, shapes.triangulated(quads))


def through_stl(mesh, folder):
    lb.write(folder / "saved.stl", mesh)
    return lb.read(folder / "saved.stl")


def topology(mesh):
    facts = describe(mesh)
    return {key: facts[key] for key in ("surface", "components", "boundary_edges", "genus")}


def is_wound_alike(mesh):
    return max(Counter(directed_sides(listed(mesh))).values(), default=1) == 1
