"""The public methods do the paper's work, and no more. Slower algorithms would give the same answers."""

import random
import tracemalloc
from contextlib import ExitStack
from types import SimpleNamespace

import numpy as np
import pytest
from counting import counted_lines
from embeddings import dijkstra, edges_in

import loopbasis as lb
from loopbasis import shapes
from loopbasis.kernels import gf2
from loopbasis.kernels.forest import components
from loopbasis.paper.mssp import planting, sweep

homology_methods = pytest.mark.parametrize("method", ["mssp", "mssp-lexicographic"])
cycle_methods = pytest.mark.parametrize("method", ["region-trees", "separators"])

# Too slow as plain Python. Their work is counted in pivots.
SWEEP_KERNELS = sweep._advance, planting._plant_primal, planting._plant_dual, planting._insert_all
NEAR_LINEAR = 6  # the most that four times the size may cost. Quadratic work costs 16.


@pytest.fixture
def sweeps(monkeypatch):
    """Each sweep that is made, with its graph, its edges' ranks and its first tree."""
    made, plant = [], sweep.Sweep.__init__

    def recorded(self, graph, lengths):
        plant(self, graph, lengths)
        made.append(SimpleNamespace(sweep=self, graph=graph, rank=lengths.rank, first=self.parent.copy()))

    monkeypatch.setattr(sweep.Sweep, "__init__", recorded)
    return made


def necklace(n, spares=0):
    """A torus: a ring of n light edges, with a heavy loop around the tube at each vertex.

    A path that meets all the loops has n vertices, and each is farther from its twin than from the whole
    ring, so no search can stop early. The loops tie, so none can be left out of a sweep. Beside each edge of
    the ring lie `spares` heavier parallel edges, and as many loops that bound a face.
    """
    rng = random.Random(n)
    weights = [rng.randint(10, 19) for _ in range(n)] + [100 * n] * n
    parallel, loops = 2 * n + np.arange(2 * n * spares).reshape(2, n, spares)
    rotations = [
        [v, *parallel[v], *loops[v].repeat(2), n + v, *parallel[v - 1, ::-1], (v - 1) % n, n + v]
        for v in range(n)
    ]
    return lb.Surface(rotations, weights + [rng.randint(20, 29) for _ in range(2 * n * spares)])


def thin_torus(n):
    """Its cycle space has rank 2n + 1."""
    return lb.Surface.from_mesh(lb.Mesh(*shapes.torus(n // 6, 6, jitter=0.3)))


def homology_work(surface, method, sweeps):
    """The lines run outside the sweeps' kernels, and the pivots within them."""
    lb.minimum_homology_basis(surface, method=method)
    sweeps.clear()
    with counted_lines(SWEEP_KERNELS) as count:
        lb.minimum_homology_basis(surface, method=method, threads=1)
    return count.lines, sum(made.sweep.pivots for made in sweeps)


@pytest.fixture
def one_thread(monkeypatch):
    """Lines on another thread would go uncounted."""
    monkeypatch.setattr("concurrent.futures.ThreadPoolExecutor", lambda *_: None)


@homology_methods
@pytest.mark.usefixtures("one_thread")
def test_a_path_costs_one_sweep_and_not_a_search_from_each_vertex(method, sweeps):
    lines, pivots = homology_work(necklace(24), method, sweeps)
    more_lines, more_pivots = homology_work(necklace(96), method, sweeps)
    assert more_lines < NEAR_LINEAR * lines
    assert 96 <= more_pivots < NEAR_LINEAR * pivots


@homology_methods
@pytest.mark.usefixtures("one_thread")
def test_edges_beside_small_faces_cost_a_few_steps_and_no_sweep_sees_them(method, sweeps):
    """The bound's term for the edges is m alone, with no factor for the genus or for searches."""
    sparse, dense = necklace(12), necklace(12, spares=8)
    lines, _ = homology_work(sparse, method, sweeps)
    darts = max(len(made.graph.tail) for made in sweeps)
    more_lines, _ = homology_work(dense, method, sweeps)
    assert more_lines - lines < 60 * (len(dense.edges) - len(sparse.edges))
    assert max(len(made.graph.tail) for made in sweeps) < 1.5 * darts


def is_lexicographic(made, parent):
    """Whether this tree has, for equal weights, the paths with the fewest edges and then the least one."""
    edges, m = made.graph.tail.reshape(-1, 2).tolist(), len(made.rank)
    lengths = [(2 << m) - (1 << m - 1 - place) for place in made.rank.argsort().argsort().tolist()]
    [root] = np.flatnonzero(parent < 0).tolist()
    tree = {edge for _, chain in dijkstra(edges, lengths, root).values() for edge in edges_in(chain)}
    return tree == set((parent[parent >= 0] >> 1).tolist())


@homology_methods
def test_only_the_lexicographic_method_sweeps_with_the_lexicographic_trees(method, sweeps):
    lb.minimum_homology_basis(lb.Mesh(None, shapes.torus_quads(6, 7)), weight=1, method=method)
    assert any(made.sweep.pivots for made in sweeps)
    follows = {is_lexicographic(made, tree) for made in sweeps for tree in (made.first, made.sweep.parent)}
    assert follows == {method == "mssp-lexicographic"}


@pytest.fixture
def products(monkeypatch):
    """The rows of both factors of each product over GF(2), leaving out those within another."""
    made, running = {"inner_products": [], "product": []}, []

    def record(name, multiply):
        def recorded(left, right):
            if not running:
                made[name].append((len(left), len(right)))
            running.append(name)
            result = multiply(left, right)
            running.pop()
            return result

        monkeypatch.setattr(gf2, name, recorded)

    for name in made:
        record(name, getattr(gf2, name))
    return made


@pytest.mark.parametrize("method", ["mssp", "mssp-lexicographic", "region-trees", "separators"])
@pytest.mark.parametrize("n", [18, 36])
def test_support_vectors_are_updated_in_blocks(method, n, products):
    """Every vector meets every earlier cycle, yet the products have only O(r log r) rows, for rank r.

    One cycle at a time takes r² / 2 rows, and gains nothing from fast multiplication.
    """
    if method.startswith("mssp"):
        rng, loops = random.Random(n), list(range(2 * n))
        bouquet = lb.Surface([rng.sample(2 * loops, 4 * n)], rng.sample(range(1, 999), 2 * n))
        rank = len(lb.minimum_homology_basis(bouquet, method=method))
    else:
        rank = len(lb.minimum_cycle_basis(thin_torus(n), method=method))
    assert rank > 1.5 * n
    assert sum(left * right for left, right in products["inner_products"]) >= rank * (rank - 1) / 2
    for sides in products.values():
        assert max(map(min, sides), default=0) >= rank // 4
        assert sum(map(sum, sides)) <= 2.5 * rank * np.log2(rank)


@cycle_methods
def test_selecting_a_cycle_takes_linear_steps(method):
    def lines_of_the_last_selections(n):
        counts = []
        with ExitStack() as stack:

            def progress(done, total):
                if done == total - 4:
                    counts.append(stack.enter_context(counted_lines()))
                elif done == total:
                    stack.close()

            lb.minimum_cycle_basis(thin_torus(n), method=method, progress=progress)
        return counts[0].lines

    assert lines_of_the_last_selections(192) < NEAR_LINEAR * lines_of_the_last_selections(48)


class Enough(Exception):
    pass


@cycle_methods
def test_selecting_a_cycle_needs_no_table_of_signatures(method):
    """NumPy would search such a table in a few lines, but even at a bit an entry it takes quadratic room."""

    def progress(done, _):
        if done == 1:
            tracemalloc.reset_peak()
        elif done == 16:
            raise Enough(tracemalloc.get_traced_memory()[1])

    def spare_bytes(n):
        """The peak while selecting, less the two tables that are quadratic by design."""
        surface = thin_torus(n)
        tracemalloc.start()
        try:
            with pytest.raises(Enough) as stopped:
                lb.minimum_cycle_basis(surface, method=method, threads=1, progress=progress)
        finally:
            tracemalloc.stop()
        supports_and_basis = 2 * gf2.zeros(2 * n + 1, 2 * n + 1).nbytes
        shortest_paths = 4 * n * n if method == "region-trees" else 0
        return stopped.value.args[0] - supports_and_basis - shortest_paths

    lb.minimum_cycle_basis(thin_torus(300), method=method)  # loading the kernels takes memory too
    assert 0 < spare_bytes(1200) < 5 * spare_bytes(300)


def test_the_count_sees_inside_kernels():
    """Otherwise every limit on lines above would hold whatever the kernels did."""
    with counted_lines() as count:
        components(1000, np.column_stack([np.arange(999), np.arange(1, 1000)]).astype(np.int32))
    assert count.lines > 5000
