"""Images, points and cuts, each beside the field's own tool. Times are the processor's, on one thread.

Usage: python benchmarks/fronts.py [images] [points] [cuts] [memory]
"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from measuring import forget_peak, in_fresh_process, peak_megabytes
from scipy.ndimage import gaussian_filter

import loopbasis as lb


def row(name: str, ours: Callable[[], Any], theirs: Callable[[], Any], runs: int = 3) -> None:
    """The two take turns, after a first run that loads our kernels."""
    found, times = ours(), np.zeros((runs, 2))
    for run, side in np.ndindex(times.shape):
        start = time.process_time()
        (ours, theirs)[side]()
        times[run, side] = time.process_time() - start
    own, other = times.min(axis=0)
    print(f"| {name} | {len(found):,} | {own:.2f} | {other:.2f} | {own / other:.2f} |", flush=True)


def images() -> None:
    import gudhi

    for seed in range(4):
        mask = gaussian_filter(np.random.default_rng(seed).standard_normal((72, 72, 72)), 2.5) > 0
        row(
            f"Porous cube of 72, seed {seed}; GUDHI's diagram",
            lambda mask=mask: lb.minimum_homology_basis(lb.Mesh.from_image(mask), threads=1),
            lambda mask=mask: gudhi.CubicalComplex(top_dimensional_cells=1.0 - mask).persistence(2),
            runs=2,
        )


def points() -> None:
    from ripser import ripser

    rng = np.random.default_rng(0)
    u, v = rng.uniform(0, 2 * np.pi, (2, 1200))
    clouds = {
        "in a cube": rng.random((1200, 3)),
        "on a torus": np.c_[(2 + np.cos(v)) * np.cos(u), (2 + np.cos(v)) * np.sin(u), np.sin(v)],
        "near a circle": np.c_[np.cos(u), np.sin(u)] + rng.normal(0, 0.1, (1200, 2)),
    }
    for name, cloud in clouds.items():
        tasks = (lambda task=task, cloud=cloud: task(cloud) for task in (lb.persistent_loops, ripser))
        row(f"1,200 points {name}; Ripser's diagram", *tasks, runs=2)


def air_round_coils(path: Path) -> int:
    """Write a box without three rings. Returns the number of tetrahedra."""
    import gmsh

    shapes = gmsh.model.occ
    rings = [(3, shapes.addTorus(0, 0, height, 1, 0.2)) for height in (-0.8, 0, 0.8)]
    [(_, air)] = shapes.cut([(3, shapes.addBox(-2, -2, -2, 4, 4, 4))], rings)[0]
    shapes.synchronize()
    gmsh.model.addPhysicalGroup(3, [air], 1, "air")
    gmsh.option.setNumber("Mesh.MeshSizeMax", 0.14)
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    return len(gmsh.model.mesh.getElementsByType(4)[0])


def cuts() -> None:
    import gmsh

    def ours() -> lb.Basis:
        basis = lb.minimum_homology_basis(path, threads=1)
        sizes["ours"] = np.diff(basis.cocycles().indptr).tolist()
        return basis

    def theirs() -> None:
        gmsh.clear()
        gmsh.open(str(path))
        gmsh.model.mesh.addHomologyRequest("Cohomology", [1], [], [1])
        groups = gmsh.model.mesh.computeHomology()
        curves = [gmsh.model.getEntitiesForPhysicalGroup(*group)[0] for group in groups]
        sizes["Gmsh's"] = [len(gmsh.model.mesh.getElementsByType(1, curve)[0]) for curve in curves]

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    with tempfile.TemporaryDirectory() as folder:
        path, sizes = Path(folder, "air.msh"), {}
        row(f"{air_round_coils(path):,} tetrahedra, read; Gmsh's cohomology", ours, theirs, runs=2)
    print(f"\nEdges in each cut: {sizes}\n")


def peak_for(path: Path) -> str:
    lb.minimum_homology_basis(lb.Mesh.from_image(np.pad([[0]], 1, constant_values=1)))
    forget_peak()
    before, basis = peak_megabytes(), lb.minimum_homology_basis(path)
    return f"{basis.source}, {len(basis)} loops, {peak_megabytes() - before:.0f} MB more at the peak"


def memory() -> None:
    import nibabel

    vessels = np.zeros((512, 512, 512), np.uint8)
    for axis, a, b in np.ndindex(3, 2, 2):
        np.moveaxis(vessels, axis, 0)[:, 30 + a :: 150, 30 + b :: 150] = 1
    with tempfile.TemporaryDirectory() as folder:
        nibabel.save(nibabel.Nifti1Image(vessels, np.eye(4)), path := Path(folder, "vessels.nii.gz"))
        print(f"\n{vessels.sum():,} solid voxels in a box of 134 MB: {in_fresh_process(peak_for, path)}")


if __name__ == "__main__":
    print("| Input; the other tool | Loops | Ours, s | Theirs, s | Ratio |\n| --- | --: | --: | --: | --: |")
    for part in sys.argv[1:] or ["images", "points", "cuts", "memory"]:
        {"images": images, "points": points, "cuts": cuts, "memory": memory}[part]()
