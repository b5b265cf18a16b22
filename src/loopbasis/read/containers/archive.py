"""Zip archives. Nothing is written to disk, so a member's name can lead nowhere."""

import copy
import io
import posixpath
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Sequence

from loopbasis.errors import InputError, shown
from loopbasis.read.containers.compression import unpack_stream
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.formats import ARCHIVE, FORMATS, HEAD_BYTES, Format, extension_of, format_by_content
from loopbasis.read.options import Context

_METHODS = {zipfile.ZIP_DEFLATED: "deflate", zipfile.ZIP_BZIP2: "bzip2", zipfile.ZIP_LZMA: "LZMA"}
_PROSE = re.compile(
    r"(?<![a-z])(read[ _-]?me|instructions?|licen[cs]es?|copying|copyright)(?![a-z])"
    r"|^(about|attribution|authors|changelog|changes|citation|credits|description|info|notes?|notice|terms)$"
)
_SENTENCE = re.compile(rb"(?!\S*\d\s+\S*\d\s).*?(?:(?: [a-z]+,?){4}|(?: [a-z]+){2}[.:!?]$)")
_SAMPLE_BYTES, _INDEX_BYTES = 4096, 1 << 18
_MENTIONS = {
    ".vtm": rb"""\sfile\s*=\s*["']([^"']+)""",
    ".inp": rb'^[ \t]*\*(?!\*)[^\n]{0,200}?input[ \t]*=[ \t]*"?([^",\n]+)',
    **dict.fromkeys((".bdf", ".nas", ".fem"), rb"""^[ \t]*include[ \t]*["']?([^"'\n]+)"""),
}


def is_prose(name: str) -> bool:
    """Whether a file or a sheet is named as one that describes the others."""
    return bool(_PROSE.search(name.casefold()))


def _reads_as_prose(text: bytes) -> bool:
    """Whether most of it is sentences. Nearly all of a table's rows have its delimiter, or quotes."""
    lines = [line for line in map(bytes.strip, text.splitlines()) if line[:1] not in b"#%"]
    for mark in b',;|\t"':
        if len(lines) > 1 and 10 * sum(mark in line for line in lines) >= 8 * len(lines):
            return False
    return 2 * sum(len(line) for line in lines if _SENTENCE.match(line)) > sum(map(len, lines))


def choices(names: Sequence[str], most: int = 8) -> str:
    """Names that are to be typed back, and so are not cut as short as other values."""
    return ", ".join(repr(name[:120]) for name in names[:most]) + ", ..." * (len(names) > most)


class Archive:
    """All that is read from it counts towards one limit."""

    def __init__(self, data: bytes, context: Context, kind: str = "zip") -> None:
        with refusing(kind):
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._context, self._kind, self._unpacked = context, kind, 0
        self.members = [member for member in self._zip.infolist() if name_of(member).rpartition("/")[2]]

    def read(self, member: zipfile.ZipInfo) -> bytes:
        self._unpacked += member.file_size
        self._context.check_unpacked(self._unpacked)
        data = self._start_of(member, member.file_size)
        if len(data) != member.file_size or zlib.crc32(data) != member.CRC:
            raise InputError(f"{shown(name_of(member))} is damaged: its size or its checksum is wrong")
        return data

    def _start_of(self, member: zipfile.ZipInfo, size: int) -> bytes:
        """At least `size` bytes, if it has them. `zipfile` would unpack bzip2 and LZMA without any limit."""
        if member.flag_bits & 1:
            raise InputError(f"{shown(name_of(member))} needs a password; unpack the archive first")
        if member.compress_type not in (zipfile.ZIP_STORED, *_METHODS):
            cause = f"is packed by method {member.compress_type}, which is not supported"
            raise InputError(f"{shown(name_of(member))} {cause}; unpack the archive first")
        stored = copy.copy(member)
        stored.compress_type, stored.file_size = zipfile.ZIP_STORED, member.compress_size
        del stored.CRC
        with refusing(self._kind), self._zip.open(stored) as file:
            data = file.read()
        if member.compress_type == zipfile.ZIP_STORED or not data:
            return data
        if member.compress_type == zipfile.ZIP_LZMA:  # give it the header of a .lzma file
            length = 2**64 - 1 if member.flag_bits & 2 else member.file_size
            data = data[4:9] + length.to_bytes(8, "little") + data[9:]
        unpack_stream(_METHODS[member.compress_type], data, 0, unpacked := io.BytesIO(), size)
        return unpacked.getvalue()

    def model(self, wanted: str | None, format: Format | None) -> zipfile.ZipInfo:
        """The member of that name, or else the only one that could be meant."""
        files = [member for member in self.members if not _is_hidden(name_of(member))]
        if wanted is not None:
            found = _named(wanted, self.members) or [
                member for member in files if _folded(name_of(member)).endswith(_folded(f"/{wanted}"))
            ]
        else:
            others = [member for member in files if not self._is_readme(member)]
            found = [member for member in others if self._holds(member, format)]
            found = self._without_side_files(found) or (others if format else [])
        if len(found) == 1:
            return found[0]
        if found:
            names = choices(list(map(name_of, found)))
            raise InputError(f"the archive holds {len(found):,} inputs: {names}; choose one with --member")
        if not files:
            raise InputError("the archive is empty")
        if any(name_of(member) == "_rels/.rels" for member in self.members):
            raise InputError(
                "this archive is a document; if it is a workbook or 3MF, give --format xlsx or 3mf"
            )
        has = f"it holds {choices(list(map(name_of, files)))}"
        if wanted is not None:
            raise InputError(f"the archive has no member {shown(wanted)}; {has}")
        raise InputError(f"the archive has no input of a known format; {has}; give --member and --format")

    def _without_side_files(self, found: list[zipfile.ZipInfo]) -> list[zipfile.ZipInfo]:
        """A model may be several files of known formats: blocks, included decks, TetGen's pair, textures."""
        named, extensions = (
            set(),
            {name_of(member).lower(): extension_of(name_of(member)) for member in found},
        )
        if {"obj", "ply", "gltf"} & {*extensions.values()}:
            named = {name for name, extension in extensions.items() if extension in ("tif", "tiff")}
        for member in found if len(found) > 1 else ():
            stem, extension = posixpath.splitext(name := name_of(member).lower())
            if extension == ".ele":
                named.add(f"{stem}.node")
            elif mention := _MENTIONS.get(extension):
                for path in re.findall(mention, self._head(member, _INDEX_BYTES).lower(), re.MULTILINE):
                    path = path.decode(errors="replace").strip().replace("\\", "/")
                    named.add(posixpath.normpath(posixpath.join(posixpath.dirname(name), path)))
        return [member for member in found if name_of(member).lower() not in named] or found

    def _is_readme(self, member: zipfile.ZipInfo) -> bool:
        """Data sets often come as `karate.gml` with their description in `karate.txt`."""
        name = name_of(member)
        if (extension := extension_of(name)) != "txt" and extension in FORMATS:
            return False
        if is_prose(posixpath.splitext(posixpath.basename(name))[0]):
            return True
        return name.lower().endswith(".txt") and _reads_as_prose(self._head(member, _SAMPLE_BYTES))

    def _head(self, member: zipfile.ZipInfo, size: int) -> bytes:
        """Nothing if it cannot be read, which matters only once it is chosen."""
        try:
            return self._start_of(member, size)[:size]
        except InputError:
            return b""

    def _holds(self, member: zipfile.ZipInfo, format: Format | None) -> bool:
        own = FORMATS.get(extension_of(name_of(member))) or format_by_content(self._head(member, HEAD_BYTES))
        return own not in (None, ARCHIVE) and format in (None, own)

    def beside(self, model: zipfile.ZipInfo, name: str) -> bytes:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name_of(model)), name.replace("\\", "/")))
        if len(found := _named(path, self.members)) != 1:
            raise InputError(f"it refers to {shown(name)}, but there is no such file in the archive")
        return self.read(found[0])

    def context_of(self, model: zipfile.ZipInfo) -> Context:
        """One in which the model's side files come from the archive."""
        archive = self

        class Inside(Context):
            def file_beside(self, name: str) -> bytes:
                return archive.beside(model, name)

        return Inside(*self._context)


def name_of(member: zipfile.ZipInfo) -> str:
    """Some programs write backslashes, and some write UTF-8 without saying so."""
    name = member.filename
    if not member.flag_bits & 0x800 and not name.isascii():
        try:
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = member.filename
    return unicodedata.normalize("NFC", name.replace("\\", "/").removeprefix("./"))


def _named(name: str, members: list[zipfile.ZipInfo]) -> list[zipfile.ZipInfo]:
    exact = [member for member in members if name_of(member) == name]
    return exact or [member for member in members if _folded(name_of(member)) == _folded(name)]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _is_hidden(name: str) -> bool:
    """`~$` starts the name of the lock on an open workbook."""
    return any(part == "__MACOSX" or part.startswith((".", "~$")) for part in name.split("/") if part != "..")
