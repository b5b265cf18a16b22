"""Where machine code is kept.

Numba watches a kernel's own file only, and would run old code after a helper in another file changed.
So each module's folder is named after its source and that of all it imports from this package.
"""

import hashlib
import os
import re
import tempfile
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^\s*(?:from|import) (loopbasis[\w.]*)", re.MULTILINE)


def cache_folder(module: str, asked: str) -> str | None:
    """The folder for a module's kernels, under `asked` if that is set. None if nothing can be written."""
    root = _writable_root(asked)
    return None if root is None else str(root / _source_key(module))


@cache
def _writable_root(asked: str) -> Path | None:
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for place in [asked] if asked else [user_cache, str(_PACKAGE / "__pycache__")]:
        root = Path(place, "loopbasis")
        try:
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root
    return None


@cache
def _source_key(module: str) -> str:
    reached, pending = {module}, [module]
    while pending:
        fresh = set(_source_of(pending.pop())[1]) - reached
        reached |= fresh
        pending += fresh
    return hashlib.sha256(b"".join(_source_of(name)[0] for name in sorted(reached))).hexdigest()[:16]


@cache
def _source_of(module: str) -> tuple[bytes, list[str]]:
    """A module's digest and its imports. A package stands for all its files, since any may be meant."""
    path = _PACKAGE.joinpath(*module.split(".")[1:])
    files = sorted(path.rglob("*.py")) if path.is_dir() else [path.with_suffix(".py")]
    text = b"".join(file.read_bytes() for file in files if file.exists())
    return hashlib.sha256(text).digest(), [name.decode() for name in _IMPORT.findall(text)]
