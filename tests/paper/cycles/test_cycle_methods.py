"""`method="region-trees"` and `method="separators"`, through the entry point."""

import sys
from functools import partial

import networkx as nx
import pytest
from checks import assert_valid, assert_weights
from embeddings import seeded
from plain_cycles import METHODS, handled_grid, low_genus
from reference import horton
from samples import random_weights

import loopbasis as lb
from loopbasis import shapes
from loopbasis.paper.cycles import basis, isometric, memory, region_trees, separators

each_method = pytest.mark.parametrize("method", METHODS)


def assert_both_minimum(source, weight=None, expected=None):
    for method in METHODS:
        found = lb.minimum_cycle_basis(source, weight, method=method)
        expected = expected or horton(found.source.edges.tolist(), found.source.weights.tolist())
        assert_valid(found)
        assert_weights(found, expected)


@pytest.fixture
def small_steps(monkeypatch):
    """Thresholds under which small inputs take the paths that large ones do."""
    monkeypatch.setattr(basis, "THREADED_VERTICES", 10)
    monkeypatch.setattr(isometric, "WAVE_ROOTS", 3)
    monkeypatch.setattr(isometric, "SLICE_DARTS", 7)
    monkeypatch.setattr(separators, "WAVE_TASKS", 2)
    monkeypatch.setattr(separators, "BATCH_DARTS", 0)


def test_random_embeddings_of_genus_0_to_4():
    for rng in seeded(150, "embeddings"):
        assert_both_minimum(low_genus(rng, *rng.choice([(5, 12), (14, 28), (30, 60)])))


@pytest.mark.usefixtures("small_steps")
def test_in_small_batches():
    for rng in seeded(30, "batches"):
        assert_both_minimum(low_genus(rng, 30, 60) if rng.random() < 0.7 else handled_grid(rng, 6))


def test_larger_surfaces_against_the_search():
    for rng in seeded(12, "larger"):
        surface = handled_grid(rng, 18)
        assert_both_minimum(
            surface, expected=lb.minimum_cycle_basis(surface, method="search").weights.tolist()
        )


def test_homology_signatures_of_several_words():
    for rng in seeded(3, "high genus"):
        rotations = [[] for _ in range(25)]
        for edge in [*range(120)] * 2:
            rotation = rng.choice(rotations)
            rotation.insert(rng.randint(0, len(rotation)), edge)
        surface = lb.Surface(rotations, random_weights(rng, 120))
        assert surface.genus > 32
        assert_both_minimum(surface)


def test_weights_across_the_whole_range_of_floats():
    for rng in seeded(20, "range"):
        surface = low_genus(rng, 12, 26)
        scales = [5e-324, 1e280, *(10 ** rng.uniform(-300, 280) for _ in range(rng.choice([0, 2, 30])))]
        assert_both_minimum(surface, [rng.choice(scales) * rng.randint(0, 3) for _ in surface.edges])


def test_integers_stay_exact_up_to_the_limit():
    for rng in seeded(10, "integers"):
        surface = low_genus(rng, 8, 16)
        most = (2**53 - 1) // len(surface.edges)
        assert_both_minimum(surface, [most - rng.randint(0, 2) for _ in surface.edges])


def test_planar_multigraphs_without_an_embedding():
    for rng in seeded(40, "planar"):
        while (surface := low_genus(rng, 15, 35)).genus:
            pass
        edges = [(f"v{u}", f"v{v}")[:: rng.choice([1, -1])] for u, v in surface.edges.tolist()]
        assert_both_minimum(lb.Graph(edges, random_weights(rng, len(edges))))


@pytest.mark.parametrize(
    ("source", "weights"),
    [
        (lb.Graph([]), []),
        (lb.Graph([(0, 1), (1, 2)]), []),
        (lb.Graph([(0, 0)], [4]), [4]),
        (lb.Graph([(0, 0), (0, 0), (0, 1), (1, 0), (0, 1)], [4, 0, 3, 1, 2]), [0, 3, 4, 4]),
        (lb.Surface([]), []),
        (lb.Surface([[], [0, 1, 0, 1], []], [3, 5]), [3, 5]),
        (lb.Mesh(None, []), []),
        (lb.Mesh(None, [(0, 1, 2), (2, 3, 5)]), [3, 3]),
    ],
)
@each_method
def test_the_smallest_inputs(source, weights, method):
    assert lb.minimum_cycle_basis(source, method=method).weights.tolist() == weights


@each_method
@pytest.mark.usefixtures("small_steps")
def test_threads_do_not_change_the_result(method):
    mesh = lb.Mesh(*shapes.torus(9, 11))
    one, three = (lb.minimum_cycle_basis(mesh, 1, method=method, threads=threads) for threads in (1, 3))
    assert list(one) == list(three)


@each_method
def test_part_of_the_basis(method):
    graph = lb.Graph([(0, 1), (1, 2), (2, 0), (0, 1), (2, 2)], [1, 1, 1, 3, 7])
    assert lb.minimum_cycle_basis(graph, method=method, max_weight=4).weights.tolist() == [3, 4]
    assert lb.systole(graph, method=method).weight == 3


@each_method
def test_progress_counts_up_to_the_rank(method):
    graph, calls = lb.Graph([(0, 1), (1, 2), (2, 0), (0, 1), (2, 2), (5, 6), (6, 7), (7, 5)]), []
    lb.minimum_cycle_basis(graph, method=method, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert (calls[0], calls[-1]) == ((0, 4), (4, 4))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (lb.Mesh(None, shapes.klein_quads(4, 4)), "not orientable: the component of edge 0"),
        (lb.Surface([[0, 0], [1, 1]], twisted=[0, 1]), "not orientable: the component of edge 1"),
        (lb.Mesh(None, [(0, 1, 2), (0, 1, 3), (0, 1, 4)]), r"not a surface: edge 0 \(0, 1\)"),
        (lb.Graph([(u, v) for u in "abc" for v in "xyz"]), "not planar"),
    ],
)
@each_method
def test_refusals_point_to_the_search(source, cause, method):
    with pytest.raises(lb.InputError, match=f'{cause}.*method="search"'):
        lb.minimum_cycle_basis(source, method=method)
    with pytest.raises(lb.InputError, match=cause):
        region_trees(source)


@each_method
def test_homology_is_refused(method):
    with pytest.raises(lb.InputError, match=f"{method}.*cycle bas.*search"):
        lb.minimum_homology_basis(lb.Mesh(*shapes.torus(4, 4)), method=method)


def test_only_a_graph_needs_networkx(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    assert len(lb.minimum_cycle_basis(lb.Mesh(None, [(0, 1, 2)]), method="separators")) == 1
    with pytest.raises(lb.InputError, match="pip install networkx"):
        lb.minimum_cycle_basis(lb.Graph([(0, 1), (1, 0)]), method="separators")


def test_networkx_graphs_and_planar_embeddings():
    graph = nx.icosahedral_graph()
    assert_both_minimum(graph, expected=[3] * 19)
    embedding = nx.check_planarity(graph)[1]
    assert_both_minimum(embedding, expected=[3] * 19)
    assert isinstance(lb.minimum_cycle_basis(embedding, method="region-trees").source, lb.Surface)


@pytest.mark.parametrize(("method", "figure"), [("region-trees", "650 MB"), ("separators", "250 MB")])
def test_what_would_not_fit_is_refused_before_any_tree_grows(monkeypatch, method, figure):
    monkeypatch.setattr("loopbasis.memory.free_bytes", lambda: 10**8)
    monkeypatch.delattr("loopbasis.paper.cycles.horton.grow")
    with pytest.raises(
        lb.InputError, match=f'10,000 vertices .* {figure} .* 100 MB is free; method="search"'
    ):
        lb.minimum_cycle_basis(lb.Mesh(*shapes.torus(100, 100)), method=method)


def test_a_later_component_is_refused_before_the_first_is_solved(monkeypatch):
    """The torus has the most edges, and the ring needs the most memory."""
    mesh = lb.Mesh(None, [*shapes.torus_quads(50, 50).tolist(), list(range(2500, 7400))])
    monkeypatch.setattr("loopbasis.memory.free_bytes", lambda: 5 * 10**7)
    monkeypatch.delattr("loopbasis.paper.cycles.horton.grow")
    for call in region_trees, partial(lb.minimum_cycle_basis, method="region-trees"):
        with pytest.raises(lb.InputError, match="4,900 vertices and 4,900 edges need about 96 MB"):
            call(mesh)


def test_listing_the_trees_asks_no_room_for_support_vectors(monkeypatch):
    bundle = lb.Surface([range(2000), range(1999, -1, -1)])
    monkeypatch.setattr("loopbasis.memory.ALWAYS_FITS", 0)
    monkeypatch.setattr("loopbasis.memory.free_bytes", lambda: memory.support_bytes(1999) - 1)
    [tree] = region_trees(bundle)
    assert len(tree.cycles) == 1999


@each_method
def test_the_trees_of_many_classes_are_refused_before_they_are_built(monkeypatch, method):
    mesh = lb.Mesh(*shapes.pretzel(2))
    monkeypatch.setattr("loopbasis.memory.ALWAYS_FITS", 0)
    monkeypatch.setattr("loopbasis.memory.free_bytes", lambda: 10**8)
    monkeypatch.setattr(basis, "support_bytes", lambda rank: 10**8 - 10**4)
    with pytest.raises(lb.InputError, match=r"\d+ region trees of .* genus 2 need about 10\d MB"):
        lb.minimum_cycle_basis(mesh, method=method)
