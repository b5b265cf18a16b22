"""Small jobs do without Numba, and much work moves to machine code."""

import numpy as np
import pytest
from processes import python

import loopbasis as lb
from loopbasis import shapes
from loopbasis.jit import cache, pace
from loopbasis.jit.decorators import Kernel, running
from loopbasis.kernels import forest

# The clock stands still, so that a slow machine changes nothing.
COMMAND = """
import sys
from loopbasis import cli
from loopbasis.jit import pace
from loopbasis.kernels import forest
pace._stopwatch = lambda: lambda: 0.0
for line in sys.argv[1:]:
    assert not cli.group.main(line.split(), standalone_mode=False), line
    assert "numba" not in sys.modules, line
"""


@pytest.mark.usefixtures("run")
def test_small_jobs_leave_numba_unimported():
    lines = ["--help", "cycles roads.txt", "rings roads.txt", "info torus.obj", "systole torus.obj"]
    lines += ["homology torus.obj --classify -o loops.json", "verify torus.obj loops.json --optimal"]
    lines += ["express torus.obj loops.json", "cut torus.obj -o disk.obj", "view torus.obj -o page.html"]
    assert "minimal" in python("-c", COMMAND, *lines, LOOPBASIS_KERNELS=None).stdout


@pytest.fixture
def plain_calls(monkeypatch, tmp_path):
    """Starts as a new process would, and counts the calls before machine code. Each takes 1/16 second."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(pace, "_stopwatch", lambda: lambda: 1 / 16)
    monkeypatch.setattr("loopbasis.jit.plain.SECONDS_BETWEEN_LOOKS", 60)

    def plain_calls(calls, vertices=3):
        seen = []
        monkeypatch.setattr(forest, "_unite", Kernel(forest._unite.function))
        with running("auto", lambda *call: seen.append(call)):
            for _ in range(calls):
                assert forest.components(vertices, np.ones((vertices, 2), np.int32))[-1] == vertices - 1
        return len(seen)

    return plain_calls


def test_a_loop_moves_to_machine_code_and_a_later_one_starts_there(plain_calls):
    assert plain_calls(100) == 16 * pace.SECONDS_BEFORE_COMPILING + 1
    assert plain_calls(100) == 0


def test_a_large_job_starts_in_machine_code(plain_calls):
    assert plain_calls(1, vertices=1_000_000) == 0


def test_runs_that_each_lose_little_fill_the_cache_in_the_end(plain_calls):
    counts = [plain_calls(16) for _ in range(12)]
    assert counts[:2] == [16, 16]
    assert counts[-1] == 0
    assert cache.seconds_lost() == 0


@pytest.mark.parametrize("threads", [1, 3])
def test_moving_on_in_the_middle_of_a_job_changes_nothing(threads, monkeypatch, use):
    use("sweep")
    mesh = lb.Mesh(*shapes.torus(5, 6, jitter=0.3))
    expected = [cycle.edges.tolist() for cycle in lb.minimum_homology_basis(mesh)]
    for moment in range(0, 30, 3):
        seen = []
        monkeypatch.setattr(pace.PACE, "_too_long", lambda *_, seen=seen, moment=moment: len(seen) >= moment)
        with running("auto", lambda *call, seen=seen: seen.append(call)):
            assert [
                cycle.edges.tolist() for cycle in lb.minimum_homology_basis(mesh, threads=threads)
            ] == expected


def test_an_unknown_mode_is_refused():
    with running("fast"), pytest.raises(lb.InputError, match="LOOPBASIS_KERNELS"):
        lb.minimum_cycle_basis(lb.Graph([(0, 1), (1, 2), (2, 0)]))
