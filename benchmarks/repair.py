"""What `repair` costs beside solving the same mesh, where it finds no room, and what `cut` leaves crushed.

Usage: python benchmarks/repair.py [MESH ...]
Without files it takes a gyroid of 200,000 vertices, and generated bodies with long limbs.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from inputs import gyroid
from measuring import best_time

import loopbasis as lb
from loopbasis.api.describe import describe

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import bodies


def repair_row(mesh: lb.Mesh) -> tuple[str, lb.Mesh]:
    solving = best_time(lambda: lb.minimum_homology_basis(mesh), 3)[0]
    seconds, fixed = best_time(lambda: lb.repair(mesh, genus=0), 3)
    assert describe(fixed.mesh)["genus"] == 0
    thin = best_time(lambda: lb.repair(mesh, genus=0, thickness=0), 3)[0]
    short, crossing = (sum(getattr(c, fault) for c in fixed.changes) for fault in ("short", "crosses"))
    times = f"{solving:.2f} | {thin:.2f} | {seconds:.2f} | {seconds / solving:.1f}"
    return f"{len(fixed.loops):,} | {times} | {short} | {crossing}", fixed.mesh


def crushed_row(mesh: lb.Mesh) -> str:
    """For one piece of triangles."""
    if not isinstance(mesh.faces, np.ndarray) or mesh.faces.shape[1] != 3 or describe(mesh)["components"] > 1:
        return " | "
    return " | ".join(f"{bodies.crushed(lb.cut(mesh, extremities=count).mesh):.1%}" for count in (0, 8))


def main() -> None:
    warnings.simplefilter("ignore", lb.InputWarning)
    lb.repair(gyroid(2, 40), genus=0)  # loads the compiled kernels
    columns = [
        "Vertices",
        "Handles",
        "Solve, s",
        "Thickness 0, s",
        "Repair, s",
        "Ratio",
        "Too thin",
        "Crossing",
    ]
    columns += ["Crushed", "With 8 extremities"]
    print(f"| Input | {' | '.join(columns)} |\n| --- |{' --: |' * len(columns)}")
    for name in sys.argv[1:] or ["gyroid"]:
        mesh = lb.read(name if sys.argv[1:] else gyroid())
        assert isinstance(mesh, lb.Mesh)
        timings, fixed = repair_row(mesh)
        shares = crushed_row(fixed) if sys.argv[1:] else " | "
        print(f"| {Path(name).name} | {describe(mesh)['vertices']:,} | {timings} | {shares} |", flush=True)
    limbs = {f"body with {count} limbs": bodies.star(count, count, 2) for count in (4, 5, 6)}
    for name, shape in (
        {} if sys.argv[1:] else (limbs | {"animal": bodies.animal(2), "hand": bodies.hand(2)}).items()
    ):
        print(f"| {name} | {len(shape[0]):,} | | | | | | | | {crushed_row(lb.Mesh(*shape))} |", flush=True)


if __name__ == "__main__":
    main()
