"""Batches: every input gets exactly one line, whatever happens on the way."""

import io
import json
import os
import socket
import subprocess
import sys
import threading
import types
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

import pytest

import loopbasis as lb
from loopbasis.batch import jobs, ledger, local, tasks
from loopbasis.batch.tasks import Job
from loopbasis.read.files import parts_of
from loopbasis.read.options import Reading

RINGS = range(3, 63)


def ring_code(size):
    return bytes(
        [size, *(entry for v in range(size) for entry in ((v + 1) % size + 1, (v - 1) % size + 1, 0))]
    )


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in/deep").mkdir(parents=True)
    Path("in/a.csv").write_text("from,to,km\na,b,1\nb,c,2\nc,a,4\n")
    Path("in/deep/b.OFF").write_text("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n")
    Path("in/bad.txt").write_text("1 2 -1\n")
    Path("in/notes.md").write_text("no input")
    Path("rings.planar").write_bytes(b">>planar_code<<" + b"".join(map(ring_code, RINGS)))


def lines():
    return [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]


def assert_each_ring_once():
    assert sorted((line["index"], line["total_weight"]) for line in lines()) == list(enumerate(RINGS))


@pytest.mark.parametrize(("problem", "count"), [("cycles", "rank"), ("rings", "ring_count")])
def test_a_limit_on_weight_applies_to_each_input_and_to_resuming(problem, count):
    lb.solve_batch("rings.planar", "out.jsonl", problem=problem, max_weight=5, workers=1)
    assert sorted(line["index"] for line in lines() if line[count]) == [0, 1, 2]
    assert all(line["partial"] and line["options"]["max_weight"] == 5 for line in lines())
    assert lb.solve_batch("rings.planar", "out.jsonl", problem=problem, max_weight=5.0).resumed == len(RINGS)
    with pytest.raises(lb.InputError, match="max_weight"):
        lb.solve_batch("rings.planar", "out.jsonl", problem=problem)


def test_folders_patterns_and_bad_inputs():
    Path("cut.plc").write_bytes(ring_code(3) + bytes([2, 2, 0, 0]) + ring_code(4) + ring_code(5)[:-1])
    inputs, reports = ["in", "./in/*.csv", "cut.plc", "none/*.obj", "gone.obj", "*.jsonl"], []
    summary = lb.solve_batch(inputs, "out.jsonl", workers=1, progress=lambda *counts: reports.append(counts))
    found = {
        (line["input"], line["index"]): line.get("error") or (line["problem"], line["total_weight"])
        for line in lines()
    }
    assert found == {
        ("in/a.csv", None): ("cycles", 7),
        ("in/deep/b.OFF", None): ("homology", 0),
        (
            "in/bad.txt",
            None,
        ): "in/bad.txt: line 1: the weight -1 is negative; weight=1 (--weight 1) counts edges",
        ("cut.plc", 0): ("cycles", 3),
        ("cut.plc", 1): "cut.plc: graph 1: vertex 1 lists 2 1 times, but 2 lists 1 0 times",
        ("cut.plc", 2): ("cycles", 4),
        (
            "cut.plc",
            3,
        ): "cut.plc: graph 3: byte 27: the file ends within the graph that starts here; is it truncated?",
        ("none/*.obj", None): "none/*.obj: no file matches this pattern",
        ("gone.obj", None): "gone.obj: there is no such file",
        ("*.jsonl", None): "*.jsonl: no file matches this pattern",
    }
    assert (summary, reports[-1], len(lines())) == ((4, 6, 0), (10, 10), 10)
    before = Path("out.jsonl").read_bytes()
    assert lb.solve_batch(inputs[:-1], "out.jsonl") == (4, 5, 9)
    assert Path("out.jsonl").read_bytes() == before
    Path("in/bad.txt").write_text("1 1 1\n")
    assert lb.solve_batch("in", "out.jsonl", retry_errors=True, workers=1) == (3, 0, 2)
    assert [line["total_weight"] for line in lines() if line["input"] == "in/bad.txt"] == [1]


def test_a_killed_command_resumes_with_nothing_lost_or_repeated():
    command = [
        sys.executable,
        "-m",
        "loopbasis",
        "batch",
        "-",
        "--format",
        "plc",
        "-o",
        "out.jsonl",
        "--workers=1",
    ]
    code = Path("rings.planar").read_bytes()
    with (
        open("rings.planar", "rb") as file,
        subprocess.Popen(command, stdin=file, stderr=subprocess.PIPE) as child,
    ):
        while child.poll() is None and not (os.path.exists("out.jsonl") and os.path.getsize("out.jsonl")):
            threading.Event().wait(0.005)
        child.kill()
        child.communicate(timeout=60)  # its worker shares this pipe, so that has ended too
    os.truncate("out.jsonl", os.path.getsize("out.jsonl") - 9)  # as if in the middle of a line
    kept = Path("out.jsonl").read_text().count("\n")
    again = subprocess.run(command, input=code, capture_output=True, check=True)
    assert f"60 solved, 0 failed{f'; {kept} of' * (kept > 0)}" in again.stderr.decode()
    assert_each_ring_once()


def test_an_input_that_kills_its_worker_costs_only_its_own_line(monkeypatch, tmp_path):
    (tmp_path / "frail_worker.py").write_text(
        "import os\n"
        "from loopbasis.batch import tasks\n"
        "def run(task):\n"
        "    if 5 in [part.number for part in task.parts]: os._exit(9)\n"
        "    return [tasks.Line('{\"index\": %d}' % part.number, True) for part in task.parts]\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(local, "run", import_module("frail_worker").run)
    monkeypatch.setattr("loopbasis.batch.driver._SLAB", 25)
    assert lb.solve_batch("rings.planar", "out.jsonl", workers=2) == (59, 1, 0)
    assert sorted(line["index"] for line in lines()) == list(range(60))
    assert [(line["index"], line["error"][:15]) for line in lines() if "error" in line] == [
        (5, "the worker died")
    ]


@pytest.mark.parametrize(
    ("old", "arguments", "message"),
    [
        ("my notes", {}, "line 1 is not from a batch"),
        ('{"input": "x"}\n', {}, "line 1 is not from a batch"),
        (Job("auto", {"weight": 1}, "auto", 1).error_line("x", None, "?").text + "\n", {}, "give the same"),
        (
            Job("cycles", {"weight": None}, "auto", 1).error_line("x", None, "?").text + "\n",
            {},
            "give the same",
        ),
        ("", {"output": "in/a.csv"}, "ends in .jsonl"),
        ("", {"output": "in"}, "not a regular file"),
        ("", {"weight": [1, 2]}, "None, 1 or a name"),
        ("", {"problem": "loops"}, "no problem 'loops'"),
        ("", {"workers": 0}, "at least 1"),
    ],
)
def test_refusals_change_no_file(old, arguments, message):
    Path("out.jsonl").write_text(old)
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    with pytest.raises(lb.InputError, match=message):
        lb.solve_batch(**{"inputs": "in", "output": "out.jsonl"} | arguments)
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs flock")
def test_two_batches_cannot_share_a_file():
    with ledger._locked("out.jsonl"), pytest.raises(lb.InputError, match="another batch is writing"):
        lb.solve_batch("in", "out.jsonl")


def test_a_cluster_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(lb.InputError, match="pip install distributed"):
        lb.solve_batch("in", io.StringIO(), scheduler="tcp://127.0.0.1:8786")


def test_a_dask_worker_stops_in_mid_batch():
    """A scheduler and two workers, as processes on the loopback address."""
    with ExitStack() as stack, socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        address = f"tcp://127.0.0.1:{port}"

        def dask(*arguments):
            local_only = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            command = [sys.executable, "-m", "dask", *arguments, *local_only]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        dask("scheduler", "--port", str(port))
        worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", "scratch"]
        workers, stopped_at = [dask(*worker)], []
        for size in RINGS:
            Path(f"in/{size}.plc").write_bytes(ring_code(size))

        def progress(done, total):
            assert workers[-1].poll() is None, "the worker did not start"
            if done >= 10 and not stopped_at:  # it has tasks, and no other worker has any
                workers[0].kill()
                workers[0].wait()
                stopped_at.append(done)
                workers.append(dask(*worker))

        summary = lb.solve_batch("in/*.plc", "out.jsonl", scheduler=address, progress=progress)
    assert (summary, stopped_at[0] < 50) == ((60, 0, 0), True)
    assert sorted((line["input"], line["total_weight"]) for line in lines()) == sorted(
        (f"in/{n}.plc", n) for n in RINGS
    )


def test_a_job_gives_the_fields_of_its_lines(monkeypatch):
    def fields(data, job, origin):
        return {"edges": len(data.edges), "of": origin.name}

    monkeypatch.setitem(sys.modules, "counting", types.SimpleNamespace(fields=fields))
    monkeypatch.setitem(jobs.JOBS, "count", "counting")
    parts = list(parts_of(io.StringIO("u,v,km\n1,2,1999\n"), Reading(format="csv")))
    [line] = tasks.run(tasks.Task(Job("count", {"weight": None}, "auto", 1), "a", parts))
    said = json.loads(line.text)
    assert said == {
        "input": "a",
        "index": None,
        "asked": "count",
        "options": {"weight": None},
        "edges": 1,
        "of": "a",
    }


def test_primitive_rings(run):
    Path("cube.txt").write_text(
        "".join(f"{u} {u | bit}\n" for u in range(8) for bit in (1, 2, 4) if not u & bit)
    )
    asked = (
        "batch",
        "cube.txt",
        "-o",
        "out.jsonl",
        "--problem",
        "rings",
        "--max-weight",
        "6",
        "--workers",
        "1",
    )
    assert run(*asked, "--primitive")[0] == 0
    assert [ring.weight for ring in lb.load(lines()[0])] == [4] * 6 + [6] * 4
    assert "1 of these were done before" in run(*asked, "--primitive")[2]
    assert "primitive" in run(*asked)[2]
    for options in {"problem": "rings"}, {"max_weight": 6}:
        with pytest.raises(lb.InputError, match=r"primitive.*needs"):
            lb.solve_batch("cube.txt", "other.jsonl", primitive=True, **options)
