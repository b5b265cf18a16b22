"""PyVista's data sets. The blocks of a `MultiBlock` stay apart."""

from typing import Any

from loopbasis.io.vtk import from_dataset
from loopbasis.model.mesh import Mesh


def convert(source: Any) -> Mesh:
    return from_dataset(source.combine(merge_points=False) if hasattr(source, "n_blocks") else source)
