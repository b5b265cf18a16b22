"""A basis and its cuts, as groups of lines in the Gmsh file that the mesh came from."""

from collections.abc import Iterator
from itertools import count, pairwise
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Ints
from loopbasis.errors import InputError, option
from loopbasis.kernels.polygons import next_corners
from loopbasis.model.cycles import Cycles
from loopbasis.model.gmsh_layout import GmshLayout
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.write.gmsh_lines import Group, gmsh_pieces


def required_gmsh(source: SkeletonArrays) -> bytes:
    if not isinstance(source, MeshArrays) or source.gmsh is None:
        raise InputError(
            "a .msh file repeats the input, which must be a Gmsh mesh; write .vtk, .obj or .json"
        )
    if source.steps.get("periodic") or any(map(source.changes.get, ("vertices_welded", "seams_closed"))):
        raise InputError(
            "nodes were joined in reading, so the loops do not follow the file's own edges; write .vtk or "
            f".json, or read it with {option('weld', False)} and {option('periodic', False)}"
        )
    return source.gmsh


def with_loops(basis: Cycles, cocycles: Any) -> Iterator[bytes]:
    from loopbasis.read.meshes.gmsh.layout import layout_of

    source = basis.source
    file, points = layout_of(required_gmsh(source)), source.points_in_space()
    assert points is not None
    steps = np.c_[basis.vertices, basis.vertices[next_corners(basis.edges)]]
    loops = [steps[first:last] for first, last in pairwise(basis.edges.start.tolist())]
    groups = list(map(Group, _names(file, "loop_", 0), loops))
    if cocycles is not None:
        prefix = f"H^1{{{_domain(file, source.steps.get('region'))}}}"
        groups += map(Group, _names(file, prefix, 1), _directed(cocycles, source.ends))
    return gmsh_pieces(file, points, groups)


def _names(file: GmshLayout, prefix: str, first: int) -> Iterator[str]:
    """Those that the file has from an earlier run are passed over."""
    taken = set(file.names.values())
    return (name for number in count(first) if (name := f"{prefix}{number}") not in taken)


def _domain(file: GmshLayout, region: str | list[str] | None) -> str:
    """As Gmsh names it: by the tags of its physical groups, or 0 for the whole mesh."""
    tags = {name: str(tag) for (_, tag), name in sorted(file.names.items())}
    return ",".join(
        tags.get(name, name) for name in ([region] if isinstance(region, str) else region or ["0"])
    )


def _directed(cocycles: Any, ends: Ints) -> Iterator[Array]:
    for first, last in pairwise(cocycles.indptr.tolist()):
        lines, values = ends[cocycles.indices[first:last]], cocycles.data[first:last]
        yield np.where(values[:, None] > 0, lines, lines[:, ::-1]).repeat(np.abs(values), axis=0)
