"""WNTR's water networks. The edges follow `link_name_list`, and a link counts as it is at the start."""

from typing import Any

from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.networks.branches import Branch, table_of
from loopbasis.read.options import Reading


def convert(network: Any, _: Reading) -> EdgeTable:
    branches = [
        Branch(
            link.name,
            link.start_node_name,
            link.end_node_name,
            not _is_closed(link),
            getattr(link, "length", 0),
        )
        for link in map(network.get_link, network.link_name_list)
    ]
    return table_of({name: node.coordinates for name, node in network.nodes()}, branches)


def _is_closed(link: Any) -> bool:
    """The status 0 is LinkStatus.Closed, and EPANET closes a pump that is set to the speed 0."""
    return bool(link.initial_status == 0 or (link.link_type == "Pump" and link.initial_setting == 0))
