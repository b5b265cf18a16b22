"""The job of repairing each input, and writing it into a folder that mirrors the inputs' own."""

import glob
import json
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from loopbasis.api.repair import repair_options, repaired_under, report_on
from loopbasis.api.writing import only_mesh, writer_named, written
from loopbasis.batch.inputs import identity, inputs_in, sources_in
from loopbasis.batch.jobs import Job, Origin
from loopbasis.errors import InputError
from loopbasis.read.files import File
from loopbasis.read.formats import FORMATS, extension_of, format_named
from loopbasis.surface.surface import Data
from loopbasis.write.files import Kept, make_folder
from loopbasis.write.meshes import WRITERS

_EXTENSION = re.compile(r"\.\w+(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)


def fields(data: Data, job: Job, origin: Origin) -> str:
    done = repaired_under(only_mesh(data, "repaired"), job.options, job.threads, lambda *_: None)
    if "into" not in job.options:
        return json.dumps(report_on(done, job.options, []))
    target, format = _target(origin.name, job.options)
    make_folder(target.parent)
    return json.dumps(
        {"output": str(target), **report_on(done, job.options, written(target, done.mesh, format))}
    )


def planned(
    inputs: File | Iterable[File],
    output: object,
    job: Job,
    asked: Mapping[str, Any],
    into: str | os.PathLike[str] | None,
    to: str | None,
) -> tuple[list[File], Job]:
    """The job with its own options, once it is sure that no mesh will replace an input or another mesh."""
    sources, options = sources_in(inputs), job.options | repair_options(**asked)
    if job.method not in ("auto", "search"):
        raise InputError(f'method="{job.method}" repairs nothing; leave the method out')
    if into is None:
        if to is not None:
            raise InputError(
                "to (--to) is the format of the repaired meshes; give into (--into) a folder too"
            )
        return sources, job._replace(options=options)
    names = [os.fspath(source) for source in sources if isinstance(source, str | os.PathLike)]
    if len(names) < len(sources):
        raise InputError("a stream has no name for its repaired mesh; give files, or use `loopbasis repair`")
    options |= {
        "from": os.path.commonpath([*map(_folder, names)] or [os.getcwd()]),
        "into": os.path.abspath(into),
    }
    options |= {} if to is None else {"to": writer_named(to)}
    if os.path.exists(into) and not os.path.isdir(into):
        raise InputError(f"{os.fspath(into)} is not a folder")
    found, home = inputs_in(sources, "format" in options, output), identity(options["into"])
    taken: dict[str, str] = {}
    kept = Kept([*found, *([os.fspath(output)] if isinstance(output, str | os.PathLike) else [])])
    for known, item in found.items():
        if Path(known).is_relative_to(home):
            raise InputError(
                f"the input {item.name} is in {os.fspath(into)}; choose a folder that holds no inputs"
            )
        target = _target(item.name, options)[0]
        kept.check(target)
        if not item.fault and (other := taken.setdefault(identity(str(target)), item.name)) != item.name:
            raise InputError(f"{other} and {item.name} would both be written to {target}; repair them apart")
    if any(Path(home).is_relative_to(identity(name)) for name in names):
        raise InputError(
            f"{os.fspath(into)} is among the inputs, so a second run would repair its meshes again"
        )
    return sources, job._replace(options=options)


def _folder(source: str) -> str:
    """The deepest one that holds all that a file, a folder or a pattern names."""
    path = Path(os.path.abspath(source))
    above = (
        p for p in (path, *path.parents) if os.path.isdir(p) or (p != path and glob.escape(str(p)) == str(p))
    )
    return str(next(above))


def _target(name: str, options: Mapping[str, Any]) -> tuple[Path, str]:
    """The same name and format if possible. What is read and not written becomes OBJ."""
    path = Path(options["into"], os.path.relpath(os.path.abspath(name), options["from"]))
    extension = extension_of(name)
    own = extension if extension in FORMATS else "freesurfer"
    if "format" in options:
        own = next((key for key in (own, *WRITERS) if FORMATS[key] == format_named(options["format"])), "")
    format = options.get("to", own if own in WRITERS else "obj")
    if format != own:
        stem = _EXTENSION.sub("", path.name) if extension in FORMATS else path.name
        path = path.with_name(f"{stem}.{'surf' if format == 'freesurfer' else format}")
    return path, format
