"""Gmsh files: physical groups, periodic nodes and curved cells."""

import itertools
import re

import meshio
import numpy as np
import pytest
from cell_samples import COIL, CUBES, GMSH2, GMSH4, GROUPS, NAMES, POINTS, gmsh2, lines, loops, written
from format_samples import opened, refused

import loopbasis as lb


def periodic(*sides):
    """Each side is rows of a node and the node that it copies, from 0."""
    links = "".join(f"1 2 1\n{len(pairs)}\n{lines('{} {}', np.add(pairs, 1))}" for pairs in sides)
    return f"$Periodic\n{len(sides)}\n{links}$EndPeriodic\n"


def box(cells, steps=(1, 2, 3), axes=(0, 1, 2)):
    """A box of bricks that is periodic along these axes."""
    nodes = np.arange((cells + 1) ** 3).reshape((cells + 1,) * 3)
    points = np.argwhere(nodes >= 0) * steps
    corners = nodes[(0, 1, 1, 0) * 2, (0, 0, 1, 1) * 2, (0,) * 4 + (1,) * 4]
    sides = [np.c_[nodes.take(-1, axis).ravel(), nodes.take(0, axis).ravel()] for axis in axes]
    return gmsh2(points, [(5, 1, first + corners) for first in nodes[:-1, :-1, :-1].flat], periodic(*sides))


@pytest.mark.parametrize("text", [GMSH2, GMSH4], ids=["2", "4"])
def test_a_region_is_a_physical_group_by_name_or_number(text):
    assert loops(opened("a.msh", text)) == loops(opened("a.msh", text, region=["coil", "air"])) == []
    for region in "coil", "COIL", "1":
        mesh = opened("a.msh", text, region=region)
        assert (loops(mesh), mesh.vertices.tolist()) == ([4], POINTS.tolist())
    assert refused("a.msh", text, region="iron") == (
        "there is no region 'iron'; choose from 'coil', 'air', '1', '2'"
    )


def test_binary_files_and_meshios_objects_have_their_groups():
    tags = {"gmsh:physical": [GROUPS], "gmsh:geometrical": [GROUPS]}
    mesh = meshio.Mesh(POINTS, [("hexahedron", CUBES)], cell_data=tags, field_data={"coil": np.array([1, 3])})
    data = written("a.msh", lambda path: mesh.write(path, "gmsh22", binary=True))
    assert loops(opened("a.msh", data, region="coil")) == loops(lb.read(mesh, region="coil")) == [4]


def test_each_dimension_numbers_its_own_groups():
    names = NAMES.replace('2\n3 1 "coil"', '4\n2 1 "lid"\n1 1 "wire"\n3 1 "coil"')
    text = gmsh2(POINTS, [(1, 1, [0, 1]), (3, 1, CUBES[4, :4]), *((5, 1, cube) for cube in COIL)], names)
    assert loops(opened("a.msh", text)) == []
    assert loops(opened("a.msh", text, region="coil")) == [4]
    assert len(opened("a.msh", text, region="lid").faces) == 1
    assert opened("a.msh", text, region="wire").edges.tolist() == [[0, 1]]


def test_an_element_in_several_groups_counts_once_even_if_one_reverses_it():
    squares = [(3, group, cube[:4][::way]) for cube in COIL for group, way in [(1, 1), (2, 1), (3, -1)]]
    for region in None, "2", ["1", "3"]:
        assert len(opened("a.msh", gmsh2(POINTS, squares), region=region).faces) == 8


@pytest.mark.parametrize(
    ("kind", "nodes", "corners", "edges"),
    [(13, 18, 6, 9), (18, 15, 6, 9), (90, 40, 6, 9), (14, 14, 5, 8), (19, 13, 5, 8), (118, 30, 5, 8)],
)
def test_curved_prisms_and_pyramids(kind, nodes, corners, edges):
    mesh = opened("a.msh", gmsh2(np.random.default_rng(0).random((nodes, 3)), [(kind, 1, range(nodes))]))
    assert (len(mesh.edges), mesh.edges.max() + 1, loops(mesh)) == (edges, corners, [])


def test_an_element_cannot_refer_to_node_0():
    assert "node 0" in refused("a.msh", gmsh2(POINTS, [(2, 1, [-1, 0, 1])]))


def test_periodic_nodes_stop_until_the_option_is_given():
    assert "periodic=True" in refused("a.msh", box(3))
    assert loops(opened("a.msh", box(3), periodic=False)) == []
    assert "period" in refused("a.msh", GMSH2, periodic=True)


@pytest.mark.parametrize("axes", [axes for n in (1, 2, 3) for axes in itertools.combinations(range(3), n)])
def test_joined_edges_keep_their_true_lengths(axes):
    expected = [3 * (axis + 1) for axis in axes]
    mesh = opened("a.msh", box(3, axes=axes), periodic=True)
    assert (loops(mesh), set(mesh.weights.tolist())) == (expected, {1, 2, 3})
    assert loops(opened("a.msh", box(3, axes=axes), "length", periodic=True, weld="auto")) == expected
    assert loops(mesh.weld()) == expected


def test_a_period_may_be_a_rotation():
    angles = np.repeat(np.radians([0, 20, 40, 60]), 3)
    points = np.c_[np.cos(angles), np.sin(angles), 0 * angles] * np.tile([1, 2, 3], 4)[:, None]
    quads = [(3, 1, [i, i + 1, i + 4, i + 3]) for i in (0, 1, 3, 4, 6, 7)]
    mesh = opened("a.msh", gmsh2(points, quads, periodic([(9, 0), (10, 1), (11, 2)])), periodic=True)
    assert loops(mesh) == pytest.approx([6 * np.sin(np.radians(10))], abs=1e-5)


@pytest.mark.parametrize("cells", [1, 2])
def test_a_mesh_too_coarse_to_be_joined(cells):
    assert "too coarse" in refused("a.msh", box(cells, axes=[0]), periodic=True)


def test_a_region_without_periodic_nodes_is_not_doubted():
    text = GMSH2 + periodic([(3, 0), (7, 4)])
    assert len(opened("a.msh", text, region="air").faces) == 6


def test_version_2_0_names_its_groups_without_a_dimension():
    text, count = re.subn(r'(?m)^\d (\d+ ")', r"\1", GMSH2.replace("2.2 0 8", "2 0 8"))
    assert count > 0
    assert loops(opened("a.msh", text, region="coil")) == [4]


@pytest.mark.parametrize("weight", [None, 1])
def test_a_periodic_mesh_keeps_its_lengths_when_it_is_cut(weight):
    nodes = np.arange(16).reshape(4, 4)
    quads = [(3, 1, [i, i + 4, i + 5, i + 1]) for i in nodes[:-1, :-1].flat]
    sides = periodic(np.c_[nodes[-1], nodes[0]], np.c_[nodes[:, -1], nodes[:, 0]])
    text = gmsh2(np.argwhere(nodes[..., None] >= 0) * (3, 4, 0), quads, sides)
    disk = lb.cut(opened("a.msh", text, periodic=True), weight).mesh
    assert sorted(disk.weights.tolist()) == [3] * 12 + [4] * 12
