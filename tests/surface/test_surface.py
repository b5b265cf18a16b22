"""Building surfaces, and what they say about themselves."""

import numpy as np
import pytest
from checks import assert_valid, assert_weights, boundaries_of
from embeddings import face_boundaries, plain_faces, random_embedding, random_manifold, seeded
from reference import horton, sides

import loopbasis as lb
from loopbasis import shapes


def facts(surface):
    return surface.orientable, surface.genus, len(surface.boundaries), surface.euler_characteristic


def sorted_faces(surface):
    return sorted(sorted(edges.tolist()) for edges in surface.face_edges)


def grid_without(size, *holes):
    quads = shapes.grid_quads(np.arange((size + 1) ** 2).reshape(size + 1, -1))
    return lb.Mesh(None, np.delete(quads, [size * row + column for row, column in holes], axis=0))


@pytest.mark.parametrize(
    ("rotations", "options", "expected", "rank"),
    [
        ([], {}, (True, 0, 0, 0), 0),
        ([[], [0], [0]], {}, (True, 0, 0, 2), 0),
        ([[0, 0]], {"boundaries": [0, 1]}, (True, 0, 2, 0), 1),
        ([[0, 0]], {"twisted": [1]}, (False, 1, 0, 1), 1),
        ([[0, 0]], {"twisted": [True], "boundaries": {0}}, (False, 1, 1, 0), 1),
        ([[0, 1], [0, 1]], {"twisted": [1, 1]}, (True, 0, 0, 2), 0),
        ([[0, 1, 0, 1]], {}, (True, 1, 0, 0), 2),
        ([[0, 1, 0, 1]], {"twisted": [0, 1]}, (False, 2, 0, 0), 2),
        ([[0, 1, 0, 1], [2, 2]], {"twisted": [0, 0, 1]}, (False, 2, 0, 1), 3),
    ],
)
def test_small_surfaces(rotations, options, expected, rank):
    surface = lb.Surface(rotations, **options)
    assert facts(surface) == expected
    assert surface.homology_rank == len(lb.minimum_homology_basis(surface)) == rank


def test_bits_may_be_of_any_number_type():
    torus = lb.Surface([[0, 1, 0, 1]], twisted=np.zeros(2))
    assert torus.orientable
    assert torus.double_cover(np.eye(2)[0]).edges.tolist() == torus.double_cover([True, 0]).edges.tolist()


def test_faces_are_those_of_the_rotation_system():
    for rng in seeded(150, "faces"):
        surface = random_embedding(rng, 8, 16)
        assert sorted_faces(surface) == plain_faces(
            list(surface.rotations.values()), surface.twisted.tolist()
        )
        for vertices, edges in zip(surface.faces, surface.face_edges, strict=True):
            assert [set(ends) for ends in surface.edges[edges].tolist()] == list(map(set, sides(vertices)))


def test_the_rank_adds_the_boundaries_to_the_genus():
    for rng in seeded(100, "rank"):
        orientable = rng.random() < 0.5
        surface = random_embedding(rng, 8, 16, orientable, pieces=[1])
        assert (surface.orientable, surface.components) == (orientable, 1)
        assert surface.homology_rank == (1 + orientable) * surface.genus + max(len(surface.boundaries) - 1, 0)


def test_the_dual_swaps_faces_and_vertices():
    for rng in seeded(100, "dual"):
        surface = random_embedding(rng, 8, 16)
        dual = surface.dual()
        assert facts(dual)[:3] == (surface.orientable, surface.genus, 0)
        assert [sorted(edges) for edges in dual.rotations.values()] == list(map(sorted, surface.face_edges))
        assert sorted_faces(dual) == sorted(map(sorted, surface.rotations.values()))
        assert sorted_faces(dual) == plain_faces(list(dual.rotations.values()), dual.twisted.tolist())


def test_both_entry_points_take_a_surface():
    for rng in seeded(150, "search"):
        surface = random_embedding(rng, 10, 24)
        problem = surface.edges.tolist(), surface.weights.tolist()
        for solve, faces in (
            (lb.minimum_homology_basis, face_boundaries(surface)),
            (lb.minimum_cycle_basis, []),
        ):
            basis = solve(surface, method="search")
            assert basis.source is surface
            assert_valid(basis, faces)
            assert_weights(basis, horton(*problem, faces))


def test_labels_and_other_weights():
    surface = lb.Surface({"a": [0, 1, 2], ("b", 1): [0, 1, 2]}, [1, 2, 4])
    assert surface.edges.tolist() == [["a", ("b", 1)]] * 3
    assert set(surface.faces[0].tolist()) == {"a", ("b", 1)}
    assert lb.minimum_homology_basis(surface).weights.tolist() == [3, 5]
    assert lb.minimum_homology_basis(surface, 1).weights.tolist() == [2, 2]
    assert surface.weights.tolist() == [1, 2, 4]


def test_a_mesh_keeps_its_edges_faces_and_homology():
    for rng in seeded(60, "meshes"):
        mesh, surface = random_manifold(rng, 5)
        assert surface.edges.tolist() == mesh.edges.tolist()
        assert [face.tolist() for face in surface.faces[: len(mesh.faces)]] == [
            f.tolist() for f in mesh.faces
        ]
        assert face_boundaries(surface) == boundaries_of(mesh)
        assert surface.homology_rank == len(lb.minimum_homology_basis(mesh))
        assert sorted_faces(surface) == plain_faces(
            list(surface.rotations.values()), surface.twisted.tolist()
        )
        assert surface.orientable == (not surface.twisted.any())


@pytest.mark.parametrize(
    ("mesh", "expected"),
    [
        (lambda: lb.Mesh(None, []), (True, 0, 0, 0)),
        (lambda: lb.Mesh(*shapes.pretzel(3)), (True, 3, 0, -4)),
        (lambda: lb.Mesh(None, shapes.klein_quads(4, 5)), (False, 2, 0, 0)),
        (lambda: lb.Mesh(None, [(0, 1, 4, 3), (1, 2, 5, 4), (2, 3, 0, 5)]), (False, 1, 1, 0)),
        (lambda: lb.Mesh(None, [(0, 1, 2, 2), (0, 300, 400)]), (True, 0, 1, 1)),
        (lambda: grid_without(4, (1, 1), (2, 2)), (True, 0, 3, -1)),
        (lambda: grid_without(5, (1, 2), (2, 1), (2, 3), (3, 2)), (True, 0, 5, -3)),
    ],
)
def test_meshes_whose_holes_may_touch(mesh, expected):
    assert facts(lb.Surface.from_mesh(mesh())) == expected


TETRAHEDRON = np.array([(0, 1, 2), (0, 2, 3), (0, 3, 1), (1, 3, 2)])


@pytest.mark.parametrize(
    ("faces", "fault"),
    [
        ([(0, 1, 2), (0, 1, 3), (0, 1, 4)], r"edge 0 \(0, 1\) lies in 3 faces"),
        ([*TETRAHEDRON, *TETRAHEDRON + 3], "vertex 3 joins 2 separate fans"),
        ([*TETRAHEDRON, (3, 4, 5)], "vertex 3 joins 2 separate fans"),
        ([(0, 1, 2), (3, 4)], "face 1 has fewer than three sides"),
    ],
)
def test_a_mesh_that_is_no_surface_is_refused(faces, fault):
    with pytest.raises(lb.InputError, match=fault + '.*method="search"'):
        lb.Surface.from_mesh(lb.Mesh(None, faces))


@pytest.mark.parametrize(
    ("rotations", "options", "message"),
    [
        ([[0, 1], [0]], {}, r'edge 1 must be listed twice.* \[0\]; method="search"'),
        ({"a": [0, 0], "b": [0]}, {}, r"edge 0 must be listed twice.* \['a', 'a', 'b'\]"),
        ([[0, 0, 2, 2]], {}, "edge 1 is in no rotation"),
        ([[0], [], [0, -1]], {}, "vertex 2: -1 is not an edge's index"),
        ([[0.5, 0.5]], {}, "vertex 0: 0.5 is not"),
        ([{0, 1}, [0, 1]], {}, "vertex 0: expected a list"),
        (7, {}, "the rotations must be"),
        ([[0, 0]], {"twisted": [0, 1]}, "twisted: expected 1 bits, but got 2"),
        ([[0, 0]], {"twisted": [-1]}, "entry 0 is -1"),
        ([[0, 0]], {"twisted": [0.5]}, "entry 0 is 0.5"),
        ([[0, 0]], {"boundaries": [2]}, "there is no face 2"),
        ([[0, 0]], {"weights": [-1]}, r"edge 0 \(0, 0\): the weight -1 is negative"),
    ],
)
def test_an_inconsistent_rotation_system_is_refused(rotations, options, message):
    with pytest.raises(lb.InputError, match=message):
        lb.Surface(rotations, **options)
