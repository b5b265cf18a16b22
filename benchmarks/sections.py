"""The tables of loopbasis alone. Each section takes the files that were named, and yields Markdown."""

import statistics
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

import awkward
import hard
from cases import Case, file_cases, measure
from measuring import in_fresh_process
from tables import header, row

import loopbasis as lb

LEAST_FILE_VERTICES = 5_000


def is_large_mesh(case: Case) -> bool:
    points = case.make()[0]
    return case.kind is lb.Mesh and points is not None and len(points) > LEAST_FILE_VERTICES


def large(_: list[Path]) -> Iterator[str]:
    torus = partial(Case, "homology", "Torus", lb.Mesh)
    cases = [torus(partial(hard.torus, size, 1)) for size in (10**5, 10**6, 10**7)]
    cases.append(Case("cycles", "Delaunay graph", lb.Graph, partial(hard.delaunay, 10**6, 0)))
    columns = "Vertices", "Seconds", "In D", "Shuffled, in D", "Two threads' gain", "Peak MB"
    yield from header("Problem", "Input", *columns, left=2)
    for case in cases:
        r = in_fresh_process(measure, case, True, True)
        times = r.seconds, r.seconds / r.unit, r.shuffled, r.one_thread / r.seconds
        yield row(case.problem, case.name, r.vertices, *times, r.megabytes)


def hard_families(_: list[Path]) -> Iterator[str]:
    yield from header(
        "Problem", "Family", "Vertices", "Rank", "Seconds", "Worst, in D", "Proof, in D", left=2
    )
    for problem, kind, families in ("homology", lb.Mesh, hard.MESHES), ("cycles", lb.Graph, hard.GRAPHS):
        for family, size in families.items():
            usual, *others = (
                measure(
                    Case(problem, family.__name__, kind, partial(family, int(size * share) // 16 * 16, seed)),
                    proof_seconds=10 * (share == 1),
                )
                for seed, share in enumerate([1, 0.8, 1.2])
            )
            worst, proof = max(r.seconds / r.unit for r in (usual, *others)), usual.proof
            cells = usual.vertices, usual.rank, usual.seconds, worst, proof / usual.unit if proof else ""
            yield row(problem, f"`{family.__name__}`", *cells)


def meshes(files: list[Path]) -> Iterator[str]:
    yield from header("Problem", "Meshes", "Least, in D", "Median", "Worst", "Which is")
    ratios: dict[str, dict[str, float]] = defaultdict(dict)
    for case in filter(is_large_mesh, chain.from_iterable(map(file_cases, files))):
        r = measure(case, shuffle=True, proof_seconds=1)
        ratios[case.problem][case.name] = r.seconds / r.unit
    for problem, each in ratios.items():
        spread = (f(each.values()) for f in (min, statistics.median, max))
        yield row(problem, len(each), *spread, f"`{max(each, key=each.__getitem__)}`")


def growing(_: list[Path]) -> Iterator[str]:
    yield from header("Problem", "Input", "Vertices", "In D", "Growth of the time", "Of the output", left=2)
    for problem, name, kind, make, size in awkward.FAMILIES:
        small, r = (
            measure(Case(problem, name, kind, partial(make, n)), proof_seconds=1) for n in (size // 4, size)
        )
        yield row(
            problem, name, r.vertices, r.seconds / r.unit, r.seconds / small.seconds, r.output / small.output
        )
