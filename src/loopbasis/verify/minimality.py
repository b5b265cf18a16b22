"""The proof that no cycle below a bound meets a support vector oddly. `docs/proof.md` gives the argument.

Call such a cycle *bad*. It passes both ends of some edge of the vector. A vertex is *cleared* once no bad
cycle can pass it, and the proof is done when each of the vector's edges has a cleared end.

To clear a *run* of vertices, grow shortest paths from all of it, and give each vertex the parity of its path.
An edge is *odd* if its own parity and its two ends' add up to one. A bad cycle has an odd edge uv, as the
ends' parities cancel. If the cycle passes the run, it weighs at least d(u) + w(uv) + d(v). So the run is
cleared if that sum reaches the bound for every odd edge. If not, and the run is one vertex, the edge closes
a bad cycle.

A longer run that fails is cleared in parts, among its *suspects* alone. These are the vertices on some walk
below the bound that leaves the run, crosses an odd edge and returns, as a bad cycle through the run does.
"""

import math
from typing import NamedTuple

import numpy as np

from loopbasis.arrays import Flags, Floats, Ints, Longs
from loopbasis.jit.decorators import helper, kernel, natural
from loopbasis.kernels.dijkstra import Tree, fundamental_cycle, network_of, new_tree
from loopbasis.kernels.heap import new_heap, pop, push
from loopbasis.model.homology import Classes
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.progress import Report
from loopbasis.verify.support_vectors import Block, blocks_of

STEPS_PER_CALL = 1_000_000  # vertices reached between two chances to see Ctrl-C
SMALL_BALL = 1000  # where a search reaches fewer vertices than this, longer runs do not pay


class Darts(NamedTuple):
    """Those that leave v are start[v] to start[v + 1]."""

    start: Longs
    number: Ints  # twice the edge, plus the end that it leaves
    head: Ints
    weight: Floats


class Marks(NamedTuple):
    """The words have a bit for each vector of a block. All but `held` are per vertex."""

    held: Longs  # per edge
    cleared: Longs
    parity: Longs
    preferred: Flags  # an edge with one such end is cleared there
    in_runs: Ints  # how many of the failed runs that are being cleared hold the vertex
    suspected: Ints  # how many of them suspect it


class Task(NamedTuple):
    """Seeds to clear, inside `depth` failed runs. A bad cycle through a seed keeps to their suspects."""

    seeds: Ints
    bits: int
    bounds: Floats  # per bit, in increasing order
    depth: int
    small_ball: int


def lighter_cycle(data: SkeletonArrays, classes: Classes, bounds: Floats, report: Report) -> list[int] | None:
    """The edges of a cycle that is odd on the support vector of some cycle i, and lighter than bounds[i]."""
    clearing = _Clearing(data, classes.on_cycles, int(np.count_nonzero(bounds > 0)), report)
    return next(filter(None, map(clearing.bad_cycle, blocks_of(classes, bounds))), None)


class _Clearing:
    def __init__(self, data: SkeletonArrays, preferred: Flags, total: int, report: Report) -> None:
        network = network_of(data.vertex_count, data.ends, data.weights)
        start, number = network.leaving
        self._darts = Darts(start, number, network.tails[number ^ 1], network.weights[number >> 1])
        self._out = new_tree(network)
        self._back = new_tree(network)._replace(heap=new_heap(2 * len(number)))  # darts may be queued twice
        held = np.zeros(len(data.ends), np.int64)
        cleared, parity = np.zeros((2, data.vertex_count), np.int64)
        in_runs, suspected = np.zeros((2, data.vertex_count), np.int32)
        self._marks = Marks(held, cleared, parity, preferred, in_runs, suspected)
        self._ends, self._done, self._total, self._report = data.ends, 0, total, report

    def bad_cycle(self, block: Block) -> list[int] | None:
        np.bitwise_or.at(self._marks.held, block.edges, block.words)
        seeds, counts = np.unique(self._ends[block.edges], return_counts=True)
        seeds = seeds[np.argsort(-counts, kind="stable")]
        if (edge := self._clear(Task(seeds, -1, block.bounds, 0, SMALL_BALL), 1)) >= 0:
            return fundamental_cycle(self._out, self._ends, edge)
        self._marks.held[block.edges] = self._marks.cleared[seeds] = 0
        self._done += len(block.bounds)
        self._report(self._done, self._total)
        return None

    def _clear(self, task: Task, size: int) -> int:
        """Returns the edge that closes a bad cycle in the tree, or else -1."""
        marks, at = self._marks, 0
        while at < len(task.seeds):
            self._report(self._done, self._total)
            at, size, run, bits, edge, count = _clear_runs(
                self._darts, marks, task, at, size, self._out, self._back
            )
            if run == 1:
                return edge
            if run:
                seeds, suspects = self._out.order[:run].copy(), self._back.order[:count].copy()
                marks.in_runs[seeds] += 1
                marks.suspected[suspects] += 1
                parts = task._replace(seeds=seeds, bits=bits, depth=task.depth + 1)
                if (edge := self._clear(parts, (run + 3) // 4)) >= 0:
                    return edge
                marks.in_runs[seeds] -= 1
                marks.suspected[suspects] -= 1
        return -1


@kernel
def _clear_runs(
    darts: Darts, marks: Marks, task: Task, at: int, size: int, out: Tree, back: Tree
) -> tuple[int, int, int, int, int, int]:
    """Clear the seeds from `at` on, until a run fails. Runs grow from `size` while that saves searches.

    Returns the next seed and size. After a failure, the rest are the run's length in `out.order`, the vectors
    for which it failed, an odd edge below its bound, and the number of suspects in `back.order`.
    """
    steps = 0
    while at < len(task.seeds) and steps < STEPS_PER_CALL:
        bits = _open_bits(darts, marks, task, task.seeds[at])
        if bits == 0:
            at += 1
            continue
        run = _gather_run(darts, marks, task, task.seeds[at], bits, size, out)
        reached = _grow(darts, marks, task, bits, run, out)
        failed, edge, queued = _light_odd_edges(darts, marks, task, bits, reached, out, back)
        suspects = _suspects(darts, _largest(task.bounds, failed), queued, out, back) if failed else 0
        for i in range(run):
            v = out.order[i]
            marks.cleared[v] |= bits & ~failed if back.distance[v] < math.inf else bits
        _forget(out, reached)
        _forget(back, suspects)
        size = 1 if reached < task.small_ball else max(size, 2 * run) if 4 * suspects < reached else run // 2
        if failed:
            return at, size, run, failed, edge, suspects
        steps += reached
    return at, size, 0, 0, -1, 0


@helper
def _open_bits(darts: Darts, marks: Marks, task: Task, u: int) -> int:
    """The task's vectors with an edge at u that has no cleared end, and is not left to its other end."""
    wanted: int = task.bits & ~marks.cleared[u]
    if wanted == 0 or marks.in_runs[u] < task.depth:
        return 0
    bits = 0
    for dart in range(natural(darts.start[u]), natural(darts.start[u + 1])):
        v = natural(darts.head[dart])
        if marks.preferred[u] or not marks.preferred[v]:
            bits |= marks.held[natural(darts.number[dart] >> 1)] & ~marks.cleared[v]
    return wanted & bits


@helper
def _gather_run(darts: Darts, marks: Marks, task: Task, seed: int, bits: int, size: int, out: Tree) -> int:
    """Start the tree with up to `size` connected vertices that are open for `bits` alone; count them."""
    out.order[0], out.distance[seed], out.entry[seed], marks.parity[seed] = seed, 0.0, -1, 0
    done, run = 0, 1
    while done < run < size:
        u, done = out.order[done], done + 1
        for dart in range(darts.start[u], darts.start[u + 1]):
            v = darts.head[dart]
            theirs = _open_bits(darts, marks, task, v) if run < size and out.distance[v] > 0 else 0
            if theirs and theirs & bits == theirs:
                out.order[run], out.distance[v], run = v, 0.0, run + 1
                marks.parity[v] = marks.parity[u] ^ marks.held[darts.number[dart] >> 1]
    return run


@helper
def _grow(darts: Darts, marks: Marks, task: Task, bits: int, run: int, out: Tree) -> int:
    """Dijkstra from the run to half the bound, through suspects that are not cleared. Counts the reached."""
    radius, size, reached = _largest(task.bounds, bits) / 2, 0, run
    for i in range(run):
        size = push(out.heap, size, 0.0, out.order[i])
    while size:
        here, u, size = pop(out.heap, size)
        if here > out.distance[u]:
            continue
        for dart in range(natural(darts.start[u]), natural(darts.start[u + 1])):
            v, there = natural(darts.head[dart]), here + darts.weight[dart]
            if there >= out.distance[v] or there > radius:
                continue
            if marks.suspected[v] == task.depth and bits & ~marks.cleared[v]:
                reached = _lower(out, reached, v, there)
                out.entry[v] = darts.number[dart]
                marks.parity[v] = marks.parity[u] ^ marks.held[natural(darts.number[dart] >> 1)]
                size = push(out.heap, size, there, v)
    return reached


@helper
def _light_odd_edges(
    darts: Darts, marks: Marks, task: Task, bits: int, reached: int, out: Tree, back: Tree
) -> tuple[int, int, int]:
    """The vectors that have an odd edge below their bound, one such edge, and how many heads it has queued.

    Those are the heads of these edges in both directions, each keyed by the walk that has crossed to it.
    """
    failed, edge, size = 0, -1, 0
    for i in range(reached):
        u = natural(out.order[i])
        for dart in range(natural(darts.start[u]), natural(darts.start[u + 1])):
            v, there = natural(darts.head[dart]), out.distance[u] + darts.weight[dart]
            odd = (marks.parity[u] ^ marks.held[natural(darts.number[dart] >> 1)] ^ marks.parity[v]) & bits
            if odd and out.distance[v] < math.inf and there + out.distance[v] < _largest(task.bounds, odd):
                failed, edge = failed | odd, darts.number[dart] >> 1
                size = push(back.heap, size, there, v)
    return failed, edge, size


@helper
def _suspects(darts: Darts, bound: float, size: int, out: Tree, back: Tree) -> int:
    """Dijkstra onward from the queued walks, while they can return to the run below the bound."""
    count = 0
    while size:
        here, u, size = pop(back.heap, size)
        if back.distance[u] < math.inf:
            continue
        count = _lower(back, count, u, here)
        for dart in range(natural(darts.start[u]), natural(darts.start[u + 1])):
            v, there = natural(darts.head[dart]), here + darts.weight[dart]
            if back.distance[v] == math.inf and there + out.distance[v] < bound:
                size = push(back.heap, size, there, v)
    return count


@helper
def _lower(tree: Tree, count: int, v: int, distance: float) -> int:
    """Set a distance. A new vertex joins the `count` in `tree.order`, and the new count is returned."""
    if tree.distance[v] == math.inf:
        tree.order[count], count = v, count + 1
    tree.distance[v] = distance
    return count


@helper
def _forget(tree: Tree, count: int) -> None:
    for i in range(count):
        tree.distance[tree.order[i]] = math.inf


@helper
def _largest(bounds: Floats, bits: int) -> float:
    """The largest bound among these vectors, which is the last one's."""
    bit = len(bounds) - 1
    while not bits >> bit & 1:
        bit -= 1
    bound: float = bounds[bit]
    return bound
