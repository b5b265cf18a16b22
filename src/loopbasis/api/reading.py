"""Reading an input without solving it."""

import io
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, Unpack, overload

from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight
from loopbasis.read.files import File, from_file, parts_of
from loopbasis.read.options import OptionsButRegion, Reading, ReadOptions
from loopbasis.read.sources import Source, read_source
from loopbasis.read.tables.column_names import lists_molecules
from loopbasis.surface.surface import Data

_Own = TypeVar("_Own", bound=Data)


@overload
def read(
    source: Source, weight: Weight = None, *, region: str | Sequence[str], **options: Unpack[OptionsButRegion]
) -> Mesh: ...
@overload
def read(source: _Own, weight: Weight = None, **options: Unpack[ReadOptions]) -> _Own: ...
@overload
def read(source: Source, weight: Weight = None, **options: Unpack[ReadOptions]) -> Any: ...
def read(source: Source, weight: Weight = None, **options: Any) -> Any:
    """Read a mesh, a graph or a surface from a file, or from another library's object.

    An option that cannot apply to the input is an error. Results record how their input was read, so
    `load` and `verify` repeat that.

    Parameters
    ----------
    source
        A path, or an open file. It may be compressed. `docs/formats.md` lists the formats.
        Any object that the solvers take will do too, such as `(vertices, faces)`.
    weight
        As for `minimum_homology_basis`.
    **options
        The keywords that follow.
    format
        An extension, such as "ply", to use instead of the file's own.
    member
        The name of the file to read, in a zip archive of several.
    sheet
        The name of the sheet to read, in a workbook of several.
    weld
        Join a mesh's vertices that lie within this distance, as `Mesh.weld` does. By default, seams
        are closed. "auto" also joins a solid's parts that touch, and False takes the mesh as it is.
    lines
        Whether a mesh's lines and beams are edges. By default they are.
    region
        The name of the part of a mesh to take, or a list of names.
    periodic
        Whether to join the nodes that a mesh's file calls periodic. False ignores a graph's cell offsets,
        and bonds no atoms across the walls of their cell.
    cutoff
        Atoms closer than this are bonded: one distance, or one for each pair of elements that bond, as in
        `{"Si-O": 1.9}`. The default, "covalent", is 1.2 times the sum of their covalent radii.
    threshold
        An image's voxels at or above this are solid. Of just two values, the higher is solid by default.
    label
        Instead, the voxels that equal this are solid.
    spacing
        A voxel's size, in place of the file's: one number, or one each for x, y and z.
    connectivity, diagonals
        As for `Mesh.from_image`.
    array
        The name of the values to read, in a VTK image with several.
    columns
        A table's two columns of vertices, and perhaps that of the weights: names, or positions from 1.
    directed
        Whether the edges of a table or an undirected file are arcs, so that opposite ones pair off.
    pair_arcs
        False keeps all arcs apart. True pairs opposite arcs whatever their names and weights, and keeps the
        lighter. "auto" pairs those that match, as by default, but never stops for the others.
    dative
        Whether a molecule's dative bonds are edges. By default they are not.
    graphlike
        True leaves out all of a code's errors that flip more than two detectors.
    exact_labels
        Whether a table's labels differ by letter case, width and final punctuation.
    header
        Whether a table has a row of names. This and the options below are needed only if an error asks
        for them.
    skip_rows
        How many lines to pass over at the top of a table.
    delimiter
        What separates a table's columns: ",", ";", "|", "tab" or "space".
    decimal
        The decimal mark of a table's numbers: "." or ",".
    comment
        What starts a comment in a table: "#", "%" or "none".
    encoding
        The code page of a text file, such as "cp1251".

    Returns
    -------
    Mesh, Graph or Surface
        It keeps the file's own order. A mesh file that has only lines gives a graph.

    Raises
    ------
    InputError
        If the file cannot be read, is malformed, holds many inputs or could mean two things. The message
        gives the path, the place, the cause and any option that settles it.

    Examples
    --------
    >>> import io
    >>> roads = io.StringIO("from;to;km\\nOslo;Voss;360,5\\n")
    >>> read(roads, format="csv").weights.tolist()
    [360.5]
    """
    return read_source(source, Reading(weight, **options))


def read_all(path: File, weight: Weight = None, **options: Unpack[ReadOptions]) -> Iterator[Any]:
    """Iterate over all the inputs in a file, such as plantri's graphs or a library of molecules.

    Parameters
    ----------
    path
        A path, or an open file. A pandas frame with a column of SMILES will do too.
    weight, **options
        As for `read`.
    """
    if hasattr(path, "to_csv") and lists_molecules(getattr(path, "columns", ()), Reading(**options)):
        path, options = io.StringIO(path.to_csv(index=False)), {**options, "format": "smi"}
    return (from_file(part, path) for part in parts_of(path, Reading(weight, **options)))
