"""Exact minimum homology bases of meshes and minimum cycle bases of graphs."""

from loopbasis.io import read, read_all
from loopbasis.model import Basis, Cycle, Graph, InputError, Mesh
from loopbasis.solve import minimum_cycle_basis, minimum_homology_basis
from loopbasis.surface.surface import Surface
from loopbasis.tools.batch import BatchSummary, solve_batch

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "BatchSummary",
    "Cycle",
    "Graph",
    "InputError",
    "Mesh",
    "Surface",
    "minimum_cycle_basis",
    "minimum_homology_basis",
    "read",
    "read_all",
    "solve_batch",
]
