"""The command line's options for reading, and its notes on what was read."""

import gzip
import io
import json
import sys
from pathlib import Path

import pytest

from loopbasis import shapes
from loopbasis.cli.inputs import load
from loopbasis.read.options import Reading


@pytest.fixture
def command(run):
    """Gives the status, the JSON on standard output, and the notes."""

    def command(line):
        status, out, err = run(*line.split())
        notes = [note for note in err.splitlines() if "compiling" not in note]
        return status, out and json.loads(out), "\n".join(notes)

    return command


def test_seams_are_welded(command):
    vertices, faces = shapes.torus(6, 7)
    rows = [f"v {x} {y} {z}" for x, y, z in vertices[faces].reshape(-1, 3)]
    Path("soup.obj").write_text("\n".join(rows + [f"f {i} {i + 1} {i + 2}" for i in range(1, 253, 3)]))
    _, result, notes = command("homology soup.obj --json")
    assert (result["rank"], result["reading"]["vertices_welded"], notes) == (2, 210, "")
    assert command("homology soup.obj --json --no-weld")[1]["rank"] == 0
    for arguments, distance in ("--weld soup.obj", 0), ("soup.obj --weld", 0), ("--weld 1e-6 soup.obj", 1e-6):
        _, result, notes = command(f"homology --json {arguments}")
        assert (result["rank"], result["options"], notes) == (2, {"weight": None, "weld": distance}, "")
    assert command("info --weld soup.obj --json")[1]["genus"] == 1
    assert command("homology torus.obj --json")[2] == ""


def test_standard_input(command, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(Path("torus.obj").read_bytes())))
    )
    status, _, notes = command("homology - --json")
    assert (status, "give --format" in notes) == (2, True)
    sys.stdin.buffer.seek(0)  # it was read, to tell the format by the content
    assert (
        command("homology - --format OBJ --json")[1]["cycles"]
        == command("homology torus.obj --json")[1]["cycles"]
    )


def test_the_recorded_options_read_the_input_again(command):
    Path("arcs.dat").write_text("a b c\nx;p;q;n\n0;1;2;1.000\n0;2;1;1.000\n0;2;3;2\n0;3;1;3\n")
    options = "--format csv --columns p,q,4 --decimal , --directed --skip-rows 1 --header --delimiter ;"
    _, result, notes = command(f"cycles arcs.dat --json {options}")
    assert (result["total_weight"], result["reading"]["arcs_paired"], notes) == (1005, 1, "")
    assert load(Path("arcs.dat"), Reading().over(result["options"])).weights.tolist() == [1000, 2, 3]


def test_the_heading_says_what_was_read(run):
    Path("a.txt").write_text("u v km\n1 2 5\n2 1 5\n2 3 6\n3 2 6\n")
    assert run("cycles", "a.txt")[1].splitlines()[2] == (
        "read 3 vertices, 2 edges; edges weigh their 'km'; 2 pairs of arcs made one edge each"
    )


def test_a_batch_prints_its_lines_and_fails_if_one_does(command):
    status, line, notes = command("batch gone.obj --weight 1")
    assert (status, notes) == (1, "loopbasis: 0 solved, 1 failed")
    assert line == {
        "input": "gone.obj",
        "index": None,
        "asked": "auto",
        "options": {"weight": 1},
        "error": "gone.obj: there is no such file",
    }
