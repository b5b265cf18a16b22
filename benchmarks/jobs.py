"""Every public function and command, from each kind of input, at a usual size and at ten times that."""

import contextlib
import io
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import hard
import igraph
import meshio
import networkx as nx
import pandas as pd
import pyvista as pv
import trimesh
from measuring import best_time, traced_peak
from scipy.sparse import coo_array
from tables import figure, header, row

import loopbasis as lb
from loopbasis import cli, shapes

VERTICES = 20_000

Jobs = dict[str, Callable[[], object]]


def command(line: str) -> None:
    """Without the start of Python, which `first_run.py` measures."""
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        cli.group.main(line.split(), standalone_mode=False)


def common_jobs(
    source: lb.Graph | lb.Mesh, solve: Callable[..., lb.Basis], inputs: dict[str, object]
) -> Jobs:
    basis = solve(source)
    basis.save("result.json")
    walks = [basis[at * len(basis) // 1000].vertices.tolist() for at in range(1000)]
    return {
        "solve": partial(solve, source),
        **{f"from {name}": partial(solve, each) for name, each in inputs.items()},
        "`systole`": partial(lb.systole, source),
        **{
            f"`save` as {kind}": partial(basis.save, f"out.{kind.lower()}")
            for kind in ("JSON", "CSV", "HTML")
        },
        "`load`": partial(lb.load, "result.json"),
        "`load` with the input": partial(lb.load, "result.json", source),
        "`verify`": partial(lb.verify, source, basis),
        "`verify`, optimal": partial(lb.verify, source, basis, optimal=True),
        "1,000 calls of `express`": lambda: list(map(basis.express, walks)),
        "`to_sparse`": basis.to_sparse,
        "a list of the cycles": partial(list, basis),
    }


def commands(path: str, *lines: str) -> Jobs:
    return {f"`loopbasis {line}`": partial(command, f"{line} {path}") for line in lines}


def graph_jobs(vertices: int) -> Jobs:
    edges, weights = hard.delaunay(vertices, 0)
    frame = pd.DataFrame({"source": edges[:, 0], "target": edges[:, 1], "weight": weights})
    frame.to_csv("graph.csv", index=False)
    graph, network = lb.Graph(edges, weights), nx.from_pandas_edgelist(frame, edge_attr=True)
    nx.write_graphml(network, "graph.graphml")
    inputs = {
        "a frame": frame,
        "NetworkX": network,
        "igraph": igraph.Graph(edges.tolist(), edge_attrs={"weight": weights.tolist()}),
        "SciPy": coo_array((weights, edges.T), (vertices, vertices)),
        "CSV": "graph.csv",
        "GraphML": "graph.graphml",
    }
    return {
        **common_jobs(graph, lb.minimum_cycle_basis, inputs),
        "`ring_families`": partial(lb.ring_families, graph),
        **commands("graph.csv", "info", "cycles", "cycles --json", "rings"),
    }


def mesh_jobs(vertices: int) -> Jobs:
    points, faces = shapes.torus(side := round(vertices**0.5), side, jitter=0.3)
    mesh = lb.Mesh(points, faces)
    for extension in "obj", "ply", "stl":
        lb.write(f"mesh.{extension}", mesh)
    inputs = {
        "arrays": (points, faces),
        "trimesh": trimesh.Trimesh(points, faces, process=False),
        "PyVista": pv.PolyData.from_regular_faces(points, faces),
        "meshio": meshio.Mesh(points, [("triangle", faces)]),
        **{kind: f"mesh.{kind.lower()}" for kind in ("OBJ", "PLY", "STL")},
    }
    jobs = common_jobs(mesh, lb.minimum_homology_basis, inputs)
    fresh = (lb.minimum_homology_basis(mesh) for _ in range(8))  # a basis keeps its labels
    return {
        **jobs,
        "`classify`": partial(lambda bases: bases.pop().classify(), list(fresh)),
        "`cut`": partial(lb.cut, mesh),
        "`repair`": partial(lb.repair, mesh, genus=0),
        **{
            f"`write` as {kind}": partial(lb.write, f"out.{kind.lower()}", mesh)
            for kind in ("OBJ", "PLY", "STL")
        },
        **commands(
            "mesh.ply", "info", "homology", "systole", "cut -o out.obj", "repair --genus 0 -o out.ply"
        ),
    }


def measured(job: Callable[[], object]) -> tuple[float, int]:
    """The seconds, and the peak bytes of a run before."""
    peak = traced_peak(job)
    return best_time(job, 0.5)[0], peak


def table(_: list[Path]) -> Iterator[str]:
    cells: dict[str, list[object]] = defaultdict(lambda: [""] * 4)
    memory = 0.0
    for at, make in (0, graph_jobs), (2, mesh_jobs):
        runs = []
        for vertices in VERTICES, 10 * VERTICES:
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(Path(folder)):
                runs.append({name: measured(job) for name, job in make(vertices).items()})
        for name in runs[0]:
            (small, less), (large, more) = (run[name] for run in runs)
            cells[name][at : at + 2] = large / runs[1]["solve"][0], large / small
            memory = max(memory, more / less)
    yield from header("Job", "Graph, in solves", "Growth", "Torus, in solves", "Growth")
    yield from (row(name, *each) for name, each in cells.items())
    yield ""
    yield f"No job's memory grew more than {figure(memory)} times."
