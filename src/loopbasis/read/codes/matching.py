"""A matching graph, as PyMatching has it: some vertices are the boundary, and edges carry `fault_ids`."""

from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from loopbasis.arrays import Flags, Ints, ragged
from loopbasis.errors import InputError, shown
from loopbasis.kernels.forest import components, leftover_edges
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.codes.error_graph import by_observable, check_observables


def with_faults(table: EdgeTable, boundary: Flags) -> EdgeTable:
    """The first vertex of the boundary stands for them all. Each edge weighs 1, as in Stim's models."""
    faults = [_ids(ids, table, row) for row, ids in enumerate(table.columns["fault_ids"])]
    count = max(map(max, filter(None, faults)), default=-1) + 1
    check_observables(count, "the matching graph", "fault_ids")
    leader = np.where(boundary, boundary.argmax(), np.arange(len(boundary)))
    kept, number = np.unique(leader, return_inverse=True)
    ends = number.astype(np.int32)[table.ends]
    _check_are_observables(len(kept), ends, faults)
    return replace(
        table,
        ends=ends,
        labels=table.labels[kept],
        positions=None if table.positions is None else table.positions[kept],
        signatures=by_observable(faults, np.arange(len(faults)), count),
        counts_edges=True,
    )


def _ids(ids: Any, table: EdgeTable, row: int) -> tuple[int, ...]:
    """One id may stand alone, and -1 then means none."""
    values = list(ids) if isinstance(ids, Iterable) else [] if ids is None or ids == -1 else [ids]
    if isinstance(ids, str) or not all(isinstance(value, Integral) and int(value) >= 0 for value in values):
        raise InputError(f"{table.row_name(row)}: fault_ids must be whole numbers from 0, not {shown(ids)}")
    return tuple(sorted(set(map(int, values))))


def _check_are_observables(vertex_count: int, ends: Ints, faults: list[tuple[int, ...]]) -> None:
    """Without a `faults_matrix`, PyMatching gives each qubit an id, and then a stabilizer flips some too.

    Each id then joins two checks, where a check's vertices in all rounds are joined by the edges without any.
    With just one cycle among those, as in a repetition code, both meanings give the same answer.
    """
    start, ids = ragged(faults)
    sizes = np.diff(start)
    joins = components(vertex_count, ends[sizes == 0])[ends[sizes > 0]]
    if sizes.max() > 1 or np.any(joins[:, 0] == joins[:, 1]):
        return
    qubits = np.unique(np.c_[np.sort(joins), ids], axis=0)
    every = np.arange(len(qubits), dtype=np.int32)
    if (
        len(qubits) == len(np.unique(ids))
        and len(leftover_edges(vertex_count, qubits[:, :2].copy(), every)) > 1
    ):
        raise InputError(
            "the fault_ids number the qubits and not the observables, so a stabilizer would count as a "
            "logical error; give PyMatching the logical operators as faults_matrix, or use Graph.from_checks"
        )
