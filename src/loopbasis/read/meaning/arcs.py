"""Which of a graph's rows are arcs."""

import numpy as np

from loopbasis.arrays import Ints
from loopbasis.errors import InputError, option
from loopbasis.model.arcs import Pairing, opposite_pairs
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.meaning.arc_names import pairing_of
from loopbasis.read.options import Reading

_SAMPLE = 500  # rows, of which two thirds have an opposite if most edges are listed both ways


def chosen_pairing(table: EdgeTable, reading: Reading) -> Pairing | None:
    """None if every row is an edge."""
    said, every = np.broadcast_to(table.directed, len(table.ends)), np.ones(len(table.ends), np.bool_)
    if reading.pair_arcs is False or (reading.directed is False and not said.any()):
        return None
    if reading.directed or said.any() or reading.pair_arcs:
        pairing = pairing_of(table, said if said.any() and not reading.directed else every)
        if reading.pair_arcs is True:  # this overrules names, but makes no one-way street a two-way one
            return pairing._replace(names=0 * pairing.names, lighter=True)
        return pairing._replace(lighter=False if reading.pair_arcs else None)
    if "oneway" not in map(str.casefold, map(str, table.columns)) and not _many_have_opposites(table.ends):
        return None
    return _if_listed_both_ways(table.ends, pairing_of(table, every))


def _many_have_opposites(ends: Ints) -> bool:
    """From a sample, which spares most large graphs a sort."""
    if len(ends) <= _SAMPLE:
        rows = {(u, v) for u, v in ends.tolist() if u != v}
        return any((v, u) in rows for u, v in rows)
    sample = ends[np.random.default_rng(0).integers(len(ends), size=_SAMPLE)].astype(np.int64)
    is_head = np.zeros(ends.max() + 1, np.bool_)
    is_head[sample[:, 1]] = True
    near = ends[is_head[ends[:, 0]]].astype(np.int64)
    return bool(np.isin(sample @ [1, 1 << 32], near @ [1 << 32, 1]).mean() > 1 / 3)


def _if_listed_both_ways(ends: Ints, pairing: Pairing) -> Pairing | None:
    pairs = opposite_pairs(ends, pairing)
    lone = int(np.count_nonzero(pairing.arcs & (ends[:, 0] != ends[:, 1]))) - 2 * pairs
    if pairs <= lone:
        return None
    if lone:
        raise InputError(
            f"{pairs:,} of {pairs + lone:,} edges are listed both ways, so two such rows could be one edge "
            f"or two; {option('directed', True)} makes one of each pair, and {option('directed', False)} "
            "keeps both"
        )
    return pairing._replace(lighter=False) if pairs == 1 else pairing  # two rows alone are no list of arcs
