"""Time `loopbasis.read.read`, with building the mesh or graph, on a generated torus in every format.

Usage: python benchmarks/reading.py [--side 1000] [NAME ...]
"""

import argparse
import math
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np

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
    "binary.ply": binary_ply,
    "ragged.ply": ragged_ply,
    "seamed.ply": seamed_ply,
    "loose.ply": loose_ply,
    "ribbon.ply": ribbon_ply,
    "text.ply": text_ply,
    "binary.stl": binary_stl,
    "text.stl": text_stl,
    "plain.obj": obj,
    "textured.obj": textured_obj,
    "plain.off": off,
    "numbers.txt": numbered_edges,
    "names.txt": named_edges,
}


def measure(path: Path) -> tuple[object, float, int]:
    """The result, the seconds and the peak bytes. Tracing slows a read, so the timed one follows it."""
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    start = time.process_time()
    return read(path), time.process_time() - start, peak


def written(path: Path, shape: Shape) -> Path:
    with path.open("wb") as file:
        file.writelines(WRITERS[path.name](*shape))
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(WRITERS)}")
    parser.add_argument("--side", type=int, default=1000, help="the torus has this many vertices, squared")
    options = parser.parse_args()
    if unknown := set(options.names) - set(WRITERS):
        parser.error(f"unknown names: {', '.join(sorted(unknown))}")
    shape = torus(options.side)
    print(f"{'file':14}{'MB':>6}{'seconds':>9}{'peak MB':>9}  result")
    with tempfile.TemporaryDirectory() as folder:
        read(written(Path(folder, "ragged.ply"), torus(100)))  # loads the kernels
        for name in options.names or WRITERS:
            path = written(Path(folder, name), shape)
            result, seconds, peak = measure(path)
            size = path.stat().st_size
            print(f"{name:14}{size / 1e6:6.0f}{seconds:9.2f}{peak / 1e6:9.0f}  {result}", flush=True)
            path.unlink()


if __name__ == "__main__":
    main()
