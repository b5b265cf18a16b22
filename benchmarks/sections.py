"""The tables of loopbasis alone. Each section takes the files that were named, and yields Markdown."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import awkward
import hard
import inputs
from cases import Case, Result, file_cases, measure, require
from measuring import best_time, in_fresh_process

import loopbasis as lb

LEAST_FILE_VERTICES = 5_000


def header(*columns: str, left: int = 1) -> Iterator[str]:
    yield row(*columns)
    yield row(*["---"] * left, *["--:"] * (len(columns) - left))


def row(*cells: object) -> str:
    return "| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells) + " |"


def figure(value: float) -> str:
    """Two significant digits, or a whole number."""
    return f"{round(value):,}" if value >= 9.95 else f"{float(f'{value:.2g}'):f}".rstrip("0").rstrip(".")


def is_large_mesh(case: Case) -> bool:
    points = case.make()[0]
    return case.kind is lb.Mesh and points is not None and len(points) > LEAST_FILE_VERTICES


def large(_: list[Path]) -> Iterator[str]:
    torus = partial(Case, "homology", "Jittered torus", lb.Mesh)
    delaunay = partial(Case, "cycles", "Delaunay graph", lb.Graph)
    cases = [
        torus(partial(inputs.jittered_torus, 1_000_000)),
        delaunay(partial(inputs.delaunay, 1_000_000)),
        Case("cycles", "Random graph", lb.Graph, partial(inputs.random_graph, 10_000, 30_000)),
    ]
    columns = (
        "Vertices",
        "Rank",
        "Seconds",
        "In D",
        "Shuffled, in D",
        "Unit weights, in D",
        "Two threads' gain",
        "Peak MB",
    )
    yield from header("Problem", "Input", *columns, left=2)
    for case in cases:
        r, unit = in_fresh_process(measure, case, True, True), measure(case._replace(unit_weights=True))
        times = r.seconds, r.seconds / r.unit, r.shuffled, unit.seconds / unit.unit, r.one_thread / r.seconds
        yield row(case.problem, case.name, r.vertices, r.rank, *map(figure, times), round(r.megabytes))


def hard_families(_: list[Path]) -> Iterator[str]:
    columns = "Vertices", "Rank", "Seconds", "In D", "Worst, in D", "Proof, in D", "Growth", "Of the output"
    yield from header("Problem", "Family", *columns, left=2)
    for problem, kind, families in ("homology", lb.Mesh, hard.MESHES), ("cycles", lb.Graph, hard.GRAPHS):
        for family, (size, grows) in families.items():
            results: list[Result] = []
            for seed, share in [(0, 1), (1, 0.8), (2, 1.2), (0, 4)][: 3 + grows]:
                case = Case(
                    problem, family.__name__, kind, partial(family, int(size * share) // 16 * 16, seed)
                )
                provable = (
                    share < 4 and family not in hard.UNPROVED and all(result.proof for result in results)
                )
                results.append(measure(case, proof_seconds=60 * provable))
            usual, fourfold = results[0], results[-1]
            proofs = [r.proof / r.unit for r in results[:3] if r.proof]
            times = usual.seconds, usual.seconds / usual.unit, max(r.seconds / r.unit for r in results[:3])
            sizes = fourfold.seconds / usual.seconds, fourfold.output / usual.output
            yield row(
                problem,
                f"`{family.__name__}`",
                usual.vertices,
                usual.rank,
                *map(figure, times),
                figure(max(proofs)) if len(proofs) == 3 else "over a minute" * (family not in hard.UNPROVED),
                *(map(figure, sizes) if grows else ("", "")),
            )


def scale(_: list[Path]) -> Iterator[str]:
    yield from header("Vertices", "Seconds", "In D", "Peak MB", left=0)
    for size in 10**5, 10**6, 10**7:
        r = in_fresh_process(
            measure, Case("homology", "Jittered torus", lb.Mesh, partial(inputs.jittered_torus, size, 1))
        )
        yield row(r.vertices, figure(r.seconds), figure(r.seconds / r.unit), round(r.megabytes))


def meshes(files: list[Path]) -> Iterator[str]:
    columns = (
        "Vertices",
        "Loops",
        "Homology: seconds",
        "In D",
        "Cycles: seconds",
        "In D",
    )
    yield from header("Mesh", *columns)
    ratios = []
    for cases in map(file_cases, files):
        if is_large_mesh(cases[0]):
            loops, cycles = (measure(case, shuffle=True) for case in cases)
            ratios.append([r.seconds / r.unit for r in (loops, cycles)])
            times = loops.seconds, ratios[-1][0], cycles.seconds, ratios[-1][1]
            yield row(
                f"`{cases[0].name}`",
                loops.vertices,
                loops.rank,
                *map(figure, times),
            )
    if ratios:
        homology, cycle = (figure(statistics.median(column)) for column in zip(*ratios, strict=True))
        yield row("Median", "", "", "", homology, "", cycle)


def awkward_families(_: list[Path]) -> Iterator[str]:
    families: list[tuple[str, str, type, Callable[[int], Any], int]] = [
        ("homology", "Long thin tube", lb.Mesh, awkward.thin_tube, 200_000),
        ("homology", "Tiny handles beside a long one", lb.Mesh, awkward.tiny_handles, 200_000),
        ("homology", "Uneven triangles", lb.Mesh, awkward.uneven_triangles, 200_000),
        ("homology", "Flat torus, all loops tied", lb.Mesh, awkward.flat_torus, 200_000),
        (
            "homology",
            "Torus, mostly zeros",
            lb.Mesh,
            partial(awkward.reweighted_torus, kind="zeros"),
            200_000,
        ),
        (
            "homology",
            "Torus, twenty orders",
            lb.Mesh,
            partial(awkward.reweighted_torus, kind="orders"),
            100_000,
        ),
        ("homology", "100,000 components", lb.Mesh, awkward.many_components, 900_000),
        ("cycles", "Uneven triangles", lb.Mesh, awkward.uneven_triangles, 100_000),
        ("cycles", "Flat torus, all loops tied", lb.Mesh, awkward.flat_torus, 100_000),
        ("cycles", "Mostly zeros", lb.Graph, partial(awkward.with_zeros, share=0.8), 100_000),
        ("cycles", "A third zeros", lb.Graph, partial(awkward.with_zeros, share=1 / 3), 100_000),
        ("cycles", "Twenty orders", lb.Graph, awkward.twenty_orders, 100_000),
        ("cycles", "Hubs", lb.Graph, awkward.hubs, 60_000),
        ("cycles", "Long chains", lb.Graph, awkward.long_chains, 1_000_000),
    ]
    yield from header(
        "Problem", "Family", "Vertices", "Rank", "Seconds", "Growth of the time", "Of the output", left=2
    )
    for problem, name, kind, make, size in families:
        small = measure(Case(problem, name, kind, partial(make, size // 4)), shuffle=True)
        r = measure(Case(problem, name, kind, partial(make, size)))
        growth = r.seconds, r.seconds / small.seconds, r.output / small.output
        yield row(problem, name, r.vertices, r.rank, *map(figure, growth))


def small(_: list[Path]) -> Iterator[str]:
    yield from header("Task", "Time")
    for name, make in (
        ("A molecule's graph: 30 vertices, 4 rings", inputs.molecule),
        ("A Delaunay graph of 30 vertices", partial(inputs.delaunay, 30)),
    ):
        case, arrays = Case("cycles", name, lb.Graph, make), make()
        seconds, bases = best_time(lambda case=case, arrays=arrays: [case.solve(arrays) for _ in range(200)])
        require(bool(lb.verify(bases[0].source, bases[0], optimal=True)), case, "is not minimal")
        yield row(name, f"{figure(seconds / 200 * 1e3)} ms")
