"""What every result must satisfy."""

import math

import pytest
from reference import Span, chain_of, face_chains, horton, sides

import loopbasis as lb
from loopbasis.model.cycles import lightest_first
from loopbasis.model.skeleton import arrays_of


def boundaries_of(source):
    return face_chains(source.edges.tolist(), [face.tolist() for face in source.faces])


def assert_valid(basis, boundaries=()):
    """Simple closed cycles with true weights, lightest first, independent modulo the boundaries."""
    edges, weights = basis.source.edges.tolist(), basis.source.weights.tolist()
    span = Span(boundaries)
    for cycle in basis:
        vertices, ids = cycle.vertices.tolist(), cycle.edges.tolist()
        assert len(set(vertices)) == len(vertices) == len(set(ids)) == len(ids) > 0
        assert [set(edges[e]) for e in ids] == [set(side) for side in sides(vertices)]
        assert math.isclose(cycle.weight, math.fsum(weights[e] for e in ids), rel_tol=1e-12)
        assert span.add(chain_of(ids))
    assert basis.weights.tolist() == sorted(cycle.weight for cycle in basis)
    assert math.isclose(basis.total_weight, math.fsum(basis.weights), rel_tol=1e-12)


def assert_weights(basis, expected):
    """All minimum bases have the same sorted weights. Integers must match exactly."""
    if basis.weights.dtype.kind == "i":
        assert basis.weights.tolist() == list(expected)
    else:
        assert basis.weights.tolist() == pytest.approx([float(w) for w in expected], rel=1e-9, abs=0)


def assert_minimum(source, weight=None, oracle=horton):
    """Solve a graph for its cycles or a mesh for its homology, and compare with the reference."""
    if isinstance(source, lb.Mesh):
        basis, boundaries = lb.minimum_homology_basis(source, weight), boundaries_of(source)
    else:
        basis, boundaries = lb.minimum_cycle_basis(source, weight), []
    assert_valid(basis, boundaries)
    assert_weights(basis, oracle(source.edges.tolist(), basis.source.weights.tolist(), boundaries))


def basis_of(source, cycles, problem="homology"):
    """From cycles as a method returns them."""
    return lb.Basis(source, lightest_first(arrays_of(source), cycles, problem, {}))
