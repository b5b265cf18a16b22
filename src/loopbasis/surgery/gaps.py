"""The space between the two caps of each cut."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.ragged import grouped, owners
from loopbasis.kernels.triangle_pairs import dot, offset_from, point
from loopbasis.surgery.caps import Caps


class Twins(NamedTuple):
    """The vertices that face each other across the cuts, the caps' centres included."""

    left: Ints
    right: Ints
    cut: Ints


class Gaps:
    """`vertices` are the left twins and then the right ones, and `cut` gives the cut of each."""

    def __init__(self, caps: Caps, first_centre: int) -> None:
        self.twins = left, right, cut = _twins(caps, first_centre)
        self.vertices: Ints = np.append(left, right)
        self.cut: Ints = np.tile(cut, 2)
        self._opposite, self._caps = np.append(2 * cut + 1, 2 * cut), caps
        self._of_polygon = grouped(caps.polygon_of, len(caps.polygons.start) - 1)

    def offsets(self, points: Floats, which: Ints | slice = slice(None)) -> Floats:
        """To each of these `vertices`, from the nearest point of the opposite cap."""
        vertices, opposite = self.vertices[which], self._opposite[which]
        offsets = np.zeros((len(vertices), 3))
        _find_offsets(points, self._caps.triangles, self._of_polygon, vertices, opposite, offsets)
        return offsets

    def widths(self, points: Floats) -> Floats:
        """Per cut, the least distance from a vertex of one cap to the other cap."""
        widths = np.full(self._caps.cuts, np.inf)
        np.minimum.at(widths, self.cut, np.linalg.norm(self.offsets(points), axis=1))
        return widths


def _twins(caps: Caps, first_centre: int) -> Twins:
    start, items = polygons = caps.of_cuts()
    polygon = owners(polygons)
    at = np.flatnonzero(polygon % 2 == 0)
    first, size = start[polygon[at]], np.diff(start)[polygon[at]]
    centre = np.flatnonzero((caps.centred % 2 == 0) & (caps.centred < 2 * caps.cuts))
    left = np.append(items[at], first_centre + centre)
    right = np.append(items[first + size + (first - at) % size], first_centre + centre + 1)
    cut = np.append(polygon[at], caps.centred[centre]) // 2
    return Twins(left.astype(np.int32), right.astype(np.int32), cut.astype(np.int32))


@kernel
def _find_offsets(
    points: Floats, triangles: Ints, of_polygon: Ragged, vertices: Ints, polygons: Ints, offsets: Floats
) -> None:
    for i in range(len(vertices)):
        least = np.inf
        for at in range(of_polygon.start[polygons[i]], of_polygon.start[polygons[i] + 1]):
            t = of_polygon.items[at]
            a, b, c = triangles[t, 0], triangles[t, 1], triangles[t, 2]
            triangle = point(points, a), point(points, b), point(points, c)
            offset = offset_from(triangle, point(points, vertices[i]))
            if dot(offset, offset) < least:
                least = dot(offset, offset)
                offsets[i, 0], offsets[i, 1], offsets[i, 2] = offset
