import itertools
import os
import random

import numpy as np
import pytest
from reference import Span, chain_of
from scipy import sparse

import loopbasis as lb

SCALE = int(os.environ.get("LOOPBASIS_TEST_SCALE", "1"))


def product_code(one, other):
    """Tillich and Zemor's product of two classical codes."""
    (a, b), (c, d) = one.shape, other.shape
    x = np.c_[np.kron(one, np.eye(d)), np.kron(np.eye(a), other.T)]
    return x, np.c_[np.kron(np.eye(b), other), np.kron(one.T, np.eye(c))]


def chain(size):
    return np.eye(size - 1, size) + np.eye(size - 1, size, 1)


def ring(size):
    return np.eye(size) + np.roll(np.eye(size), 1, 1)


def hyperbolic_code(turn, flip):
    """The regular map of the group of these permutations, which turn round a vertex and round an edge."""
    darts, number = [tuple(range(len(turn)))], {}
    number[darts[0]] = 0
    for dart in darts:
        for step in turn, flip:
            if number.setdefault(other := tuple(dart[i] for i in step), len(darts)) == len(darts):
                darts.append(other)

    def orbits(step):
        images = [number[tuple(dart[i] for i in step)] for dart in darts]
        moves = sparse.coo_array((np.ones(len(darts)), (range(len(darts)), images)))
        return sparse.csgraph.connected_components(moves)[1]

    ones, edges = np.ones(len(darts)), orbits(flip)
    return [sparse.coo_array((ones, (orbits(step), edges))) for step in (turn, [turn[i] for i in flip])]


def distances(x, z):
    return [lb.systole(lb.Graph.from_checks(*pair)).weight for pair in ((x, z), (z, x))]


@pytest.mark.parametrize("form", [np.array, sparse.csc_matrix, sparse.coo_array, lambda m: (m > 0).tolist()])
def test_surface_and_toric_codes(form):
    assert distances(*map(form, product_code(chain(5), chain(7)))) == [5, 7]
    x, z = map(form, product_code(ring(6), ring(4)))
    assert distances(x, z) == [4, 4]
    basis = lb.minimum_homology_basis(graph := lb.Graph.from_checks(x, z))
    assert basis.weights.tolist() == [4, 6]
    assert lb.verify(graph, basis, optimal=True)


def test_the_code_of_the_small_stellated_dodecahedron():
    """It is a [[30, 8, 3]] code on a tiling of five pentagons at each vertex."""
    x, z = hyperbolic_code([1, 2, 3, 4, 0], [2, 4, 0, 3, 1])
    assert (x.shape, z.shape) == ((12, 30), (12, 30))
    assert lb.Graph.from_checks(x, z).signatures.shape == (30, 8)
    assert distances(x, z) == [3, 3]


def test_more_logical_qubits_than_a_word_holds():
    x, z = (sparse.block_diag([matrix] * 40) for matrix in product_code(ring(3), ring(4)))
    assert lb.minimum_homology_basis(lb.Graph.from_checks(x, z)).weights.tolist() == [3] * 40 + [4] * 40


def test_the_distance_agrees_with_its_definition():
    rng = random.Random(0)
    for _ in range(100 * SCALE):
        checks = np.zeros((rng.randint(2, 5), width := rng.randint(1, 9)), int)
        for column in checks.T:
            column[rng.sample(range(len(checks)), rng.choice([0, 1, 1, 2, 2, 2, 2, 2]))] = 1
        unseen = [word for word in itertools.product((0, 1), repeat=width) if not np.any(checks @ word % 2)]
        stabilizers, weights = rng.choices(unseen, k=rng.randint(0, 4)), rng.choices([1, 2, 3], k=width)
        span, logical = Span(), []
        for word in stabilizers:
            span.add(chain_of(np.flatnonzero(word).tolist()))
        for word in sorted(unseen, key=lambda word: np.dot(word, weights)):
            logical += [np.dot(word, weights)] * bool(span.add(chain_of(np.flatnonzero(word).tolist())))
        graph = lb.Graph.from_checks(checks, stabilizers, weights)
        assert lb.minimum_homology_basis(graph).weights.tolist() == logical


@pytest.mark.parametrize(
    ("checks", "stabilizers", "words"),
    [
        ([[1, 1], [0, 1], [1, 1]], [], "column 1 has 3 checks"),
        ([[1, 1, 0], [0, 1, 1]], [[1, 1, 1], [1, 1, 0]], "do not commute: check 1 and stabilizer 1"),
        ([[1, 1, 0]], [[1, 1]], "3 columns and the stabilizers 2"),
        ([[1, 1], [0, 2]], [], r"checks hold 2 at \(1, 1\)"),
        ([[1, 1]], [[1, None]], "stabilizers hold nan"),
        ([1, 1], [], "checks must be a matrix"),
        ([[1, 1]], "zz", "stabilizers must be a matrix"),
    ],
)
def test_what_is_no_graphlike_code_stops(checks, stabilizers, words):
    with pytest.raises(lb.InputError, match=words):
        lb.Graph.from_checks(checks, stabilizers)


def test_a_bare_pair_does_not_say_which_distance_is_meant():
    with pytest.raises(lb.InputError, match="from_checks"):
        lb.systole(product_code(ring(3), ring(3)))
