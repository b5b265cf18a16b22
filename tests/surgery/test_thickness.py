"""Plugs and gaps that are thick enough for the next step, and cross nothing."""

from pathlib import Path

import igl
import numpy as np
import pytest
import trimesh
from repairs import assert_repaired, crossing_faces, in_triangles, through_stl, topology
from scipy import ndimage
from scipy.sparse import coo_array, csgraph
from solids import together

import loopbasis as lb
from loopbasis import shapes

MUG = Path(__file__).parents[2] / "docs/samples/scan.ply"


def voxelised(mesh, step):
    """The solid's Euler number tells its genus."""
    points, faces = np.array(mesh.vertices), np.array(mesh.faces, np.int64)
    axes = [
        np.arange(low - 0.37, high + 1, step) for low, high in zip(points.min(0), points.max(0), strict=True)
    ]
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    return np.abs(igl.fast_winding_number(points, faces, grid.reshape(-1, 3))).reshape(grid.shape[:3]) > 0.5


def genus_of(solid):
    """Of the union of closed cubes, which must be one piece without cavities."""
    cells, euler = np.pad(solid, 1), 0
    for axes in np.ndindex(2, 2, 2):
        met = cells
        for axis in np.flatnonzero(axes):
            met = met | np.roll(met, 1, axis)
        euler += (-1) ** (3 - sum(axes)) * int(met.sum())
    return 1 - euler


def test_the_mug_stays_repaired_when_it_is_voxelised():
    thin, thick = (lb.repair(MUG, max_weight=25, thickness=thickness) for thickness in (0, 2))
    assert (genus_of(voxelised(thin.mesh, 1)), genus_of(voxelised(thick.mesh, 1))) == (5, 1)
    assert [change.action for change in thick.changes] == ["severed", "plugged", "plugged", "plugged"]
    assert [change.thickness for change in thick.changes] == pytest.approx([2] * 4, rel=0.3)


def test_the_mug_can_be_smoothed():
    fixed = lb.repair(MUG, max_weight=25)
    assert_repaired(fixed)
    assert all(2 < change.wanted < 6 for change in fixed.changes)  # it was sampled every 3.6
    smooth = trimesh.Trimesh(fixed.mesh.vertices, fixed.mesh.faces, process=False)
    assert crossing_faces(trimesh.smoothing.filter_taubin(smooth, iterations=10)) == []


def gaps_between_caps(fixed):
    """For each cap that touches no other, its distance from the nearest other one, as libigl finds it."""
    points, caps = np.array(fixed.mesh.vertices), np.array(fixed.mesh.faces[fixed.face_map < 0], np.int64)
    links = coo_array((np.ones(caps.size), (caps.ravel(), np.roll(caps, 1, 1).ravel())), (len(points),) * 2)
    group = csgraph.connected_components(links)[1][caps[:, 0]]
    for own in (group == each for each in np.unique(group)):
        origins = set(fixed.vertex_map[caps[own]].ravel().tolist()) - {-1}
        twin = ~own & np.isin(fixed.vertex_map[caps], [*origins, -1]).all(axis=1)
        if twin.any() and any(origins == set(loop) for loop in fixed.loops):
            samples = np.vstack([points[caps[own].ravel()], points[caps[own]].mean(axis=1)])
            yield np.sqrt(igl.point_mesh_squared_distance(samples, points, caps[twin])[0].min())


@pytest.mark.filterwarnings("ignore:(split the mesh|there was room)")
@pytest.mark.parametrize("thickness", [0.3, 1, 2])
def test_voxel_solids_get_their_thickness_and_no_crossing(thickness, tmp_path):
    gaps = []
    for seed in range(6):
        rng = np.random.default_rng(seed)
        noise = rng.normal(size=(14, 14, 14))
        solid = ndimage.gaussian_filter(noise, 1) > 0 if seed % 2 else noise[:7, :7, :7] < 0.6
        fixed = lb.repair(in_triangles(solid), genus=0, thickness=thickness)
        assert crossing_faces(fixed.mesh) == crossing_faces(through_stl(fixed.mesh, tmp_path)) == [], seed
        gaps += gaps_between_caps(fixed)
    assert len(gaps) > 40
    assert np.mean(np.array(gaps) >= thickness / 2) >= 0.9


def chain(clearance):
    """A square ring, and a ring in its hole that does not touch it. The first has the lightest loop."""
    plate, link = np.ones((13, 13, 6), bool), np.ones((1, 12, 12), bool)
    plate[6, 6] = link[:, 1:-1, 1:-1] = False
    (points, quads), width = shapes.voxel_surface(link), 1 - 2 * clearance
    points = points * (width, 1, 1) + (6 + clearance, 0, -3)
    points[:, 1] = np.interp(points[:, 1], [0, 1, 12], [6 + clearance, 7 - clearance, 18])
    both = together(shapes.voxel_surface(plate), (points, quads))
    mesh = lb.Mesh(both.vertices, shapes.triangulated(both.faces))
    on_link = mesh.edges[:, 0] >= len(shapes.voxel_surface(plate)[0])
    return lb.read(mesh, np.where(on_link, 100.0, 1.0))


def test_a_hole_with_a_link_through_it_is_not_plugged():
    mesh = chain(0.2)
    with pytest.warns(lb.InputWarning, match="no room at loop 0"):
        plugged = lb.repair(mesh, genus=1, thickness=0)
    assert (plugged.changes[0].action, plugged.changes[0].crosses) == ("plugged", True)
    assert crossing_faces(plugged.mesh)
    fixed = lb.repair(mesh, genus=1)
    assert (fixed.genus, crossing_faces(fixed.mesh)) == (1, [])


def test_a_gap_that_has_no_room_is_reported():
    with pytest.warns(lb.InputWarning, match="less than half the thickness at loop 0"):
        fixed = lb.repair(shapes.torus(12, 8), genus=0, thickness=1000)
    assert (fixed.changes[0].short, fixed.changes[0].wanted, crossing_faces(fixed.mesh)) == (True, 1000, [])


def plate_with_a_wide_hole():
    solid = np.ones((20, 12, 2), bool)
    solid[1:7, 3:9] = False
    return solid


@pytest.mark.parametrize("inside_out", [False, True])
def test_the_kind_decides_between_plugging_and_severing(inside_out):
    points, quads = shapes.voxel_surface(plate_with_a_wide_hole())
    mesh = lb.Mesh(points, shapes.triangulated(quads)[:, :: -1 if inside_out else 1])
    for kind, action, weight in (None, "severed", 6), ("handle", "severed", 6), ("tunnel", "plugged", 24):
        fixed = lb.repair(mesh, genus=0, kind=kind)
        assert_repaired(fixed)
        assert ([change.action for change in fixed.changes], fixed.loops[0].weight) == ([action], weight)
        gain = abs(trimesh.Trimesh(fixed.mesh.vertices, fixed.mesh.faces).volume) - 408
        assert (gain > 0, crossing_faces(fixed.mesh)) == (action == "plugged", [])
    assert lb.repair(mesh, max_weight=20, kind="tunnel").genus == 1


def test_in_a_cavity_the_solid_is_outside():
    solid = np.pad(~plate_with_a_wide_hole(), 2, constant_values=True)
    assert lb.repair(in_triangles(solid), genus=0).changes[0].action == "plugged"


def test_the_handles_that_the_kind_leaves_are_counted():
    points, triangles = shapes.torus(16, 8)
    row, column = np.divmod(np.arange(len(points)), 8)
    slanted = 8 * row + (column + row // 2) % 8  # each way round the hole now winds about the tube
    with pytest.warns(lb.InputWarning, match="left 1 handle, as the basis offers no more tunnel loops"):
        assert lb.repair((points[slanted], triangles), 1, genus=0, kind="tunnel").genus == 1


@pytest.mark.parametrize("genus", [None, 0])
def test_filled_holes_are_watertight_as_stl(genus, tmp_path):
    points, quads = shapes.voxel_surface(plate_with_a_wide_hole())
    x, y, z = points[quads].mean(axis=1).T
    bent = (z == 2) & (x > 10) & (x < 17) & (y > 2) & (y < 9) & ((x < 12) | (y < 4))
    triangles = shapes.triangulated(quads[~bent])[1:]
    fixed = lb.repair((points, triangles), genus=genus, fill_holes=True)
    saved = through_stl(fixed.mesh, tmp_path)
    assert topology(saved) == {
        "surface": True,
        "components": 1,
        "boundary_edges": 0,
        "genus": int(genus is None),
    }
    theirs = trimesh.Trimesh(saved.vertices, saved.faces)
    assert (fixed.filled, theirs.is_volume, crossing_faces(saved)) == (2, True, [])


def test_the_largest_piece_is_kept_with_its_maps():
    speck, (points, triangles) = shapes.torus(20, 20), shapes.torus(8, 6)
    mesh = lb.read(together((speck[0] / 100 + 50, speck[1]), (points, triangles)))
    fixed = lb.repair(mesh, largest=True)
    assert (fixed.pieces, fixed.genus, fixed.face_map.tolist()) == (1, 1, list(range(800, 896)))
    assert np.array_equal(fixed.mesh.vertices, mesh.vertices[fixed.vertex_map])
    (loop,) = lb.repair(mesh, genus=0, largest=True).loops
    assert set(mesh.edges[loop.edges].ravel().tolist()) == set(loop)
    assert lb.repair(mesh, genus=2).pieces == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(({"thickness": bad}, "thickness must be") for bad in (-1, float("nan"), float("inf"), "2", True)),
        ({"kind": "mixed"}, "no kind"),
        ({"fill_holes": "no"}, "True or False"),
        ({"thickness": 1}, "three dimensions"),
        ({"kind": "tunnel"}, "three dimensions"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(lb.InputError, match=cause):
        lb.repair(lb.Mesh(None, shapes.torus_quads(4, 4)), genus=0, **options)
