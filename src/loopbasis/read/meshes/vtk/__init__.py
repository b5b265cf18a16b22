"""VTK's legacy and XML formats. Its readers trust a file, so they run in a process of their own."""

import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.mesh import Mesh
from loopbasis.read.confined import read_apart
from loopbasis.read.foreign_readers import damaged, refusing
from loopbasis.read.images.image import Image
from loopbasis.read.images.vtk import image_of, is_image
from loopbasis.read.meshes.digits import as_printed
from loopbasis.read.meshes.vtk.grids import Grid, grid_of, mesh_of_grids
from loopbasis.read.meshes.vtk.guards import LEGACY_READER, checked_legacy, checked_xml, has_voxels
from loopbasis.read.options import IMAGE_BYTES, Context
from loopbasis.read.text.decoding import decoded, starts_as_text
from loopbasis.read.text.xml import Markup, xml_text

_T = TypeVar("_T")
_BINARY = re.compile(rb"<AppendedData|^BINARY\s", re.IGNORECASE | re.MULTILINE)
_MULTI_BLOCK = re.compile(rb"""<VTKFile[^>]*\stype\s*=\s*["']vtk(MultiBlockDataSet|PartitionedDataSet)""")
# VTK takes an array whose name starts so for a keyword. The array's line has two numbers and a type.
_MISTAKEN = re.compile(rb"\n(?=(?:(?i:metadata)\S{0,255}|NULL_ARRAY) \d+ \d+ [a-z])")
_POINTS = re.compile(rb"^POINTS\s[^A-DF-Z]*|<Points>(?s:.*?)</Points>", re.MULTILINE)


class Piece(NamedTuple):
    data: bytes
    file: str | None = None  # if a multi-block file named it
    names: tuple[str, ...] = ()  # of the blocks that hold it


def split(data: bytes, context: Context) -> Iterator[list[Piece]]:
    """The one data set, or those that a multi-block file names."""
    if not _MULTI_BLOCK.search(data := _plain(data), 0, 2000):
        yield [Piece(data)]
        return
    pieces: list[Piece] = []
    names: list[str] = []
    files: dict[str, bytes] = {}

    def start(_: str, values: dict[str, str]) -> None:
        names.append(values.get("name") or values.get("index", ""))
        if name := values.get("file"):
            if (name := os.path.normpath(name)) not in files:
                files[name] = _plain(context.file_beside(name))
            pieces.append(Piece(files[name], name, tuple(names)))

    def end(_: str) -> None:
        names.pop()

    Markup().walk(xml_text(data), start, end)
    stored = context.file_bytes + sum(map(len, files.values()))
    context._replace(file_bytes=stored).check_unpacked(sum(len(piece.data) for piece in pieces))
    yield pieces


def _plain(data: bytes) -> bytes:
    if not starts_as_text(data) or _BINARY.search(data):
        return data
    data = decoded(data).lstrip()
    return xml_text(data).lstrip() if data.startswith(b"<") else data


def parse(pieces: list[Piece], context: Context) -> Mesh | Image:
    if len(pieces) == 1 and pieces[0].file is None and has_voxels(data := pieces[0].data):
        convert = partial(_image_or_grid, context.reading.array)
        found = _content(data, context._replace(allowed=IMAGE_BYTES), convert)
        return found if isinstance(found, Image) else mesh_of_grids([(found, ())], context.reading.region)
    grids = []
    for data, file, names in pieces:
        try:
            grids.append(
                (_content(data, context._replace(file_bytes=len(data)) if file else context, grid_of), names)
            )
        except InputError as error:
            raise (type(error)(f"{shown(file)}: {error}") if file else error) from None
    mesh = mesh_of_grids(grids, context.reading.region)
    texts = (piece.data for piece in pieces if not _BINARY.search(piece.data, 0, 1000))
    return as_printed(mesh, b" ".join(match[0] for text in texts if (match := _POINTS.search(text))))


def _image_or_grid(array: str | None, data: Any) -> Image | Grid:
    return image_of(data, array) if is_image(data) else grid_of(data)


def _content(data: bytes, context: Context, convert: Callable[[Any], _T]) -> _T:
    legacy = data[:14].lower() == b"# vtk datafile"
    module = "vtkmodules.vtkIOLegacy" if legacy else "vtkmodules.vtkIOXML"
    for needed in module, "vtkmodules.util.numpy_support":  # here, so that each fork has them
        require(needed, "vtk", "reading VTK files")
    if not legacy and b"<VTKFile" not in data:
        raise InputError("line 1: a VTK file starts with '# vtk DataFile' or with '<VTKFile'")
    with refusing("VTK"):
        reader, unpacked = (checked_legacy if legacy else checked_xml)(data, context)
    data = _MISTAKEN.sub(b"\n_", data) if legacy else data
    return read_apart(partial(_read, module, reader, convert), data, "VTK", unpacked)


def _read(module: str, kind: str, convert: Callable[[Any], _T], path: str) -> _T:
    """VTK raises nothing: it prints its errors, and returns what it has read so far."""
    core, reader = import_module("vtkmodules.vtkCommonCore"), getattr(import_module(module), kind)()
    core.vtkSMPTools.SetBackend("Sequential")  # a fork has none of its parent's threads
    core.vtkOutputWindow.SetInstance(window := core.vtkStringOutputWindow())
    core.vtkObject.SetGlobalWarningDisplay(1)
    if kind == LEGACY_READER:  # the hidden cells may be in any array
        reader.ReadAllScalarsOn()
        reader.ReadAllFieldsOn()
    reader.SetFileName(path)
    reader.Update()
    if complaint := window.GetOutput().strip():
        complaint = complaint.decode(errors="replace") if isinstance(complaint, bytes) else complaint
        first = re.sub(r"^.*\n(\w+ ?\(0x\w+\): )?", "", complaint.split("\n\n")[0])
        raise damaged("VTK", first.replace(path, "the file"))
    if reader.GetOutput() is None:
        raise damaged("VTK", "it holds no data set")
    return convert(reader.GetOutput())
