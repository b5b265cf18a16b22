"""The last steps of reading, which are the same for files and for objects."""

from dataclasses import replace

import numpy as np

from loopbasis.errors import InputError, option, warn
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import Graph, graph_from
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight, arrays_of, changed, weighted, with_weight
from loopbasis.read.formats import GRAPH
from loopbasis.read.graphs.arc_names import arc_facts
from loopbasis.read.graphs.doubts import graph_doubts
from loopbasis.read.meshes.regions import check_taken
from loopbasis.read.meshes.seams import seams_settled
from loopbasis.read.options import OPTIONS, Reading, same_options
from loopbasis.surface.surface import Data


def finished(data: Data | EdgeTable, reading: Reading) -> Data:
    """Paired or welded, and weighted, with the doubts noted and the options that applied as its steps."""
    check_taken(reading.region, None if isinstance(data, EdgeTable) else arrays_of(data))
    if isinstance(data, EdgeTable):
        return _graph(data, reading)
    if isinstance(data, Mesh):
        data = seams_settled(data, reading)
    return weighted(changed(data, steps=reading.given() | dict(arrays_of(data).steps)), reading.weight)


def refinished(data: Data, reading: Reading) -> Data:
    """One of our own objects under more options. Those that only a reader can follow are passed over."""
    steps = arrays_of(data).steps
    if isinstance(data, Mesh) and reading.weld is not None and reading.weld is not False:
        repeated = same_options({"weld": reading.weld}, {"weld": steps.get("weld")})
        data = data if repeated else seams_settled(data, Reading(weld=reading.weld))
    if not isinstance(data, Graph) or (table := arrays_of(data).table) is None:
        return weighted(data, reading.weight)
    given = {name: value for name in GRAPH if (value := getattr(reading, name)) is not None}
    if not given.items() <= steps.items():
        if reading.weight is None and steps.get("custom_weights"):
            raise InputError("the graph's arcs cannot be paired anew without its weights; give those again")
        weight = steps.get("weight") if reading.weight is None else reading.weight
        anew = _graph(table, replace(reading, weight=weight).over(steps))
        return changed(anew, path=arrays_of(data).path)
    return data if reading.weight is None else _with_doubts(weighted(data, reading.weight), reading.weight)


def announced(data: Data) -> Data:
    """Warn of its notes."""
    for note in arrays_of(data).notes:
        warn(note)
    return data


def _graph(table: EdgeTable, reading: Reading) -> Graph:
    if reading.directed is False and reading.pair_arcs is None and np.any(table.directed):
        others = set(OPTIONS) - {"directed"}
        reading = reading.applied(
            others, f"an input that says it has arcs, which {option('pair_arcs', False)} keeps apart"
        )
    pairing = None
    if reading.pair_arcs is False:
        pairing = False
    elif reading.directed or (reading.pair_arcs and reading.directed is None and not np.any(table.directed)):
        pairing = True
    table = replace(table, pairing=pairing, facts=None)
    if table.arcs.any() and (facts := arc_facts(table)) is not None:
        # `pair_arcs=True` overrules names. It does not make a one-way street into a two-way one.
        table = replace(
            table, facts=facts._replace(names=0 * facts.names) if reading.pair_arcs is True else facts
        )
    steps = with_weight(reading.given(), reading.weight)
    return _with_doubts(changed(graph_from(table, reading.weight), steps=steps), reading.weight)


def _with_doubts(graph: Graph, weight: Weight) -> Graph:
    """They replace the earlier ones, which other weights may have settled."""
    reading = replace(Reading().over(arrays_of(graph).steps), weight=weight)
    return changed(graph, notes=tuple(graph_doubts(arrays_of(graph), reading)))
