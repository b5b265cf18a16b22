"""Moving the copies of a vertex apart, by so little that only a program that welds can tell."""

from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Ints, Ragged
from loopbasis.kernels.polygons import lengths_of, next_corners
from loopbasis.kernels.ragged import owners, picked
from loopbasis.model.weld import first_equal
from loopbasis.surgery.caps import Caps, centres, normals, unit

_GAP = 0.002  # of the mean edge at a vertex
_MOST = 0.05  # of the mean edge, even where single precision asks for more
_SINGLE = 2.0**-20  # eight steps of single precision, in which STL stores its points
_TRIES = 12


class Apart(NamedTuple):
    points: Floats  # followed by the caps' centres
    forward: Flags  # per cut: whether its caps back away to their fronts, from which they wind anticlockwise


def moved_apart(points: Floats, old_vertex: Array, faces: Ragged, caps: Caps) -> Apart:
    """Only the points that are copies of one old vertex move.

    `faces` are the mesh's own. Each cap backs away from its twin, and other copies move into their faces.
    """
    copied = np.bincount(old_vertex)[old_vertex] > 1
    faces = picked(faces, np.unique(owners(faces)[copied[faces.items]]))
    space = _in_space(points[:, :3], copied)
    gap, inward = _gaps(points, faces, caps.polygons), _inward(space, faces)

    polygons = caps.of_cuts()
    normal, owner = normals(space, polygons), owners(polygons)
    along = np.bincount(owner, (inward[polygons.items] * normal[owner]).sum(axis=1), len(normal))
    forward = along[::2] + along[1::2] >= 0
    normal[np.repeat(~forward, 2)] *= -1
    step = np.where(copied[:, None], inward, 0)
    step[polygons.items] = 0
    np.add.at(step, polygons.items, normal[owner])

    fans, axes, rng = picked(caps.polygons, caps.centred), min(3, points.shape[1]), np.random.default_rng(0)
    step = np.vstack([step, np.zeros((len(caps.centred), 3))])
    gap = np.append(gap, gap[fans.items[fans.start[:-1]]])[:, None]
    free = np.append(copied, np.ones(len(caps.centred), np.bool_))
    reach = np.append(np.abs(points).max(axis=1), np.abs(centres(points, fans)).max(axis=1))
    shows = gap[:, 0] >= _SINGLE / 16 * reach  # far from the origin, no small move shows in single precision
    for attempt in range(_TRIES):
        moved, count = points.copy(), len(points)
        moved[copied, :axes] += (step * gap)[:count][copied, :axes]
        moved = np.vstack([moved, centres(moved, fans)])
        moved[count:, :axes] += (step * gap)[count:, :axes]
        stuck = _are_stuck(moved[:, :3], free, caps.triangles)
        stuck |= _are_stuck(_in_single_precision(moved[:, :3]), free, caps.triangles) & shows
        stuck[:count][copied] |= _shared(np.column_stack([old_vertex, np.round(2 * step[:count])])[copied])
        if not (stuck := stuck & free).any():
            break
        step[stuck] += (1 + attempt / 4) * unit(rng.normal(size=(np.count_nonzero(stuck), 3)))
    return Apart(moved, forward)


def _in_space(points: Floats, chosen: Flags) -> Floats:
    """In three coordinates, scaled so that products neither overflow nor vanish."""
    scaled = np.ldexp(points, -np.frexp(np.abs(points[chosen] if chosen.any() else points).max())[1])
    return np.pad(scaled, ((0, 0), (0, 3 - points.shape[1])))


def _gaps(points: Floats, faces: Ragged, polygons: Ragged) -> Floats:
    """How far each vertex moves: a small share of its edges, and never so far that a short one turns over."""
    ends = np.vstack([np.column_stack([f.items, f.items[next_corners(f)]]) for f in (faces, polygons)])
    lengths = lengths_of(points, ends)
    ends, lengths = ends[lengths > 0].ravel(), np.repeat(lengths[lengths > 0], 2)
    counts, shortest = np.bincount(ends, minlength=len(points)), np.full(len(points), np.inf)
    mean = np.bincount(ends, lengths, len(points)) / np.maximum(counts, 1)
    mean = np.where(counts > 0, mean, lengths.mean() if len(lengths) else 1.0)
    np.minimum.at(shortest, ends, lengths)
    visible = np.minimum(_SINGLE * np.abs(points).max(axis=1), _MOST * mean)
    gaps: Floats = np.maximum(np.minimum(_GAP * mean, _MOST * shortest), visible)
    return gaps


def _inward(points: Floats, faces: Ragged) -> Floats:
    """The direction from each vertex into its faces."""
    total = np.zeros_like(points)
    np.add.at(total, faces.items, unit(centres(points, faces)[owners(faces)] - points[faces.items]))
    return unit(np.round(total, 9))


def _in_single_precision(points: Floats) -> Floats:
    with np.errstate(over="ignore", under="ignore"):
        single = points.astype(np.float32).astype(np.float64)
    return np.where(np.isfinite(single), single, points)


def _shared(rows: Array) -> Flags:
    first = first_equal(rows.copy())
    return np.bincount(first)[first] > 1


def _are_stuck(points: Floats, free: Flags, triangles: Ints) -> Flags:
    """The points that lie on others, and the last corners of the triangles that have no area."""
    stuck = _shared(points)
    a, b, c = _in_space(points, free)[triangles.T]
    longest = np.max([(side**2).sum(axis=1) for side in (b - a, c - b, a - c)], axis=0, initial=0)
    stuck[triangles[np.linalg.norm(np.cross(b - a, c - a), axis=1) <= 1e-7 * longest, 2]] = True
    return stuck
