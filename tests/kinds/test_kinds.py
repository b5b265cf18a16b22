"""What kind of loop: on shapes whose answers are known, and against the homology of solid voxels."""

import itertools
import os
import random

import numpy as np
import pytest
from checks import basis_of
from reference import Span, chain_of, sides
from samples import random_surface
from solids import klein_bottle, ring, together, trefoil, upright

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model.skeleton import arrays_of

SCALE = float(os.environ.get("LOOPBASIS_TEST_SCALE", 1))


def kinds(mesh, **options):
    return [kind.kind for kind in lb.minimum_homology_basis(mesh, **options).classify()]


@pytest.mark.parametrize("scale", [1, -1, 1e-150, 1e150])
def test_a_torus_on_any_scale_and_in_any_winding(scale):
    points, faces = shapes.torus(12, 8, jitter=0.2)
    faces[::3] = faces[::3, ::-1]
    basis = lb.minimum_homology_basis(lb.Mesh((points + 1000) * scale, faces))
    assert basis.classify() == [(2, False, "handle"), (2, False, "tunnel")]


def test_a_loop_that_winds_both_ways_is_mixed():
    mesh = lb.Mesh(*shapes.torus(12, 12))
    on_diagonal = (mesh.edges // 12 == mesh.edges % 12).all(axis=1)
    assert kinds(mesh, weight=1 - on_diagonal)[0] == "mixed"


@pytest.mark.parametrize(("twists", "kind"), [(0, "mixed"), (1, "tunnel")])
def test_a_knotted_tube(twists, kind):
    """A longitude that keeps to one side in the plane links the trefoil three times, and a twist adds one."""
    mesh = lb.Mesh(*trefoil())
    path = (
        [8 * row for row in range(48)]
        if not twists
        else [*range(8), *(8 * row + 7 for row in range(1, 48)), 376]
    )
    cheap = {frozenset(side) for side in sides(path)}
    weights = [
        0 if frozenset(edge) in cheap else 10 + (edge[0] // 8 != edge[1] // 8) for edge in mesh.edges.tolist()
    ]
    basis = lb.minimum_homology_basis(mesh, weights)
    assert (basis[0].weight, [k.kind for k in basis.classify()]) == (0, [kind, "handle"])


def test_the_longitudes_of_linked_tori_bound_on_neither_side():
    assert kinds(together(ring(0.5), upright(ring(0.6), 3))) == ["handle", "handle", "mixed", "mixed"]
    assert kinds(together(ring(0.5), upright(ring(0.6), 9))) == ["handle", "handle", "tunnel", "tunnel"]


def test_a_hollow_torus():
    """The inner meridian bounds in the cavity and the outer longitude in the open. The others do not."""
    assert kinds(together(ring(0.4), ring(1))) == ["tunnel", "mixed", "tunnel", "mixed"]


def test_a_partial_basis_is_linked_with_the_loops_that_it_lacks():
    assert kinds(together(ring(0.4), ring(1)), max_weight=7) == ["tunnel", "mixed"]


def test_a_klein_bottle_has_no_inside():
    found = lb.minimum_homology_basis(lb.Mesh(*klein_bottle())).classify()
    assert found == [(2, False, "unknown"), (1, False, "unknown")]


def test_only_the_loop_that_passes_through_another_torus_is_unknown():
    found = kinds(together(ring(0.3), upright(ring(0.8), 6), upright(ring(1), 30)))
    assert found == ["handle", "handle", "handle", "tunnel", "tunnel", "unknown"]


def test_concave_faces():
    """A square frame whose top and bottom are each a U and a bar."""
    outline = [(0, 0), (9, 0), (9, 9), (8, 9), (8, 8), (8, 1), (1, 1), (1, 8), (1, 9), (0, 9)]
    points = [(x, y, z) for z in (0, 1) for x, y in outline]
    flat = [list(range(10)), [3, 8, 7, 4]]
    walls = [[u, v, v + 10, u + 10] for rim in ([0, 1, 2, 3, 8, 9], [4, 5, 6, 7]) for u, v in sides(rim)]
    assert kinds(lb.Mesh(points, flat + [[v + 10 for v in face] for face in flat] + walls)) == [
        "handle",
        "tunnel",
    ]


def bounds_in(cells, loop, points):
    """Whether a loop is a sum of the squares of these unit cubes."""
    numbers = {}

    def chain(corners):
        return chain_of(numbers.setdefault(frozenset(side), len(numbers)) for side in sides(corners))

    cube, squares = shapes.voxel_surface(np.ones((1, 1, 1)))
    span = Span(chain(map(tuple, square)) for cell in cells for square in (cube + cell)[squares].tolist())
    return not span.add(chain(map(tuple, points[loop.vertices].tolist())))


def test_random_solids_against_the_homology_of_their_cubes():
    seen = set()
    for seed in range(round(10 * SCALE)):
        rng = np.random.default_rng(seed)
        solid = np.zeros((7, 7, 5), bool)  # a part of a lattice of struts, which is always a surface
        for cell in itertools.product(*map(range, solid.shape)):
            odd = sum(x % 2 for x in cell)
            solid[cell] = odd == 0 or (odd == 1 and rng.random() < 0.5)
        solid = np.pad(~solid, 1, constant_values=True) if seed % 3 == 0 else solid
        points, quads = shapes.voxel_surface(solid)
        mesh = lb.Mesh(points, quads)
        basis = lb.minimum_homology_basis(mesh, rng.random(len(mesh.edges)) ** 8)
        inside, outside = np.argwhere(solid), np.argwhere(~np.pad(solid, 1)) - 1
        for loop, found in list(zip(basis, basis.classify(), strict=True))[-3:]:
            handle, tunnel = bounds_in(inside, loop, points), bounds_in(outside, loop, points)
            assert found.kind == ("handle" if handle else "tunnel" if tunnel else "mixed"), seed
            seen.add(found.kind)
    assert seen == {"handle", "tunnel", "mixed"}


def test_a_loop_is_one_sided_if_cutting_along_it_leaves_one_rim():
    seen = set()
    for seed in range(round(60 * SCALE)):
        mesh = random_surface(random.Random(seed), 6)
        try:
            surface = lb.Surface.from_mesh(mesh)
        except lb.InputError:
            continue
        basis = lb.minimum_homology_basis(surface)
        expected = [len(surface.cut(loop).boundaries) - len(surface.boundaries) for loop in basis]
        assert [kind.sides for kind in basis.classify()] == expected, seed
        on_mesh = basis_of(mesh, arrays_of(basis).edges).classify()
        assert all(kind.sides in (sides, None) for kind, sides in zip(on_mesh, expected, strict=True)), seed
        seen |= {kind.sides for kind in on_mesh}
    assert seen >= {1, 2}


def test_rims():
    points, quads = ring()
    holed = lb.Mesh(points, np.delete(quads, [0, 44, 100], axis=0))
    for source in holed, lb.Surface.from_mesh(holed):
        assert lb.minimum_homology_basis(source, 1).classify() == 2 * [(2, True, None)] + 2 * [
            (2, False, None)
        ]
    moebius = lb.Mesh(None, [(i, (i + 1) % 5, (i + 2) % 5) for i in range(5)])
    assert lb.minimum_homology_basis(moebius).classify() == [(1, False, None)]


def test_the_waist_of_a_tube_counts_as_its_rim():
    cells = np.indices((3, 6)).reshape(2, -1)
    radius, angle = 1 + abs(cells[0] - 1), cells[1] * np.pi / 3
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), cells[0]])
    basis = lb.minimum_homology_basis(lb.Mesh(points, shapes.torus_quads(3, 6)[:12]))
    assert (sorted(basis[0].vertices), basis.classify()) == (list(range(6, 12)), [(2, True, None)])


def test_a_loop_through_a_pinch_has_no_sides():
    points, faces = shapes.torus(8, 6)
    faces[faces < 6] = 0
    points[0] = 3, 0, 0
    assert lb.minimum_homology_basis(lb.Mesh(points, faces)).classify() == [(None, False, "tunnel")]


def test_a_cycle_basis_is_refused():
    with pytest.raises(lb.InputError, match="only the loops of a homology basis"):
        lb.minimum_cycle_basis(lb.Mesh(*ring())).classify()


@pytest.mark.parametrize("points", [None, np.zeros((9, 3)), np.eye(9)])
def test_only_a_surface_in_space_has_handles_and_tunnels(points):
    assert kinds(lb.Mesh(points, shapes.torus_quads(3, 3))) == [None, None]
