"""Which seams are doubted, and what `weld="auto"` closes."""

import meshio
import numpy as np
import pytest
from cell_samples import COIL, POINTS, lines, loops, slab_grid
from format_samples import opened

import loopbasis as lb
from loopbasis import shapes

AROUND, ACROSS = 12, 8
WHOLE = [16 * np.sin(np.pi / 8), 24 * np.sin(np.pi / 12)]
TURN = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]


def quads(rows, columns):
    first = (np.arange(rows)[:, None] * (columns + 1) + np.arange(columns)).ravel()
    return np.c_[first, first + columns + 1, first + columns + 2, first + 1]


def torus(gap=0.0, dtype=np.float64, radius=2):
    """Its last row and column repeat the first, but for rounding and the gap's angle."""
    u, v = np.meshgrid(
        np.linspace(0, 2 * np.pi - gap, AROUND + 1, dtype=dtype),
        np.linspace(0, 2 * np.pi, ACROSS + 1, dtype=dtype),
        indexing="ij",
    )
    points = np.stack([(radius + np.cos(v)) * np.cos(u), (radius + np.cos(v)) * np.sin(u), np.sin(v)], -1)
    return points.reshape(-1, 3), quads(AROUND, ACROSS)


def printed(name, spec, points, faces):
    rows = lines(" ".join([f"{{:{spec}}}"] * 3), points)
    if name == "a.obj":
        return "".join(f"v {row}\n" for row in rows.splitlines()) + lines("f {} {} {} {}", faces + 1)
    head = f"OFF\n{len(points)} {len(faces)} 0\n"
    if name == "a.ply":
        head = f"ply\nformat ascii 1.0\nelement vertex {len(points)}\n{lines('property float {}', [*'xyz'])}"
        head += f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    return head + rows + lines("4 {} {} {} {}", faces)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-9, 0), (1e9, 0), (1, 100)])
def test_a_seam_that_differs_by_rounding(dtype, scale, offset):
    points, faces = torus(dtype=dtype)
    source = (points * dtype(scale) + dtype(offset), faces)
    assert loops(lb.read(source, weld=False)) == loops(lb.Mesh(*source)) == []
    weights = lb.minimum_homology_basis(source).weights
    assert weights / scale == pytest.approx(WHOLE, rel=1e-4)


def test_rounding_is_on_the_scale_of_the_whole_mesh():
    points, faces = torus(dtype=np.float32, radius=1000)
    faces = np.where(faces % (ACROSS + 1) == ACROSS, faces - ACROSS, faces)  # only the short seam is left
    assert len(loops(lb.read((points, faces), weld="auto"))) == 2


@pytest.mark.parametrize("name", ["a.obj", "a.off", "a.ply"])
@pytest.mark.parametrize(("spec", "step"), [(".3f", 1e-3), (".4g", 1e-3), (".4e", 1e-4), ("g", 1e-5)])
def test_the_printed_digits_tell_a_seam_from_a_gap(name, spec, step):
    points, faces = torus()
    points = points @ TURN + 5 + np.random.default_rng(1).uniform(-0.4, 0.4, points.shape) * step
    text = printed(name, spec, points, faces)
    assert len(loops(opened(name, text, weld=0))) != 2
    assert loops(opened(name, text)) == pytest.approx(WHOLE, rel=1e-2)
    assert len(loops(opened(name, printed(name, spec, torus(10 * step)[0] @ TURN + 5, faces)))) == 1


@pytest.mark.parametrize(("gap", "offset"), [(1e-5, 0), (1e-3, 0), (1e-3, 1e7)])
def test_a_real_gap_stays_open(gap, offset):
    points, faces = torus(gap)
    assert loops(lb.read((points + offset, faces), weld="auto")) == pytest.approx(WHOLE[:1], rel=1e-4)


@pytest.mark.parametrize("left", ["1", "1.1", "1.01"])
def test_round_numbers_are_not_taken_for_rounded_ones(left):
    text = f"v 0 0 0\nv 1 0 0\nv 1 1 0\nv {left} 0 0\nv 2 0 0\nv {left} 1 0\nf 1 2 3\nf 4 5 6\n"
    assert len(opened("a.obj", text, weld="auto").edges) == (5 if left == "1" else 6)


@pytest.mark.parametrize("spec", ["", ".12g"])
@pytest.mark.parametrize(("gap", "offset"), [(1e-5, 0), (1e-3, 100), (0.01, 1000), (0.1, 5e5), (0.05, 5e6)])
def test_a_gap_between_round_numbers_stays_open_far_from_the_origin(spec, gap, offset):
    plate = np.array([(x, y, 0) for x in range(4) for y in range(4)], float)
    points = np.round(np.r_[plate, np.add(plate, [3 + gap, 0, 0])] + offset, 6)
    text = printed("a.obj", spec, points, np.r_[quads(3, 3), quads(3, 3) + 16])
    assert len(opened("a.obj", text).edges) == len(opened("a.obj", text, weld="auto").edges) == 48


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_distant_piece_does_not_widen_what_is_closed(dtype):
    points, faces = torus(1e-4)
    far = np.r_[points, 1e4 * np.eye(3)].astype(dtype), [*faces.tolist(), np.arange(3) + len(points)]
    assert loops(lb.read(far, weld="auto")) == pytest.approx(WHOLE[:1], rel=1e-4)


def test_a_seam_through_the_origin_is_rounded_on_its_pieces_scale():
    points, faces = torus(dtype=np.float32, radius=1000)
    assert len(loops(lb.read((points - np.float32([1000, 0, 0]), faces), weld="auto"))) == 2


def test_no_edge_is_collapsed():
    points = [(0, 0), (1, 0), (1, 1e-9), (0, 1e-9), (0, 0), (1, 0), (0, -1)]
    mesh = lb.Mesh(points, [(0, 1, 2, 3), (4, 5, 6)]).weld("auto")
    assert ([len(set(face.tolist())) for face in mesh.faces], len(mesh.edges)) == ([4, 3], 6)


def test_a_sphere_with_a_seam_and_poles_is_closed():
    u, v = np.meshgrid(np.linspace(0, 2 * np.pi, 9), np.linspace(0, np.pi, 6), indexing="ij")
    points = np.stack([np.sin(v) * np.cos(u), np.sin(v) * np.sin(u), np.cos(v)], -1).reshape(-1, 3)
    assert loops(lb.read((points, quads(8, 5)), weld="auto")) == []


def test_closed_meshes_and_real_holes_are_clean():
    points, faces = shapes.torus(6, 7)
    assert len(loops((points, faces[1:]))) == 2
    assert len(loops((np.r_[points, points], np.r_[faces, faces + len(points)]))) == 4
    assert loops(slab_grid()) == []


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_cells_and_pieces_with_their_own_nodes(dtype):
    points = POINTS @ TURN
    cells = meshio.Mesh(points[COIL.ravel()], [("hexahedron", np.arange(64).reshape(8, 8))])
    halves = meshio.Mesh(
        np.r_[points, points.astype(dtype)], [("hexahedron", np.r_[COIL[:3], COIL[3:] + 32])]
    )
    with pytest.raises(lb.InputError, match=r"touch, but have their own nodes.*weld='auto'.*weld=False"):
        lb.read(halves)
    assert loops(lb.read(halves, weld=False)) == loops(lb.read(cells, weld=False)) == []
    for welded in lb.read(cells), lb.read(halves, weld="auto"):
        assert (loops(welded), len(welded.faces)) == ([4], 40)


def test_every_face_with_its_own_vertices():
    points, faces = shapes.torus(40, 40)
    soup = points[faces.ravel()], np.arange(faces.size).reshape(-1, 3)
    assert len(lb.read(soup).edges) == 3 * 1600
