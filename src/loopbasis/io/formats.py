"""The formats by name. Each one's module is imported when a file needs it."""

import os
from typing import NamedTuple

from loopbasis.model.errors import InputError, shown


class Format(NamedTuple):
    """Its module has `parse(data)`, or `parse(data, context)`.

    If a file can hold many inputs or refer to other files, the module also has `split(data, context)`.
    That yields a part for each input, which stands alone and can be pickled, and `parse` takes a part.
    """

    module: str
    needs_context: bool = False


_EXTENSIONS = {
    Format("obj"): "obj",
    Format("off"): "off",
    Format("ply"): "ply",
    Format("stl"): "stl",
    Format("gltf", True): "gltf glb",
    Format("threemf", True): "3mf",
    Format("vtk", True): "vtk vtu vtp",
    Format("gmsh"): "msh",
    Format("table", True): "txt csv tsv edges edgelist el",
    Format("graphml", True): "graphml",
    Format("gml", True): "gml",
    Format("dimacs"): "gr dimacs",
    Format("matrix_market"): "mtx",
    Format("planar_code"): "planar plc pc planar_code",
}
FORMATS = {name: format for format, names in _EXTENSIONS.items() for name in names.split()}
_BY_MODULE = {format.module: format for format in _EXTENSIONS}


def format_named(name: object) -> Format:
    key = str(name).lower().removeprefix(".").removesuffix(".gz").replace("-", "_")
    if format := FORMATS.get(key) or _BY_MODULE.get(key):
        return format
    raise InputError(f"there is no format {shown(name)}; choose from {', '.join(FORMATS)}")


def extension_of(path: str) -> str:
    """In lower case, without its point, and looking past `.gz`."""
    return os.path.splitext(path.lower().removesuffix(".gz"))[1][1:]


def format_of(path: str) -> Format:
    extension = extension_of(path)
    if extension not in FORMATS:
        cause = (
            f"the extension {shown('.' + extension)} is unknown" if extension else "the name has no extension"
        )
        raise InputError(f"{cause}; give --format, as one of {', '.join(FORMATS)}")
    return FORMATS[extension]
