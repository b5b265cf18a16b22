"""An input is read rightly or stops. Each option settles its case, and is repeated with the result."""

import io
import json
import warnings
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


class Case(NamedTuple):
    outcome: float | str  # the total without options, or words of the error
    settled: list[tuple[dict[str, Any], float]]  # the options, and the total then


SOME_PAIR = Case(3, [({"pair_arcs": True}, 3), ({"pair_arcs": False}, 5)])
UNEQUAL = Case("differ in weight", [({"pair_arcs": False}, 3), ({"pair_arcs": True}, 0), ({"weight": 1}, 0)])
TWICE = Case(3, [({"directed": True}, 3), ({"directed": False}, 9)])
MOST = Case("2 of 3 edges are listed both ways", [({"directed": True}, 3), ({"directed": False}, 7)])
YEARS = Case("'Year' could be the weights", [({"weight": "Year"}, 5958), ({"weight": 1}, 3)])
VALUE = Case(15, [({"weight": "value"}, 15), ({"weight": 1}, 3)])
SMILES = Case("looks like SMILES", [({"columns": [1, 2]}, 0)])
PLACES = Case("coordinates", [({"columns": [1, 2]}, 0)])
TYPED = Case("could be 'b', typed", [({"exact_labels": True}, 0), ({"exact_labels": False}, 3)])
TRIANGLE = Case(3, [({"columns": [1, 2, 3], "directed": False}, 2)])
DATIVE = Case(0, [({"dative": True}, 5), ({"dative": False}, 0)])
WRAPS = Case("cell offsets", [({"periodic": False}, 3)])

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
    "most.txt": (lines("{} {}", BOTH_WAYS[:-1]), MOST),
    "case.csv": ("a,b\nb,c\nc,a2\nB,a2\n", TYPED),
    "stop.csv": ("a,b\nb,c\nc,a2\nb.,a2\n", TYPED),
    "width.csv": ("a,b\nb,c\nc,a2\n\uff42,a2\n".encode(), TYPED),
    "named_places.csv": ("lon,lat\n1,2\n3,4\n", PLACES),
    "places.txt": ("0.5 1.25\n2.5 3.75\n4.5 0.25\n", PLACES),
    "years.csv": (BUILT.to_csv(index=False), YEARS),
    "years.xlsx": (written(BUILT.to_excel), YEARS),
    "years.parquet": (written(BUILT.to_parquet), YEARS),
    "value.gml": (written(nx.write_gml, TIES), VALUE),
    "value.graphml": (written(nx.write_graphml, TIES), VALUE),
    "value.gexf": (written(nx.write_gexf, TIES), VALUE),
    "smiles.txt": ("CCO ethanol\nc1ccccc1 benzene\nC1CC1 cyclopropane\n", SMILES),
    "classes.txt": ("CCO 1\nc1ccccc1 0\nC1CC1 1\nCC(=O)[O-] 0\n", SMILES),
    "class_first.txt": ("0 CCO\n1 c1ccccc1\n0 C1CC1\n1 CCN\n", SMILES),
    "triangle.txt": ("0 1 1\n1 0 1\n1 1 0\n", TRIANGLE),
    "chelate.smi": (f"{CHELATE}\n", DATIVE),
    "chelate.mol": (Chem.MolToV3KMolBlock(Chem.MolFromSmiles(CHELATE)), DATIVE),
}
OBJECTS = [
    (nx.DiGraph(ONE_WAY), SOME_PAIR),
    (np.array(BOTH_WAYS), TWICE),
    (np.array(BOTH_WAYS[:-1]), MOST),
    (nx.Graph([(0, 1), (1, 2), (2, 0, {"to_jimage": (1, 0, 0)})]), WRAPS),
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


def check(source, case, result):
    if isinstance(case.outcome, str):
        with pytest.raises(lb.InputError, match=case.outcome) as caught:
            lb.minimum_cycle_basis(source)
        assert next(iter(case.settled[0][0])) in str(caught.value)
    else:
        assert lb.minimum_cycle_basis(source).total_weight == case.outcome
    for options, total in case.settled:
        lb.minimum_cycle_basis(lb.read(source, **options)).save(result)
        fields = json.loads(result.read_text())
        assert fields["options"] == {"weight": None, **options}
        assert lb.load(result, source).total_weight == total
        assert lb.verify(source, result, optimal=True)


@pytest.mark.parametrize("name", FILES)
def test_a_file(name, tmp_path):
    path, case = saved(tmp_path, name), FILES[name][1]
    check(path, case, tmp_path / "result.json")


@pytest.mark.parametrize(("source", "case"), OBJECTS)
def test_an_object(source, case, tmp_path):
    check(source, case, tmp_path / "result.json")


def test_a_small_array_could_be_edges():
    with pytest.raises(lb.InputError, match="list of edges"):
        lb.read(np.array([[1, 2], [2, 3]]))
    assert len(lb.read(np.array([[1, 2], [2, 3]]), directed=True).edges) == 1


@pytest.mark.parametrize(
    ("source", "total"),
    [
        *((BUILT.rename(columns={"Year": name}), 5958) for name in ("weight", "Length (m)", "pipe_length")),
        (nx.DiGraph(BOTH_WAYS), 3),
        (nx.cycle_graph(4, nx.DiGraph), 4),
        (nx.Graph([(0, 1, {"year": 1990}), (1, 2), (2, 0)]), 3),
        (nx.MultiDiGraph([(0, 1, "1"), (1, 0, "2")]), 2),
        (nx.MultiDiGraph([(0, 1, 0), (1, 0, 0)]), 0),
        (pd.DataFrame(ONE_WAY), 5),
        (lb.Graph(BOTH_WAYS), 9),
        (lb.Graph([(0, 1), (2, 3)]), 0),
        (Chem.MolFromSmiles("c1ccccn1->[Cu]"), 6),
    ],
)
def test_clean_input_is_read(source, total):
    assert lb.minimum_cycle_basis(source).total_weight == total


@pytest.mark.parametrize(
    ("name", "flag"),
    [("some.gr", "--no-pair-arcs"), ("twice.txt", "--no-directed"), ("chelate.smi", "--dative")],
)
def test_the_command_repeats_flags(name, flag, run):
    case = FILES[saved(Path(), name).name][1]
    _, out, err = run("cycles", name, flag, "--json", "-o", "result.json")
    assert (json.loads(out)["total_weight"], err) in [(total, "") for _, total in case.settled]
    assert json.loads(out)["total_weight"] != case.outcome
    assert run("verify", name, "result.json", "--optimal")[::2] == (0, "")


def test_a_batch_records_the_options_that_applied(tmp_path):
    inputs, output = [saved(tmp_path, name) for name in ("some.gr", "chelate.smi")], tmp_path / "out.jsonl"
    lb.solve_batch(inputs, output, workers=1, pair_arcs=False, header=False)
    found = {Path(line["input"]).name: line for line in map(json.loads, output.read_text().splitlines())}
    arcs, chelate = found["some.gr"], found["chelate.smi"]
    assert (arcs["options"], arcs["unused_options"]) == (
        {"weight": None, "pair_arcs": False},
        {"header": False},
    )
    assert (arcs["total_weight"], chelate["total_weight"]) == (5, 0)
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
def test_names_and_reactions_are_not_taken_for_a_list_of_molecules(text):
    assert len(lb.read(io.StringIO(text), format="txt").edges) == text.count("\n")


def test_reading_leaves_the_filters_of_warnings_alone(monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(warnings, "catch_warnings")
        graph = lb.read(io.StringIO("0 1 {'weight': 2, 'a': 'b'}\n"), format="txt")
    assert graph.weights.tolist() == [2]


def test_streets_pair_by_way_and_the_lighter_counts():
    streets = nx.MultiDiGraph()
    for u, v in BOTH_WAYS:
        streets.add_edge(u, v, osmid=u + v, oneway=False, seconds=10 if u < v else 20)
    assert lb.minimum_cycle_basis(streets, "seconds").total_weight == 30


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (nx.DiGraph([(0, 1, {"fault_ids": {0}}), (1, 2), (2, 0)]), "fault_ids"),
        (Chem.MolFromXYZBlock("3\n\nC 0 0 0\nC 1.5 0 0\nC 1 1 0\n"), "no bonds"),
        (BUILT.assign(Year=pd.to_timedelta(BUILT["Year"], "s")), "could be the weights"),
    ],
)
def test_what_the_bare_graph_would_lose_stops(source, words):
    with pytest.raises(lb.InputError, match=words):
        lb.read(source)


def table(text):
    return pd.read_csv(io.StringIO(text.replace("/", "\n")))


@pytest.mark.parametrize(
    "text",
    [
        "name,friend,city,weight/A,B,Oslo,1/B,C,Oslo,2/C,A,Rome,3",
        "id,parent,type,length/1,2,x,1/2,3,x,2/3,1,y,3",
        "subject,predicate,object,weight/A,knows,B,1/B,knows,C,1/C,knows,A,1",
        "person1,person2,from,to/A,B,1990,1995/B,C,1991,1999/C,A,2001,2005",
        *(f"u,v,{name}/1,2,5/2,3,6" for name in ("cost_center", "Cost Code", "start_km", "distance_rank")),
    ],
)
def test_names_that_the_values_do_not_bear_out_stop(text):
    for source in table(text), io.StringIO(text.replace("/", "\n")):
        with pytest.raises(lb.InputError, match=r"not clear which two|could be the weights"):
            lb.read(source, format="csv" if hasattr(source, "read") else None)


def test_a_header_of_numbers_that_repeats_an_edge_stops():
    text = pd.DataFrame([(0, 1), (1, 2), (2, 0)]).to_csv(index=False)
    with pytest.raises(lb.InputError, match="could be a header or an edge"):
        lb.read(io.StringIO(text), format="csv")
    for options, edges in ({"skip_rows": 1}, 3), ({"header": False}, 4):
        assert len(lb.read(io.StringIO(text), format="csv", **options).edges) == edges


def test_further_inputs_that_have_one_meaning():
    embedding = nx.check_planarity(nx.cycle_graph(4))[1]
    nx.set_edge_attributes(embedding, 3, "weight")
    named = nx.DiGraph((u, v, {"name": f"{u} (binds) {v}"}) for u, v in BOTH_WAYS)
    arcs = nx.to_pandas_adjacency(nx.cycle_graph(3, nx.DiGraph))
    for source, total in [
        (table("source,target/A, B/B, C/C, A"), 3),
        (lb.read(io.StringIO("source,target\n1.1,1.2\n1.2,2.1\n2.1,1.1\n"), format="csv"), 3),
        (lb.read(io.StringIO("g h\nh i\ni g\ni j\n"), format="txt"), 3),
        (lb.read(table("u,v,time/1,1,0:05:00/2,2,1 day 0:00:01"), "time"), 86_701),
        (lb.read(BUILT.assign(Year=pd.to_timedelta(BUILT["Year"], "s")), "Year"), 5958),
        (embedding, 12),
        (named, 3),
        (lb.read(arcs, directed=True), 3),
    ]:
        assert lb.minimum_cycle_basis(source).total_weight == total
