"""Time `loopbasis.io.read`, with building the mesh or graph, on a generated torus in every format.

Usage: python benchmarks/reading.py [--side 1000] [NAME ...]
"""

import argparse
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from loopbasis.io import read


def torus(side):
    """The vertices, quadrilaterals and triangles of a side by side grid on a torus."""
    i, j = np.divmod(np.arange(side * side), side)
    u, v = 2 * np.pi * i / side, 2 * np.pi * j / side
    points = np.column_stack([(3 + np.cos(v)) * np.cos(u), (3 + np.cos(v)) * np.sin(u), np.sin(v)])
    steps = [(0, 0), (1, 0), (1, 1), (0, 1)]
    quads = np.column_stack([(i + di) % side * side + (j + dj) % side for di, dj in steps])
    return points, quads, quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def lines(template, table):
    for first in range(0, len(table), 50_000):
        rows = table[first : first + 50_000]
        yield (template * len(rows) % tuple(rows.ravel().tolist())).encode()


def ply_header(encoding, vertex_count, face_count):
    axes = "".join(f"property float {axis}\n" for axis in "xyz")
    return (
        f"ply\nformat {encoding} 1.0\nelement vertex {vertex_count}\n{axes}"
        f"element face {face_count}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def ply_records(faces):
    sizes = np.full((len(faces), 1), faces.shape[1], np.uint8)
    return np.hstack([sizes, np.ascontiguousarray(faces, "<i4").view(np.uint8)])


def binary_ply(points, quads, triangles):
    yield ply_header("binary_little_endian", len(points), len(triangles))
    yield points.astype("<f4").tobytes()
    yield ply_records(triangles).tobytes()


def ragged_ply(points, quads, triangles):
    """Every other cell stays a quadrilateral."""
    whole, split = quads[::2], triangles.reshape(-1, 2, 3)[1::2].reshape(-1, 3)
    yield ply_header("binary_little_endian", len(points), len(whole) + len(split))
    yield points.astype("<f4").tobytes()
    yield ply_records(whole).tobytes() + ply_records(split).tobytes()


def text_ply(points, quads, triangles):
    yield ply_header("ascii", len(points), len(triangles))
    yield from lines("%.6f %.6f %.6f\n", points)
    yield from lines("3 %d %d %d\n", triangles)


def binary_stl(points, quads, triangles):
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = points[triangles]
    yield bytes(80) + len(triangles).to_bytes(4, "little")
    yield records.tobytes()


def text_stl(points, quads, triangles):
    facet = "facet normal 0 0 0\nouter loop\n" + "vertex %.6f %.6f %.6f\n" * 3 + "endloop\nendfacet\n"
    yield b"solid torus\n"
    yield from lines(facet, points[triangles])
    yield b"endsolid torus\n"


def obj(points, quads, triangles):
    yield from lines("v %.6f %.6f %.6f\n", points)
    yield from lines("f %d %d %d\n", triangles + 1)


def textured_obj(points, quads, triangles):
    yield from lines("v %.17g %.17g %.17g\n", points)
    yield from lines("vt %.6f %.6f\n", points[:, :2])
    yield from lines("f %d/%d %d/%d %d/%d\n", np.repeat(triangles + 1, 2, axis=1))


def off(points, quads, triangles):
    yield f"OFF\n{len(points)} {len(triangles)} 0\n".encode()
    yield from lines("%.6f %.6f %.6f\n", points)
    yield from lines("3 %d %d %d\n", triangles)


def numbered_edges(points, quads, triangles, template="%d %d %.6f\n"):
    edges = quads[:, [0, 1, 0, 3]].reshape(-1, 2)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    return lines(template, np.column_stack([edges, lengths]))


def named_edges(*shape):
    return numbered_edges(*shape, template="n%d n%d %.6f\n")


WRITERS = {
    "binary.ply": binary_ply,
    "ragged.ply": ragged_ply,
    "text.ply": text_ply,
    "binary.stl": binary_stl,
    "text.stl": text_stl,
    "plain.obj": obj,
    "textured.obj": textured_obj,
    "plain.off": off,
    "numbers.txt": numbered_edges,
    "names.txt": named_edges,
}


def measure(path):
    """The result, the seconds and the peak bytes. Tracing slows a read, so the timed one follows it."""
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    start = time.perf_counter()
    return read(path), time.perf_counter() - start, peak


def written(path, shape):
    with path.open("wb") as file:
        file.writelines(WRITERS[path.name](*shape))
    return path


def main():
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
