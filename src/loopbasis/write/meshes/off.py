"""Geomview's OFF, in text."""

from collections.abc import Iterator

import numpy as np

from loopbasis.model.appearance import COLOUR
from loopbasis.write.meshes.content import Content, as_bytes
from loopbasis.write.meshes.rows import counted, lines, rows


def pieces(content: Content) -> Iterator[str]:
    keyword, vertices, faces = "OFF", [content.points], [counted(*content.faces)]
    if (colours := content.vertex.pop(COLOUR, None)) is not None:
        keyword = "COFF"
        vertices.append(as_bytes(np.pad(colours, ((0, 0), (0, 4 - colours.shape[1])), constant_values=1)))
    if (uv := content.take_vertex_uv()) is not None:
        keyword = f"ST{keyword}"
        vertices.append(uv)
    if (colours := content.face.pop(COLOUR, None)) is not None:
        faces.append(rows(as_bytes(colours)))
    yield "\n# ".join([keyword, *content.remarks])
    yield f"\n{len(content.points)} {len(content.faces.start) - 1} {content.edge_count}\n"
    yield from lines(*map(rows, vertices))
    yield from lines(*faces)
