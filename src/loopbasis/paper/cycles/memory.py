"""Estimating memory before it is taken. Each phase asks for what it will add to what is already held."""

from loopbasis.arrays import Longs
from loopbasis.errors import check_size
from loopbasis.memory import check_memory
from loopbasis.paper.cycles.component import Component, Piece


def support_bytes(rank: int) -> int:
    """The support vectors and the signatures, a bit matrix each, and up to three more during an update."""
    return 5 * rank**2 // 8


def object_bytes(sizes: Longs, trees: int, faces: int) -> int:
    """For a `Region` and a `Cycle` per cycle of these sizes, in trees that each list all the faces."""
    return 700 * len(sizes) + 32 * int(sizes.sum()) + trees * (700 + 8 * faces)


def check_tables(pieces: list[Piece], *, paths: bool, supports: bool) -> None:
    """Ask for the tables of quadratic size, for every component before any is solved."""
    tables = {"all shortest paths": paths, "the support vectors": supports}
    purpose = " and ".join(name for name, wanted in tables.items() if wanted)

    def need(piece: Piece) -> int:
        return paths * 4 * piece.vertex_count**2 + supports * support_bytes(piece.rank)

    if largest := max(pieces, key=need, default=None):
        _check(f"{largest.vertex_count:,} vertices and {len(largest.edges):,} edges", need(largest), purpose)


def check_room(component: Component, need: int, purpose: str) -> None:
    _check(f"{component.vertex_count:,} vertices and genus {component.genus:,}", need, purpose)


def _check(size: str, need: int, purpose: str) -> None:
    check_memory(need, f"{purpose} of a component of {size}", 'method="search" needs far less')


def check_cycles(component: Component, cycles: int, darts: int, purpose: str, besides: int = 0) -> None:
    """Ask for room to sort this many cycles by class, and to nest this many of their darts."""
    check_room(component, cycles * (128 + component.genus) + 28 * int(darts) + besides, purpose)
    check_size(max(cycles, int(darts)), f"cycles or edges in {purpose}")
