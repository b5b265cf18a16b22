"""The option `cutoff`, in the one form that results record."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, TypeAlias

from loopbasis.errors import InputError, shown

Cutoff: TypeAlias = float | Literal["covalent"] | Mapping[Any, float]


def checked_cutoff(cutoff: Any) -> Cutoff:
    """A pair, which ASE writes as ("Si", "O") or (14, 8), becomes "Si-O" or "14-8"."""
    if isinstance(cutoff, str) and cutoff == "covalent":
        return "covalent"
    if not isinstance(cutoff, Mapping) or not cutoff:
        return _distance(cutoff)
    return {_pair(pair): _distance(distance) for pair, distance in cutoff.items()}


def _pair(pair: Any) -> str:
    names = [str(name).strip() for name in (pair if isinstance(pair, tuple) else str(pair).split("-"))]
    if len(names) != 2 or not all(map(str.isalnum, names)):
        raise InputError(f"cutoff must name pairs of elements, such as 'Si-O', not {shown(pair)}")
    return "-".join(names)


def _distance(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(
            f"cutoff must be a positive distance, one for each pair of elements, or 'covalent', "
            f"not {shown(value)}"
        )
    return float(value)
