"""Medit, Abaqus and Nastran, and the formats of finite elements that a library reads."""

import struct

import cell_samples as samples
import h5py
import meshio
import numpy as np
import pytest
from cell_samples import ABAQUS, COIL, MEDIT, NASTRAN, POINTS, by_meshio, coil_mesh, lines, loops
from format_samples import opened, refused, zipped

import loopbasis as lb
from loopbasis.read import options

WRITTEN = "a.mesh a.meshb a.inp a.bdf a.nas a.su2 a.vol a.f3grid a.tec a.avs a.med a.exo a.xdmf a.node a.ele"
WRITTEN += " a.ugrid a.lb8.ugrid a.r4.ugrid"


@pytest.mark.parametrize("name", WRITTEN.split())
def test_what_meshio_writes(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    with np.printoptions(legacy="1.25"):  # one of its writers prints the `repr` of numbers
        coil_mesh().write(name)
    mesh = lb.read(name)
    assert (loops(mesh), mesh.vertices.tolist()) == ([4], POINTS.tolist())
    assert mesh.edges.tolist() == lb.read(coil_mesh()).edges.tolist()


@pytest.mark.parametrize(
    ("name", "content", "regions"),
    [
        ("a.mesh", lambda: MEDIT, ["1"]),
        ("a.inp", lambda: ABAQUS, ["coil", "SLAB-1.COIL"]),
        ("a.bdf", lambda: NASTRAN, ["coil", "1", "SET 7"]),
        ("a.exo", samples.exodus, ["coil", "10"]),
        ("a.e", lambda: samples.exodus("NETCDF4"), ["coil"]),
        ("a.med", samples.med, ["coil"]),
    ],
)
def test_regions(name, content, regions):
    assert loops(opened(name, data := content())) == []
    for region in regions:
        assert loops(opened(name, data, region=region)) == [4]
    assert f"'{regions[0]}'" in refused(name, data, region="iron")


def test_abaqus_places_each_instance():
    second = "*Instance, name=slab-2, part=slab\n0, 0, 9\n*End Instance\n*Elset, elset=air,"
    text = ABAQUS.replace("*Elset, elset=air,", second)
    mesh = opened("a.inp", text, region="coil")
    assert loops(mesh) == [4, 4]
    assert mesh.vertices[[0, 32]] == pytest.approx(np.array([[2.5 * 3**0.5, 2.5, 0], [0, 0, 9]]))
    assert loops(opened("a.inp", text, region="slab-2.coil")) == [4]
    assert len(opened("a.inp", text, region="air").faces) == 6


def test_abaqus_nodes_in_several_blocks_systems_and_files(tmp_path):
    (tmp_path / "more.inp").write_text("30, 2., 90.\n")
    (tmp_path / "a.inp").write_text(
        "*NODE\n10, 1.D0\n*NODE, SYSTEM=C, INPUT=more.inp\n*SYSTEM\n0, 0, 5\n*NODE\n20, , 3.\n"
        "*ELEMENT, TYPE=S3R\n1, 10, 20, 30\n*ELEMENT, TYPE=B31\n2, 10, 20\n"
    )
    mesh = lb.read(tmp_path / "a.inp")
    assert mesh.vertices.round(9).tolist() == [[1, 0, 0], [0, 2, 0], [0, 3, 5]]
    assert mesh.faces.tolist() == [[0, 2, 1]]


def test_bricks_that_are_collapsed_to_prisms():
    halves = np.r_[COIL[:, [0, 1, 2, 2, 4, 5, 6, 6]], COIL[:, [0, 2, 3, 3, 4, 6, 7, 7]]]
    nodes, cells = lines("{n}, {}, {}, {}", POINTS), lines("{n}" + ", {}" * 8, halves + 1)
    assert loops(opened("a.inp", f"*NODE\n{nodes}*ELEMENT, TYPE=C3D8\n{cells}")) == [4]


def test_a_tie_stops():
    with pytest.raises(lb.InputError, match=r"ties surfaces.*--weld"):
        opened("a.inp", ABAQUS + "*Tie, name=glue\na, b\n")
    assert loops(opened("a.inp", ABAQUS + "*Tie, name=glue\na, b\n", weld=False)) == []


def test_nastran_fields_and_coordinate_systems():
    text = (
        "CORD2C         5              0.      0.      1.      0.      0.      2.+A\n"
        "+A            1.      0.      1.\n"
        "GRID           1           1.5+1-2.50000   .5D-1\n"
        "GRID*                  2               5              2.             90.\n"
        "*                     3.\n"
        "grid\t3\t\t1.\t1.\n"
        "CTRIA3         1       1       1       2       3     30.\n"
    )
    mesh = opened("a.bdf", text)
    assert mesh.vertices.round(9).tolist() == [[15, -2.5, 0.05], [0, 2, 4], [1, 1, 0]]
    assert mesh.faces.tolist() == [[0, 1, 2]]


def test_included_files_come_from_the_folder_or_the_archive(tmp_path):
    head, mark, rest = NASTRAN.partition("GRID,1,")
    files = {"a.bdf": head + "INCLUDE 'in/b.dat'\n", "in/b.dat": mark + rest}
    assert loops(opened("a.zip", zipped(files), region="coil")) == [4]
    (tmp_path / "in").mkdir()
    (tmp_path / "b.dat").write_text(files["in/b.dat"])
    for name, cause in ("../b.dat", "outside its folder"), ("a.bdf", "includes itself"):
        (tmp_path / "in/a.bdf").write_text(f"{head}INCLUDE '{name}'\n")
        with pytest.raises(lb.InputError, match=cause):
            lb.read(tmp_path / "in/a.bdf")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.inp", "[TITLE]\nNet 1\n[JUNCTIONS]\n10 710\n[PIPES]\n10 10 11 10530\n[END]\n", "EPANET"),
        ("a.inp", ABAQUS.replace("C3D8R", "U1"), "'U1' is not supported"),
        ("a.inp", ABAQUS.replace("C3D8R", "C3D20"), "must have 20 nodes"),
        ("a.inp", ABAQUS.replace("*End Part", "*NGEN\n1, 5"), "NGEN is not supported"),
        ("a.inp", ABAQUS.replace("*End Assembly", ""), "truncated"),
        ("a.bdf", NASTRAN.replace("ENDDATA", ""), "truncated"),
        ("a.bdf", NASTRAN.replace("GRID,2,", "GRID,2,4"), "system 4 is not defined"),
        ("a.bdf", NASTRAN.replace("GRID,2,", "GRID,40,"), "node 2, which it does not define"),
        ("a.bdf", NASTRAN.replace("ENDDATA", "BEGIN SUPER=1\nENDDATA"), "superelements"),
        ("a.mesh", MEDIT.replace("\n9\n", "\n8\n"), "more than it says"),
        ("a.mesh", MEDIT[:-40], "truncated"),
        ("a.mesh", "MFEM mesh v1.0\n", "starts with MeshVersionFormatted"),
        ("a.f3grid", "G 1 0 0 0\nZ B7 1 1 1 1 1 1 1 1\n", "seven corners"),
        ("a.node", "1 3 0 0\n1 0 0 0\n", "'a.ele'"),
        ("a.ugrid", b"\0\0\0\4" * 9, "lb8"),
        ("a.xdmf", '<Xdmf Version="3.0"><Domain><Grid/><Grid/></Domain></Xdmf>', "one grid"),
    ],
    ids=range(16),
)
def test_bad_input(name, content, cause):
    assert cause in refused(name, content)


@pytest.mark.parametrize(
    ("name", "old"), [("a.tec", b"ELEMENTS = 48"), ("a.avs", b"32 48"), ("a.su2", b"= 48")]
)
def test_a_count_that_is_too_low_loses_no_cells(name, old):
    assert "it says" in refused(name, by_meshio(name).replace(old, old.replace(b"48", b"47")))


def test_a_truncated_exodus_file_is_not_padded():
    assert "truncated" in refused("a.exo", samples.exodus()[:-40])
    assert "'NSIDED' is not supported" in refused("a.exo", samples.exodus(kind="NSIDED"))


def test_hdf5_draws_on_no_other_file_and_unpacks_within_the_limit(tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    for folder in tmp_path, tmp_path / "in":
        meshio.write(folder / "a.xdmf", coil_mesh())
    path = tmp_path / "in/a.xdmf"
    (tmp_path / "in/b.xdmf").write_text(path.read_text().replace("a.h5", "../a.h5"))
    with pytest.raises(lb.InputError, match="outside its folder"):
        lb.read(tmp_path / "in/b.xdmf")
    with h5py.File(tmp_path / "in/a.h5", "r+") as file:
        file.create_dataset("zeros", (10**6,), "f8")
    monkeypatch.setattr(options, "UNPACKED_BYTES", 10**6)
    with pytest.raises(lb.InputError, match="more than the limit"):
        lb.read(path)
    with h5py.File(tmp_path / "in/a.h5", "r+") as file:
        del file["data0"]
        file["data0"] = h5py.ExternalLink(str(tmp_path / "a.h5"), "data0")
    with pytest.raises(lb.InputError, match="lies in another file"):
        lb.read(path)


@pytest.mark.parametrize("binary", [False, True])
def test_medit_may_order_the_nodes_of_curved_cells(binary):
    indices = [(i, j) for j in range(3) for i in range(3)]
    points, cell = [(3 * i, 4 * j, 0) for i, j in indices], [*range(1, 10), 0]
    data = f"MeshVersionFormatted 2 Dimension 2 Vertices 9\n{lines('{} {} {}', points)}QuadrilateralsQ2 1\n"
    data += f"{' '.join(map(str, cell))}\nQuadrilateralsQ2Ordering 9\n{lines('{} {}', indices)}End\n"
    assert "does not fit" in refused("a.mesh", data.replace("\n2 2\n", "\n2 1\n"))
    if binary:
        data = struct.pack("<2i", 1, 2)
        for code, body in (
            (3, struct.pack("<i", 2)),
            (4, struct.pack("<i" + "ddi" * 9, 9, *np.ravel(points))),
            (27, struct.pack("<11i", 1, *cell)),
            (131, struct.pack("<19i", 9, *np.ravel(indices))),
            (54, b""),
        ):
            data += struct.pack("<2i", code, len(data) + 8 + len(body)) + body
    assert opened("a.mesh", data).faces.tolist() == [[0, 2, 8, 6]]


def test_nastran_passes_over_no_plane_element_of_optistruct():
    text = lines("GRID,{n},,{},{},{}", POINTS) + "CTRIA3,1,1,1,2,5\nCTPSTN,2,1,2,6,5\nCQPSTN,3,1,2,3,7,6\n"
    assert len(opened("a.bdf", text).faces) == 3
    for card in "CQAXI", "CTAXI", "CGASK8":
        assert f"'{card}' is not supported" in refused("a.bdf", text.replace("CQPSTN", card))


def test_medits_comments_hold_no_keywords():
    text = MEDIT.replace("Hexahedra", "Comments\n2\n9 prisms\nat the end\nHexahedra")
    assert loops(opened("a.mesh", text, region="1")) == [4]
    assert "truncated" in refused("a.mesh", text.replace("Comments\n2", "Comments\n200"))
