"""A detector error model's errors, each as a whole, from the text that Stim prints for it.

The text is turned into one array of numbers. The body of a `repeat` is read once, and copied in NumPy.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Flags, Floats, Longs
from loopbasis.errors import check_size
from loopbasis.read.codes.stim_text import too_long

BOUNDARY = -1
MOST_DETECTORS = 16  # of an error that may be made of graphlike ones
MOST_UNROLLED = 50_000_000  # edges before the last merging, each of which takes about 150 bytes

# Words become negative numbers. A number that follows none of the first four is a detector.
ERROR, OBSERVABLE, SHIFT, REPEAT, END = range(-5, 0)
_WORDS = {
    b"error(": ERROR,
    b"L": OBSERVABLE,
    b"shift_detectors": SHIFT,
    b"repeat": REPEAT,
    b"}": END,
}
_DECLARATION = re.compile(rb"detector(?:(?<=_detector)(s)\(.*\)|(?!s).*)")  # and the shifts of coordinates
_OBSERVABLE_DECLARATION = re.compile(rb"logical_observable.*")


class Errors(NamedTuple):
    """A row for each way to flip detectors and observables."""

    ends: Longs  # the detectors in order, after a BOUNDARY for each that is lacking
    signature: Longs  # a number that stands for a set of observables
    probability: Floats
    error: Longs  # the error that it comes from, counting all errors of the unrolled model

    def at(self, rows: Array) -> "Errors":
        return Errors._make(column[rows] for column in self)


class Stretch(NamedTuple):
    """Some lines of a model. Detectors and errors are counted from its start."""

    parts: list[Errors]
    shift: int = 0
    errors: int = 0


def mechanisms_of(
    text: bytes, are_made_of: Callable[[Errors, Errors, list[tuple[int, ...]]], Flags]
) -> tuple[Errors, Errors, list[tuple[int, ...]]]:
    """The distinct graphlike errors, the other errors, and the observables of each signature.

    Other errors are left out if they `are_made_of` the graphlike ones of their own block.
    """
    text = _OBSERVABLE_DECLARATION.sub(b"", _DECLARATION.sub(lambda m: b"detectors" if m[1] else b"", text))
    for word, number in _WORDS.items():
        text = text.replace(word, b"%d " % number)
    numbers = np.fromstring(text.translate(None, b"D){^") + b" %d" % END, sep=" ")
    signatures: dict[tuple[int, ...], int] = {(): 0}
    blocks, times, done = [Stretch([])], [1], 0
    for at in np.flatnonzero((numbers == REPEAT) | (numbers == END)).tolist():
        blocks[-1] = _followed_by(blocks[-1], _plain_lines(numbers[done:at], signatures), 1)
        if numbers[at] == REPEAT:
            blocks, times, done = [*blocks, Stretch([])], [*times, int(numbers[at + 1])], at + 2
        elif len(blocks) > 1:
            body, done = blocks.pop(), at + 1
            edges, others = _split(body)
            others = others.at(~are_made_of(_merged(edges), others, list(signatures)))
            blocks[-1] = _followed_by(blocks[-1], body._replace(parts=[edges, others]), times.pop())
    edges, others = _split(blocks[0])
    return _merged(edges), others, list(signatures)


def _split(stretch: Stretch) -> tuple[Errors, Errors]:
    """The graphlike errors, and the others."""
    errors = _joined(stretch.parts)
    is_wide = (errors.ends[:, :-2] != BOUNDARY).any(axis=1)
    graphlike = errors.at(~is_wide)
    return graphlike._replace(ends=graphlike.ends[:, -2:]), errors.at(is_wide)


def _followed_by(head: Stretch, body: Stretch, times: int) -> Stretch:
    check_size(shift := head.shift + times * body.shift, "detectors")
    one = _joined(body.parts)
    if (count := sum(len(part.error) for part in head.parts) + times * len(one.error)) > MOST_UNROLLED:
        raise too_long(count, "edges", MOST_UNROLLED)
    turn, row = np.divmod(np.arange(times * len(one.error)), max(len(one.error), 1))
    copies = one.at(row)
    copies.ends[:] += (head.shift + turn * body.shift)[:, None] * (copies.ends != BOUNDARY)
    copies.error[:] += head.errors + turn * body.errors
    return Stretch([*head.parts, copies], shift, head.errors + times * body.errors)


def _plain_lines(numbers: Floats, signatures: dict[tuple[int, ...], int]) -> Stretch:
    """Errors and shifts. New sets of observables are added to `signatures`."""
    before = np.append(END, numbers)[:-1]
    is_detector = (numbers >= 0) & (before >= 0)
    shifts = np.cumsum(np.where(before == SHIFT, numbers, 0))
    detectors = (numbers + shifts)[is_detector]
    check_size(int(detectors.max(initial=0)), "detectors")
    error_of, probability = np.cumsum(numbers == ERROR) - 1, numbers[before == ERROR]

    error, detector = _odd_ones(error_of[is_detector], detectors)
    size = np.bincount(error, minlength=len(probability))
    # One with too many keeps a detector more than the limit, which shows that.
    ends = np.full((len(size), np.clip(size.max(initial=0), 2, MOST_DETECTORS + 1)), BOUNDARY)
    column = np.arange(len(error)) - np.cumsum(size)[error] + ends.shape[1]
    ends[error[column >= 0], column[column >= 0]] = detector[column >= 0]

    error, observable = _odd_ones(error_of[before == OBSERVABLE], numbers[before == OBSERVABLE])
    flipped: dict[int, list[int]] = {}
    for owner, item in zip(error.tolist(), observable.tolist(), strict=True):
        flipped.setdefault(owner, []).append(item)
    signature = np.zeros(len(size), np.int64)
    signature[list(flipped)] = [
        signatures.setdefault(tuple(each), len(signatures)) for each in flipped.values()
    ]

    kept = (probability > 0) & ((size > 0) | (signature > 0))
    errors = Errors(ends, signature, probability, np.arange(len(size))).at(kept)
    return Stretch([errors], int(shifts[-1]) if len(shifts) else 0, len(size))


def _odd_ones(parts: Longs, targets: Floats) -> tuple[Longs, Longs]:
    """The pairs that are listed an odd number of times, in order."""
    keys, counts = np.unique(parts << 32 | targets.astype(np.int64), return_counts=True)
    return np.divmod(keys[counts % 2 == 1], 2**32)


def _joined(parts: list[Errors]) -> Errors:
    width = max(part.ends.shape[1] for part in parts)
    padded = (
        part._replace(
            ends=np.pad(part.ends, [(0, 0), (width - part.ends.shape[1], 0)], constant_values=BOUNDARY)
        )
        for part in parts
    )
    return Errors(*map(np.concatenate, zip(*padded, strict=True)))


def _merged(errors: Errors) -> Errors:
    """One row for the graphlike errors with the same ends and signature. It names the first of them."""
    keys = errors.ends[:, 0] * 2**32 + errors.ends[:, 1], errors.signature
    order = np.lexsort((errors.error, *keys[::-1]))
    first, sizes = _runs(*(key[order] for key in keys))
    merged = errors.at(order[first])
    merged.probability[sizes > 1] = _chance_of_odd(errors.probability[order], first)[sizes > 1]
    return merged


def _runs(*columns: Array) -> tuple[Longs, Longs]:
    """Where each run of equal rows starts, and its size."""
    new = np.ones(len(columns[0]), np.bool_)
    new[1:] = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    first = np.flatnonzero(new)
    return first, np.diff(first, append=len(new))


def _chance_of_odd(chances: Floats, first: Longs) -> Floats:
    """That an odd number of each run's events happen. 1 - 2p multiplies, and logarithms keep tiny p exact."""
    with np.errstate(divide="ignore"):
        logarithms = np.log1p(-2 * np.minimum(chances, 1 - chances))
    odd = -np.expm1(np.add.reduceat(logarithms, first)) / 2
    return np.where(np.logical_xor.reduceat(chances > 0.5, first), 1 - odd, odd + 0.0)
