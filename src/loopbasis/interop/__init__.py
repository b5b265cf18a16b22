"""From whatever the caller passes to one of our own types, under the weights that were asked for.

Each other library has a module here whose `convert` takes its objects. Those are known by their classes'
names, so that no library is imported to test for them.
"""

import os
from importlib import import_module
from typing import Any, TypeAlias

from loopbasis.io import read
from loopbasis.io.files import Data
from loopbasis.model import Graph, InputError, Mesh
from loopbasis.model.skeleton import Weight
from loopbasis.surface.surface import Surface

Source: TypeAlias = str | os.PathLike[str] | Graph | Mesh | Surface | Any

_CONVERTERS = {
    ("networkx", "Graph"): "networkx",
    ("igraph", "Graph"): "igraph",
    ("rustworkx", "PyGraph"): "rustworkx",
    ("rustworkx", "PyDiGraph"): "rustworkx",
    ("scipy", "sparray"): "scipy",
    ("scipy", "spmatrix"): "scipy",
    ("pandas", "DataFrame"): "pandas",
    ("rdkit", "Mol"): "rdkit",
    ("trimesh", "Trimesh"): "trimesh",
    ("trimesh", "Scene"): "trimesh",
    ("pyvista", "DataSet"): "pyvista",
    ("pyvista", "MultiBlock"): "pyvista",
    ("meshio", "Mesh"): "meshio",
}


def prepared(source: Source, weight: Weight = None) -> Data:
    """The input as the methods take it. `source` itself is never changed."""
    if isinstance(source, Graph | Mesh | Surface):
        return source._weighted(weight)
    if isinstance(source, str | os.PathLike):
        return read(source, weight)
    weighted: Data = _converted(source)._weighted(weight)
    return weighted


def _converted(source: Any) -> Any:
    for kind in type(source).__mro__:
        if library := _CONVERTERS.get((kind.__module__.partition(".")[0], kind.__name__)):
            return import_module(f"loopbasis.interop.{library}").convert(source)
    if isinstance(source, tuple | list) and len(source) == 2:
        return Mesh(*source)
    hint = (
        "; for pairs of vertices use Graph(edges)"
        if isinstance(source, list) or hasattr(source, "ndim")
        else ""
    )
    raise InputError(
        "expected a path, a Mesh, a Graph, a Surface, (vertices, faces), or a known library's graph or mesh, "
        f"but got a {type(source).__name__}{hint}"
    )
