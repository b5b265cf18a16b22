"""The data types: validated once, then immutable."""

from loopbasis.model.basis import Basis, Cycle, LoopKind
from loopbasis.model.errors import InputError
from loopbasis.model.graph import Graph
from loopbasis.model.mesh import Mesh

__all__ = ["Basis", "Cycle", "Graph", "InputError", "LoopKind", "Mesh"]
