"""Removing handles."""

import os
import random

import meshio
import numpy as np
import pytest
import trimesh
from repairs import (
    assert_repaired,
    directed_sides,
    in_triangles,
    is_wound_alike,
    listed,
    through_stl,
    topology,
)
from samples import random_complex, random_surface, random_weights
from solids import klein_bottle, ring, together, upright

import loopbasis as lb
from loopbasis import shapes
from loopbasis.api.describe import describe
from loopbasis.surgery import choose_handles

SCALE = float(os.environ.get("LOOPBASIS_TEST_SCALE", 1))
may_split = pytest.mark.filterwarnings("ignore:(split the mesh|left out the faces|there was)")


def noisy_frame(rng):
    """A frame around a hole of side 10, with pinholes through it and thin arches on it; and their number."""
    solid = np.zeros((30, 30, 9), bool)
    solid[:, :, :6] = True
    solid[10:20, 10:20] = False
    spots = [(x, y) for x in range(0, 30, 5) for y in range(0, 30, 5) if solid[x, y, 0]]
    noise = rng.sample(spots, rng.randint(2, 12))
    for i, (x, y) in enumerate(noise):
        if i % 2:
            solid[x + 1 : x + rng.randint(2, 3), y + 1 : y + rng.randint(2, 3)] = False
        else:
            solid[x + 1 : x + 4, y + 2, 6 : rng.randint(8, 9)] = True
            solid[x + 2, y + 2, 6] = False
    return solid, len(noise)


def assert_trimesh_agrees(mesh, genus):
    theirs = trimesh.Trimesh(mesh.vertices, mesh.faces)
    assert (theirs.is_watertight, theirs.is_winding_consistent) == (True, True)
    assert theirs.euler_number == 2 * theirs.body_count - 2 * genus


@pytest.mark.parametrize("seed", range(round(6 * SCALE)))
def test_the_noise_goes_and_the_hole_stays(seed, tmp_path):
    solid, noise = noisy_frame(random.Random(seed))
    fixed = lb.repair(in_triangles(solid), max_weight=12)
    assert_repaired(fixed)
    assert (len(fixed.loops), fixed.genus) == (noise, 1)
    saved = through_stl(fixed.mesh, tmp_path)
    assert topology(saved) == topology(fixed.mesh)
    assert_trimesh_agrees(saved, 1)
    assert lb.systole(saved).weight > 28  # around the frame's bar, which is 10 by 6


@may_split
@pytest.mark.parametrize("seed", range(round(12 * SCALE)))
def test_random_voxels_become_closed_surfaces_of_any_genus(seed, tmp_path):
    rng = np.random.default_rng(seed)
    mesh = in_triangles(rng.random((6, 6, 6)) < rng.uniform(0.5, 0.85))
    whole = lb.repair(mesh, genus=0)
    for genus in 0, len(whole.loops) // 2:
        fixed = lb.repair(mesh, genus=genus)
        expected = {**topology(whole.mesh), "surface": True, "boundary_edges": 0, "genus": genus}
        saved = through_stl(fixed.mesh, tmp_path)
        assert topology(fixed.mesh) == topology(saved) == expected
        assert_trimesh_agrees(saved, genus)
        assert np.array_equal(fixed.vertex_map[fixed.mesh.faces[: len(mesh.faces)]], mesh.faces)


def one_by_one(mesh):
    """The weights that come of solving anew after each cut, on a closed surface that is wound alike."""
    faces, origin, found = listed(mesh), list(range(mesh.edges.max() + 1)), []
    weight = dict(zip(map(frozenset, mesh.edges.tolist()), mesh.weights.tolist(), strict=True))
    while loop := lb.systole(lb.Mesh(None, faces), lambda u, v, _: weight[frozenset((origin[u], origin[v]))]):
        found.append(loop.weight)
        walk, copies = loop.vertices.tolist(), list(range(len(origin), len(origin) + len(loop)))
        left_of = {side: face for face in faces for side in directed_sides([face])}
        changes = []
        for i, v in enumerate(walk):
            ahead = walk[(i + 1) % len(walk)]
            while ahead != walk[i - 1]:
                face = left_of[v, ahead]
                changes.append((face, face.index(v), copies[i]))
                ahead = face[face.index(v) - 1]
        for face, corner, copy in changes:
            face[corner] = copy
        origin.extend([origin[v] for v in walk])
        faces += [walk, copies[::-1]]
    return found


@may_split
def test_each_cut_is_the_lightest_that_is_left():
    removed = 0
    for seed in range(round(15 * SCALE)):
        rng = np.random.default_rng(seed)
        surface = lb.repair(in_triangles(rng.random((5, 5, 4)) < 0.75), max_weight=0).mesh
        mesh = lb.read(surface, rng.random(len(surface.edges)) ** rng.integers(1, 5))
        expected = one_by_one(mesh)
        for genus in 0, len(expected) // 2:
            weights = [loop.weight for loop in lb.repair(mesh, genus=genus, thickness=0).loops]
            assert weights == pytest.approx(expected[: len(expected) - genus]), seed
        for limit in expected[1::3]:
            assert len(lb.repair(mesh, max_weight=limit * 1.000001).loops) == expected.index(limit) + 1, seed
        removed += len(expected)
    assert removed > 10 * SCALE


@may_split
@pytest.mark.parametrize("exact_edges", [0, choose_handles.EXACT_EDGES])
def test_any_two_sided_mesh_is_repaired(exact_edges, monkeypatch):
    monkeypatch.setattr(choose_handles, "EXACT_EDGES", exact_edges)
    removed = 0
    for seed in range(round(150 * SCALE)):
        rng = random.Random(seed)
        mesh = random_surface(rng, 7) if seed % 3 else random_complex(rng, 9, 9)
        before = describe(mesh)
        try:
            fixed = lb.repair(mesh, random_weights(rng, len(mesh.edges)), genus=0)
        except lb.InputError:
            assert not before["orientable"], seed
            continue
        after = describe(fixed.mesh)
        assert (after["surface"], after["genus"]) == (True, 0), seed
        if before["surface"] and "vertices_where_holes_touch" not in before:
            assert_repaired(fixed)
            assert after["boundaries"] == before["boundaries"], seed
        removed += len(fixed.loops)
    assert removed > 20 * SCALE


@pytest.mark.parametrize(
    ("limits", "weights"),
    [
        ({"max_weight": 8}, [8]),
        ({"max_weight": 16, "genus": 3}, [8]),
        ({"max_weight": 16, "genus": 0}, [8, 16]),
        ({"genus": 1}, [8, 16, 18]),
        ({"max_weight": float("inf")}, [8, 16, 18, 18]),
    ],
)
def test_the_first_limit_that_is_met_stops_it(limits, weights):
    fixed = lb.repair(shapes.pretzel(4), **limits)
    assert_repaired(fixed)
    assert [loop.weight for loop in fixed.loops] == weights


def test_a_pinhole_is_plugged_and_a_bridge_severed():
    solid = np.zeros((12, 7, 8), bool)
    solid[:, :, :4] = solid[6:10, 3, 4:7] = True
    solid[2, 3] = solid[7:9, 3, 4:6] = False
    fixed = lb.repair(in_triangles(solid), genus=0, thickness=0)
    assert_repaired(fixed)
    assert sorted(change.action for change in fixed.changes) == ["plugged", "severed"]
    assert [loop.weight for loop in fixed.loops] == [4, 4]
    assert trimesh.Trimesh(fixed.mesh.vertices, fixed.mesh.faces).volume == pytest.approx(
        solid.sum(), abs=0.02
    )


def test_the_genus_counts_all_pieces_and_holes_stay_open():
    points, quads = ring()
    holed = points, np.delete(quads, [0, 1, 44, 100], axis=0)
    fixed = lb.repair(together(holed, upright(ring(0.5), 9), upright(ring(2), 30)), genus=1)
    assert_repaired(fixed)
    assert [round(loop.weight) for loop in fixed.loops] == [3, 6]
    assert describe(fixed.mesh)["boundaries"] == 3


@pytest.mark.parametrize(("scale", "shift"), [(1e-20, 0), (1e20, 0), (1, 1e4), (1, 1e9)])
def test_it_survives_stl_at_any_size_and_place(scale, shift, tmp_path):
    points, quads = shapes.pretzel(3)
    fixed = lb.repair((points * scale + shift, shapes.triangulated(quads)), genus=0)
    assert_repaired(fixed)
    assert topology(through_stl(fixed.mesh, tmp_path)) == topology(fixed.mesh)


def test_the_cap_of_a_concave_loop_does_not_fold():
    across, up = np.array(
        [(0, 0), (5, 0), (5, 5), (4, 5), (4, 1), (1, 1), (1, 5), (0, 5)]
    ).T  # a U of area 13
    turns = np.exp(2j * np.pi * np.arange(9) / 9)[:, None] * (20 + across)
    points = np.column_stack([turns.real.ravel(), turns.imag.ravel(), np.tile(up, 9)])
    fixed = lb.repair((points, shapes.triangulated(shapes.torus_quads(9, 8))), genus=0, thickness=0)
    assert_repaired(fixed)
    a, b, c = fixed.mesh.vertices[fixed.mesh.faces[fixed.face_map < 0].T]
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(2 * 13, rel=0.01)


def test_with_nothing_to_remove_the_mesh_comes_back():
    mesh = lb.Mesh(*ring())
    for fixed in lb.repair(mesh, max_weight=1), lb.repair(mesh, genus=1), lb.repair(mesh, genus=7):
        assert (fixed.mesh is mesh, fixed.loops, fixed.genus) == (True, [], 1)
        assert fixed.vertex_map.tolist() == fixed.face_map.tolist() == list(range(192))


def test_the_map_fits_a_mesh_with_sparse_numbers():
    for genus in 0, 1:
        assert_repaired(lb.repair(lb.Mesh(None, 1000 * shapes.torus_quads(4, 4)), genus=genus))


def test_a_collapsed_facet_is_left_out():
    points, triangles = shapes.torus(8, 6)
    with pytest.warns(lb.InputWarning, match="left out the faces .* face 0 has fewer than three sides"):
        lb.repair((points, [(0, 27, 27), *triangles]), genus=0)  # no other face has its edge
    fixed = lb.repair((points, [(0, 1, 1), *triangles]), genus=0)
    assert fixed.face_map[:96].tolist() == list(range(1, 97))
    assert is_wound_alike(fixed.mesh)
    assert_trimesh_agrees(fixed.mesh, 0)


@pytest.mark.parametrize("tool", [lb.cut, lambda source: lb.repair(source, genus=0)])
def test_a_solid_of_cells_is_refused(tool):
    cells = meshio.Mesh(
        np.vstack([np.eye(3), [(0, 0, 0), (1, 1, 1)]]), [("tetra", [(0, 1, 2, 3), (0, 1, 2, 4)])]
    )
    with pytest.raises(lb.InputError, match="a solid of cells"):
        tool(cells)


def test_holes_that_touch_are_left_as_they_are_unless_they_fake_a_handle():
    points, quads = ring()
    fixed = lb.repair((points, np.delete(quads, [0, 9], axis=0)), genus=1)
    assert fixed.mesh is fixed.source
    strip = shapes.torus_quads(4, 4)[[0, 1, 2, 3, 4, 8]]  # a band, and an arm that comes round to touch it
    with pytest.warns(lb.InputWarning, match="sheets meet at a vertex"):
        fixed = lb.repair(lb.Mesh(None, [*strip, (12, 0, 13)]), genus=0)
    assert (fixed.loops, describe(fixed.mesh)["genus"]) == ([], 0)


def test_threads_and_progress_change_nothing():
    mesh, calls = in_triangles(noisy_frame(random.Random(0))[0]), []
    one = lb.repair(mesh, genus=0, threads=1, progress=lambda *call: calls.append(call))
    assert np.array_equal(one.mesh.vertices, lb.repair(mesh, genus=0, threads=3).mesh.vertices)
    assert calls[-1] == (len(one.loops), len(one.loops))


@pytest.mark.parametrize(
    ("source", "limits", "cause"),
    [
        (ring(), {}, "give max_weight"),
        (ring(), {"genus": -1}, "genus must be a whole number that is not negative"),
        (ring(), {"genus": 0.5}, "genus must be a whole number"),
        (ring(), {"max_weight": -1}, "max_weight must be a number that is not negative"),
        (ring(), {"max_weight": float("nan")}, "max_weight must be a number"),
        (lb.Graph([(0, 1)]), {"genus": 0}, "only a mesh can be repaired, and this is a graph"),
        (klein_bottle(), {"genus": 0}, "one-sided"),
    ],
)
def test_bad_input(source, limits, cause):
    with pytest.raises(lb.InputError, match=cause):
        lb.repair(source, **limits)
