"""The file of results, which is also the record of what is done. Lines are only ever added whole."""

import json
import os
import re
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO, Any, TypeAlias

from loopbasis.batch.inputs import Stamp, digest_of, identity
from loopbasis.batch.tasks import Job, Line
from loopbasis.errors import InputError
from loopbasis.read.formats import FORMATS, extension_of
from loopbasis.read.options import same_options
from loopbasis.write.files import check_output, explained, write_whole

Key: TypeAlias = tuple[str, int | None]  # a file, and a graph's index in it
Head: TypeAlias = dict[str, Any]

_TEXT = rb'"(?:[^"\\]|\\.)*+"'
_STARTS = [
    b'{"input": "", "index": %s, %s"asked": ' % (index, name)
    for index in (b"null", b"0")
    for name in (b"", b'"name": "", ')
]
_HEAD_BYTES = 1 << 16
_ASKED = re.compile(r', "asked": "\w+", ')
_BEFORE_LISTS = re.compile(rb', "(?:cycles|ring_count)": ')


class Ledger:
    def __init__(self, write: Callable[[str], object], done: dict[Key, bool]) -> None:
        self._write = write
        self.done = done  # by earlier runs, and whether each was solved

    def add(self, line: Line, stamp: Stamp) -> None:
        """The stamp follows the first fields, by which a line is known to be a batch's."""
        fields = json.dumps(stamp)[1:-1] + ", " if stamp else ""
        self._write(_ASKED.sub(lambda asked: asked[0] + fields, line.text, count=1) + "\n")


@contextmanager
def opened(
    output: str | os.PathLike[str] | IO[str], job: Job, retry: bool, inputs: Collection[str]
) -> Iterator[Ledger]:
    """Without the lines of those `inputs` that have changed, and if `retry`, without the error lines."""
    if not isinstance(output, str | os.PathLike):
        yield Ledger(lambda text: print(text, end="", file=output, flush=True), {})
        return
    path = Path(output)
    if extension_of(path.name) in FORMATS or path.suffix.lower() in (".gz", ".bz2", ".xz"):
        raise InputError(f"{path}: the results are JSON lines, so give a name that ends in .jsonl")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a regular file, so a batch could not resume from it")
    check_output(path, map(Path, inputs))
    with ExitStack() as stack:
        with explained(path), _one_at_a_time(path):
            with _locked(path):
                done, stale = _recovered(path, job, retry, inputs)
            if stale:
                write_whole(path, _lines_but(path, stale), ())
            file = stack.enter_context(_locked(path))

        def write(text: str) -> None:
            with explained(path):
                rest = memoryview(text.encode())
                while rest:
                    rest = rest[file.write(rest) :]

        yield Ledger(write, done)
        with explained(path):
            os.fsync(file.fileno())


def first_error(path: Path) -> str | None:
    """The cause that the file's first error line gives, with its input's name."""
    with open(path, "rb") as file:
        head = next((head for head in map(_head, file) if head and "error" in head), None)
    if head is None:
        return None
    name, cause = head["input"], str(head["error"])
    return cause if cause.startswith(name) else f"{name}: {cause}"


@contextmanager
def _locked(path: Path) -> Iterator[IO[bytes]]:
    """Open for appending. Two runs on one file would repeat each other's lines."""
    with open(path, "ab", buffering=0) as file:
        if not _lock(file.fileno(), wait=False):
            raise InputError(f"another batch is writing to {path}")
        yield file


@contextmanager
def _one_at_a_time(path: Path) -> Iterator[None]:
    """The file is closed while it is replaced, as Windows requires. Meanwhile its folder holds the lock."""
    with ExitStack() as stack:
        with suppress(OSError):
            stack.callback(os.close, folder := os.open(os.path.dirname(os.path.realpath(path)), os.O_RDONLY))
            _lock(folder, wait=True)
        yield


def _lock(descriptor: int, wait: bool) -> bool:
    """False if another process has it. Windows and some file systems have no such locks."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True


def _recovered(
    path: Path, job: Job, retry: bool, inputs: Collection[str]
) -> tuple[dict[Key, bool], set[int]]:
    """What the file records, and the lines that must go, such as a last one that was cut short."""
    done, stale = dict[Key, bool](), set[int]()
    options, known, digest = json.loads(json.dumps(job.options)), cache(identity), cache(digest_of)
    with open(path, "rb") as file:
        for number, line in enumerate(file, 1):
            if not line.endswith(b"\n") and _is_cut_short(line.rstrip(b"\0")):
                stale.add(number)
            elif line.strip():
                if (head := _head(line)) is None:
                    raise InputError(
                        f"{path}: line {number} is not from a batch, so the file is left alone; give another"
                    )
                if head["asked"] != job.problem or not same_options(head["options"], options):
                    was = f"the problem {head['asked']!r} and the options {json.dumps(head['options'])}"
                    raise InputError(f"{path}: line {number} is for {was}; give the same, or another file")
                name = known(head["input"])
                if (retry and "error" in head) or (name in inputs and _has_changed(head, digest)):
                    stale.add(number)
                else:
                    done[name, head["index"]] = "error" not in head
    return done, stale


def _is_cut_short(line: bytes) -> bool:
    """Whether it starts as a batch's lines do, as far as it goes."""
    bare = re.sub(
        rb'(?<=": )(?:%s|"(?:[^"\\]|\\.?)*+$|\d+)' % _TEXT,
        lambda value: b"0" if value[0].isdigit() else b'""',
        line[:_HEAD_BYTES],
    )
    return any(start.startswith(bare) or bare.startswith(start) for start in _STARTS)


def _has_changed(head: Head, digest: Callable[[str], str | None]) -> bool:
    """A file that is gone keeps its line, and so does one whose line has no digest."""
    files = {head["input"]: head.get("digest"), **head.get("side_files", {})}
    return any(old and digest(name) not in (None, old) for name, old in files.items())


def _head(line: bytes) -> Head | None:
    """A line's fields but for its cycles or rings, which may be millions."""
    try:
        before, *lists = _BEFORE_LISTS.split(line, 1)
        head = json.loads(before + b"}" * len(lists))
        head["options"] = {**head["options"], **head.get("unused_options", {})}  # all that were asked for
        head["side_files"] = {**head.get("side_files", {})}
        valid = isinstance(head["input"], str) and isinstance(head["index"], int | None) and "asked" in head
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    return head if valid and line.rstrip().endswith(b"}") else None


def _lines_but(path: Path, stale: set[int]) -> Iterator[bytes]:
    with open(path, "rb") as file:
        yield from (line for number, line in enumerate(file, 1) if number not in stale)
