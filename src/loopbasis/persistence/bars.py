"""Ripser's bars and cocycles, and the edges that each bar's loop may use.

Bauer, "Ripser: efficient computation of Vietoris-Rips persistence barcodes". Ripser works in single
precision, so every comparison of an edge with a scale is made in that too.
"""

import math
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial.distance import squareform

from loopbasis.arrays import Array, Floats, Ints, Ragged, pair_keys, ragged, stable_order
from loopbasis.extras import require
from loopbasis.kernels.forest import leftover_edges
from loopbasis.model.cloud import BarArrays, Cloud
from loopbasis.model.cycles import Cycles, lightest_first
from loopbasis.model.graph import GraphArrays
from loopbasis.persistence.odd_loops import Filtration, lightest_odd_loops


def bars_of(cloud: Cloud, at: float, max_scale: float | None, min_persistence: float) -> BarArrays:
    values = cloud.distances.astype(np.float32)
    diagram, cocycles = _ripser(cloud, values)
    lives = diagram[:, 1] - diagram[:, 0]
    order = np.lexsort((diagram[:, 0], -lives))
    order = order[lives[order] >= min_persistence]
    births, deaths = diagram[order].T
    last = np.where(np.isinf(deaths), values.max(initial=0) if max_scale is None else max_scale, deaths)
    scales = births + at * np.maximum(last - births, 0)
    scales = np.minimum(scales, np.nextafter(deaths.astype(np.float32), np.float32(0)))  # no cocycle at death
    edges = np.flatnonzero(values <= scales.max(initial=-1))
    edges = edges[stable_order(values[edges])]
    graph = Filtration(cloud.size, _ends(cloud, edges), cloud.distances[edges])
    counts = np.searchsorted(values[edges].astype(np.float64), scales, "right")
    loops = lightest_odd_loops(graph, counts, _odd_edges(graph.ends, counts, [cocycles[i] for i in order]))
    options = {"at": at, "max_scale": max_scale, "min_persistence": min_persistence}
    reading = {"points": cloud.size, "dimensions": None if cloud.points is None else cloud.points.shape[1]}
    return BarArrays(births, deaths, *_on_own_graph(cloud, graph, loops), options, reading)


def _ripser(cloud: Cloud, values: Array) -> tuple[Floats, list[Array]]:
    ripser = require("ripser", "points", "finding persistent loops").ripser
    if len(values) < 4:  # a triangle is filled as it closes
        return np.zeros((0, 2)), []
    if cloud.ends is None:
        matrix = squareform(values)
    else:
        matrix = sparse.coo_matrix((values, tuple(cloud.ends.T)), (cloud.size, cloud.size))
    found = ripser(matrix, maxdim=1, thresh=math.inf, distance_matrix=True, do_cocycles=True)
    return found["dgms"][1].astype(np.float64), found["cocycles"][1]


def _ends(cloud: Cloud, edges: Array) -> Ints:
    if cloud.ends is not None:
        return cloud.ends[edges]
    rows = np.arange(cloud.size)
    first = rows * (2 * cloud.size - rows - 1) // 2
    tails = np.searchsorted(first, edges, "right") - 1
    return np.stack([tails, edges - first[tails] + tails + 1], axis=1).astype(np.int32)


def _odd_edges(ends: Ints, counts: Array, cocycles: list[Array]) -> Ragged:
    """Each cocycle's edges among the first so many. Ripser's rows are two vertices and a coefficient."""
    keys = pair_keys(*ends.T)
    order = np.argsort(keys)
    keys, lists = keys[order], []
    for count, rows in zip(counts, cocycles, strict=True):
        wanted = pair_keys(rows[:, 0], rows[:, 1])[rows[:, 2] == 1]
        at = np.minimum(keys.searchsorted(wanted), len(keys) - 1)
        lists.append(np.sort(order[at[(keys[at] == wanted) & (order[at] < count)]]))
    return ragged(lists)


def _on_own_graph(cloud: Cloud, graph: Filtration, loops: Ragged) -> tuple[Cycles, Any]:
    """The filtration may have millions of edges. A spanning forest is enough to show the points."""
    kept = np.ones(len(graph.ends), np.bool_)
    kept[leftover_edges(cloud.size, graph.ends, np.arange(len(kept), dtype=np.int32))] = False
    kept[loops.items] = True
    weights = graph.weights[kept]
    source = GraphArrays(
        vertex_count=cloud.size,
        ends=graph.ends[kept],
        weights=weights,
        attributes={"weight": weights},
        points=cloud.points,
        steps={"weight": "distance"},
    )
    loops = Ragged(loops.start, (np.cumsum(kept, dtype=np.int32) - 1)[loops.items])
    order = stable_order(np.add.reduceat(weights[loops.items], loops.start[:-1]))
    return lightest_first(source, loops, "homology", {}), np.argsort(order)
