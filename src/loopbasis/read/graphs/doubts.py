"""Where a graph's input does not say enough, and the answer depends on it. `docs/warnings.md` lists them."""

from collections.abc import Iterator
from decimal import Decimal
from numbers import Real

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import listed, option, shown
from loopbasis.model.arcs import ArcFacts, surviving_rows
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import GraphArrays
from loopbasis.model.weights import number_in
from loopbasis.read.graphs.arc_names import arc_facts
from loopbasis.read.molecules.notation import are_molecules
from loopbasis.read.options import Reading
from loopbasis.read.tables.column_names import sounds_like_weight

_SAMPLE = 200


def graph_doubts(graph: GraphArrays, reading: Reading) -> Iterator[str]:
    if (table := graph.table) is None:
        return
    yield from table.notes
    if table.from_rows and reading.columns is None:
        yield from _edges_apart(table)
    if reading.pair_arcs is None and graph.rows is not None:
        yield from _unpaired_arcs(graph.rows, table)
    elif reading.pair_arcs is None and reading.directed is None:
        yield from _listed_twice(table)
    if reading.weight is None and not (table.from_rows and len(reading.columns or ()) == 3):
        yield from _unused_numbers(table) if table.own is None else _guessed_weights(table)


def hardly_touch(ends: Array, labels: Array) -> bool:
    """Whether the edges are as far apart as a list of molecules and names, which may repeat a few."""
    return len(ends) > 1 and ends.size - len(labels) <= len(ends) // 25


def _edges_apart(table: EdgeTable) -> Iterator[str]:
    if hardly_touch(table.ends, table.labels):
        shared = len(table.labels) < table.ends.size
        sign = f"{'hardly any' if shared else 'no two'} of the {len(table.ends):,} edges share a vertex"
    elif _lists_molecules(table):
        sign = "one column looks like SMILES and the other does not"
    else:
        return
    yield (
        f"{sign}, so this may be no table of edges; {option('format', 'smi')} reads SMILES, and "
        f"{option('columns', [1, 2])} says where the ends are"
    )


def _lists_molecules(table: EdgeTable) -> bool:
    """As with their classes, which repeat. A network of reactions has molecules at both ends."""
    if table.labels.dtype != object:
        return False
    tails, heads = (set(map(str, table.labels[side])) for side in table.ends[:_SAMPLE].T)
    return tails.isdisjoint(heads) and are_molecules(tails) != are_molecules(heads)


def _unpaired_arcs(rows: Array, table: EdgeTable) -> Iterator[str]:
    facts, kept = table.facts, np.zeros(len(table.ends), np.bool_)
    kept[rows] = True
    arcs = table.arcs & (table.ends[:, 0] != table.ends[:, 1])
    paired = np.count_nonzero(arcs & ~kept)
    if not (lone := np.count_nonzero(arcs) - 2 * paired):
        return
    remedy = f"{option('pair_arcs', False)} keeps all apart, and {option('pair_arcs', True)} confirms this"
    if np.any(arcs & ~kept & (True if facts is None else ~facts.two_way)):
        share = f"{2 * paired:,} of {2 * paired + lone:,}"
        yield f"only some arcs pair: {share} have a twin and became one edge with it; {remedy}"
    elif unequal := len(rows) - _edge_count(table.ends, table.arcs, facts):
        yield (
            f"opposite arcs pair only if they weigh the same, so {2 * unequal:,} stay alone and form cycles "
            f"of two; {remedy}"
        )


def _listed_twice(table: EdgeTable) -> Iterator[str]:
    tails, heads = table.ends.T
    forward, backward = tails < heads, tails > heads
    if min(np.count_nonzero(forward), np.count_nonzero(backward)) < 2:
        return
    # Sums tell most graphs from those that are listed both ways, and cost far less than pairing.
    if tails.sum(dtype=np.int64) != heads.sum(dtype=np.int64) and not table.has("oneway"):
        return
    facts = arc_facts(table)
    arcs = (forward | backward) & (True if facts is None else ~facts.one_way)
    if arcs.any() and 2 * (len(tails) - _edge_count(table.ends, arcs, facts)) == np.count_nonzero(arcs):
        yield (
            f"every {'two-way ' * table.has('oneway')}edge is listed both ways, and so counts twice; "
            f"{option('directed', True)} makes one edge of each pair, and {option('directed', False)} "
            "keeps both"
        )


def _edge_count(ends: Array, arcs: Array, facts: ArcFacts | None) -> int:
    """If weights kept no arcs apart."""
    return len(surviving_rows(ends, np.ones(len(ends), np.int8), arcs, facts))


def _guessed_weights(table: EdgeTable) -> Iterator[str]:
    if table.from_rows and isinstance(table.own, str) and not sounds_like_weight(table.own):
        yield (
            f"the column {shown(table.own)} was taken as the weights only because no other holds numbers; "
            f"{option('weight', table.own)} confirms that, and {option('weight', 1)} counts edges"
        )


def _unused_numbers(table: EdgeTable) -> Iterator[str]:
    names = [name for name in table.columns if isinstance(name, str) and sounds_like_weight(name)]
    if not table.counts_edges and (unused := [name for name in names if _could_weigh(table.columns[name])]):
        yield (
            f"every edge weighs 1, though the edges have numbers in {listed(unused, 6)}; "
            f"{option('weight', unused[0])} uses those, and {option('weight', 1)} counts edges"
        )


def _could_weigh(column: Array) -> bool:
    """Whether it holds numbers, and not only ones."""
    sample = column[column != 1][:1] if column.dtype != object else column
    values = (number_in(value) if isinstance(value, str) else value for value in sample if value is not None)
    for value in values:
        if isinstance(value, bool | np.bool_) or not isinstance(value, Real | Decimal):
            return False
        if value != 1:
            return True
    return False
