"""VTK and Gmsh files, and the PyVista and meshio meshes behind them."""

import meshio
import numpy as np
import pytest
import pyvista as pv
from file_samples import FACES, MESH, POINTS, contents, refusal
from pyvista.examples import cells

import loopbasis as lb
from loopbasis.read import options

# A cube as cells of each kind, by its corners in VTK's order. Corner 8 is its centre.
CUBE = np.array(
    [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [0, 0, 2], [2, 0, 2], [2, 2, 2], [0, 2, 2], [1, 1, 1]]
)
SIDES = [[0, 1, 2, 3], [7, 6, 5, 4], [0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]]
SPLITS = {
    "hexahedron": [list(range(8))],
    "wedge": [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]],
    "pyramid": [[*side, 8] for side in SIDES],
    "tetra": [[0, a, b, 6] for a, b in [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]],
}


def solid_ring(shape):
    """Eight cubes of side 2 around a missing ninth. The solid has one loop, and its skin has two."""
    cubes = [np.add(CUBE, [2 * i, 2 * j, 0]) for i in range(3) for j in range(3) if (i, j) != (1, 1)]
    points, numbers = np.unique(np.concatenate(cubes), axis=0, return_inverse=True)
    nodes = numbers.reshape(8, 9)[:, SPLITS[shape]].reshape(-1, len(SPLITS[shape][0]))
    return meshio.Mesh(points.astype(float), [(shape, nodes)])


def polygons():
    return pv.PolyData.from_irregular_faces(POINTS, FACES)


def loops(source):
    return lb.minimum_homology_basis(source).weights.tolist()


@pytest.mark.parametrize("shape", SPLITS)
def test_a_solid_has_the_solids_loops_in_every_form(tmp_path, shape):
    mesh = solid_ring(shape)
    forms = [("vtk", "vtk"), ("vtk", "vtk42"), ("vtu", "vtu"), ("msh", "gmsh"), ("msh", "gmsh22")]
    for (extension, writer), binary in [(form, binary) for form in forms for binary in (False, True)]:
        meshio.write(tmp_path / f"a.{extension}", mesh, writer, binary=binary)
        assert loops(tmp_path / f"a.{extension}") == [8]
    grid = pv.from_meshio(mesh)
    assert loops(mesh) == loops(grid) == loops(pv.MultiBlock([grid])) == [8]
    assert len(loops(grid.extract_surface(algorithm="dataset_surface"))) == 2


def test_a_shared_face_is_kept_once():
    assert len(lb.minimum_homology_basis(solid_ring("hexahedron")).source.faces) == 8 * 6 - 8


@pytest.mark.parametrize(
    "name",
    [
        "Tetrahedron",
        "Voxel",
        "Hexahedron",
        "Wedge",
        "Pyramid",
        "PentagonalPrism",
        "HexagonalPrism",
        "Polyhedron",
        "QuadraticTetrahedron",
        "QuadraticHexahedron",
        "QuadraticWedge",
        "QuadraticPyramid",
        "TriQuadraticHexahedron",
        "Pixel",
        "Polygon",
        "QuadraticTriangle",
        "QuadraticQuadrilateral",
        "QuadraticPolygon",
    ],
)
def test_each_cell_has_the_edges_that_vtk_gives_it(name):
    grid = getattr(cells, name)()
    basis = lb.minimum_homology_basis(grid)
    assert basis.source.edges.tolist() == sorted(
        sorted(edge.point_ids[:2]) for edge in grid.get_cell(0).edges
    )
    assert (len(basis), len(basis.source.faces)) == (0, grid.get_cell(0).n_faces or 1)


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("extension", ["vtk", "vtp", "vtu"])
def test_polygons_are_kept(tmp_path, extension, binary):
    data = polygons().cast_to_unstructured_grid() if extension == "vtu" else polygons()
    data.save(tmp_path / f"a.{extension}", binary=binary)
    assert contents(lb.read(tmp_path / f"a.{extension}")) == MESH


def test_strips_and_structured_grids():
    strip = pv.PolyData(np.array(POINTS), strips=[5, 0, 1, 2, 3, 4], lines=[2, 0, 4])
    for source in strip, strip.cast_to_unstructured_grid():
        assert lb.minimum_cycle_basis(source, 1).weights.tolist() == [3] * 4
        assert len(lb.minimum_cycle_basis(lb.read(source, lines=False))) == 3
    assert lb.minimum_cycle_basis(pv.ImageData(dimensions=(3, 2, 2))).weights.tolist() == [4] * 9


def test_gmsh_nodes_with_gaps_and_curved_cells(tmp_path):
    nodes = "".join(f"{10 * i} {x} {y} {z}\n" for i, (x, y, z) in enumerate([*POINTS, [9, 9, 9]], 1))
    elements = "1 15 2 0 1 10\n2 9 2 0 1 10 20 30 40 50 60\n"
    (tmp_path / "a.msh").write_text(
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n{nodes}$EndNodes\n"
        f"$Elements\n2\n{elements}$EndElements\n"
    )
    assert lb.read(tmp_path / "a.msh").faces.tolist() == [[0, 1, 2]]


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize(
    ("extension", "writer"), [("vtk", "vtk42"), ("vtk", "vtk"), ("vtu", "vtu"), ("msh", "gmsh")]
)
def test_a_truncated_file_is_refused_in_silence(tmp_path, capfd, extension, writer, binary):
    path = tmp_path / f"a.{extension}"
    meshio.write(path, solid_ring("tetra"), writer, binary=binary)
    data = path.read_bytes()
    capfd.readouterr()
    for size in range(5, len(data) - 20, len(data) // 15):
        assert refusal(path, data[:size])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "writer", "old", "new"),
    [
        ("a.vtk", "vtk42", b"CELLS 8 72\n8", b"CELLS 8 72\n99999"),
        ("a.msh", "gmsh22", b"$Elements\n8", b"$Elements\n7"),
    ],
)
def test_a_wrong_count_neither_crashes_nor_loses_cells(tmp_path, name, writer, old, new):
    meshio.write(tmp_path / name, solid_ring("hexahedron"), writer, binary=False)
    assert "not a valid" in refusal(tmp_path / name, (tmp_path / name).read_bytes().replace(old, new))


def test_vtk_files_name_no_others_and_unpack_within_the_limit(tmp_path, monkeypatch):
    polygons().save(tmp_path / "b.vtp")
    parallel = '<VTKFile type="PPolyData"><PPolyData><Piece Source="b.vtp"/></PPolyData></VTKFile>'
    assert "'PPolyData' is not supported" in refusal(tmp_path / "a.vtp", parallel)
    assert "starts with" in refusal(
        tmp_path / "a.vtk", '<File version="pvtk-1.0"><Piece fileName="b.vtp"/></File>'
    )
    grid = "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 9999 9999 9999\n"
    assert "more than the limit" in refusal(tmp_path / "a.vtk", grid)
    monkeypatch.setattr(options, "UNPACKED_BYTES", 10**6)
    monkeypatch.setattr(options, "UNPACKED_RATIO", 1)
    data = polygons()
    data.field_data["zeros"] = np.zeros(200_000)
    data.save(tmp_path / "b.vtp")
    assert "more than the limit" in refusal(tmp_path / "a.vtp", (tmp_path / "b.vtp").read_bytes())


@pytest.mark.parametrize(("tag", "cause"), [(0, "renumber"), (2, "two nodes")])
@pytest.mark.parametrize(
    ("version", "nodes", "elements"),
    [
        ("2.2", "3\n1 0 0 0\n2 1 0 0\n{0} 0 1 0", "1\n1 2 2 0 0 1 2 {0}"),
        ("4.0", "1 3\n1 2 0 3\n1 0 0 0\n2 1 0 0\n{0} 0 1 0", "1 1\n1 2 2 1\n1 1 2 {0}"),
        ("4.1", "1 3 1 3\n2 1 0 3\n1\n2\n{0}\n0 0 0\n1 0 0\n0 1 0", "1 1 1 1\n2 1 2 1\n1 1 2 {0}"),
    ],
)
def test_gmsh_nodes_have_any_distinct_positive_numbers(tmp_path, version, nodes, elements, tag, cause):
    text = f"$MeshFormat\n{version} 0 8\n$EndMeshFormat\n$Nodes\n{nodes}\n$EndNodes\n"
    text += f"$Elements\n{elements}\n$EndElements\n"
    assert cause in refusal(tmp_path / "a.msh", text.format(tag))
    (tmp_path / "a.msh").write_text(text.format(2 * 10**9))
    assert lb.read(tmp_path / "a.msh").faces.tolist() == [[0, 1, 2]]
