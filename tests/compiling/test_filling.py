"""The `compile` command, and the process that compiles ahead."""

import time

import pytest

import loopbasis as lb
from loopbasis.children import Child
from loopbasis.compiling import filling
from loopbasis.jit import ahead, cache
from loopbasis.jit.decorators import Kernel, running
from loopbasis.kernels import forest


@pytest.fixture
def children(monkeypatch, tmp_path):
    """With an empty cache and two cores, gathers the processes that are started to compile."""
    started = []

    def start(*arguments, **options):
        started.append((child := Child(*arguments, **options))._process)
        return child

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(ahead, "default_threads", lambda: 2)
    monkeypatch.setattr("loopbasis.children.Child", start)
    monkeypatch.setattr(forest, "_unite", Kernel(forest._unite.function))
    return started


def unite():
    forest.components(3, lb.Graph([(0, 1), (1, 2)]).edges.astype("int32"))


@pytest.fixture
def one_rehearsal(monkeypatch):
    monkeypatch.setattr(filling, "REHEARSALS", {"unite": unite})


@pytest.mark.usefixtures("one_rehearsal")
def test_compile_fills_the_cache_and_leaves_no_process(run, children, tmp_path):
    status, out, err = run("compile")
    assert (status, out) == (0, f"1 kernels are ready in {tmp_path / 'cache' / 'loopbasis'}\n")
    assert "compiling" in err
    assert cache.is_cached(forest._unite.function)
    assert [child.returncode is not None for child in children] == [True]


@pytest.mark.usefixtures("one_rehearsal", "children")
def test_compile_says_when_nothing_can_be_kept(run, monkeypatch, tmp_path):
    monkeypatch.setattr("loopbasis.jit.compiler.store", lambda *_: False)
    status, _, err = run("compile")
    assert status == 2
    assert "1 of 1 kernels could not be kept" in err
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "roads.txt"))
    status, _, err = run("compile")
    assert (status, err.count("\n")) == (2, 1)
    assert "cannot write to" in err


def test_a_second_process_compiles_ahead_and_ends_with_its_parent(children, tmp_path):
    with ahead.AHEAD.expecting("uneven-records"), running("compiled"):
        assert not children
        unite()
        (child,) = children
        while len(list(tmp_path.rglob("*.bin"))) < 2:
            assert child.poll() is None
            time.sleep(0.05)
        child.stdin.close()  # as when the parent is killed
        assert child.wait() == 0
