"""Each step of the search at the edge of the condition that makes it exact."""

import math
import random

import numba
import numpy as np
import pytest
from checks import assert_minimum, assert_weights
from test_stopping_early import part_of_basis

import loopbasis as lb
from loopbasis import shapes
from loopbasis.arrays import Ragged, stable_order
from loopbasis.kernels.adjacency import breadth_first_adjacency
from loopbasis.search import bucket_queue
from loopbasis.search.annotation import packed
from loopbasis.search.annotation.missing_cycles import Annotation
from loopbasis.search.branch import bound_roots
from loopbasis.search.branch.double_cover import new_cover
from loopbasis.search.branch.many_vectors import _compatible
from loopbasis.search.bucket_queue import buckets_of, new_frontier, offer, take, waiting
from loopbasis.search.prepare import merge_zeros
from loopbasis.search.sweep import small_graphs
from loopbasis.search.sweep.balls import Round, new_ball_space, new_found, search_balls
from loopbasis.search.sweep.clusters import new_known, remember
from loopbasis.search.tuning import Tuning


def adjacency(edges, weights):
    ends = np.array(edges, np.int32)
    return breadth_first_adjacency(int(ends.max()) + 1, ends, np.array(weights, np.float64))[0]


def grid_edges(rows, columns):
    return lb.Mesh(None, shapes.torus_quads(rows, columns)).edges.tolist()


@numba.njit
def count_scans(graph, queue, distance, scans):
    """Dijkstra from vertex 0, which scans a vertex twice only if the queue hands it out too early."""
    distance[0] = 0.0
    offer(queue, 0.0, 0, True)
    while waiting(queue):
        for u in queue.batch[: take(queue, distance)]:
            scans[u] += 1
            for dart in range(graph.start[u], graph.start[u + 1]):
                v, there = graph.head[dart], distance[u] + graph.weight[dart]
                if there < distance[v]:
                    distance[v] = there
                    offer(queue, there, v, queue.buckets.crowded[v])


@pytest.mark.parametrize("start", [1, bucket_queue.LAST_BUCKET / 1.01 - 20])
@pytest.mark.parametrize("room", [2, 1000])
@pytest.mark.parametrize("longest", [2, 80])
def test_the_queue_hands_out_only_final_distances(start, room, longest):
    """With crowded vertices, full buckets, keys beyond the ring, and keys that pass the last bucket."""
    rng = np.random.default_rng(longest)
    edges = np.array([(0, 1), *((1 + u, 1 + v) for u, v in grid_edges(30, 30))])
    weights = rng.uniform(1, longest, len(edges))
    weights[rng.random(len(edges)) < 0.1] = 1
    weights[rng.random(len(edges)) < 0.02] = 0.6
    weights[0] = start
    graph, scans = adjacency(edges, weights), np.zeros(901, np.int64)
    queue = new_frontier(buckets_of(graph), 100 * len(edges), room)
    count_scans(graph, queue, np.full(901, np.inf), scans)
    assert (scans == 1).all()


def test_a_bucket_is_narrower_than_the_edges_of_its_vertices():
    graph = adjacency(grid_edges(20, 20), np.random.default_rng(0).random(800))
    scale, crowded = buckets_of(graph)
    assert (scale * graph.weight[~crowded[graph.head]] > 1).all()


@pytest.mark.parametrize("light", [0.0, 5e-324, 1e-318])
def test_a_limit_keeps_the_cycles_that_meet_it_however_small(strategy, light):
    """Beside 1e-300 zeros are searched as they are, and a relative margin on these limits rounds away."""
    edges = [*grid_edges(5, 5), (0, 25)]
    basis = part_of_basis(lb.Graph(edges, [light] * 50 + [1e-300]), max_weight=4 * light)
    assert basis.weights[:24].tolist() == [4 * light] * 24


def test_a_limit_keeps_a_cycle_whose_sum_rounds_up(use):
    use("branch")
    ring = lb.Graph([(v, (v + 1) % 30) for v in range(30)], [0.1] * 30)
    assert len(part_of_basis(ring, max_weight=math.fsum(ring.weights))) == 1


@pytest.mark.parametrize("name", ["sweep", "branch"])
def test_a_limit_of_zero_keeps_the_cycles_of_zeros(use, name):
    use(name)
    assert len(part_of_basis(lb.Graph(grid_edges(3, 3), [0] * 18), max_weight=0)) == 10


@pytest.mark.parametrize("name", ["sweep in clusters", "branch"])
@pytest.mark.parametrize("base", [2**46, 1e8])
def test_the_least_gain_that_counts_is_taken(use, name, base):
    """That is 1 among integers whose sum is near 2^53, and a few parts in a billion among floats."""
    use(name)
    mesh = lb.Mesh(None, shapes.torus_quads(7, 8))
    for seed in range(3):
        assert_minimum(mesh, base + np.random.default_rng(seed).integers(0, 4, len(mesh.edges)))


@pytest.mark.parametrize("name", ["sweep", "branch"])
def test_many_zeros_are_lighter_than_the_least_weight(use, name):
    use(name)
    edges = [(v, v + 1) for v in range(200)] + [(0, 200)] * 2
    assert_weights(lb.minimum_cycle_basis(lb.Graph(edges, [0] * 200 + [1, 2])), [1, 2])


def test_a_region_is_rounded_down_when_it_is_handed_over():
    graph = adjacency(grid_edges(9, 9), [1] * 162)
    cover, nodes = new_cover(graph, buckets_of(graph), np.zeros(1, np.bool_)), np.arange(162, dtype=np.int32)
    cover.ahead[:] = ahead = 3 * np.random.default_rng(0).random(162)
    region = bound_roots.Region(np.empty_like(nodes), np.empty(162, np.float32), 3.0)
    assert bound_roots.leave_region(cover.ahead, nodes, region) == 162
    bound_roots.enter_region(cover.ahead, region)
    assert (cover.ahead <= ahead).all()
    np.testing.assert_allclose(cover.ahead, ahead, atol=1e-5)


@pytest.mark.parametrize("rank", [63, 64, 65, 66])
@pytest.mark.parametrize("name", ["default", "sweep", "sweep, packed", "branch"])
def test_ranks_around_the_width_of_a_word(use, name, rank):
    """The second component keeps the count of edges from giving the rank away."""
    use(name)
    rng = random.Random(rank)
    edges = [(0, 1), (1, 2), (3, 4)] + [(rng.randrange(3), rng.randrange(3)) for _ in range(rank)]
    assert_minimum(lb.Graph(edges, [rng.randint(1, 99) for _ in edges]))


def test_a_small_graph_takes_no_room_for_its_unused_vertices(monkeypatch):
    def modest(*arguments):
        assert sum(np.size(each) for each in arguments) < 1_000_000
        return solve(*arguments)

    solve = small_graphs._solve
    monkeypatch.setattr(small_graphs, "_solve", modest)
    mesh = lb.Mesh(np.zeros((20_000, 3)), shapes.torus_quads(7, 7))
    assert_weights(lb.minimum_cycle_basis(mesh, 1), [4] * 48 + [7, 7])


def test_only_equal_weights_are_removed_out_of_order():
    """The first cycle adds entries and the others none, but it is lighter, and the four are dependent."""
    supports = Ragged(np.arange(4), np.arange(3, dtype=np.int32))
    cycles = Ragged(np.array([0, 3, 4, 5, 6]), np.array([0, 1, 2, 0, 1, 2], np.int32))
    for first, kept in (1 - 1e-15, [True, True, True, False]), (1, [False, True, True, True]):
        annotation = Annotation(3, supports, Tuning(many_ties=2, first_fill=0))
        assert annotation.remove(cycles, np.array([first, 1.0, 1, 1])).tolist() == kept


def test_a_ball_holds_a_cycle_that_weighs_just_the_bound():
    graph = adjacency([(v, (v + 1) % 8) for v in range(8)], [1] * 8)
    labels, turn = np.eye(8, dtype=np.int64)[0], np.arange(8, dtype=np.int32)
    shared = Round(labels, np.ones(8, np.bool_), turn, np.zeros(1, np.bool_))
    space = new_ball_space(graph, buckets_of(graph), 8)
    assert search_balls(graph, shared, turn[:1], 8.0, 100, space)[1] == 1
    _, count, _, beyond = search_balls(graph, shared, turn[:1], 7.9, 100, space)
    assert (count, beyond) == (0, 8)


def test_cycles_whose_vectors_cross_each_other_are_not_both_kept():
    one, other, both = (np.array(edges, np.int32) for edges in ([0], [1], [0, 1]))
    assert len(_compatible([one, other], [one, both], 2).start) - 1 == 2
    assert len(_compatible([one, other], [both, both], 2).start) - 1 == 1


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", ["sweep in clusters", "branch", "branch in parts"])
def test_loops_that_nearly_tie(use, name, seed):
    """Around a tube the first loop that is found is seldom the lightest, and the bounds are tight."""
    rng = np.random.default_rng(seed)
    numbers = np.arange(24 * 20).reshape(24, 20)
    quads = shapes.grid_quads(np.pad(numbers, ((0, 0), (0, 1)), "wrap"))
    mesh = lb.Mesh(None, shapes.triangulated(quads) if seed % 2 else quads)
    weights = rng.integers(100, [110, 200, 1000][seed % 3], len(mesh.edges))
    use("sweep")
    expected = lb.minimum_homology_basis(mesh, weights).weights
    use(name)
    assert_weights(lb.minimum_homology_basis(mesh, weights), expected)


def test_a_candidate_excuses_only_cycles_that_are_no_lighter():
    known, found = new_known(1), new_found(1)
    found.weight[0], found.label[0] = 2**52, 5
    remember(known, found, 0, 1, 1.0)
    assert known.weight[known.label == 5].tolist() == [2**52]


@pytest.mark.parametrize("distinct", [1, 7, 10**15])
def test_long_arrays_are_ordered_as_by_a_stable_sort(distinct):
    values = np.random.default_rng(0).integers(distinct, size=30_000)
    for each in values, values / 3:
        assert np.array_equal(stable_order(each), np.argsort(each, kind="stable"))


@pytest.mark.parametrize("light", [0, 1e-20, 1e-4])
def test_shadows_lose_no_cycle_among_ties_and_edges_that_round_away(use, light):
    """A root leaves a cycle to a later one if it is lighter there, and that one must not hand it back."""
    use("sweep, scattered")
    heavy = [
        (4, 9),
        (4, 9),
        (8, 1),
        (6, 10),
        (4, 2),
        (7, 8),
        (9, 1),
        (10, 7),
        (4, 2),
        (0, 9),
        (8, 7),
        (10, 0),
    ]
    ties = [(2, 0), (3, 7), (6, 3), (7, 5), (9, 1), (1, 5), (2, 8)]
    for seed in range(10):
        order = np.random.default_rng(seed).permutation(19)
        assert_minimum(lb.Graph(np.array(heavy + ties)[order], np.array([1.0] * 12 + [light] * 7)[order]))


def test_a_vector_is_not_put_off_for_ever_in_a_piece_without_odd_cycles(use):
    """The vector cuts a tube twice, and a ring where it is thinnest, so straightening leaves it as it is."""
    use("branch, straightened")
    tube = [(v, v + 3) for v in range(117)] + [(v, v - v % 3 + (v + 1) % 3) for v in range(120)]
    ring = [(120 + k, 120 + (k + 1) % 7) for k in [*range(7), *[0, 6] * 40]]
    marked = [[(u // 3 in (5, 30) and v == u + 3) or u == 123] for u, v in tube + ring]
    graph = lb.Graph(tube + ring, [1] * len(tube) + [1000] * len(ring), signatures=marked)
    reports = iter(range(50))
    assert_weights(lb.minimum_homology_basis(graph, progress=lambda *_: next(reports)), [7000])


@pytest.mark.parametrize("short_path", [1, 24])
@pytest.mark.parametrize("seed", range(6))
def test_cycles_pass_through_clumps_of_zeros(use, monkeypatch, seed, short_path):
    """Merging makes self-loops and parallel edges, which must be led through it the right way round."""
    use("zeros merged")
    monkeypatch.setattr(merge_zeros, "SHORT_PATH", short_path)
    rng, edges = random.Random(seed), grid_edges(5, 6)
    weights = [rng.choice([0, 0, 1, 2, 5]) for _ in edges]
    assert_minimum(lb.Graph(edges, weights))


def test_threads_that_share_the_packed_removals_change_nothing(use, monkeypatch):
    graph = lb.Graph(np.random.default_rng(0).permutation(1800).reshape(-1, 2) // 3)
    expected = lb.minimum_cycle_basis(graph).weights
    use("sweep, packed")
    alone = lb.minimum_cycle_basis(graph, threads=1)
    monkeypatch.setattr(packed, "WORDS_PER_PART", 100)
    assert list(lb.minimum_cycle_basis(graph, threads=2)) == list(alone)
    assert np.array_equal(alone.weights, expected)
