"""The persistent loops of points."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from loopbasis.api.saving import EXTENSIONS, POLYLINES
from loopbasis.arrays import Made
from loopbasis.errors import InputError, needs_input, shown
from loopbasis.kernels.ragged import picked
from loopbasis.model.cloud import BarArrays
from loopbasis.model.cycles import Cycle
from loopbasis.model.graph import Graph, GraphArrays
from loopbasis.model.skeleton import Front, holding
from loopbasis.write import bar_files
from loopbasis.write.files import check_output, write_whole


class Bar(NamedTuple):
    """A hole of a point cloud, with the scales between which it exists.

    Attributes
    ----------
    birth
        The length of the edge that closes it, in single precision.
    death
        The scale at which it is filled. It is infinite if that lies beyond all the edges that count.
    loop
        A `Cycle` round it. The vertices are the points' rows, and the edges are those of `bars.graph`.
    """

    birth: float
    death: float
    loop: Cycle


class Bars(Front[BarArrays], Made[Bar]):
    """What `persistent_loops` found: a sequence of `Bar`, longest first."""

    _noun = "bar"

    def __init__(self, bars: BarArrays) -> None:
        """Not for users."""
        self._arrays = bars

    @property
    def graph(self) -> Graph:
        """The loops' edges, and those of a minimum spanning forest, by which the page shows the points."""
        return holding(Graph, self._source_for("graph"))

    def _source_for(self, what: str) -> GraphArrays:
        if not isinstance(source := self._arrays.loops.source, GraphArrays):
            raise needs_input(what)
        return source

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the bars as .json or .csv, their loops as .obj or .vtk, or an .html page that shows them."""
        target, inputs = Path(path), self._arrays.loops.source.files
        check_output(target, inputs, EXTENSIONS)
        if target.suffix.lower() not in (".json", ".csv", ""):
            self._source_for(f"writing {target.suffix}")
        write_whole(target, pieces(self._arrays, target), inputs)

    def __len__(self) -> int:
        return len(self._arrays.births)

    def _item(self, index: int) -> Bar:
        bars = self._arrays
        return Bar(bars.births[index].item(), bars.deaths[index].item(), bars.loops.cycle(bars.places[index]))

    def __repr__(self) -> str:
        return f"<Bars: {bar_files.heading(self._arrays)[1]}>"


def persistent_loops(
    points: Any,
    *,
    at: float = 0.5,
    max_scale: float | None = None,
    min_persistence: float = 0,
    distance_matrix: bool | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
) -> Bars:
    """The one-dimensional bars of the points' Rips filtration over Z2, each with a short loop.

    Ripser finds the bars and their cocycles. A bar's loop is the lightest that is odd for its cocycle, among
    the edges up to the scale `birth + at * (death - birth)`. So the loop is no older than the bar, and lives
    at least as long.

    Parameters
    ----------
    points
        A row of coordinates for each point, or a square matrix of distances. Either may be an array, a
        frame, or a text or .npy file. A sparse matrix holds the distances of the pairs that may be joined.
    at
        From 0, for a loop that exists at the bar's birth, to 1, for one just before its death.
    max_scale
        Join no points that are further apart, which saves time and memory. A bar that outlives this has an
        infinite death, and this scale stands for it in choosing the loop.
    min_persistence
        Leave out the bars whose `death - birth` is less.
    distance_matrix
        Whether the rows are distances. By default a square array must be a valid matrix of them.
    columns
        The columns that hold coordinates: names, or positions from 1. By default all do.
    header
        Whether a text file has a row of names. It is needed only if an error asks for it.

    Returns
    -------
    Bars
        Longest first.

    Examples
    --------
    >>> [bar] = persistent_loops([(0, 0), (3, 0), (3, 4), (0, 4)])
    >>> bar.birth, bar.death, bar.loop.weight
    (4.0, 5.0, 14.0)
    """
    from loopbasis.persistence.bars import bars_of
    from loopbasis.read.clouds import cloud_of
    from loopbasis.read.point_tables import rows_of

    at = _number("at", at, 1, "from 0 to 1")
    shortest = _number("min_persistence", min_persistence, math.inf, "that is not negative")
    limit = math.inf if max_scale is None else _number("max_scale", max_scale, math.inf, "above 0")
    if limit == 0:
        raise InputError("max_scale must be a number above 0, not 0")
    scale = None if limit == math.inf else limit
    bars = bars_of(cloud_of(rows_of(points, columns, header), distance_matrix, scale), at, scale, shortest)
    reading = {"distance_matrix": bars.loops.source.points is None, "columns": columns, "header": header}
    given = {name: np.asarray(value, object).tolist() for name, value in reading.items() if value is not None}
    files = (Path(points).absolute(),) if isinstance(points, str | os.PathLike) else ()
    loops = replace(bars.loops, source=replace(bars.loops.source, files=files))
    return Bars(replace(bars, loops=loops, options=bars.options | given))


def _number(name: str, value: Any, most: float, expected: str) -> float:
    if not isinstance(value, Real) or isinstance(value, bool) or not 0 <= float(value) <= most:
        raise InputError(f"{name} must be a number {expected}, not {shown(value)}")
    return float(value)


def pieces(bars: BarArrays, path: Path) -> Iterator[str]:
    extension, loops = path.suffix.lower(), bars.loops
    if extension in POLYLINES:  # numbered as the bars are
        edges, vertices = (
            picked(loops.edges._replace(items=of), bars.places) for of in (loops.edges.items, loops.vertices)
        )
        return POLYLINES[extension](
            replace(loops, edges=edges, vertices=vertices.items, weights=loops.weights[bars.places])
        )
    if extension == ".html":
        from loopbasis.view.content import Rows
        from loopbasis.view.page import page_pieces

        numbers = np.argsort(bars.places).tolist()
        rows = Rows("bar", numbers, [f"{bars.births[i]:.4g} to {bars.deaths[i]:.4g}" for i in numbers], "bar")
        loops = replace(loops, options={"lightest_only": True})  # so that the page offers no --max-weight
        return page_pieces(loops, None, None, bar_files.heading(bars), rows)
    return bar_files.csv_pieces(bars) if extension == ".csv" else bar_files.json_pieces(bars)
