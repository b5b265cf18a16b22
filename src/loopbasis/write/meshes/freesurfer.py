"""FreeSurfer's binary surface of triangles."""

from collections.abc import Iterator

from loopbasis.write.meshes.content import Content
from loopbasis.write.meshes.volume_geometry import footer_of


def pieces(content: Content) -> Iterator[bytes]:
    triangles, footer = content.triangles()[0], footer_of(content.look)
    content.has_placing &= not footer
    yield (
        b"\xff\xff\xfe%s\n\n" % "; ".join(["created by loopbasis", *content.remarks]).encode()
        + len(content.points).to_bytes(4)
        + len(triangles).to_bytes(4)
    )
    yield content.single_points().astype(">f4").tobytes()
    yield triangles.astype(">i4").tobytes()
    yield footer
