"""Time the default engine, from arrays to `Basis`, and print a Markdown table.

D is the time of one `scipy.sparse.csgraph.dijkstra` from a vertex of the same graph, in the same run.
Each row runs in a process of its own, whose peak resident memory is read before SciPy is imported.
"""

import argparse
import multiprocessing
import re
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import numpy as np

import loopbasis as lb

SOLVERS = {"homology": lb.minimum_homology_basis, "cycles": lb.minimum_cycle_basis}

Row = tuple[str, str, Callable[[], tuple[type, tuple[Any, Any]]]]


def generated() -> Iterator[Row]:
    for size in 300_000, 1_000_000:
        yield "homology", "jittered torus", lambda size=size: (lb.Mesh, inputs.jittered_torus(size))
    yield "homology", "gyroid", lambda: (lb.Mesh, inputs.gyroid())
    yield "homology", "Menger sponge", lambda: (lb.Mesh, inputs.menger_sponge())
    for size in 300_000, 1_000_000:
        yield "cycles", "Delaunay graph", lambda size=size: (lb.Graph, inputs.delaunay(size))
    yield "cycles", "random graph", lambda: (lb.Graph, inputs.random_graph(10_000, 30_000))


def from_file(path: Path) -> Iterator[Row]:
    data = lb.read(path)
    if isinstance(data, lb.Mesh):
        for problem in SOLVERS:
            yield problem, path.name, lambda: (lb.Mesh, (data.vertices, data.faces))
    else:
        yield "cycles", path.name, lambda: (lb.Graph, (data.edges, data.weights))


def best_time(task: Callable[[], object]) -> float:
    """The least of up to five runs. Slow tasks get fewer."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 4:
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def dijkstra_time(source: lb.Graph | lb.Mesh) -> tuple[int, float]:
    """The number of vertices, and D from the first vertex of the largest component."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components, dijkstra

    labels, ends = np.unique(source.edges.ravel(), return_inverse=True)
    ends = ends.astype(np.int32).reshape(-1, 2)
    darts = ends.ravel(), ends[:, ::-1].ravel()
    matrix = csr_array((np.repeat(source.weights.astype(np.float64), 2), darts), shape=(len(labels),) * 2)
    component = connected_components(matrix)[1]
    first = int(np.argmax(component == np.bincount(component).argmax()))
    return len(labels), best_time(lambda: dijkstra(matrix, indices=first))


def peak_megabytes() -> float:
    """From Linux's own count, as `getrusage` would include the peak of the parent process."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) * 1024 / 1e6 if found else float("nan")


def warm_up() -> None:
    """Load or compile the kernels, with inputs that reach both searches and packed bits."""
    lb.minimum_homology_basis(lb.Mesh(*inputs.jittered_torus(5_000)))
    lb.minimum_cycle_basis(lb.Graph(*inputs.random_graph(2_000, 8_000)))


def measure(problem: str, kind: type, arrays: tuple[Any, Any], threads: int | None) -> list[str]:
    def solve() -> lb.Basis:
        return SOLVERS[problem](kind(*arrays), threads=threads)

    warm_up()
    answers = set()
    seconds = best_time(lambda: answers.add((len(basis := solve()), basis.total_weight)))
    peak = peak_megabytes()
    [(rank, total)] = answers
    vertices, unit = dijkstra_time(kind(*arrays))
    return [
        f"{vertices:,}",
        f"{rank:,}",
        f"{total:.9g}",
        f"{seconds:.3f}",
        f"{seconds / unit:,.0f}",
        f"{peak:,.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "files", nargs="*", type=Path, help="meshes and graphs to add to the generated inputs"
    )
    parser.add_argument(
        "--only", default="", metavar="REGEX", help='keep the rows whose "problem input" matches'
    )
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    rows = [*generated(), *(row for path in options.files for row in from_file(path))]
    line = partial(print, "|", sep=" ", end=" |\n", flush=True)
    line("Problem | Input | Vertices | Rank | Total weight | Seconds | In D | Peak MB")
    line("--- | --- | --: | --: | --: | --: | --: | --:")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as fresh:
        fresh.submit(warm_up).result()
        for problem, name, make in rows:
            if re.search(options.only, f"{problem} {name}"):
                cells = fresh.submit(measure, problem, *make(), options.threads).result()
                line(" | ".join([problem, name, *cells]))


if __name__ == "__main__":
    main()
