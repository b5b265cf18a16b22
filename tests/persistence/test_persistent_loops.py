"""Bars against GUDHI's, and loops against their definition."""

import io
import json
import math

import gudhi
import numpy as np
import pandas as pd
import pytest
import trimesh
from reference import sides
from ripser import ripser
from scipy import sparse
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path
from scipy.spatial.distance import pdist, squareform

import loopbasis as lb

RECTANGLE = [(0, 0), (3, 0), (3, 4), (0, 4)]


def distances_of(seed):
    rng = np.random.default_rng(seed)
    if seed % 4 == 3:  # no metric
        return None, squareform(rng.random(20 * 19 // 2) ** 3)
    turn = rng.uniform(0, 2 * np.pi, 45)
    ring = np.c_[np.cos(turn), np.sin(turn)] + rng.normal(0, 0.1, (45, 2))
    points = [rng.random((45, 3)), ring, rng.integers(0, 7, (45, 2)) / 7][seed % 4]  # the last with ties
    return points, squareform(pdist(points))


def lightest_odd(matrix, allowed, cocycle):
    """The least distance from a point to its copy in the double cover."""
    odd = np.zeros_like(allowed)
    odd[cocycle[:, 0], cocycle[:, 1]] = odd[cocycle[:, 1], cocycle[:, 0]] = True
    stay, cross = (np.where(allowed & (odd == flag), matrix, np.inf) for flag in (False, True))
    far = shortest_path(csgraph_from_dense(np.block([[stay, cross], [cross, stay]]), null_value=np.inf))
    return far.diagonal(len(matrix)).min(), odd


@pytest.mark.parametrize(("at", "limit"), [(0, None), (0.5, None), (1, None), (0.5, 0.45)])
@pytest.mark.parametrize("seed", range(8))
def test_bars_equal_gudhis_and_loops_meet_the_definition(seed, at, limit):
    points, matrix = distances_of(seed)
    bars = lb.persistent_loops(matrix if points is None else points, at=at, max_scale=limit)
    single = matrix.astype(np.float32).astype(float)
    tree = gudhi.RipsComplex(distance_matrix=single, max_edge_length=limit or math.inf).create_simplex_tree(2)
    expected = [bar for dimension, bar in tree.persistence(2, persistence_dim_max=True) if dimension == 1]
    assert sorted(bar[:2] for bar in bars) == sorted(expected)
    lives = [bar.death - bar.birth for bar in bars]
    assert lives == sorted(lives, reverse=True)
    found = ripser(single, distance_matrix=True, thresh=limit or math.inf, do_cocycles=True)
    left = list(zip(map(tuple, found["dgms"][1].tolist()), found["cocycles"][1], strict=True))
    for birth, death, loop in bars:
        cocycle = left.pop([bar for bar, _ in left].index((birth, death)))[1]
        allowed = (single <= birth + at * (min(death, limit or death) - birth)) & (single < death)
        least, odd = lightest_odd(matrix, allowed, cocycle)
        steps = tuple(np.transpose(sides(loop.vertices)))
        assert len(set(loop.vertices)) == len(loop)
        assert allowed[steps].all()
        assert odd[steps].sum() % 2
        assert loop.weight == pytest.approx(least, rel=1e-9) == matrix[steps].sum()
        assert np.array_equal(bars.graph.edges[loop.edges], np.sort(np.transpose(steps)))


def summary(bars):
    return [(bar.birth, bar.death, round(bar.loop.weight, 9)) for bar in bars]


def test_every_container_gives_the_same(tmp_path):
    points, matrix = distances_of(0)
    expected, frame = summary(lb.persistent_loops(points)), pd.DataFrame(points, columns=list("xyz"))
    frame.to_csv(tmp_path / "a.csv.gz", index=False)
    frame.to_csv(tmp_path / "b.csv", sep=";", decimal=",", index=False)
    np.savetxt(tmp_path / "c.txt", matrix)
    np.save(tmp_path / "d.npy", points)
    for source in matrix, sparse.csr_array(matrix), sparse.triu(matrix), frame, *tmp_path.iterdir():
        assert summary(lb.persistent_loops(source)) == expected
    long = [bar for bar in expected if bar[1] - bar[0] >= 0.05]
    assert 0 < len(long) < len(expected)
    assert summary(lb.persistent_loops(points, min_persistence=0.05)) == long


@pytest.mark.parametrize("points", [[], [(0, 0)], np.eye(3), np.zeros((5, 2)), np.arange(12).reshape(6, 2)])
def test_no_bars(points, tmp_path):
    for limit in None, 0.5:
        bars = lb.persistent_loops(points, max_scale=limit)
        assert not bars
        bars.save(tmp_path / "a.html")


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (RECTANGLE, {"at": 2}, "from 0 to 1"),
        (RECTANGLE, {"max_scale": 0}, "above 0"),
        (np.multiply(RECTANGLE, 1e60), {}, "single precision"),
        (np.arange(16).reshape(4, 4), {}, "--no-distance-matrix"),
        (sparse.csr_array([[0, 1], [2, 0]]), {}, "one value for each pair"),
        ("id,a,b\n5,1,2\n", {}, "'id'.*--columns"),
        ("x,y,heat\n5,1,2\n", {}, "'heat'.*--columns"),
        ("1 .5 .2\n2 .1 .7\n", {}, "counts the rows"),
        ("0,1\n.5,.2\n", {}, "--no-header"),
        ("a,b\n1,2\n3,?\n4,5", {}, "'\\?' is not a number"),
        ("a,b\n1,2\n3\n", {}, "2 columns"),
    ],
)
def test_what_stops(source, options, message):
    with pytest.raises(lb.InputError, match=message):
        lb.persistent_loops(io.StringIO(source) if isinstance(source, str) else source, **options)


def test_saved_bars_open_alone_or_with_their_points(tmp_path):
    points, _ = distances_of(0)
    bars = lb.persistent_loops(points, at=0.2, max_scale=0.4)
    bars.save(tmp_path / "a.json")
    result = json.loads((tmp_path / "a.json").read_text())
    alone = lb.load(tmp_path / "a.json")
    assert list(bars) == list(alone) == list(lb.load(result, points))
    alone.save(tmp_path / "b.json")
    assert json.loads((tmp_path / "b.json").read_text()) == result
    with pytest.raises(lb.InputError, match="loaded alone"):
        alone.save(tmp_path / "a.html")
    with pytest.raises(lb.InputError, match="does not fit"):
        lb.load(result, 0.99 * points)
    for damage in {"bars": None}, {"bars": [{"birth": 1}]}, {"options": {"colour": 1}}, {"reading": {}}:
        with pytest.raises(lb.InputError, match="damaged"):
            lb.load(result | damage)


def test_the_command(run, tmp_path):
    pd.DataFrame(RECTANGLE, columns=["x", "y"]).to_csv("points.csv")
    command = "persistence", "points.csv", "--columns", "x,3"
    assert run(*command)[1].splitlines()[-1].split() == ["0", "4", "5", "14", "4"]
    [bar] = json.loads(run(*command, "--max-scale", "4.5", "--json")[1])["bars"]
    assert (bar["birth"], bar["death"], bar["weight"], sorted(bar["vertices"])) == (4, None, 14, [0, 1, 2, 3])
    for name, part in {"a.csv": "0,4.0,5.0,14.0,3", "a.obj": "v 3.0 4.0 0.0", "a.html": "4 to 5"}.items():
        assert run(*command, "-o", name)[0] == 0
        assert part in (tmp_path / name).read_text()
    assert "is the input" in run(*command, "-o", "points.csv")[2]


def test_an_xyz_file_may_have_colours_after_its_coordinates(tmp_path):
    turns = np.exp(2j * np.pi * np.arange(12) / 12)
    np.savetxt(
        path := tmp_path / "scan.xyz", np.c_[turns.real, turns.imag, np.zeros(12), 255 * np.eye(12, 3)]
    )
    with pytest.raises(lb.InputError, match=r"colours or normals.*columns"):
        lb.persistent_loops(path)
    assert len(lb.persistent_loops(path, columns=[1, 2, 3])) == 1


def test_clouds_of_other_tools(tmp_path):
    turns = np.exp(2j * np.pi * np.arange(12) / 12)
    cloud = trimesh.PointCloud(np.c_[turns.real, turns.imag, np.zeros(12)], colors=(255, 0, 0, 255))
    for encoding in "binary", "ascii":
        cloud.export(tmp_path / f"{encoding}.ply", encoding=encoding)
    for source in cloud, tmp_path / "binary.ply", tmp_path / "ascii.ply":
        [bar] = lb.persistent_loops(source)
        assert bar.death == pytest.approx(3**0.5, 1e-5)
    for name, data in ("cloud.obj", b"v 0 0 0\nv 1 0 0\n"), ("cloud.parquet", b"PAR1\x15\x04\x00"):
        (tmp_path / name).write_bytes(data)
        with pytest.raises(lb.InputError, match="load any other file in Python"):
            lb.persistent_loops(tmp_path / name)


def test_a_table_whose_first_name_starts_as_ply_does(tmp_path):
    (path := tmp_path / "boards.csv").write_text("plywood,oak\n0,0\n3,0\n3,4\n0,4\n")
    assert [bar[:2] for bar in lb.persistent_loops(path)] == [(4, 5)]
