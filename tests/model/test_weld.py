import itertools
import math

import numpy as np
import pytest

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model import weld


def torus_in_pieces(jitter=0.0):
    vertices, faces = shapes.torus(6, 7)
    points = vertices[faces].reshape(-1, 3) + np.random.default_rng(0).uniform(
        -jitter, jitter, (faces.size, 3)
    )
    return lb.Mesh(points, np.arange(faces.size).reshape(-1, 3))


def test_welding_gives_the_whole_meshs_loops_under_the_same_numbers():
    expected = lb.minimum_homology_basis(shapes.torus(6, 7)).weights
    pieces = torus_in_pieces()
    assert len(lb.minimum_homology_basis(pieces)) == 0
    welded = pieces.weld()
    assert lb.minimum_homology_basis(welded).weights == pytest.approx(expected, rel=1e-12)
    assert (welded.vertices[welded.faces] == pieces.vertices[pieces.faces]).all()
    assert (welded.vertices == pieces.vertices).all()
    rough = torus_in_pieces(1e-7)
    assert len(lb.minimum_homology_basis(rough.weld())) == 0
    assert lb.minimum_homology_basis(rough.weld(1e-6)).weights == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (2.0**-900, 0), (2.0**900, 0), (1, 2.0**45)])
def test_the_tree_finds_what_comparing_all_pairs_does(dimension, scale, offset):
    reach = [40, 8, 4, 3][dimension - 1]
    points = np.random.default_rng(dimension).integers(-reach, reach, (60, dimension))
    leader = list(range(60))
    for i, j in itertools.combinations(range(60), 2):
        if math.dist(points[i], points[j]) <= 1:
            low, high = sorted((leader[i], leader[j]))
            leader = [low if x == high else x for x in leader]
    assert weld.first_near(points * float(scale) + offset, scale).tolist() == leader


def test_a_face_that_shrinks_goes_unless_a_loop_needs_its_edge():
    points = [(0, 0), (4, 0), (0, 3), (0.01, 0), (4.01, 0), (0, 3.01), (0, 0.01)]
    assert lb.Mesh(points, [(0, 1, 2), (0, 3, 1), (0, 3, 6)]).weld(0.1).faces.tolist() == [[0, 1, 2]]
    band = lb.Mesh(points, [(0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)])
    assert lb.minimum_homology_basis(band.weld(0.1)).weights.tolist() == [12]


def test_bad_distances(monkeypatch):
    for distance in -1, math.nan, math.inf, "1", True:
        with pytest.raises(lb.InputError, match="finite number"):
            torus_in_pieces().weld(distance)
    with pytest.raises(lb.InputError, match="no coordinates"):
        lb.Mesh(None, [(0, 1, 2)]).weld()
    monkeypatch.setattr(weld, "_MOST_PAIRS", 0)
    with pytest.raises(lb.InputError, match="whole regions"):
        torus_in_pieces(1e-3).weld(100)
