"""No output replaces what it should not, and no failure leaves a draft."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import loopbasis as lb
from loopbasis import shapes
from loopbasis.write.files import write_whole

TRIANGLE = "a,b,1\nb,c,2\nc,a,4\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and Linux's signals")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.csv").write_text(TRIANGLE)


def totals():
    return [json.loads(line).get("total_weight") for line in Path("out.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize("target", ["a.ply", "b.ply"])
def test_a_link_in_the_folder_of_repairs_harms_no_input(run, link, target):
    for name in "a.ply", "b.ply":
        lb.write(name, shapes.torus(6, 7))
    before = Path(target).read_bytes()
    Path("out").mkdir()
    link(Path(target).resolve(), "out/a.ply")
    status, _, errors = run(
        *[
            "batch",
            "a.ply",
            "b.ply",
            "--problem",
            "repair",
            "--genus",
            "0",
            "--into",
            "out",
            "-o",
            "out.jsonl",
        ]
    )
    assert (Path(target).read_bytes(), status > 0, "is the input" in errors) == (before, True, True)


@pytest.mark.parametrize(
    "text", ['{"input": "a.csv", "mine": 1}', '{"input": "a.csv"}\n', "{", "notes", "[1]"]
)
def test_a_foreign_file_is_left_alone(text):
    Path("out.json").write_text(text + "x" * (text == "{"))
    with pytest.raises(lb.InputError, match="not from a batch"):
        lb.solve_batch("a.csv", "out.json", workers=1)
    assert Path("out.json").read_text().startswith(text)


def test_an_input_that_has_changed_is_solved_again():
    lb.solve_batch("a.csv", "out.jsonl", workers=1)
    Path("a.csv").write_text(TRIANGLE)
    assert lb.solve_batch("a.csv", "out.jsonl", workers=1).resumed == 1
    Path("a.csv").write_text(TRIANGLE.replace("4", "5"))
    assert (lb.solve_batch("a.csv", "out.jsonl", workers=1).resumed, totals()) == (0, [8])


def test_so_is_one_whose_included_file_has_changed():
    Path("a.inp").write_text("*INCLUDE,INPUT=nodes.txt\n*ELEMENT,TYPE=S3\n1,1,2,3\n")
    for scale in 1, 2:
        Path("nodes.txt").write_text(f"*NODE\n1,0,0,0\n2,{3 * scale},0,0\n3,0,{4 * scale},0\n")
        lb.solve_batch("a.inp", "out.jsonl", problem="cycles", workers=1)
        assert totals() == [12 * scale]


@on_linux
def test_no_open_file_is_replaced(monkeypatch):
    replace, replaced = os.replace, []

    def watched(*paths):
        held = {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}
        replaced.append(held.intersection(map(os.path.realpath, paths)))
        replace(*paths)

    lb.solve_batch("b.csv", "out.jsonl", workers=1)
    Path("b.csv").write_text(TRIANGLE)
    monkeypatch.setattr(os, "replace", watched)
    lb.solve_batch("b.csv", "out.jsonl", workers=1, retry_errors=True)
    assert (replaced, totals()) == ([set()], [7])


@pytest.mark.parametrize("unnamed", [True, False])
@pytest.mark.parametrize(
    ("error", "seen"), [(OSError(28, "No space left"), lb.InputError), (MemoryError(), MemoryError)]
)
def test_a_failure_leaves_the_old_file_and_no_draft(monkeypatch, unnamed, error, seen):
    def pieces():
        yield "half"
        raise error

    if not unnamed:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    with pytest.raises(seen, match="No space left" if seen is lb.InputError else None):
        write_whole(Path("a.csv"), pieces(), ())
    assert (os.listdir(), Path("a.csv").read_text()) == (["a.csv"], TRIANGLE)


@on_linux
@pytest.mark.parametrize(
    ("number", "status", "said"), [(signal.SIGTERM, 143, "SIGTERM"), (getattr(signal, "SIGKILL", 9), -9, "")]
)
def test_a_signal_while_writing_leaves_no_draft(number, status, said):
    script = (
        f"import os, loopbasis.cli as c; os.fsync = lambda _: os.kill(os.getpid(), {int(number)}); c.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "cycles", "a.csv", "-o", "a.json"], capture_output=True, text=True
    )
    assert (done.returncode, said in done.stderr, os.listdir()) == (status, True, ["a.csv"])


def test_a_stored_result_is_not_shown_under_another_limit(run):
    run("cycles", "a.csv", "-o", "a.json")
    status, _, errors = run("view", "a.csv", "--result", "a.json", "--max-weight", "3", "-o", "a.html")
    assert (status, "--max-weight" in errors, Path("a.html").exists()) == (2, True, False)
