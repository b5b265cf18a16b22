"""glTF 2 and GLB. They split vertices at every seam, so equal coordinates are welded.

trimesh moves a skinned mesh with its node, and lacks sparse accessors and instancing.
"""

import base64
import json
import os
import struct
from collections.abc import Iterator
from urllib.parse import unquote, urlsplit

from loopbasis.errors import InputError, shown
from loopbasis.model.mesh import Mesh
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.meshes.gltf.accessors import Document
from loopbasis.read.meshes.gltf.scene import Scene
from loopbasis.read.meshes.scenes import placed
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import PADDING, as_text

_COMPRESSIONS = ("KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression")


def split(data: bytes, context: Context) -> Iterator[Document]:
    """The one scene, with its buffers. Images are never opened."""
    with refusing("glTF"):
        text, binary = _chunks(data) if data.startswith(b"glTF") else (data, None)
        tree = json.loads(as_text(text).rstrip(PADDING.decode()), parse_float=_number)
        if not str(tree["asset"]["version"]).startswith("2"):
            raise InputError(f"only glTF 2 is supported, not version {shown(tree['asset']['version'])}")
        if used := [name for name in _COMPRESSIONS if name in tree.get("extensionsRequired", ())]:
            raise InputError(f"the meshes are compressed with {used[0]}; export them without compression")
        files: dict[str, bytes] = {}
        buffers = [_buffer(entry.get("uri"), binary, files, context) for entry in tree.get("buffers", ())]
    yield Document(tree, buffers)


def _number(text: str) -> float:
    """In JSON, the index 3 may be written 3.0."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _chunks(data: bytes) -> tuple[bytes, bytes | None]:
    chunks, at = {}, 12
    while at + 8 <= min(len(data), struct.unpack_from("<I", data, 8)[0]):
        size, kind = struct.unpack_from("<I4s", data, at)
        if at + 8 + size > len(data):
            raise InputError(f"byte {at}: the file ends within this chunk; is it truncated?")
        chunks[kind] = data[at + 8 : at + 8 + size]
        at += 8 + size
    return chunks[b"JSON"], chunks.get(b"BIN\0")


def _buffer(uri: str | None, binary: bytes | None, files: dict[str, bytes], context: Context) -> bytes:
    if uri is None:
        return binary or b""
    if uri.startswith("data:"):
        return base64.b64decode(uri.partition(",")[2])
    if urlsplit(uri).scheme or uri.startswith("//"):
        raise InputError(
            f"it refers to the address {shown(uri)}, which is outside its folder and will not be read"
        )
    name = os.path.normpath(unquote(uri))
    if name not in files:
        files[name] = context.file_beside(name)
    return files[name]


def parse(document: Document, context: Context) -> Mesh:
    with refusing("glTF"):
        return placed(Scene(document, context).instances(), True, context.reading.region)
