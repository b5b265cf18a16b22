"""Small valid files of every format, and how the readers' tests look at a result."""

import struct

import pytest

from loopbasis import InputError, Mesh, read

POINTS = [[0.0, 0.0, 0.0], [1.5, 0.0, 0.0], [1.5, -2.0, 0.0], [0.0, -2.0, 0.0], [0.25, -1.0, 30.0]]
FACES = [[0, 1, 2, 3], [0, 4, 1], [1, 4, 2]]
MESH = POINTS, FACES

POINT_LINES = "".join(f"{x:g} {y:g} {z:g}\n" for x, y, z in POINTS)
FACE_LINES = "4 0 1 2 3\n3 0 4 1\n3 1 4 2\n"
OBJ_POINTS = "".join(f"v {line}\n" for line in POINT_LINES.splitlines())
PLY_VERTEX = "element vertex 5\nproperty float x\nproperty float y\nproperty float z\n"
PLY_FACE = "element face 3\nproperty list uchar int vertex_indices\n"
PLY_ENCODINGS = {"": "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}


def ply(order, declarations, records):
    """A PLY file in text or either byte order. A record is a `struct` format and its values."""
    header = f"ply\nformat {PLY_ENCODINGS[order]} 1.0\n{declarations}end_header\n".encode()
    if order:
        return header + b"".join(struct.pack(order + layout, *values) for layout, values in records)
    return header + "".join(" ".join(map(str, values)) + "\n" for _, values in records).encode()


def point_records(points=POINTS):
    return [("3f", point) for point in points]


def face_records(faces=FACES, length="B", index="i"):
    return [(f"{length}{len(face)}{index}", [len(face), *face]) for face in faces]


def text_stl(facets, name="café"):
    loops = ("".join("  vertex {} {} {}\n".format(*point) for point in facet) for facet in facets)
    body = "".join(f"facet normal 0 0 1\n outer loop\n{loop} endloop\nendfacet\n" for loop in loops)
    return f"solid {name}\n{body}endsolid {name}\n"


def binary_stl(facets, header=b"", count=None):
    body = b"".join(struct.pack("<12fH", 0, 0, 1, *a, *b, *c, 0x7FFF) for a, b, c in facets)
    return header.ljust(80, b"\0") + struct.pack("<I", len(facets) if count is None else count) + body


def facets_of(faces):
    return [[POINTS[corner] for corner in face] for face in faces]


# Each text with what it reads as.
TEXTS = {
    "a.obj": (f"# café\no café\n{OBJ_POINTS}vt 0 0\nf 1 2 \\\n 3 4\nf 1/1 5/1 2/1\nf -4 -1 -3\n", MESH),
    "a.off": (f"OFF\n# café\n5 3 0\n{POINT_LINES}{FACE_LINES}", MESH),
    "a.ply": (
        ply("", f"comment café\n{PLY_VERTEX}{PLY_FACE}", point_records() + face_records()).decode(),
        MESH,
    ),
    "a.stl": (text_stl(facets_of(FACES)), MESH),
    "numbers.txt": ("% café\n1 20 3\n20 -3 0 # café\n-3 1 45\n", ([[1, 20], [20, -3], [-3, 1]], [3, 0, 45])),
    "names.txt": ("from to km\nBodø à 1.5\nà 007 2e1\n", ([["Bodø", "à"], ["à", "007"]], [1.5, 20.0])),
}


def contents(source):
    """A mesh's vertices and faces, or a graph's edges and weights, as lists."""
    if isinstance(source, Mesh):
        return source.vertices.tolist(), [face.tolist() for face in source.faces]
    return source.edges.tolist(), source.weights.tolist()


def load(path, content, **options):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read(path, **options)


def refusal(path, content):
    """The message without its path. It must be one short line."""
    with pytest.raises(InputError) as caught:
        load(path, content)
    name, _, message = str(caught.value).partition(": ")
    assert name == str(path)
    assert message.isprintable()
    assert len(message) < 300
    return message
