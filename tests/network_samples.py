"""Networks whose opposite arcs are one street, or two pipes."""

import networkx as nx


def streets():
    """As OSMnx holds two-way streets. The last returns to its start."""
    network = nx.MultiDiGraph()
    for way, (u, v, length) in enumerate([(1, 2, 120.5), (2, 3, 80.0), (3, 1, 64.0), (2, 2, 310.0)], 900):
        network.add_edge(u, v, osmid=way, oneway=False, reversed=False, length=length)
        network.add_edge(v, u, osmid=way, oneway=False, reversed=True, length=length)
    return network


def pipes():
    """The first two were laid in opposite directions."""
    laid = [("tank", "pump", "P1"), ("pump", "tank", "P2"), ("pump", "tap", "P3"), ("tap", "tank", "P4")]
    return nx.MultiDiGraph(laid)
