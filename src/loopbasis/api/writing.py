"""Writing a mesh, in the format that its file's name calls for."""

import os
import re
from pathlib import Path

from loopbasis.errors import InputError, shown, warn
from loopbasis.model.appearance import Appearance
from loopbasis.model.mesh import Mesh
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.model.skeleton import arrays_of
from loopbasis.read.formats import FORMATS, extension_of
from loopbasis.read.options import Reading
from loopbasis.read.sources import Source, read_source
from loopbasis.write.files import check_output
from loopbasis.write.meshes import WRITERS, write_mesh
from loopbasis.write.meshes.content import NO_POINTS
from loopbasis.write.polylines import required_coordinates

_FREESURFER_NAME = re.compile(r"^[lr]h[._]|\.(white|pial|orig|nofix|inflated|smoothwm|sphere|surf|srf)$")
_OTHER_FORMATS = {*FORMATS, "json", "jsonl", "html", "asc"}


def write(path: str | os.PathLike[str], mesh: Source, *, format: str | None = None) -> None:
    """Write a mesh, with the colours, texture coordinates, materials and groups that its input had.

    The file appears whole or not at all. An `InputWarning` says what its format cannot hold.

    Parameters
    ----------
    path
        Its extension picks the format: obj, off, ply, stl, vtk, vtp, vtu or gii, perhaps followed by gz, bz2
        or xz. A name such as `lh.fixed` gets a FreeSurfer surface. Materials and images are put beside it.
    mesh
        A `Mesh`, or anything else that is read as one.
    format
        One of those extensions or "freesurfer", to use whatever the name is.

    Raises
    ------
    InputError
        If the path is the mesh's input, cannot be written or names no format, or the mesh has no coordinates.

    Examples
    --------
    >>> import tempfile
    >>> from pathlib import Path
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(Path(folder, "a.obj"), Mesh([(0, 0), (3, 0), (0, 4)], [(0, 1, 2)]))
    ...     Path(folder, "a.obj").read_text().splitlines()
    ['v 0.0 0.0 0.0', 'v 3.0 0.0 0.0', 'v 0.0 4.0 0.0', 'f 1 2 3']
    """
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"write takes a path and then a mesh, but the path is {shown(path)}")
    data = only_mesh(read_source(mesh, Reading().over({"weld": False, "periodic": False})), "written")
    for note in written(Path(path), arrays_of(data), format):
        warn(note)


def only_mesh(data: object, done: str) -> Mesh:
    if not isinstance(data, Mesh):
        raise InputError(f"only a mesh can be {done}, and this is a {type(data).__name__.lower()}")
    return data


def written(path: Path, mesh: MeshArrays, format: str | None = None) -> list[str]:
    """Returns a note on each kind of thing that was lost."""
    return write_mesh(path, checked_format(path, mesh, format), mesh, _appearance(mesh))


def checked_format(path: Path, mesh: MeshArrays, format: str | None) -> str:
    """The format in which this mesh, or one made from it, can be written there."""
    check_output(path, mesh.files)
    required_coordinates(mesh, NO_POINTS)
    if (chosen := _format_for(path, mesh, format)) == "stl" and mesh.opened_by == "cut":
        raise InputError(
            f"{path}: STL joins equal points, so it would lose the cut's seams; write OBJ or PLY"
        )
    return chosen


def _format_for(path: Path, mesh: MeshArrays, format: str | None) -> str:
    if format is not None:
        return writer_named(format)
    if (extension := extension_of(path.name)) in WRITERS:
        return extension
    if extension not in _OTHER_FORMATS and (
        _FREESURFER_NAME.search(path.name) or _appearance(mesh).format == "freesurfer"
    ):
        return "freesurfer"
    known = ", ".join(f".{name}" for name in WRITERS if name != "freesurfer")
    raise InputError(
        f"{path}: the extension picks the format, and must be one of {known}; "
        "or give format='freesurfer' (--to freesurfer)"
    )


def writer_named(format: object) -> str:
    key = str(format).lower().removeprefix(".").replace("gifti", "gii")
    if key not in WRITERS:
        raise InputError(f"meshes are not written as {shown(format)}; choose from {', '.join(WRITERS)}")
    return key


def _appearance(mesh: MeshArrays) -> Appearance:
    return Appearance() if mesh.appearance is None else mesh.appearance()
