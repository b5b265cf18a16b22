"""Paths and extensions, and what must hold for any bytes in any format."""

import gzip
import io
import os
import random
import subprocess
import sys
import tracemalloc

import pytest
from file_samples import (
    FACES,
    OBJ_POINTS,
    PLY_FACE,
    PLY_VERTEX,
    TEXTS,
    binary_stl,
    contents,
    face_records,
    facets_of,
    load,
    ply,
    point_records,
    refusal,
)
from graph_samples import DIMACS, GML, GRAPHML, K4, MATRIX, planar_code

from loopbasis import InputError, read
from loopbasis.read import options
from loopbasis.read.text import decoding, rows

STRIPS = "element tristrips 1\nproperty list int int vertex_indices\n"
SAMPLES = {
    **{name: text.encode() for name, (text, _) in TEXTS.items()},
    "wide.obj": TEXTS["a.obj"][0].encode("utf-16"),
    "4n.off": b"4nOFF\n2\n3 1 0\n0 0 1\n2 0 2\n0 3 1\n3 0 1 2 255\n",
    "little.ply": ply("<", PLY_VERTEX + PLY_FACE, point_records() + face_records()),
    "strips.ply": ply(
        ">", PLY_VERTEX + STRIPS, point_records() + face_records([[0, 1, 2, 3, -1, 4, 1, 0]], "i")
    ),
    "binary.stl": binary_stl(facets_of(FACES[1:]), b"solid"),
    "quoted.csv": b'Map,,,\nid,from,to,km\n1,"a, b",c,1.5\n2,c,"d\ne","1,200."\n# end\n3,c,c,2\nTotal,,,9\n',
    "german.csv": "sep=;\nvon;nach;Länge\n1;2;1.200,5\n2;3;0,5\n".encode("cp1252"),
    "aligned.tsv": b"3\t4\n1\t\t2\t5\n2\t3\t6\n3\t1\t7\n1\t1\t8\n",
    "networkx.edgelist": b"a b {'weight': 1.5}\nb c {'weight': 2, 'kind': 'x'}\n",
    "a.graphml": GRAPHML.encode(),
    "a.gml": GML.encode(),
    "a.gr": DIMACS.encode(),
    "a.mtx": MATRIX.encode(),
    "dense.mtx": b"%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n2\n0\n3\n0\n",
    "a.plc": planar_code(K4),
    "wide.plc": planar_code([[1, 2, 2, 1], [1, 1]], order="<"),
    "a.txt.gz": gzip.compress(b"1 2\n2 3\n", mtime=0),
}
SCALE = float(os.environ.get("LOOPBASIS_TEST_SCALE", 1))
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\n\r \t#%\\/-+.,;|\"'[]<>&e09\x7f\x80\xa0\xff"),
    *(
        b"nan",
        b"inf",
        b"1e999",
        b"-1",
        b"999999999",
        b"9" * 30,
        b"\xff\xff\xff\x7f",
        b"\x01\0\x80\x7f",
        b"{}",
    ),
]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, lines = rng.randrange(len(data) + 1), data.splitlines(keepends=True)
        line = rng.randrange(len(lines) + 1)
        splinter = rng.choice(SPLINTERS)
        data = rng.choice(
            [
                data[:at],
                data[:at] + splinter + data[at:],
                data[:at] + splinter + data[at + len(splinter) :],
                data[:at] + rng.randbytes(1) + data[at + 1 :],
                data[:at] + data[at + rng.randint(1, 8) :],
                b"".join(lines[:line] + lines[line + 1 :]),
                b"".join(lines[: line + 1] + lines[line:]),
            ]
        )
    return data


def outcome(path, data):
    try:
        return contents(load(path, data))
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_result_or_one_line(tmp_path, name):
    rng, path = random.Random(name), tmp_path / name
    outcomes = [outcome(path, damaged(SAMPLES[name], rng)) for _ in range(int(200 * SCALE))]
    messages = [message for message in outcomes if isinstance(message, str)]
    assert 0 < len(messages) < len(outcomes)
    assert all(message.startswith(f"{path}: ") and message.isprintable() for message in messages)


@pytest.mark.parametrize("name", ["little.ply", "strips.ply", "binary.stl"])
def test_every_truncation_of_a_binary_file_is_refused(tmp_path, name):
    for size in range(len(SAMPLES[name])):
        assert refusal(tmp_path / name, SAMPLES[name][:size])


@pytest.mark.parametrize("name", TEXTS)
def test_chunks_may_end_anywhere(tmp_path, monkeypatch, name):
    text, expected = TEXTS[name]
    broken = text + "\n\n1.5.2 x y z\n"
    message = refusal(tmp_path / name, broken)
    assert message.startswith(f"line {len(broken.splitlines())}: ")
    for size in [*range(0, 40, 3), 64, 128]:
        monkeypatch.setattr(decoding, "CHUNK_BYTES", size)
        assert contents(load(tmp_path / name, text)) == expected
        assert refusal(tmp_path / name, broken) == message


@pytest.mark.parametrize("name", ["a.TXT", "a.Edges", "a.edgelist", "a.b.el"])
def test_extensions_in_any_case(tmp_path, name):
    (tmp_path / name).write_text("1 2\n")
    assert contents(read(str(tmp_path / name))) == ([[1, 2]], [1])


@pytest.mark.parametrize(("name", "cause"), [("a.fbx", "'.fbx' is unknown"), ("a", "no extension")])
def test_unknown_extensions(tmp_path, name, cause):
    message = refusal(tmp_path / name, "1 2\n")
    assert cause in message
    assert "give --format, such as obj, ply" in message


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith(".gz")])
def test_any_format_gzipped_in_capitals_or_from_a_stream(tmp_path, name):
    data, extension = SAMPLES[name], name.rpartition(".")[2]
    expected = contents(load(tmp_path / name, data))
    assert contents(load(tmp_path / f"{name}.gz".upper(), gzip.compress(data))) == expected
    (tmp_path / "a.dat").write_bytes(data)
    for file in io.BytesIO(data), io.BytesIO(gzip.compress(data)), tmp_path / "a.dat":
        assert contents(read(file, format=extension)) == expected


def test_gzip_cannot_unpack_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(options, "UNPACKED_BYTES", 10**6)
    assert len(load(tmp_path / "a.txt.gz", gzip.compress(b"1 2" + b" " * 900_000)).edges) == 1
    message = refusal(tmp_path / "a.txt.gz", gzip.compress(b"1 2" + b" " * 1_100_000))
    assert message.startswith("the file unpacks to more than the limit of 1,000,000 bytes")


def test_paths_that_cannot_be_read(tmp_path):
    (tmp_path / "file.txt").write_text("1 2\n")
    for path, cause in [
        (tmp_path / "missing.obj", r"missing\.obj: there is no such file"),
        (tmp_path, "is a directory"),
        (tmp_path / "file.txt" / "a.obj", "cannot be read|no such file"),
        (tmp_path / "two\nlines.obj", r"two\\nlines"),
        ("nul\0.obj", "not a valid path"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(path)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("content", [b"", b" \r\n\n", b"\xef\xbb\xbf"])
def test_empty_files(tmp_path, name, content):
    assert refusal(tmp_path / name, content) == "the file is empty"


def test_a_long_field_costs_memory_in_proportion(tmp_path):
    text = OBJ_POINTS * 2000 + f"v 0 0 {'1' * 4_000_000}x\n"
    tracemalloc.start()
    try:
        message = refusal(tmp_path / "a.obj", text)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert message.startswith("line 10001: the coordinate '111")
    assert peak < 10 * len(text)


def test_a_line_of_too_many_fields_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 16)
    monkeypatch.setattr(rows, "FIELD_LIMIT", 100)
    message = refusal(tmp_path / "a.obj", OBJ_POINTS + "f" + " 1" * 200)
    assert message == "line 6: the line has more fields than the limit of 100"


def test_bad_input_does_not_wait_for_numba(tmp_path):
    for name, data in SAMPLES.items():
        (tmp_path / name).write_bytes(data[:-12] + b"\n? ? ? ?\n" * (name != "a.plc"))
    script = (
        "import pathlib, sys, loopbasis\n"
        "for path in pathlib.Path(sys.argv[1]).iterdir():\n"
        "    try: loopbasis.read(path)\n"
        "    except loopbasis.InputError: print('refused')\n"
        "print('numba' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["refused"] * len(SAMPLES) + ["False"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_an_open_file_of_unknown_format_can_be_tried_again(pack):
    file = io.BytesIO(pack(b"1 2\n2 3\n3 1\n" * 10))
    with pytest.raises(InputError, match="give --format"):
        read(file)
    assert len(read(file, format="txt").edges) == 30
