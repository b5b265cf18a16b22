"""Writing a mesh. Each format's module has `pieces(content)`, which takes from the content what it holds."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from loopbasis.model.appearance import Appearance
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.write.files import encoded, write_whole
from loopbasis.write.meshes.content import Content

# By extension: the module, and what a message calls the format.
WRITERS = {
    "obj": ("obj", "OBJ"),
    "off": ("off", "OFF"),
    "ply": ("ply", "PLY"),
    "stl": ("stl", "STL"),
    "vtk": ("vtk_legacy", "VTK"),
    "vtp": ("vtk_xml", "VTK"),
    "vtu": ("vtk_xml", "VTK"),
    "gii": ("gifti", "GIFTI"),
    "freesurfer": ("freesurfer", "FreeSurfer's format"),
}


def write_mesh(path: Path, format: str, mesh: MeshArrays, appearance: Appearance) -> list[str]:
    """Returns a note on each kind of thing that was lost."""
    module, title = WRITERS[format]
    content = Content(mesh, appearance, path, format)

    def pieces() -> Iterator[str | bytes]:
        yield from _packed(import_module(f"{__name__}.{module}").pieces(content), path.suffix.lower())
        content.side_files.write()  # once the draft is whole, and before it takes its place

    write_whole(path, pieces(), [*mesh.files, *map(Path, appearance.inputs)])
    return [f"{path}: {note}" for note in content.losses(title)]


def _packed(pieces: Iterable[str | bytes], suffix: str) -> Iterator[str | bytes]:
    packer: Any
    if suffix == ".gz":
        packer = import_module("zlib").compressobj(wbits=31)
    elif suffix == ".bz2":
        packer = import_module("bz2").BZ2Compressor()
    elif suffix == ".xz":
        packer = import_module("lzma").LZMACompressor()
    else:
        yield from pieces
        return
    yield from map(packer.compress, map(encoded, pieces))
    yield packer.flush()
