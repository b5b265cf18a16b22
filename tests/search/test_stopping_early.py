"""The engine under a weight limit, where it may return more than was asked but never less."""

import math

import numpy as np
from checks import assert_valid, basis_of, boundaries_of
from samples import random_graph, random_surface, random_weights
from test_against_reference import cases

import loopbasis as lb
from loopbasis import shapes
from loopbasis.api.methods import Request, cycles_by
from loopbasis.model.skeleton import weighted


def part_of_basis(source, **limits):
    request = Request(isinstance(source, lb.Mesh), None, lambda done, total: None, **limits)
    return basis_of(source, cycles_by("search", source, request)[0])


def test_limits_keep_the_lightest_cycles(strategy):
    for rng in cases(30, strategy):
        mesh = random_surface(rng, 6)
        mesh = weighted(mesh, random_weights(rng, len(mesh.edges)))
        for source, boundaries in (mesh, boundaries_of(mesh)), (random_graph(rng, 20, 40), []):
            weights = part_of_basis(source).weights
            if not len(weights):
                continue
            limit = rng.choice(weights.tolist())
            wanted, some = weights[weights <= limit], part_of_basis(source, max_weight=limit)
            assert_valid(some, boundaries)
            np.testing.assert_allclose(some.weights[: len(wanted)], wanted, rtol=1e-9)
            assert math.isclose(
                part_of_basis(source, lightest_only=True).weights[0], weights[0], rel_tol=1e-9
            )


def test_heavier_cycles_are_not_sought(strategy):
    slab = lb.Mesh(*shapes.pretzel(3))
    assert part_of_basis(slab, max_weight=16).weights.tolist() == [8, 16]
    assert len(part_of_basis(slab, max_weight=7.9)) == 0
    assert len(part_of_basis(lb.Mesh(*shapes.pretzel(9)), lightest_only=True)) < 18
