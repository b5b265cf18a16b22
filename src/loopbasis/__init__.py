"""Exact minimum homology bases of meshes and minimum cycle bases of graphs."""

from loopbasis.io import read
from loopbasis.model import Basis, Cycle, Graph, InputError, Mesh
from loopbasis.solve import minimum_cycle_basis, minimum_homology_basis

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "Cycle",
    "Graph",
    "InputError",
    "Mesh",
    "minimum_cycle_basis",
    "minimum_homology_basis",
    "read",
]
