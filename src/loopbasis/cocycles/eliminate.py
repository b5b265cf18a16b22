"""Sparse elimination over the integers, with Euclid's steps where no coefficient is a unit."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

Row = dict[int, int]  # from a symbol to its coefficient, which is not zero


class Rows:
    """Sums of symbols, which are rewritten as symbols are eliminated. Negative symbols never are."""

    def __init__(self, symbol_count: int) -> None:
        self.rows: list[Row] = []
        self._with: dict[int, set[int]] = defaultdict(set)
        self._fresh = count(symbol_count)

    def add(self, row: Row) -> int:
        for symbol in row:
            self._with[symbol].add(len(self.rows))
        self.rows.append(row)
        return len(self.rows) - 1

    def impose(self, relations: Iterable[int]) -> int:
        """Take these rows to be zero, and eliminate a symbol with each that says something new.

        Returns 1, or else stops at a number above 1 by which some sum of symbols would have to be divided.
        """
        order = sorted(relations, key=lambda at: len(self.rows[at]))
        live = set(order)
        for at in order:
            while any(symbol >= 0 for symbol in self.rows[at]):
                if (divisor := self._step(at, live)) > 1:
                    return divisor
        return 1

    def _step(self, at: int, live: set[int]) -> int:
        """Eliminate a symbol, with this row or one that it leads to. The pivot shrinks at every turn."""
        while True:
            row = self.rows[at]
            pivot = min((s for s in row if s >= 0), key=lambda s: (abs(row[s]), len(self._with[s])))
            if abs(row[pivot]) == 1:
                self._eliminate(at, pivot)
                return 1
            for other in sorted((self._with[pivot] & live) - {at}):
                self._subtract(other, self.rows[other][pivot] // row[pivot], row)
            if remainders := (self._with[pivot] & live) - {at}:
                at = min(remainders)
            elif quotients := {s: c // row[pivot] for s, c in row.items() if s >= 0 and c % row[pivot]}:
                change = {s: c for s, c in quotients.items() if c} | {pivot: 1, next(self._fresh): -1}
                self._eliminate(self.add(change), pivot)
            else:
                return abs(row[pivot])

    def _eliminate(self, at: int, symbol: int) -> None:
        row = dict(self.rows[at])
        for other in list(self._with[symbol]):
            self._subtract(other, self.rows[other][symbol] * row[symbol], row)

    def _subtract(self, at: int, factor: int, other: Row) -> None:
        row = self.rows[at]
        for symbol, coefficient in other.items():
            if value := row.get(symbol, 0) - factor * coefficient:
                row[symbol] = value
                self._with[symbol].add(at)
            else:
                row.pop(symbol, None)
                self._with[symbol].discard(at)
