"""Running another library's reader, whose failures on a bad file come in any type."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from loopbasis.errors import InputError

_ONE_AT_A_TIME = threading.RLock()  # the filter of warnings belongs to the process


@contextmanager
def refusing(format: str) -> Iterator[None]:
    try:
        with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise damaged(format, f"{type(error).__name__}: {error}") from None


def damaged(format: str, detail: str) -> InputError:
    words = "".join(letter if letter.isprintable() else " " for letter in detail[:1000]).split()
    return InputError(
        f"this is not a valid {format} file, or it is truncated ({' '.join(words)[:160].rstrip(':')})"
    )
