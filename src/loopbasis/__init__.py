"""Exact minimum homology bases of meshes and minimum cycle bases of graphs."""

from loopbasis.io import read, read_all
from loopbasis.model import Basis, Cycle, Graph, InputError, LoopKind, Mesh
from loopbasis.solve import minimum_cycle_basis, minimum_homology_basis, systole
from loopbasis.surface.surface import Surface
from loopbasis.tools.batch import BatchSummary, solve_batch
from loopbasis.tools.cutting import Cut, cut
from loopbasis.tools.results import Verdict, load, verify

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "BatchSummary",
    "Cut",
    "Cycle",
    "Graph",
    "InputError",
    "LoopKind",
    "Mesh",
    "Surface",
    "Verdict",
    "cut",
    "load",
    "minimum_cycle_basis",
    "minimum_homology_basis",
    "read",
    "read_all",
    "solve_batch",
    "systole",
    "verify",
]
