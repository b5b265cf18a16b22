"""Cutting, the cyclic double cover and sparsifying."""

import numpy as np
import pytest
from checks import assert_valid, assert_weights, basis_of
from embeddings import face_boundaries, plain_faces, random_embedding, seeded
from reference import horton

import loopbasis as lb
from loopbasis.arrays import Ragged, joined, starts_of
from loopbasis.model.skeleton import arrays_of
from loopbasis.surface.sparsify import removed_cycles, sparsify


def solid_faces(surface, originals=None):
    edges = np.arange(len(surface.edges)) if originals is None else originals
    holes = surface.boundaries.tolist()
    return sorted(sorted(edges[face].tolist()) for i, face in enumerate(surface.face_edges) if i not in holes)


def assert_derived(new, old):
    """It is a consistent embedding, and its edges map to the old ones."""
    faces = sorted(sorted(edges.tolist()) for edges in new.face_edges)
    assert faces == plain_faces(list(new.rotations.values()), new.twisted.tolist())
    assert (arrays_of(new).embedding.rim == arrays_of(new).faces.boundary[arrays_of(new).faces.beside]).all()
    assert (new.original_vertices[new.edges] == old.edges[new.original_edges]).all()
    assert (new.weights == old.weights[new.original_edges]).all()


def test_cutting_along_cycles_and_paths():
    kinds = set()
    for rng in seeded(150, "cut"):
        surface = random_embedding(rng, 8, 16)
        if not (basis := lb.minimum_cycle_basis(surface)):
            continue
        edges = rng.choice(basis).edges.tolist()[:: rng.choice([1, -1])]
        kind = "one-sided" if surface.twisted[edges].sum() % 2 else "two-sided"
        if len(edges) > 1 and rng.random() < 0.5:
            edges, kind = edges[: rng.randrange(1, len(edges))], "path"
        kinds.add(kind)
        opened = surface.cut(edges)
        assert_derived(opened, surface)
        assert solid_faces(opened, opened.original_edges) == solid_faces(surface)
        assert len(opened.boundaries) == len(surface.boundaries) + 1 + (kind == "two-sided")
        assert opened.euler_characteristic == surface.euler_characteristic - (kind == "path")
        if kind == "path":
            assert (opened.genus, opened.orientable) == (surface.genus, surface.orientable)
    assert "path" in kinds


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([], "at least one edge"),
        ([0, 2], r"edge 2 \(2, 3\) does not start where"),
        ([0, 0], "not simple"),
        ([0, 1, 3, 0], "not simple"),
        ([2, 1, 0, 3], "not simple"),
        ([4], "there is no edge 4"),
    ],
)
def test_only_simple_walks_can_be_cut(edges, message):
    with pytest.raises(lb.InputError, match=message):
        lb.Surface([[0, 3], [0, 1], [1, 2, 3], [2]]).cut(edges)


def test_the_cover_is_connected_with_twice_the_euler_characteristic():
    for rng in seeded(120, "cover"):
        surface = random_embedding(rng, 8, 16, pieces=[1])
        support = [rng.randint(0, 1) for _ in range(surface.homology_rank)]
        cover = surface.double_cover(support)
        assert_derived(cover, surface)
        assert cover.components == (1 if any(support) else 2)
        assert cover.euler_characteristic == 2 * surface.euler_characteristic
        assert solid_faces(cover, cover.original_edges) == sorted(2 * solid_faces(surface))
        assert len(surface.boundaries) <= len(cover.boundaries) <= 2 * len(surface.boundaries)


def test_a_cycle_changes_sheets_just_if_it_is_odd():
    for rng in seeded(40, "lifts"):
        surface = random_embedding(rng, 8, 14)
        support = np.array([rng.randint(0, 1) for _ in range(surface.homology_rank)], np.int64)
        cover = surface.double_cover(support)
        for cycle in lb.minimum_cycle_basis(surface):
            lifts = lb.minimum_cycle_basis(lb.Graph(cover.edges[np.isin(cover.original_edges, cycle.edges)]))
            assert len(lifts) == 2 - support @ surface.homology_signature(cycle) % 2


def test_sparsifying_leaves_no_small_face_and_keeps_the_homology_basis():
    for rng in seeded(150, "sparsify"):
        surface = random_embedding(rng, 5, 24, pieces=[1])
        sparse = surface.sparsified()
        assert_derived(sparse, surface)
        assert len(sparse.edges) == 1 or all(len(face) > 2 for face in solid_faces(sparse))
        for fact in "genus", "orientable", "euler_characteristic", "homology_rank":
            assert getattr(sparse, fact) == getattr(surface, fact)
        expected = horton(surface.edges.tolist(), surface.weights.tolist(), face_boundaries(surface))
        assert_weights(lb.minimum_homology_basis(sparse), expected)


def test_the_removed_edges_complete_a_cycle_basis():
    for rng in seeded(120, "removed"):
        surface = random_embedding(rng, 7, 24)
        parts = sparsify(arrays_of(surface).embedding, arrays_of(surface).weights)
        rest = [parts.kept[cycle.edges] for cycle in lb.minimum_cycle_basis(surface.sparsified())]
        flat = np.array([edge for cycle in rest for edge in cycle], np.int32)
        kept = Ragged(starts_of(np.array([len(cycle) for cycle in rest], np.int64)), flat)
        basis = basis_of(
            surface,
            joined([kept, removed_cycles(arrays_of(surface).ends, arrays_of(surface).weights, parts)]),
        )
        assert_valid(basis)
        assert_weights(basis, horton(surface.edges.tolist(), surface.weights.tolist()))


def test_a_great_bundle_of_parallel_edges():
    count = 20_000
    surface = lb.Surface([range(count), range(count)[::-1]], np.arange(count)[::-1] + 1)
    parts = sparsify(arrays_of(surface).embedding, arrays_of(surface).weights)
    assert parts.kept.tolist() == [count - 1]
    cycles = removed_cycles(arrays_of(surface).ends, arrays_of(surface).weights, parts)
    assert cycles.items.reshape(-1, 2).tolist() == [[edge, count - 1] for edge in range(count - 1)]
