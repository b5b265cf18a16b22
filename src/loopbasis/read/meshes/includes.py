"""Decks of finite elements, with the files that they include written out."""

import os
import re
from collections.abc import Callable

from loopbasis.errors import InputError, shown
from loopbasis.read.options import Context
from loopbasis.read.text.decoding import decoded

_DEEPEST, _LEAST_BYTES = 20, 4096  # how far files may nest, and what each counts for


def with_includes(
    data: bytes,
    context: Context,
    statement: re.Pattern[bytes],
    kept: Callable[[re.Match[bytes]], bytes],
    may_be_missing: Callable[[re.Match[bytes]], bool] = lambda _: False,
) -> bytes:
    """The decoded text. A statement is replaced by what is `kept` of it and the file in its group "name"."""
    sizes: dict[str, int] = {}
    total = 0

    def expanded(content: bytes, chain: tuple[str, ...]) -> bytes:
        def included(match: re.Match[bytes]) -> bytes:
            nonlocal total
            written = re.sub(rb"\s*\n\s*", b"", match["name"]).strip(b" \t'\"").decode(errors="replace")
            name = os.path.normpath(written.replace("\\", "/"))
            nearby = os.path.join(os.path.dirname(chain[-1]), name) if chain else name
            name = name if os.path.lexists(os.path.join(context.folder or "", name)) else nearby
            if name in chain or len(chain) >= _DEEPEST:
                raise InputError(f"the file {shown(name)} includes itself, or lies too deep")
            try:
                inner = context.file_beside(name)
            except InputError:
                if may_be_missing(match):
                    return b""
                raise
            sizes[name], total = len(inner), total + max(len(inner), _LEAST_BYTES)
            context._replace(file_bytes=context.file_bytes + sum(sizes.values())).check_unpacked(total)
            return kept(match) + (expanded(inner, (*chain, name)) if inner.strip() else b"")

        return statement.sub(included, decoded(content))

    return expanded(data, ())
