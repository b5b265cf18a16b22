"""Writing out the paths of a search's tree. `via` holds each vertex's edge to its parent, or -1 at a root."""

from loopbasis.arrays import Ints
from loopbasis.jit.decorators import helper, natural

ROOT = -1  # as a `top`: wherever the tree ends


@helper
def write_upward(ends: Ints, via: Ints, v: int, top: int, out: Ints, at: int) -> int:
    """Write the edges from v up to `top` at out[at:], as far as they fit, and return where they end."""
    while v != top and via[v] >= 0:
        edge = natural(via[v])
        if at < len(out):
            out[at] = edge
        v, at = natural(ends[edge, 0] ^ ends[edge, 1] ^ v), at + 1
    return at


@helper
def write_downward(ends: Ints, via: Ints, v: int, top: int, out: Ints, at: int) -> int:
    """The same path, from `top` down to v."""
    end = write_upward(ends, via, v, top, out, at)
    for i in range((end - at) // 2 if end <= len(out) else 0):
        out[at + i], out[end - 1 - i] = out[end - 1 - i], out[at + i]
    return end


@helper
def write_closed(ends: Ints, via: Ints, near: int, edge: int, out: Ints, at: int) -> int:
    """Write the way down to `near`, across its edge, and up again. Returns its end, or -1 without room."""
    middle = write_downward(ends, via, near, ROOT, out, at)
    end = write_upward(ends, via, ends[edge, 0] ^ ends[edge, 1] ^ near, ROOT, out, middle + 1)
    if end > len(out):
        return -1
    out[middle] = edge
    return end
