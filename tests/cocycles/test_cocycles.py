"""Cocycles against their definition, in dense integers."""

import math
from itertools import combinations

import numpy as np
import pytest
from reference import sides
from solids import klein_bottle

import loopbasis as lb
from loopbasis import shapes
from loopbasis.cocycles.eliminate import Rows


def assert_dual(basis, faces):
    cocycles = basis.cocycles()
    assert cocycles.dtype == np.int64
    assert np.array_equal((basis.to_sparse() @ cocycles.T).toarray(), np.eye(len(basis)))
    columns = dict(zip(map(tuple, basis.source.edges.tolist()), cocycles.T.toarray(), strict=True))
    columns |= {(v, u): -values for (u, v), values in columns.items()}
    for face in faces:
        assert not np.any(sum(columns[side] for side in sides(list(face))))
    return cocycles


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize("seed", range(6))
def test_random_solids(seed):
    mask = np.random.default_rng(seed).random((7, 7, 7)) < (0.4, 0.7)[seed % 2]
    mesh = lb.Mesh.from_image(mask, connectivity=("corners", "faces")[seed % 2], diagonals=seed > 3)
    assert assert_dual(lb.minimum_homology_basis(mesh), mesh.faces).shape[0] > 5


def test_surfaces_graphs_and_no_loops():
    vertices, faces = shapes.torus(6, 7)
    for source in (mesh := lb.Mesh(vertices, faces)), lb.Surface.from_mesh(mesh):
        assert_dual(lb.minimum_homology_basis(source), faces)
    assert_dual(lb.minimum_cycle_basis(mesh), [])
    assert lb.minimum_homology_basis(lb.Mesh(None, [(0, 1, 2)])).cocycles().shape == (0, 3)


def wound(times):
    """A band of triangles, with a ring at one side that runs so many times round the triangle 0, 1, 2."""
    ring = [3 + i for i in range(3 * times)]
    faces = [(i % 3, (i + 1) % 3, v) for i, v in enumerate(ring)]
    return faces + [((i + 1) % 3, v, u) for i, (u, v) in enumerate(sides(ring))], ring


def test_torsion_is_refused():
    band, ring = wound(3)
    for mesh, order in (lb.Mesh(*klein_bottle()), 2), (lb.Mesh(None, [*band, ring]), 3):
        with pytest.raises(lb.InputError, match=f"torsion.* {order} times"):
            lb.minimum_homology_basis(mesh).cocycles()


def test_a_basis_only_over_z2_is_refused():
    band, _ = wound(3)
    mesh = lb.Mesh(None, band)
    assert_dual(lb.minimum_homology_basis(mesh), band)
    with pytest.raises(lb.InputError, match="over Z2 but not over the integers"):
        lb.minimum_homology_basis(mesh, np.where(mesh.edges[:, 0] > 2, 1, 100)).cocycles()


def test_what_has_no_cocycles():
    code = lb.Graph([(0, 1), (1, 0)], signatures=[[1], [0]])
    for basis in lb.minimum_homology_basis(code), lb.minimum_cycle_basis(code, max_weight=1):
        with pytest.raises(lb.InputError, match="cocycles need"):
            basis.cocycles()


def test_elimination_finds_torsion_just_where_the_minors_have_a_common_factor():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(300):
        matrix = rng.choice([0, 2, -2, 3, -3, 5], rng.integers(1, 5, 2))
        (height, width), rank = matrix.shape, np.linalg.matrix_rank(matrix)
        parts = [
            np.ix_(a, b) for a in combinations(range(height), rank) for b in combinations(range(width), rank)
        ]
        common = math.gcd(*(round(np.linalg.det(matrix[part])) for part in parts)) if rank else 1
        rows = Rows(width)
        order = rows.impose([rows.add({s: c for s, c in enumerate(row) if c}) for row in matrix.tolist()])
        assert (order > 1, common % order) == (common > 1, 0)
        outcomes.add(order > 1)
    assert len(outcomes) == 2
