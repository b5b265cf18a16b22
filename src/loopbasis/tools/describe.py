"""The counts and the topology of an input, found without solving it."""

from typing import Any

import numpy as np

from loopbasis.arrays import Ints, Longs, Ragged
from loopbasis.kernels.forest import components
from loopbasis.model import Graph, Mesh
from loopbasis.search.engine import homology_rank
from loopbasis.surface.gluing import Gluing
from loopbasis.surface.surface import Surface
from loopbasis.tools.sheets import not_a_surface_at, sheets_of


def describe(data: Graph | Mesh | Surface) -> dict[str, Any]:
    """Plain values, ready for JSON. What is not defined for this input is None."""
    leader = components(data._vertex_count, data._ends)
    pieces = _count_leaders(leader)
    cycle_rank = len(data._ends) - data._vertex_count + pieces
    counts = {"vertices": data._vertex_count, "edges": len(data._ends)}
    if isinstance(data, Mesh):
        return {"kind": "mesh", **counts, **_mesh_facts(data, leader), "cycle_rank": cycle_rank}
    ends = np.sort(data._ends, axis=1).astype(np.int64)
    loops = ends[:, 0] == ends[:, 1]
    pairs = ends[~loops] @ [data._vertex_count, 1]
    counts |= {"self_loops": int(loops.sum()), "parallel_edges": len(pairs) - len(np.unique(pairs))}
    if isinstance(data, Surface):
        return {"kind": "surface", **counts, **_surface_facts(data), "cycle_rank": cycle_rank}
    return {"kind": "graph", **counts, "components": pieces, "cycle_rank": cycle_rank}


def _surface_facts(surface: Surface) -> dict[str, Any]:
    return {
        "faces": len(surface.faces) - len(surface.boundaries),
        "components": int(surface.components),
        "boundaries": len(surface.boundaries),
        "orientable": bool(surface.orientable),
        "genus": int(surface.genus),
        "homology_rank": surface.homology_rank,
    }


def _count_leaders(leader: Ints) -> int:
    return int(np.count_nonzero(leader == np.arange(len(leader))))


def _mesh_facts(mesh: Mesh, leader: Ints) -> dict[str, Any]:
    gluing = Gluing(mesh)
    faults, one_sided = gluing.faults(), gluing.one_sided_faces()
    unused = int(np.count_nonzero(np.bincount(mesh._faces.items, minlength=mesh._vertex_count) == 0))
    rim = mesh._ends[gluing.side_counts == 1]
    boundaries = genus = None
    touching = {}
    if not faults:
        rims = np.unique(components(mesh._vertex_count, rim)[rim[:, 0]])
        boundaries, genus = len(rims), _genus(mesh, leader, rims, np.flatnonzero(one_sided))
    elif not_a_surface_at(mesh, sheets_of(mesh)) is None:
        surface = Surface.from_mesh(mesh)
        boundaries, genus = len(surface.boundaries), int(surface.genus)
        touching, faults = {"vertices_where_holes_touch": faults[0].places}, []
    return {
        "faces": len(one_sided),
        "unused_vertices": unused,
        "components": _count_leaders(leader) - unused,
        "surface": not faults,
        "faults": [fault._asdict() for fault in faults],
        "boundary_edges": len(rim),
        "boundaries": boundaries,
        **touching,
        "orientable": None if (gluing.side_counts > 2).any() else not one_sided.any(),
        "genus": genus,
        "homology_rank": homology_rank(
            mesh._vertex_count, mesh._ends, Ragged(mesh._faces.start, mesh._sides)
        ),
    }


def _genus(mesh: Mesh, leader: Ints, rims: Ints, one_sided_faces: Longs) -> int:
    """By Euler's formula: the handles of the orientable components plus the cross-caps of the others."""
    face_leader = leader[mesh._faces.items[mesh._faces.start[:-1]]]
    vertices, edges, faces, caps = (
        np.bincount(cells, minlength=len(leader))
        for cells in (leader, leader[mesh._ends[:, 0]], face_leader, leader[rims])
    )
    per_unit = np.full(len(leader), 2)
    per_unit[face_leader[one_sided_faces]] = 1
    return int(((2 - (vertices - edges + faces + caps)) // per_unit)[faces > 0].sum())
