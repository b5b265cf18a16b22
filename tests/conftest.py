import itertools
import math
import os
import signal
import sys

import pytest

from loopbasis import cli, shapes
from loopbasis.jit.decorators import running
from loopbasis.jit.pace import PACE
from loopbasis.search import engine
from loopbasis.search.branch.many_vectors import Batches
from loopbasis.search.sweep.plan_rounds import Sweep
from loopbasis.search.tuning import Tuning

# Inputs here are so small that they would rarely reach machine code. Child processes choose for themselves.
PACE.mode = os.environ.get("LOOPBASIS_KERNELS") or "compiled"

# A shell's background jobs ignore Ctrl-C, and so would the tests of it and their children.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Thresholds under which small inputs take the paths that large ones do.
SMALL_STEPS = {"round_steps": 0, "pilot_roots": 2, "task_steps": 20, "wave_tasks": 2, "threaded_edges": 30}
SMALL_STEPS |= {"small_steps": -1, "spare_candidates": 0, "many_ties": 2, "first_fill": 0}
NO_DETOURS = {"detour_credit": -(10**9), "thin_share": 1, "zero_share": math.inf}
CLUSTERS = {"cluster_ball": 0, "cluster_steps": 0, "cluster_share": 1, "cluster_radius": 0.5}
CLUSTERS |= {"tried_passes": math.inf}
SCATTERED = {"tied_surplus": 0, "tried_passes": 0, "scatter_cost": 0, "cheaper_share": 2}
GUIDED = {"guided_passes": 0, "guide_share": 2, "guided_roots": math.inf}
PACKED = {"removal_steps": 1, "packing_ratio": 0, "support_share": 0, "detour_steps": 4}
BRANCH = {"small_steps": -1, "branch_cost": 0}
CROOKED = {"crooked_share": 0, "crooked_nodes": 1}
DENSE = {"dense_degree": 0, "pivot_share": 0, "tied_share": 1}
TIES = {"tied_surplus": 0.1, "tried_passes": 0, "spared_share": 1, "pilot_roots": 4}
MERGED = {"zero_share": 0, "detour_credit": -(10**9)}
FILTERED = {"many_missing": 0, "some_missing": 0, "detour_share": 0}
PIVOTS = {"pivot_passes": 0, "pivot_rounds": 1e9, "own_share": 0}
LANDMARKS = PIVOTS | {"landmark_passes": 0, "landmark_gain": 1e-6}
STRATEGIES = {
    "default": Tuning(),
    "sweep": Tuning(**NO_DETOURS, **SMALL_STEPS, branch_cost=math.inf),
    "sweep with few candidates": Tuning(
        **NO_DETOURS, **SMALL_STEPS, branch_cost=math.inf, candidates_per_edge=0.03
    ),
    "sweep in clusters": Tuning(**NO_DETOURS, **SMALL_STEPS, **CLUSTERS, branch_cost=math.inf),
    "sweep in clusters, few candidates": Tuning(
        **SMALL_STEPS, **CLUSTERS, branch_cost=math.inf, candidates_per_edge=0.05
    ),
    "sweep, scattered": Tuning(**NO_DETOURS, **SMALL_STEPS, **SCATTERED, branch_cost=math.inf),
    "sweep, in the fastest way along guides": Tuning(
        **NO_DETOURS, **SMALL_STEPS, **CLUSTERS | {"tried_passes": 0}, **GUIDED, branch_cost=math.inf
    ),
    "sweep, past ties": Tuning(**NO_DETOURS, **SMALL_STEPS | TIES, branch_cost=math.inf),
    "zeros merged": Tuning(**SMALL_STEPS, **MERGED),
    "sweep, packed": Tuning(**SMALL_STEPS, **PACKED, branch_cost=math.inf),
    "sweep, dense": Tuning(**NO_DETOURS, **SMALL_STEPS, **DENSE, branch_cost=math.inf),
    "sweep, dense, in clusters and packed": Tuning(
        **SMALL_STEPS, **DENSE, **CLUSTERS, **PACKED, branch_cost=math.inf, candidates_per_edge=0.05
    ),
    "sweep after pivots": Tuning(**NO_DETOURS, **SMALL_STEPS, **PIVOTS, branch_cost=math.inf),
    "sweep after pivots by landmarks": Tuning(**NO_DETOURS, **SMALL_STEPS, **LANDMARKS, branch_cost=math.inf),
    "pivots after some rounds, packed": Tuning(**SMALL_STEPS, **PACKED, **PIVOTS | {"pivot_passes": 3}),
    "branch after pivots": Tuning(**NO_DETOURS, **BRANCH, **PIVOTS),
    "filtered": Tuning(**SMALL_STEPS, **FILTERED, slow_passes=0),
    "filtered after pivots": Tuning(**SMALL_STEPS, **FILTERED, **PIVOTS, slow_passes=0),
    "branch": Tuning(**NO_DETOURS, **BRANCH),
    "branch, packed": Tuning(**PACKED, **BRANCH, branch_batch=3, threaded_edges=30),
    "branch in parts": Tuning(**NO_DETOURS, **BRANCH, shared_nodes=1, wave_parts=3, first_slack=1.01),
    "branch, straightened": Tuning(**NO_DETOURS, **BRANCH, **CROOKED, branch_batch=3),
    "both in turn": Tuning(**SMALL_STEPS, **CROOKED, branch_batch=2, detour_credit=40),
    "both in turn, dense or filtered": Tuning(
        **NO_DETOURS, **SMALL_STEPS, **DENSE, **FILTERED, slow_passes=8, stuck_passes=8
    ),
}


@pytest.fixture(params=STRATEGIES)
def strategy(request, monkeypatch):
    """Run the test once for each way through the engine. A search that is not wanted cannot run."""
    name = request.param
    monkeypatch.setattr(engine, "TUNING", STRATEGIES[name])
    if name.startswith("sweep"):
        monkeypatch.delattr(Batches, "run")
    elif name.startswith("branch"):
        monkeypatch.delattr(Sweep, "run")
    elif name.startswith("both in turn"):
        turns = itertools.cycle([True, True, True, False, False, False, False])
        monkeypatch.setattr(Batches, "beat", lambda self, plan: next(turns))
    return name


@pytest.fixture
def use(monkeypatch):
    """A function that switches to the strategy of that name."""
    return lambda name: monkeypatch.setattr(engine, "TUNING", STRATEGIES[name])


@pytest.fixture(params=["compiled", "python"])
def both_ways(request):
    """Run the test with kernels as machine code, and as plain Python."""
    with running(request.param):
        yield


ROADS = "from to km\nOslo Bergen 463\nBergen Ås 480\nÅs Oslo 30\n"


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Run a command in a folder with a graph and a mesh. Gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.txt").write_text(ROADS, encoding="utf-8")
    vertices, faces = shapes.torus(6, 7)
    rows = [f"v {x} {y} {z}" for x, y, z in vertices] + [f"f {a} {b} {c}" for a, b, c in faces + 1]
    (tmp_path / "torus.obj").write_text("\n".join(rows))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["loopbasis", *arguments])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return stopped.value.code or 0, *capsys.readouterr()

    return run
