"""The command line, as a user meets it."""

import json
import os
import select
import signal
import subprocess
import sys

import numpy as np
import pytest

import loopbasis as lb
from loopbasis.api import saving


def test_demo(run):
    status, out, _ = run("demo")
    assert status == 0
    assert "rank 8, total weight 152" in out
    assert [row.split()[1] for row in out.splitlines()[5:]] == ["8", "16", "18", "18", "18", "18", "24", "32"]


def test_json_holds_the_whole_basis_and_the_options(run):
    status, out, _ = run(
        "homology", "torus.obj", "--json", "--weight", "1", "--method", "search", "--threads", "2"
    )
    basis = lb.minimum_homology_basis("torus.obj", 1)
    cycles = [{"weight": c.weight, "vertices": c.vertices.tolist(), "edges": c.edges.tolist()} for c in basis]
    head = {
        "format_version": 2,
        "reading": {
            "weight": 1,
            "weld": False,
            "periodic": False,
            "lines": True,
            "vertices": 42,
            "edges": 126,
            "faces": 84,
        },
        "problem": "homology",
        "options": {"weight": 1},
        "method": "search",
        "rank": 2,
        "total_weight": 13,
    }
    assert (status, json.loads(out)) == (0, {**head, "cycles": cycles})


def test_labels_and_a_named_column(run):
    result = json.loads(run("cycles", "roads.txt", "--json", "--weight", "km")[1])
    assert (result["options"], result["total_weight"]) == ({"weight": "km"}, 973)
    assert sorted(result["cycles"][0]["vertices"]) == ["Bergen", "Oslo", "Ås"]


@pytest.mark.parametrize("count", [0, 31, 32, 10_001])
def test_a_long_table_is_shortened_and_the_file_is_not(run, tmp_path, count):
    (tmp_path / "loops.txt").write_text("0 1 0\n" + "".join(f"{i} {i} {i}\n" for i in range(count)))
    _, out, _ = run("cycles", "loops.txt", "-o", "out.json")
    assert len(out.splitlines()) <= 36
    assert (f"{count - 30} more" in out) == (count > 31)
    cycles = json.loads((tmp_path / "out.json").read_text())["cycles"]
    assert cycles == [{"weight": i, "vertices": [i], "edges": [i + 1]} for i in range(count)]


def test_labels_cannot_steer_the_terminal(run, tmp_path):
    (tmp_path / "odd.txt").write_text("a\u202eb a\u202eb\n", encoding="utf-8")
    assert run("cycles", "odd.txt")[1].endswith("a\\u202eb\n")


def test_info(run, tmp_path):
    rows = dict(row.rsplit(None, 1) for row in run("info", "torus.obj")[1].splitlines())
    assert [rows[key] for key in ("vertices", "boundaries", "orientable", "genus", "homology rank")] == [
        *("42", "0", "yes", "1", "2")
    ]
    assert json.loads(run("info", "roads.txt", "--json")[1])["cycle_rank"] == 1
    (tmp_path / "fin.obj").write_text("v 0 0 0\n" * 5 + "f 1 2 3\nf 1 2 4\nf 1 2 5\n")
    assert "edge 0 (0, 1) lies in 3 faces" in run("info", "fin.obj")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "homology roads.txt",
            "no handles or holes; use the problem 'cycles' (`loopbasis cycles`)",
        ),
        ("cycles bad.txt", "bad.txt: line 2: the weight -1 is negative"),
        ("info missing.obj", "missing.obj: there is no such file"),
        ("cycles roads.txt --weight miles", "no attribute 'miles'"),
        ("cycles roads.txt --method fast", "'fast' is not one of"),
        ("cycles roads.txt --threads 0", "--threads"),
        ("cycles", "Missing argument"),
        ("cycles roads.txt -o ./roads.txt", "is the input"),
        ("cycles roads.txt -o link.json", "is the input"),
        ("cycles roads.txt -o torus.obj", "has no coordinates"),
        ("cycles roads.txt -o out.xlsx", "must be one of .json, .csv, .obj, .vtk, .html"),
        ("cycles roads.txt -o .", "not a regular file"),
        ("cycles roads.txt -o nowhere/out.json", "cannot write nowhere"),
        ("cycles bad.txt -o old.json", "negative"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(run, tmp_path, arguments, message):
    (tmp_path / "bad.txt").write_text("0 1 1\n1 2 -1\n")
    (tmp_path / "old.json").write_text("old")
    os.link("roads.txt", "link.json")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, err = run(*arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_failed_write_leaves_the_old_file(run, tmp_path, monkeypatch):
    def disk_fills(*_):
        yield "{"
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(saving, "json_pieces", disk_fills)
    (tmp_path / "old.json").write_text("old")
    before = sorted(tmp_path.iterdir())
    status, _, err = run("cycles", "roads.txt", "-o", "old.json")
    assert (status, (tmp_path / "old.json").read_text(), sorted(tmp_path.iterdir())) == (2, "old", before)
    assert "cannot write old.json: No space left on device" in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_long_work_shows_a_bar_and_ctrl_c_ends_it(tmp_path):
    edges = np.random.default_rng(0).integers(200_000, size=(600_000, 2))  # hours of work
    np.savetxt(tmp_path / "hard.txt", edges, "%d")
    terminal, far_end = os.openpty()
    command = [sys.executable, "-m", "loopbasis", "cycles", "hard.txt", "-o", "out.json"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=far_end
    ) as child:
        try:
            seen = b""
            while b"/40" not in seen:
                assert select.select([terminal], [], [], 120)[0], seen
                seen += os.read(terminal, 4096)
            child.send_signal(signal.SIGINT)
            assert (child.communicate(timeout=60)[0], child.returncode) == (b"", 130)
        finally:
            child.kill()
            os.close(terminal)
            os.close(far_end)
    assert [path.name for path in tmp_path.iterdir()] == ["hard.txt"]


def test_ctrl_c_counts_even_if_a_library_turns_it_into_another_error():
    code = """if True:
        import signal, loopbasis.cli as cli
        def work(**_):
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise SystemError from None
        signal.signal(signal.SIGINT, signal.default_int_handler)
        cli.group.main = work
        cli.main()
    """
    child = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert (child.returncode, child.stderr) == (130, "loopbasis: interrupted\n")
