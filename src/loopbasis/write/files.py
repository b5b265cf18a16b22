"""The one way to write a file: whole or not at all, and never over the input."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

from loopbasis.errors import InputError


class Kept:
    """Files that no output may replace, under any of their names."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        self._known = set(map(self._identity, paths))

    def check(self, output: Path) -> None:
        if self._identity(output) in self._known:
            raise InputError(f"{output} is the input, and will not be overwritten; choose another name")

    @staticmethod
    def _identity(path: str | Path) -> object:
        """Standard input counts too, where it is redirected from a file."""
        try:
            status = os.fstat(sys.stdin.fileno()) if str(path) == "-" else os.stat(path)
        except (OSError, ValueError, AttributeError):
            return None if "\0" in str(path) else os.path.realpath(path)
        return status.st_dev, status.st_ino


def suffix_of(path: Path) -> str:
    return ".nii.gz" if path.name.lower().endswith(".nii.gz") else path.suffix.lower()


def check_output(path: Path, inputs: Iterable[Path | None], extensions: Sequence[str] | None = None) -> None:
    """Refuse a path that will not do, before the work and not after it. By default any extension will."""
    with explained(path):
        if path.is_symlink() and os.path.islink(os.path.realpath(path)):
            raise InputError(f"cannot write {path}: its symbolic links form a loop")
        if path.exists():
            Kept(filter(None, inputs)).check(path)
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a regular file; give a file's name, or print with --json")
        if extensions is not None and suffix_of(path) not in extensions:
            known = ", ".join(filter(None, extensions))
            raise InputError(f"{path}: the extension picks the format, and must be one of {known}")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        with _Draft(Path(os.path.realpath(path))):
            pass


def write_whole(path: Path, pieces: Iterable[str | bytes], inputs: Iterable[Path | None]) -> None:
    """Write a draft, and put it in the file's place in one step. A symbolic link stays one."""
    check_output(path, inputs)
    with explained(path), _Draft(Path(os.path.realpath(path))) as draft:
        draft.file.writelines(map(encoded, pieces))
        draft.replace_target()


def encoded(piece: str | bytes) -> bytes:
    """A name that was read in an unknown encoding gets its own bytes back."""
    return piece.encode(errors="surrogateescape") if isinstance(piece, str) else piece


def make_folder(folder: Path) -> None:
    with explained(folder):
        folder.mkdir(parents=True, exist_ok=True)


class _Draft:
    """On Linux it has no name until it is whole, so even a process that is killed leaves nothing behind."""

    def __init__(self, target: Path) -> None:
        self._target, self._path = target, target.with_name(f".loopbasis-{os.urandom(6).hex()}.tmp")
        try:
            os.stat("/proc/self/fd")  # by way of which it gets its name
            self.file = open(os.open(target.parent, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")  # noqa: SIM115
        except (AttributeError, OSError):
            self.file = self._path.open("xb")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):  # on a full disk, closing fails once more
            self.file.close()
        self._path.unlink(missing_ok=True)

    def replace_target(self) -> None:
        self.file.flush()
        os.fsync(number := self.file.fileno())
        if not self._path.exists():
            os.link(
                f"/proc/self/fd/{number}", self._path, src_dir_fd=number
            )  # which makes it follow the link
        self.file.close()  # Windows replaces no open file
        if self._target.exists():
            shutil.copymode(self._target, self._path)
        os.replace(self._path, self._target)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
