"""The arrays of VTK's data sets."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from loopbasis.arrays import Array, Flags, Ints
from loopbasis.model.appearance import COLOUR, GROUP, VTK_NAMES, Appearance, rearranged
from loopbasis.read.appearance import as_colours
from loopbasis.read.appearance.scenes import Piece, merged
from loopbasis.read.meshes.vtk.grids import UV, Arrays

_COLOUR_NAMES = ("rgb", "rgba", "color", "colors", "colour", "colours")


def appearance(
    blocks: Sequence[tuple[Arrays, int, int, str]], shown: Flags | None, corners: Ints
) -> Appearance:
    """Each block comes with its numbers of points and cells, and its name.

    The faces are the cells that are `shown`. If that is None, they are not known to be.
    """
    pieces, data = [], dict[str, Array]()
    for arrays, points, cells, name in blocks:
        vertex, face = with_colours(arrays.points), with_colours(arrays.cells)
        own = dict(arrays.whole)
        for key, field in VTK_NAMES.items():
            if field in face and f"{field}_names" in own:
                kept = own.pop(f"{field}_names")  # we write texts, or bytes with a zero after each name
                names = kept if kept.dtype == object else kept.tobytes().decode(errors="replace").split("\0")
                face[key] = np.array(names, object)[face.pop(field)]
        data = own | data
        face |= {GROUP: np.full(cells, name, object)} if name and GROUP not in face else {}
        pieces.append(Piece(Appearance(vertex=vertex, face=face), points, cells))
    whole = merged(pieces)
    vertex = dict(whole.vertex)
    uv = vertex.pop(UV)[corners, :2].astype(np.float64) if UV in vertex else None
    space = (
        "".join(map(str, data.pop("SPACE")))
        if {*np.ravel(data.get("SPACE", ()))} in ({"RAS"}, {"LPS"})
        else ""
    )
    look = Appearance(vertex=vertex, uv=uv, data=data, space=space)
    if shown is None:
        return replace(look, unread=("arrays of the cells",) * bool(whole.face))
    return replace(look, face=rearranged(whole, slice(None), shown, slice(None)).face)


def with_colours(arrays: dict[str, Array]) -> dict[str, Array]:
    """Bytes in threes or fours are colours, and so are other numbers that are named so."""
    fields = dict(arrays)
    for name, values in arrays.items():
        if values.shape[1:] in ((3,), (4,)) and (values.dtype == np.uint8 or name.lower() in _COLOUR_NAMES):
            fields[COLOUR] = as_colours(fields.pop(name))
            break
    return fields
