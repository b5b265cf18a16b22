"""Whatever befalls the cache, or Numba's internals, costs only time."""

import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from processes import python

import loopbasis
from loopbasis.jit import cache, compiler
from loopbasis.jit.decorators import Kernel, running
from loopbasis.kernels import forest

ONE_KERNEL = """
import numpy as np
from loopbasis.jit import compiler
from loopbasis.kernels import forest
store = compiler.store
compiler.store = lambda *arguments: print("compiled") or store(*arguments)
assert forest.components(3, np.array([[1, 2]], np.int32)).tolist() == [0, 1, 1]
"""


@pytest.fixture
def root(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return tmp_path / "loopbasis"


@pytest.fixture
def compiles(monkeypatch, root):
    """Calls a kernel as a new process would, checks its result, and gives the number of compiles."""

    def compiles():
        stored = []
        monkeypatch.setattr(compiler, "store", lambda *given: stored.append(cache.store(*given)))
        monkeypatch.setattr(forest, "_unite", Kernel(forest._unite.function))
        with running("compiled"):
            assert forest.components(3, np.array([[1, 2]], np.int32)).tolist() == [0, 1, 1]
        return len(stored)

    return compiles


def test_each_kind_of_damage_costs_one_compile(compiles, root):
    assert [compiles(), compiles()] == [1, 0]
    (file,) = root.rglob("*.bin")
    whole = file.read_bytes()
    half = len(whole) // 2
    damaged = {
        "cut short": whole[:half],
        "empty": b"",
        "zeroed": bytes(len(whole)),
        "partly zeroed": whole[:half].ljust(len(whole), b"\0"),
        "one bit": whole[:half] + bytes([whole[half] ^ 1]) + whole[half + 1 :],
    }
    for kind, content in damaged.items():
        file.write_bytes(content)
        assert [compiles(), compiles()] == [1, 0], kind
    shutil.rmtree(root)
    assert [compiles(), compiles()] == [1, 0]


def test_a_read_only_cache_is_read(compiles, monkeypatch, root):
    compiles()
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions would not stop the superuser
    assert compiles() == 0
    (file,) = root.rglob("*.bin")
    file.write_bytes(b"")
    assert compiles() == 1
    assert file.read_bytes() == b""


def test_it_runs_where_no_cache_can_be_made(compiles, root):
    root.touch()
    assert [compiles(), compiles()] == [1, 1]


def test_a_full_disk_leaves_nothing_behind(compiles, monkeypatch, root):
    def fail(path, _):
        path.touch()
        raise OSError("no space left")

    monkeypatch.setattr(Path, "write_bytes", fail)
    assert compiles() == 1
    assert {path.name for path in root.glob("*/*")} <= {"lock"}


def test_old_versions_go_and_other_folders_stay(compiles, root):
    digits = "0123456789abcdef"
    gone = {f"kernels.forest._unite-{digits}": 40, f"no.module.kernel-{digits}": 40}
    gone |= {f"kernels.walks._walk-{version:016}": 3 for version in range(20, 25)}
    kept = {f"kernels.walks._walk-{version:016}": 2 for version in range(cache.VERSIONS_KEPT)}
    kept |= {"someone's": 400}
    for name, days in (gone | kept).items():
        (root / name).mkdir(parents=True)
        os.utime(root / name, (time.time() - days * cache.DAY,) * 2)
    compiles()
    assert {path.name for path in root.iterdir()} & set(gone | kept) == set(kept)


@pytest.mark.parametrize("internal", ["_rebuild", "_reduce"])
def test_changed_internals_of_numba_cost_the_cache(internal, compiles, monkeypatch):
    monkeypatch.delattr(f"numba.core.compiler.CompileResult.{internal}")
    assert compiles() == compiles()


def test_processes_that_start_together_compile_a_kernel_once(tmp_path):
    def output(_):
        return python("-c", ONE_KERNEL, NUMBA_CACHE_DIR=tmp_path, LOOPBASIS_KERNELS="compiled").stdout

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(output, range(2))) == ["", "compiled\n"]


def test_a_version_follows_what_a_kernel_imports(monkeypatch, tmp_path):
    package = shutil.copytree(Path(loopbasis.__file__).parent, tmp_path / "package")
    monkeypatch.setattr(cache, "_PACKAGE", package)
    monkeypatch.setattr(cache, "_source_of", cache._source_of.__wrapped__)

    def version():
        return cache._source_key.__wrapped__("loopbasis.kernels.forest")

    assert version() is None  # the files are newer than this process, which may be running older code
    monkeypatch.setattr(cache, "STARTED", time.time() + cache.DAY)
    # heap.py is not imported; decorators.py is, and compiler.py through it.
    for name, matters in [
        ("kernels/heap.py", False),
        ("kernels/forest.py", True),
        ("jit/decorators.py", True),
        ("jit/compiler.py", True),
    ]:
        before = version()
        with (package / name).open("a") as file:
            file.write("# changed\n")
        assert (version() != before) == matters, name
