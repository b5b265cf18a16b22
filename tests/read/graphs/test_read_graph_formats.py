"""graph6, sparse6, Pajek, GEXF and g2o."""

import io
import random

import pytest
from format_samples import G2O, GEXF, PAJEK, opened, refused, rows_in, stream

import loopbasis as lb
from loopbasis.model.skeleton import arrays_of

nx = pytest.importorskip("networkx")


def pairs(edges):
    return sorted(sorted(edge[:2]) for edge in edges)


def multigraph(size, seed):
    rng, graph = random.Random(seed), nx.MultiGraph()
    graph.add_nodes_from(range(size))
    for _ in range(rng.randrange(2 * size)):
        graph.add_edge(rng.randrange(size), rng.randrange(size), weight=rng.randrange(1, 9) / 2)
    return graph


@pytest.mark.parametrize("size", [2, 3, 4, 8, 9, 16, 17, 32, 62, 63, 64, 130])
def test_six_bit_formats_agree_with_networkx(size):
    graphs = [multigraph(size, seed) for seed in range(20 if size < 20 else 3)]
    simple = [nx.Graph(graph) for graph in graphs]
    for graph in simple:
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    text = b"".join([*map(nx.to_sparse6_bytes, graphs), *map(nx.to_graph6_bytes, simple)])
    for found, graph in zip(lb.read_all(stream("a.g6", text)), graphs + simple, strict=True):
        assert (pairs(found.edges.tolist()), arrays_of(found).vertex_count) == (pairs(graph.edges), size)


def test_six_bit_corners():
    assert opened("a.d6", "&DI?AO?").edges.tolist() == [[0, 2], [0, 4], [3, 1], [3, 4]]
    assert [len(graph.edges) for graph in lb.read_all(stream("a.g6", "?\n@\n:?\n:@\n:@^\n"))] == [
        0,
        0,
        0,
        0,
        1,
    ]
    assert len(opened("a.s6", ":~~?^????").edges) == 0  # 520 million vertices, which take no memory


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("IheA@GUA", "the edges of 10 vertices take 8 characters, not 7"),
        ("Bw 3", "the character ' '"),
        ("B~", "bits beyond"),
        ("~?", "within its number of vertices"),
        (":Bf~~", "beyond its 3 vertices"),
        (";Bc", "incremental"),
        (":~~~~~~~~", "more than the limit"),
        ("Bw\nBw", "many graphs"),
    ],
)
def test_bad_six_bit_lines(text, cause):
    assert cause in refused("a.g6", text)


@pytest.mark.parametrize(("write", "name"), [(nx.write_pajek, "a.net"), (nx.write_gexf, "a.gexf")])
def test_what_networkx_writes(write, name):
    for seed in range(5):
        write(graph := multigraph(7, seed), data := io.BytesIO())
        assert rows_in(opened(name, data.getvalue(), directed=False)) == list(graph.edges(data="weight"))


def test_pajek_sections():
    graph = opened("a.net", PAJEK, pair_arcs=True)
    oslo = "Oslo S"
    expected = [
        (oslo, "Bergen", 5),
        ("Bergen", "Ås", 2.5),
        ("Ås", oslo, 1),
        ("Voss", oslo, 1),
        ("Voss", "Bergen", 1),
    ]
    assert rows_in(graph) == expected
    assert arrays_of(graph).points[1].tolist() == [0.3, 0.4]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('*Vertices 3\n1 "x"\n2 "x"\n3 "y"\n*Edges\n1 2\n2 3', [(1, 2, 1), (2, 3, 1)]),
        ("*Vertices 2\n0 a\n1 b\n*Edges\n0 1 2\nb a 3", [("a", "b", 2), ("b", "a", 3)]),
        ("*Vertices 3\n2 b\n*Edges\n2: 1 2 4 [1-5, 7]\n2 3 [2]", [("1", "b", 4), ("b", "3", 1)]),
        ("*Vertices 3\n*Matrix\n0 2 0\n2 0 3\n0 3 1", [(1, 2, 2), (2, 3, 3), (3, 3, 1)]),
        ("*Vertices 3 1\n*Matrix\n4 5", [(1, 2, 4), (1, 3, 5)]),
        ("*Vertices 900000000\n*Arcslist\n1 2 900000000", [(1, 2, 1), (1, 900000000, 1)]),
    ],
)
def test_pajek_layouts(text, rows):
    assert rows_in(opened("a.net", text)) == rows


def test_a_pajek_project():
    text = f"{PAJEK}*Partition kinds\n*Vertices 4\n1\n1\n2\n2\n*Network east\n*Vertices 2\n*Edges\n1 2\n"
    assert [len(graph.edges) for graph in lb.read_all(stream("a.paj", text), pair_arcs=True)] == [5, 1]
    with pytest.raises(lb.InputError, match="graph 1: line 26: the vertex 3 is not among the 2"):
        list(lb.read_all(stream("a.paj", text + "1 3\n"), pair_arcs=True))


def test_gexf():
    graph = opened("a.gexf", GEXF)
    assert rows_in(graph) == [("a", "b", 2.5), ("b", "c", 1), ("c", "a", 4), ("c", "a", 6)]
    assert arrays_of(graph).points.tolist() == [[0, 0], [1, 0], [0, 2]]
    assert opened("a.gexf", GEXF, "toll").weights.tolist() == [7, 3, 7, 7]
    changing = GEXF.replace('value="3"/>', 'value="3" end="1"/><attvalue for="0" value="4" start="1"/>')
    assert "line 11: the edge's 'toll' changes over time" in refused("a.gexf", changing, "toll")


def test_pose_graphs():
    graph = opened("a.g2o", G2O)
    assert rows_in(graph) == [(0, 1, 1), (1, 7, 1), (0, 7, 1), (1, 0, 1)]
    assert arrays_of(graph).points.tolist() == [[0, 0], [3, 0], [3, 4]]
    assert opened("a.g2o", G2O, "length").weights.tolist() == [3, 4, 5, 3]
    key = ord("x") << 56  # as GTSAM names a pose
    text = (
        f"EDGE_SE3:QUAT {key} {key + 1} 1 2 2 0 0 0 1{' 1' * 21}\nEDGE_SE3_TRACKXYZ {key} 5 0 0 3 4{' 1' * 6}"
    )
    assert rows_in(opened("a.g2o", text, "length")) == [(key, key + 1, 3), (key, 5, 5)]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.net", "(export (version D))", "line 1: a Pajek network starts with *Vertices"),
        ("a.net", "*Vertices 2\n*Edges\n0 1", "line 3: the vertex 0 is not among"),
        ("a.net", "*Vertices 2\n*Edges\n1 2 1,5", "line 3: the weight '1,5'"),
        ("a.net", "*Vertices 2\n*Edgse\n1 2", "not '*edgse'"),
        ("a.net", "*Vertices 2\n*Matrix\n0 1\n1", "3 entries, not 2 rows of 2"),
        ("a.net", "*Vertices 2\n1 a\n1 b", "line 3: another vertex"),
        ("a.gexf", "<graphml/>", "not GEXF"),
        ("a.gexf", GEXF.replace('target="c"', 'target="d"'), "line 11: no node has the id 'd'"),
        ("a.gexf", GEXF.replace("mutual", "both"), "line 10: type must be"),
        ("a.g2o", G2O[:-4], "line 9: 'EDGE_SE2 1 0"),
        ("a.g2o", G2O + "EDGE_SE2_CALIB 0 1 7 0 0", "line 10: 'EDGE_SE2_CALIB' is not a known kind"),
        ("a.g2o", G2O + "VERTEX_XY 7 0 0", "line 10: another vertex has the id 7"),
    ],
)
def test_refusals(name, text, cause):
    assert cause in refused(name, text)


@pytest.mark.parametrize(("write", "name"), [(nx.write_pajek, "a.net"), (nx.write_gexf, "a.gexf")])
def test_opposite_arcs_pair_as_in_other_files(write, name):
    write(nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 0)]), data := io.BytesIO())
    assert len(opened(name, data.getvalue()).edges) == 3
    assert len(opened(name, data.getvalue(), pair_arcs=False).edges) == 4
    write(nx.cycle_graph(3).to_directed(), data := io.BytesIO())
    assert len(opened(name, data.getvalue()).edges) == 3


def test_arcs_that_are_named_apart():
    nx.write_gexf(nx.MultiDiGraph([(1, 2, "P1", {}), (2, 1, "P2", {})]), data := io.BytesIO())
    arcs = '<gexf><graph defaultedgetype="directed"><edge source="1" target="2" {0}="{1}"/>'
    arcs += '<edge source="2" target="1" {0}="{2}"/></graph></gexf>'
    for name, text, edges in [
        ("a.gexf", data.getvalue(), 2),
        ("a.gexf", arcs.format("id", "P1", "P2"), 2),
        ("a.gexf", arcs.format("id", "0", "1"), 1),
        ("a.gexf", arcs.format("kind", "rail", "road"), 2),
        ("a.gexf", arcs.format("kind", "rail", "rail"), 1),
        ("a.net", '*Vertices 2\n*Arcs :1 "rail"\n1 2\n*Arcs :2 "road"\n2 1', 2),
        ("a.net", "*Vertices 2\n*Arcs\n1: 1 2\n2: 2 1", 2),
        ("a.net", "*Vertices 2\n*Arcs\n1: 1 2\n2: 2 1\n1: 2 1\n2: 1 2", 2),
        ("a.net", '*Vertices 2\n*Arcs\n1 2 1 l "P1"\n2 1 1 l "P2"', 2),
    ]:
        assert len(opened(name, text).edges) == edges


def test_gexf_as_its_writers_bend_it():
    assert len(opened("a.gexf", GEXF.replace('type="directed"', 'type="mixed"')).edges) == 4
    nx.write_gexf(nx.Graph([("a", "b", {"type": "road"})]), data := io.BytesIO())
    assert rows_in(opened("a.gexf", data.getvalue())) == [("a", "b", 1)]


def test_remarks_after_pajek_lines():
    text = '*Vertices 3\n*Edges\n1 2 %old\n2 3 4 c #FF0000 l "5 % up" # new\n3 1 2 #x'
    assert rows_in(opened("a.net", text)) == [(1, 2, 1), (2, 3, 4), (3, 1, 2)]


def test_landmarks_that_are_counted_apart_from_poses():
    edges = "EDGE_SE2 0 1 3 0 0 1 0 0 1 0 1\nEDGE_SE2_XY 0 1 3 4 1 0 1\nBR 1 1 1.57 4 0.1 0.1\n"
    assert rows_in(opened("a.g2o", edges, "length")) == [(0, 1, 3), (0, "l1", 5), (1, "l1", 4)]
    graph = opened("a.g2o", f"VERTEX_XY 1 3 4\nVERTEX_SE2 1 3 0 0\nVERTEX_SE2 0 0 0 0\n{edges}")
    assert arrays_of(graph).points.tolist() == [[0, 0], [3, 0], [3, 4]]
    assert "line 4: 1 is both a pose and a landmark" in refused("a.g2o", edges + "EDGE_SCALE 0 1 2 1")
