"""Inputs too large for the reference, whose answers are known by construction or by symmetry."""

import itertools

import numpy as np
import pytest
from checks import assert_valid, assert_weights, boundaries_of

import loopbasis as lb
from loopbasis import shapes


def bumpy_torus(side):
    return lb.Mesh(*shapes.torus(side, side, jitter=0.4, seed=side))


def random_network(vertices, edges):
    rng = np.random.default_rng(edges)
    return lb.Graph(rng.integers(vertices, size=(edges, 2)), rng.integers(0, 50, edges))


def flattened(basis):
    return [(cycle.weight, cycle.vertices.tolist(), cycle.edges.tolist()) for cycle in basis]


@pytest.mark.parametrize("seed", range(3))
def test_planted_row_and_column(strategy, seed):
    """The planted edges together weigh less than any other edge, and hold just two cycles."""
    rng = np.random.default_rng(seed)
    mesh = lb.Mesh(None, shapes.triangulated(shapes.torus_quads(30, 41)))
    row, column = np.divmod(mesh.edges, 41)
    planted = [(row == rng.integers(30)).all(axis=1), (column == rng.integers(41)).all(axis=1)]
    weights = rng.integers(1000, 2000, len(mesh.edges))
    for edges in planted:
        weights[edges] = rng.integers(0, 10, edges.sum())
    basis = lb.minimum_homology_basis(mesh, weights)
    assert_valid(basis, boundaries_of(mesh))
    assert_weights(basis, sorted(weights[edges].sum() for edges in planted))


def test_planted_loop_that_is_barely_shorter():
    """All rows tie but one, which is lighter by a few parts in a billion."""
    mesh = lb.Mesh(None, shapes.torus_quads(150, 100))
    weights = np.full(len(mesh.edges), 0.1)
    weights[(mesh.edges == [7700, 7701]).all(axis=1)] -= 3e-8
    assert_weights(lb.minimum_homology_basis(mesh, weights), [10 - 3e-8, 15])


@pytest.mark.parametrize(
    ("faces", "expected"),
    [
        (shapes.torus_quads(120, 70), [70, 120]),
        (shapes.triangulated(shapes.torus_quads(60, 60)), [60, 60]),
        (shapes.klein_quads(50, 31), [31, 50]),
        (shapes.klein_quads(50, 30), [30, 51]),
    ],
)
def test_flat_surfaces_where_every_loop_ties(faces, expected):
    assert_weights(lb.minimum_homology_basis(lb.Mesh(None, faces)), expected)


def test_slab_with_holes(strategy):
    """Around each hole, and around a wall 4 thick and 5 high for each."""
    basis = lb.minimum_homology_basis(lb.Mesh(*shapes.pretzel(3)))
    assert_weights(basis, sorted([8, 16, 24, 18, 18, 18]))


def test_cycles_of_a_flat_torus_are_its_faces_but_one_and_two_loops():
    basis = lb.minimum_cycle_basis(lb.Mesh(None, shapes.torus_quads(60, 50)))
    assert_valid(basis)
    assert_weights(basis, [4] * 2999 + [50, 60])


def test_complete_graph_has_far_more_tied_triangles_than_a_round_keeps():
    basis = lb.minimum_cycle_basis(lb.Graph(list(itertools.combinations(range(80), 2))))
    assert_valid(basis)
    assert_weights(basis, [3] * (79 * 78 // 2))


def test_wheel_whose_hub_is_on_every_short_cycle():
    spokes = 20_000
    rim = np.arange(spokes)
    edges = np.concatenate([np.column_stack([rim, np.roll(rim, 1)]), np.column_stack([rim, 0 * rim - 1])])
    assert_weights(lb.minimum_cycle_basis(lb.Graph(edges)), [3] * spokes)


def test_many_components():
    faces = shapes.torus_quads(3, 4) + 12 * np.arange(2_000)[:, None, None]
    assert_weights(lb.minimum_homology_basis(lb.Mesh(None, faces.reshape(-1, 4))), [3] * 2_000 + [4] * 2_000)


def test_zero_weights_give_cycles_of_few_edges():
    mesh = lb.Mesh(np.zeros((2500, 3)), shapes.torus_quads(50, 50))
    basis = lb.minimum_cycle_basis(mesh)
    assert basis.total_weight == 0
    assert sum(map(len, basis)) == 4 * 2499 + 2 * 50


def test_relabelling_keeps_the_weights():
    rng, mesh = np.random.default_rng(0), bumpy_torus(70)
    order = rng.permutation(len(mesh.vertices))
    shuffled = lb.Mesh(mesh.vertices[order], rng.permutation(np.argsort(order)[mesh.faces]))
    for solve in lb.minimum_homology_basis, lb.minimum_cycle_basis:
        assert_weights(solve(shuffled), solve(mesh).weights)

    graph = random_network(1500, 4000)
    order = rng.permutation(4000)
    renamed = lb.Graph([(f"v{v}", f"v{u}") for u, v in graph.edges[order]], graph.weights[order])
    assert_weights(lb.minimum_cycle_basis(renamed), lb.minimum_cycle_basis(graph).weights)


@pytest.mark.parametrize("scale", [1e-300, 1e-170, 1e-9, 3.0, 1e12, 1e250])
def test_rescaling_rescales_the_weights(scale):
    mesh = bumpy_torus(30)
    scaled = lb.Mesh(mesh.vertices * scale, mesh.faces)
    for solve in lb.minimum_homology_basis, lb.minimum_cycle_basis:
        assert_weights(solve(scaled), solve(mesh).weights * scale)


def test_the_order_of_edges_does_not_matter(strategy):
    graph = random_network(150, 400)
    basis = lb.minimum_cycle_basis(graph)
    assert_valid(basis)
    assert_weights(basis, lb.minimum_cycle_basis(lb.Graph(graph.edges[::-1], graph.weights[::-1])).weights)


@pytest.mark.parametrize(
    ("solve", "make", "weight"),
    [
        (lb.minimum_homology_basis, lambda: bumpy_torus(120), None),
        (lb.minimum_homology_basis, lambda: lb.Mesh(*shapes.pretzel(9)), 1),
        (lb.minimum_cycle_basis, lambda: bumpy_torus(80), 1),
        (lb.minimum_cycle_basis, lambda: random_network(2000, 7000), None),
    ],
)
def test_output_is_the_same_for_any_number_of_threads(solve, make, weight):
    source = make()
    one, *others = (flattened(solve(source, weight, threads=threads)) for threads in (1, 2, 7, 1))
    assert others == [one] * 3


def test_neighbours_that_a_clump_s_tree_keeps_apart_are_joined_directly():
    """A ladder of zeros, with a triangle on each cell. The tree runs along both rails."""
    cells, rails = 500, np.arange(1002).reshape(2, 501)
    zeros = np.r_[rails.T, np.c_[rails[:, :-1].ravel(), rails[:, 1:].ravel()]]
    feet = np.concatenate([rails[0, :-1], rails[1, :-1], rails[0, 1:]])
    corners = 1002 + np.arange(3 * cells)
    edges = np.r_[zeros, np.c_[feet, corners], np.c_[corners, np.roll(corners, cells)]]
    basis = lb.minimum_cycle_basis(lb.Graph(edges, (np.arange(len(edges)) >= len(zeros)) * 1))
    assert basis.total_weight == 9 * cells
    assert sum(map(len, basis)) < 3 * len(edges)


@pytest.mark.parametrize("solve", [lb.minimum_cycle_basis, lb.systole])
def test_progress_among_zeros_has_one_total(solve):
    rng, reports = np.random.default_rng(0), []
    graph = lb.Graph(rng.integers(0, 200, (600, 2)), (rng.random(600) > 0.7) * 1)
    solve(graph, progress=lambda done, total: reports.append((done, total)))
    assert {total for _, total in reports} == {len(lb.minimum_cycle_basis(graph))}
    assert reports == sorted(reports)
