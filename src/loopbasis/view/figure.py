"""The plotly figure of a basis."""

from html import escape
from typing import Any

import numpy as np

from loopbasis.arrays import Array, Floats, Longs
from loopbasis.extras import require
from loopbasis.kernels.ragged import picked
from loopbasis.model.cycles import Cycles
from loopbasis.view.colours import COLOURS, colour
from loopbasis.view.placement import Placement
from loopbasis.write.result_table import printable

SURFACE_COLOUR, SHADOW_COLOUR, EDGE_COLOUR, INK = "#e6e9ef", "#878e9b", "#b4bac4", "#1c2330"
SEE_THROUGH = 0.4  # a small handle often lies in a fold
BOX = 20  # the scene's longest side. The camera cannot come closer than 0.01, so this lets it see tiny loops.
MOST_SVG_POINTS = 150_000
MOST_NAMED = 60  # vertices


class Drawing:
    """Trace 0 is the input. Cycle i, or the rings of family i, are in trace 1 + i % COLOURS."""

    def __init__(self, basis: Cycles, family_sizes: list[int] | None = None) -> None:
        sizes = family_sizes or [1] * len(basis)
        self._groups, self._group_count = np.repeat(np.arange(len(sizes)), sizes), len(sizes)
        self._nouns = ("family", "families") if family_sizes else ("cycle", "cycles")
        self._go = require("plotly.graph_objects", "view", "drawing")
        self._basis, self._data, self._placement = basis, basis.source, Placement(basis.source)
        self._points, self._flat = self._placement.points, self._placement.flat
        self._eye = self._placement.eye()
        self._low, self._high = self._placement.extent()
        self._size = (self._high - self._low).max() or 1.0
        # Single precision halves the figure, unless the input is far from the origin or the range of floats.
        near = np.abs([self._low, self._high]).max() < 10 * self._size and 1e-20 < self._size < 1e20
        self._dtype = np.float32 if near else np.float64

    def figure(self) -> Any:
        backdrop = self._surface() if len(self._placement.triangles) else self._edges()
        loops = [self._loops(index) for index in range(min(self._group_count, COLOURS))]
        return self._go.Figure([backdrop, *loops], self._layout())

    def _polylines(self, start: Longs, edges: Array, tails: Array, last: Array) -> dict[str, Any]:
        """Walks as one line with gaps. Walk i takes the edges from start[i], and ends at vertex last[i]."""
        walks = self._placement.walks(start, edges, tails)
        closing = np.stack([self._points[last], np.full((len(last), 3), np.nan)], axis=1).reshape(-1, 3)
        line = np.insert(self._points[walks.points], np.repeat(walks.start[1:], 2), closing, axis=0)
        many = len(self._data.ends) + len(self._basis.edges.items) > MOST_SVG_POINTS
        kind = "scatter3d" if not self._flat else "scattergl" if many else "scatter"
        return {"type": kind, "mode": "lines", **self._by_axis(line.T.astype(self._dtype))}

    def _by_axis(self, values: Any) -> dict[str, Any]:
        return dict(zip("xy" if self._flat else "xyz", values, strict=False))

    def _loops(self, index: int) -> dict[str, Any]:
        cycles, which = self._basis.edges, np.flatnonzero(self._groups % COLOURS == index)
        (one, many), alone = self._nouns, index + COLOURS >= self._group_count
        start, edges = picked(cycles, which)
        tails = picked(cycles._replace(items=self._basis.vertices), which).items
        return {
            **self._polylines(start, edges, tails, tails[start[:-1]]),
            "name": f"{one} {index}" if alone else f"{many} {index}, {index + COLOURS}, ...",
            "line": {"color": colour(index), "width": 2 if self._flat else 7},
            "hoverinfo": "name" if alone else "skip",
        }

    def _edges(self) -> dict[str, Any]:
        count = len(self._data.ends)
        line = self._polylines(np.arange(count + 1), np.arange(count), *self._data.ends.T)
        return {**line, "line": {"color": EDGE_COLOUR, "width": 1}, "hoverinfo": "skip", "showlegend": False}

    def _names(self) -> list[dict[str, Any]]:
        """A small graph's vertices. Plotly reads tags and mathematics in text, so those are escaped."""
        shown, molecule = self._placement.shown.astype(np.int32), self._placement.molecule
        if len(self._placement.triangles) or len(shown) > MOST_NAMED:
            return []
        names = [molecule.captions[v] for v in shown] if molecule else self._data.named(shown).tolist()
        style = {"showarrow": False, "bgcolor": "white", "font": {"color": INK}}
        texts = [escape(printable(str(name)), quote=False).replace("$", "&#36;") for name in names]
        points = self._points[shown].tolist()
        return [{**self._by_axis(p), "text": text, **style} for p, text in zip(points, texts, strict=True)]

    def _surface(self) -> dict[str, Any]:
        used, corners = np.unique(self._placement.triangles.ravel(), return_inverse=True)
        return {
            "type": "mesh3d",
            **self._by_axis(self._points[used].T.astype(self._dtype)),
            **dict(zip("ijk", corners.astype(np.int32).reshape(-1, 3).T, strict=True)),
            "intensity": self._shades(self._points[self._placement.triangles]),
            "intensitymode": "cell",
            "colorscale": [[0, SHADOW_COLOUR], [1, SURFACE_COLOUR]],
            "cmin": 0,
            "cmax": 255,
            "showscale": False,
            "opacity": SEE_THROUGH if self._basis else 1,
            "lighting": {"ambient": 1, "diffuse": 0, "specular": 0},
            "hoverinfo": "skip",
        }

    def _shades(self, triangles: Floats) -> Array:
        """Light from the first viewpoint and its opposite. Plotly's own leaves half of a mesh dark."""
        sides = (triangles[:, 1:] - triangles[:, :1]) / self._size
        normals = np.cross(sides[:, 0], sides[:, 1])
        facing = np.abs(normals @ self._eye) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
        return np.asarray(255 * facing.clip(0, 1), np.uint8)

    def _layout(self) -> dict[str, Any]:
        common = {
            "template": "none",
            "margin": dict.fromkeys("lrtb", 30 if self._flat else 0),
            "showlegend": self._group_count <= 30,
        }
        if self._flat:
            axes = {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x"}}
            return {**common, **axes, "dragmode": "pan", "annotations": self._names()}
        middle, reach = (self._low + self._high) / 2, self._size * 0.6
        spokes = (self._points[self._placement.shown] - middle) / self._size
        radius = np.linalg.norm(spokes, axis=1).max(initial=0) or 1.0
        distance = 2.7 * radius * self._size / reach * BOX / 2  # so that all fits in 45 degrees
        scene = {
            **{
                f"{n}axis": {"visible": False, "range": [c - reach, c + reach]}
                for n, c in zip("xyz", middle, strict=True)
            },
            "aspectmode": "manual",
            "aspectratio": dict.fromkeys("xyz", BOX),
            "camera": {"eye": self._by_axis(distance * self._eye)},
            "dragmode": "orbit",
            "annotations": self._names(),
        }
        return {**common, "scene": scene}
