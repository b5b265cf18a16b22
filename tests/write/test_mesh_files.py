"""Meshes as we write them, opened by us and by other libraries."""

import io
from pathlib import Path

import meshio
import nibabel
import numpy as np
import pytest
import pyvista
import trimesh
from repairs import listed

import loopbasis as lb
from loopbasis import shapes
from loopbasis.write.meshes import rows

POINTS, TRIANGLES = shapes.torus(6, 5, jitter=0.3)
MIXED = lb.Mesh(POINTS, [(0, 1, 2, 7, 6, 5), *shapes.torus_quads(6, 5)[2:-1], (29, 4, 0)])
EXACT = ["a.obj", "a.OFF", "a.ply", "a.vtk", "a.vtp", "a.vtu", "a.ply.gz", "a.obj.bz2", "a.off.xz"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(rows, "_AT_ONCE", 7)


def by_nibabel(name):
    return nibabel.load(name).agg_data() if name.endswith(".gii") else nibabel.freesurfer.read_geometry(name)


@pytest.mark.parametrize("name", EXACT)
def test_polygons_and_coordinates_come_back_exactly(name):
    lb.write(name, MIXED)
    back = lb.read(name)
    assert (back.vertices.tolist(), sorted(listed(back))) == (POINTS.tolist(), sorted(listed(MIXED)))
    assert listed(back) == listed(MIXED) or name == "a.vtu"


@pytest.mark.parametrize(
    ("names", "opened"),
    [
        ("a.obj a.off a.ply a.stl", lambda name: ((m := trimesh.load(name)).vertices, m.faces)),
        ("a.obj a.off a.ply a.vtu", lambda name: ((m := meshio.read(name)).points, m.cells[0].data)),
        ("a.vtk a.vtp a.ply a.stl a.obj", lambda name: ((m := pyvista.read(name)).points, m.regular_faces)),
        ("a.surf.gii lh.fixed brain.pial", by_nibabel),
        ("a.gii rh.white a.stl", lambda name: ((m := lb.read(name)).vertices, m.faces)),
    ],
    ids=["trimesh", "meshio", "pyvista", "nibabel", "our own"],
)
def test_other_libraries_find_the_same_triangles(names, opened):
    for name in names.split():
        lb.write(name, (POINTS, TRIANGLES))
        points, faces = opened(name)
        assert np.allclose(points[faces], POINTS[TRIANGLES], atol=1e-6), name


@pytest.mark.parametrize("name", ["a.stl", "a.gii", "lh.white"])
def test_a_concave_polygon_is_cut_into_triangles_with_a_warning(name):
    with pytest.warns(lb.InputWarning, match="cannot hold polygons"):
        lb.write(name, ([(0, 0), (4, 0), (4, 4), (2, 1), (0, 4)], [range(5)]))
    assert trimesh.Trimesh((back := lb.read(name)).vertices, back.faces).area == 10


def test_stl_has_outward_normals_and_takes_no_cut():
    with pytest.raises(lb.InputError, match="seams"):
        lb.write("a.stl", lb.cut((POINTS, TRIANGLES), 1).mesh)
    assert not Path("a.stl").exists()
    lb.write("a.stl", (POINTS, TRIANGLES))
    stored = np.frombuffer(Path("a.stl").read_bytes(), "(4,3)<f4, <u2", offset=84)["f0"]
    assert np.allclose(stored[:, 0], trimesh.Trimesh(POINTS, TRIANGLES).face_normals, atol=1e-6)


@pytest.mark.parametrize("name", EXACT[:6])
def test_faces_of_any_size(name):
    turns = np.exp(2j * np.pi * np.arange(300) / 300)
    lb.write(name, (turns[:, None].view(float), [range(300), (0, 150)]))
    assert sorted(listed(lb.read(name))) == [list(range(300)), [0, 150, 150]]


@pytest.mark.parametrize("name", [*EXACT[:6], "a.stl", "a.gii", "lh.white"])
def test_a_mesh_without_faces_is_written_as_such(name):
    lb.write(name, lb.Mesh(POINTS, []))
    with pytest.raises(lb.InputError, match="no faces"):
        lb.read(name)


def test_the_format_may_be_given():
    lb.write("surface", MIXED, format="OFF")
    assert listed(lb.read(io.BytesIO(Path("surface").read_bytes()), format="off")) == listed(MIXED)


@pytest.mark.parametrize(
    ("path", "mesh", "cause"),
    [
        ("old.ply", lb.Mesh(None, TRIANGLES), "no coordinates"),
        ("old.ply", lb.Graph([(0, 1)]), "only a mesh can be written"),
        ("old.ply", "old.ply", "is the input"),
        ("old.gii", (POINTS * 1e100, TRIANGLES), "too large"),
        ("a.glb", MIXED, "must be one of .obj"),
        ("lh.json", MIXED, "must be one of .obj"),
        ("clean", MIXED, "must be one of .obj"),
        ("nowhere/a.ply", MIXED, "cannot write"),
        (MIXED, "a.ply", "takes a path and then a mesh"),
    ],
)
def test_bad_input_leaves_the_folder_as_it_was(path, mesh, cause):
    for name in "old.ply", "old.gii":
        lb.write(name, (POINTS, TRIANGLES))
    before = {file: file.read_bytes() for file in Path().iterdir()}
    with pytest.raises(lb.InputError, match=cause):
        lb.write(path, mesh)
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_what_was_made_from_a_file_does_not_replace_it():
    lb.write("a.ply", (POINTS, TRIANGLES))
    for made in lb.repair("a.ply", genus=0).mesh, lb.cut("a.ply").mesh:
        with pytest.raises(lb.InputError, match="is the input"):
            lb.write("a.ply", made)
