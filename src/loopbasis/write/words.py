"""The text of large results, from tokens: one that is not negative is a number, and any other is a word."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np

from loopbasis.arrays import Array, Bytes, Ints, Longs
from loopbasis.jit.decorators import kernel, natural

ITEMS_PER_PIECE = 5_000
USUAL_BYTES = 40  # no number is longer


class Words:
    """Each is spelled once, however often it stands."""

    def __init__(self) -> None:
        self._letters, self._start, self._longest = np.zeros(0, np.uint8), np.zeros(1, np.int64), 0

    def of(self, texts: Iterable[str]) -> Longs:
        """Their tokens."""
        texts = list(texts)
        whole, before = "".join(texts), len(self._start) - 1
        sizes = np.fromiter(
            map(len, texts if whole.isascii() else map(str.encode, texts)), np.int64, len(texts)
        )
        self._letters = np.concatenate([self._letters, np.frombuffer(whole.encode(), np.uint8)])
        self._start = np.concatenate([self._start, self._start[-1] + sizes.cumsum()])
        self._longest = max(self._longest, int(sizes.max(initial=0)))
        return ~np.arange(before, before + len(texts))

    def of_used(self, items: Ints | slice, values: Array, spell: Callable[[Array], Iterable[str]]) -> Longs:
        """A token for each value, of which only those that `items` names are spelled."""
        if values.dtype.kind == "i" and 0 <= values.min(initial=0) <= values.max(initial=0) < 2**62:
            return values.astype(np.int64)
        used, tokens = np.zeros(len(values), np.bool_), np.zeros(len(values), np.int64)
        used[items] = True
        tokens[used] = self.of(spell(values[used]))
        return tokens

    def text(self, tokens: Longs) -> str:
        tokens, room = tokens.ravel(), USUAL_BYTES * tokens.size
        if self._longest > USUAL_BYTES:
            words = ~tokens[tokens < 0]
            room += (self._start[words + 1] - self._start[words]).sum()
        out = np.empty(room, np.uint8)
        return str(out[: _write(tokens, self._letters, self._start, out)].data, "utf-8")


@kernel
def _write(tokens: Longs, letters: Bytes, start: Longs, out: Bytes) -> int:
    at = 0
    for token in tokens:
        if token < 0:
            for i in range(start[natural(~token)], start[natural(-token)]):
                out[natural(at)], at = letters[natural(i)], at + 1
            continue
        rest, at = natural(token) // 10, at + 1
        while rest:
            rest, at = natural(rest) // 10, at + 1
        rest, place = token, at
        while rest or place == at:
            out[natural(place - 1)], rest, place = 48 + natural(rest) % 10, natural(rest) // 10, place - 1
    return at


def reprs(numbers: Array) -> Iterable[str]:
    return map(repr, numbers.tolist())


def batches(start: Longs) -> Iterator[tuple[int, int]]:
    """Ranges of lists that hold about as many items each, so that millions need little memory."""
    cuts = start.searchsorted(np.arange(0, start[-1], ITEMS_PER_PIECE)).tolist()
    return pairwise(dict.fromkeys([*cuts, len(start) - 1]))
