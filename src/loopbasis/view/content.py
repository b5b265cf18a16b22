"""All that the page shows, as JSON. `assets/content.js` reads it."""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats
from loopbasis.model.cycles import Cycles, LoopKind, limit_slack
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.view.colours import COLOURS, colour
from loopbasis.view.placement import Placement, Walks
from loopbasis.write.result_table import kind_words, printable


class Rows(NamedTuple):
    """What the page calls the cycles. They go by their numbers, unless they are members of families."""

    noun: str
    families: list[int] | None = None  # over the cycles
    places: list[str] | None = None  # within the family, as in "2 of 3"
    group: str = "family"  # the heading of the `families`
    actions: list[str] | None = None  # what a repair did at each


BASIS_ROWS = Rows("cycle")


def content_of(basis: Cycles, kinds: Sequence[LoopKind] | None, rows: Rows) -> dict[str, Any]:
    data, placement = basis.source, Placement(basis.source)
    has_surface = bool(len(placement.triangles))
    return {
        # Up to this weight no cycle is missing. None stands for any.
        "reach": -1 if basis.options.get("lightest_only") else basis.options.get("max_weight"),
        "slack": limit_slack(basis.weights),
        "notes": list(map(printable, data.notes)),
        "colours": list(map(colour, range(COLOURS))),
        # An image's loops run through its solid.
        "opacity": 0.4 if getattr(data, "voxels", None) and not placement.flat else 1,
        "flat": placement.flat,
        "eye": placement.eye().tolist(),
        "points": _packed(_in_unit_box(placement, data.vertex_count), "f4" if has_surface else "f8"),
        "shown": _indices(placement.shown),
        "names": None if data.labels is None else [printable(str(label)) for label in data.labels.tolist()],
        "vertexCount": data.vertex_count,
        "triangles": _indices(placement.triangles) if has_surface else None,
        "edges": None if has_surface else _edges(data, placement),
        "atoms": placement.molecule and placement.molecule._asdict() | {"points": None},
        "loops": {
            **_walks(placement.walks(basis.edges.start, basis.edges.items, basis.vertices)),
            "weights": _packed(basis.weights, "f8"),  # which holds every sum of integer weights exactly
            "sizes": _indices(np.diff(basis.edges.start)),
            "kinds": list(map(kind_words, kinds)) if kinds else None,
            **rows._asdict(),
        },
        "whole": basis.weights.dtype.kind != "f",
        "inset": basis.problem == "cycles" or not has_surface,
    }


def _edges(data: SkeletonArrays, placement: Placement) -> dict[str, Any]:
    count = len(data.ends)
    start, points, _ = placement.walks(np.arange(count + 1), np.arange(count), data.ends[:, 0])
    return {
        "start": _indices(start),
        "points": _indices(points),
        "heads": _indices(data.ends[:, 1]),
        "weights": _packed(data.weights, "f8"),
    }


def _walks(walks: Walks) -> dict[str, Any]:
    return {name: _indices(values) for name, values in walks._asdict().items()}


def _in_unit_box(placement: Placement, vertex_count: int) -> Floats:
    """So that single precision will do, however large the input is or far from the origin."""
    low, high = (corner / 2 for corner in placement.extent())  # halved, so that no sum overflows
    drawn = np.append(placement.shown, np.arange(vertex_count, len(placement.points)))
    points = np.zeros_like(placement.points)
    points[drawn] = (placement.points[drawn] - (low + high)) / 2 / ((high - low).max() or 1)
    return points


def _indices(values: Array) -> dict[str, str]:
    return _packed(values, "u2" if values.max(initial=0) < 2**16 else "u4")


def _packed(values: Array, dtype: str) -> dict[str, str]:
    return {"dtype": dtype, "base64": b64encode(values.astype(f"<{dtype}").tobytes()).decode()}
