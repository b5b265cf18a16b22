"""The libraries of materials and the images that a mesh names. Only those in or below its folder are read."""

import posixpath
import re
from collections.abc import Callable
from dataclasses import replace
from hashlib import sha256

from loopbasis.errors import InputError
from loopbasis.model.appearance import Appearance
from loopbasis.read.text.decoding import as_text

# A file is copied under the name that the mesh gives it, so no other kind of file may be.
_COPIED = re.compile(
    r"\.(mtl|png|jpe?g|tiff?|bmp|tga|gif|webp|exr|hdr|dds|ktx2?|p[bgpn]m|psd)$", re.IGNORECASE
)
_STATEMENT = re.compile(r"\s*(newmtl|map_\w+|bump|disp|decal|refl|norm)\s+(\S.*?)\s*", re.IGNORECASE)
_OPTIONS = re.compile(r"(-(?:[ost]|mm)(\s+[-+.\deE]+(?=\s))+\s+|-\w+\s+\S+\s+)*")
_MARKS = {b"\x89PNG": "png", b"\xff\xd8": "jpg", b"RIFF": "webp", b"\xabKTX": "ktx2"}


def embedded_name(image: bytes) -> str:
    """For an image that was no file of its own."""
    extension = next((extension for mark, extension in _MARKS.items() if image.startswith(mark)), "png")
    return f"texture-{sha256(image).hexdigest()[:8]}.{extension}"


def with_side_files(look: Appearance, file_beside: Callable[[str], bytes], folder: str | None) -> Appearance:
    def content(name: str) -> bytes | None:
        inside = not posixpath.isabs(name) and ".." not in name.split("/") and ":" not in name
        try:
            return file_beside(name) if inside and _COPIED.search(name) else None
        except InputError:
            return None

    libraries = {name: content(name) for name in map(_plain, look.libraries)}
    textures = {material: _plain(image) for material, image in look.textures.items()}
    images = {name: look.images.get(name) or content(name) for name in textures.values()}
    for library, data in libraries.items():
        if data is None:
            continue
        libraries[library], material = (data := as_text(data).encode()), ""  # as the mesh's own names are
        for keyword, rest in (m.groups() for m in map(_STATEMENT.fullmatch, data.decode().splitlines()) if m):
            if keyword.lower() == "newmtl":
                material = " ".join(rest.split())
                continue
            name = _plain(_OPTIONS.sub("", rest, count=1))
            near = _plain(posixpath.join(posixpath.dirname(library), name))
            name = near if near in images or near == name or content(near) is not None else name
            images[name] = images[name] if name in images else content(name)
            if keyword.lower() == "map_kd":
                textures[material] = name
    return replace(look, libraries=libraries, images=images, textures=textures, folder=folder)


def _plain(name: str) -> str:
    return posixpath.normpath(name.strip('"').replace("\\", "/"))
