"""The counts and the topology of an input, found without solving it."""

from typing import Any

import numpy as np

from loopbasis.arrays import Ints, pair_keys
from loopbasis.kernels.forest import components
from loopbasis.model.gluing import defects, gluing_of, is_solid, not_a_surface_at
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.nets import is_infinite
from loopbasis.model.skeleton import arrays_of, holding
from loopbasis.search.engine import homology_rank
from loopbasis.surface.embedding import genus_of
from loopbasis.surface.surface import Data, Surface


def describe(source: Data) -> dict[str, Any]:
    """Plain values, ready for JSON. What is not defined for this input is None."""
    data = arrays_of(source)
    leader = components(data.vertex_count, data.ends)
    pieces = _count_leaders(leader)
    cycle_rank = len(data.ends) - data.vertex_count + pieces
    counts = {"vertices": data.vertex_count, "edges": len(data.ends)}
    if isinstance(data, MeshArrays):
        return {"kind": "mesh", **counts, **_mesh_facts(data, leader), "cycle_rank": cycle_rank}
    loops = data.ends[:, 0] == data.ends[:, 1]
    pairs = pair_keys(*data.ends[~loops].T)
    counts |= {"self_loops": int(loops.sum()), "parallel_edges": len(pairs) - len(np.unique(pairs))}
    if isinstance(source, Surface):
        return {
            "kind": "surface",
            **counts,
            **_surface_facts(source),
            "cycle_rank": cycle_rank,
        }
    if is_infinite(data):  # the cell's pieces and cycles are not those of its net
        return {"kind": "graph", **counts, "periodic": True, "components": None, "cycle_rank": None}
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


def _mesh_facts(mesh: MeshArrays, leader: Ints) -> dict[str, Any]:
    gluing = gluing_of(mesh, 1)
    faults, one_sided = defects(mesh, gluing), gluing.windings[2]
    unused = int(np.count_nonzero(np.bincount(mesh.faces.items, minlength=mesh.vertex_count) == 0))
    rim = mesh.ends[gluing.side_counts == 1]
    boundaries = genus = None
    touching = {}
    if not faults:
        rims = np.unique(components(mesh.vertex_count, rim)[rim[:, 0]])
        on_faces = mesh.faces.items[mesh.faces.start[:-1]]
        boundaries = len(rims)
        genus = genus_of(leader, mesh.ends, np.concatenate([on_faces, rims]), on_faces[one_sided])
    elif not_a_surface_at(mesh, gluing_of(mesh)) is None:
        surface = Surface.from_mesh(holding(Mesh, mesh))
        boundaries, genus = len(surface.boundaries), int(surface.genus)
        touching, faults = {"vertices_where_holes_touch": faults[0].places}, []
    return {
        "faces": mesh.face_count,
        "unused_vertices": unused,
        "components": _count_leaders(leader) - unused,
        **({"solid": True} if is_solid(mesh, gluing) else {}),
        "surface": not faults,
        "faults": [fault._asdict() for fault in faults],
        "boundary_edges": len(rim),
        "boundaries": boundaries,
        **touching,
        "orientable": None if (gluing.side_counts > 2).any() else not one_sided.any(),
        "genus": genus,
        "homology_rank": homology_rank(mesh.vertex_count, mesh.ends, mesh.face_edges()),
    }
