"""CPU seconds beside the libraries of two fields: matscipy's ring statistics, and PyPSA's matrix of loops."""

import logging
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from codes import least_cpu

import loopbasis as lb

CUTOFF, LARGEST = 1.85, 11  # for carbon
GRIDS = "case1354pegase", "case9241pegase"


def carbons(files: list[Path]) -> Iterator[tuple[str, Any]]:
    import ase.build
    import ase.io

    diamond = ase.build.bulk("C", cubic=True) * 8
    yield "Diamond, a tenth vacant", diamond[np.random.default_rng(0).random(len(diamond)) > 0.1]
    yield from ((f"`{file.name}`", ase.io.read(file)) for file in files)


def ring_counts(atoms: Any) -> dict[float, int]:
    rings = lb.primitive_rings(lb.read(atoms, cutoff=CUTOFF), max_weight=LARGEST)
    return {size.weight: size.rings for size in rings.sizes()}


def glasses(files: list[Path]) -> Iterator[str]:
    """matscipy's `ring_statistics` searches twice, so its three steps are called here, once each."""
    from matscipy.ffi import distances_on_graph, find_sp_rings
    from matscipy.neighbours import neighbour_list

    def matscipy(atoms: Any) -> dict[float, int]:
        tails, heads, steps = neighbour_list("ijD", atoms, CUTOFF)
        counts = find_sp_rings(tails, heads, steps, distances_on_graph(tails, heads), LARGEST + 1)
        return {size: int(count) for size, count in enumerate(counts[: LARGEST + 1]) if count}

    yield "| Input | Atoms | Rings | matscipy | `read` and `primitive_rings` | Ratio |"
    yield "|---|--:|--:|--:|--:|--:|"
    for name, atoms in carbons(files):
        (theirs, expected), (ours, counts) = (least_cpu(partial(f, atoms)) for f in (matscipy, ring_counts))
        if counts != expected:
            raise SystemExit(f"{name}: matscipy finds the rings {expected}, and we find {counts}")
        times = f"{theirs:.2f} | {ours:.3f} | {theirs / ours:.1f}"
        yield f"| {name} | {len(atoms):,} | {sum(counts.values()):,} | {times} |"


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


def loop_matrix(network: Any) -> Any:
    return lb.minimum_cycle_basis(network).to_sparse()


def grids(_: list[Path]) -> Iterator[str]:
    from pypsa.network.power_flow import find_cycles

    logging.getLogger("pypsa").setLevel(logging.ERROR)
    yield "| Grid | Loops | PyPSA's entries | Ours | PyPSA's `find_cycles` | Our `to_sparse()` | Ratio |"
    yield "|---|--:|--:|--:|--:|--:|--:|"
    for case in GRIDS:
        (network := as_pypsa(case)).determine_network_topology()
        [whole] = network.sub_networks.obj
        theirs, (ours, matrix) = (
            least_cpu(partial(find_cycles, whole))[0],
            least_cpu(partial(loop_matrix, network)),
        )
        if matrix.shape != whole.C.T.shape:
            raise SystemExit(
                f"{case}: PyPSA's matrix has the shape {whole.C.T.shape}, and ours {matrix.shape}"
            )
        times = f"{theirs:.2f} | {ours:.3f} | {theirs / ours:.0f}"
        yield f"| `{case}` | {matrix.shape[0]:,} | {whole.C.nnz:,} | {matrix.nnz:,} | {times} |"
