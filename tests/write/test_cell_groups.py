"""The groups and arrays of finite-element meshes, from an input through `repair` to an output."""

import pickle

import meshio
import numpy as np
import pytest
import pyvista
from cell_samples import TEXTS, gmsh2, lines

import loopbasis as lb
from loopbasis import shapes

POINTS, TRIANGLES = shapes.torus(6, 5)
GROUPS = 1 + (np.arange(60) % 3 == 0)
ELEMENTS = lines("{n}, {}, {}, {}", TRIANGLES + 1)
SHELLS = {
    "a.msh": gmsh2(
        POINTS,
        [(1, 1, (0, 1)), *((2, group, row) for group, row in zip(GROUPS, TRIANGLES, strict=True))],
        '$PhysicalNames\n2\n2 1 "wall"\n2 2 "lid"\n$EndPhysicalNames\n',
    ),
    "a.mesh": f"MeshVersionFormatted 2\nDimension 3\nVertices 30\n{lines('{} {} {} 0', POINTS)}"
    f"Triangles 60\n{lines('{} {} {} {}', TRIANGLES + 1, GROUPS)}End\n",
    "a.inp": f"*Node\n{lines('{n}, {}, {}, {}', POINTS)}*Element, type=S3\n{ELEMENTS}"
    "*Elset, elset=lid, generate\n1, 60, 3\n",
    "a.bdf": f"BEGIN BULK\n$ANSA_NAME_COMMENT;2;PSHELL;lid;\n{lines('GRID,{n},,{},{},{}', POINTS.round(4))}"
    f"{lines('CTRIA3,{n},{},{},{},{}', GROUPS, TRIANGLES + 1)}ENDDATA\n",
}


def old_faces(fixed, path, group):
    """The input's faces that the written file has in this group."""
    faces = fixed.vertex_map[lb.read(path, region=group, weld=False).faces]
    return faces[: np.count_nonzero(GROUPS == 2)].tolist()


@pytest.mark.parametrize("name", [*SHELLS, "by meshio"])
def test_groups_come_through(name, tmp_path):
    (path := tmp_path / (name if name in SHELLS else "a.msh")).write_text(SHELLS[path.name])
    mesh = pickle.loads(pickle.dumps(lb.read(path if name in SHELLS else meshio.read(path, "gmsh"))))
    fixed = lb.repair(mesh, genus=0)
    lb.write(tmp_path / "b.obj", fixed.mesh)
    lid = "2" if name == "a.mesh" else "lid"
    assert old_faces(fixed, tmp_path / "b.obj", lid) == TRIANGLES[GROUPS == 2].tolist()
    assert f"\ng {lid}\n" in (tmp_path / "b.obj").read_text()
    with pytest.warns(lb.InputWarning, match="OFF cannot hold groups$"):
        lb.write(tmp_path / "b.off", fixed.mesh)


def test_meshios_sets_and_arrays_follow_their_cells(tmp_path):
    colours = np.random.default_rng(0).integers(0, 256, (30, 3), np.uint8)
    source = meshio.Mesh(
        POINTS,
        [("triangle", TRIANGLES[:20]), ("line", [(0, 1)]), ("triangle", TRIANGLES[20:])],
        point_data={"heat": POINTS[:, 0], **dict(zip(("red", "green", "blue"), colours.T, strict=True))},
        cell_data={"number": [np.arange(20), [-1], np.arange(20, 60)]},
        cell_sets={"some": [[3, 4], [], [1]], "two words": [[4], [], [1]]},
    )
    lb.write(tmp_path / "b.vtp", lb.read(source, region="some"))
    found = pyvista.read(tmp_path / "b.vtp")
    assert found.regular_faces.tolist() == TRIANGLES[[3, 4, 21]].tolist()
    assert found.cell_data["number"].tolist() == [3, 4, 21]
    assert (found["heat"].tolist(), found["RGB"].tolist()) == (POINTS[:, 0].tolist(), colours.tolist())
    lb.write(tmp_path / "b.vtp", source)
    with pytest.warns(lb.InputWarning, match="cannot hold the fields"):
        lb.write(tmp_path / "b.obj", tmp_path / "b.vtp")
    assert lb.read(tmp_path / "b.obj", region="two_words").faces.tolist() == TRIANGLES[[4, 21]].tolist()


@pytest.mark.parametrize("name", TEXTS)
def test_a_warning_says_that_the_groups_of_solid_cells_are_lost(name, tmp_path):
    (tmp_path / name).write_text(TEXTS[name])
    with pytest.warns(lb.InputWarning, match="lacks the input's groups and arrays of the cells"):
        lb.write(tmp_path / "b.obj", tmp_path / name)
