"""Whether two triangles in space meet, and how far a point is from a triangle."""

from typing import TypeAlias

from loopbasis.arrays import Floats
from loopbasis.jit.decorators import helper, routine

Vector: TypeAlias = tuple[float, float, float]
Triangle: TypeAlias = tuple[Vector, Vector, Vector]


@helper
def point(points: Floats, v: int) -> Vector:
    return points[v, 0], points[v, 1], points[v, 2]


@routine
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@routine
def _times(factor: float, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


@routine
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@routine
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@routine
def normal_of(t: Triangle) -> Vector:
    return cross(minus(t[1], t[0]), minus(t[2], t[0]))


@routine
def _separates(axis: Vector, s: Triangle, t: Triangle, margin: float) -> bool:
    a, b, c = dot(axis, s[0]), dot(axis, s[1]), dot(axis, s[2])
    d, e, f = dot(axis, t[0]), dot(axis, t[1]), dot(axis, t[2])
    gap = max(min(a, b, c) - max(d, e, f), min(d, e, f) - max(a, b, c))
    return gap > 0 and gap * gap > margin * margin * dot(axis, axis)


@routine
def touch(s: Triangle, t: Triangle, margin: float) -> bool:
    """Whether no axis of the separating axis theorem parts them by `margin`. `s` may be a segment."""
    normal = normal_of(t)
    if _separates(normal, s, t, margin) or _separates(normal_of(s), s, t, margin):
        return False
    for i in range(3):
        side, other = minus(s[i], s[(i + 1) % 3]), minus(t[i], t[(i + 1) % 3])
        if _separates(cross(normal, side), s, t, margin) or _separates(cross(normal, other), s, t, margin):
            return False
        for j in range(3):
            if _separates(cross(side, minus(t[j], t[(j + 1) % 3])), s, t, margin):
                return False
    return True


@routine
def folded(s: Triangle, apex: Vector, margin: float) -> bool:
    """Whether `s` lies flat on the triangle that joins its first side to `apex`."""
    side, one, other = minus(s[1], s[0]), normal_of(s), normal_of((s[0], s[1], apex))
    volume = dot(one, minus(apex, s[0]))
    larger = max(dot(one, one), dot(other, other), margin * margin * dot(side, side))
    return dot(one, other) >= 0 and volume * volume <= margin * margin * larger


@routine
def offset_from(t: Triangle, p: Vector) -> Vector:
    """To `p`, from the nearest point of the triangle."""
    normal, offset, above = normal_of(t), minus(p, t[0]), True
    for i in range(3):
        side, spoke = minus(t[(i + 1) % 3], t[i]), minus(p, t[i])
        above = above and dot(cross(side, spoke), normal) > 0
        along, square = dot(side, spoke), dot(side, side)
        if along > 0 and square > 0:
            spoke = minus(spoke, _times(min(1.0, along / square), side))
        if dot(spoke, spoke) < dot(offset, offset):
            offset = spoke
    if above and dot(normal, normal) > 0:
        return _times(dot(normal, offset) / dot(normal, normal), normal)
    return offset
