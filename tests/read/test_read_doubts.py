"""Each doubt is raised in one way, and its option settles it and is repeated with the result."""

import io
import json
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

import loopbasis as lb

ONE_WAY = [(1, 2), (2, 1), (2, 3), (3, 1)]
BOTH_WAYS = [(1, 2), (2, 1), (2, 3), (3, 2), (1, 3), (3, 1)]
CHELATE = "C1CN->[Cu+2]<-N1"


def lines(layout, edges):
    return "".join(layout.format(*edge) + "\n" for edge in edges)


def gexf(kind, edges):
    body = lines('<edge source="{}" target="{}"/>', edges)
    return f'<gexf><graph defaultedgetype="{kind}"><edges>{body}</edges></graph></gexf>'


def graphml(kind, edges):
    body = lines('<edge source="{}" target="{}"/>', edges)
    return f'<graphml><graph edgedefault="{kind}">{body}</graph></graphml>'


def written(write, *arguments):
    write(*arguments, file := io.BytesIO())
    return file.getvalue()


class Doubt(NamedTuple):
    words: str
    total: float  # as read without options
    settled: list[tuple[dict[str, Any], float]]  # each way to settle it, and the total then


SOME_PAIR = Doubt("only some arcs pair", 3, [({"pair_arcs": True}, 3), ({"pair_arcs": False}, 5)])
UNEQUAL = Doubt("only if they weigh the same", 3, [({"pair_arcs": False}, 3), ({"weight": 1}, 0)])
TWICE = Doubt("listed both ways", 9, [({"directed": True}, 3), ({"directed": False}, 9)])
YEARS = Doubt("'Year' was taken", 5958, [({"weight": "Year"}, 5958), ({"weight": 1}, 3)])
VALUE = Doubt("numbers in 'value'", 3, [({"weight": "value"}, 15), ({"weight": 1}, 3)])
APART = Doubt("share a vertex", 0, [({"columns": [1, 2]}, 0)])
CLASSES = Doubt("looks like SMILES", 0, [({"columns": [1, 2]}, 0)])
TRIANGLE = Doubt("could be an adjacency matrix", 2, [({"columns": [1, 2, 3]}, 2)])
DATIVE = Doubt("dative bonds close 1 ring", 5, [({"dative": True}, 5), ({"dative": False}, 0)])

BUILT = pd.DataFrame({"from": [*"abc"], "to": [*"bca"], "Year": [1974, 1981, 2003]})
TIES = nx.Graph([(0, 1, {"value": 4}), (1, 2, {"value": 5}), (2, 0, {"value": 6})])
FILES = {
    "some.gr": ("p sp 3 4\n" + lines("a {} {} 1", ONE_WAY), SOME_PAIR),
    "some.graphml": (graphml("directed", ONE_WAY), SOME_PAIR),
    "some.gexf": (gexf("directed", ONE_WAY), SOME_PAIR),
    "some.net": ("*Vertices 3\n*Arcs\n" + lines("{} {}", ONE_WAY), SOME_PAIR),
    "some.d6": ("&BT_\n", SOME_PAIR),
    "some.mtx": (
        "%%MatrixMarket matrix coordinate pattern general\n3 3 4\n" + lines("{} {}", ONE_WAY),
        SOME_PAIR,
    ),
    "unequal.gr": ("p sp 2 2\na 1 2 1\na 2 1 2\n", UNEQUAL),
    "twice.txt": (lines("{} {}", BOTH_WAYS), TWICE),
    "twice.dimacs": ("p edge 3 6\n" + lines("e {} {}", BOTH_WAYS), TWICE),
    "twice.graphml": (graphml("undirected", BOTH_WAYS), TWICE),
    "twice.gexf": (gexf("undirected", BOTH_WAYS), TWICE),
    "twice.gml": ("graph [\n" + lines("edge [ source {} target {} ]", BOTH_WAYS) + "]", TWICE),
    "twice.net": ("*Vertices 3\n*Edges\n" + lines("{} {}", BOTH_WAYS), TWICE),
    "twice.parquet": (written(pd.DataFrame(BOTH_WAYS, columns=["u", "v"]).to_parquet), TWICE),
    "years.csv": (BUILT.to_csv(index=False), YEARS),
    "years.xlsx": (written(BUILT.to_excel), YEARS),
    "years.parquet": (written(BUILT.to_parquet), YEARS),
    "value.gml": (written(nx.write_gml, TIES), VALUE),
    "value.graphml": (written(nx.write_graphml, TIES), VALUE),
    "value.gexf": (written(nx.write_gexf, TIES), VALUE),
    "smiles.txt": ("CCO ethanol\nc1ccccc1 benzene\nC1CC1 cyclopropane\n", APART),
    "isomers.txt": (lines("C{0}O m{0}", zip(range(50))) + "C7O other\n", APART),
    "classes.txt": ("CCO 1\nc1ccccc1 0\nC1CC1 1\nCC(=O)[O-] 0\n", CLASSES),
    "classes.tsv": ("smiles\tactive\nCCO\t1\nc1ccccc1\t1\nC1CC1\t1\n", CLASSES),
    "class_first.txt": ("0 CCO\n1 c1ccccc1\n0 C1CC1\n1 CCN\n", CLASSES),
    "triangle.txt": ("0 1 1\n1 0 1\n1 1 0\n", TRIANGLE),
    "chelate.smi": (f"{CHELATE}\n", DATIVE),
    "chelate.mol": (Chem.MolToV3KMolBlock(Chem.MolFromSmiles(CHELATE)), DATIVE),
}
OBJECTS = [
    (nx.DiGraph(ONE_WAY), SOME_PAIR),
    (nx.to_numpy_array(nx.DiGraph(ONE_WAY)), SOME_PAIR),
    (nx.to_scipy_sparse_array(nx.DiGraph(ONE_WAY)), SOME_PAIR),
    (pd.DataFrame(BOTH_WAYS), TWICE),
    (BUILT, YEARS),
    (TIES, VALUE),
    (Chem.MolFromSmiles(CHELATE), DATIVE),
]


def saved(folder, name):
    content = FILES[name][0]
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name


def check(source, doubt, result):
    with pytest.warns(lb.InputWarning, match=doubt.words) as caught:
        basis = lb.minimum_cycle_basis(source)
    assert (len(caught), caught[0].filename, basis.total_weight) == (1, __file__, doubt.total)
    basis.save(result)
    assert json.loads(result.read_text())["notes"] == [str(caught[0].message)]
    assert lb.minimum_cycle_basis(basis.source).total_weight == doubt.total  # what we returned is clean
    for options, total in doubt.settled:
        lb.minimum_cycle_basis(lb.read(source, **options)).save(result)
        fields = json.loads(result.read_text())
        assert (fields["options"], "notes" in fields) == ({"weight": None, **options}, False)
        assert lb.load(result, source).total_weight == total
        assert lb.verify(source, result, optimal=True)


@pytest.mark.parametrize("name", FILES)
def test_a_doubt_about_a_file(name, tmp_path):
    path, doubt = saved(tmp_path, name), FILES[name][1]
    check(path, doubt, tmp_path / "result.json")
    with path.open("rb") as file, pytest.warns(lb.InputWarning, match=doubt.words):
        lb.read(file)


@pytest.mark.parametrize(("source", "doubt"), OBJECTS)
def test_a_doubt_about_an_object(source, doubt, tmp_path):
    check(source, doubt, tmp_path / "result.json")


def test_a_small_array_could_be_edges():
    with pytest.warns(lb.InputWarning, match="its rows could be edges"):
        lb.read(np.array([[1, 2], [2, 3]]))
    assert len(lb.read(np.array([[1, 2], [2, 3]]), directed=True).edges) == 1


@pytest.mark.parametrize(
    ("source", "total"),
    [
        *((BUILT.rename(columns={"Year": name}), 5958) for name in ("weight", "Length (m)", "pipe_length")),
        (nx.DiGraph(BOTH_WAYS), 3),
        (nx.cycle_graph(4, nx.DiGraph), 4),
        (nx.Graph([(0, 1, {"weight": 1, "year": 1990}), (1, 2), (2, 0)]), 3),
        (pd.DataFrame(ONE_WAY), 5),
        (lb.Graph(BOTH_WAYS), 9),
        (lb.Graph([(0, 1), (2, 3)]), 0),
        (Chem.MolFromSmiles("c1ccccn1->[Cu]"), 6),
    ],
)
def test_clean_input_gets_no_warning(source, total):
    assert lb.minimum_cycle_basis(source).total_weight == total


@pytest.mark.parametrize(
    ("name", "flag"),
    [("some.gr", "--no-pair-arcs"), ("twice.txt", "--directed"), ("chelate.smi", "--no-dative")],
)
def test_the_command_prints_notes_and_repeats_flags(name, flag, run):
    doubt = FILES[saved(Path(), name).name][1]
    _, out, err = run("cycles", name, "--json")
    assert err == f"loopbasis: {json.loads(out)['notes'][0]}\n"
    assert flag in err
    _, out, err = run("cycles", name, flag, "--json", "-o", "result.json")
    assert (json.loads(out)["total_weight"], err) in [(total, "") for _, total in doubt.settled]
    assert json.loads(out)["total_weight"] != doubt.total
    assert run("verify", name, "result.json", "--optimal")[::2] == (0, "")


def test_a_batch_carries_notes_and_records_the_options_that_applied(tmp_path):
    inputs, output = [saved(tmp_path, name) for name in ("some.gr", "chelate.smi")], tmp_path / "out.jsonl"
    with pytest.warns(lb.InputWarning, match="chelate.smi: dative"):
        lb.solve_batch(inputs, output, workers=1, pair_arcs=False, header=False)
    found = {Path(line["input"]).name: line for line in map(json.loads, output.read_text().splitlines())}
    arcs, chelate = found["some.gr"], found["chelate.smi"]
    assert (arcs["options"], arcs["unused_options"]) == (
        {"weight": None, "pair_arcs": False},
        {"header": False},
    )
    assert (arcs["total_weight"], "notes" in arcs) == (5, False)
    assert "dative" in chelate["notes"][0]
    assert lb.verify(inputs[0], arcs, optimal=True)
    assert lb.solve_batch(inputs, output, workers=1, pair_arcs=False, header=False).resumed == 2
    with pytest.raises(lb.InputError, match="give the same"):
        lb.solve_batch(inputs, output, workers=1, pair_arcs=True, header=False)


STRIP = (
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n10\n"
    + lines("{} {} {} 0", [(at + 1, at // 2, at % 2) for at in range(10)])
    + "$EndNodes\n$Elements\n4\n"
    + lines(
        "{0} 3 2 {1} 1 {0} {2} {3} {4}", [(at, 1 + (at > 1), at + 2, at + 3, at + 1) for at in (1, 3, 5, 7)]
    )
    + "$EndElements\n$Periodic\n1\n1 2 4\n2\n9 1\n10 2\n$EndPeriodic\n"
)


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ({"periodic": True}, 4),
        ({"periodic": False}, 0),
        ({"periodic": True, "weld": "auto"}, 4),
        ({"periodic": True, "weld": False, "region": ["1", "2"]}, 4),
        ({"periodic": True, "region": "2"}, 0),
    ],
)
def test_the_options_of_a_mesh_are_repeated(options, total, tmp_path):
    path, result = tmp_path / "strip.msh", tmp_path / "result.json"
    path.write_text(STRIP)
    mesh = lb.read(path, **options)
    lb.minimum_homology_basis(mesh).save(result)
    assert json.loads(result.read_text())["options"] == {"weight": None, **options}
    assert lb.load(result, path).total_weight == lb.load(result, mesh).total_weight == total
    assert lb.verify(path, result, optimal=True)


def test_what_was_read_takes_further_options_unless_it_is_too_late():
    graph = lb.read(nx.DiGraph(ONE_WAY), pair_arcs=True)
    assert len(lb.read(graph, pair_arcs=False).edges) == 4
    with pytest.raises(lb.InputError, match=r"dative=False .* has been read or built already"):
        lb.read(lb.read(Chem.MolFromSmiles(CHELATE), dative=True), dative=False)


@pytest.mark.parametrize("name", ["pair_arcs", "dative", "periodic", "directed"])
def test_a_switch_is_true_or_false(name):
    with pytest.raises(lb.InputError, match=f"{name} must be True.* False"):
        lb.read(TIES, **{name: "no"})


@pytest.mark.parametrize(
    "text",
    ["P101 a\nP102 a\nP11 b\nP11 a\n", "C x\nN x\nC y\nN y\n", "CCO CC=O\nCC=O CC(=O)O\nCC(=O)O CCO\n"],
)
@pytest.mark.filterwarnings("error")
def test_names_and_reactions_are_not_taken_for_a_list_of_molecules(text):
    assert len(lb.read(io.StringIO(text), format="txt").edges) == text.count("\n")
