import math
import random

import pytest
from file_samples import (
    FACES,
    MESH,
    PLY_ENCODINGS,
    PLY_FACE,
    PLY_VERTEX,
    POINTS,
    contents,
    face_records,
    load,
    ply,
    point_records,
    refusal,
)

from loopbasis.read.meshes.ply import binary_body

every_encoding = pytest.mark.parametrize("order", PLY_ENCODINGS, ids=PLY_ENCODINGS.values())
RECORDS = point_records() + face_records()
PLAIN = PLY_VERTEX + PLY_FACE


@every_encoding
def test_other_properties_and_elements_are_skipped(tmp_path, order):
    declarations = (
        "comment end_header, format binary\nobj_info x\nelement nothing 7\n"
        "element face 3\nproperty short flags\nproperty list uchar float texcoord\n"
        "property list uint16 uint8 vertex_index\nproperty double quality\n"
        "element note 2\nproperty list int char text\nelement unused 0\nproperty int a\n"
        "element vertex 5\nproperty double z\nproperty list uchar int near\nproperty float32 x\n"
        "property uchar red\nproperty int16 y\n"
    )
    faces = [(f"hB{i}fH{len(f)}Bd", [-1, i, *[0.5] * i, len(f), *f, 0.1]) for i, f in enumerate(FACES)]
    notes = [("i2b", [2, 10, 13]), ("i", [0])]
    points = [(f"dB{i}ifBh", [z, i, *range(i), x, 255, int(y)]) for i, (x, y, z) in enumerate(POINTS)]
    assert contents(load(tmp_path / "a.ply", ply(order, declarations, faces + notes + points))) == MESH


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b"\r"])
def test_a_binary_body_may_start_with_a_line_feed(tmp_path, line_end):
    header, end, body = ply("<", PLAIN, RECORDS).partition(b"end_header\n")
    data = (header + end).replace(b"\n", line_end) + b"\n" + body[1:] + b"\n"
    assert contents(load(tmp_path / "a.ply", data)) == ([[10 * 2**-149, 0, 0], *POINTS[1:]], FACES)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize(("name", "code"), [("uchar", "B"), ("short", "h"), ("uint", "I")])
def test_ragged_records(tmp_path, monkeypatch, order, name, code):
    monkeypatch.setattr(binary_body, "BATCH", 7)
    rng = random.Random(2)
    faces = [rng.choices(range(5), k=size) for size in [4] * 9 + [3, 5, 200] + rng.choices(range(1, 9), k=38)]
    declarations = f"{PLY_VERTEX}element face 50\nproperty list {name} int vertex_indices\n"
    data = ply(order, declarations, point_records() + face_records(faces, code))
    assert contents(load(tmp_path / "a.ply", data, weld=False)) == (POINTS, faces)
    assert refusal(tmp_path / "a.ply", data[:-1]).startswith("face 49: the file ends inside this record")
    faces[30][0] = 5
    data = ply(order, declarations, point_records() + face_records(faces, code))
    assert refusal(tmp_path / "a.ply", data).startswith("face 30: the vertex index 5 is out of range")


@every_encoding
def test_triangle_strips(tmp_path, order):
    strips = [[0, 1, 2, 3, 4, -1, 4, 2, -1, -1, 1, 0, 3], [], [2, 1, 0, 0, 4, 4, 3, 1, -1]]
    declarations = f"{PLY_VERTEX}element tristrips 3\nproperty list int int vertex_indices\n"
    mesh = load(
        tmp_path / "a.ply", ply(order, declarations, point_records() + face_records(strips, "i")), weld=False
    )
    assert contents(mesh)[1] == [[0, 1, 2], [2, 1, 3], [2, 3, 4], [1, 0, 3], [2, 1, 0], [3, 4, 1]]


@every_encoding
@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (("b3f", [3, 0, 1, 5]), "is out of range: the file has 5 vertices"),
        (("b3f", [3, 0, 1, -1]), "is out of range"),
        (("b3f", [3, 0, 1, 1.5]), "is not an integer"),
        (("b", [0]), "the face has no vertices"),
        (("b3f", [-3, 0, 1, 2]), "is negative"),
    ],
)
def test_bad_faces(tmp_path, order, record, cause):
    declarations = f"{PLY_VERTEX}element face 4\nproperty list char float vertex_indices\n"
    data = ply(order, declarations, [*point_records(), *face_records(FACES, "b", "f"), record])
    message = refusal(tmp_path / "a.ply", data)
    assert message.startswith("face 3: " if order else "line 18: ")
    assert cause in message


@pytest.mark.parametrize(
    ("order", "count", "message"),
    [
        ("", 2, "line 17: there are more rows than the header says"),
        ("<", 2, "after face 1: there are 13 more bytes than the header says"),
        ("", 4, "line 17: the file ends here, but its header promises 9 records"),
        (">", 4, "face 3: the file ends inside this record"),
        ("<", 10**9, "the header promises 1,000,000,000 face records, but the 43 bytes left"),
        ("<", 10**9 + 1, "line 7: 1,000,000,001 faces are more than the limit"),
        ("<", -3, "line 7: the number of faces is negative"),
    ],
)
def test_wrong_counts(tmp_path, order, count, message):
    data = ply(order, PLAIN.replace("face 3", f"face {count}"), RECORDS)
    assert refusal(tmp_path / "a.ply", data).startswith(message)


@every_encoding
def test_bad_coordinates_and_point_clouds(tmp_path, order):
    data = ply(order, PLAIN, point_records([*POINTS[:4], [0, math.nan, 0]]) + face_records())
    message = refusal(tmp_path / "a.ply", data)
    assert message.startswith("vertex 4: the coordinate nan" if order else "line 14: the coordinate 'nan'")
    assert "a point cloud" in refusal(tmp_path / "a.ply", ply(order, PLY_VERTEX, point_records()))


@pytest.mark.parametrize(("line", "cause"), [("3 1 4", "has fewer values"), ("3 1 4 2 0", "has more values")])
def test_a_text_record_fills_its_line(tmp_path, line, cause):
    text = ply("", PLAIN, RECORDS).decode().replace("3 1 4 2", line)
    assert refusal(tmp_path / "a.ply", text).startswith(f"line 17: the face {line!r} {cause}")


@pytest.mark.parametrize("order", ["", "<"])
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"ply", b"fly", "line 1: this is not a PLY file"),
        (b"format ", b"comment ", "line 3: this 'element' line is malformed, or out of the order"),
        (b" 1.0", b"_x 1.0", "line 2: the format"),
        (b"float y", b"real y", "line 5: the type 'real' is unknown"),
        (b"float y", b"float w", "line 3: the vertex element needs one property 'y'"),
        (b"vertex_indices", b"corners", "line 7: the face element needs one property 'vertex_indices'"),
        (b"list uchar", b"list float", "line 8: a list's length must be an integer"),
        (b"element face", b"element vertex", "line 7: the element 'vertex' is declared twice"),
        (b"element face", b"elephant face", "line 7: 'elephant' is not a keyword"),
        (b"end_header", b"", "the file ends without 'end_header'"),
    ],
)
def test_bad_headers(tmp_path, order, old, new, message):
    assert message in refusal(tmp_path / "a.ply", ply(order, PLAIN, RECORDS).replace(old, new))
