"""Running another library's reader, whose failures on a bad file come in any type."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from loopbasis.errors import InputError


@contextmanager
def refusing(format: str) -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except MemoryError:
        raise too_large(format) from None
    except Exception as error:
        raise damaged(format, f"{type(error).__name__}: {error}") from None


def too_large(format: str) -> InputError:
    return InputError(f"there is not enough memory for what this {format} file says that it holds")


def damaged(format: str, detail: str) -> InputError:
    words = "".join(letter if letter.isprintable() else " " for letter in detail[:1000]).split()
    return InputError(
        f"this is not a valid {format} file, or it is truncated ({' '.join(words)[:160].rstrip(':')})"
    )
