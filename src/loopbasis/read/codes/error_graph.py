"""The graph of a code: detectors and one boundary, joined by errors, with observables as signatures."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Longs, Ragged, ragged
from loopbasis.errors import InputError, check_size, option
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import number_range
from loopbasis.read.codes.decomposition import are_made_of
from loopbasis.read.codes.mechanisms import BOUNDARY, Errors, mechanisms_of
from loopbasis.read.codes.stim_text import check_unrolled, complaint, without_remarks
from loopbasis.read.options import Reading

MOST_OBSERVABLES = 1_000_000


def graph_of_circuit(circuit: Any, reading: Reading) -> EdgeTable:
    check_unrolled(without_remarks(str(circuit).encode()))
    check_observables(circuit.num_observables, "the circuit", "OBSERVABLE_INCLUDE")
    try:
        model = circuit.detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        raise InputError(f"the circuit has no detector error model. {complaint(error)}") from None
    return graph_of_model(model, reading)


def graph_of_model(model: Any, reading: Reading) -> EdgeTable:
    """Only errors that can happen alone are edges, so that each cycle is a real logical error."""
    text = without_remarks(str(model).encode())
    check_unrolled(text)
    check_observables(model.num_observables, "the model", "a target such as L0")
    check_size(model.num_detectors, "detectors")
    parts, others, signatures = mechanisms_of(text, are_made_of)
    if not len(parts.error) + len(others.error):
        raise InputError("no error flips a detector or an observable; a code needs noise to have a distance")
    if not reading.graphlike and len(alien := others.error[~are_made_of(parts, others, signatures)]):
        raise InputError(
            f"errors such as number {alien.min()} ({len(alien):,} in all) flip more than two detectors "
            "and do not decompose into graphlike ones, so the distance may be less than any loop's; "
            f"{option('graphlike', True)} leaves them out"
        )
    with np.errstate(divide="ignore"):
        log_odds = np.log1p(-parts.probability) - np.log(parts.probability)
    columns: dict[Hashable, Array] = {
        "weight": np.ones(len(log_odds), np.int64),
        "probability": parts.probability,
        "log_odds": np.maximum(log_odds, 0),  # at one half, the logarithms may round apart
    }
    return EdgeTable(
        *number_range(parts.ends, BOUNDARY, model.num_detectors + 1),
        columns,
        own="weight",
        doubts=_without_log_odds(parts),
        origins=parts.error,
        signatures=by_observable(signatures, parts.signature, model.num_observables),
    )


def check_observables(count: int, what: str, remedy: str) -> None:
    if count == 0:
        raise InputError(f"{what} has no observable, so no error is a logical one; name one with {remedy}")
    if count > MOST_OBSERVABLES:
        raise InputError(f"{count:,} observables are more than the limit of {MOST_OBSERVABLES:,}")


def by_observable(signatures: list[tuple[int, ...]], of_edges: Longs, count: int) -> Ragged:
    rows = picked(ragged(signatures), of_edges)
    start, places = grouped(rows.items, count)
    return Ragged(start, owners(rows)[places])


def _without_log_odds(parts: Errors) -> dict[Hashable, str]:
    """Why the weight `log_odds` cannot be chosen, if it would be negative or infinite."""
    if not len(wrong := np.flatnonzero((parts.probability > 0.5) | (parts.probability == 0))):
        return {}
    edge = wrong[0]
    where = " ".join(f"D{v}" for v in parts.ends[edge] if v != BOUNDARY) or "no detector"
    error, chance = parts.error[edge], parts.probability[edge]
    cause = f"the edge of error {error} ({where}) has the probability {chance:.9g}"
    return {"log_odds": f"{cause}, but log_odds needs one above 0 and at most one half"}
