"""Lines, bodies, hanging nodes and arrays that may be something else."""

import io

import meshio
import numpy as np
import pytest
import pyvista as pv
import trimesh
from cell_samples import POINTS, TETRAHEDRA, lines, loops, written
from file_samples import text_stl
from format_samples import opened, refused

import loopbasis as lb
from loopbasis import shapes

# A triangle, and a wire of two lines between two of its corners.
CORNERS, WIRE = np.array([(0, 0, 0), (4, 0, 0), (0, 0, 1), (4, 3, 0)], float), [(0, 3), (3, 1)]
FORMATS = ["vtk", "vtu", "inp", "mesh", "bdf", "msh", "med", "avs"]


def saved(extension, cells):
    format = "gmsh22" if extension == "msh" else None
    return written(f"a.{extension}", lambda path: meshio.Mesh(CORNERS, cells).write(path, format))


@pytest.mark.parametrize("extension", FORMATS)
def test_lines_are_edges(extension):
    name, data = f"a.{extension}", saved(extension, [("triangle", [(0, 1, 2)]), ("line", [*WIRE, (0, 1)])])
    assert loops(opened(name, data)) == [12]
    assert loops(opened(name, data, lines=False)) == []
    graph = opened(name, saved(extension, [("line", [*WIRE, (0, 1)])]))
    assert (type(graph), lb.minimum_cycle_basis(graph).total_weight) == (lb.Graph, 12)


def test_lines_in_obj_ply_gltf_and_objects():
    points = lines("{} {} {}", CORNERS)
    header = "ply\nformat ascii 1.0\nelement vertex 4\n" + lines("property float {}", [*"xyz"])
    header += "element edge 3\nproperty int vertex1\nproperty int vertex2\nend_header\n"
    path = trimesh.load_path(CORNERS[[0, 3, 1, 0]])
    for graph in (
        opened("a.obj", lines("v {} {} {}", CORNERS) + "l 1 4 2\nl -3 1\n"),
        opened("a.ply", header + points + "0 3\n3 1\n1 0\n"),
        opened("a.glb", trimesh.Scene(path).export(file_type="glb")),
        lb.read(pv.PolyData(CORNERS, lines=[4, 0, 3, 1, 0])),
    ):
        assert lb.minimum_cycle_basis(graph).weights.tolist() == [12]


@pytest.mark.parametrize("extension", ["obj", "ply", "off", "stl", "vtk", "vtp", "vtu", "gii"])
def test_a_written_mesh_keeps_its_lines(extension):
    mesh = lb.read(meshio.Mesh(CORNERS, [("triangle", [(0, 1, 2)]), ("line", WIRE)]))
    name = f"a.{extension}"
    assert loops(opened(name, written(name, lambda path: lb.write(path, mesh)))) == [12]


def test_closed_bodies_stay_apart_and_open_patches_join():
    ring = trimesh.creation.annulus(1, 2, 1, sections=8)
    lower, upper = ring.triangles, np.add(ring.triangles, (0, 0, 1))
    assert len(loops(opened("a.stl", text_stl(lower) + text_stl(upper)))) == 4
    assert len(loops(opened("a.stl", text_stl(lower[:20]) + text_stl(lower[20:])))) == 2
    scene = trimesh.Scene(ring)
    scene.graph.update(
        "copy", matrix=trimesh.transformations.translation_matrix((0, 0, 1)), geometry="geometry_0"
    )
    assert len(loops(opened("a.glb", scene.export(file_type="glb")))) == 4


@pytest.mark.parametrize("order", [[0, 1, 2], [1, 2, 0], [2, 1, 0]])
def test_a_face_that_is_listed_twice_counts_once(order):
    points, faces = shapes.torus(8, 6)
    basis = lb.minimum_homology_basis((points, np.r_[faces, faces[5:6, order]]))
    assert len(basis.source.faces) == len(faces)
    assert sorted(label.kind for label in basis.classify()) == ["handle", "tunnel"]


@pytest.mark.parametrize("turn", [0, 0.7])
def test_a_hanging_node_stops(turn):
    """A large square beside two small ones."""
    flat = np.array([(0, 0), (2, 0), (2, 2), (0, 2), (3, 0), (3, 1), (3, 2), (2, 1)])
    points = np.c_[flat @ [[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]], np.zeros(8)]
    text = lines("v {:.6f} {:.6f} {:.6f}", points) + "f 1 2 3 4\nf 2 5 6 8\nf 8 6 7 3\n"
    assert "vertex 7 is a hanging node" in refused("a.obj", text)
    assert loops(opened("a.obj", text, weld=False)) == pytest.approx([4], 1e-5)
    assert loops(opened("a.obj", text.replace("f 1 2 3 4", "f 1 2 8 3 4"))) == []


def test_rows_that_may_be_no_faces_stop():
    points, faces = shapes.torus(8, 6)
    checks = np.eye(4, dtype=int) + np.roll(np.eye(4, dtype=int), 1, 1)
    for pair, words in [
        ((POINTS, TETRAHEDRA), "tetrahedra"),
        ((points, np.insert(faces, 0, 3, axis=1)), "count of its vertices"),
        ((checks[:, :3], checks), "check matrices"),
    ]:
        with pytest.raises(lb.InputError, match=words):
            lb.read(pair)
    assert len(lb.Mesh(POINTS, TETRAHEDRA).faces) == len(TETRAHEDRA)


DECK = "*NODE\n" + lines("{n},{},{},{}", CORNERS)


def test_decks_as_solvers_take_them():
    shell = "*ELEMENT,TYPE=S3\n1,1,2,3\n2,1,4,2\n"
    assert len(opened("a.inp", DECK + shell + "*ELSET,ELSET=A,GEN\n1,2\n", region="A").faces) == 2
    assert len(opened("a.inp", DECK + "*ELEMENT,TYPE=F3D4\n1,1,2,3,4\n").faces) == 1
    solid = "*NODE\n" + lines("{n},{},{},{}", POINTS) + "*ELEMENT,TYPE=F3D4\n"
    assert loops(opened("a.inp", solid + lines("{n},{},{},{},{}", TETRAHEDRA + 1))) == [4]
    assert len(opened("a.inp", DECK + "*ELEMENT,TYPE=C3D4\n1,1,2,3,4,1,\n").faces) == 4
    bulk = lines("GRID,{n},,{},{},{}", CORNERS) + "CTRIA3,1,1,1,2,3\nENDDATA\n"
    assert len(lb.read(io.StringIO(f"INCLUDE 'a.v1'\nCEND\nBEGIN BULK\n{bulk}"), format="bdf").faces) == 1


def test_loose_triangles_with_two_sides():
    points, faces = shapes.torus(8, 6)
    loose = np.arange(faces.size).reshape(-1, 3)
    assert len(loops((points[faces.ravel()], np.r_[loose, loose[:, ::-1]]))) == 2


@pytest.mark.parametrize(("surface", "rank"), [(pv.ParametricMobius, 1), (pv.ParametricTorus, 2)])
@pytest.mark.parametrize("size", [12, 31])
def test_slits_between_faces_without_area_are_seams(surface, rank, size):
    mesh = surface(u_res=size, v_res=size, clean=False)
    assert len(loops(mesh)) == rank < len(loops(lb.read(mesh, weld=False)))
