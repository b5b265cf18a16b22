"""A written mesh is read again as what it was, by us and by the programs that it came from."""

import re
from pathlib import Path

import numpy as np
import pytest
import pyvista as pv

import loopbasis as lb
from loopbasis import shapes

pytestmark = pytest.mark.filterwarnings("ignore:.*cannot hold (polygons|the volume geometry)")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("extension", ["obj", "off", "ply", "vtk", "vtp", "vtu", "gii", "pial"])
def test_the_seams_of_a_cut_stay_open(extension):
    lb.write(f"a.{extension}", lb.cut(shapes.torus(8, 6)).mesh)
    lb.write("again.ply", f"a.{extension}")
    for name in f"a.{extension}", "again.ply":
        assert [len(lb.minimum_homology_basis(lb.read(name, weld=weld))) for weld in (None, 0)] == [0, 2]


@pytest.mark.parametrize("turn", range(4))
@pytest.mark.parametrize("extension", ["stl", "gii", "pial"])
def test_a_polygon_is_not_split_along_an_edge_that_exists(turn, extension):
    """A square under a roof of two triangles closes to a tetrahedron, whichever corner comes first."""
    points = [(0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)]
    lb.write(f"a.{extension}", lb.Mesh(points, [[0, 1, 2], [0, 2, 3], np.roll([3, 2, 1, 0], turn).tolist()]))
    assert len(lb.read(f"a.{extension}").edges) == 6


@pytest.mark.parametrize("extension", ["obj", "ply", "stl", "vtk", "vtp"])
def test_slicers_coordinate_system(extension):
    Path("a.obj").write_text("# 3D Slicer output. SPACE=RAS\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    lb.write(f"b.{extension}", "a.obj")
    lb.write("c.obj", f"b.{extension}")
    assert "SPACE=RAS" in Path("c.obj").read_text()


@pytest.mark.parametrize("extension", ["vtk", "vtp", "vtu"])
def test_vtks_field_data_and_text(extension):
    mesh = pv.PolyData.from_regular_faces(*shapes.torus(4, 4))
    mesh.field_data["time"], mesh.cell_data["tag"] = [1.5, 2], [f"part {n} <&>" for n in range(mesh.n_cells)]
    mesh.save("a.vtp")
    lb.write(f"b.{extension}", "a.vtp")
    found = pv.read(f"b.{extension}")
    assert (list(found.field_data["time"]), list(found["tag"])) == ([1.5, 2], list(mesh["tag"]))


def test_gifti_names_the_hemisphere_in_cdata():
    lb.write("lh.white", shapes.torus(4, 4))
    lb.write("a.gii", "lh.white")
    assert re.search(r"AnatomicalStructurePrimary\]\].*\n.*CDATA\[CortexLeft\]", Path("a.gii").read_text())
