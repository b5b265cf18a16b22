"""Removing handles: cut along each one's shortest loop, cap both sides, and move the caps apart."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Ints, Longs, Ragged, pair_keys, ragged, stable_order
from loopbasis.errors import InputError
from loopbasis.kernels.triangulation import in_unit_box
from loopbasis.kinds.linking_numbers import places_of
from loopbasis.model.cycles import Cycles, lightest_first
from loopbasis.model.mesh_arrays import MeshArrays
from loopbasis.progress import Report
from loopbasis.surgery.assemble import Assembly
from loopbasis.surgery.choose_handles import Walk, cut_again, cut_chosen, cut_handles
from loopbasis.surgery.closed_surface import ClosedSurface
from loopbasis.surgery.closing import Closed, closed_up
from loopbasis.surgery.pieces import faces_outward
from loopbasis.surgery.thicken import Thickened

_OTHER_LOOPS = 8  # how often the loops whose caps find no room are exchanged for others
_MOST_WORK = 1e9  # tests of two triangles, after which the best trial so far is taken
_SAME_LOOP = 0.5  # a loop with this share of its edges on one that found no room is not tried


class Request(NamedTuple):
    """Remove the lightest handles, until `genus` are left or the next loop is heavier than `max_weight`."""

    max_weight: float = math.inf
    genus: float = 0
    thickness: float | None = None
    kind: Literal["handle", "tunnel"] | None = None
    fill_holes: bool = False
    largest: bool = False


class Outcome(NamedTuple):
    """What became of one cut in space."""

    plugged: bool
    thickness: float
    wanted: float
    crosses: bool


class Repaired(NamedTuple):
    mesh: MeshArrays  # the input itself, if nothing was done
    loops: Cycles  # closed walks on the input, which need not be simple
    old_vertex: Longs  # as the input names them; -1 at a cap's centre
    old_face: Longs  # -1 for a cap
    genus: int  # what is left
    closed: Closed  # the surface that was worked on
    outcomes: list[Outcome]  # for each loop; none unless the mesh lies in space
    filled: int  # holes
    crossing_holes: int  # those whose caps cross other faces
    crossing_faces: int  # that cross one which they did not cross in the input


class _Trial(NamedTuple):
    walks: list[Walk]
    assembly: Assembly
    fit: Thickened | None

    def crossing_faces(self) -> int:
        return 0 if self.fit is None else self.fit.crossing_faces


def repaired(mesh: MeshArrays, request: Request, threads: int | None, report: Report) -> Repaired:
    in_space = _lies_in_space(mesh)
    for name in "kind", "thickness":
        if getattr(request, name) and not in_space:
            raise InputError(f"{name} (--{name}) needs a mesh in three dimensions that is not periodic")
    closed = closed_up(mesh, request.largest)
    surgeon, apart = _Surgeon(closed, request, in_space, threads, report), closed.apart
    surface = closed.surface()
    walks = surgeon.cut(surface, int(max(closed.genus - request.genus, 0)))
    if not walks and not surgeon.holes and apart.mesh is mesh and mesh.labels is None:
        loops = lightest_first(mesh, ragged([]), "homology", {}, np.zeros(0, np.int32))
        return Repaired(mesh, loops, apart.vertices, apart.faces, closed.genus, closed, [], 0, 0, 0)

    walks, assembly, fit = surgeon.best_trial(surface, walks)
    edges = ragged([apart.edges[walk.edges] for walk in walks])
    vertices = ragged([apart.vertices[walk.vertices] for walk in walks]).items
    order = stable_order(np.add.reduceat(mesh.weights[edges.items], edges.start[:-1]))
    result, old_vertex, old_face = assembly.built(assembly.points if fit is None else fit.points)
    return Repaired(
        result,
        lightest_first(mesh, edges, "homology", {}, vertices),
        np.where(old_vertex < 0, -1, mesh.named(old_vertex.astype(np.int32))),
        old_face,
        closed.genus - len(walks),
        closed,
        [] if fit is None or not walks else [*map(surgeon.outcomes(walks, fit).__getitem__, order.tolist())],
        surgeon.holes,
        0 if fit is None else int(fit.crosses[len(walks) :].sum()),
        0 if fit is None else fit.crossing_faces,
    )


def _lies_in_space(mesh: MeshArrays) -> bool:
    """Some files hold only zeros. Across a period, coordinates do not tell a face's shape."""
    points = mesh.points
    if points is None or points.shape[1] != 3 or mesh.steps.get("periodic"):
        return False
    return bool((points[mesh.ends[:, 0]] != points[mesh.ends[:, 1]]).any())


class _Surgeon:
    def __init__(
        self, closed: Closed, request: Request, in_space: bool, threads: int | None, report: Report
    ) -> None:
        self._closed, self._request, self._in_space = closed, request, in_space
        self._threads, self._report, self._work = threads, report, 0
        self.holes = closed.holes if request.fill_holes else 0

    def cut(self, surface: ClosedSurface, count: int) -> list[Walk]:
        if self._request.kind is not None:
            return self._cut_chosen(surface, count, partial(self._are_of_kind, surface))
        limits = self._request.max_weight, count, self._closed.genus - surface.cuts
        weights = self._closed.apart.mesh.weights
        return cut_handles(surface, weights, *limits, self._threads, self._report_from(surface.cuts))

    def _report_from(self, before: int) -> Report:
        return lambda done, total: self._report(before + done, before + total)

    def _cut_chosen(
        self, surface: ClosedSurface, count: int, chosen: Callable[[Ragged], Flags]
    ) -> list[Walk]:
        weights, report = self._closed.apart.mesh.weights, self._report_from(surface.cuts)
        return cut_chosen(surface, weights, self._request.max_weight, count, chosen, self._threads, report)

    def _are_of_kind(self, surface: ClosedSurface, loops: Ragged) -> Flags:
        """On the surface as it is now, with its holes filled. Without a kind, either will do."""
        assembly = Assembly(self._closed.apart, surface, self._closed.holes)
        mesh = assembly.built(assembly.points).mesh
        steps = pair_keys(surface.tail[loops.items], surface.tail[surface.twin[loops.items]])
        edges = np.searchsorted(pair_keys(mesh.ends[:, 0], mesh.ends[:, 1]), steps).astype(np.int32)
        kinds = [self._request.kind] if self._request.kind else ["handle", "tunnel"]
        return np.array([kind in kinds for kind in places_of(mesh, Ragged(loops.start, edges))])

    def best_trial(self, surface: ClosedSurface, walks: list[Walk]) -> _Trial:
        """Where a cap finds no room, another cap is tried, and then another loop."""
        best = trial = self._trial(surface, walks)
        if (failed := self._failed(best)).any():
            best = trial = min(best, self._trial(surface, walks, best, failed), key=_Trial.crossing_faces)
        barred = np.zeros(len(self._closed.apart.mesh.ends), np.bool_)
        for _ in range(_OTHER_LOOPS):
            failed = self._failed(trial)[: len(walks)]
            if not failed.any() or (other := self._with_other_loops(trial, failed, barred)) is None:
                break
            best = min(best, trial := other, key=_Trial.crossing_faces)
        return best

    def _failed(self, trial: _Trial) -> Flags:
        """The sites to try again, while there is work left to spend."""
        return np.zeros(0, np.bool_) if trial.fit is None or self._work > _MOST_WORK else trial.fit.curable

    def _trial(
        self,
        surface: ClosedSurface,
        walks: list[Walk],
        earlier: _Trial | None = None,
        other_cap: Flags | None = None,
    ) -> _Trial:
        assembly = Assembly(self._closed.apart, surface, self.holes, other_cap)
        if not self._in_space or not (walks or self.holes):
            return _Trial(walks, assembly, None)
        moves = earlier.fit.moves if earlier and earlier.fit else None
        fit = assembly.thickened(self._request.thickness, moves)
        self._work += fit.work
        return _Trial(walks, assembly, fit)

    def _with_other_loops(self, trial: _Trial, failed: Flags, barred: Flags) -> _Trial | None:
        """None if fewer handles would go. The edges of the loops that `failed` are added to `barred`."""
        walks = trial.walks
        for cut in np.flatnonzero(failed).tolist():
            barred[walks[cut].edges] = True
        surface = self._closed.surface()
        kept = cut_again(surface, [walk for walk, bad in zip(walks, failed, strict=True) if not bad])

        def are_new(loops: Ragged) -> Flags:
            shared = np.add.reduceat(barred[surface.old_edge[surface.edge[loops.items]]], loops.start[:-1])
            return np.asarray(shared < _SAME_LOOP * np.diff(loops.start))

        # A loop that bounds on neither side has no cap that keeps clear, so it is the last resort.
        kept += self._cut_chosen(
            surface, len(walks) - len(kept), lambda loops: are_new(loops) & self._are_of_kind(surface, loops)
        )
        if self._request.kind is None:
            kept += self._cut_chosen(surface, len(walks) - len(kept), are_new)
        kept += self.cut(surface, len(walks) - len(kept))
        return self._trial(surface, kept, trial) if len(kept) == len(walks) else None

    def outcomes(self, walks: list[Walk], fit: Thickened) -> list[Outcome]:
        """A cap that backs away from the solid leaves a plug behind it."""
        closed, points = self._closed, self._closed.apart.mesh.points
        assert points is not None
        outward = np.zeros(len(closed.apart.mesh.ends), np.bool_)
        outward[closed.gluing.sides] = faces_outward(in_unit_box(points), closed.gluing, closed.reverse)[
            closed.gluing.face_of
        ]
        first_edges: Ints = np.array([walk.edges[0] for walk in walks])
        plugged = fit.forward == outward[first_edges]
        if self._request.kind is not None:
            plugged[:] = self._request.kind == "tunnel"
        columns = plugged, fit.thickness, fit.wanted, fit.crosses[: len(walks)]
        return list(map(Outcome, *(column.tolist() for column in columns)))
