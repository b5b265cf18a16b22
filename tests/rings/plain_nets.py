"""Rings by their definitions, in finite graphs and in a large block of a net's cells."""

import itertools

import networkx as nx
import numpy as np
from plain_rings import remainder, simple_cycles
from reference import Span, chain_of


def distances(edges, weights):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from((u, v, weight) for (u, v), weight in zip(edges, weights, strict=True))
    return graph


def has_shortcut(cycle, edges, weights, graph):
    """`cycle` is a set of edges, and `graph` what `distances` gives."""
    ring = distances([edges[e] for e in cycle], [weights[e] for e in cycle])
    for u, along in nx.all_pairs_dijkstra_path_length(ring):
        direct = nx.single_source_dijkstra_path_length(graph, u, max(along.values()))
        if any(direct[v] < along[v] for v in along):
            return True
    return False


def primitive_by_definition(edges, weights, limit):
    graph = distances(edges, weights)
    light = (cycle for cycle in simple_cycles(edges) if sum(weights[e] for e in cycle) <= limit)
    return {cycle for cycle in light if not has_shortcut(cycle, edges, weights, graph)}


def shape(copies):
    """A ring up to translation, from its pairs of an edge and the cell of that edge's tail."""
    low = np.min([cell for _, cell in copies], axis=0)
    return frozenset((edge, tuple((cell - low).tolist())) for edge, cell in copies)


def shape_of(ring, graph):
    """Of a `Cycle`, which is checked to be closed and simple in the net."""
    nodes = list(zip(ring.vertices.tolist(), map(tuple, ring.cells.tolist()), strict=True))
    assert len(set(nodes)) == len(nodes)
    assert not ring.cells[0].any()
    assert np.isclose(ring.weight, graph.weights[ring.edges].sum())
    copies = []
    for edge, here, there in zip(ring.edges.tolist(), nodes, nodes[1:] + nodes[:1], strict=True):
        (u, v), shift = graph.edges[edge], graph.shifts[edge]
        tail, head = (here, there) if (here[0], *(here[1] + shift)) == (u, *there[1]) else (there, here)
        assert (tail[0], head[0], *(tail[1] + shift)) == (u, v, *head[1])
        copies.append((edge, tail[1]))
    return shape(copies)


class Block:
    """The cells within `reach` of the middle one, and all the cycles among them up to a weight."""

    def __init__(self, graph, reach, limit):
        cells = set(itertools.product(range(-reach, reach + 1), repeat=graph.shifts.shape[1]))
        self.copies, self.edges, self.weights, self.limit = [], [], [], limit
        for cell, (edge, (u, v)) in itertools.product(sorted(cells), enumerate(graph.edges.tolist())):
            if (other := tuple((cell + graph.shifts[edge]).tolist())) in cells:
                self.copies.append((edge, cell))
                self.edges.append(((u, cell), (v, other)))
                self.weights.append(graph.weights[edge].item())

    def cycles(self):
        """Pairs of a weight and a set of edges."""
        at = {}
        for edge, (u, v) in enumerate(self.edges):
            at.setdefault(u, []).append((v, edge))
            at.setdefault(v, []).append((u, edge))
        for first, (goal, v) in enumerate(self.edges):
            paths = [([v], [first], self.weights[first])]
            while paths:
                seen, path, weight = paths.pop()
                if weight <= self.limit and seen[-1] == goal:
                    yield weight, frozenset(path)
                elif weight < self.limit:
                    steps = ((u, e) for u, e in at[seen[-1]] if e > first and u not in seen)
                    paths += [([*seen, u], [*path, e], weight + self.weights[e]) for u, e in steps]

    def _in_middle(self, cycle):
        return not any(self.copies[min(cycle)][1])

    def _shape(self, cycle):
        return shape([self.copies[edge] for edge in cycle])

    def primitive(self):
        graph = distances(self.edges, self.weights)
        middle = (cycle for _, cycle in self.cycles() if self._in_middle(cycle))
        return {self._shape(c) for c in middle if not has_shortcut(c, self.edges, self.weights, graph)}

    def families(self):
        """A set of sets of shapes."""
        lighter, related = Span(), nx.Graph()
        for _, tied in itertools.groupby(sorted(self.cycles(), key=lambda c: c[0]), lambda c: c[0]):
            rest = {cycle: remainder(chain_of(cycle), lighter) for _, cycle in tied}
            for one in filter(self._in_middle, filter(rest.get, rest)):
                others = (other for other in rest if one & other and rest[one] == rest[other])
                related.add_edges_from((self._shape(one), self._shape(other)) for other in others)
            for chain in rest.values():
                lighter.add(chain)
        return set(map(frozenset, nx.connected_components(related)))
