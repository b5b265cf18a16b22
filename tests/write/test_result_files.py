"""Results written to files, and read back."""

import csv
import json
import random
from pathlib import Path

import numpy as np
import pytest
import pyvista
from solids import ring

import loopbasis as lb
from loopbasis.write.result_csv import cell

VERSION_1 = Path(__file__).parents[1] / "version1"  # as that format was first written; never regenerate these


def test_a_graph_result_of_version_1_opens_whole():
    basis = lb.load(VERSION_1 / "roads.json", VERSION_1 / "roads.csv")
    written = json.loads((VERSION_1 / "roads.json").read_text())["cycles"]
    assert (basis.weights.tolist(), basis.total_weight, basis.partial) == ([12, 65, 973], 1050, False)
    assert [(c.vertices.tolist(), c.edges.tolist()) for c in basis] == [
        (c["vertices"], c["edges"]) for c in written
    ]
    assert lb.verify(VERSION_1 / "roads.csv", VERSION_1 / "roads.json", optimal=True)


@pytest.mark.parametrize("given", [Path, lb.read, lambda path: lb.read(path).weld().fill_holes()])
def test_a_mesh_result_of_version_1_opens_whole_under_its_options(given, tmp_path):
    lb.load(VERSION_1 / "frame.json", given(VERSION_1 / "frame.obj")).save(
        tmp_path / "again.json", classify=True
    )
    again = json.loads((tmp_path / "again.json").read_text())
    assert again.pop("reading")["weld"] in (0, "auto")
    assert again == json.loads((VERSION_1 / "frame.json").read_text()) | {"format_version": 2}
    assert lb.verify(given(VERSION_1 / "frame.obj"), VERSION_1 / "frame.json", optimal=True)


@pytest.mark.parametrize(
    "labels",
    [[(0, 1), (0, (2, "x")), ()], ["1", 1, 1.5], [2**70, -1, 0], [frozenset([1]), b"b", "\ud800\n"]],
)
def test_any_labels_come_back(labels, tmp_path):
    a, b, c = labels
    graph = lb.Graph([(a, b), (b, c), (c, a), (b, a), (c, c)], [0.1, 0.2, 0.3, 0.4, 0.5])
    basis = lb.minimum_cycle_basis(graph)
    for name in "out.json", "out.csv":
        basis.save(tmp_path / name)
    assert list(lb.load(tmp_path / "out.json", graph)) == list(basis)


def test_weights_that_a_file_cannot_record_are_asked_for(tmp_path):
    mesh = lb.Mesh(*ring())
    weights = np.arange(len(mesh.edges))
    basis = lb.minimum_homology_basis(mesh, weights)
    basis.save(tmp_path / "out.json")
    with pytest.raises(lb.InputError, match="give the weights that it was made with"):
        lb.load(tmp_path / "out.json", mesh)
    assert list(lb.load(tmp_path / "out.json", mesh, weights)) == list(basis)
    assert list(lb.load(tmp_path / "out.json", basis.source)) == list(basis)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ('{"cycles": [\n', "line 2: this is not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('{"format_version": 3}', "format_version is 3"),
        ('{"format_version": 1, "cycles": []}', '"problem" is None'),
        ('{"cycles": [3]}', "cycle 0: the vertices must be a list"),
        ('{"cycles": [{"vertices": [], "weight": "1"}]}', "cycle 0: the weight must be a number"),
        ('{"cycles": [], "options": {"smooth": true}}', "'smooth' is unknown"),
        ('{"cycles": [], "options": {"max_weight": -1}}', "max_weight must be"),
        ('{"problem": "cycles", "cycles": [["Bergen"]]}', "not complete"),
        ('{"problem": "cycles", "cycles": [["Bergen"], ["Bergen"]]}', "repeats cycle 0"),
        ('[["Oslo"]]', "bare loops"),
        ('{"problem": "cycles", "cycles": [["Rome"]]}', "does not fit the input: .* no vertex 'Rome'"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_result_files(text, message, tmp_path):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(lb.InputError, match=f"bad.json.*{message}"):
        lb.load(tmp_path / "bad.json", VERSION_1 / "roads.csv")


def test_a_damaged_result_gets_a_verdict_or_an_input_error():
    mesh, outcomes = lb.read(VERSION_1 / "frame.obj"), set()
    junk = [None, True, -1, 7, 10**400, 1e308, float("nan"), "x", [], [[1]], {}, {"a": 1}]
    for seed in range(300):
        rng = random.Random(seed)
        node = result = json.loads((VERSION_1 / "frame.json").read_text())
        result["options"] |= dict.fromkeys(("format", "delimiter", "encoding", "columns"))
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not isinstance(node[key], dict | list) or rng.random() < 0.2:
                break
            node = node[key]
        node[key] = rng.choice(junk)
        try:
            outcomes.add(bool(lb.verify(mesh, result, optimal=True)))
        except lb.InputError:
            outcomes.add("refused")
    assert outcomes == {True, False, "refused"}


def test_polylines(tmp_path):
    basis = lb.minimum_homology_basis(lb.Mesh(*ring()))
    closed = [basis.source.vertices[[*cycle.vertices, cycle.vertices[0]]].tolist() for cycle in basis]
    basis.save(tmp_path / "loops.VTK")
    lines = pyvista.read(tmp_path / "loops.VTK")
    assert [lines.points[lines.get_cell(i).point_ids].tolist() for i in range(lines.n_cells)] == closed
    assert (lines["cycle"].tolist(), lines["weight"].tolist()) == ([0, 1], basis.weights.tolist())

    basis.save(tmp_path / "loops.obj")
    lines = pyvista.read(tmp_path / "loops.obj")
    steps = [lines.points[lines.get_cell(i).point_ids] for i in range(lines.n_cells)]
    assert np.allclose(steps, [line[i : i + 2] for line in closed for i in range(len(line) - 1)])


def test_csv_has_a_row_for_each_edge(tmp_path):
    basis = lb.minimum_cycle_basis(
        lb.Graph([("Ås", 'a,"b";\n'), ('a,"b";\n', "=1+1"), ("=1+1", "Ås")], [1, 2, 4])
    )
    basis.save(tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfcycle,")
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {
        (r["cycle"], r["weight"], r["edge"], r["edge_weight"], frozenset([r["from"], r["to"]])) for r in rows
    } == {
        ("0", "7", "0", "1", frozenset(["Ås", 'a,"b";\n'])),
        ("0", "7", "1", "2", frozenset(["'=1+1", 'a,"b";\n'])),
        ("0", "7", "2", "4", frozenset(["'=1+1", "Ås"])),
    }
    assert [row["from"] for row in rows] == [row["to"] for row in rows[-1:] + rows[:-1]]


def test_labels_stay_text_in_a_spreadsheet():
    altered = [
        "=A1",
        "+1",
        "-x",
        "@SUM(1)",
        "\t=1",
        " =1",
        "'a",
        "007",
        "1e5",
        "3/4",
        "1.10",
        "SEPT2",
        "TRUE",
        2**60,
    ]
    kept = ["Oslo", "a=b", "May", "bus 7", "7b", 12, -3, "53017091", (1, "a")]
    assert [cell(label) for label in altered + kept] == [f"'{v}" for v in altered] + [str(v) for v in kept]


def test_the_input_is_never_saved_over(tmp_path):
    (path := tmp_path / "frame.obj").write_bytes(before := (VERSION_1 / "frame.obj").read_bytes())
    with pytest.raises(lb.InputError, match="is the input"):
        lb.minimum_homology_basis(path).save(path)
    with pytest.raises(lb.InputError, match="is the input"):
        lb.minimum_homology_basis(lb.Surface.from_mesh(lb.read(path))).save(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "text",
    [
        "[[0, 1, 2],\n[0, 2, 3]]",
        "[\n[0, 1, 2],\n[0, 2, 3]\n]",
        "[0, 1, 2]\r\n\r\n[0, 2, 3]\r\n",
        '{"cycles": [[0, 1, 2, 0], ["0", "2", "3"]]}',
        "\ufeff0;1;2;;\r\n;;;;\r\n0;2;3;0;\r\n",
        "# loops\n0\t1\t2\n0 2 3",
    ],
)
def test_bare_lists_as_other_tools_write_them(text, tmp_path):
    (tmp_path / "loops").write_bytes(text.encode())
    assert lb.verify(lb.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]), tmp_path / "loops", optimal=True)


@pytest.mark.parametrize("labels", [(0, 9, 10), (-1, 2**62, 2**63 - 1), ("é", "字" * 500, 'a"b')])
def test_numbers_and_words_of_any_length_are_written_whole(tmp_path, labels):
    basis = lb.minimum_cycle_basis(
        lb.Graph(zip(labels, [*labels[1:], labels[0]], strict=True), [0, 99, 2**52])
    )
    basis.save(tmp_path / "out.json")
    assert list(lb.load(tmp_path / "out.json")) == list(basis)
    basis.save(tmp_path / "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert {row["from"].lstrip("'") for row in rows} == set(map(str, labels))
    assert sorted(int(row["edge_weight"]) for row in rows) == [0, 99, 2**52]
