"""Networks as their owners mean them. Any warning that a test does not expect fails it."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.io
import scipy.sparse
from network_samples import pipes, streets

import loopbasis as lb

LAID = ["ab", "ba", "bc", "ca"]
NAMES = ["P1", "P2", "P3", "P4"]
ROADS = "a,b,1\nb,c,2\nc,a,3\nc,d,4\nd,a,5\n"
RING = nx.to_numpy_array(nx.cycle_graph(5)) * 1.5


def weights(source, weight=None, **options):
    """Of a minimum cycle basis. Text is a table, unless a format is given."""
    if isinstance(source, str):
        source, options = io.StringIO(source), {"format": "csv", **options}
    return lb.minimum_cycle_basis(lb.read(source, weight, **options)).weights.tolist()


def keyed(keys):
    return nx.MultiDiGraph([(*ends, key) for ends, key in zip(LAID, keys, strict=True)])


def with_attribute(name, values):
    return nx.DiGraph([(*ends, {name: value}) for ends, value in zip(LAID, values, strict=True)])


@pytest.mark.parametrize(
    "network",
    [
        keyed(NAMES),
        keyed(["10", "11", "12", "110"]),
        keyed([("Line", name) for name in NAMES]),
        *(with_attribute(name, NAMES) for name in ("id", "name", "Pipe ID", "label")),
        igraph.Graph.TupleList(zip("abbc", "baca", NAMES, strict=True), directed=True, edge_attrs="name"),
    ],
)
def test_opposite_arcs_that_are_named_apart_are_two_edges(network):
    assert weights(network) == weights(network, pair_arcs=False) == [2, 3]
    assert weights(network, pair_arcs=True) == [3]


@pytest.mark.parametrize("format", ["graphml", "gml", "gexf"])
def test_names_come_through_files(format, tmp_path):
    getattr(nx, f"write_{format}")(pipes(), path := tmp_path / f"a.{format}")
    assert weights(path) == [2, 3]


def test_names_in_tables_and_payloads():
    assert weights("pipe,from,to,km\nP1,a,b,1\nP2,b,a,1\nP3,b,c,1\nP4,c,a,1\n", directed=True) == [2, 3]
    network = rustworkx.PyDiGraph()
    network.extend_from_weighted_edge_list(list(zip([0, 1, 1, 2], [1, 0, 2, 0], NAMES, strict=True)))
    assert weights(network) == [2, 3]


@pytest.mark.parametrize(
    "name",
    [
        lambda at, u, v: at,
        lambda at, u, v: str(at + 1000),
        lambda at, u, v: f"e{at}",
        lambda at, u, v: f"{u}->{v}",
        lambda at, u, v: f"road {min(u, v)} {max(u, v)}",
        lambda at, u, v: f"{'-' * (u > v)}{7 * (u + v)}#0",
    ],
)
def test_running_numbers_and_shared_names_keep_no_arcs_apart(name):
    arcs = nx.cycle_graph(5).to_directed().edges
    assert weights(nx.DiGraph([(u, v, {"id": name(at, u, v)}) for at, (u, v) in enumerate(arcs)])) == [5]


def test_a_two_way_street_that_returns_to_its_start_is_one_edge(tmp_path):
    nx.write_graphml(streets(), tmp_path / "a.graphml")
    for source in streets(), tmp_path / "a.graphml":
        assert weights(source, "length") == [264.5, 310]
        assert len(weights(source, "length", pair_arcs=False)) == 6
    assert weights(nx.to_pandas_edgelist(streets()), directed=True) == [264.5, 310]


def test_one_way_streets_stay_apart_and_raise_no_doubt():
    network = streets()
    for way, (u, v, length) in enumerate([(3, 4, 5.0), (4, 3, 5.0), (4, 4, 7.0), (4, 4, 7.0)]):
        network.add_edge(u, v, osmid=way, oneway=True, length=length)
    assert weights(network, "length") == [7, 7, 10, 264.5, 310]


def test_other_self_loops_never_pair():
    assert weights(nx.MultiDiGraph([(0, 0), (0, 0)])) == [1, 1]


@pytest.mark.parametrize("size", [(2, 2), (4, 2), (1, 4), (8, 8)])
def test_the_padding_of_blocks_is_no_edge(size):
    assert weights(nx.to_scipy_sparse_array(nx.cycle_graph(8)).tobsr(size)) == [8]


def test_a_zero_that_was_stored_is_an_edge():
    assert weights(scipy.sparse.csr_array(([0, 1, 2], ([0, 1, 2], [1, 2, 0])))) == [3]


NAMED_RING = pd.DataFrame(RING, [*"abcde"], [*"abcde"])


@pytest.mark.parametrize(
    "matrix",
    [
        RING,
        np.where(RING, RING, np.inf),
        np.where(RING, RING, np.nan),
        np.ma.masked_equal(RING, 0),
        pd.DataFrame(RING),
        NAMED_RING,
        NAMED_RING[[*"edcba"]],
        NAMED_RING.to_csv(),
        NAMED_RING[[*"cadeb"]].rename(columns=str.upper).to_csv(lineterminator=",\n"),
        NAMED_RING.to_csv(sep=";", decimal=","),
        NAMED_RING.to_csv(index=False),
        NAMED_RING.to_csv(index=False, header=False, sep=" "),
        pd.DataFrame(RING).to_csv(index=False),
    ],
)
def test_dense_adjacency_matrices(matrix):
    assert weights(matrix) == [7.5]


@pytest.mark.parametrize("matrix", [np.triu(RING), RING + np.eye(5)])
def test_a_dense_matrix_that_may_be_something_else(matrix):
    with pytest.raises(lb.InputError, match="an image, a check matrix or a list of edges; directed=True"):
        lb.read(matrix)
    assert lb.minimum_cycle_basis(lb.read(matrix, directed=True)).weights.max() == 7.5


@pytest.mark.parametrize("layout", [np.asarray, scipy.sparse.coo_array])
def test_matrix_market_of_unsigned_integers(layout):
    scipy.io.mmwrite(file := io.BytesIO(), layout((2 * RING).astype(np.uint64)))
    assert b"unsigned-integer" in file.getvalue()
    assert weights(file.getvalue().decode(), format="mtx") == [15]


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (np.ones((5, 4)), "5 by 4.*Graph"),
        (np.full((5, 2), 0.5), "coordinates"),
        (RING.astype(complex), "real numbers"),
        (np.array([[0, 0, np.inf], [0, 0, 1], [np.inf, 1, 0]]), "0 could be no edge"),
        (",a,b,c\na,0,1,1\nb,1,0,x\nc,1,1,0\n", "line 3: expected 3 numbers"),
        (NAMED_RING[[*"abcd"]].to_csv(), "more rows than its 4 columns"),
    ],
)
def test_bad_matrices(matrix, words):
    with pytest.raises(lb.InputError, match=words):
        weights(matrix)


@pytest.mark.parametrize(
    "shaped",
    [
        lambda frame: frame.set_index(["from", "to"]),
        lambda frame: frame.set_index("from"),
        lambda frame: frame.set_index(["from", "to"])["weight"],
        lambda frame: frame.set_index(["from", "to"]).rename_axis([None, None]),
        lambda frame: frame.set_index(["from", "to", "lanes"]),
    ],
)
def test_a_frame_may_have_its_ends_in_the_index(shaped):
    frame = pd.read_csv(io.StringIO(f"from,to,weight\n{ROADS}")).assign(lanes=[2, 2, 1, 1, 3])
    assert weights(shaped(frame)) == [6, 12]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize("data", [True, False, ["weight"]])
@pytest.mark.parametrize("label", [lambda x, y: (x, y), lambda x, y: ("a b", (x, y / 2))])
def test_tuples_are_labels(delimiter, data, label):
    grid = nx.relabel_nodes(nx.grid_2d_graph(3, 3), lambda node: label(*node))
    nx.set_edge_attributes(grid, 2, "weight")
    graph = lb.read(io.StringIO("\n".join(nx.generate_edgelist(grid, delimiter, data))), format="edgelist")
    assert graph.edges.tolist() == [[str(u), str(v)] for u, v in grid.edges]
    assert set(graph.weights) == {2 if data else 1}


@pytest.mark.parametrize("title", ["County roads, 2019\n", "County roads, 2019\n\n", "2019, second survey\n"])
@pytest.mark.parametrize("header", ["", "from,to,weight\n"])
def test_a_title_may_hold_a_delimiter_and_a_number(title, header):
    graph = lb.read(io.StringIO(title + header + ROADS), format="csv")
    assert graph.weights.tolist() == [1, 2, 3, 4, 5]


def test_an_empty_line_tells_a_title_from_an_edge_without_a_weight():
    assert len(lb.read(io.StringIO("Roads, 2019\n\na,b\nb,c\nc,a\n"), format="csv").edges) == 3
    assert len(lb.read(io.StringIO("a,2019\n\na,b\nb,c\nc,a\n"), format="csv").edges) == 4


def test_hexadecimal_floats_in_graphml():
    values = [0.1, 1e-300, 12345.678]
    edges = "".join(
        f'<edge source="{at}" target="{at + 1}"><data key="w">{value.hex()}</data></edge>'
        for at, value in enumerate(values)
    )
    key = '<key id="w" for="edge" attr.name="weight" attr.type="float"/>'
    text = f'<graphml>{key}<graph edgedefault="undirected">{edges}</graph></graphml>'
    assert lb.read(io.StringIO(text), format="graphml").weights.tolist() == values
