import pytest
from file_samples import FACES, OBJ_POINTS, POINTS, contents, load, refusal


@pytest.mark.parametrize(
    "faces",
    [
        "f 1 2 3 4\nf 1 5 2\nf 2 5 3\n",
        "f 1/9 2/9 3/9 4/9\nf 1//2 5//2 2//2\nf 2/1/1 5/-1/-1 3//\n",
        "f -5 -4 -3 -2\nF 1 -1 2\nfo +2 5 3#comment\n",
        "f 1 \\\n2 \\ \n3\\\n4\nf 1 5 2\nf 2 5 3 \\\n",
        "l 1 2\np 1\ns off\nf 1 2 3 4\nvn 0 0 nan\nvp 1\nusemtl\nf 1 5 2\nmade_up 1\nf 2 5 3\n",
        "# C:\\models\\\nf 1 2 3 4\nmtllib models\\\nf 1 5 2\ng a \\\n 7\nf 2 5 3\n",
    ],
)
def test_ways_to_write_faces(tmp_path, faces):
    assert contents(load(tmp_path / "a.obj", OBJ_POINTS + faces)) == (POINTS, FACES)


def test_negative_indices_count_back_from_their_face(tmp_path):
    mesh = load(tmp_path / "a.obj", f"{OBJ_POINTS}f -1 -2 -3\n{OBJ_POINTS}f -1 -2 -10\n", weld=False)
    assert contents(mesh) == (POINTS * 2, [[4, 3, 2], [9, 8, 0]])


def test_faces_may_come_first(tmp_path):
    assert contents(load(tmp_path / "a.obj", f"f 1 2 5\n{OBJ_POINTS}")) == (POINTS, [[0, 1, 4]])


def test_weights_and_colours_are_not_coordinates(tmp_path):
    mesh = load(tmp_path / "a.obj", "v 1 2 3 0.5\nv 4 5 6 1e-1 0 1\nv 7 8 9\nf 1 2 3\n")
    assert mesh.vertices.tolist() == [[1, 2, 3], [4, 5, 6], [7, 8, 9]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("f 1 2", "the face 'f 1 2' has fewer than 3 corners"),
        ("f 0 1 2", "the vertex index 0 is out of range: OBJ counts from 1"),
        ("f 1 2 6", "the vertex index '6' is out of range: the file has 5 vertices"),
        ("f 1 2 4294967299", "the vertex index '4294967299' is out of range"),
        ("f 1 2 18446744073709551619", "the vertex index '18446744073709551619' is out of range"),
        ("f 1 2 -6", "the vertex index '-6' is out of range: it counts back past the first vertex"),
        ("f 1 2 2.5", "the vertex index '2.5' is not an integer"),
        ("f 1/1 2/2 /3", "the corner '/3' is not an integer"),
        ("f 1/1 2/2 3/3,4/4", "the corner '3/3,4/4' is not an integer"),
        ("v 1 2", "the vertex 'v 1 2' has fewer than 3 coordinates"),
        ("v 1 2 nan", "the coordinate 'nan' is not a finite number"),
        ("v 1 2 1e999", "the coordinate '1e999' is not a finite number"),
        ("v 1 2 3 v 4 5 6", "the vertex's weight or colour 'v' is not a number"),
        ("v1 2 3", "'v1' is not an OBJ statement"),
        ("4 5", "'4' is not an OBJ statement"),
    ],
)
def test_errors_name_their_line(tmp_path, line, cause):
    text = f"{OBJ_POINTS}f 1 \\\n2 3\n# comment\n\n{line}\nf 1 2 3\n"
    assert refusal(tmp_path / "a.obj", text).startswith(f"line 10: {cause}")


def test_files_without_faces(tmp_path):
    assert "5 vertices but no faces: a point cloud" in refusal(tmp_path / "a.obj", OBJ_POINTS + "p 1 2\n")
    assert "no vertices and no faces" in refusal(tmp_path / "a.obj", "Not Found\n")
