"""GraphML, GML, DIMACS, Matrix Market and planar_code."""

import random

import networkx as nx
import pytest
import scipy.io
import scipy.sparse
from file_samples import contents, load, refusal
from graph_samples import DIMACS, GML, GRAPHML, K4, MATRIX, planar_code

import loopbasis as lb

BANNER = "%%MatrixMarket matrix "


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text", "edges", "weights"),
    [
        ("a.graphml", GRAPHML, [["à", "b"], ["b", "c"], ["c", "b"]], [1.5, 2, 2]),
        ("a.gml", GML, [["à", "b"], ["b", "c"]], [1.5, 2]),
        ("a.gr", DIMACS, [[1, 2], [2, 3], [3, 2]], [3, 0, 1]),
        ("a.gr", "p edge 2 2\nn 1 5\ne 1 2\ne 1 2\n", [[1, 2], [1, 2]], [1, 1]),
        ("a.gr", "p tw 3 2\n1 2\n2 3\n", [[1, 2], [2, 3]], [1, 1]),
        ("a.gr", "p sp 900000000 0\n", [], []),
        ("a.mtx", MATRIX, [[1, 2], [2, 3], [3, 1]], [1.5, 0, 2]),
        ("a.mtx", BANNER + "coordinate pattern symmetric\n3 3 3\n2 1\n2 2\n3 2\n", [[2, 1], [3, 2]], [1, 1]),
        ("a.mtx", BANNER + "coordinate integer general\n2 2 2\n1 2 3\n1 2 4\n", [[1, 2]], [7]),
        (
            "a.mtx",
            BANNER + "array real symmetric\n3 3\n0\n1\n2\n0\n3\n0\n",
            [[2, 1], [3, 1], [3, 2]],
            [1, 2, 3],
        ),
        ("a.mtx", BANNER + "array real general\n2 2\n0\n2\n2\n0\n", [[2, 1]], [2]),
    ],
)
def test_small_files(tmp_path, name, text, edges, weights, encoding):
    assert contents(load(tmp_path / name, text.replace("\n", "\r\n").encode(encoding))) == (edges, weights)


def test_a_declared_encoding_is_followed(tmp_path):
    text = GRAPHML.replace("UTF-8", "windows-1251").replace("à", "Я")
    assert load(tmp_path / "a.graphml", text.encode("cp1251")).edges[0, 0] == "Я"


def test_arcs_pair_under_the_weights_that_are_used(tmp_path):
    graph = load(tmp_path / "a.graphml", GRAPHML)
    assert graph.origins.tolist() == [0, 2, 3]
    for source in graph, tmp_path / "a.graphml":
        with pytest.raises(lb.InputError, match="differ in weight"):
            lb.minimum_cycle_basis(source, "km")
        assert lb.minimum_cycle_basis(lb.read(source, "km", pair_arcs="auto")).weights.tolist() == [3, 7]
        assert lb.minimum_cycle_basis(source, [5, 6, 7]).weights.tolist() == [13]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_and_scipy_write_reads_as_their_objects_do(tmp_path, kind):
    rng, graph, options = random.Random(1), kind(), {"pair_arcs": "auto" if kind().is_directed() else None}
    graph.add_weighted_edges_from(
        (rng.choice("abcdeü"), rng.choice("abc<f "), rng.randrange(3)) for _ in range(40)
    )
    nx.write_graphml(graph, tmp_path / "a.graphml")
    nx.write_gml(graph, tmp_path / "a.gml")
    expected = lb.minimum_cycle_basis(lb.read(graph, **options))
    for name in "a.graphml", "a.gml":
        basis = lb.minimum_cycle_basis(lb.read(tmp_path / name, **options))
        assert basis.weights.tolist() == expected.weights.tolist()
        assert set(basis.source.edges.ravel()) == set(graph)
    matrix = nx.to_scipy_sparse_array(graph)
    scipy.io.mmwrite(tmp_path / "a.mtx", matrix)
    weights = [
        lb.minimum_cycle_basis(lb.read(each, **options)).weights.tolist()
        for each in (matrix, tmp_path / "a.mtx")
    ]
    assert weights[0] == weights[1] != []


def test_any_matrix_can_have_its_edges_counted(tmp_path):
    for kind, values in [("real general", "-1"), ("complex hermitian", "1 2"), ("real skew-symmetric", "1")]:
        text = f"{BANNER}coordinate {kind}\n3 3 3\n2 1 {values}\n3 1 {values}\n3 2 {values}\n"
        assert "weight" in refusal(tmp_path / "a.mtx", text)
        assert lb.minimum_cycle_basis(tmp_path / "a.mtx", 1).weights.tolist() == [3]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.graphml", GRAPHML[:-30], "line 10: the XML is damaged or truncated"),
        ("a.graphml", GRAPHML.replace('target="c"', 'target="z"'), "line 9: no node has the id 'z'"),
        ("a.graphml", GRAPHML.replace('id="c"', 'id="b"'), "line 6: another node has the id 'b'"),
        ("a.graphml", GRAPHML.replace("1.5", "1,5"), "line 7: the weight '1,5' is not a number"),
        ("a.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "line 1: a hyperedge"),
        ("a.graphml", "<gexf/>", "line 1: this is not GraphML"),
        (
            "a.graphml",
            '<!DOCTYPE g [<!ENTITY e SYSTEM "other.txt">]><graphml>&e;</graphml>',
            "line 1: the XML declares",
        ),
        ("a.gml", GML[:-2], "line 2: this bracket is never closed"),
        ("a.gml", GML.replace("target 9", ""), "line 6: the edge has no target"),
        ("a.gml", GML.replace("weight 2", ""), "line 6: the weight is missing"),
        ("a.gml", "graph [ " + "a [ " * 5000, "line 1: this bracket is never closed"),
        ("a.gr", DIMACS[:-8], "line 6: the file ends after 3 of its 4 edges"),
        ("a.gr", DIMACS + "a 1 2 3\n", "line 8: there are more rows than the header says"),
        ("a.gr", DIMACS.replace("a 3 2", "a 5 2"), "line 7: the vertex '5' is out of range"),
        ("a.gr", "a 1 2 3\n", "line 1: expected the line 'p sp"),
        ("a.mtx", MATRIX.replace("3 3 5", "3 4 5"), "the matrix is 3 by 4"),
        ("a.mtx", MATRIX.replace("3 1 2", "3 1 -2"), "line 8: the weight -2.0 is negative"),
        ("a.mtx", BANNER + "array real general\n2 2\n0\n0\n2\n0\n", "line 4: in a dense array, 0 could be"),
        ("a.plc", planar_code(K4)[:-1], "byte 15: the file ends within the graph"),
        ("a.plc", planar_code([[2], []]), "vertex 1 lists 2 1 times, but 2 lists 1 0 times"),
        ("a.plc", planar_code(), "the file holds no graphs"),
        ("a.plc", planar_code(K4, header=b">>edge_code<<"), "byte 0: this header is not"),
    ],
)
def test_faults_name_their_place(tmp_path, name, text, message):
    assert refusal(tmp_path / name, text).startswith(message)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.planar", planar_code(K4, [[2], [1]])),
        ("a.planar", planar_code(K4, header=b"") + planar_code([[2], [1]], order="<")),
        (
            "a.gml",
            (
                "graph [ " + "edge [ source 1 target 2 ] " * 6 + "] graph [ edge [ source 1 target 2 ] ]"
            ).encode(),
        ),
        (
            "a.graphml",
            b"<graphml><graph>%s</graph><graph>%s</graph></graphml>"
            % (6 * (e := b'<edge source="1" target="2"/>'), e),
        ),
    ],
)
def test_read_refuses_a_file_of_many_and_read_all_does_not(tmp_path, name, content):
    assert "holds many graphs" in refusal(tmp_path / name, content)
    assert [len(graph.edges) for graph in lb.read_all(tmp_path / name)] == [6, 1]


@pytest.mark.parametrize(("header", "order"), [(b" le", "<"), (b" be", ">"), (b"", "<"), (b"", ">")])
def test_planar_code_with_wide_entries(tmp_path, header, order):
    ring = [[(v + 1) % 300 + 1, (v - 1) % 300 + 1] for v in range(300)]
    (tmp_path / "a.plc").write_bytes(
        planar_code(ring, K4, ring, header=b">>planar_code%s<<" % header, order=order)
    )
    surfaces = list(lb.read_all(tmp_path / "a.plc"))
    assert [lb.minimum_cycle_basis(s).weights.tolist() for s in surfaces] == [[300], [3, 3, 3], [300]]
    assert surfaces[1].edges.min() == 1


def random_plane_multigraph(rng):
    """Darts 2e and 2e + 1 in rotations. Each new edge splits a face, or leads to a new vertex."""
    rotations = [[0], [1]]
    for dart in range(2, 2 * rng.randint(2, 12), 2):
        face, at = [], rng.randrange(dart)
        while at not in face:
            face.append(at)
            row = next(row for row in rotations if at ^ 1 in row)
            at = row[(row.index(at ^ 1) + 1) % len(row)]
        leaf = rng.random() < 0.3
        for new in [dart] if leaf else [dart, dart + 1]:
            before = rng.choice(face)
            row = next(row for row in rotations if before in row)
            row.insert(row.index(before), new)
        rotations += [[dart + 1]] * leaf
    owner = {dart: v for v, row in enumerate(rotations, 1) for dart in row}
    return [[owner[dart ^ 1] for dart in row] for row in rotations]


def test_parallel_edges_and_self_loops_stay_in_the_plane(tmp_path):
    rng = random.Random(2)
    graphs = [random_plane_multigraph(rng) for _ in range(400)]
    (tmp_path / "a.plc").write_bytes(planar_code(*graphs))
    for graph, surface in zip(graphs, lb.read_all(tmp_path / "a.plc"), strict=True):
        assert (surface.genus, 2 * len(surface.edges)) == (0, sum(map(len, graph))), graph
