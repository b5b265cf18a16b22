"""What `repair` costs, and how good the seams of `cut` are."""

import sys
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from measuring import best_time
from tables import header, row

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model.skeleton import arrays_of
from loopbasis.surgery.seams import pruned

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from bodies import crushed

SCANS = "rolling_stage.obj", "botijo.obj", "kitten.obj", "fertility.off"  # closed, and each in one piece


def breadth_first_edges(links: Iterable[tuple[int, list[int]]]) -> set[int]:
    """The links, given as (number, ends), that make a breadth-first spanning forest."""
    neighbours = defaultdict(list)
    for edge, (u, v) in links:
        neighbours[u].append((v, edge))
        neighbours[v].append((u, edge))
    seen, forest = set(), set()
    for root in sorted(neighbours):
        queue = deque([] if root in seen else [root])
        seen.add(root)
        while queue:
            for v, edge in neighbours[queue.popleft()]:
                if v not in seen:
                    seen.add(v)
                    forest.add(edge)
                    queue.append(v)
    return forest


def tree_cotree_length(mesh: lb.Mesh) -> float:
    """For a closed surface."""
    ends = mesh.edges.tolist()
    number = {frozenset(pair): edge for edge, pair in enumerate(ends)}
    beside = defaultdict(list)
    for face, corners in enumerate(mesh.faces):
        for side in zip(corners.tolist(), np.roll(corners, -1).tolist(), strict=True):
            if side[0] != side[1]:
                beside[number[frozenset(side)]].append(face)
    tree = breadth_first_edges(enumerate(ends))
    cotree = breadth_first_edges(link for link in beside.items() if link[0] not in tree)
    seams = np.array([edge not in cotree for edge in range(len(ends))])
    return float(mesh.weights[pruned(arrays_of(mesh).vertex_count, arrays_of(mesh).ends, seams)].sum())


def table(files: list[Path]) -> Iterator[str]:
    yield from header("Scan", "Handles", "`repair`, in solves", "Seams", "Crushed", "With 8 extremities")
    scans = {f"`{path.name}`": lb.read(path) for path in files if path.name in SCANS}
    for name, mesh in (scans or {"Pretzel": lb.Mesh(*shapes.pretzel(8))}).items():
        seconds, fixed = best_time(partial(lb.repair, mesh, genus=0))
        solving, seams = (
            best_time(partial(lb.minimum_homology_basis, mesh))[0],
            lb.cut(mesh, extremities=0).length,
        )
        shares = (f"{crushed(lb.cut(fixed.mesh, extremities=count).mesh):.1%}" for count in (0, 8))
        yield row(name, len(fixed.loops), seconds / solving, seams / tree_cotree_length(mesh), *shares)
