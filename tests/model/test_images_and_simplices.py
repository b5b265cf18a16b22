"""Images and complexes, against the reference on faces that are built here, and against GUDHI's ranks."""

from dataclasses import replace
from itertools import combinations, product

import gudhi
import numpy as np
import pytest
from checks import assert_minimum, assert_weights
from reference import face_chains, horton, mesh_edges

import loopbasis as lb
from loopbasis.model import voxels
from loopbasis.model.cubical import skin_of
from loopbasis.model.skeleton import arrays_of


def plain_weights(mask, spacing, connectivity, diagonals):
    """Of a minimum basis, with a tuple for each vertex."""
    solid, units = set(map(tuple, np.argwhere(mask).tolist())), np.eye(mask.ndim, dtype=int)
    cubes = [{tuple(np.add(at, step)) for step in product((0, 1), repeat=mask.ndim)} for at in solid]
    faces = set()
    for group in cubes if connectivity == "corners" else [solid]:
        shapes = [(0 * a, a) for a in units] + [(0 * a, a, a + b, b) for a, b in combinations(units, 2)]
        placed = (tuple(tuple(at + step) for step in shape) for at in group for shape in shapes)
        faces |= {face for face in placed if group.issuperset(face)}
    if diagonals:
        faces |= {triangle for face in faces for triangle in combinations(face, 3)}
    edges = mesh_edges(faces)
    lengths = [float(np.linalg.norm(np.subtract(u, v) * spacing)) for u, v in edges]
    return horton(edges, lengths, face_chains(edges, faces))


def gudhi_rank(mask, connectivity):
    cells = {"top_dimensional_cells" if connectivity == "corners" else "vertices": 1.0 - mask}
    bars = gudhi.CubicalComplex(**cells).persistence(2)
    return sum(bar == (1, (0, 1)) for bar in bars)


@pytest.mark.parametrize("diagonals", [False, True])
@pytest.mark.parametrize("connectivity", ["corners", "faces"])
@pytest.mark.parametrize("shape", [(6, 7), (4, 3, 4)])
def test_small_images_agree_with_the_reference(shape, connectivity, diagonals):
    rng, ranks = np.random.default_rng(5), 0
    share = {"corners": (0.6, 0.35), "faces": (0.85, 0.7)}[connectivity][len(shape) - 2]
    for _ in range(4):
        mask, spacing = rng.random(shape) < share, rng.uniform(0.5, 2, len(shape))
        basis = lb.minimum_homology_basis(lb.Mesh.from_image(mask, spacing, connectivity, diagonals))
        assert_weights(basis, plain_weights(mask, spacing, connectivity, diagonals))
        ranks += len(basis)
    assert ranks


@pytest.mark.parametrize("connectivity", ["corners", "faces"])
@pytest.mark.parametrize("order", "CF")
def test_ranks_equal_gudhis_in_slabs_of_any_size(connectivity, order, monkeypatch):
    monkeypatch.setattr(voxels, "_SLAB", 200)
    rng = np.random.default_rng(1)
    for shape, share in product([(30, 25), (9, 10, 11), (8, 1, 9)], [0.3, 0.5, 0.8]):
        mask = np.asarray(rng.random(shape) < share, order=order)
        basis = lb.minimum_homology_basis(lb.Mesh.from_image(mask, connectivity=connectivity))
        assert len(basis) == gudhi_rank(mask, connectivity)
        assert lb.verify(basis.source, basis, optimal=True)


@pytest.mark.parametrize("connectivity", ["corners", "faces"])
@pytest.mark.parametrize("mask", [np.zeros((2, 3)), np.ones((1, 1, 1)), np.eye(3)])
def test_images_without_loops(mask, connectivity):
    assert not lb.minimum_homology_basis(lb.Mesh.from_image(mask, connectivity=connectivity))


@pytest.mark.parametrize(("connectivity", "cubes"), [("corners", 60), ("faces", 24)])
def test_the_search_is_spared_a_side_of_each_cube_until_the_faces_change(connectivity, cubes):
    mesh = lb.Mesh.from_image(np.ones((3, 4, 5)), connectivity=connectivity)
    assert len(arrays_of(mesh).spanning_faces().start) - 1 == len(mesh.faces) - cubes
    other = replace(arrays_of(mesh), faces=arrays_of(mesh).faces._replace())
    assert len(other.spanning_faces().start) - 1 == len(mesh.faces)


@pytest.mark.parametrize(("connectivity", "inner"), [("corners", 2 * 3 * 4), ("faces", 1 * 2 * 3)])
def test_the_skin_of_a_block(connectivity, inner):
    mesh = arrays_of(lb.Mesh.from_image(np.ones((3, 4, 5)), 2, connectivity))
    points, squares = skin_of(mesh.voxels)
    assert len(squares) == 2 * (12 + 15 + 20)
    assert [points.min(axis=0).tolist(), points.max(axis=0).tolist()] == [[-1, -1, -1], [5, 7, 9]]
    assert np.count_nonzero(~mesh.skin) == inner


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([np.ones(4)], "two or three dimensions"),
        ([np.arange(9).reshape(3, 3)], "ranges from 0 to 8"),
        ([np.eye(3), (1, 2, 3)], "or 2 of them"),
        ([np.eye(3), 0], "positive"),
        ([np.eye(3), 1, "edges"], "corners, faces"),
    ],
)
def test_bad_masks(arguments, message):
    with pytest.raises(lb.InputError, match=message):
        lb.Mesh.from_image(*arguments)


def test_too_many_voxels_are_refused_with_both_figures(monkeypatch):
    monkeypatch.setattr("loopbasis.memory.free_bytes", lambda: 2e9)
    with pytest.raises(
        lb.InputError, match=r"27,000,000 solid voxels need about [\d.]+ GB .* 2.0 GB is free"
    ):
        lb.Mesh.from_image(np.broadcast_to(True, (300, 300, 300)))


@pytest.mark.parametrize("seed", range(10))
def test_mixed_simplices_agree_with_the_reference_and_gudhi(seed):
    rng, tree = np.random.default_rng(seed), gudhi.SimplexTree()
    simplices = [rng.choice(14, size, replace=False).tolist() for size in rng.choice([1, 2, 2, 3, 4, 5], 12)]
    for simplex in simplices:
        tree.insert(simplex)
    tree.compute_persistence(2, persistence_dim_max=True)
    points = rng.random((14, 3)) if seed % 2 else None
    mesh = lb.Mesh.from_simplices(points, simplices)
    assert set(map(tuple, mesh.edges.tolist())) == {e for s in simplices for e in combinations(sorted(s), 2)}
    assert_minimum(mesh)
    basis = lb.minimum_homology_basis(mesh)
    assert len(basis) == tree.betti_numbers()[1]
    assert_weights(lb.minimum_homology_basis(lb.Mesh.from_simplices(points, tree)), basis.weights)
    assert lb.verify(tree, lb.minimum_homology_basis(tree), optimal=True)
    assert len(lb.minimum_homology_basis(tree)) == len(basis)


@pytest.mark.parametrize(
    ("simplices", "message"), [([(0, 1), (1, 2, 1)], "simplex 1 has a vertex twice"), ([(0, 3)], "simplex 0")]
)
def test_bad_simplices(simplices, message):
    with pytest.raises(lb.InputError, match=message):
        lb.Mesh.from_simplices(np.eye(3), simplices)
