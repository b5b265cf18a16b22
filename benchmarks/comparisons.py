"""The tables and the plot that set loopbasis beside its peers."""

import statistics
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import numpy as np
import peers
from cases import Case, Result, file_cases, measure, require
from measuring import numbered
from sections import is_large_mesh
from tables import figure, header, row

import loopbasis as lb

PLOT = Path(__file__).parent.parent / "docs" / "performance.svg"
LIMITS = {peers.igraph: 20.0, peers.networkx: 3.0, peers.rdkit: 3.0}
NAMES = {
    peers.igraph: "igraph",
    peers.networkx: "networkx",
    peers.rdkit: "RDKit",
    peers.meshlib: "MeshLib (heuristic)",
}


def cycle_peers(files: list[Path]) -> Iterator[str]:
    yield from header("Graph", "Vertices", "loopbasis", "igraph", "Over ours", "networkx", "RDKit")
    for case in (case for path in files for case in file_cases(path) if case.kind is lb.Graph):
        case, graph = _simple(case)
        ours = measure(case, shuffle=True)
        outcomes = [_cycle_peer(peer, case, graph, ours, limit) for peer, limit in LIMITS.items()]
        cells = [_cell(outcome, ours) for outcome in outcomes]
        gain = figure(outcomes[0].seconds / ours.seconds) if isinstance(outcomes[0], peers.Outcome) else ""
        yield row(f"`{case.name}`", ours.vertices, ours.seconds, cells[0], gain, *cells[1:])


def homology_peers(files: list[Path]) -> Iterator[str]:
    """On the meshes where MeshLib finds as many loops as the basis has."""
    cases = [
        Case("homology", "Jittered torus", lb.Mesh, partial(inputs.jittered_torus, 300_000)),
        Case("homology", "Gyroid", lb.Mesh, inputs.gyroid),
    ]
    ratios = []
    for case in cases + [case for path in files for case in file_cases(path)[:1] if _suits_meshlib(case)]:
        ours, theirs = measure(case, proof_seconds=0), peers.run(peers.meshlib, case.make(), 60)
        if isinstance(theirs, peers.Outcome) and theirs.rank == ours.rank > 0:
            ratios.append((theirs.seconds / ours.seconds, theirs.total_weight / ours.total_weight))
    yield from header(f"MeshLib over loopbasis, on {len(ratios)} meshes", "Least", "Median", "Most")
    for name, column in zip(("Time", "Length of the loops"), zip(*ratios, strict=True), strict=False):
        yield row(name, min(column), statistics.median(column), max(column))


def growth(_: list[Path]) -> Iterator[str]:
    curves: dict[str, dict[str, list[tuple[int, float]]]] = defaultdict(lambda: defaultdict(list))
    cycles, loops = (
        curves["Cycle basis of a Delaunay graph, unit weights"],
        curves["Homology basis of a jittered torus"],
    )
    running = list(LIMITS)
    for size in 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000:
        case, graph = _simple(Case("cycles", "Delaunay graph", lb.Graph, partial(inputs.delaunay, size)))
        ours = measure(case)
        cycles["loopbasis"].append((ours.vertices, ours.seconds))
        for peer in list(running):
            if isinstance(theirs := _cycle_peer(peer, case, graph, ours, 10), peers.Outcome):
                cycles[NAMES[peer]].append((ours.vertices, theirs.seconds))
            else:
                running.remove(peer)
        case = Case("homology", "Jittered torus", lb.Mesh, partial(inputs.jittered_torus, size, 1))
        ours = measure(case)
        loops["loopbasis"].append((ours.vertices, ours.seconds))
        if isinstance(theirs := peers.run(peers.meshlib, case.make(), 60), peers.Outcome):
            loops[NAMES[peers.meshlib]].append((ours.vertices, theirs.seconds))
    _draw(curves)
    yield f"![Seconds against vertices, on logarithmic axes]({PLOT.name})"


def _simple(case: Case) -> tuple[Case, tuple[int, Any]]:
    """With unit weights and neither self-loops nor parallel edges, which is all that some peers take."""
    count, ends = numbered(lb.Graph(*case.make()))
    edges = np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]]), axis=0).astype(np.int64)
    return case._replace(make=partial(tuple, (edges, None))), (count, edges)


def _cycle_peer(
    peer: peers.Peer, case: Case, graph: tuple[int, Any], ours: Result, limit: float
) -> peers.Outcome | str:
    theirs = peers.run(peer, graph, limit)
    if isinstance(theirs, peers.Outcome) and theirs.rank == ours.rank:
        exact = peer is not peers.rdkit
        holds = (
            theirs.total_weight == ours.total_weight if exact else theirs.total_weight >= ours.total_weight
        )
        require(holds, case, f"disagrees with {NAMES[peer]}")
    return theirs


def _cell(theirs: peers.Outcome | str, ours: Result) -> str:
    if isinstance(theirs, str):
        return theirs
    return figure(theirs.seconds) + (
        "" if theirs[1:] == (ours.rank, ours.total_weight) else ", not a minimum basis"
    )


def _suits_meshlib(case: Case) -> bool:
    faces = case.make()[1]
    return is_large_mesh(case) and isinstance(faces, np.ndarray) and faces.shape[1] == 3


def _draw(curves: dict[str, dict[str, list[tuple[int, float]]]]) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    picture = Figure((10, 4), layout="constrained")
    for axes, (title, lines) in zip(
        picture.subplots(1, len(curves), sharey=True), curves.items(), strict=True
    ):
        for name, points in lines.items():
            axes.loglog(*zip(*points, strict=True), "o-", label=name, markersize=4)
        axes.set(title=title, xlabel="Vertices", ylabel="Seconds")
        axes.grid(alpha=0.3)
        axes.legend()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "loopbasis"}):
        picture.savefig(PLOT, metadata={"Date": None, "Creator": None})
