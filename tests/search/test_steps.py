"""The search's work on inputs that are hard for it, counted in passes over all darts."""

import math

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model.skeleton import arrays_of
from loopbasis.search import engine
from loopbasis.search.budget import Budget
from loopbasis.search.engine import minimum_basis
from loopbasis.search.prepare import start
from loopbasis.search.tuning import Tuning


def passes(source, weights=None):
    arrays, budget = arrays_of(source), Budget()
    faces = arrays.face_edges() if isinstance(source, lb.Mesh) else None
    problem = arrays.vertex_count, arrays.ends, arrays.weights if weights is None else weights, faces
    minimum_basis(*problem, 1, lambda done, total: None, budget=budget)
    return budget.spent / (2 * len(arrays.ends))


@pytest.mark.parametrize(("rows", "columns"), [(150, 160), (170, 140), (205, 117), (245, 98)])
def test_a_torus_of_any_proportions_takes_few_passes(rows, columns):
    assert passes(lb.Mesh(*shapes.torus(rows, columns, jitter=0.3))) < 20


def test_a_washer_with_thousands_of_tied_loops_takes_few_passes():
    angle = np.repeat(np.linspace(0, 2 * np.pi, 2000, endpoint=False), 4)
    radius, height = np.tile([[1, 2, 2, 1], [0, 0, 1, 1]], 2000)
    points = np.c_[radius * np.cos(angle), radius * np.sin(angle), height]
    assert passes(lb.Mesh(points, shapes.torus(2000, 4)[1])) < 25


@pytest.mark.parametrize("zeros", [False, True])
def test_many_holes_among_a_giant_cluster_of_light_edges_take_few_passes(zeros):
    rng, faces = np.random.default_rng(0), shapes.torus(80, 80)[1]
    mesh = lb.Mesh(None, faces[rng.random(len(faces)) >= 0.1])
    draws = rng.random(len(mesh.edges))
    assert passes(mesh, np.maximum(draws - 0.5, 0) if zeros else 10 ** (6 * draws)) < 150


@pytest.mark.parametrize("seed", [0, 5])
def test_a_few_holes_among_zeros_do_not_hold_up_branch_and_bound(seed):
    rng, faces = np.random.default_rng(seed), shapes.torus(120, 120)[1]
    mesh = lb.Mesh(None, faces[rng.random(len(faces)) >= 0.007])
    assert passes(mesh, np.maximum(rng.random(len(mesh.edges)) - 0.5, 0)) < 400


def test_a_complete_graph_takes_little_more_than_a_pass_per_vertex():
    """The sweep alone takes three."""
    points, edges = np.random.default_rng(0).random((200, 2)), np.stack(np.triu_indices(200, 1), 1)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    assert passes(lb.Graph(edges, lengths)) < 1.4 * 200


def test_light_rings_joined_by_heavy_rungs_take_few_passes():
    """With the roots in order, each search would run along its whole ring."""
    edges = lb.Mesh(None, shapes.torus_quads(8, 1000)).edges
    rings = edges // 1000
    assert passes(lb.Graph(edges, np.where(rings[:, 0] == rings[:, 1], 1, 1000))) < 150


def test_the_bound_does_not_overshoot_on_a_random_graph():
    edges = np.random.default_rng(0).permutation(30_000).reshape(-1, 2) // 3
    assert passes(lb.Graph(edges)) < 250


def test_roots_along_the_kept_cycles_save_passes(monkeypatch):
    """On a lattice of bars, short cycles go around the bars, and longer ones across those."""
    near_an_axis = (np.indices((45, 45, 45)) % 14 < 3).sum(axis=0) >= 2
    points, faces = shapes.voxel_surface(near_an_axis)
    mesh = lb.Mesh(points + np.random.default_rng(0).uniform(-0.2, 0.2, points.shape), faces)
    guided = passes(mesh)
    monkeypatch.setattr(engine, "TUNING", Tuning(guided_passes=math.inf))
    assert guided < 0.75 * passes(mesh)


def test_clusters_do_not_reach_along_long_edges(monkeypatch):
    """Thin faces, as in meshes from CAD programs, put far vertices within a few edges."""
    near_an_axis = (np.indices((31, 31, 31)) % 10 == 0).sum(axis=0) >= 2
    points, faces = shapes.voxel_surface(near_an_axis.repeat(4, axis=0))
    mesh = lb.Mesh(points / [4, 1, 1], faces)
    within = passes(mesh)
    monkeypatch.setattr(engine, "TUNING", Tuning(cluster_radius=math.inf))
    assert within < 0.95 * passes(mesh)


def test_a_round_of_ties_stops_once_it_has_enough(monkeypatch):
    graph = lb.Graph(np.random.default_rng(0).permutation(24_000).reshape(-1, 2) // 3)
    monkeypatch.setattr(engine, "TUNING", Tuning(wave_tasks=2))
    early = passes(graph)
    monkeypatch.setattr(engine, "TUNING", Tuning(wave_tasks=2, tied_surplus=math.inf))
    assert early < 0.9 * passes(graph)


@pytest.mark.parametrize("share", [0.3, 0.35, 0.4])
def test_clumps_of_zeros_take_few_passes_even_where_they_just_span_the_graph(share):
    edges = lb.Mesh(*shapes.torus(120, 120)).edges
    assert passes(lb.Graph(edges, np.maximum(np.random.default_rng(0).random(len(edges)) - share, 0))) < 90


def test_a_round_with_ties_enough_spares_its_balls_their_outer_layer(monkeypatch):
    graph = lb.Graph(np.random.default_rng(3).permutation(180_000).reshape(-1, 2) // 3)
    spared = passes(graph)
    monkeypatch.setattr(engine, "TUNING", Tuning(spared_share=0))
    assert spared < 0.85 * passes(graph)


def test_the_last_few_holes_among_zeros_do_not_hold_up_branch_and_bound():
    rng, faces = np.random.default_rng(2), shapes.triangulated(shapes.torus_quads(150, 150))
    mesh = lb.Mesh(None, faces[rng.random(len(faces)) >= 0.004])
    assert passes(mesh, rng.random(len(mesh.edges)) * (rng.random(len(mesh.edges)) > 0.5)) < 200


def test_landmarks_spare_a_heavy_rung_the_search_of_its_rails(monkeypatch):
    rail = np.c_[np.arange(1000), np.roll(np.arange(1000), 1)]
    edges = np.r_[np.c_[np.arange(1000), np.arange(1000, 2000)], rail, rail + 1000]
    graph = lb.Graph(edges, np.random.default_rng(1).uniform(1, 2, 3000) * np.repeat([2000, 1, 1], 1000))
    aimed = passes(graph)
    monkeypatch.setattr(engine, "TUNING", Tuning(landmark_passes=math.inf))
    assert 2 * aimed < passes(graph)


def test_a_porous_solid_is_cut_at_its_necks(monkeypatch):
    rock = lb.read(gaussian_filter(np.random.default_rng(1).standard_normal((64, 64, 64)), 2.5) > 0)
    at_necks = passes(rock)
    monkeypatch.setattr(start, "has_many_sides", lambda *_: False)
    assert 1.5 * at_necks < passes(rock)
