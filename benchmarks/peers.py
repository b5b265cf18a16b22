"""Other libraries on the same inputs. Each runs in a process of its own, which is ended at a time limit."""

import importlib.util
import multiprocessing
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import numpy as np
from measuring import best_time

MEMORY_LIMIT = 8 * 10**9


class Outcome(NamedTuple):
    seconds: float
    rank: int
    total_weight: float


def igraph(count: int, edges: Any) -> tuple[int, float]:
    import igraph

    cycles = igraph.Graph(n=count, edges=edges).minimum_cycle_basis()
    return len(cycles), sum(map(len, cycles))


def networkx(count: int, edges: Any) -> tuple[int, float]:
    import networkx

    cycles = networkx.minimum_cycle_basis(networkx.Graph(edges.tolist()))
    return len(cycles), sum(map(len, cycles))


def rdkit(count: int, edges: Any) -> tuple[int, float]:
    """Its smallest set of smallest rings, which is not always a minimum basis."""
    from rdkit import Chem

    molecule = Chem.RWMol()
    for _ in range(count):
        molecule.AddAtom(Chem.Atom(0))
    for u, v in edges.tolist():
        molecule.AddBond(u, v, Chem.BondType.SINGLE)
    rings = Chem.GetSSSR(molecule)
    return len(rings), sum(map(len, rings))


def meshlib(vertices: Any, triangles: Any) -> tuple[int, float]:
    """Its tunnel loops, a heuristic, with edge lengths as the metric."""
    from meshlib import mrmeshnumpy, mrmeshpy

    mesh = mrmeshnumpy.meshFromFacesVerts(triangles.astype(np.int32), vertices.astype(np.float32))
    loops = mrmeshpy.detectBasisTunnels(mrmeshpy.MeshPart(mesh), mrmeshpy.edgeLengthMetric(mesh))
    return len(loops), sum(mrmeshpy.calcPathLength(loop, mesh) for loop in loops)


Peer = Callable[[Any, Any], tuple[int, float]]
MODULES = {igraph: "igraph", networkx: "networkx", rdkit: "rdkit.Chem", meshlib: "meshlib.mrmeshnumpy"}


def run(peer: Peer, arguments: tuple[Any, Any], limit: float) -> Outcome | str:
    """What the peer found, or else a word on why it found nothing."""
    if not importlib.util.find_spec(peer.__name__):
        return "not installed"
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs, peer, arguments, limit))
    child.start()
    theirs.close()
    try:
        ours.recv()  # it has started, and imported the library
        return ours.recv() if ours.poll(limit) else f"> {limit:g}"
    except EOFError:
        return "failed"
    finally:
        child.kill()
        child.join()


def _serve(pipe: Connection, peer: Peer, arguments: tuple[Any, Any], limit: float) -> None:
    import resource

    importlib.import_module(MODULES[peer])
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    pipe.send(None)
    try:
        seconds, found = best_time(lambda: peer(*arguments), min(0.3, limit / 10))
        pipe.send(Outcome(seconds, *found))
    except (MemoryError, RuntimeError, ValueError):
        pipe.send("failed")
