"""The arrays of a VTK file, in either of its formats."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array
from loopbasis.model.appearance import COLOUR, VTK_NAMES, names_in_order
from loopbasis.write.files import encoded
from loopbasis.write.meshes.content import Content, as_bytes


class Arrays(NamedTuple):
    """Of the points or of the cells."""

    colours: Array | None  # bytes
    uv: Array | None
    fields: dict[str, Array]


def arrays_in(content: Content) -> tuple[Arrays, Arrays, dict[str, Array]]:
    """Those of the points, the cells and the whole. A cell's material or group is an index into the last."""
    whole, content.data = content.data, {}
    if content.look.space and content.format != "vtk":  # where 3D Slicer looks in XML
        whole["SPACE"] = np.array([content.look.space], object)
    for key, field in VTK_NAMES.items():
        if key in content.face and field not in content.face:
            names, numbers = names_in_order(content.face.pop(key))
            # As bytes in XML, since meshio opens no such file that has an array of texts.
            whole[f"{field}_names"] = (
                np.array(names, object) if content.format == "vtk" else as_letters(names)
            )
            content.face[field] = numbers.astype(np.int32)
    look = content.look
    content.lost += ["the materials' colours and images"] * bool(
        look.libraries or look.paints or look.textures
    )
    return _taken(content.vertex, content.take_vertex_uv()), _taken(content.face, None), whole


def _taken(fields: dict[str, Array], uv: Array | None) -> Arrays:
    colours = as_bytes(fields.pop(COLOUR)) if COLOUR in fields else None
    return Arrays(colours, uv, {name: fields.pop(name) for name in list(fields) if not name.startswith("\0")})


def as_letters(texts: Iterable[str]) -> Array:
    """With a zero after each."""
    return np.frombuffer(encoded("\0".join([*texts, ""])), np.uint8)


def colour_name(colours: Array) -> str:
    return "RGBA"[: colours.shape[1]]


def width(values: Array) -> int:
    return 1 if values.ndim == 1 else int(values.shape[1])
