"""GUDHI's simplex trees: the whole complex, whatever its filtration."""

from typing import Any

from loopbasis.model.mesh import Mesh
from loopbasis.read.options import Reading


def convert(source: Any, reading: Reading) -> Mesh:
    return Mesh.from_simplices(None, source)
