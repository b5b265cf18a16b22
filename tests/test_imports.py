"""No files of the source import each other in a circle, not even within functions or for types alone."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import loopbasis


def in_order(package):
    files = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for path in package.rglob("*.py")
    }

    def imported(path):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                yield from (name if name in files else node.module for name in inner)

    needs = {name: files.keys() & imported(path) for name, path in files.items()}
    return list(TopologicalSorter(needs).static_order())


def test_the_source_has_an_order():
    order = in_order(Path(loopbasis.__file__).parent)
    assert order.index("loopbasis.jit.cache") < order.index("loopbasis.api.solve")


def test_a_circle_is_noticed(tmp_path):
    (tmp_path / "a.py").write_text(f"def f():\n    from {tmp_path.name} import b")
    (tmp_path / "b.py").write_text(f"from {tmp_path.name}.a import f")
    with pytest.raises(CycleError):
        in_order(tmp_path)
