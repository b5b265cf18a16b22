"""Opening saved bars: alone, or found again from their points and compared."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from loopbasis.api.persistence import Bars, persistent_loops
from loopbasis.errors import InputError
from loopbasis.model.cloud import BarArrays
from loopbasis.read.recorded import recorded_cycles
from loopbasis.read.results import check_version, claim_of
from loopbasis.verify.simple_cycles import weighs


def loaded_bars(result: Mapping[str, Any], source: Any) -> Bars:
    check_version(result)
    try:
        recorded = _recorded(result)
    except (KeyError, TypeError, ValueError):
        raise InputError(
            "it is damaged: its bars, options or reading are not as `save` writes them"
        ) from None
    if source is None:
        return Bars(recorded)
    found, claimed = persistent_loops(source, **recorded.options), Bars(recorded)
    if len(found) != len(claimed) or not all(
        own[:2] == other[:2] and weighs(other.loop.weight, own.loop.weight)
        for own, other in zip(found, claimed, strict=True)
    ):
        raise InputError("it does not fit the input, which has other bars or loops")
    return found


def _recorded(result: Mapping[str, Any]) -> BarArrays:
    listed, options = result["bars"], dict(result["options"])
    if unknown := options.keys() - (persistent_loops.__kwdefaults__ or {}).keys():
        raise KeyError(unknown)
    births = np.array([bar["birth"] for bar in listed], np.float64)
    deaths = np.array([math.inf if bar["death"] is None else bar["death"] for bar in listed], np.float64)
    order = sorted(range(len(listed)), key=lambda index: listed[index]["weight"])
    loops = recorded_cycles(claim_of([listed[index] for index in order]))
    reading = {name: result["reading"][name] for name in ("points", "dimensions")}
    return BarArrays(births, deaths, loops, np.argsort(order), options, reading)
