"""Users' programs pass a strict type check, and their mistakes fail it."""

import doctest
import re
import typing

import pytest
from mypy import api
from test_examples import BLOCK, PAGES, ROOT

import loopbasis as lb

RIGHT = """
from typing import assert_type
import loopbasis as lb

def total(basis: lb.Basis, weight: lb.Weight, method: lb.Method) -> float:
    return lb.minimum_cycle_basis(basis.source, weight, method=method).total_weight

graph = lb.Graph([(0, 1)])
assert_type(lb.read("a.msh", region="air"), lb.Mesh).vertices
assert_type(lb.minimum_cycle_basis(graph).source, lb.Graph).origins
assert_type(lb.ring_families(graph).source, lb.Graph)
lb.minimum_cycle_basis("roads.csv").source.origins
lb.load("loops.json").total_weight
"""
WRONG = [
    'lb.minimum_cycle_basis("a.csv", method="serach")',
    'lb.solve_batch("a.csv", "a.jsonl", problem="ring")',
    'lb.verify("a.csv", "a.json", problem="cycle")',
    'lb.read("a.csv", colums=[1, 2])',
    "lb.minimum_cycle_basis(lb.Graph([(0, 1)])).source.faces",
]


def examples_of(page):
    blocks = (
        re.sub(f"(?m)^{block[1]}", "", block[3]) for block in BLOCK.finditer(page) if block[2] == "python"
    )
    parser = doctest.DocTestParser()
    return "".join("".join(each.source for each in parser.get_examples(body)) or body for body in blocks)


@pytest.fixture(scope="module")
def faults(tmp_path_factory):
    """The lines of one run of mypy. Other libraries' own types are not our concern."""
    folder = tmp_path_factory.mktemp("typed")
    programs = {"right": RIGHT, "wrong": "\n".join(["import loopbasis as lb", *WRONG])}
    for path in PAGES:
        programs["page_" + re.sub(r"\W", "_", str(path.relative_to(ROOT)))] = examples_of(
            path.read_text("utf-8")
        )
    for name, text in programs.items():
        (folder / f"{name}.py").write_text(text, "utf-8")
    settings = ["--config-file", str(ROOT / "pyproject.toml"), "--cache-dir", str(folder / "cache")]
    output, errors, _ = api.run([*settings, "--strict", "--follow-imports=silent", str(folder)])
    assert not errors
    return re.findall(r"(?m)(\w+)\.py:(\d+): error: (.*)", output)


def test_the_manuals_examples_pass(faults):
    assert [fault for fault in faults if fault[0] != "wrong"] == []


def test_each_mistake_fails(faults):
    assert {int(line) for name, line, _ in faults if name == "wrong"} == set(range(2, 2 + len(WRONG)))


def test_our_types_in_public_signatures_are_exported():
    values = [getattr(lb, name) for name in lb.__all__]
    members = [vars(kind).items() for kind in values if isinstance(kind, type)]
    public = values + [
        getattr(item, "fget", item) for items in members for name, item in items if name[0] != "_"
    ]
    annotated = (item for value in public for item in getattr(value, "__annotations__", {}).items())
    pending = [kind for name, kind in annotated if name[0] != "_"]
    for kind in pending:
        pending += typing.get_args(kind)
    ours = {kind for kind in pending if isinstance(kind, type) and kind.__module__.startswith("loopbasis")}
    assert {kind.__name__ for kind in ours} - set(lb.__all__) == set()
