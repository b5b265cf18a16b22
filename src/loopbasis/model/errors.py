"""The error for bad input, and the limit on an input's size."""

import reprlib

import numpy as np

# Kernels index with 32 bits, and number two darts per edge and two sheets per vertex.
SIZE_LIMIT = 1_000_000_000


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


def check_size(count: int, what: str) -> None:
    if count > SIZE_LIMIT:
        raise InputError(f"{count:,} {what} are more than the limit of {SIZE_LIMIT:,}")


def shown(value: object) -> str:
    """A user's value for a message: short, on one line, and free of control characters."""
    text = reprlib.repr(value.item() if isinstance(value, np.generic) else value)
    return " ".join(text.splitlines())
