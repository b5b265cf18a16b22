"""Tiny jobs that between them call every kernel. A test fails if one is missed.

They run as plain Python, and show the types that each kernel is to be compiled for. One that is named
after a command, a method or a flag also tells what to compile ahead when that is given, so it should keep
to the kernels that most inputs need. They stand in the order in which a job would come to them.
"""

import io
import math
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

import loopbasis as lb
from loopbasis import shapes
from loopbasis.arrays import ragged
from loopbasis.model.cycles import lightest_first
from loopbasis.model.skeleton import arrays_of

REHEARSALS: dict[str, Callable[[], object]] = {}

# Thresholds under which a tiny input takes the ways of a large one.
_SWEEP = {"small_steps": -1, "branch_cost": math.inf, "round_steps": 0, "pilot_roots": 2}
_CLUSTERS = _SWEEP | {"cluster_ball": 0, "cluster_steps": 0, "tried_passes": math.inf}
_BRANCH = {"small_steps": -1, "branch_cost": 0}
_CROOKED = _BRANCH | {"crooked_share": 0, "crooked_nodes": 1, "first_slack": 1.01}
_DENSE = _SWEEP | {"dense_degree": 0, "pivot_share": 0, "tied_share": 1}
_PIVOTS = _SWEEP | {"pivot_passes": 0, "landmark_passes": 0, "own_share": 0, "pivot_rounds": 1e9}
_MERGED = _SWEEP | {"detour_credit": -100}
_PACKED = _SWEEP | {"removal_steps": 1, "packing_ratio": 0, "support_share": 0}


def _rehearsal(function: Callable[[], object]) -> None:
    REHEARSALS[function.__name__.replace("_", "-")] = function


def _torus() -> lb.Mesh:
    return lb.Mesh(*shapes.torus(4, 5, jitter=0.3))


def _searched(problem: str, source: lb.Graph | lb.Mesh, *tunings: dict[str, Any]) -> None:
    from loopbasis.search.engine import minimum_basis
    from loopbasis.search.tuning import Tuning

    data = arrays_of(source)
    graph = data.vertex_count, data.ends, data.weights, data.face_edges() if problem == "homology" else None
    for tuning in tunings:
        cycles = minimum_basis(*graph, None, lambda *_: None, tuning=Tuning(**tuning))
        lightest_first(data, cycles, problem, {})


@_rehearsal
def homology() -> None:
    _searched("homology", _torus(), _SWEEP, _BRANCH)


@_rehearsal
def cycles() -> None:
    with_chains = [edge for u, v in combinations(range(4), 2) for edge in [(u, f"{u}{v}"), (f"{u}{v}", v)]]
    _searched("cycles", lb.Graph(with_chains), _SWEEP, _BRANCH)


@_rehearsal
def json() -> None:
    from loopbasis.write.result_json import json_pieces

    list(json_pieces(arrays_of(lb.minimum_homology_basis(_torus()))))


@_rehearsal
def classify() -> None:
    lb.minimum_homology_basis(_torus()).classify()


@_rehearsal
def cuts() -> None:
    lb.minimum_homology_basis(_torus()).cocycles()


@_rehearsal
def verify() -> None:
    lb.verify(_torus(), lb.minimum_homology_basis(_torus()), optimal=True)


@_rehearsal
def cut() -> None:
    lb.cut(_torus())


@_rehearsal
def repair() -> None:
    from loopbasis.surgery.repair import Request, repaired

    repaired(arrays_of(_torus()), Request(thickness=0.1), 1, lambda *_: None)


@_rehearsal
def rings() -> None:
    lb.ring_families(_torus(), 1)


@_rehearsal
def primitive() -> None:
    lb.primitive_rings(lb.Graph([(0, 1)] * 3, shifts=[(0, 0), (1, 0), (0, 1)]), max_weight=6)


@_rehearsal
def mssp() -> None:
    lb.minimum_homology_basis(lb.Mesh(None, shapes.torus_quads(3, 3)), method="mssp")


@_rehearsal
def region_trees() -> None:
    lb.minimum_cycle_basis(_torus(), method="region-trees")


@_rehearsal
def separators() -> None:
    lb.minimum_cycle_basis(_torus(), method="separators")


@_rehearsal
def rare_searches() -> None:
    _searched("homology", _torus(), _CLUSTERS, _PACKED)
    _searched("homology", lb.Mesh(*shapes.torus(6, 7, jitter=0.3)), _CROOKED)
    _searched("cycles", _torus(), _DENSE, _PIVOTS)
    lb.minimum_cycle_basis(lb.Graph([(0, 1), (1, 2), (2, 0)]))
    _searched("cycles", lb.Graph(list(combinations(range(4), 2)), [0, 1, 1, 1, 1, 0]), _MERGED)


@_rehearsal
def solids() -> None:
    _searched("homology", lb.Mesh(None, list(combinations(range(6), 3))[1:]), _SWEEP)


@_rehearsal
def signatures() -> None:
    graph = lb.Graph(list(combinations(range(4), 2)), signatures=np.eye(6, 2, dtype=np.bool_))
    lb.verify(graph, lb.minimum_homology_basis(graph), optimal=True)


@_rehearsal
def many_proofs() -> None:
    from loopbasis.model.homology import Classes
    from loopbasis.verify.support_vectors import small_blocks

    basis = arrays_of(lb.minimum_homology_basis(_torus()))
    classes = Classes(basis.source, "homology", basis.edges)
    list(small_blocks(classes, basis.weights, np.arange(len(basis)), np.zeros(len(basis), np.bool_)))


@_rehearsal
def express() -> None:
    basis = lb.minimum_homology_basis(_torus())
    basis.express(basis[0])


@_rehearsal
def face_queries() -> None:
    from loopbasis.paper import MultipleSourceShortestPaths

    paths = MultipleSourceShortestPaths(lb.Mesh(None, shapes.torus_quads(3, 3)), 0)
    paths.distance(paths.sources[0], 5)


@_rehearsal
def parallel_edges() -> None:
    lb.minimum_cycle_basis(lb.Graph([(0, 1), (0, 1), (1, 2), (2, 0)]), method="region-trees")


@_rehearsal
def polygons() -> None:
    lb.minimum_homology_basis(lb.Mesh(_torus().vertices, shapes.torus_quads(4, 5))).classify()


@_rehearsal
def extremities() -> None:
    lb.cut(_torus(), extremities=1)


@_rehearsal
def crowded_repair() -> None:
    from loopbasis.surgery.crossings import Shape, scene_of, try_places

    shape = Shape(np.eye(3) / 2, np.array([[0, 1, 2]], np.int32))
    try_places(scene_of(shape, shape, 0.0), np.zeros(1, np.int32), np.zeros((1, 1, 3)), 0)


@_rehearsal
def sheets() -> None:
    from loopbasis.surgery.cut import opened

    opened(arrays_of(lb.Mesh(None, [(0, 1, 2), (1, 0, 3), (0, 1, 4)])), 0, 1, lambda *_: None)


@_rehearsal
def uneven_records() -> None:
    axes = "".join(f"property float {axis}\n" for axis in "xyz")
    faces = "element face 2\nproperty list uchar uchar vertex_indices\n"
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex 5\n{axes}{faces}end_header\n"
    body = np.arange(15, dtype="<f4").tobytes() + bytes([3, 0, 1, 2, 4, 0, 2, 3, 4])
    lb.read(io.BytesIO(header.encode() + body), format="ply")


@_rehearsal
def boundaries() -> None:
    lb.read(([(0, 0), (1, 0), (0, 1)], [(0, 1, 2)]))


@_rehearsal
def dense_algebra() -> None:
    from loopbasis.kernels.gf2 import four_russians, identity
    from loopbasis.kernels.gf2_equations import Equations

    four_russians(identity(2), identity(2))
    equations = Equations(ragged([[0, 1], [1, 2], [0, 1, 2]]), np.ones(3, np.bool_))
    equations.solve(np.array([1, 2, 4]), np.zeros(0, np.int64))
