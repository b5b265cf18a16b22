"""A minimum cycle basis of a graph on an orientable surface (sections 4 and 5)."""

from collections.abc import Callable

import numpy as np

from loopbasis.arrays import Array, Flags, Ragged, joined
from loopbasis.paper.cycles.candidates import Candidates, Finder
from loopbasis.paper.cycles.component import Component, cyclic_components
from loopbasis.paper.cycles.isometric import isometric_cycles
from loopbasis.paper.cycles.memory import check_cycles, check_tables, support_bytes
from loopbasis.paper.cycles.regions import Regions, region_trees_of
from loopbasis.paper.cycles.selection import Selector
from loopbasis.paper.cycles.separators import separator_candidates
from loopbasis.paper.support import select_basis
from loopbasis.progress import Report
from loopbasis.surface.embedding import Embedding
from loopbasis.surface.sparsify import removed_cycles, sparsify
from loopbasis.workers import Workers, default_threads

FINDERS: dict[str, Finder] = {"region-trees": isometric_cycles, "separators": separator_candidates}
THREADED_VERTICES = 1000  # below this a tree is grown sooner than it is handed to a thread


def minimum_basis(
    embedding: Embedding, all_weights: Array, method: str, threads: int | None, report: Report
) -> Ragged:
    """The cycles, as edges in walking order. The embedding is orientable."""
    filled = embedding._replace(rim=np.zeros_like(embedding.rim))
    sparse = sparsify(filled, all_weights)
    weights, pieces = all_weights[sparse.kept], cyclic_components(sparse.embedding)
    check_tables(pieces, paths=method == "region-trees", supports=True)
    done, total = 0, sum(piece.rank for piece in pieces) + len(embedding.ends) - len(sparse.kept)

    def advance(count: int = 1) -> None:
        nonlocal done
        done += count
        report(done, total)

    advance(0)
    parts = []
    for piece in pieces:
        component = Component(sparse.embedding, piece.edges, weights)
        start, darts = _solve_connected(component, method, threads, advance)
        parts.append(Ragged(start, sparse.kept[component.graph.original[darts >> 1]].astype(np.int32)))
    if done < total:
        parts.append(removed_cycles(embedding.ends, all_weights, sparse))
        advance(total - done)
    return joined(parts)


def preprocessed(
    component: Component, method: str, threads: int | None, reserved: int = 0
) -> tuple[Candidates, Regions]:
    """The trees must leave `reserved` bytes free."""
    with Workers(
        0 if component.vertex_count < THREADED_VERTICES else threads or default_threads()
    ) as workers:
        candidates = FINDERS[method](component, workers)
    return candidates, region_trees_of(component, candidates, reserved)


def _solve_connected(
    component: Component, method: str, threads: int | None, advance: Callable[[], None]
) -> Ragged:
    candidates, regions = preprocessed(component, method, threads, support_bytes(component.rank))
    selector, chosen = Selector(regions, candidates.measures.weight), []

    def select(support: Flags) -> Flags:
        place, signature = selector.lightest_odd(support)
        chosen.append(place)
        advance()
        return signature

    select_basis(component.rank, select)
    basis = regions.cycles.items[chosen]
    check_cycles(component, 0, candidates.sizes[basis].sum(), "the basis cycles")
    return candidates.darts(basis)
