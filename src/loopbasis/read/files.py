"""From a path or a stream to its bytes, and through the parser for them."""

import codecs
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias, cast

from loopbasis.errors import InputError, faults_in, shown
from loopbasis.model.appearance import OPEN_SEAMS, Appearance, AppearanceSource
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of, changed
from loopbasis.read.containers.compression import decompressed, is_compressed
from loopbasis.read.finish import finished
from loopbasis.read.formats import (
    ARCHIVE,
    FORMATS,
    HEAD_BYTES,
    Format,
    extension_of,
    format_by_content,
    format_named,
    format_of,
)
from loopbasis.read.options import IMAGE_BYTES, Context, Reading
from loopbasis.read.text.decoding import as_text
from loopbasis.read.text.records import Record
from loopbasis.surface.surface import Data

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_ZIP = (b"PK\3\4", b"PK\5\6")  # the second is that of an empty archive
_TOP_BYTES = 1024
_SPACE = re.compile(rb"SPACE=(RAS|LPS)")  # as 3D Slicer marks its models


def read_one(path: File, reading: Reading) -> Data:
    first = list(islice(parts_of(path, reading), 1))
    if not first or first[0].number is not None:
        cause = (
            f"many {first[0].noun}s; use `loopbasis batch` with a --problem, or read_all"
            if first
            else "no graphs"
        )
        raise InputError(f"{name_of(path)}: the file holds {cause}")
    return from_file(first[0], path)


def from_file(part: "Part", path: File) -> Data:
    """Parsed, and with the files that no output may replace."""
    data, name = part.parsed(), _path_of(path)
    if not (name and os.path.isfile(name)):
        return data
    return changed(data, files=(Path(name).absolute(), *map(Path, part.context.opened or ())))


class Part(NamedTuple):
    """One input, unparsed. It needs no file any more, so another machine can parse it."""

    name: str
    number: int | None  # counted from 0, in a file of many
    format: Format
    content: Any
    context: Context
    archive: str | None = None  # the path of the one that held it

    @property
    def noun(self) -> str:
        if self.format.module.startswith("atoms."):
            return "frame"
        return "molecule" if self.format.module.startswith(("molecules.", "tables.")) else "graph"

    @property
    def title(self) -> str | None:
        """What the file calls this input."""
        return self.content.name if isinstance(self.content, Record) else None

    def parsed(self) -> Data:
        with faults_in(self.name if self.number is None else f"{self.name}: {self.noun} {self.number}"):
            if isinstance(self.content, InputError):
                raise self.content
            parse = import_module(f"loopbasis.read.{self.format.module}").parse
            data = parse(self.content, self.context) if self.format.needs_context else parse(self.content)
            return finished(
                self._with_remarks(data) if isinstance(data, Mesh) else data, self.context.reading
            )

    def _with_remarks(self, mesh: Mesh) -> Mesh:
        """With what the file's top and its name say, and with the files beside it."""
        look, context = arrays_of(mesh).appearance, self.context
        if look or context.opened or _SPACE.search(context.top):
            context = context._replace(reading=Reading(member=context.reading.member))
            look = partial(_whole_appearance, look or Appearance, context, self.archive)
        return changed(mesh, appearance=look, opened_by="cut" if OPEN_SEAMS.encode() in context.top else None)


def _whole_appearance(source: AppearanceSource, context: Context, archive: str | None) -> Appearance:
    from loopbasis.read.appearance.side_files import with_side_files

    look, folder = source(), context.folder
    if space := _SPACE.search(context.top):
        look = replace(look, space=space[1].decode())
    if look.format == "freesurfer" and context.name.startswith(("lh.", "rh.")):
        look = replace(look, hemisphere=context.name[0])
    if archive and (look.libraries or look.textures):
        with suppress(InputError):
            context = _opened(archive, context.reading).context
    look = with_side_files(look, context.file_beside, folder)
    return replace(look, inputs=frozenset(context.opened or ()))


def parts_of(path: File, reading: Reading) -> Iterator[Part]:
    """A file's inputs. Where the file breaks off, the last part is one that raises the error when parsed."""
    name = name_of(path)
    with faults_in(name), _rewound_if_refused(path):
        format, data, context, member = _opened(path, reading)
        split = getattr(import_module(f"loopbasis.read.{format.module}"), "split", None)
    contents = _until_fault(split(data, context)) if split else iter([data])
    archive = os.path.abspath(str(_path_of(path))) if member and context.folder else None
    if member:  # only `split` reads side files, and a part does not carry the archive with it
        name, context = f"{name}: {member}", Context(*context)._replace(folder=None)
    head = list(islice(contents, 2))
    for number, content in enumerate(chain(head, contents)):
        yield Part(name, number if len(head) > 1 else None, format, content, context, archive)


def name_of(path: File) -> str:
    """What messages call the file."""
    name = _path_of(path)
    return "the input" if name is None else name if name and name.isprintable() else repr(name)


def _path_of(path: File) -> str | None:
    name = path if isinstance(path, str | bytes | os.PathLike) else getattr(path, "name", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else None


@contextmanager
def _rewound_if_refused(file: Any) -> Iterator[None]:
    """So that the caller can try an open file again, with its format or its member named."""
    try:
        start = file.tell()
    except (AttributeError, OSError, ValueError):  # a path, a pipe or a closed file
        start = None
    try:
        yield
    except InputError:
        if start is not None:
            with suppress(AttributeError, OSError, ValueError):
                file.seek(start)
        raise


def _until_fault(contents: Iterator[Any]) -> Iterator[Any]:
    try:
        yield from contents
    except InputError as error:
        yield error


class _Opened(NamedTuple):
    format: Format
    data: bytes
    context: Context
    member: str | None = None  # its name, if it came out of an archive


def _opened(path: File, reading: Reading) -> _Opened:
    name, is_path = _path_of(path), isinstance(path, str | bytes | os.PathLike)
    chosen = None if reading.format is None else format_named(reading.format)
    known_as = name if is_path or extension_of(name or "") else None
    data = _bytes_of(path, None if chosen else partial(format_of, known_as))
    context = Context(reading, os.path.dirname(os.path.abspath(str(name))) if is_path else None, len(data))
    context = context._replace(name=os.path.basename(name or ""), opened=[])
    if (chosen or FORMATS.get(extension_of(name or ""), ARCHIVE)).module.startswith("images."):
        context = context._replace(allowed=IMAGE_BYTES)
    data = _unpacked(data, context)
    zipped, named_zip = data.startswith(_ZIP), extension_of(name or "") == "zip"
    format = chosen or (ARCHIVE if zipped and not known_as else format_of(known_as, data))
    is_package = format in (FORMATS["3mf"], FORMATS["xlsx"]) and (
        b"_rels/" in data or b"META-INF/" in data or not named_zip
    )
    member = None
    if format == ARCHIVE or (zipped and not is_package):
        format, data, context, member = _from_archive(data, context, None if chosen == ARCHIVE else chosen)
    reading = reading.applied([*format.options, "format", *["member"] * bool(member)], "this kind of file")
    if reading.encoding:  # from here on, the mark tells the readers
        data = codecs.BOM_UTF8 + as_text(data, reading.encoding).encode(errors="replace")
    return _Opened(
        format,
        data,
        context._replace(
            reading=reading, top=data[:_TOP_BYTES] if format.module.startswith("meshes.") else b""
        ),
        member,
    )


def _from_archive(data: bytes, context: Context, format: Format | None) -> _Opened:
    from loopbasis.read.containers import archive

    contents = archive.Archive(data, context)
    member = contents.model(context.reading.member, format)
    name, data = archive.name_of(member), contents.read(member)
    with faults_in(name_of(name)):
        data = _unpacked(data, context)
        if (format := format or format_of(name, data)) == ARCHIVE:
            raise InputError("this is an archive inside an archive; unpack the outer one")
    return _Opened(
        format, data, contents.context_of(member)._replace(name=os.path.basename(name)), name_of(name)
    )


def content_of(path: File) -> bytes:
    """Unpacked, for a caller that knows the format."""
    data = _bytes_of(path, None)
    return _unpacked(data, Context(Reading(), None, len(data)))


def _unpacked(data: bytes, context: Context) -> bytes:
    if not (data := decompressed(data, context.limit, context.check_unpacked)):
        raise InputError("the file is empty")
    return data


def _bytes_of(path: File, check_format: Callable[[bytes], object] | None) -> bytes:
    """A file of no known format is refused by its first bytes, as it may be large or endless."""
    name, is_path = _path_of(path), isinstance(path, str | bytes | os.PathLike)
    if not is_path and not hasattr(path, "read"):
        raise InputError(f"expected a path or an open file, not {shown(path)}")
    if is_path and os.path.isdir(str(name)):
        raise InputError("this is a directory, not a file")
    try:
        with open(str(name), "rb") if is_path else nullcontext(cast(IO[Any], path)) as file:
            if check_format is None or extension_of(name or "") in FORMATS:
                data = file.read()
            else:
                head = file.read(HEAD_BYTES)
                start = head.encode(errors="replace") if isinstance(head, str) else head
                if not is_compressed(start) and not start.startswith(_ZIP):
                    check_format(start)
                data = head + file.read()
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror or error}") from None
    except ValueError as error:
        raise InputError("this is not a valid path" if is_path else f"it cannot be read: {error}") from None
    if isinstance(data, str):
        return codecs.BOM_UTF8 + data.encode(errors="replace")  # the mark outranks a declared encoding
    return bytes(data)


def has_known_format(path: str) -> bool:
    """Whether its name or its first bytes tell one."""
    if extension_of(path) in FORMATS:
        return True
    try:
        with open(path, "rb") as file:
            return format_by_content(file.read(HEAD_BYTES)) is not None
    except OSError:
        return False
