"""Lines and beams, as edges. Among faces, each is a face of two corners, which bounds nothing."""

from collections import Counter
from dataclasses import replace

import numpy as np

from loopbasis.arrays import Ints, Ragged, joined, pair_keys
from loopbasis.model.appearance import carried
from loopbasis.model.graph import Graph, GraphArrays
from loopbasis.model.mesh_arrays import MeshArrays, with_faces
from loopbasis.model.skeleton import holding
from loopbasis.model.weld import coordinates_of, first_equal, in_use


def with_lines(mesh: MeshArrays, lines: Ints, weld: bool) -> MeshArrays:
    """Those that are no edges yet, each once. If `weld`, an end of no face joins a vertex in its place."""
    lines = _new(lines, mesh.ends)
    if weld and len(lines):
        on_face = in_use(mesh)
        order = np.argsort(~on_face, kind="stable")
        place = np.empty(len(order), np.int32)
        place[order] = order[first_equal(coordinates_of(mesh)[order])]
        fresh = _new(np.where(on_face, np.arange(len(place)), place)[lines].astype(np.int32), mesh.ends)
        fresh = fresh[~np.isin(pair_keys(*place[fresh].T), pair_keys(*place[mesh.ends].T))]
        if not np.array_equal(fresh, lines):
            changes = Counter(mesh.changes) + Counter(
                vertices_welded=len(np.setdiff1d(lines[~on_face[lines]], fresh))
            )
            mesh, lines = replace(mesh, steps={"weld": "auto", **mesh.steps}, changes=changes), fresh
    if not len(lines):
        return mesh
    faces = joined([mesh.faces, Ragged(2 * np.arange(len(lines) + 1), lines.ravel())])
    # Each looks like the first face.
    old_faces = np.pad(np.arange(mesh.face_count), (0, len(lines)))
    old_corners = np.pad(np.arange(len(mesh.sides)), (0, lines.size))
    look = carried(mesh.appearance, slice(None), old_faces, old_corners) if mesh.face_count else None
    return with_faces(mesh, faces, appearance=look)


def _new(lines: Ints, edges: Ints) -> Ints:
    """The `edges` are sorted."""
    keys, known = pair_keys(*lines.T), np.append(pair_keys(*edges.T), -1)
    first = np.sort(np.unique(keys, return_index=True)[1])
    is_new = (known[np.searchsorted(known[:-1], keys)] != keys) & (lines[:, 0] != lines[:, 1])
    found: Ints = lines[first[is_new[first]]]
    return found


def as_graph(mesh: MeshArrays) -> Graph:
    """Of a mesh that has only lines. Its steps say all, as a graph has no defaults for welding."""
    own = ("vertex_count", "ends", "weights", "attributes", "points", "changes")
    steps = {"weight": "length", "weld": False, **mesh.steps}
    return holding(Graph, GraphArrays(steps=steps, **{name: getattr(mesh, name) for name in own}))
