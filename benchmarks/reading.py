"""Reading a generated torus from each common format."""

import math
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from measuring import cpu_time, traced_peak
from tables import header, row

from loopbasis import read, shapes
from loopbasis.arrays import Array

Shape = tuple[Array, Array, Array]


def torus(side: int) -> Shape:
    """The vertices, quadrilaterals and triangles of a side by side grid on a torus."""
    points, triangles = shapes.torus(side, side)
    return points, shapes.torus_quads(side, side), triangles


def lines(template: str, table: Array) -> Iterator[bytes]:
    for first in range(0, len(table), 50_000):
        rows = table[first : first + 50_000]
        yield (template * len(rows) % tuple(rows.ravel().tolist())).encode()


def ply_header(encoding: str, vertex_count: int, face_count: int) -> bytes:
    axes = "".join(f"property float {axis}\n" for axis in "xyz")
    return (
        f"ply\nformat {encoding} 1.0\nelement vertex {vertex_count}\n{axes}"
        f"element face {face_count}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def ply_records(faces: Array) -> Array:
    sizes = np.full((len(faces), 1), faces.shape[1], np.uint8)
    return np.hstack([sizes, np.ascontiguousarray(faces, "<i4").view(np.uint8)])


def binary_ply(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    yield ply_header("binary_little_endian", len(points), len(triangles))
    yield points.astype("<f4").tobytes()
    yield ply_records(triangles).tobytes()


def ragged_ply(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    """Every other cell stays a quadrilateral."""
    whole, split = quads[::2], triangles.reshape(-1, 2, 3)[1::2].reshape(-1, 3)
    yield ply_header("binary_little_endian", len(points), len(whole) + len(split))
    yield points.astype("<f4").tobytes()
    yield ply_records(whole).tobytes() + ply_records(split).tobytes()


def seamed_ply(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    """The torus, cut along one ring."""
    side = math.isqrt(len(points))
    last = (np.ptp(triangles // side, axis=1) == side - 1)[:, None] & (triangles < side)
    return binary_ply(np.r_[points, points[:side]], quads, triangles + last * len(points))


def loose_ply(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    """Triangles that each have their own vertices, so that every edge is a seam."""
    points, _, triangles = torus(math.isqrt(len(points) // 6))
    return binary_ply(points[triangles.ravel()], quads, np.arange(triangles.size).reshape(-1, 3))


def ribbon_ply(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    """A band, with every vertex on its boundary."""
    at = np.arange(count := len(points) // 2)
    angle, after = at * 2 * np.pi / count, (at + 1) % count
    ring = np.column_stack([np.cos(angle), np.sin(angle), 0 * angle]) * count / 100
    faces = np.r_[np.c_[at, after, at + count], np.c_[after, after + count, at + count]]
    return binary_ply(np.r_[ring, ring + np.array([0, 0, 0.1])], quads, faces)


def text_ply(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    yield ply_header("ascii", len(points), len(triangles))
    yield from lines("%.6f %.6f %.6f\n", points)
    yield from lines("3 %d %d %d\n", triangles)


def binary_stl(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = points[triangles]
    yield bytes(80) + len(triangles).to_bytes(4, "little")
    yield records.tobytes()


def text_stl(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    facet = "facet normal 0 0 0\nouter loop\n" + "vertex %.6f %.6f %.6f\n" * 3 + "endloop\nendfacet\n"
    yield b"solid torus\n"
    yield from lines(facet, points[triangles])
    yield b"endsolid torus\n"


def obj(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    yield from lines("v %.6f %.6f %.6f\n", points)
    yield from lines("f %d %d %d\n", triangles + 1)


def textured_obj(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    yield from lines("v %.17g %.17g %.17g\n", points)
    yield from lines("vt %.6f %.6f\n", points[:, :2])
    yield from lines("f %d/%d %d/%d %d/%d\n", np.repeat(triangles + 1, 2, axis=1))


def off(points: Array, quads: Array, triangles: Array) -> Iterator[bytes]:
    yield f"OFF\n{len(points)} {len(triangles)} 0\n".encode()
    yield from lines("%.6f %.6f %.6f\n", points)
    yield from lines("3 %d %d %d\n", triangles)


def numbered_edges(
    points: Array, quads: Array, triangles: Array, template: str = "%d %d %.6f\n"
) -> Iterator[bytes]:
    edges = quads[:, [0, 1, 0, 3]].reshape(-1, 2)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    return lines(template, np.column_stack([edges, lengths]))


def named_edges(*shape: Array) -> Iterator[bytes]:
    return numbered_edges(*shape, template="n%d n%d %.6f\n")


WRITERS = {
    "PLY, binary": binary_ply,
    "PLY, binary, mixed polygons": ragged_ply,
    "PLY, binary, with a seam": seamed_ply,
    "PLY, binary, loose triangles": loose_ply,
    "PLY, binary, all boundary": ribbon_ply,
    "PLY, text": text_ply,
    "STL, binary": binary_stl,
    "STL, text": text_stl,
    "OBJ": obj,
    "OBJ, textured": textured_obj,
    "OFF": off,
    "TXT, numbered edges": numbered_edges,
    "TXT, named edges": named_edges,
}


def table(_: list[Path]) -> Iterator[str]:
    yield from header("File", "MB", "Seconds", "Peak MB")
    shape = torus(1000)
    with tempfile.TemporaryDirectory() as folder:
        for name, writer in WRITERS.items():
            with (path := Path(folder, f"torus.{name[:3].lower()}")).open("wb") as file:
                file.writelines(writer(*shape))
            peak = traced_peak(task := partial(read, path))
            yield row(name, path.stat().st_size / 1e6, cpu_time(task, 1)[0], peak / 1e6)
