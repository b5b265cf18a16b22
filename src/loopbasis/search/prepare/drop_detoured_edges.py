"""Before the search of a graph: set aside the edges that have a detour no heavier than themselves.

Such an edge and its shortest detour are a cycle of the basis, and no other cycle needs the edge. Left
in, it would make the sweep grow balls of half its weight, which can hold all the lighter edges.

A detour takes only edges that are lighter, or as heavy and numbered lower. So the edges could have
been deleted one by one, heaviest first, and any of them may be passed over.
"""

import numpy as np

from loopbasis.arrays import Floats, Ints, Ragged, joined
from loopbasis.kernels.adjacency import Adjacency
from loopbasis.search.both_ends import Sought, search_from_both_ends
from loopbasis.search.budget import Budget
from loopbasis.search.tuning import Tuning
from loopbasis.workers import Workers

WAVE = 4  # the tasks between two looks at whether the searches still pay


def detour_cycles(
    graph: Adjacency,
    weights: Floats,
    order: Ints,
    reach: int,
    workers: Workers,
    budget: Budget,
    tuning: Tuning,
) -> Ragged:
    """Cycles that each start with an edge to set aside.

    Edges are tried in `order`, for up to `reach` steps each, while that pays.
    """
    searches, vertices = search_from_both_ends(graph), len(graph.start) - 1
    reward = min(max(5_000, 2 * reach), vertices // 2 + 50)  # less than the sweep would spend on such an edge
    credit = len(order) // 4 + tuning.detour_credit

    def search(edges: Ints) -> tuple[Ragged, int, int]:
        sought = Sought(edges, np.zeros(len(edges)), weights[edges], min(reach, credit // 4))
        return searches.cycles(sought, min(credit, tuning.task_steps))

    found, done, size = [], 0, 0
    while done < len(order) and credit > 0:
        # The first task goes alone. On most graphs it is the last, and otherwise it shows what an edge costs.
        tasks = [order[done + i * size :][:size] for i in range(WAVE)]
        parts, tried, steps = zip(*workers.map(search, tasks) if size else [search(order)], strict=True)
        budget.spend(sum(steps))
        found += parts
        done += WAVE * size or tried[0]
        credit += reward * sum(len(part.start) - 1 for part in parts) - sum(steps)
        size = 1 + min(credit // WAVE, tuning.task_steps // 4) * sum(tried) // sum(steps)
        size = min(size, 1 + (len(order) - done) // WAVE)
    return joined(found)
