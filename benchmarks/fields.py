"""The processor's seconds beside each field's own tool. Where both give one answer, they must agree."""

import logging
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import hard
import numpy as np
from measuring import cpu_time
from tables import header, row

import loopbasis as lb

sys.path += [str(Path(__file__).parents[1] / folder) for folder in ("tests", "tests/rings")]
from plain_rings import as_molecule, diamond, fullerene

CUTOFF, LARGEST = 1.85, 11  # for carbon
NOISE = "after_clifford_depolarization", "before_measure_flip_probability", "after_reset_flip_probability"


def table(files: list[Path]) -> Iterator[str]:
    yield from header("Job", "Peer", "Ours", "The peer's", "Over ours", left=2)
    yield from ring_families()
    yield from glasses(files)
    yield from grids()
    yield from codes()
    yield from images_and_points()
    yield from cuts()


def compared(
    job: str, peer: str, ours: Callable[[], Any], theirs: Callable[[], Any], exact: bool = True
) -> str:
    found = ours()  # which also loads the kernels
    own, (other, expected) = cpu_time(ours)[0], cpu_time(theirs)
    if exact and found != expected:
        raise SystemExit(f"{job}: {peer} finds {expected}, and we find {found}")
    return row(job, peer, own, other, other / own)


def ring_families() -> Iterator[str]:
    from rdkit import Chem

    def ours(edges: Any) -> list[list[int]]:
        return sorted(family.edges.tolist() for family in lb.ring_families(lb.Graph(edges), threads=1))

    def theirs(molecule: Any) -> list[list[int]]:
        Chem.FindRingFamilies(copy := Chem.Mol(molecule))
        return sorted(map(sorted, copy.GetRingInfo().BondRingFamilies()))

    for name, edges in ("a diamond", diamond(4)), ("a fullerene", fullerene(14)):
        job = f"Ring families of {name}, {np.max(edges) + 1:,} atoms"
        yield compared(job, "RDKit", partial(ours, edges), partial(theirs, as_molecule(edges)[0]))


def glasses(files: list[Path]) -> Iterator[str]:
    """matscipy's `ring_statistics` searches twice, so its three steps are called here, once each."""
    import ase.build
    import ase.io
    from matscipy.ffi import distances_on_graph, find_sp_rings
    from matscipy.neighbours import neighbour_list

    def ours(atoms: Any) -> dict[float, int]:
        rings = lb.primitive_rings(lb.read(atoms, cutoff=CUTOFF), max_weight=LARGEST)
        return {size.weight: size.rings for size in rings.sizes()}

    def theirs(atoms: Any) -> dict[float, int]:
        tails, heads, steps = neighbour_list("ijD", atoms, CUTOFF)
        counts = find_sp_rings(tails, heads, steps, distances_on_graph(tails, heads), LARGEST + 1)
        return {size: int(count) for size, count in enumerate(counts[: LARGEST + 1]) if count}

    crystal = ase.build.bulk("C", cubic=True) * 8
    carbons = {f"`{file.name}`": ase.io.read(file) for file in files if file.suffix == ".cfg"}
    vacant = crystal[np.random.default_rng(0).random(len(crystal)) > 0.1]
    for name, atoms in (carbons or {"diamond with vacancies": vacant}).items():
        job = f"Primitive rings of {name}, {len(atoms):,} atoms"
        yield compared(job, "matscipy", partial(ours, atoms), partial(theirs, atoms))


def as_pypsa(case: str) -> Any:
    import pandapower.networks
    import pypsa

    net, network = getattr(pandapower.networks, case)(), pypsa.Network()
    network.add("Bus", net.bus.index.astype(str))
    for kind, ends in (
        ("Line", net.line[["from_bus", "to_bus"]]),
        ("Transformer", net.trafo[["hv_bus", "lv_bus"]]),
    ):
        tails, heads = ends.astype(str).to_numpy().T
        network.add(kind, ends.index.astype(str), bus0=tails, bus1=heads, x=0.1, s_nom=1)
    return network


def grids() -> Iterator[str]:
    from pypsa.network.power_flow import find_cycles

    logging.getLogger("pypsa").setLevel(logging.ERROR)
    (network := as_pypsa("case9241pegase")).determine_network_topology()
    [whole], entries = network.sub_networks.obj, lb.minimum_cycle_basis(network).to_sparse().nnz

    def theirs() -> tuple[int, int]:
        find_cycles(whole)
        return tuple(whole.C.T.shape)

    job = f"Loop matrix of 9,241 buses, with {entries:,} entries for PyPSA's {theirs() and whole.C.nnz:,}"
    yield compared(job, "PyPSA", lambda: lb.minimum_cycle_basis(network).to_sparse().shape, theirs)


def codes() -> Iterator[str]:
    import stim

    for distance in 5, 21:
        circuit = stim.Circuit.generated(
            "surface_code:rotated_memory_x", distance=distance, rounds=distance, **dict.fromkeys(NOISE, 0.001)
        )
        model = circuit.detector_error_model(decompose_errors=True)
        for how, source in ("from its model", model), ("once read", lb.read(model)):
            yield compared(
                f"Distance {distance} of a surface code, {how}",
                "Stim",
                lambda source=source: lb.systole(source).weight,
                lambda model=model: len(model.shortest_graphlike_error()),
            )


def images_and_points() -> Iterator[str]:
    import gudhi
    from ripser import ripser

    mask, cloud = hard.rock(72, 3), np.random.default_rng(0).random((1200, 3))
    yield compared(
        "Loops of a porous image, 72 voxels a side",
        "GUDHI's diagram",
        lambda: lb.minimum_homology_basis(lb.Mesh.from_image(mask), threads=1),
        lambda: gudhi.CubicalComplex(top_dimensional_cells=1.0 - mask).persistence(2),
        exact=False,
    )
    tasks = partial(lb.persistent_loops, cloud), partial(ripser, cloud)
    yield compared("Persistent loops of 1,200 points", "Ripser's diagram", *tasks, exact=False)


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


def cuts() -> Iterator[str]:
    import gmsh

    def theirs() -> int:
        gmsh.clear()
        gmsh.open(str(path))
        gmsh.model.mesh.addHomologyRequest("Cohomology", [1], [], [1])
        return len(gmsh.model.mesh.computeHomology())

    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    with tempfile.TemporaryDirectory() as folder:
        job = f"Cuts in a file of {air_round_coils(path := Path(folder, 'air.msh')):,} tetrahedra"
        yield compared(
            job, "Gmsh", lambda: lb.minimum_homology_basis(path, threads=1).cocycles().shape[0], theirs
        )
