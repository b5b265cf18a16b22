"""Weighted undirected multigraphs."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from itertools import chain
from numbers import Integral, Real
from operator import length_hint
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from loopbasis.arrays import Array, Flags, Ints, Longs, read_only
from loopbasis.errors import InputError, check_size, option, shown
from loopbasis.model.arcs import surviving_rows
from loopbasis.model.checks import graph_of_checks
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.signatures import as_matrix, checked_signatures
from loopbasis.model.skeleton import (
    Skeleton,
    SkeletonArrays,
    Weight,
    arrays_of,
    changed,
    holding,
    own_weights,
    weighted,
    with_weight,
)
from loopbasis.model.weights import summable, valid_weights

MOST_SHIFT = 1_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class GraphArrays(SkeletonArrays):
    table: EdgeTable | None = None  # what it was made from, if that was a file or another library's object
    rows: Longs | None = None  # each edge's row in that table, if it has arcs

    def weighted(self, weight: Weight) -> "GraphArrays":
        if self.table and (isinstance(weight, str | Real) or callable(weight)):
            graph = graph_from(self.table, weight, with_weight(self.steps, weight))
            return replace(arrays_of(graph), files=self.files)
        return super().weighted(weight)

    def reading(self) -> dict[str, Any]:
        if (table := self.table) is None:
            return super().reading()
        own = 1 if table.own is None else table.own if isinstance(table.own, str) else "weight"
        pairing = self.steps.get("pair_arcs", "auto") if len(self.ends) < len(table.ends) else False
        bonds = {} if table.molecule is None else {"dative": self.steps.get("dative", False)}
        return self._reading(own, pair_arcs=pairing, **bonds, **table.choices)


class Graph(Skeleton[GraphArrays]):
    """An undirected graph. Parallel edges and self-loops are kept, in the order given.

    Parameters
    ----------
    edges
        Pairs of vertices. A vertex is a label: any integer, string or other hashable value.
    weights
        One finite number, not negative, per edge. By default each edge weighs 1.
    signatures
        A boolean array with a row per edge. A cycle's signature is the sum of its edges' rows over Z2, and
        stands for its homology class in `minimum_homology_basis` and `systole`.
    shifts
        A row of whole numbers per edge, which makes the graph one cell of a periodic net. The edge (u, v)
        leads from u in any cell to v in the cell that is this much further on.

    Examples
    --------
    >>> Graph([("Oslo", "Bergen"), ("Bergen", "Stavanger")], [463, 210]).weights.tolist()
    [463, 210]
    """

    def __init__(
        self,
        edges: ArrayLike | Iterable[Sequence[Hashable]],
        weights: ArrayLike | None = None,
        *,
        signatures: ArrayLike | None = None,
        shifts: ArrayLike | None = None,
    ) -> None:
        ends, labels = number_labels(edges)
        check_size(len(labels), "vertices")
        own = own_weights(weights, ends, labels)
        self._arrays = GraphArrays(
            vertex_count=len(labels), ends=ends, weights=own, attributes={"weight": own}, labels=labels
        )
        if signatures is not None:
            self._arrays = replace(self._arrays, signatures=checked_signatures(signatures, len(ends)))
        if shifts is not None:
            self._arrays = replace(self._arrays, shifts=checked_shifts(shifts, len(ends)))

    @classmethod
    def from_checks(cls, checks: Any, stabilizers: Any, weights: ArrayLike | None = None) -> "Graph":
        """The graph of a CSS code. Its `systole` is one of the two distances, and swapping gives the other.

        Parameters
        ----------
        checks
            A dense or sparse matrix of bits. Each row is a vertex. Each column is an edge between its two
            rows, where the boundary, which is the vertex -1, stands in for any that it lacks.
        stabilizers
            A matrix with the same columns. A cycle counts as nothing if it is a sum of these rows.
        weights
            One for each column. By default each weighs 1.

        Raises
        ------
        InputError
            If a column has more than two checks, or the two matrices do not commute.

        Examples
        --------
        >>> from loopbasis import systole
        >>> x, z = [[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]]
        >>> systole(Graph.from_checks(x, z)).weight, systole(Graph.from_checks(z, x)).weight
        (2, 2)
        """
        ends, signatures = graph_of_checks(checks, stabilizers)
        return changed(cls(ends, weights), signatures=signatures)

    @property
    def shifts(self) -> Longs | None:
        """A read-only array with a row per edge if the graph is periodic, or else None."""
        return None if self._arrays.shifts is None else read_only(self._arrays.shifts)

    @property
    def signatures(self) -> Flags | None:
        """A read-only boolean array with a row per edge, made at each call, or None if there are none."""
        columns = self._arrays.signatures
        return None if columns is None else read_only(as_matrix(columns, len(self.weights)))

    @property
    def origins(self) -> Array:
        """A read-only array that leads from each edge back to the input: to its key, row, entry or bond."""
        table, rows = self._arrays.table, self._arrays.rows
        if table is None or table.origins is None:
            return read_only(np.arange(len(self.weights)) if rows is None else rows)
        return read_only(table.origins if rows is None else table.origins[rows])

    def __repr__(self) -> str:
        return f"<Graph: {self._arrays.vertex_count:,} vertices, {len(self.weights):,} edges>"


def graph_from(table: EdgeTable, weight: Weight, steps: Mapping[str, Any]) -> Graph:
    """The table under a `weight` argument, with its opposite arcs paired off."""
    check_size(len(table.ends), "edges")
    check_size(len(table.labels), "vertices")
    values = table.values_of(weight)
    if table.pairing and length_hint(values, len(table.ends)) < len(table.ends):
        # They are over the edges, not the arcs.
        return changed(weighted(graph_from(table, None, {}), weight), steps=steps)
    place, ends = table.place or table.row_name, np.ascontiguousarray(table.ends, np.int32)
    counted = weight is None and table.own is None  # ones need no checking, which is dear beside a molecule
    try:
        weights = values if counted else valid_weights(values, len(ends), place)
    except InputError as error:
        raise (
            error if weight is not None else InputError(f"{error}; {option('weight', 1)} counts edges")
        ) from None
    rows = table.pairing and surviving_rows(ends, weights, table.pairing, place)
    if rows is None:
        weights = weights if counted else summable(weights, place)
    else:
        ends, weights = ends[rows], summable(weights[rows], lambda edge: place(int(rows[edge])))
    arrays = GraphArrays(
        vertex_count=len(table.labels),
        ends=ends,
        weights=weights,
        attributes={"weight": weights},
        labels=table.labels,
        points=table.positions,
        signatures=table.signatures,
        shifts=table.shifts if rows is None or table.shifts is None else table.shifts[rows],
        lattice=table.lattice,
        table=replace(table, place=None) if table.place else table,  # which may hold a file's whole text
        rows=rows,
        steps=steps,
        changes={"arcs_paired": len(table.ends) - len(ends)},
    )
    return holding(Graph, arrays)


def checked_shifts(values: Any, edge_count: int) -> Longs:
    expected = f"the shifts must have a row of whole numbers for each of the {edge_count:,} edges"
    try:
        shifts = np.ma.filled(np.ma.asarray(values, np.float64), np.nan)
    except (TypeError, ValueError):
        raise InputError(f"{expected}, all of one length, not {shown(values)}") from None
    if shifts.shape == (0,) and edge_count == 0:
        shifts = shifts.reshape(0, 1)
    if shifts.ndim != 2 or len(shifts) != edge_count or not shifts.shape[1]:
        raise InputError(f"{expected}, but got the shape {shifts.shape}")
    if not (valid := (np.abs(shifts) <= MOST_SHIFT) & (shifts == np.floor(shifts))).all():
        raise InputError(
            f"edge {np.argwhere(~valid)[0, 0]}: its shift holds {shown(shifts[~valid][0])}, which is not a "
            f"whole number of cells up to {MOST_SHIFT:,}"
        )
    return shifts.astype(np.int64, order="C")


def number_range(pairs: Longs, lowest: int, count: int) -> tuple[Ints, Array]:
    """Number `count` vertices labelled from `lowest` on. If most have no edge, those take no memory."""
    if count > 2 * pairs.size + 100_000:
        return number_integers(pairs)
    return (pairs - lowest).astype(np.int32), np.arange(lowest, lowest + count)


def number_integers(pairs: Array) -> tuple[Ints, Array]:
    """Number int64 labels from 0, in increasing order. Returns the numbered pairs and the labels."""
    flat = pairs.ravel()
    if len(flat) and flat[flat.argmin()] >= 0 and (most := int(flat[flat.argmax()])) < 2 * len(flat):
        used = np.zeros(most + 1, np.bool_)
        used[flat] = True
        labels = used.nonzero()[0]
        ends = pairs if len(labels) > most else (used.cumsum(dtype=np.int32) - 1)[pairs]
        return ends.astype(np.int32, order="C"), labels
    labels, ends = np.unique(flat, return_inverse=True)
    return ends.astype(np.int32).reshape(pairs.shape), labels


def number_labels(edges: Any) -> tuple[Ints, Array]:
    """Number the vertices in pairs of any labels. Returns the numbered pairs and the labels."""
    if hasattr(edges, "__len__") and getattr(edges, "ndim", 1) != 0:
        check_size(len(edges), "edges")
    if hasattr(edges, "__array__") and not isinstance(edges, np.ma.MaskedArray):
        edges = np.asarray(edges)
        if edges.ndim == 2 and edges.shape[1] == 2 and _holds_int64(edges):
            return number_integers(edges.astype(np.int64, copy=False))
    flat = _flattened(edges.tolist() if isinstance(edges, np.ndarray) else edges)
    kinds = set(map(type, flat))
    if bool not in kinds and all(issubclass(kind, Integral) for kind in kinds):
        try:
            return number_integers(np.array(flat, np.int64).reshape(-1, 2))
        except OverflowError:
            pass  # such integers stay Python objects
    return _number_objects(flat)


def _holds_int64(values: Array) -> bool:
    """Floats count where they are whole, as those from `numpy.loadtxt` are."""
    if values.dtype.kind == "f":
        return bool(np.all((np.abs(values) <= np.float64(2**53)) & (np.floor(values) == values)))
    return values.dtype.kind == "i" or (values.dtype.kind == "u" and int(values.max(initial=0)) < 2**63)


def _flattened(edges: Any) -> list[Any]:
    if not isinstance(edges, Iterable) or isinstance(edges, str | bytes):
        raise InputError(f"the edges must be pairs of vertices, not {shown(edges)}")
    pairs = list(edges)
    check_size(len(pairs), "edges")
    if not (set(map(type, pairs)) <= {tuple, list} and set(map(len, pairs)) <= {2}):
        for edge, pair in enumerate(pairs):
            if not isinstance(pair, Sized) or isinstance(pair, str | bytes | Mapping) or len(pair) != 2:
                raise InputError(f"edge {edge}: {shown(pair)} is not a pair of vertices")
    return list(chain.from_iterable(pairs))


def _number_objects(flat: list[Any]) -> tuple[Ints, Array]:
    """Number labels in order of appearance."""
    numbers: dict[Hashable, int] = {}
    ends = np.empty(len(flat), np.int32)
    for at, label in enumerate(flat):
        try:
            ends[at] = numbers.setdefault(label, len(numbers))
            missing = label is None or bool(label != label)
        except TypeError:
            raise InputError(f"edge {at // 2}: {shown(label)} cannot be a vertex's label") from None
        if missing:
            raise InputError(f"edge {at // 2}: a vertex is missing ({shown(label)})")
    return ends.reshape(-1, 2), np.fromiter(numbers, object, len(numbers))
