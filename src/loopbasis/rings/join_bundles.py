"""From bundles to families: those of one class are joined where they share an edge."""

import numpy as np

from loopbasis.arrays import Array, Ints, Ragged
from loopbasis.jit.decorators import kernel
from loopbasis.kernels.forest import components
from loopbasis.kernels.ragged import grouped, owners, picked
from loopbasis.model.families import distinct_items
from loopbasis.rings.bundles import Bundles, same_class


def joined_by_edges(bundles: Bundles, input_edge: Ints) -> tuple[Ragged, Ragged]:
    """Each family's bundles, and its edges in the input. They come by level, and then by their first edge."""
    count = len(bundles.level)
    darts = np.concatenate([bundles.prototypes.items, bundles.paths.items])
    links, order = np.empty((len(darts), 2), np.int32), np.lexsort((bundles.word, bundles.level))
    linked = _link(bundles, order, np.full(len(input_edge), -1, np.int32), links)
    leader = components(count, links[:linked])
    holders = leader[np.concatenate([owners(bundles.prototypes), owners(bundles.paths)])]
    edges = distinct_items(holders, input_edge[darts >> 1], count)
    leaders = (leader == np.arange(count)).nonzero()[0]
    leaders = leaders[np.lexsort((edges.items[edges.start[leaders]], bundles.level[leaders]))]
    return picked(grouped(leader, count), leaders), picked(edges, leaders)


@kernel
def _link(bundles: Bundles, order: Array, holder: Ints, links: Ints) -> int:
    """At each of its edges, link a bundle with the last one there of its class. `order` goes by class."""
    count = 0
    for bundle in order:
        linked = bundle
        for start, darts in (bundles.prototypes, bundles.paths):
            for at in range(start[bundle], start[bundle + 1]):
                other, holder[darts[at] >> 1] = holder[darts[at] >> 1], bundle
                if other >= 0 and other != linked and same_class(bundles, other, bundle):
                    links[count, 0], links[count, 1], linked = bundle, other, other
                    count += 1
    return count
