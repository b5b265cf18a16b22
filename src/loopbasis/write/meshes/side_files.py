"""The libraries of materials and the images that lie beside a mesh. No file is ever replaced."""

import os
import posixpath
import re
from hashlib import sha256
from pathlib import Path

from loopbasis.model.appearance import Appearance
from loopbasis.write.files import encoded, make_folder, write_whole


class SideFiles:
    """Each method returns the name by which the mesh is to refer to the file."""

    def __init__(self, mesh_path: Path, look: Appearance) -> None:
        self._folder, self._look = mesh_path.parent, look
        self._wanted: dict[Path, bytes] = {}
        self.stem = re.sub(r"[\s#]", "_", mesh_path.stem)
        self.missing: list[str] = []

    def image(self, name: str) -> str:
        return self.placed(name, self._look.images.get(name))

    def library(self, name: str) -> str:
        """With the images that it names."""
        if (text := self._look.libraries[name]) is None:
            return self.placed(name, None)
        for image in self._look.images:
            old, new = (encoded(posixpath.basename(path)) for path in (image, self.image(image)))
            if old != new:
                text = new.join(re.split(rb"(?m)(?<=[\s/\\])" + re.escape(old) + rb"(?=\s*$)", text))
        return self.placed(name, text)

    def placed(self, name: str, content: bytes | None) -> str:
        """If another file has that name, this one gets a name from its content."""
        if content is None:
            at_home = self._look.folder and os.path.realpath(self._look.folder) == os.path.realpath(
                self._folder
            )
            if not (at_home or os.path.exists(self._folder / name) or name in self.missing):
                self.missing.append(name)
            return name
        while os.path.lexists(path := self._folder / name):
            if path.is_file() and os.access(path, os.R_OK) and path.read_bytes() == content:
                return name
            stem, extension = posixpath.splitext(name)
            name = f"{stem}-{sha256(content).hexdigest()[:8]}{extension}"
        self._wanted[path] = content
        return name

    def write(self) -> None:
        for path, content in self._wanted.items():
            make_folder(path.parent)
            write_whole(path, [content], ())
