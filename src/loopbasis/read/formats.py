"""The formats by name. Each one's module is imported when a file needs it."""

import os
import re
from typing import NamedTuple

from loopbasis.errors import InputError, shown


class Format(NamedTuple):
    """Its module has `parse(data)`, or `parse(data, context)`.

    If a file can hold many inputs or refer to other files, the module also has `split(data, context)`.
    That yields a part for each input, which stands alone and can be pickled, and `parse` takes a part.
    """

    module: str
    needs_context: bool = False
    options: tuple[str, ...] = ()  # those of `read` that apply to it, besides `format` and `member`


MESH, GRAPH, TEXT = ("weld", "region", "lines"), ("directed", "pair_arcs", "periodic"), ("encoding",)
PERIODIC = (*MESH, "periodic")
ATOMS = ("cutoff", "periodic")
IMAGE = ("threshold", "label", "spacing", "connectivity", "diagonals")
VTK = (*MESH, *IMAGE, "array")
FRAME = (*GRAPH, "columns", "exact_labels", "dative")
SHEET = (*FRAME, "header", "skip_rows", "decimal", "comment")

ARCHIVE = Format("containers.archive")  # has no parser: one of its members is read in its place
HEAD_BYTES = 64  # that tell a file's format, where its name does not

_EXTENSIONS = {
    Format("meshes.obj", True, MESH + TEXT): "obj",
    Format("meshes.off", False, MESH + TEXT): "off",
    Format("meshes.ply", False, MESH): "ply",
    Format("meshes.stl", True, MESH): "stl",
    Format("meshes.freesurfer", False, MESH): "freesurfer",
    Format("meshes.gifti", False, MESH + TEXT): "gii",
    Format("meshes.gltf", True, MESH): "gltf glb",
    Format("meshes.threemf", True, MESH): "3mf",
    Format("meshes.vtk", True, VTK): "vtk vtu vtp vti vtr vts vtm",
    Format("meshes.gmsh", True, PERIODIC): "msh",
    Format("meshes.medit", True, PERIODIC): "mesh meshb",
    Format("meshes.abaqus", True, MESH + TEXT): "inp",
    Format("meshes.nastran", True, MESH + TEXT): "bdf nas fem",
    Format("meshes.exodus", True, MESH): "exo e ex2",
    Format("meshes.med", True, MESH): "med",
    Format("meshes.xdmf", True, MESH): "xdmf xmf",
    Format("meshes.ugrid", True, MESH): "ugrid",
    Format("meshes.tetgen", True, MESH): "ele node",
    Format("meshes.meshio_text", True, PERIODIC + TEXT): "su2 vol f3grid tec avs",
    Format("images.nifti", False, IMAGE): "nii",
    Format("images.npy", True, IMAGE): "npy",
    Format("images.tiff", True, IMAGE): "tif tiff",
    Format("tables.table", True, (*SHEET, *TEXT, "delimiter")): "txt csv tsv edges edgelist el",
    Format("tables.workbook", True, (*SHEET, "sheet")): "xlsx xlsm xlsb xls ods",
    Format("tables.parquet", True, FRAME): "parquet",
    Format("graphs.graphml", True, GRAPH + TEXT): "graphml",
    Format("graphs.gml", True, GRAPH + TEXT): "gml",
    Format("graphs.dimacs", False, GRAPH + TEXT): "gr dimacs",
    Format("graphs.matrix_market", False, GRAPH + TEXT): "mtx",
    Format("graphs.planar_code", False, ()): "planar plc pc planar_code",
    Format("graphs.graph6", False, GRAPH + TEXT): "g6 s6 d6 graph6 sparse6",
    Format("graphs.pajek", False, GRAPH + TEXT): "net paj pajek",
    Format("graphs.gexf", True, GRAPH + TEXT): "gexf",
    Format("graphs.g2o", False, GRAPH + TEXT): "g2o",
    Format("molecules.smiles", True, (*TEXT, "dative", "header", "skip_rows")): "smi smiles cxsmiles",
    Format("molecules.molfile", True, (*TEXT, "dative")): "sdf sd mol",
    Format("atoms.frames", True, ATOMS + TEXT): "cif xyz extxyz poscar vasp pdb lammpstrj dump lmp data cfg",
    Format("codes.stim", True, (*TEXT, "graphlike")): "stim",
    Format("codes.dem", True, (*TEXT, "graphlike")): "dem",
    ARCHIVE: "zip",
}
FORMATS = {name: format for format, names in _EXTENSIONS.items() for name in names.split()}
_BY_MODULE = {format.module.partition(".")[2]: format for format in _EXTENSIONS}
_COMPRESSED = re.compile(r"\.(gz|bz2|xz)$")
# FreeSurfer's values per vertex start as its oldest surfaces do, but their fourth field is 1.
_FREESURFER = re.compile(
    rb"\xff\xff(\xfe.[^\0]|\xfd|\xff(?!\xff|.{8}\0\0\0\x01))|#!ascii version of", re.DOTALL
)


def format_named(name: object) -> Format:
    key = _COMPRESSED.sub("", str(name).lower().removeprefix(".")).replace("-", "_")
    if format := FORMATS.get(key) or _BY_MODULE.get(key):
        return format
    raise InputError(f"there is no format {shown(name)}; choose from {', '.join(FORMATS)}")


def extension_of(path: str) -> str:
    """In lower case, without its point, and looking past `.gz`, `.bz2` and `.xz`. VASP's files have none."""
    stem, extension = os.path.splitext(_COMPRESSED.sub("", path.lower()))
    return extension[1:] or "poscar" * os.path.basename(stem).startswith(("poscar", "contcar"))


def format_by_content(head: bytes) -> Format | None:
    """For the files that have no fixed extension."""
    return FORMATS["freesurfer"] if _FREESURFER.match(head) else None


def format_of(path: str | None, head: bytes) -> Format:
    """By the extension, or else by the first bytes. A stream may have no path."""
    extension = extension_of(path or "")
    if format := FORMATS.get(extension) or format_by_content(head):
        return format
    if head.startswith(b"\xff\xff\xff") and head[11:15] == b"\0\0\0\1":
        return FORMATS["freesurfer"]  # whose parser says that this is no surface
    if extension:
        cause = f"the extension {shown('.' + extension)} is unknown"
    else:
        cause = f"{'a stream' if path is None else 'the name'} has no extension"
    raise InputError(
        f"{cause}; give --format, such as obj, ply, stl, msh, csv, graphml, smi or xyz, or load the file "
        "with its own library and pass the object in Python"
    )
