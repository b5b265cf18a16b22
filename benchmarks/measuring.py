"""How the benchmarks take times and memory."""

import multiprocessing
import re
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import loopbasis as lb
from loopbasis.jit.pace import PACE

_R = TypeVar("_R")

PACE.mode = "compiled"  # or small inputs would be timed as plain Python


def best_time(
    task: Callable[[], _R],
    patience: float = 1.5,
    least_runs: int = 1,
    clock: Callable[[], float] = time.perf_counter,
) -> tuple[float, _R]:
    """The least seconds of up to seven runs, fewer if they add up to `patience`, and the last result."""
    times: list[float] = []
    while True:
        start = clock()
        result = task()
        times.append(clock() - start)
        if len(times) == 7 or (sum(times) >= patience and len(times) >= least_runs):
            return min(times), result
        del result


def cpu_time(task: Callable[[], _R], patience: float = 1.5) -> tuple[float, _R]:
    """As `best_time`, in the processor's seconds."""
    return best_time(task, patience, 1, time.process_time)


def dijkstra_time(source: Any) -> tuple[int, float]:
    """The vertices, and D: one search from a vertex in each piece, under the better of two numberings."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components, dijkstra, reverse_cuthill_mckee

    count, ends = numbered(source)
    lengths = np.repeat(np.maximum(source.weights, 1e-300), 2)  # SciPy takes a zero for no edge
    given = csr_array((lengths, (ends.ravel(), ends[:, ::-1].ravel())), shape=(count, count))
    banded = reverse_cuthill_mckee(given, symmetric_mode=True)
    times = []
    for matrix in given, given[banded][:, banded]:
        seeds = np.unique(connected_components(matrix)[1], return_index=True)[1]
        times.append(best_time(partial(dijkstra, matrix, indices=seeds, min_only=True), 0.3)[0])
    return count, min(times)


def numbered(source: lb.Graph | lb.Mesh) -> tuple[int, Any]:
    """The number of vertices on edges, and the edges over those, numbered from 0."""
    if isinstance(source, lb.Mesh):
        used = np.zeros(source.edges.max() + 1, np.bool_)
        used[source.edges] = True
        return int(used.sum()), (np.cumsum(used, dtype=np.int32) - 1)[source.edges]
    labels, ends = np.unique(source.edges.ravel(), return_inverse=True)
    return len(labels), ends.astype(np.int32).reshape(-1, 2)


def traced_peak(task: Callable[[], object]) -> int:
    """The most bytes that it has allocated at once."""
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def peak_megabytes() -> float:
    """From Linux's own count, as `getrusage` would include the peak of the parent process."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) * 1024 / 1e6 if found else float("nan")


def forget_peak() -> None:
    """Count the peak from now on, so that making an input does not enter it."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def in_fresh_process(function: Callable[..., _R], *arguments: Any) -> _R:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(function, *arguments).result()
