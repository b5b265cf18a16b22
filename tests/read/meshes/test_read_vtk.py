"""VTK's hidden cells, names and plain objects, and the process that its readers run in."""

import os
import signal

import numpy as np
import pytest
import pyvista as pv
from cell_samples import GROUPS, loops, slab_grid, written
from format_samples import opened, refused
from vtkmodules import vtkCommonDataModel

import loopbasis as lb
from loopbasis import children
from loopbasis.read import confined


def slab(kind):
    image = pv.ImageData(dimensions=(4, 4, 2))
    return getattr(image, f"cast_to_{kind}_grid")() if kind else image


@pytest.mark.parametrize(
    ("kind", "extension"),
    [("", "vti"), ("rectilinear", "vtr"), ("structured", "vts"), ("unstructured", "vtu")],
)
def test_hidden_cells_are_left_out(kind, extension):
    grid = slab(kind)
    grid.cell_data["vtkGhostType"] = np.where(GROUPS == 2, 32, 0).astype(np.uint8)
    plain = getattr(vtkCommonDataModel, grid.GetClassName())()
    plain.DeepCopy(grid)
    assert loops(grid) == loops(plain) == [4]
    for name in "a.vtk", f"a.{extension}":
        assert loops(opened(name, written(name, grid.save))) == [4]


def test_a_refined_cell_is_hidden_as_in_vtk():
    grid = slab("structured")
    grid.cell_data["vtkGhostType"] = np.where(GROUPS == 2, 8, 0).astype(np.uint8)
    assert (grid.IsCellVisible(4), loops(grid)) == (0, [4])


def test_an_explicit_grid_with_hidden_cells_passes_through_no_filter(monkeypatch):
    grid = slab("structured").cast_to_explicit_structured_grid().hide_cells([4])
    monkeypatch.delattr("vtkmodules.vtkFiltersCore.vtkAppendFilter")  # it would damage the heap
    assert loops(grid) == [4]


def test_a_hidden_point_hides_its_cells_and_a_ghost_cell_stays():
    sheet = pv.ImageData(dimensions=(5, 5, 1)).cast_to_structured_grid()
    sheet.cell_data["vtkGhostType"] = np.ones(16, np.uint8)
    assert len(lb.read(sheet).faces) == 16
    sheet.point_data["vtkGhostType"] = np.where(np.arange(25) == 12, 2, 0).astype(np.uint8)
    assert loops(sheet) == [8]


@pytest.mark.parametrize("binary", [False, True])
def test_arrays_may_be_named_like_keywords(binary):
    grid = slab_grid().remove_cells([4])
    names = "nCells CELLS POINTS lines Polygons DIMENSIONS vertices BINARY METADATA metadata_id NULL_ARRAY"
    for name in names.split():
        grid.field_data[name], grid.cell_data[name] = [8, 9, 10], np.arange(8)
    assert loops(opened("a.vtk", written("a.vtk", lambda path: grid.save(path, binary=binary)))) == [4]


def test_blocks_are_regions_and_have_their_own_nodes(tmp_path):
    blocks = pv.MultiBlock({"coil": slab_grid().remove_cells([4]), "air": slab_grid().extract_cells([4])})
    blocks.save(tmp_path / "a.vtm")
    for source in blocks, tmp_path / "a.vtm":
        assert loops(lb.read(source, region="coil")) == [4]
        assert loops(lb.read(source, weld="auto")) == []
        with pytest.raises(lb.InputError, match="own nodes"):
            lb.read(source)


def test_a_negative_count_is_refused():
    data = written("a.vtu", lambda path: slab_grid().save(path, binary=False))
    assert "not a valid VTK file" in refused("a.vtu", data.replace(b'Cells="9"', b'Cells="-1"'))


def crash(_):
    os.kill(os.getpid(), signal.SIGSEGV)


def spin(_):
    while True:
        pass


@pytest.mark.skipif(not children.FORKS, reason="a new interpreter cannot import these readers")
@pytest.mark.parametrize("reader", [crash, spin])
def test_a_reader_that_crashes_or_hangs_gives_an_error(monkeypatch, reader):
    monkeypatch.setattr(confined, "SECONDS", 0)
    with pytest.raises(lb.InputError, match="crashed, or ran out of time"):
        confined.read_apart(reader, b"1", "VTK")


def test_a_new_interpreter_serves_where_there_is_no_fork(monkeypatch):
    monkeypatch.setattr(children, "FORKS", False)
    assert loops(opened("a.vtu", written("a.vtu", slab_grid().remove_cells([4]).save))) == [4]
