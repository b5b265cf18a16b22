"""From whatever the caller passes to one of our own types, under the weights that were asked for.

Each other library has a module in `objects/` whose `convert` takes its objects. Those are known by
their classes' names, so that no library is imported to test for them.
"""

import os
from functools import lru_cache
from importlib import import_module
from typing import Any, TypeAlias, TypeGuard, cast

from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import Graph
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight, arrays_of
from loopbasis.read.files import File, read_one
from loopbasis.read.finish import finished, refinished
from loopbasis.read.formats import ATOMS, FRAME, GRAPH, IMAGE, MESH, PERIODIC, VTK
from loopbasis.read.images.image import Image
from loopbasis.read.objects.pairs import mesh_of_pair
from loopbasis.read.options import DEFAULTS, Reading, same_options
from loopbasis.surface.surface import Data, Surface

Source: TypeAlias = str | os.PathLike[str] | Graph | Mesh | Surface | Any

_CONVERTERS = {
    ("networkx", "Graph"): "networkx",
    ("igraph", "Graph"): "igraph",
    ("rustworkx", "PyGraph"): "rustworkx",
    ("rustworkx", "PyDiGraph"): "rustworkx",
    ("scipy", "sparray"): "scipy",
    ("scipy", "spmatrix"): "scipy",
    ("numpy", "ndarray"): "numpy",
    ("pandas", "DataFrame"): "pandas",
    ("pandas", "Series"): "pandas",
    ("rdkit", "Mol"): "rdkit",
    ("trimesh", "Trimesh"): "trimesh",
    ("trimesh", "Scene"): "trimesh",
    ("vtkmodules", "vtkDataSet"): "vtk",
    ("vtkmodules", "vtkCompositeDataSet"): "vtk",
    ("meshio", "Mesh"): "meshio",
    ("nibabel", "SpatialImage"): "nibabel",
    ("gudhi", "SimplexTree"): "gudhi",
    ("stim", "Circuit"): "stim",
    ("stim", "DetectorErrorModel"): "stim",
    ("ase", "Atoms"): "ase",
    ("pymatgen", "SiteCollection"): "ase",
    ("pymatgen", "StructureGraph"): "pymatgen",
    ("pymatgen", "MoleculeGraph"): "pymatgen",
    ("pymatching", "Matching"): "pymatching",
    ("pandapower", "pandapowerNet"): "pandapower",
    ("pypsa", "Network"): "pypsa",
    ("wntr", "WaterNetworkModel"): "wntr",
}

# Those that apply to each one's objects, where these are no plain graphs.
_OPTIONS: dict[str | None, tuple[str, ...]] = {
    None: ("weld",),  # (vertices, faces)
    "trimesh": MESH,
    "vtk": VTK,
    "numpy": (*GRAPH, *IMAGE),
    "nibabel": IMAGE,
    "gudhi": (),
    "meshio": PERIODIC,
    "pandas": FRAME,
    "rdkit": ("dative",),
    "stim": ("graphlike",),
    "ase": ATOMS,
    "pymatgen": ("periodic",),
    **dict.fromkeys(("pymatching", "pandapower", "pypsa", "wntr"), ()),
}


def prepared(source: Source, weight: Weight = None) -> Data:
    """The input as the methods take it. `source` itself is never changed."""
    if weight is None:
        return source if is_ours(source) else read_source(source, DEFAULTS)
    return read_source(source, Reading(weight))


def read_source(source: Source, reading: Reading) -> Data:
    """A path, an open file or an object, under all the options."""
    if is_ours(source):
        return refinished(source, _still_applying(source, reading))
    if isinstance(source, str | bytes | os.PathLike) or (hasattr(source, "read") and not _library_of(source)):
        return read_one(cast(File, source), reading)
    options = () if hasattr(source, "neighbors_cw_order") else _OPTIONS.get(_library_of(source), GRAPH)
    reading = reading.applied(options, f"a {type(source).__name__}")
    return finished(_converted(source, reading), reading)


def is_ours(source: Source) -> TypeGuard[Data]:
    return isinstance(source, Graph | Mesh | Surface)


def _still_applying(data: Data, reading: Reading) -> Reading:
    """The options that it was read under, and those that can be applied afterwards."""
    steps, given = arrays_of(data).steps, reading.given()
    known = {**arrays_of(data).reading(), **steps}
    options = [name for name in given if same_options({name: given[name]}, {name: known.get(name)})]
    if isinstance(data, Mesh) and reading.weld is not False:
        options.append("weld")
    elif (table := getattr(arrays_of(data), "table", None)) and table.molecule is table.signatures is None:
        options += [] if table.literal else ["directed", "pair_arcs"]
    return reading.applied(options, f"a {type(data).__name__} that has been read or built already")


def _library_of(source: Any) -> str | None:
    return _library_of_class(source.__class__)


@lru_cache(64)
def _library_of_class(of_source: type) -> str | None:
    kinds = ((kind.__module__.partition(".")[0], kind.__name__) for kind in of_source.__mro__)
    return next((_CONVERTERS[kind] for kind in kinds if kind in _CONVERTERS), None)


def _converted(source: Any, reading: Reading) -> Data | EdgeTable | Image:
    if library := _library_of(source):
        return cast(
            Data | EdgeTable, import_module(f"loopbasis.read.objects.{library}").convert(source, reading)
        )
    if isinstance(source, tuple | list) and len(source) == 2:
        return mesh_of_pair(*source)
    listed = isinstance(source, list) or hasattr(source, "ndim")
    hint = "; for pairs of vertices use Graph(edges)" if listed else ""
    raise InputError(
        "expected a path, a Mesh, a Graph, a Surface, (vertices, faces), or a known library's graph or mesh, "
        f"but got a {type(source).__name__}{hint}"
    )
