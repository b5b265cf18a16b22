"""Exact minimum homology bases of meshes and minimum cycle bases of graphs."""

from loopbasis.model import Basis, Cycle, Graph, InputError, Mesh

__version__ = "0.1.0"
