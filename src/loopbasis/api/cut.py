"""Opening a surface into disks."""

from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from loopbasis.api.solve import check_options
from loopbasis.api.writing import only_mesh
from loopbasis.arrays import Longs, read_only
from loopbasis.errors import InputError, shown, warn
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight, arrays_of, holding
from loopbasis.progress import Report, reporting
from loopbasis.read.sources import Source, prepared


@dataclass(frozen=True, eq=False)
class Cut:
    """A surface, opened into disks.

    Attributes
    ----------
    mesh
        The same faces in the same order, with a copy of a vertex for each side of a seam.
    vertex_map
        For each vertex of `mesh`, the vertex of `source` that it copies.
    seams
        The edges that were cut, as indices into `source.edges`.
    length
        The sum of their weights.
    source
        The input. Its `weights` are the ones that were used.
    face_map
        For each face of `mesh`, its number in `source`. Only faces with under three sides are left out.
    """

    mesh: Mesh
    vertex_map: Longs
    seams: Longs
    length: float
    source: Mesh
    face_map: Longs

    def __repr__(self) -> str:
        return f"<Cut: {len(self.seams):,} seam edges, length {self.length:.12g}>"


def cut(
    source: Source,
    weight: Weight = None,
    *,
    extremities: int = 0,
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Cut:
    """Open each component of a surface into one disk, with short seams.

    The seams follow the loops of a minimum homology basis, and shortest paths that join those and the
    holes. They are short, but not the shortest possible. A closed sphere gets a seam between its far ends.
    Any piece gets more while over 15% of it would be crushed when it is laid flat.

    Parameters
    ----------
    source
        A mesh. It may be one-sided. Where its sheets meet at an edge or a vertex, they are split with a
        warning.
    extremities
        Add a seam to each of this many places that would be crushed most, such as legs, ears and fingers.
    weight, threads, progress
        As for `minimum_homology_basis`. Seams avoid heavy edges.

    Returns
    -------
    Cut
        The opened mesh, and its seams.

    Raises
    ------
    InputError
        If the input is no mesh, or an argument is bad.

    Examples
    --------
    >>> tetrahedron = Mesh(None, [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)])
    >>> opened = cut(tetrahedron)
    >>> opened.mesh, opened.length
    (<Mesh: 5 vertices, 8 edges, 4 faces>, 2)
    """
    result, notes = cut_and_notes(source, weight, extremities, threads, progress)
    for note in notes:
        warn(note)
    return result


def cut_and_notes(
    source: Source, weight: Weight, extremities: int, threads: int | None, progress: bool | Report | None
) -> tuple[Cut, list[str]]:
    from loopbasis.surgery.cut import opened

    check_count("extremities", extremities)
    check_options("auto", threads)
    mesh = only_mesh(prepared(source, weight), "cut")
    with reporting(progress) as report:
        disks, seams, notes = opened(arrays_of(mesh), int(extremities), threads, report)
    vertex_map = read_only(arrays_of(mesh).named(disks.vertices.astype(np.int32)))
    length, face_map = mesh.weights[seams].sum().item(), read_only(disks.faces)
    result = holding(Mesh, replace(disks.mesh, files=arrays_of(mesh).files, opened_by="cut"))
    return Cut(result, vertex_map, read_only(seams), length, mesh, face_map), notes


def check_count(name: str, value: object) -> None:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 0:
        raise InputError(f"{name} must be a whole number that is not negative, not {shown(value)}")
