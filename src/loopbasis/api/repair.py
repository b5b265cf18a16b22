"""Removing a surface's small handles."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from loopbasis.api.cut import check_count
from loopbasis.api.solve import check_options, limit_options
from loopbasis.api.writing import only_mesh
from loopbasis.arrays import Longs, read_only
from loopbasis.errors import InputError, check_choice, counted, shown, warn
from loopbasis.model.cycles import Cycle
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import Weight, arrays_of, holding
from loopbasis.progress import Report, reporting
from loopbasis.read.sources import Source, prepared

if TYPE_CHECKING:
    from loopbasis.surgery.repair import Repaired

KINDS = ("handle", "tunnel")
ENOUGH = 0.5  # of the thickness; a place that has less falls short
_MOST_NAMED = 5  # loops, in a warning


class Walk(Cycle):
    """A `Cycle` that may pass a vertex twice. It is also the sequence of its vertices."""

    __slots__ = ()

    def __iter__(self) -> Iterator[int]:
        yield from self.vertices.tolist()

    def __getitem__(self, index: Any) -> Any:
        return self.vertices[index]


class Change(NamedTuple):
    """What a repair did at one loop.

    Attributes
    ----------
    action
        "plugged" or "severed". None, as are the two lengths, if the mesh does not lie in space.
    thickness
        Of the plug or the gap: the least distance from a vertex of one cap to the other cap.
    wanted
        The thickness that was asked for, or the default at this place.
    short
        Whether there was room for less than half of that.
    crosses
        Whether faces cross here that did not cross in the input.
    """

    action: Literal["plugged", "severed"] | None = None
    thickness: float | None = None
    wanted: float | None = None
    short: bool = False
    crosses: bool = False


@dataclass(frozen=True, eq=False)
class Repair:
    """A surface with some of its handles removed.

    Attributes
    ----------
    mesh
        The old faces, in their order and winding, and then the caps. The old vertices keep their numbers,
        unless `largest` has dropped a piece.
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
    changes
        What was done at each of the `loops`.
    pieces
        The number of pieces of `mesh`.
    filled
        The number of holes that were filled.
    """

    mesh: Mesh
    loops: list[Walk]
    vertex_map: Longs
    face_map: Longs
    genus: int
    source: Mesh
    changes: list[Change]
    pieces: int
    filled: int

    def __repr__(self) -> str:
        return f"<Repair: genus {self.genus + len(self.loops):,} to {self.genus:,}>"


def repair(
    source: Source,
    weight: Weight = None,
    *,
    max_weight: float | None = None,
    genus: int | None = None,
    thickness: float | None = None,
    kind: Literal["handle", "tunnel"] | None = None,
    fill_holes: bool = False,
    largest: bool = False,
    threads: int | None = None,
    progress: bool | Report | None = None,
) -> Repair:
    """Remove a surface's smallest handles, by cutting along their shortest loops and capping both sides.

    That plugs a pinhole or severs a bridge, whichever is smaller. Give one limit or both. The repair stops
    at the first that it meets. A warning tells of places that are too thin, or where faces come to cross.

    Parameters
    ----------
    source
        A two-sided mesh. Where its sheets meet at an edge or a vertex, they are split with a warning.
    max_weight
        Remove the handles that have a loop this light.
    genus
        Remove handles until this many are left, in all pieces together.
    thickness
        Of each plug and each gap, in the units of the coordinates. The default is about one edge's length
        at each cut. With 0, the two caps of a cut all but touch, and nothing else moves.
    kind
        "tunnel" only plugs, and "handle" only severs. Handles that have no such loop in the basis are left.
    fill_holes
        Close each hole with triangles. With this or `largest`, the limits may be left out.
    largest
        Keep only the piece that has the most area.
    weight, threads, progress
        As for `minimum_homology_basis`. Progress is counted in handles.

    Returns
    -------
    Repair
        The new mesh, and the loops that were cut.

    Raises
    ------
    InputError
        If there is no limit, an argument is bad, or the input is a graph or a one-sided surface.

    Examples
    --------
    >>> from loopbasis.shapes import pretzel
    >>> fixed = repair(pretzel(4), genus=2)
    >>> fixed, [loop.weight for loop in fixed.loops]
    (<Repair: genus 4 to 2>, [8.0, 16.0])
    """
    options = repair_options(max_weight, genus, thickness, kind, fill_holes, largest)
    check_options("auto", threads)
    mesh = only_mesh(prepared(source, weight), "repaired")
    with reporting(progress, "handles") as report:
        done = repaired_under(mesh, options, threads, report)
    for note in notes_on(done, options):
        warn(note)
    loops = [Walk(c.vertices, c.edges, c.weight) for c in map(done.loops.cycle, range(len(done.loops)))]
    result = mesh if done.mesh is arrays_of(mesh) else holding(Mesh, done.mesh)
    maps = read_only(done.old_vertex), read_only(done.old_face)
    return Repair(result, loops, *maps, done.genus, mesh, changes_of(done), done.closed.pieces, done.filled)


def repair_options(
    max_weight: Any, genus: Any, thickness: Any, kind: Any, fill_holes: Any, largest: Any
) -> dict[str, Any]:
    """The options that were given, checked, as a report records them."""
    options = limit_options(max_weight)
    if genus is not None:
        check_count("genus", genus)
        options["genus"] = int(genus)
    elif max_weight is not None and not options:  # an infinite weight
        options["genus"] = 0
    if not options and (kind is not None or not (fill_holes or largest)):
        raise InputError(
            "say which handles to remove: give max_weight (--max-weight), genus (--genus) or both"
        )
    if thickness is not None:
        if (
            not isinstance(thickness, Real)
            or isinstance(thickness, bool)
            or not 0 <= float(thickness) < math.inf
        ):
            raise InputError(
                f"thickness must be a finite number that is not negative, not {shown(thickness)}"
            )
        options["thickness"] = float(thickness)
    if kind is not None:
        check_choice("kind", kind, KINDS)
        options["kind"] = kind
    for name, value in ("fill_holes", fill_holes), ("largest", largest):
        if value not in (True, False):
            raise InputError(f"{name} must be True or False, not {shown(value)}")
        options |= {name: True} if value else {}
    return options


def repaired_under(mesh: Mesh, options: Mapping[str, Any], threads: int | None, report: Report) -> "Repaired":
    from loopbasis.surgery.repair import Request, repaired

    given, asked = arrays_of(mesh), {name: options[name] for name in Request._fields if name in options}
    if "max_weight" not in asked:
        asked.setdefault("genus", math.inf)
    done = repaired(given, Request(**asked), threads, report)
    if done.mesh is given:
        return done
    stays_open = done.closed.notes or given.opened_by
    return done._replace(
        mesh=replace(done.mesh, files=given.files, opened_by="repair" if stays_open else None)
    )


def changes_of(done: "Repaired") -> list[Change]:
    return [
        Change("plugged" if plugged else "severed", thickness, wanted, thickness < ENOUGH * wanted, crosses)
        for plugged, thickness, wanted, crosses in done.outcomes
    ] or [Change()] * len(done.loops)


def notes_on(done: "Repaired", options: Mapping[str, Any]) -> list[str]:
    """Where the input was no surface, and what fell short of the options."""
    notes, changes = list(done.closed.notes), changes_of(done)
    if short := [i for i, change in enumerate(changes) if change.short]:
        notes.append(f"there was room for less than half the thickness at {_loops(short)}")
    if done.crossing_faces:
        crossing, holes = [i for i, change in enumerate(changes) if change.crosses], done.crossing_holes
        places = [_loops(crossing)] * bool(crossing) + [counted(holes, "filled hole")] * bool(holes)
        where = " and ".join(places) or "places where sheets met"
        notes.append(f"there was no room at {where}, so {done.crossing_faces:,} faces have new crossings")
    if "kind" in options and "max_weight" not in options and done.genus > options["genus"]:
        notes.append(
            f"left {counted(done.genus, 'handle')}, as the basis offers no more {options['kind']} loops; "
            "without kind (--kind), the rest go too"
        )
    return notes


def _loops(numbers: list[int]) -> str:
    more = f" and {len(numbers) - _MOST_NAMED:,} more" * (len(numbers) > _MOST_NAMED)
    return f"loop{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:_MOST_NAMED]))}{more}"


def report_on(done: "Repaired", options: Mapping[str, Any], notes: list[str]) -> dict[str, Any]:
    """As plain values, for `--json` and for a batch's line. `notes` are those of writing the mesh."""
    loops = map(done.loops.cycle, range(len(done.loops)))
    notes = [*notes_on(done, options), *notes]
    return {
        "options": options,
        "reading": done.loops.source.reading(),
        **({"notes": notes} if notes else {}),
        "genus_before": done.genus + len(done.loops),
        "genus": done.genus,
        "pieces": done.closed.pieces,
        "filled": done.filled,
        "loops": [
            {"weight": loop.weight, "vertices": loop.vertices.tolist(), "edges": loop.edges.tolist()}
            | change._asdict()
            for loop, change in zip(loops, changes_of(done), strict=True)
        ],
    }
