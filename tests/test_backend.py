"""The NetworkX backend, in new processes: NetworkX looks for backends as it is imported."""

import os
import re
import subprocess
import sys
import tomllib
from importlib.metadata import entry_points
from pathlib import Path

import pytest

CONVENTIONS = """
import sys, networkx as nx
assert not [name for name in sys.modules if name.startswith(("loopbasis", "numpy", "numba"))]
import pytest
nx.config.warnings_to_ignore.add("cache")

def weights(graph, weight=None, **backend):
    cycles = nx.minimum_cycle_basis(graph, weight, **backend)
    assert type(cycles) is list and all(type(cycle) is list for cycle in cycles)
    sides = [nx.utils.pairwise(cycle, cyclic=True) for cycle in cycles]
    return sorted(sum(graph[u][v].get(weight, 1) for u, v in pairs) for pairs in sides)

nx.minimum_cycle_basis(nx.cycle_graph(3))
assert "loopbasis.backend" in sys.modules, "the priority was not followed"
for seed in range(12):
    graph = nx.relabel_nodes(nx.gnm_random_graph(9, 14, seed), lambda v: f"v{v}" if v % 2 else (v,))
    graph.add_edge((0,), (0,))
    for at, (u, v) in enumerate(list(graph.edges)[::2]):
        graph[u][v]["km" if seed % 2 else 7] = 1 + at % 4
    for weight in None, "km", 7:
        assert weights(graph, weight, backend="loopbasis") == weights(graph, weight, backend="networkx")

graph = nx.complete_graph(4)
assert weights(graph, "km") == [3, 3, 3]
graph[0][1]["km"] = 9
assert weights(graph, "km") == [3, 3, 11], "a cached copy was used"
for kind in nx.DiGraph, nx.MultiGraph:
    with pytest.raises(nx.NetworkXNotImplemented):
        nx.minimum_cycle_basis(kind(graph), backend="loopbasis")
assert nx.minimum_cycle_basis(nx.Graph(), backend="loopbasis") == []
assert nx.girth(graph) == 3
graph[0][1]["km"] = float("inf")
assert len(nx.minimum_cycle_basis(graph, "km")) == 3, "NetworkX was not left to it"
"""

# These graphs have several minimum bases, and the tests accept only one.
PINNED = {
    "test_weighted_diamond",
    "test_petersen_graph",
    "test_gh6787_and_edge_attribute_names",
}


@pytest.fixture
def python(tmp_path):
    """Run Python with the backend registered, even from a checkout that is not installed."""
    paths = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    if not entry_points(group="networkx.backends", name="loopbasis"):
        project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
        [(name, module)] = project["entry-points"]["networkx.backends"].items()
        (folder := tmp_path / "checkout-0.dist-info").mkdir()
        (folder / "METADATA").write_text("Name: checkout\nVersion: 0\n")
        (folder / "entry_points.txt").write_text(f"[networkx.backends]\n{name} = {module}\n")
        paths.append(str(tmp_path))

    def run(*arguments, **variables):
        environment = os.environ | variables | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, paths))}
        return subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


def test_it_keeps_the_conventions_and_costs_the_import_nothing(python):
    result = python("-c", CONVENTIONS, NETWORKX_BACKEND_PRIORITY="loopbasis")
    assert result.returncode == 0, result.stderr


def test_networkx_own_tests_pass(python):
    module = "networkx.algorithms.tests.test_cycles"
    result = python(
        *("-m", "pytest", "-rA", "-p", "no:cacheprovider", "--pyargs", module, "-k", "TestMinimumCycleBasis"),
        NETWORKX_TEST_BACKEND="loopbasis",
        NETWORKX_FALLBACK_TO_NX="True",
    )
    outcomes = {
        name: word for word, name in re.findall(r"^([A-Z]+) \S*::(test_\w+)", result.stdout, re.MULTILINE)
    }
    assert len(outcomes) > len(PINNED), result.stdout + result.stderr
    assert {name for name, word in outcomes.items() if word != "PASSED"} <= PINNED
