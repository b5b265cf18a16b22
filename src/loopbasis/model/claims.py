"""What a result says of some cycles, before anything has been checked."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Longs, starts_of


class Lists(Sequence[list[Any]]):
    """Lists kept end to end, which for many short ones is far quicker than a list each."""

    def __init__(self, start: Longs, items: list[Any]) -> None:
        self.start, self.items = start, items

    @staticmethod
    def of(lists: Sequence[list[Any]]) -> "Lists":
        if isinstance(lists, Lists):
            return lists
        return Lists(starts_of(np.array(list(map(len, lists)), np.int64)), list(chain.from_iterable(lists)))

    def __len__(self) -> int:
        return len(self.start) - 1

    def __getitem__(self, index: Any) -> Any:
        index = range(len(self))[index]
        return self.items[self.start[index] : self.start[index + 1]]


class Claim(NamedTuple):
    """What a result says, unchecked but for its shape. What it does not say is None or empty."""

    vertices: Sequence[list[Any]]
    edges: Sequence[list[Any]]
    weights: list[float | None]
    options: dict[str, Any]
    problem: str | None = None
    rank: float | None = None
    total_weight: float | None = None
    notes: tuple[str, ...] = ()
    reading: Mapping[str, Any] = {}  # as it was resolved
    method: str | None = None
