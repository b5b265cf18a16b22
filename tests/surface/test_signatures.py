"""Sections 2 and 3 of the paper: the tree-coforest decomposition and the signatures."""

import numpy as np
from embeddings import edges_in, face_boundaries, random_embedding, seeded
from reference import Span, chain_of

import loopbasis as lb


def number(bits):
    return chain_of(np.flatnonzero(bits).tolist())


def random_sum(rng, chains):
    total = 0
    for chain in chains:
        total ^= chain * rng.randint(0, 1)
    return total


def fundamental_cycle(surface, tree, edge):
    """The one cycle of a forest with an edge added."""
    edges = [*tree, edge]
    [cycle] = lb.minimum_cycle_basis(lb.Graph(surface.edges[edges]))
    return [edges[i] for i in cycle.edges]


def test_the_edges_split_into_a_tree_a_coforest_and_leftovers():
    for rng in seeded(60, "tree-coforest"):
        surface = random_embedding(rng, 8, 16, pieces=[1])
        tree, leftover, coforest = surface.tree_coforest()
        assert sorted([*tree, *leftover, *coforest]) == list(range(len(surface.edges)))
        assert len(tree) == len(surface.rotations) - 1
        assert not lb.minimum_cycle_basis(lb.Graph(surface.edges[tree]))
        # With the boundaries made one vertex, the coforest is a spanning tree of the dual.
        dual = surface.dual().edges[coforest]
        assert not lb.minimum_cycle_basis(lb.Graph(np.where(np.isin(dual, surface.boundaries), -1, dual)))
        assert len(coforest) == len(surface.faces) - max(len(surface.boundaries), 1)


def test_the_leftover_edges_close_a_homology_basis():
    for rng in seeded(30, "easy basis"):
        surface = random_embedding(rng, 8, 14)
        tree, leftover, _ = surface.tree_coforest()
        span = Span(face_boundaries(surface))
        for bit, edge in enumerate(leftover):
            cycle = fundamental_cycle(surface, tree.tolist(), int(edge))
            assert span.add(chain_of(cycle))
            assert number(surface.cycle_signature(cycle)) == 1 << bit
        assert len(span.pivots) == len(surface.edges) - len(tree)


def test_signatures_are_isomorphisms():
    for rng in seeded(80, "isomorphisms"):
        surface = random_embedding(rng, 8, 16)
        basis, faces = lb.minimum_cycle_basis(surface), face_boundaries(surface)
        cycles = [chain_of(cycle.edges.tolist()) for cycle in basis]
        images = [surface.cycle_signature(cycle) for cycle in basis]
        assert len(Span(map(number, images)).pivots) == len(basis) == len(surface.cycle_signature([]))
        classes = Span(number(surface.homology_signature(cycle)) for cycle in basis)
        assert len(classes.pivots) == surface.homology_rank == len(basis) - len(Span(faces).pivots)
        for _ in range(4):
            one = random_sum(rng, cycles)
            other = one ^ random_sum(rng, rng.choice([cycles, faces]))
            a, b, total = (surface.cycle_signature(edges_in(chain)) for chain in (one, other, one ^ other))
            assert (a ^ b == total).all()
            assert total[: surface.homology_rank].any() == Span(faces).add(one ^ other)


def test_a_support_vector_marks_the_edges_that_are_odd_against_it():
    for rng in seeded(40, "odd edges"):
        surface = random_embedding(rng, 8, 16)
        signatures = np.array([surface.cycle_signature([edge]) for edge in range(len(surface.edges))])
        for size in surface.homology_rank, signatures.shape[1]:
            support = np.array([rng.random() < 0.5 for _ in range(size)], np.bool_)
            expected = (signatures[:, :size] & support).sum(axis=1) % 2
            assert (surface._decomposition.odd_edges(support) == expected).all()
