"""One image in every container, what stops its reading, and its loops as an image again."""

import json
import zipfile
from contextlib import suppress

import nibabel
import numpy as np
import pytest
import pyvista as pv
import tifffile
from scipy import ndimage

import loopbasis as lb

SPACING = (0.5, 2.0, 3.0)
MASK = np.zeros((7, 6, 5), np.uint8)
MASK[1:6, 1:5, 1:3], MASK[2:5, 2:4] = 1, 0  # the hole is 1.5 by 4
GREY = MASK * 100 + np.arange(5, dtype=np.uint8)


def vtk_image(values, of_cells=False):
    origin = np.multiply(SPACING, -0.5 * of_cells)
    image = pv.ImageData(dimensions=np.add(values.shape, of_cells), spacing=SPACING, origin=origin)
    (image.cell_data if of_cells else image.point_data)["values"] = values.ravel(order="F")
    return image


def nifti(values, kind=nibabel.Nifti1Image):
    return kind(values, np.diag([*SPACING, 1]))


OME = {"axes": "ZYX", **{f"PhysicalSize{axis}": size for axis, size in zip("XYZ", SPACING, strict=True)}}
IMAGEJ = {"imagej": True, "resolution": (2, 0.5), "metadata": {"axes": "ZYX", "spacing": 3}}
WRITERS = {
    "a.nii.gz": lambda path, values: nifti(values).to_filename(path),
    "series.nii": lambda path, values: nifti(values[..., None], nibabel.Nifti2Image).to_filename(path),
    "points.vti": lambda path, values: vtk_image(values).save(path),
    "cells.vti": lambda path, values: vtk_image(values, True).save(path),
    "legacy.vtk": lambda path, values: vtk_image(values).save(path),
    "imagej.tif": lambda path, values: tifffile.imwrite(path, values.T, **IMAGEJ),
    "a.ome.tiff": lambda path, values: tifffile.imwrite(path, values.T, metadata=OME, compression="lzw"),
    "pages.tif": lambda path, values: [tifffile.imwrite(path, page, append=True) for page in values.T],
    "a.npy": lambda path, values: np.save(path, np.asfortranarray(values)),
}


def assert_is_the_ring(mesh):
    assert lb.minimum_homology_basis(mesh).weights.tolist() == [11]
    expected = lb.Mesh.from_image(MASK, SPACING).vertices
    assert sorted(mesh.vertices.tolist()) == sorted(expected.tolist())


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_solid(tmp_path, name):
    options = {"spacing": SPACING} if name in ("a.npy", "pages.tif") else {}
    WRITERS[name](mask := tmp_path / name, 7 * MASK)
    WRITERS[name](grey := tmp_path / f"grey-{name}", GREY)
    assert_is_the_ring(lb.read(mask, **options))
    assert_is_the_ring(lb.read(mask, label=7, **options))
    assert_is_the_ring(lb.read(grey, threshold=101, **options))
    with pytest.raises(lb.InputError, match=r"from 0 to 102.*--threshold.*--label"):
        lb.read(grey, **options)
    for _ in range(4):  # a file that is cut short stops, unless all its voxels are still there
        mask.write_bytes(mask.read_bytes()[: mask.stat().st_size * 2 // 3])
        with suppress(lb.InputError):
            assert_is_the_ring(lb.read(mask, **options))


def test_objects_give_it_too():
    for source in nifti(MASK), vtk_image(MASK), vtk_image(MASK, True):
        assert_is_the_ring(lb.read(source))
    assert_is_the_ring(lb.read(MASK > 0, spacing=np.array(SPACING)))
    assert lb.minimum_homology_basis(lb.read(GREY[..., 1], threshold=np.uint8(50))).weights.tolist() == [10]
    assert lb.minimum_homology_basis(vtk_image(MASK[..., 1:2])).weights.tolist() == [11]


def test_coordinates_follow_a_sheared_affine():
    affine = np.array([[0, 2, 1, 10], [-1, 0, 0, 20], [0, 0, 3, 30], [0, 0, 0, 1]], float)
    mesh = lb.read(nibabel.Nifti1Image(MASK, affine), connectivity="faces", diagonals=True)
    assert np.allclose(mesh.vertices, nibabel.affines.apply_affine(affine, np.argwhere(MASK)))
    assert np.allclose(mesh.weights, np.linalg.norm(np.subtract(*mesh.vertices[mesh.edges.T]), axis=1))


def test_what_stops(tmp_path):
    two = vtk_image(MASK)
    two["other"] = GREY.ravel(order="F")
    assert_is_the_ring(lb.read(two, array="values"))
    np.save(tmp_path / "graph.npy", 1 - np.eye(4))
    tifffile.imwrite(tmp_path / "rgb.tif", np.zeros((4, 4, 3), np.uint8), photometric="rgb")
    tifffile.imwrite(tmp_path / "flat.tif", MASK, resolution=(5, 5), resolutionunit="CENTIMETER")
    for source, options, message in [
        (two, {}, "several arrays.*--array"),
        (pv.MultiBlock([two]), {}, "is an image"),
        (tmp_path / "graph.npy", {}, "graph's matrix"),
        (tmp_path / "rgb.tif", {}, "colours"),
        (tmp_path / "flat.tif", {}, "--spacing"),
        (np.where(MASK, 1, np.nan), {}, "NaN"),
        (np.ones((3, 3, 3)), {}, "from 1 to 1"),
        (nifti(np.stack([MASK, MASK], 3)), {}, "two or three dimensions"),
        (MASK, {"label": 2}, "no voxel is solid"),
        (MASK, {"label": 1, "threshold": 1}, "not both"),
        (vtk_image(MASK), {"weld": 0}, "does not apply"),
        (pv.Sphere(), {"threshold": 1}, "does not apply"),
    ]:
        with pytest.raises(lb.InputError, match=message):
            lb.read(source, **options)


def test_a_texture_is_no_second_input_of_an_archive(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "model.zip", "w") as archive:
        archive.writestr("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        archive.writestr("skin.tif", b"II*\0")
    assert len(lb.read(path).faces) == 1


def test_results_repeat_their_reading(run, tmp_path):
    nifti(GREY).to_filename("a.nii.gz")
    flags = "--threshold", "50", "--connectivity", "faces", "--diagonals", "--spacing", "1,1,2"
    assert run("homology", "a.nii.gz", *flags, "-o", "a.json")[0] == 0
    assert lb.load("a.json", "a.nii.gz").total_weight == lb.load("a.json").total_weight == 14
    assert run("verify", "a.nii.gz", "a.json")[0] == 0
    assert run("batch", "a.nii.gz", *flags, "-o", "all.jsonl")[0] == 0
    line = json.loads((tmp_path / "all.jsonl").read_text().splitlines()[-1])
    assert lb.verify("a.nii.gz", line, optimal=True)
    mesh = lb.Mesh.from_image(MASK[..., 1], 2, "faces")
    lb.minimum_homology_basis(mesh).save("b.json")
    assert lb.load("b.json", mesh).total_weight == lb.load("b.json", MASK[..., 1]).total_weight == 28


@pytest.mark.parametrize("name", ["a.nii.gz", "a.nii", "a.npy", "a.tif"])
@pytest.mark.parametrize("options", [{}, {"diagonals": True}, {"connectivity": "faces"}])
def test_loops_as_a_label_image(tmp_path, name, options):
    mask = np.concatenate([MASK, MASK[:, ::-1]])
    lb.minimum_homology_basis(lb.read(nifti(mask), **options)).save(path := tmp_path / name)
    load = {".npy": np.load, ".tif": tifffile.imread}.get(path.suffix, lambda p: nibabel.load(p).get_fdata())
    labels = load(path)
    assert np.unique(labels).tolist() == [0, 1, 2]
    assert mask[labels > 0].all()
    assert ndimage.label(labels, np.ones((3, 3, 3)))[1] == 2
    [loop] = lb.minimum_homology_basis(lb.read(path, label=2))
    assert name == "a.npy" or loop.weight == 11


def test_only_an_image_is_written_as_one(run):
    status, _, error = run("homology", "torus.obj", "-o", "a.nii.gz")
    assert (status, "only the loops of an image" in error) == (2, True)
