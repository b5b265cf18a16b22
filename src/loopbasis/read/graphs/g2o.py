"""g2o's pose graphs, and TORO's. Each measurement between two poses or landmarks is an edge."""

import re
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Array, Floats, Ints, Longs
from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable, objects
from loopbasis.model.graph import number_integers
from loopbasis.read.text.decoding import decoded, fault_at, line_at, without_comments
from loopbasis.read.text.numerals import floats, integers
from loopbasis.read.text.rows import Rows, scan


class _Layout(NamedTuple):
    """The fields after a tag."""

    roles: str  # a letter for each id: p for a pose, l for a landmark, or ? for either
    axes: int = 0  # of its position or its translation, if it has one
    size: int = 0  # how many there are in all, if that is fixed
    parameters: int = 0  # between the ids and the coordinates


_LAYOUTS = {
    tag: layout
    for tags, layout in {
        "VERTEX_SE2 VERTEX2 VERTEX": _Layout("p", 2, 4),
        "VERTEX_XY VERTEX_POINT_XY": _Layout("l", 2, 3),
        "VERTEX_SE3:QUAT": _Layout("p", 3, 8),
        "VERTEX_SE3 VERTEX3": _Layout("p", 3, 7),
        "VERTEX_TRACKXYZ VERTEX_XYZ VERTEX_POINTXYZ": _Layout("l", 3, 4),
        "EDGE_SE2 EDGE2 EDGE ODOMETRY": _Layout("pp", 2, 11),
        "EDGE_SE2_XY EDGE_SE2_POINT_XY LANDMARK LANDMARK2": _Layout("pl", 2, 7),
        "EDGE_POINTXY": _Layout("ll", 2, 7),
        "BR": _Layout("pl", 1, 6, 1),  # a bearing, and then a range
        "EDGE_SE3:QUAT": _Layout("pp", 3, 30),
        "EDGE_SE3 EDGE3": _Layout("pp", 3),
        "EDGE_SE3_TRACKXYZ": _Layout("pl", 3, 12, 1),
        "EDGE_POINTXYZ": _Layout("ll", 3, 11),
        "EDGE_SE2_OFFSET": _Layout("pp", 2, 13, 2),
        "EDGE_SE3_OFFSET": _Layout("pp", 3, 32, 2),
        "EDGE_BEARING_SE2_XY EDGE_SE2_POINTXY_OFFSET": _Layout("pl"),
        "EDGE_SE3:EXPMAP EDGE_SIM3:EXPMAP EDGE_EXPMAP EDGE_PROJECT_XYZ2UV:EXPMAP EDGE_PROJECT_XYZ2UVU:EXPMAP "
        "EDGE_PROJECT_P2MC EDGE_PROJECT_P2SC EDGE_PROJECT_DISPARITY EDGE_PROJECT_DEPTH EDGE_CAM EDGE_SCALE "
        "EDGE_PLANE EDGE_SE3_PLANE EDGE_SE3_LINE3D EDGE_SE2_LINE2D EDGE_SE2_SEGMENT2D "
        "EDGE_V_V_GICP": _Layout("??"),
    }.items()
    for tag in tags.split()
}
_PASSED_OVER = re.compile(r"FIX|PARAMS_.*|EDGE.*PRIOR.*|ROBOTLASER\d|VERTEX_TAG|VERTEX_ELLIPSE")


class _Items(NamedTuple):
    """Vertices or edges."""

    starts: Longs  # in the text
    ids: Longs
    roles: Array  # of the same shape
    vectors: Floats  # NaN where there is none


def parse(data: bytes) -> EdgeTable:
    text = without_comments(decoded(data))
    batches = [items for rows in scan(text) for items in _items(rows)]
    vertices, edges = _joined(batches, 1), _joined(batches, 2)
    if not len(vertices.ids) and not len(edges.ids):
        raise InputError("the file has no vertices and no edges")
    declared, ends, labels = _numbered(vertices, edges, text)
    positions = None
    if len(declared) == len(labels) and np.isfinite(vertices.vectors).all():
        positions = vertices.vectors[np.argsort(declared), : 2 + vertices.vectors[:, 2].any()].copy()
    columns: dict[Hashable, Array] = {"weight": np.ones(len(edges.ids), np.int64)}
    with np.errstate(all="ignore"):
        lengths = np.linalg.norm(edges.vectors, axis=1)
    if not (unknown := np.isnan(lengths)).all():
        columns["length"] = lengths.astype(object) if unknown.any() else lengths
        columns["length"][unknown] = None
    return EdgeTable(
        ends,
        labels,
        columns,
        own="weight",
        positions=positions,
        place=lambda edge: line_at(text, edges.starts[edge]),
    )


def _numbered(vertices: _Items, edges: _Items, text: bytes) -> tuple[Ints, Ints, Array]:
    """The declared vertices, the ends and the labels. GTSAM counts poses and landmarks apart."""
    ends, labels = number_integers(np.concatenate([edges.ids, vertices.ids.repeat(2, axis=1)]))
    roles = np.concatenate([edges.roles, vertices.roles.repeat(2, axis=1)])
    if len(shared := np.intersect1d(ends[roles == b"p"], ends[roles == b"l"])):
        if len(unclear := np.flatnonzero((roles == b"?").any(axis=1))):
            cause = f"{labels[shared[0]]} is both a pose and a landmark, so this line's ids could be either"
            raise fault_at(text, np.append(edges.starts, vertices.starts)[unclear[0]], cause)
        ends, codes = number_integers(2 * ends.astype(np.int64) + (roles == b"l"))
        ids = labels.tolist()
        labels = objects([f"l{ids[code // 2]}" if code % 2 else ids[code // 2] for code in codes.tolist()])
    declared = ends[len(edges.ids) :, 0]
    order = np.argsort(declared, kind="stable")
    if len(again := order[1:][declared[order[1:]] == declared[order[:-1]]]):
        cause = f"another vertex has the id {vertices.ids[again[0], 0]} too"
        raise fault_at(text, vertices.starts[again[0]], cause)
    return declared, ends[: len(edges.ids)], labels


def _items(batch: Rows) -> Iterator[_Items]:
    groups: dict[bytes, list[int]] = {}
    for row, word in enumerate(batch.column(0).words()):
        groups.setdefault(word.upper(), []).append(row)
    for word, which in groups.items():
        tag, rows = word.decode(), batch[np.array(which)]
        if _PASSED_OVER.fullmatch(tag):
            continue
        if tag not in _LAYOUTS and not re.fullmatch(r"VERTEX[\w:]+", tag):
            raise rows.column(0).fault(0, "{} is not a known kind of vertex, or of edge between two vertices")
        roles, axes, size, parameters = _LAYOUTS.get(tag, _Layout("?"))
        ids = len(roles)
        valid = rows.sizes == size + 1 if size else rows.sizes > ids + axes
        rows.require(valid, f"{{}} should have {size or f'at least {ids + axes}'} numbers after its tag")
        vectors = np.full((len(rows), 3), 0.0 if axes else np.nan)
        if axes:
            vectors[:, :axes] = floats(rows.columns(1 + ids + parameters, axes), "coordinate").reshape(
                -1, axes
            )
        numbers = integers(rows.columns(1, ids), "id").reshape(-1, ids)
        yield _Items(rows.column(0).start, numbers, np.full(numbers.shape, list(roles), "S1"), vectors)


def _joined(batches: list[_Items], ids: int) -> _Items:
    """Those with so many ids, in the file's order."""
    none = _Items(
        np.zeros(0, np.int64), np.zeros((0, ids), np.int64), np.zeros((0, ids), "S1"), np.zeros((0, 3))
    )
    chosen = [items for items in batches if items.ids.shape[1] == ids]
    joined = [np.concatenate(arrays) for arrays in zip(none, *chosen, strict=True)]
    order = np.argsort(joined[0])
    return _Items(*(array[order] for array in joined))
