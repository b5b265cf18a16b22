"""The error and the warning for bad input, and the checks and wordings that their messages share."""

import inspect
import reprlib
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from itertools import islice
from typing import Any

import numpy as np

# Kernels index with 32 bits, and number two darts per edge and two sheets per vertex.
SIZE_LIMIT = 1_000_000_000


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


class InputWarning(UserWarning):
    """Something that does not bear on the loops, such as a colour that an output cannot hold."""


def warn(message: str) -> None:
    """Issue an `InputWarning` at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "loopbasis":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, level)


@contextmanager
def faults_in(name: str) -> Iterator[None]:
    """Within this, an error starts with the name."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def option(name: str, value: object) -> str:
    """An option for a message, as the library and the command line take it: `weld='auto' (--weld auto)`."""
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"{name}={value} (--{flag if value else 'no-' + flag})"
    word = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    plain = word.isprintable() and word.replace(",", "").replace("_", "").replace(".", "").isalnum()
    return f"{name}={shown(value)} (--{flag} {word if plain and len(word) < 30 else shown(word)})"


def needs_input(what: str) -> InputError:
    return InputError(f"{what} needs the input, and this result was loaded alone; use load(path, source)")


def check_size(count: int, what: str) -> None:
    if count > SIZE_LIMIT:
        raise InputError(f"{count:,} {what} are more than the limit of {SIZE_LIMIT:,}")


def check_choice(noun: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"there is no {noun} {shown(value)}; choose from {', '.join(choices)}")


def as_list(values: Any, expected: str, ordered: bool = True) -> list[Any]:
    """A user's collection as a list of plain values. `expected` starts the message if it is none."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    unordered = ordered and isinstance(values, Set)
    if unordered or not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping):
        raise InputError(f"{expected}, not {shown(values)}")
    return list(values)


def shown(value: object) -> str:
    """A user's value for a message: short, on one line, and free of control characters."""
    text = reprlib.repr(value.item() if isinstance(value, np.generic) else value)
    return " ".join(text.splitlines())


def counted(count: int, one: str, many: str = "", figure: Callable[[int], str] = "{:,}".format) -> str:
    return f"{figure(count)} {one if count == 1 else many or one + 's'}"


def listed(values: Collection[object], most: int = 12) -> str:
    """A user's values for a message, of which there may be none or many."""
    return (", ".join(map(shown, islice(values, most))) or "none") + ", ..." * (len(values) > most)
