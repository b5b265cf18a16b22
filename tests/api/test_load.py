"""Results of format version 1, which must never be regenerated, and results without their input."""

import json
import shutil
from pathlib import Path

import networkx as nx
import pytest
from solids import ring

import loopbasis as lb

VERSION_1 = Path(__file__).parents[1] / "version1"
RESULTS = sorted(VERSION_1.rglob("*.json"))
ROADS = "from,to,km\nA,B,1\nB,C,2\nC,A,3\n"
ALONE = r"lb\.load\(path\), without the input"


def listed(cycles):
    return [{"weight": c.weight, "vertices": c.vertices.tolist(), "edges": c.edges.tolist()} for c in cycles]


def described(families):
    return [(f.weight, f.count, f.vertices.tolist(), f.edges.tolist(), next(iter(f))) for f in families]


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: path.stem)
def test_version_1_opens_whole_and_is_saved_as_it_was(path, tmp_path):
    result, basis = json.loads(path.read_text()), lb.load(path)
    assert listed(basis) == [
        {key: c[key] for key in ("weight", "vertices", "edges")} for c in result["cycles"]
    ]
    assert (basis.total_weight, basis.partial) == (result["total_weight"], "partial" in result)
    basis.save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == result | {"format_version": 2, "reading": {}}


def test_version_1_fits_an_input_that_is_read_as_it_was():
    assert lb.load(VERSION_1 / "roads.json", VERSION_1 / "roads.csv").source.weights.sum() > 0
    result = json.loads((VERSION_1 / "roads.json").read_text())
    result["options"] |= {"weld": 0.0, "sheet": "x"}  # options that did not apply were recorded too
    assert lb.load(result | {"reading_version": 2}, VERSION_1 / "roads.csv").total_weight == 1050


@pytest.mark.parametrize(
    "name", ["streets.graphml", "titled.csv", "matrix.csv", "hidden.vtu", "node_zero.msh"]
)
def test_an_input_that_is_now_read_otherwise_tells_the_way_out(name):
    with pytest.raises(lb.InputError, match=ALONE):
        lb.load((VERSION_1 / "revised" / name).with_suffix(".json"), VERSION_1 / "revised" / name)


@pytest.mark.parametrize(
    "other", [",x,y,z\nx,0,50,70\ny,50,0,90\nz,70,90,0\n", ROADS + "C,D,1\n", ROADS.replace("3", "4")]
)
def test_the_result_of_another_input_is_refused(other, tmp_path):
    (path := tmp_path / "a.csv").write_text(ROADS)
    lb.minimum_cycle_basis(path).save(tmp_path / "a.json")
    path.write_text(other)
    with pytest.raises(lb.InputError, match=ALONE):
        lb.load(tmp_path / "a.json", path)


@pytest.mark.parametrize(
    "change",
    [
        {"total_weight": 12345},
        {"rank": 99},
        {"format_version": 3},
        {"reading": {"smooth": 1}},
        {"cycles": [{"weight": 1, "vertices": [1, 2], "edges": [0]}]},
        {"cycles": [{"weight": 1, "vertices": [1], "edges": [-1]}]},
        {"cycles": [{"vertices": [1], "edges": [0]}]},
    ],
)
def test_a_damaged_result_is_refused(change):
    with pytest.raises(lb.InputError):
        lb.load(json.loads((VERSION_1 / "roads.json").read_text()) | change)


def test_what_needs_the_input_says_so(tmp_path):
    found = lb.minimum_homology_basis(lb.Mesh(*ring()))
    found.save(tmp_path / "plain.json")
    basis = lb.load(tmp_path / "plain.json")
    assert (list(basis), repr(basis), basis._repr_html_()) == (list(found), repr(found), found._repr_html_())
    asks = [
        basis.plot,
        basis.classify,
        basis.to_sparse,
        lambda: basis.source,
        lambda: basis.express(basis[0]),
    ]
    for ask in asks + [
        lambda name=name: basis.save(tmp_path / name) for name in ("a.csv", "a.html", "a.obj")
    ]:
        with pytest.raises(lb.InputError, match=r"needs the input.*load\(path, source\)"):
            ask()
    assert lb.verify(found.source, basis, optimal=True)
    found.save(tmp_path / "kinds.json", classify=True)
    assert lb.load(tmp_path / "kinds.json").classify() == found.classify()


def test_the_resolved_reading_outlasts_a_change_of_default(tmp_path):
    """A further column changes the default weights, as a later release might."""
    (path := tmp_path / "a.csv").write_text(ROADS)
    lb.minimum_cycle_basis(path).save(tmp_path / "a.json")
    reading = json.loads((tmp_path / "a.json").read_text())["reading"]
    assert reading.items() >= {"weight": "km", "pair_arcs": False, "vertices": 3, "edges": 3}.items()
    path.write_text(ROADS.replace("\n", ",7\n").replace("km,7", "km,weight"))
    assert lb.minimum_cycle_basis(path).total_weight == 21
    assert lb.load(tmp_path / "a.json", path).total_weight == 6


def test_the_pairing_and_the_welding_are_recorded(tmp_path):
    def reading(basis):
        basis.save(tmp_path / "a.json")
        return json.loads((tmp_path / "a.json").read_text())["reading"]

    arcs = nx.cycle_graph(3).to_directed()
    assert reading(lb.minimum_cycle_basis(arcs)).items() >= {"weight": 1, "pair_arcs": "auto"}.items()
    assert lb.load(tmp_path / "a.json", arcs).total_weight == 3
    assert reading(lb.minimum_homology_basis(ring())).items() >= {"weight": "length", "weld": False}.items()
    assert reading(lb.minimum_homology_basis(lb.read(ring(), weld=0.01)))["weld"] == 0.01


@pytest.mark.parametrize("beads", [3, 14_400])
def test_ring_families_come_back(beads, tmp_path):
    """The longer necklace has a count of more digits than `int` takes."""
    steps = [(0, 1), (0, 2), (1, 3), (2, 3)]
    graph = lb.Graph(
        [(f"v{3 * i + a}", f"v{(3 * i + b) % (3 * beads)}") for i in range(beads) for a, b in steps]
    )
    found = lb.ring_families(graph)
    found.save(tmp_path / "a.json")
    alone = lb.load(tmp_path / "a.json")
    assert (described(alone), alone.sizes()) == (described(found), found.sizes())
    assert list(alone[0]) == list(found[0])
    with pytest.raises(lb.InputError, match="more than one ring of a family needs the input"):
        list(alone[-1])
    alone.save(tmp_path / "b.json")
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()
    assert lb.load(tmp_path / "a.json", graph)[-1].count == 2**beads
    for other in lb.Graph(graph.edges[:-1]), lb.Graph(graph.edges, 2 * graph.weights):
        with pytest.raises(lb.InputError, match=f"does not fit.*{ALONE}"):
            lb.load(tmp_path / "a.json", other)


def test_a_batch_of_version_1_opens_and_resumes(tmp_path, monkeypatch):
    shutil.copytree(VERSION_1 / "batch", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for problem, options in ("auto", {"weld": 0.0}), ("rings", {}):
        before = (path := Path(f"{problem}.jsonl")).read_text()
        summary = lb.solve_batch(["cube.txt", "absent.txt"], path, problem=problem, workers=1, **options)
        assert (summary, path.read_text()) == ((1, 1, 2), before)
        line = next(line for line in map(json.loads, before.splitlines()) if "error" not in line)
        assert (
            lb.load(line).weights.tolist()
            == lb.load(line, "cube.txt").weights.tolist()
            == [4] * (5 + (problem == "rings"))
        )
        with pytest.raises(lb.InputError, match="lines of a batch"):
            lb.load(path)
