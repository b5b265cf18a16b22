"""The same data gives the same answer in every container, and ordinary data is never refused."""

import gzip
import inspect
import io
import random

import igraph
import meshio
import networkx as nx
import numpy as np
import pytest
import pyvista as pv
import rustworkx as rx
import scipy.io
import trimesh
from cell_samples import written
from format_samples import stream, zipped

import loopbasis as lb
from loopbasis import shapes


def answers(sources, solve):
    found = {}
    for name, source in sources.items():
        found[name] = solve(stream(name, source) if isinstance(source, str | bytes) else source).weights
    return found


def assert_all(found, expected):
    assert [name for name, weights in found.items() if list(weights) != pytest.approx(expected, 1e-5)] == []


def named_containers(graph, name):
    """Those in which the weights have a name."""
    frame = nx.to_pandas_edgelist(graph)
    text = frame.to_csv(index=False)
    return {
        "networkx": graph,
        "igraph": igraph.Graph.from_networkx(graph),
        "rustworkx": rx.networkx_converter(graph),
        "frame": frame,
        "a.csv": text,
        "a.csv.gz": gzip.compress(text.encode()),
        "a.zip": zipped({"a.csv": text}),
        "a.tsv": frame[[name, "target", "source"]].to_csv(sep="\t"),
        "semicolons.csv": frame.to_csv(sep=";", decimal=",", index=False),
        "a.parquet": frame.to_parquet(),
        "a.xlsx": written("a.xlsx", frame.to_excel),
        "a.edgelist": written("a", lambda path: nx.write_edgelist(graph, path)),
        "a.graphml": written("a", lambda path: nx.write_graphml(graph, path)),
        "a.gml": written("a", lambda path: nx.write_gml(graph, path)),
        "a.gexf": written("a", lambda path: nx.write_gexf(graph, path)),
    }


def plain_containers(graph):
    matrix, rows = nx.to_scipy_sparse_array(graph), list(graph.edges(data="weight"))
    arcs = "".join(f"a {u + 1} {v + 1} {w}\n" for u, v, w in rows)
    return {
        "sparse": matrix,
        "dense": matrix.toarray(),
        "adjacency.csv": nx.to_pandas_adjacency(graph).to_csv(),
        "a.mtx": written("a.mtx", lambda path: scipy.io.mmwrite(path, matrix)),
        "a.txt": "".join(f"{u} {v} {w}\n" for u, v, w in rows),
        "a.gr": f"p sp {len(graph)} {len(rows)}\n{arcs}",
        "a.net": written("a", lambda path: nx.write_pajek(graph, path)),
    }


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", ["weight", "length"])
@pytest.mark.parametrize("as_arcs", [False, True])
def test_one_network(seed, name, as_arcs):
    rng, graph = random.Random(seed), nx.gnm_random_graph(12, 24, seed)
    nx.set_edge_attributes(graph, {edge: rng.randrange(1, 80) / 4 for edge in graph.edges}, name)
    expected = lb.minimum_cycle_basis(lb.Graph(list(graph.edges), [w for *_, w in graph.edges(data=name)]))
    graph = graph.to_directed() if as_arcs else graph
    sources = named_containers(graph, name) | (plain_containers(graph) if name == "weight" else {})
    assert_all(answers(sources, lb.minimum_cycle_basis), list(expected.weights))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("apart", [0, 0.3, 1])
def test_one_mesh(seed, apart):
    """A torus with holes, of whose faces some have their own vertices and one is there twice."""
    rng, (points, faces) = np.random.default_rng(seed), shapes.torus(9, 8)
    points, faces = (points + rng.uniform(-0.03, 0.03, points.shape)).round(4), rng.permutation(faces)[3:]
    expected = lb.minimum_homology_basis(lb.Mesh(points, faces))
    faces = np.r_[faces, faces[:1]]
    own = faces[: int(apart * len(faces))]
    points, own[:] = np.r_[points, points[own.ravel()]], len(points) + np.arange(own.size).reshape(-1, 3)
    cells, skin = meshio.Mesh(points, [("triangle", faces)]), trimesh.Trimesh(points, faces, process=False)
    poly = pv.PolyData.from_regular_faces(points, faces)
    sources = {"pair": (points, faces), "meshio": cells, "trimesh": skin, "pyvista": poly}
    for extension in ["obj", "off", "ply", "stl", "vtk", "vtp", "vtu", "gii", "pial"]:
        name = f"ours.{extension}"
        sources[name] = written(name, lambda path: lb.write(path, lb.Mesh(points, faces)))
    for extension in ["obj", "stl", "vtu", "inp", "mesh", "meshb", "bdf", "med", "avs"]:
        sources[f"meshio.{extension}"] = written(f"a.{extension}", cells.write)
    sources["a.msh"] = written("a.msh", lambda path: cells.write(path, "gmsh"))
    sources |= {f"a.{kind}": skin.export(io.BytesIO(), kind) for kind in ("glb", "ply", "off")}
    assert_all(answers(sources, lb.minimum_homology_basis), list(expected.weights))


def generated_graphs():
    """From each of NetworkX's generators that takes only small numbers."""
    for name, make in sorted(vars(nx.generators).items()):
        if not name.endswith(("_graph", "_tree")) or not callable(make):
            continue
        parameters = inspect.signature(make).parameters
        needed = [key for key, each in parameters.items() if each.default is each.empty]
        values = {"n": 6, "m": 3, "k": 2, "p": 0.5, "r": 2, "h": 2, "d": 3, "radius": 0.6, "l": 2}
        given = {key: values.get(key) for key in needed if key != "backend_kwargs"}
        if None not in given.values() and not name.startswith(("dorogov", "sudoku", "generalized")):
            try:
                yield name, make(**given, **({"seed": 1} if "seed" in parameters else {}))
            except (nx.NetworkXException, TypeError, ValueError):
                continue


def test_no_graph_that_networkx_generates_is_refused():
    graphs = dict(generated_graphs())
    assert len(graphs) > 70
    for name, graph in graphs.items():
        edges = len(lb.read(graph).edges)
        assert edges == graph.size() or (graph.is_directed() and 2 * edges >= graph.size()), name


@pytest.mark.parametrize("seed", range(20))
def test_no_mesh_with_real_holes_is_refused(seed):
    """Cells are taken out of a grid, so that many rims are in line and touch at corners."""
    rng = np.random.default_rng(seed)
    grid = pv.ImageData(dimensions=(7, 7, 1 + 3 * (seed % 2))).cast_to_unstructured_grid()
    grid = grid.triangulate() if seed % 4 > 1 else grid
    grid = grid.extract_cells(rng.random(grid.n_cells) < 0.7)
    found, literal = (lb.minimum_homology_basis(lb.read(grid, weld=weld)) for weld in (None, False))
    assert found.weights.tolist() == literal.weights.tolist()
