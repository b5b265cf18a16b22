"""What a mesh's file holds besides its points and faces. It is parsed only when the mesh is written."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Longs, Ragged

# Keys of `Appearance.vertex` and `Appearance.face`. No field of a file has such a name.
COLOUR = "\0colours"  # rows of 3 or 4 floats from 0 to 1
CHANNELS = ("red", "green", "blue", "alpha")  # as files name them
# These hold an object per face: a name, or "".
MATERIAL, GROUP, OBJECT, SMOOTHING = "\0materials", "\0groups", "\0object names", "\0smoothing groups"
VTK_NAMES = {MATERIAL: "material", GROUP: "group", OBJECT: "object"}  # of the cell arrays that index them
SPARE = "\0spare"  # the two bytes after each triangle of a binary STL file
OPEN_SEAMS = (
    "loopbasis: seams stay open"  # the remark at the top of a file, which keeps them from being welded
)
GREY = 0.7  # for what has no colour, where its neighbours have one


class Transform(NamedTuple):
    """A coordinate system of GIFTI, as its three texts."""

    DataSpace: str = ""
    TransformedSpace: str = ""
    MatrixData: str = ""


@dataclass(frozen=True, eq=False)
class Appearance:
    """Colours, texture coordinates, materials, groups and other fields, and a brain surface's metadata.

    Side files are named by their paths from the mesh's folder. One that could not be read is None.
    """

    format: str | None = None  # of the input
    vertex: Mapping[str, Array] = field(default_factory=dict)
    face: Mapping[str, Array] = field(default_factory=dict)
    uv: Floats | None = None  # a row per corner, NaN where it has none
    libraries: Mapping[str, bytes | None] = field(default_factory=dict)  # the MTL files
    images: Mapping[str, bytes | None] = field(default_factory=dict)
    textures: Mapping[str, str] = field(default_factory=dict)  # per material, the image that colours it
    paints: Mapping[str, Floats] = field(default_factory=dict)  # per material of no library, its RGBA
    folder: str | None = None  # of the input
    inputs: frozenset[str] = frozenset()  # the paths of the other files that were read with it
    header: bytes = b""  # of a binary STL file, which says what its spare bytes mean
    footer: bytes = b""  # what follows the faces of a FreeSurfer surface
    metadata: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # GIFTI's, by what it describes
    transforms: tuple[Transform, ...] = ()
    data: Mapping[str, Array] = field(default_factory=dict)  # VTK's field data, which describe the whole
    space: str = ""  # "RAS" or "LPS", if 3D Slicer named the axes
    hemisphere: str = ""  # "l" or "r", if the name of a FreeSurfer surface tells it
    unread: tuple[str, ...] = ()  # what the input has, and we do not carry


AppearanceSource: TypeAlias = Callable[[], Appearance]
Which: TypeAlias = Array | slice


def carried(
    source: AppearanceSource | None, vertices: Which, faces: Which, corners: Which
) -> AppearanceSource | None:
    """For a mesh whose vertices, faces and corners each look like one of the old mesh's."""
    return None if source is None else partial(_later, source, vertices, faces, corners)


def _later(source: AppearanceSource, vertices: Which, faces: Which, corners: Which) -> Appearance:
    return rearranged(source(), vertices, faces, corners)


def rearranged(old: Appearance, vertices: Which, faces: Which, corners: Which) -> Appearance:
    return replace(
        old,
        vertex={name: values[vertices] for name, values in old.vertex.items()},
        face={name: values[faces] for name, values in old.face.items()},
        uv=None if old.uv is None else old.uv[corners],
    )


def with_caps(source: AppearanceSource, faces: Ragged, caps: Ragged, vertices: Which) -> Appearance:
    """A cap looks like a face at its first vertex.

    One on a seam of the texture takes a single point of the image, lest it show all between two charts.
    """
    old = source()
    corner_at, torn = last_corners(faces, old.uv)
    beside, first, sizes = corner_at[caps.items], caps.start[:-1], np.diff(caps.start)
    on_seam = np.logical_or.reduceat(torn[caps.items], first)
    beside = np.where(np.repeat(on_seam, sizes), np.repeat(beside[first], sizes), beside)
    like = np.searchsorted(faces.start, beside[first], "right") - 1
    every_face, every_corner = np.arange(len(faces.start) - 1), np.arange(len(faces.items))
    return rearranged(old, vertices, np.append(every_face, like), np.append(every_corner, beside))


def last_corners(faces: Ragged, uv: Floats | None) -> tuple[Longs, Flags]:
    """Per vertex, up to the last that is used: its last corner, and whether its corners' `uv` differ."""
    corner_at = np.zeros(faces.items.max(initial=-1) + 1, np.int64)
    np.maximum.at(corner_at, faces.items, np.arange(len(faces.items)))
    torn = np.zeros(len(corner_at), np.bool_)
    if uv is not None:
        known = np.nan_to_num(uv)
        torn[faces.items[(known != known[corner_at[faces.items]]).any(axis=1)]] = True
    return corner_at, torn


def names_in_order(names: Array) -> tuple[list[str], Longs]:
    """The distinct names by first appearance, and each item's place among those."""
    places: dict[str, int] = {}
    numbers = [places.setdefault(name, len(places)) for name in names.tolist()]
    return list(places), np.array(numbers, np.int64)
