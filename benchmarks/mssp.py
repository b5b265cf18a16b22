"""Time `method="mssp"` beside the default engine, by size and by genus. Writes mssp.md and mssp.svg.

Each run has a process of its own and one thread, and goes from a `Mesh` to its `Basis`. Memory is how far
that raises the process's peak. The two methods' weights must agree.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import inputs
import numpy as np
from measuring import in_fresh_process, peak_megabytes

import loopbasis as lb
from loopbasis import shapes
from loopbasis.arrays import Array
from loopbasis.model.cycles import lightest_first
from loopbasis.model.skeleton import arrays_of

Shape = Callable[[], tuple[Array | None, Array]]
SEEDS = {"mssp": 0, "mssp-lexicographic": None}


class Run(NamedTuple):
    vertices: int
    weights: list[float]
    pivots: list[int]  # per sweep
    seconds: float
    cpu_seconds: float
    megabytes: float


def slab(genus: int) -> tuple[Array, Array]:
    """A jittered slab of 33 by 33 cells with up to 16 holes. Its size hardly depends on their number."""
    solid, rng = np.ones((33, 33, 2), np.bool_), np.random.default_rng(0)
    for cell in rng.permutation(16)[:genus]:
        row, column = 3 + 8 * (cell // 4), 3 + 8 * (cell % 4)
        solid[row : row + 3, column : column + 3] = False
    vertices, quads = shapes.voxel_surface(solid)
    return vertices + rng.uniform(-0.3, 0.3, vertices.shape), shapes.triangulated(quads)


def unit_torus(vertices: int) -> tuple[None, Array]:
    return None, inputs.jittered_torus(vertices)[1]


def solve(mesh: lb.Mesh, method: str) -> tuple[lb.Basis, list[int]]:
    """As the entry point does, but keeping the count of pivots."""
    from loopbasis.paper.homology.basis import minimum_basis

    if method == "search":
        return lb.minimum_homology_basis(mesh, method=method, threads=1), []
    surface = lb.Surface.from_mesh(mesh)
    cycles, pivots = minimum_basis(
        arrays_of(surface).embedding, arrays_of(surface).weights, SEEDS[method], 1, lambda *_: None
    )
    return lb.Basis(mesh, lightest_first(arrays_of(mesh), cycles, "homology", {})), pivots


def measure(shape: Shape, method: str) -> Run:
    solve(lb.Mesh(*inputs.jittered_torus(900)), method)  # loads or compiles the kernels
    mesh = lb.Mesh(*shape())
    peak, wall, cpu = peak_megabytes(), time.perf_counter(), time.process_time()
    basis, pivots = solve(mesh, method)
    costs = time.perf_counter() - wall, time.process_time() - cpu, peak_megabytes() - peak
    return Run(len(np.unique(mesh.edges)), basis.weights.tolist(), pivots, *costs)


def compare(shape: Shape, method: str = "mssp") -> tuple[Run, Run]:
    runs = [in_fresh_process(measure, shape, name) for name in (method, "search")]
    np.testing.assert_allclose(runs[0].weights, runs[1].weights, rtol=1e-9)
    print(f"{runs[0].vertices:,} vertices, rank {len(runs[0].weights)}: {runs[0].seconds:.1f} s", flush=True)
    return runs[0], runs[1]


def table(title: str, rows: dict[str, tuple[Run, Run]], growth: bool = False) -> str:
    heads = [title, "Sweeps", "Pivots", "Per vertex", "Seconds", "CPU seconds", "MB", "`search`, CPU seconds"]
    lines, before = [heads, ["---"] + ["--:"] * (len(heads) - 1)], None
    for name, (run, search) in rows.items():
        factor = f" (x{run.cpu_seconds / before.cpu_seconds:.1f})" if growth and before else ""
        pivots, before = sum(run.pivots), run
        counts = [f"{len(run.pivots)}", f"{pivots:,}", f"{pivots / run.vertices:.1f}"]
        costs = [f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}{factor}", f"{run.megabytes:,.0f}"]
        lines.append([name, *counts, *costs, f"{search.cpu_seconds:.3f}"])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def plot(by_size: dict[int, tuple[Run, Run]], by_genus: dict[int, tuple[Run, Run]], path: Path) -> None:
    import matplotlib as mpl
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    panels = [(by_size, "vertices", "Jittered tori"), (by_genus, "genus", "Slabs with holes")]
    for axes, (rows, label, title) in zip(figure.subplots(1, 2), panels, strict=True):
        x, seconds = np.array(list(rows)), np.array([[run.cpu_seconds for run in r] for r in rows.values()])
        axes.loglog(x, seconds, "o-", label=["mssp", "search"])
        axes.loglog(x, seconds[0, 0] * x / x[0], ":", color="grey", label="linear growth")
        axes.set_xticks(x, [f"{value:,}" for value in x])
        axes.set_xticks([], minor=True)
        axes.set(xlabel=label, ylabel="CPU seconds", title=title)
        axes.legend()
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "mssp"}):
        figure.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the table and the plot go")
    parser.add_argument("--most-vertices", type=int, default=640_000, help="leave out the larger tori")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    sizes = [
        size for size in (10_000, 40_000, 160_000, 640_000) if size <= max(options.most_vertices, 10_000)
    ]
    by_genus = {genus: compare(partial(slab, genus)) for genus in (1, 2, 4, 8, 16)}
    others = {
        f"unit torus, 10,000, `{method}`": compare(partial(unit_torus, 10_000), method) for method in SEEDS
    }
    if options.most_vertices >= 100_000:
        others["jittered torus, 100,000, `mssp`"] = compare(partial(inputs.jittered_torus, 100_000))
    by_size = {size: compare(partial(inputs.jittered_torus, size)) for size in sizes}
    tables = [
        table("Vertices", {f"{size:,}": runs for size, runs in by_size.items()}, growth=True),
        table("Genus (vertices)", {f"{g} ({r[0].vertices:,})": r for g, r in by_genus.items()}, growth=True),
        table("Input, vertices, method", others),
    ]
    print(text := "\n".join(tables))
    (options.folder / "mssp.md").write_text(text)
    plot(by_size, by_genus, options.folder / "mssp.svg")


if __name__ == "__main__":
    main()
