"""From folders, patterns and paths to a list of files, each once."""

import glob
import hashlib
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any, NamedTuple, TypeAlias

from loopbasis.errors import InputError, shown
from loopbasis.read.files import File, has_known_format
from loopbasis.read.formats import ARCHIVE, FORMATS, extension_of, format_named
from loopbasis.read.options import OPTIONS, Reading

Stamp: TypeAlias = dict[str, Any]  # the fields of a line by which a change of its input shows


class Input(NamedTuple):
    name: str  # for its line
    file: File
    fault: str | None = None  # why there is nothing to read


def identity(name: str) -> str:
    """The same for all the ways to write one file's path."""
    try:
        return name if name.startswith("<stream ") else os.path.realpath(name)
    except ValueError:
        return name


def sources_in(sources: File | Iterable[File]) -> list[File]:
    one = (
        isinstance(sources, str | os.PathLike)
        or hasattr(sources, "read")
        or not isinstance(sources, Iterable)
    )
    listed: list[Any] = [sources] if one else list(sources)  # type: ignore[arg-type]
    for source in listed:
        if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
            raise InputError(f"a batch takes files, folders and patterns, not {shown(source)}")
    return listed


def inputs_in(sources: File | Iterable[File], any_extension: bool, output: object) -> dict[str, Input]:
    """By identity, in a fixed order. The file of results is never among them."""
    found: dict[str, Input] = {}
    source: Any
    for source in sources_in(sources):
        for item in (
            [_stream(source)] if hasattr(source, "read") else _matches(os.fspath(source), any_extension)
        ):
            found.setdefault(identity(item.name), item)
    if isinstance(output, str | os.PathLike):
        found.pop(identity(os.fspath(output)), None)
    return found


def _stream(file: IO[Any]) -> Input:
    """Named by its content, so that only the same stream resumes."""
    data = file.read()
    copy = io.BytesIO(data.encode() if isinstance(data, str) else data)
    copy.name = getattr(file, "name", None)
    return Input(f"<stream {hashlib.sha256(copy.getbuffer()).hexdigest()[:16]}>", copy)


def _matches(source: str, any_extension: bool) -> list[Input]:
    is_pattern = not os.path.lexists(source) and glob.escape(source) != source
    found: list[Input] = []
    for path in sorted(glob.glob(source, recursive=True)) if is_pattern else [source]:
        found += _below(path, any_extension) if os.path.isdir(path) else [Input(path, path)]
    cause = "no file matches this pattern" if is_pattern else "the folder has no file of a known format"
    return found or [Input(source, source, f"{source}: {cause}")]


def _below(folder: str, any_extension: bool) -> Iterator[Input]:
    """Hidden files and folders are passed over, and links to folders are not followed."""
    faults: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=faults.append):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            path = os.path.join(parent, name)
            special = os.path.exists(path) and not os.path.isfile(path)  # a pipe would never end
            if not name.startswith(".") and not special and (any_extension or has_known_format(path)):
                yield Input(path, path)
    for fault in faults:
        yield Input(
            fault.filename, fault.filename, f"{fault.filename}: it cannot be listed: {fault.strerror}"
        )


def check_applicable(reading: Reading, inputs: Iterable[Input]) -> None:
    """Refuse an option that applies to none of the inputs. An archive may hold anything."""
    chosen, applicable = reading.format and format_named(reading.format), {"format"}
    for item in inputs:
        own = FORMATS.get(extension_of(item.name), ARCHIVE)
        applicable.update(OPTIONS if (chosen or own) == ARCHIVE else (chosen or own).options)
        applicable.update(["member"] * (own == ARCHIVE))
    replace(reading, optional=frozenset()).applied(applicable, "any of the inputs")


def digest_of(file: object) -> str | None:
    """Of a regular file's content."""
    with suppress(OSError, ValueError):
        if isinstance(file, str) and os.path.isfile(file):
            with open(file, "rb") as content:
                return hashlib.file_digest(content, "sha256").hexdigest()[:16]
    return None


def stamp_of(file: File) -> Stamp:
    return {"digest": digest} if (digest := digest_of(file)) else {}
