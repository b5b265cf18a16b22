import math

import pytest

from loopbasis.search import engine, sweep
from loopbasis.search.tuning import Tuning

# Thresholds under which small inputs take the paths that large ones do.
SMALL_STEPS = {"round_steps": 0, "pilot_roots": 2, "task_steps": 20, "wave_tasks": 2, "threaded_edges": 30}
STRATEGIES = {
    "default": Tuning(),
    "sweep": Tuning(**SMALL_STEPS, branch_cost=math.inf),
    "sweep with few candidates": Tuning(**SMALL_STEPS, branch_cost=math.inf, candidates_per_edge=0.03),
    "sweep, packed": Tuning(**SMALL_STEPS, branch_cost=math.inf, removal_steps=1, packing_ratio=0),
    "branch": Tuning(),
    "branch, packed": Tuning(removal_steps=1, packing_ratio=0, branch_batch=3),
    "one round, then branch": Tuning(**SMALL_STEPS, branch_cost=math.inf, branch_batch=1),
}


@pytest.fixture(params=STRATEGIES)
def strategy(request, monkeypatch):
    """Run the test once for each way through the engine."""
    name, next_round = request.param, sweep.Sweep.next_round
    monkeypatch.setattr(engine, "TUNING", STRATEGIES[name])
    if name.startswith("sweep"):
        monkeypatch.setattr(engine, "BranchAndBound", None)
    elif name.startswith("branch"):
        monkeypatch.setattr(sweep.Sweep, "next_round", lambda self: None)
    elif name.startswith("one round"):
        monkeypatch.setattr(sweep.Sweep, "next_round", lambda self: None if self.floor else next_round(self))
    return name
