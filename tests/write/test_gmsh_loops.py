"""Loops and cuts in a Gmsh file, as Gmsh itself reads them."""

from collections import Counter
from pathlib import Path

import gmsh
import numpy as np
import pytest
from reference import sides

import loopbasis as lb

TRANSFORMER = Path(__file__).parents[2] / "docs" / "samples" / "transformer.msh"


@pytest.fixture(autouse=True)
def session():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()


def opened(path):
    """The nodes by tag, the elements by tag, and each physical group's name and its elements' nodes."""
    gmsh.clear()
    gmsh.open(str(path))
    model, groups = gmsh.model, {}
    tags, points, _ = model.mesh.getNodes()
    elements = {
        tag: model.mesh.getElement(tag)[1].tolist() for of in model.mesh.getElements()[1] for tag in of
    }
    for key in model.getPhysicalGroups():
        parts = (model.mesh.getElements(key[0], tag)[1] for tag in model.getEntitiesForPhysicalGroup(*key))
        groups[key] = (
            model.getPhysicalName(*key),
            [elements[tag] for of in parts for tag in np.concatenate(of)],
        )
    return dict(zip(tags.tolist(), points.reshape(-1, 3).tolist(), strict=True)), elements, groups


def ring(path, version, binary, named):
    gmsh.model.occ.addTorus(0, 0, 0, 2, 0.8)
    gmsh.model.occ.synchronize()
    if named:
        gmsh.model.addPhysicalGroup(3, [1], 7, "iron core")
        gmsh.model.addPhysicalGroup(1, [1], 40)
    gmsh.model.mesh.generate(3)
    tags = gmsh.model.mesh.getNodes()[0]
    gmsh.model.mesh.renumberNodes(tags, 3 * tags[::-1])
    for name, value in {"MshFileVersion": version, "Binary": binary, "PreserveNumberingMsh2": 1}.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.write(str(path))


def crossings(cut, walk):
    counts = Counter(map(tuple, cut))
    return sum(counts[u, v] - counts[v, u] for u, v in walk)


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("binary", [0, 1])
@pytest.mark.parametrize("version", [2.2, 4.1])
def test_gmsh_finds_the_input_and_the_new_groups(tmp_path, version, binary, named):
    ring(source := tmp_path / "ring.msh", version, binary, named)
    basis = lb.minimum_homology_basis(lb.read(source, periodic=False))
    basis.save(output := tmp_path / "loops.msh", cuts=True)
    (nodes, elements, groups), new = opened(source), opened(output)
    assert new[0] == nodes
    assert all(new[1][tag] == corners for tag, corners in elements.items())
    assert all(new[2].pop(key) == group for key, group in groups.items())
    (first, loop), (second, cut) = new[2].values()
    assert (first, second) == ("loop_0", "H^1{0}1")
    assert [[nodes[u], nodes[v]] for u, v in loop] == basis.source.vertices[sides(basis[0].vertices)].tolist()
    assert crossings(cut, loop) == 1
    solids = [corners for corners in elements.values() if len(corners) == 4]
    assert not any(crossings(cut, sides(corners[at : at + 3])) for corners in solids for at in (0, 1))
    again = lb.minimum_homology_basis(lb.read(output, periodic=False))
    assert again.weights == basis.weights
    again.save(tmp_path / "again.msh")
    assert list(opened(tmp_path / "again.msh")[2].values()).count(("loop_0", loop)) == 1


def test_the_cuts_are_named_as_gmshs_own_and_span_the_same(run):
    assert run("homology", str(TRANSFORMER), "--region", "air", "--cuts", "-o", "ours.msh")[0] == 0
    opened(TRANSFORMER)
    gmsh.model.mesh.addHomologyRequest("Cohomology", [3], [], [1])
    gmsh.model.mesh.computeHomology()
    gmsh.write("theirs.msh")
    ours, theirs = (dict(opened(name)[2].values()) for name in ("ours.msh", "theirs.msh"))
    names, loops = [f"H^1{{3}}{i}" for i in (1, 2, 3)], [ours[f"loop_{i}"] for i in range(3)]
    own, other = ([[crossings(of[name], loop) for loop in loops] for name in names] for of in (ours, theirs))
    assert np.array_equal(own, np.eye(3))
    assert abs(np.linalg.det(other)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "a.msh"], "must be a Gmsh mesh"),
        (["--cuts"], "ends in .msh"),
        (["--cuts", "-o", "a.vtk"], ".msh"),
    ],
)
def test_what_is_refused(run, flags, message):
    status, _, error = run("homology", "torus.obj", *flags)
    assert (status, message in error) == (2, True)
