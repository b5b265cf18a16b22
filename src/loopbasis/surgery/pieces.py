"""A surface's pieces: the largest, and on which side of each the solid lies."""

from dataclasses import replace

import numpy as np

from loopbasis.arrays import Flags, Floats, Ragged, spans, starts_of
from loopbasis.kernels.triangulation import in_unit_box
from loopbasis.model.appearance import carried
from loopbasis.model.gluing import Gluing, gluing_of
from loopbasis.model.mesh_arrays import mesh_arrays, with_lengths_of
from loopbasis.surgery.caps import centres, vector_areas
from loopbasis.surgery.split import Split


def largest_piece(whole: Split) -> Split:
    """The piece with the most area, or without coordinates the most faces. Other vertices are dropped."""
    mesh = whole.mesh
    sheet, space = gluing_of(mesh).windings[0], mesh.points_in_space()
    if not sheet.any():
        return whole
    areas = None if space is None else np.linalg.norm(vector_areas(in_unit_box(space), mesh.faces), axis=1)
    faces = np.flatnonzero(sheet == np.bincount(sheet, areas).argmax())
    sizes = np.diff(mesh.faces.start)[faces]
    corners = spans(mesh.faces.start[faces], sizes)
    vertices, items = np.unique(mesh.faces.items[corners], return_inverse=True)
    points = None if mesh.points is None else mesh.points[vertices]
    new = mesh_arrays(points, Ragged(starts_of(sizes), items.astype(np.int32)), len(vertices))
    edges = np.setdiff1d(mesh.sides[corners], [-1])  # renumbering has kept their order
    new = with_lengths_of(new, mesh, edges)
    new = replace(
        new, weights=mesh.weights[edges], appearance=carried(mesh.appearance, vertices, faces, corners)
    )
    return Split(new, whole.vertices[vertices], whole.edges[edges], whole.faces[faces])


def faces_outward(points: Floats, closed: Gluing, reverse: Flags) -> Flags:
    """Per face, whether its front looks away from the solid, once those in `reverse` are turned over.

    A piece encloses solid, unless it is a cavity: within another's bounds, and wound against that.
    """
    faces, (_, sheet) = closed.faces, np.unique(closed.windings[0], return_inverse=True)
    middles = centres(points, faces)
    cones = (middles * vector_areas(points, faces)).sum(axis=1)
    volume = np.bincount(sheet, np.where(reverse, -cones, cones))
    outward = volume >= 0
    if outward.any() and not outward.all():
        bounds = np.full((len(volume), 6), np.inf)
        np.minimum.at(bounds, sheet[closed.face_of], np.hstack([points, -points])[faces.items])
        order = np.argsort(-np.abs(volume), kind="stable")
        ordered = bounds[order]
        for piece in order.tolist():
            outward[piece] = outward[order[(ordered <= bounds[piece]).all(axis=1).argmax()]]
    result: Flags = outward[sheet]
    return result
