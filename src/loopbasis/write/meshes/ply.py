"""Stanford PLY, in text. Textures are named and mapped as MeshLab does it."""

import re
from collections.abc import Iterator

import numpy as np

from loopbasis.arrays import Array
from loopbasis.model.appearance import CHANNELS, COLOUR, MATERIAL, names_in_order
from loopbasis.write.meshes.content import Content, as_bytes
from loopbasis.write.meshes.rows import counted, lines, rows

_TYPES = {
    "i1": "char",
    "u1": "uchar",
    "i2": "short",
    "u2": "ushort",
    "i4": "int",
    "u4": "uint",
    "f4": "float",
}


def pieces(content: Content) -> Iterator[str]:
    start = content.faces.start
    vertex = dict(zip("xyz", content.points.T, strict=True))
    if (uv := content.take_vertex_uv()) is not None:
        vertex |= dict(zip("st", uv.T, strict=True))
    vertex, face = _with_fields(vertex, content.vertex), _with_fields({}, content.face)
    images = _images(content, face)
    lists = {"int vertex_indices": counted(*content.faces)}
    if (uv := content.take_uv()) is not None:
        lists["float texcoord"] = counted(2 * start, np.nan_to_num(uv).astype(np.float32).ravel())
    size = "uchar" if len(lists) * np.diff(start).max(initial=0) < 256 else "int"

    yield "ply\nformat ascii 1.0\n" + "".join(f"comment {remark}\n" for remark in content.remarks)
    yield from (f"comment TextureFile {name}\n" for name in images)
    yield f"element vertex {len(content.points)}\n{_properties(vertex)}element face {len(start) - 1}\n"
    yield "".join(f"property list {size} {name}\n" for name in lists) + f"{_properties(face)}end_header\n"
    yield from lines(*map(rows, vertex.values()))
    yield from lines(*lists.values(), *map(rows, face.values()))


def _with_fields(columns: dict[str, Array], fields: dict[str, Array]) -> dict[str, Array]:
    """Takes the colours and the fields. One with several components gets a property for each."""
    if (colours := fields.pop(COLOUR, None)) is not None:
        columns |= zip(CHANNELS, as_bytes(colours).T, strict=False)
    for key in [key for key in fields if not key.startswith("\0") and fields[key].dtype != object]:
        name, values = re.sub(r"[^!-~]|#", "_", key), fields[key]
        parts = (
            {name: values} if values.ndim == 1 else {f"{name}_{i}": part for i, part in enumerate(values.T)}
        )
        if not parts.keys() & columns.keys():
            columns |= {name: _narrowed(part) for name, part in parts.items()}
            del fields[key]
    return columns


def _narrowed(values: Array) -> Array:
    """PLY has no integers of 64 bits."""
    wide = values.dtype.kind in "iu" and values.dtype.itemsize == 8
    return values.astype(np.int32) if wide and (values.astype(np.int32) == values).all() else values


def _properties(columns: dict[str, Array]) -> str:
    return "".join(
        f"property {_TYPES.get(values.dtype.str[1:], 'double')} {name}\n" for name, values in columns.items()
    )


def _images(content: Content, face: dict[str, Array]) -> list[str]:
    """The materials' images. If they have several, each face gets the number of its own."""
    look = content.look
    if MATERIAL not in content.face or not look.textures:
        return []
    materials, numbers = names_in_order(content.face[MATERIAL])
    images = list(dict.fromkeys(look.textures.values()))
    own = np.array(
        [images.index(look.textures[m]) if m in look.textures else -1 for m in materials], np.int32
    )
    if own.any():
        face["texnumber"] = own[numbers]
    if not (look.libraries or look.paints):  # the materials are nothing but their images
        del content.face[MATERIAL]
    return list(map(content.side_files.image, images))
