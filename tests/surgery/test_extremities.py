"""Seams that keep limbs from being crushed when a disk is laid flat."""

import bodies
import numpy as np
import pytest

import loopbasis as lb
from loopbasis import shapes
from loopbasis.api.describe import describe

BODIES = {f"{limbs} limbs": bodies.star(limbs, limbs) for limbs in (4, 5, 6)}
BODIES |= {"animal": bodies.animal(), "hand": bodies.hand()}
BODIES |= {f"limbs of {length} by 2": bodies.jack(length, 2) for length in (24, 44)}


@pytest.mark.parametrize("name", BODIES)
def test_little_of_a_body_is_crushed(name):
    plain, branched = lb.cut(BODIES[name]), lb.cut(BODIES[name], extremities=8)
    assert bodies.crushed(plain.mesh) <= 0.15
    assert bodies.crushed(branched.mesh) <= 0.03
    assert {describe(opened.mesh)["homology_rank"] for opened in (plain, branched)} == {0}


def test_a_spheres_seam_joins_its_far_ends():
    opened = lb.cut(shapes.voxel_surface(np.ones((30, 2, 2))))
    along = opened.source.vertices[opened.source.edges[opened.seams], 0]
    assert (along.min(), along.max()) == (0, 30)
    assert opened.length <= 34


def test_little_is_crushed_of_a_body_with_a_handle_or_a_hole():
    frame = [
        ((0, 0, 0), (20, 4, 4)),
        ((0, 16, 0), (20, 20, 4)),
        ((0, 0, 0), (4, 20, 4)),
        ((16, 0, 0), (20, 20, 4)),
    ]
    body = bodies.of_boxes([*frame, *(((x, y, 0), (x + 4, y + 4, 34)) for x in (0, 16) for y in (0, 16))])
    points, triangles = bodies.animal()
    for shape in body, (points, triangles[1:]):
        assert bodies.crushed(lb.cut(shape).mesh) <= 0.15
    opened = lb.cut(body, extremities=4)
    high = body[0][opened.source.edges[opened.seams].ravel()]
    assert len({(x > 10, y > 10) for x, y, z in high.tolist() if z > 32}) == 4
    assert bodies.crushed(opened.mesh) < 0.06


def test_more_extremities_than_vertices_leave_a_disk():
    facts = describe(lb.cut(shapes.voxel_surface(np.ones((2, 2, 2))), extremities=10**9).mesh)
    assert (facts["components"], facts["boundaries"], facts["genus"]) == (1, 1, 0)
