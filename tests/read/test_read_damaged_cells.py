"""What must hold for any bytes, and any way of saving text, in the formats of solids and scenes."""

import random
from functools import partial

import cell_samples as samples
import numpy as np
import pytest
import pyvista as pv
from cell_samples import TEXTS, by_meshio, slab_grid, written
from file_samples import contents
from format_samples import stream, unzipped, zipped
from scene_samples import gltf, group, threemf
from test_read_files import SCALE, damaged

import loopbasis as lb

PERIODIC = "$Periodic\n1\n1 2 1\n2\n4 1\n8 5\n$EndPeriodic\n"
SCENE = threemf(group(2, 'objectid="1" p:path="/3D/b.model"'), '<item objectid="2"/>', b=("", ""))


def saved(name, data, binary):
    return written(name, lambda path: data().save(path, binary=binary))


def by_old_meshio(name):
    with np.printoptions(legacy="1.25"):
        return by_meshio(name)


def tetgen():
    nodes = f"32 3 0 0\n{samples.lines('{n} {} {} {}', samples.POINTS)}"
    cells = f"48 4 0\n{samples.lines('{n} {} {} {} {}', samples.TETRAHEDRA + 1)}"
    return {"a.node": nodes.encode(), "a.ele": cells.encode()}


OWN = {name: text.encode for name, text in TEXTS.items()} | {
    "periodic.msh": (samples.GMSH2 + PERIODIC).encode,
    "binary2.msh": partial(by_meshio, "a.msh", file_format="gmsh22"),
    "binary4.msh": partial(by_meshio, "a.msh", file_format="gmsh"),
    "a.meshb": partial(by_meshio, "a.meshb"),
    "fixed.bdf": partial(by_meshio, "a.bdf"),
    "a.gltf": gltf().encode,
    "a.3mf": lambda: SCENE,
}
FOREIGN_TEXTS = {
    f"a.{end}": partial(by_old_meshio, f"a.{end}") for end in ["su2", "vol", "f3grid", "tec", "avs", "ugrid"]
}
FOREIGN_TEXTS |= {"a.xdmf": partial(by_meshio, "a.xdmf", data_format="XML")}
FOREIGN = FOREIGN_TEXTS | {
    "a.lb8.ugrid": partial(by_meshio, "a.lb8.ugrid"),
    "a.med": samples.med,
    "a.exo": samples.exodus,
    "hdf5.exo": partial(samples.exodus, "NETCDF4"),
    "old.vtk": partial(by_meshio, "a.vtk", file_format="vtk42", binary=False),
    "text.vtk": partial(saved, "a.vtk", slab_grid, False),
    "binary.vtk": partial(saved, "a.vtk", slab_grid, True),
    "text.vtu": partial(saved, "a.vtu", slab_grid, False),
    "binary.vtu": partial(saved, "a.vtu", slab_grid, True),
    "text.vtp": partial(saved, "a.vtp", pv.Box, False),
    "text.vti": partial(saved, "a.vti", partial(pv.ImageData, dimensions=(3, 3, 2)), False),
}


def outcome(name, data, **options):
    try:
        return contents(lb.read(stream(name, data), **options))
    except lb.InputError as error:
        assert str(error).startswith(f"{name}: ") and str(error).isprintable()  # noqa: PT017, PT018
        return str(error)


def copies(name):
    """Each file that a child process reads costs as much as ten others."""
    return max(1, int((4 if name in FOREIGN else 40) * SCALE))


@pytest.mark.parametrize("name", [*OWN, *FOREIGN])
def test_damage_gives_a_result_or_one_line(name, capfd):
    rng, data = random.Random(name), (OWN | FOREIGN)[name]()
    capfd.readouterr()
    assert isinstance(outcome(name, data, periodic=name == "periodic.msh" or None), tuple)
    for _ in range(copies(name)):
        options = rng.choice([{}, {"region": "coil"}, {"periodic": True, "weld": "auto"}])
        outcome(name, damaged(data, rng), **options)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "files", "options"), [("a.3mf", unzipped(SCENE), {}), ("a.zip", tetgen(), {"member": "a.ele"})]
)
def test_damage_to_one_file_of_several(name, files, options):
    rng = random.Random(name)
    assert isinstance(outcome(name, zipped(files), **options), tuple)
    for part in rng.choices(list(files), k=copies(name)):
        outcome(name, zipped(files | {part: damaged(files[part], rng)}), **options)


@pytest.mark.parametrize("name", [*TEXTS, *FOREIGN_TEXTS])
def test_other_ways_to_save_text(name):
    text = (OWN | FOREIGN)[name]().decode()
    expected = outcome(name, text)
    assert isinstance(expected, tuple)
    edits = [text.replace("\n", ending) for ending in ("\r\n", "\r", " \t\n\n")]
    edits += [text.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")]
    edits += [text.rstrip(), text + "\x1a"] + ([] if name == "a.xdmf" else [text.upper(), text.lower()])
    for edited in edits:
        assert outcome(name, edited) == expected
