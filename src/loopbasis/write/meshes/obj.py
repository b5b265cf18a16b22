"""Wavefront OBJ, with its materials in MTL files beside it."""

from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from loopbasis.arrays import Array, Floats, Ragged
from loopbasis.model.appearance import COLOUR, GROUP, MATERIAL, OBJECT, SMOOTHING
from loopbasis.model.weld import welded
from loopbasis.write.files import encoded
from loopbasis.write.meshes.content import Content
from loopbasis.write.meshes.rows import lines, lists, rows

# Each statement, and what it says of faces that have no name.
_STATEMENTS = {OBJECT: ("o", ""), GROUP: ("g", "default"), MATERIAL: ("usemtl", ""), SMOOTHING: ("s", "off")}


def pieces(content: Content) -> Iterator[str]:
    yield from (f"# {remark}\n" for remark in content.remarks)
    yield from (f"mtllib {name}\n" for name in _libraries(content))
    columns = [content.points]
    if (colours := content.vertex.pop(COLOUR, None)) is not None:
        columns.append(colours[:, :3].astype(np.float32))
        content.lost += ["the colours' transparency"] * bool((colours[:, 3:] < 1).any())
    yield from lines(*map(rows, columns), head="v ")

    faces = lists(content.faces.start, content.faces.items + 1)
    if (uv := content.uv) is not None:
        # Some programs read only one pair for each vertex, in the vertices' order.
        distinct, numbers = content.take_vertex_uv(), content.faces.items
        if distinct is None:
            content.take_uv()
            distinct, numbers = welded(np.nan_to_num(uv))
        yield from lines(rows(distinct), head="vt ")
        faces = map(_either, faces, _textured(content.faces, numbers), _has_uv(content.faces, uv))
    names = {key: content.face.pop(key) for key in _STATEMENTS if key in content.face}
    for statements, count in _runs(names, len(content.faces.start) - 1):
        yield statements
        yield from lines(islice(faces, count), head="f ")


def _textured(faces: Ragged, numbers: Array) -> Iterator[str]:
    return lists(faces.start, np.column_stack([faces.items, numbers]) + 1, "%d/%d")


def _has_uv(faces: Ragged, uv: Floats) -> Array:
    return np.logical_or.reduceat(~np.isnan(uv[:, 0]), faces.start[:-1])


def _either(plain: str, textured: str, has_uv: bool) -> str:
    return textured if has_uv else plain


def _runs(names: dict[str, Array], count: int) -> Iterator[tuple[str, int]]:
    """For each run of faces with the same names: the statements that start it, and its length."""
    starts = np.arange(count) == 0
    for values in names.values():
        starts[1:] |= values[1:] != values[:-1]
    state = dict.fromkeys(names, "")
    for first, last in pairwise([*np.flatnonzero(starts).tolist(), count]):
        changed = {key: values[first] for key, values in names.items() if values[first] != state[key]}
        state |= changed
        said = (
            f"{_STATEMENTS[key][0]} {_one_line(name) or _STATEMENTS[key][1]}\n"
            for key, name in changed.items()
        )
        yield "".join(said), last - first


def _one_line(name: str) -> str:
    return " ".join(name.splitlines())


def _libraries(content: Content) -> list[str]:
    """The input's own, or else a new one for the materials that it described in another way."""
    look, beside = content.look, content.side_files
    if look.libraries or not (look.paints or look.textures):
        return list(map(beside.library, look.libraries))
    text = []
    for name in {**look.paints, **look.textures}:
        red, green, blue, opacity = look.paints.get(name, np.ones(4)).tolist()
        text.append(f"newmtl {_one_line(name)}\nKd {red:.6g} {green:.6g} {blue:.6g}\nd {opacity:.6g}\n")
        if name in look.textures:
            text.append(f"map_Kd {beside.image(look.textures[name])}\n")
    return [beside.placed(f"{beside.stem}.mtl", encoded("".join(text)))]
