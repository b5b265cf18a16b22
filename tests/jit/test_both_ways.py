"""Kernels give the same bytes as plain Python and as machine code."""

import random
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from conftest import STRATEGIES
from embeddings import seeded
from processes import python
from samples import random_complex, random_graph, random_surface, random_weights

import loopbasis as lb
from loopbasis import shapes
from loopbasis.jit.decorators import kernel, running
from loopbasis.jit.plain import UnfinishedError, run_plainly

TESTS = Path(__file__).parents[1]


def assert_same_bytes(solve, folder):
    for mode in "python", "compiled":
        with running(mode):
            solve().save(folder / f"{mode}.json")
    assert (folder / "python.json").read_bytes() == (folder / "compiled.json").read_bytes()


@pytest.mark.parametrize("way", STRATEGIES)
def test_random_inputs(way, use, tmp_path):
    use(way)
    for rng in seeded(2, way):
        graph, meshes = random_graph(rng, 12, 30), [random_complex(rng, 9, 12), random_surface(rng, 5)]
        mesh = rng.choice(meshes)
        assert_same_bytes(partial(lb.minimum_cycle_basis, graph), tmp_path)
        assert_same_bytes(
            partial(lb.minimum_homology_basis, mesh, random_weights(rng, len(mesh.edges))), tmp_path
        )


@pytest.mark.parametrize("way", ["default", "sweep, packed", "branch"])
def test_more_than_64_cycles_whose_weights_reach_the_limit(way, use, tmp_path):
    use(way)
    rng = random.Random(way)
    edges = [rng.sample(range(20), 2) for _ in range(90)]
    graph = lb.Graph(edges, [2**53 // 90 - rng.randint(1, 4) for _ in edges])
    assert len(lb.minimum_cycle_basis(graph)) > 64
    assert_same_bytes(lambda: lb.minimum_cycle_basis(graph), tmp_path)


@pytest.mark.parametrize("method", ["region-trees", "separators"])
def test_the_papers_cycle_bases(method, tmp_path):
    mesh, rng = lb.Mesh(None, shapes.torus_quads(3, 4)), random.Random(method)
    weights = [2**53 // 24 - rng.randint(1, 4) for _ in mesh.edges]
    assert_same_bytes(lambda: lb.minimum_cycle_basis(mesh, weights, method=method), tmp_path)


def test_kernels_stay_within_bounds_with_the_compiler_off():
    files = [TESTS / "search/test_against_reference.py", TESTS / "api/test_describe.py"]
    done = python("-m", "pytest", "-q", *files, NUMBA_DISABLE_JIT=1, LOOPBASIS_TEST_SCALE=0.15)
    assert " passed" in done.stdout


@kernel
def _shifted(narrow, wide):
    wide[0] = narrow[0] << 40
    wide[1:] = narrow[0]  # a memory view cannot do this


@kernel
def _wrapped(words):
    words[0] += 1
    words[1] *= 6364136223846793005


@kernel
def _through_both(one, other):
    one[1] = 7
    return other[0]


@kernel
def _inverted(flags, words):
    flags[0], words[0] = ~flags[0], ~words[0]


@kernel
def _masked(flags, words):
    flags[0], words[0] = flags[0] & ~flags[1], words[0] & ~words[1]


@kernel
def _endless(counts):
    while True:
        counts[0] += 1


@pytest.mark.usefixtures("both_ways")
def test_narrow_integers_are_widened():
    wide = np.zeros(2, np.int64)
    _shifted(np.array([200], np.uint8), wide)
    assert wide.tolist() == [200 << 40, 200]


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize(("function", "word"), [(_inverted, -7), (_masked, 4)])
def test_flags_and_words_are_inverted(function, word):
    flags, words = np.ones(2, np.bool_), np.array([6, 3])
    function(flags, words)
    assert (flags[0], words[0]) == (False, word)


@kernel
def _divided(numbers, at):
    numbers[0] = 7
    numbers[1] //= numbers[at]


@pytest.mark.parametrize(
    ("call", "error"),
    [((_divided, 3), IndexError), ((_divided, 2), ZeroDivisionError), ((_wrapped,), ArithmeticError)],
)
@pytest.mark.parametrize("mode", ["auto", "python"])
def test_an_error_in_plain_python_is_raised_and_changes_nothing(mode, call, error):
    numbers = np.array([1, 5, 0])
    with running(mode), pytest.raises(error):
        call[0](numbers, *call[1:])
    assert numbers.tolist() == [1, 5, 0]


@pytest.mark.usefixtures("both_ways")
def test_arguments_may_overlap():
    items = np.zeros(3, np.int32)
    assert _through_both(items, items[1:]) == 7
    assert items.tolist() == [0, 7, 0]


def test_a_call_that_is_given_up_changes_nothing():
    counts = np.zeros(1, np.int64)
    with pytest.raises(UnfinishedError):
        run_plainly(_endless, (counts,), too_long=lambda: True)
    assert counts[0] == 0
