"""Exact minimum homology bases of meshes and minimum cycle bases of graphs."""

from loopbasis.io import read
from loopbasis.model import Basis, Cycle, Graph, InputError, Mesh
from loopbasis.solve import minimum_cycle_basis, minimum_homology_basis
from loopbasis.surface.surface import Surface

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "Cycle",
    "Graph",
    "InputError",
    "Mesh",
    "Surface",
    "minimum_cycle_basis",
    "minimum_homology_basis",
    "read",
]
