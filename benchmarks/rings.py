"""Ring families beside a minimum cycle basis, and beside RDKit, in CPU seconds on one thread.

RDKit's `FindRingFamilies` runs RingDecomposerLib. It has no limit on the size, so there we have none either.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import numpy as np
from rdkit import Chem

import loopbasis as lb
from loopbasis import shapes

sys.path.append(str(Path(__file__).parents[1] / "tests"))
sys.path.append(str(Path(__file__).parents[1] / "tests" / "rings"))
from plain_rings import as_molecule, diamond, fullerene, necklace

PEER_SECONDS = 1  # a shape stops growing once RDKit takes this long


def seconds(work: Callable[[], Any], runs: int = 3) -> tuple[float, Any]:
    times = []
    while len(times) < runs and sum(times) < 3:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def shuffled(edges: Any) -> Any:
    rng = np.random.default_rng(0)
    return rng.permutation(rng.permutation(np.max(edges) + 1)[edges])


def heading(*columns: str) -> None:
    print("\n| " + " | ".join(columns) + " |\n|---" + "|--:" * (len(columns) - 1) + "|")


def beside_basis(name: str, source: Any, limit: float | None = None) -> lb.RingFamilies:
    basis, _ = seconds(partial(lb.minimum_cycle_basis, source, max_weight=limit, threads=1))
    ours, found = seconds(partial(lb.ring_families, source, max_weight=limit, threads=1))
    each = ours / len(found) * 1e6
    print(
        f"| {name} | {len(found):,} | {basis:.2f} | {ours:.2f} | {ours / basis:.1f} | {each:.1f} |",
        flush=True,
    )
    return found


def their_families(molecule: Any) -> Any:
    Chem.FindRingFamilies(copy := Chem.Mol(molecule))
    return copy


def check(found: lb.RingFamilies, molecule: Any) -> None:
    theirs = sorted(map(sorted, molecule.GetRingInfo().BondRingFamilies()))
    if sorted(family.edges.tolist() for family in found) != theirs:
        raise SystemExit("RDKit finds other families")


def beside_rdkit(name: str, edges: Any) -> float:
    edges = shuffled(edges)
    theirs, molecule = seconds(partial(their_families, as_molecule(edges)[0]), 1)
    ours, found = seconds(lambda: lb.ring_families(lb.Graph(edges), threads=1))
    check(found, molecule)
    print(
        f"| {name}, {edges.max() + 1:,} atoms | {theirs:.3f} | {ours:.4f} | {theirs / ours:.1f} |", flush=True
    )
    return theirs


def main() -> None:
    heading("Input", "Families", "Basis", "`ring_families`", "Ratio", "µs a family")
    for cells in 12, 17, 24, 34:
        for order, edges in ("", diamond(cells)), (", shuffled", shuffled(diamond(cells))):
            found = beside_basis(f"Diamond to weight 8, {8 * cells**3:,} atoms{order}", lb.Graph(edges), 8)
            if found.sizes() != [(6, 16 * cells**3, 16 * cells**3)]:
                raise SystemExit("diamond has two hexagons for each atom")
    edges = shuffled(diamond(12))
    beside_basis("The first with a tenth of its bonds cut, to 12", lb.Graph(edges[len(edges) // 10 :]), 12)
    beside_basis("Delaunay graph, 100,000 vertices", lb.Graph(*inputs.delaunay(100_000)))
    beside_basis("Torus with lengths, 40,000 vertices", lb.Mesh(*inputs.jittered_torus(40_000)))

    heading("Input", "RDKit", "`ring_families`", "Ratio")
    for name, make, sizes in [
        ("Diamond", diamond, range(3, 9)),
        ("Fullerene", fullerene, [2, 6, 14, 20]),
        ("Necklace", necklace, [70, 300, 1200, 2400]),
        (
            "Square lattice",
            lambda side: lb.Mesh(None, shapes.torus_quads(side, side)).edges,
            [22, 32, 45, 64],
        ),
    ]:
        for size in sizes:
            if beside_rdkit(name, make(size)) > PEER_SECONDS:
                break


if __name__ == "__main__":
    main()
