"""The other properties of a PLY file's vertices and faces, and the images that its comments name."""

import re

import numpy as np

from loopbasis.arrays import Array, Floats, Longs, Ragged, spans, starts_of
from loopbasis.errors import shown
from loopbasis.model.appearance import CHANNELS, COLOUR, MATERIAL, Appearance
from loopbasis.read.appearance import as_colours
from loopbasis.read.meshes.ply import SHAPE_PROPERTIES, opened
from loopbasis.read.text.decoding import decoded

_IMAGE = re.compile(rb"^[ \t]*comment[ \t]+TextureFile[ \t]+(\S.*)", re.IGNORECASE | re.MULTILINE)
_NAME = re.compile(rb"^[ \t]*property[ \t]+\S+[ \t]+(\S+)", re.IGNORECASE | re.MULTILINE)
_COLOURS = (CHANNELS, tuple("rgba"), tuple(f"diffuse_{channel}" for channel in CHANNELS))
_UVS = (("s", "t"), ("u", "v"), ("texture_u", "texture_v"), ("texture_s", "texture_t"))


def appearance(data: bytes, faces: Ragged) -> Appearance:
    header, body = opened(data)
    fields: dict[str, dict[str, Array]] = {"vertex": {}, "face": {}}
    unread, uv, face_count = [], None, len(faces.start) - 1
    for element in filter(lambda element: element.count, header.elements):
        if element.name != "vertex" and (element.name, element.count) != ("face", face_count):
            body.skip(element)
            unread += [f"element {shown(element.name)}"] * (element.name != "tristrips")
            continue
        wanted = [i for i, entry in enumerate(element.properties) if entry.name not in SHAPE_PROPERTIES]
        for i, (sizes, values) in zip(wanted, body.values(element, wanted), strict=True):
            name = element.properties[i].name
            if element.properties[i].length_dtype is None:
                fields[element.name][name] = values
            elif (element.name, name) == ("face", "texcoord"):
                uv = _corner_uv(sizes, values, faces)
            else:
                unread.append(f"lists {shown(name)}")
    vertex, face = map(_with_colour, fields.values())
    if pair := next((pair for pair in _UVS if {*pair} <= vertex.keys()), None):
        own = np.column_stack([vertex.pop(name) for name in pair]).astype(np.float64)[faces.items]
        uv = own if uv is None else uv
    text = decoded(data[: data.find(b"end_header")])
    images = [name.decode().strip() for name in _IMAGE.findall(text)]
    textures = {f"texture_{number}": image for number, image in enumerate(images)}
    if textures:
        numbers = face.pop("texnumber", np.zeros(face_count)).astype(np.int64)
        face[MATERIAL] = np.array([*textures, ""], object)[np.clip(numbers, -1, len(images))]
    spelled = {name.decode().lower(): name.decode() for name in _NAME.findall(text)}
    vertex, face = ({spelled.get(key, key): part[key] for key in part} for part in (vertex, face))
    return Appearance(vertex=vertex, face=face, uv=uv, textures=textures, unread=tuple(unread))


def _with_colour(fields: dict[str, Array]) -> dict[str, Array]:
    if names := next((names for names in _COLOURS if {*names[:3]} <= fields.keys()), None):
        fields[COLOUR] = as_colours(np.column_stack([fields.pop(name) for name in names if name in fields]))
    return fields


def _corner_uv(counts: Longs, values: Array, faces: Ragged) -> Floats:
    """A face without a texture has an empty list."""
    sizes, uv = np.diff(faces.start), np.full((len(faces.items), 2), np.nan)
    whole = counts == 2 * sizes
    uv[np.repeat(whole, sizes)] = values[spans(starts_of(counts)[:-1][whole], counts[whole])].reshape(-1, 2)
    return uv
