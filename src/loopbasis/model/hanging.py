"""Nodes that hang on the edge of another cell, as in a quadtree. They leave a hole that has no width.

At each end of the long edge, a shorter one leaves the same point in the same direction.
"""

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.ragged import grouped
from loopbasis.kernels.triangulation import in_unit_box
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.rounding import Slack
from loopbasis.model.seams import boundary_edges
from loopbasis.model.weld import coordinates_of, first_equal

_WIDEST_ANGLE = 1e-3  # however coarsely the coordinates were rounded
_FLAT = 1e-9  # the height of a face without area, over its side
_SAME_SIDE = 0.999  # the cosine between two faces that lie on each other
_MOST_COMPARED = 64  # with each edge, at a point where very many meet


def hanging_node(mesh: MeshArrays) -> tuple[int, int] | None:
    """A vertex of the boundary, and the edge of the boundary that it lies within."""
    if mesh.points is None or not len(edges := boundary_edges(mesh)):
        return None
    tails = mesh.ends[edges].ravel()  # dart 2i + j leaves end j of edge i
    on_rim = np.flatnonzero(np.bincount(tails))
    place = np.empty(mesh.vertex_count, np.int32)
    place[on_rim] = first_equal(mesh.points[on_rim])
    longer = np.full(len(tails), -1, np.int32)
    with np.errstate(all="ignore"):
        _find_overlaps(
            grouped(place[tails], len(on_rim)),
            tails,
            mesh.points,
            2 * Slack(mesh.points, mesh.rounding).most,
            longer,
        )
    if not len(short := np.flatnonzero(longer >= 0)):
        return None
    pairs = zip(
        tails[short ^ 1].tolist(), edges[short >> 1].tolist(), edges[longer[short] >> 1].tolist(), strict=True
    )
    faces = _Faces(mesh)
    return next(((node, long) for node, edge, long in pairs if faces.leave_gap(node, edge, long)), None)


class _Faces:
    def __init__(self, mesh: MeshArrays) -> None:
        self._mesh, self._points = mesh, in_unit_box(coordinates_of(mesh))
        self._corners = grouped(mesh.sides + 1, len(mesh.ends) + 1)

    def leave_gap(self, node: int, short: int, long: int) -> bool:
        """Not if a face of no area fills it, or if the faces at the two edges of a surface overlap."""
        if any(node in face for face in self._at(long)):
            return False
        if self._mesh.skin is not None:
            return True
        tail, head = self._points[self._mesh.ends[long]]
        along = (head - tail) / np.linalg.norm(head - tail)
        middles = np.array([self._points[self._at(edge)[0]].mean(axis=0) - tail for edge in (short, long)])
        one, other = middles - np.outer(middles @ along, along)
        sizes = np.linalg.norm([one, other], axis=1)
        return bool(
            sizes.min() > _FLAT * np.linalg.norm(head - tail) and one @ other < _SAME_SIDE * sizes.prod()
        )

    def _at(self, edge: int) -> list[Ints]:
        start, vertices = self._mesh.faces
        corners = self._corners.items[slice(*self._corners.start[edge + 1 : edge + 3])]
        return [vertices[start[face - 1] : start[face]] for face in np.searchsorted(start, corners, "right")]


@kernel
def _find_overlaps(leaving: Ragged, tails: Ints, points: Floats, slack: float, longer: Ints) -> None:
    """For each dart, note a longer one from the same point that passes through its head."""
    for point in range(len(leaving.start) - 1):
        end = leaving.start[point + 1]
        for i in range(leaving.start[point], end):
            for j in range(i + 1, min(end, i + _MOST_COMPARED)):
                one, other = natural(leaving.items[i]), natural(leaving.items[j])
                order = _overlap(points, tails[one], tails[one ^ 1], tails[other ^ 1], slack)
                if order > 0:
                    longer[one] = other
                elif order < 0:
                    longer[other] = one


@helper
def _overlap(points: Floats, u: int, v: int, w: int, slack: float) -> int:
    """1 if v lies between u and w, -1 if w lies between u and v, or else 0."""
    vv = vw = ww = 0.0
    for axis in range(points.shape[1]):
        a, b = points[v, axis] - points[u, axis], points[w, axis] - points[u, axis]
        vv, vw, ww = vv + a * a, vw + a * b, ww + b * b
    near, far = min(vv, ww), max(vv, ww)
    if not (vw > 0 and near > slack * slack and near < (1 - _WIDEST_ANGLE) * far):
        return 0
    off_line = near - vw * (vw / far)  # squared
    on_line = off_line <= min(slack * slack + 1e-14 * near, _WIDEST_ANGLE * _WIDEST_ANGLE * near)
    return 0 if not on_line or vv + ww - 2 * vw <= slack * slack else 1 if vv < ww else -1
