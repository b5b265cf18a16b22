"""Removing a surface's small handles."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from loopbasis.api.cut import check_count
from loopbasis.api.solve import check_options, limit_options
from loopbasis.api.writing import only_mesh
from loopbasis.arrays import Longs, read_only
from loopbasis.errors import InputError, warn
from loopbasis.model.cycles import Cycle
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight, arrays_of, holding
from loopbasis.progress import Report, reporting
from loopbasis.read.sources import Source, prepared

if TYPE_CHECKING:
    from loopbasis.surgery.repair import Repaired


class Walk(Cycle):
    """A `Cycle` that may pass a vertex twice. It is also the sequence of its vertices."""

    __slots__ = ()

    def __iter__(self) -> Iterator[int]:
        yield from self.vertices.tolist()

    def __getitem__(self, index: Any) -> Any:
        return self.vertices[index]


@dataclass(frozen=True, eq=False)
class Repair:
    """A surface with some of its handles removed.

    Attributes
    ----------
    mesh
        The old faces, in their order and winding, and then the caps. The old vertices keep their numbers.
    loops
        For each handle that was removed, lightest first, a closed walk on `source`. It has the `vertices`,
        `edges` and `weight` of a `Cycle`, but may run along both sides of an earlier loop.
    vertex_map
        For each vertex of `mesh`, the vertex of `source` that it copies, or -1 for the centre of a cap.
    face_map
        For each face of `mesh`, its number in `source`, or -1 for a cap.
    genus
        The number of handles that are left, in all pieces together.
    source
        The input. Its `weights` are the ones that were used.
    """

    mesh: Mesh
    loops: list[Walk]
    vertex_map: Longs
    face_map: Longs
    genus: int
    source: Mesh

    def __repr__(self) -> str:
        return f"<Repair: genus {self.genus + len(self.loops):,} to {self.genus:,}>"


def repair(
    source: Source,
    weight: Weight = None,
    *,
    max_weight: float | None = None,
    genus: int | None = None,
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Repair:
    """Remove a surface's smallest handles, by cutting along their shortest loops and capping both sides.

    That plugs a pinhole or severs a bridge, whichever is smaller. Pieces stay whole, and holes stay open.
    Give one limit or both. The repair stops at the first that it meets.

    Parameters
    ----------
    source
        A two-sided mesh. Where its sheets meet at an edge or a vertex, they are split with a warning.
    max_weight
        Remove the handles that have a loop this light.
    genus
        Remove handles until this many are left, in all pieces together.
    weight, threads, progress
        As for `minimum_homology_basis`. Progress is counted in handles.

    Returns
    -------
    Repair
        The new mesh, and the loops that were cut.

    Raises
    ------
    InputError
        If there is no limit or a negative one, or the input is a graph or a one-sided surface.

    Examples
    --------
    >>> from loopbasis.shapes import pretzel
    >>> fixed = repair(pretzel(4), genus=2)
    >>> fixed, [loop.weight for loop in fixed.loops]
    (<Repair: genus 4 to 2>, [8.0, 16.0])
    """
    limits = repair_options(max_weight, genus)
    check_options("auto", threads)
    mesh = only_mesh(prepared(source, weight), "repaired")
    with reporting(progress, "handles") as report:
        done = repaired_under(mesh, limits, threads, report)
    for note in done.notes:
        warn(note)
    loops = [Walk(c.vertices, c.edges, c.weight) for c in map(done.loops.cycle, range(len(done.loops)))]
    result = mesh if done.mesh is arrays_of(mesh) else holding(Mesh, done.mesh)
    return Repair(result, loops, read_only(done.old_vertex), read_only(done.old_face), done.genus, mesh)


def repair_options(max_weight: Any, genus: Any) -> dict[str, Any]:
    """The limits, checked, as a report records them."""
    if max_weight is None and genus is None:
        raise InputError(
            "say which handles to remove: give max_weight (--max-weight), genus (--genus) or both"
        )
    if genus is not None:
        check_count("genus", genus)
    limits = limit_options(max_weight) | ({} if genus is None else {"genus": int(genus)})
    return limits or {"genus": 0}  # an infinite weight


def repaired_under(mesh: Mesh, limits: Mapping[str, Any], threads: int | None, report: Report) -> "Repaired":
    from loopbasis.surgery.repair import repaired

    given = arrays_of(mesh)
    done = repaired(given, limits.get("max_weight", math.inf), limits.get("genus", 0), threads, report)
    return (
        done
        if done.mesh is given
        else done._replace(
            mesh=replace(
                done.mesh, files=given.files, opened_by="repair" if done.notes or given.opened_by else None
            )
        )
    )


def report_on(done: "Repaired", options: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """As plain values, for `--json` and for a batch's line. `notes` are those of writing the mesh."""
    loops = map(done.loops.cycle, range(len(done.loops)))
    notes = [*done.notes, *notes]
    return {
        "options": options,
        "reading": done.loops.source.reading(),
        **({"notes": notes} if notes else {}),
        "genus_before": done.genus + len(done.loops),
        "genus": done.genus,
        "loops": [
            {"weight": loop.weight, "vertices": loop.vertices.tolist(), "edges": loop.edges.tolist()}
            for loop in loops
        ],
    }
