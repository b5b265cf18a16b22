"""Other libraries' objects: the same data gives the same answer, in the caller's own labels."""

import copy
import io
import pickle
import random
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import pyvista as pv
import rustworkx as rx
import scipy.sparse
import trimesh
from checks import assert_valid
from meshio import Mesh as MeshioMesh
from rdkit import Chem
from reference import horton

import loopbasis as lb
from loopbasis import shapes


def solved(source, weight=None):
    basis = lb.minimum_cycle_basis(source, weight)
    assert_valid(basis)
    return basis


def random_rows(seed):
    rng = random.Random(seed)
    return [(rng.randrange(7), rng.randrange(7), rng.randrange(4)) for _ in range(18)]


def graphs_of(rows, directed):
    """Each library's graph of these rows, with the weights under the name "km"."""
    multigraph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    multigraph.add_weighted_edges_from(rows, "km")
    rust = rx.PyDiGraph() if directed else rx.PyGraph()
    rust.extend_from_weighted_edge_list([(u, v, {"km": km}) for u, v, km in rows])
    return multigraph, rust, igraph.Graph.TupleList(rows, directed, edge_attrs="km")


@pytest.mark.parametrize("seed", range(10))
def test_every_library_gives_the_reference_weights(seed):
    rows = random_rows(seed)
    expected = horton([row[:2] for row in rows], [row[2] for row in rows], [])
    for source in *graphs_of(rows, False), pd.DataFrame(rows, columns=["a", "b", "km"]):
        for weight in "km", lambda u, v, attributes: attributes["km"]:
            assert solved(source, weight).weights.tolist() == expected


@pytest.mark.parametrize("seed", range(20))
def test_opposite_arcs_pair_off_one_to_one(seed):
    rows = random_rows(seed)
    rows += [(v, u, km) for u, v, km in rows[:9]] + rows[:4]
    edges = []
    for u, v, km in rows:
        if u != v and (v, u, km, "arc") in edges:
            edges[edges.index((v, u, km, "arc"))] = (v, u, km, "pair")
        else:
            edges.append((u, v, km, "arc"))
    expected = horton([edge[:2] for edge in edges], [edge[2] for edge in edges], [])
    for source in graphs_of(rows, True):
        assert solved(source, "km").weights.tolist() == expected


@pytest.mark.parametrize(
    ("there", "back", "edges"),
    [([1e12], [1e12 + 999], 1), ([1e12], [1e12 + 1001], 2), ([0.0], [0.0], 1), ([0.0], [1e-300], 2),
     ([1.0, 1 + 15e-10], [1 + 8e-10, 1 + 24e-10], 2), ([2**52], [2**52], 1)],
)  # fmt: skip
def test_arcs_agree_to_a_relative_tolerance(there, back, edges):
    graph = nx.MultiDiGraph([(0, 1, {"w": w}) for w in there] + [(1, 0, {"w": w}) for w in back])
    assert len(lb.read(graph, "w", pair_arcs="auto").edges) == edges


def test_networkx_labels_keys_and_conventions():
    a, b = (0, "x"), frozenset([1])
    graph = nx.MultiGraph(
        [(a, b, "old", {"weight": 5}), (a, b, "new", {"weight": "2.5"}), (b, 2.5, 0, {"weight": 1})]
    )
    graph.add_node("alone")
    before = copy.deepcopy(graph)
    [cycle] = basis = solved(graph, "weight")
    assert (cycle.weight, set(cycle.vertices)) == (7.5, {a, b})
    assert set(basis.source.origins[cycle.edges]) == {(a, b, "old"), (a, b, "new")}
    assert (solved(graph).total_weight, solved(graph, 1).total_weight) == (7.5, 2)
    assert solved(graph, [1, 2, 4]).total_weight == 3
    assert nx.utils.graphs_equal(graph, before)
    graph.add_edge(a, a)
    with pytest.raises(lb.InputError, match=r"edge 2 \(\(0, 'x'\), \(0, 'x'\)\): the weight is missing"):
        solved(graph, "weight")
    assert pickle.loads(pickle.dumps(basis)).source.origins.tolist() == basis.source.origins.tolist()


@pytest.mark.parametrize(
    "source",
    [nx.Graph(), nx.empty_graph(3, nx.DiGraph), igraph.Graph(), rx.PyGraph(), scipy.sparse.csr_array((3, 3)),
     pd.DataFrame(columns=["source", "target"]), Chem.MolFromSmiles("O"), nx.PlanarEmbedding()],
)  # fmt: skip
def test_graphs_without_edges(source):
    assert len(solved(source)) == 0


def test_a_planar_embedding_is_a_surface():
    graph = nx.relabel_nodes(nx.cubical_graph(), str)
    _, embedding = nx.check_planarity(graph)
    basis = solved(embedding)
    assert isinstance(basis.source, lb.Surface)
    assert (basis.source.genus, basis.weights.tolist()) == (0, [4] * 5)
    assert all(graph.has_edge(u, v) for u, v in basis.source.edges)
    for u, v in graph.edges:
        embedding[v][u]["km"] = 2
    assert (
        solved(embedding, "km").total_weight
        == solved(embedding, lambda u, v, data: data["km"]).total_weight
        == 40
    )
    embedding.add_half_edge_first("0", "9")
    with pytest.raises(lb.InputError, match="incomplete around the vertex '0'"):
        solved(embedding)


def test_igraph_names_and_rustworkx_indices():
    ring = igraph.Graph.Ring(3)
    ring.es["weight"] = [5, 6, 7]
    assert (solved(ring).total_weight, sorted(solved(ring)[0].vertices)) == (18, [0, 1, 2])
    ring.vs["name"] = list("abc")
    assert sorted(solved(ring, 1)[0].vertices) == ["a", "b", "c"]
    rust = rx.PyGraph()
    rust.extend_from_weighted_edge_list([(0, 1, 9), (1, 2, 5), (2, 3, 6), (3, 1, 7)])
    rust.remove_node(0)
    [cycle] = basis = solved(rust)
    assert (cycle.weight, sorted(cycle.vertices)) == (18, [1, 2, 3])
    assert [rust.get_edge_data_by_index(at) for at in basis.source.origins] == basis.source.weights.tolist()


@pytest.mark.parametrize("kind", ["coo_array", "csr_array", "csc_matrix", "lil_array", "coo_matrix"])
def test_sparse_matrices(kind):
    entries = ([-4, 0, 0, 1, 1, 2, 3], ([0, 0, 1, 1, 1, 2, 2], [0, 1, 0, 2, 2, 1, 0]))
    matrix = getattr(scipy.sparse, kind)(scipy.sparse.coo_array(entries, (3, 3)))
    stored = matrix.nnz
    basis = solved(matrix)
    assert (basis.weights.tolist(), matrix.nnz) == ([5], stored)
    assert [matrix.toarray()[i, j] for i, j in basis.source.origins] == basis.source.weights.tolist()
    with pytest.raises(lb.InputError, match=r"entry \(\d, \d\): the weight -\d is negative"):
        solved(-matrix)
    with pytest.raises(lb.InputError, match="is 2 by 3"):
        solved(scipy.sparse.csr_array(matrix)[:2])


def test_pandas_columns_and_rows():
    frame = pd.DataFrame(
        {
            "length": [1.5, 2, 3],
            "target": pd.Categorical(list("bca")),
            "source": list("abc"),
            "year": [7, None, 9],
        },
        index=["x", "y", "z"],
    )
    before = frame.copy()
    basis = solved(frame)
    assert (basis.total_weight, basis.source.edges[0].tolist()) == (6.5, ["a", "b"])
    assert frame.loc[basis.source.origins, "length"].tolist() == basis.source.weights.tolist()
    assert solved(frame.convert_dtypes()).total_weight == 6.5
    assert frame.equals(before)
    for source, weight, message in [
        (frame, "year", "row 'y': the weight is missing"),
        (frame.convert_dtypes(), "year", "row 'y': the weight is missing"),
        (frame.assign(source=["a", None, "c"]), None, "row 'y': a vertex is missing"),
        (frame.assign(cost=1), None, "'length', 'cost' could be the weights"),
        (pd.DataFrame(np.ones((3, 4), int)), None, "which two of the columns"),
    ]:
        with pytest.raises(lb.InputError, match=message):
            solved(source, weight)
    large = pd.DataFrame([(2**60, 2**60 + 1, 0.5), (2**60 + 1, 2**60, 1.5)])
    assert sorted(solved(large)[0].vertices) == [2**60, 2**60 + 1]


@pytest.mark.parametrize(("smiles", "sizes"), [("c1ccc2[nH]ccc2c1", [5, 6]), ("C12C3C4C1C5C2C3C45", [4] * 5)])
def test_molecules(smiles, sizes):
    molecule = Chem.MolFromSmiles(smiles)
    basis = solved(Chem.RWMol(molecule))
    assert basis.weights.tolist() == sizes
    for cycle in basis:
        bonds = [molecule.GetBondWithIdx(int(at)) for at in basis.source.origins[cycle.edges]]
        assert {atom for b in bonds for atom in (b.GetBeginAtomIdx(), b.GetEndAtomIdx())} == set(
            cycle.vertices
        )


def test_meshes():
    vertices, faces = shapes.torus(6, 7)
    expected = list(lb.minimum_homology_basis(lb.Mesh(vertices, faces)))
    for source in [
        (vertices, faces),
        [vertices.tolist(), faces.tolist()],
        trimesh.Trimesh(vertices, faces, process=False),
        pv.PolyData.from_regular_faces(vertices, faces),
        MeshioMesh(vertices, [("triangle", faces)]),
    ]:
        assert list(lb.minimum_homology_basis(source)) == expected
    with pytest.raises(lb.InputError, match="graph without faces"):
        lb.minimum_homology_basis(nx.cycle_graph(3))


@pytest.mark.parametrize("seed", range(5))
def test_the_signed_matrix_spans_the_circulations(seed):
    basis = solved(lb.read(graphs_of(random_rows(seed), True)[0], "km", pair_arcs="auto"))
    matrix, edges = basis.to_sparse().toarray(), basis.source.edges
    incidence = np.eye(7)[edges[:, 1]] - np.eye(7)[edges[:, 0]]
    assert not (matrix @ incidence).any()
    assert np.linalg.matrix_rank(matrix) == len(basis) == len(edges) - np.linalg.matrix_rank(incidence)
    assert (abs(matrix) @ basis.source.weights).tolist() == basis.weights.tolist()


def test_no_library_is_imported_unless_its_object_is_passed():
    script = (
        "import io, sys, loopbasis as lb\n"
        "lb.minimum_cycle_basis((None, [(0, 1, 2)]))\n"
        "lb.read(io.StringIO('<graphml><graph/></graphml>'), format='graphml')\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    libraries = "networkx igraph rustworkx scipy.sparse pandas rdkit trimesh pyvista meshio distributed"
    assert set(loaded.split()) & set(libraries.split()) == set()


@pytest.mark.parametrize("size", [3, 5])
def test_an_adjacency_frame_that_has_been_through_a_csv_file(size):
    text = nx.to_pandas_adjacency(nx.cycle_graph(size)).to_csv()
    assert lb.minimum_cycle_basis(pd.read_csv(io.StringIO(text), index_col=0)).weights.tolist() == [size]


def test_ends_that_are_numbers_in_one_column_and_text_in_the_other_are_one():
    frame = pd.read_csv(io.StringIO("from,to\n1,2\n2,3\n3,1\n3,T1\n"))
    assert len(lb.minimum_cycle_basis(frame)) == 1
    assert len(lb.minimum_cycle_basis(lb.read(frame, exact_labels=True))) == 0
    assert len(lb.minimum_cycle_basis(frame.astype(str))) == 1
