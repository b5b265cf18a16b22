"""Every public function and command, from each kind of input, at a usual size and at ten times that.

Times are multiples of the solve of the same input. Growth is the larger input's time over the smaller's, so a
figure well above 10 shows a job that scales badly.

Usage: python benchmarks/jobs.py [--vertices 20000] [PATTERN]
"""

import argparse
import contextlib
import io
import re
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import hard
import igraph
import meshio
import networkx as nx
import pandas as pd
import pyvista as pv
import trimesh
from measuring import best_time
from scipy.sparse import coo_array

import loopbasis as lb
from loopbasis import cli, shapes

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
        **{f"solve from {name}": partial(solve, each) for name, each in inputs.items()},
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
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return best_time(job, 0.5)[0], peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression over the jobs' names")
    parser.add_argument("--vertices", type=int, default=20_000)
    options = parser.parse_args()
    print(
        "| Input | Job | Time, in solves | Ten times the size | Growth | Of the memory |\n|---|---"
        + "|--:" * 4
        + "|"
    )
    for kind, make in ("Delaunay graph", graph_jobs), ("Torus", mesh_jobs):
        runs = []
        for vertices in options.vertices, 10 * options.vertices:
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(Path(folder)):
                jobs = make(vertices).items()
                runs.append(
                    {
                        name: measured(job)
                        for name, job in jobs
                        if re.search(f"^solve$|{options.pattern}", name)
                    }
                )
        for name in runs[0]:
            (small, less), (large, more) = (run[name] for run in runs)
            ratios = small / runs[0]["solve"][0], large / runs[1]["solve"][0], large / small, more / less
            print(
                f"| {kind} | {name} | "
                + " | ".join(f"{ratio:.2g}" if ratio < 10 else f"{ratio:.0f}" for ratio in ratios)
                + " |",
                flush=True,
            )


if __name__ == "__main__":
    main()
