"""The package imports each public name when it is first used."""

import inspect

import pytest
from processes import python

import loopbasis as lb

FUNCTIONS_WIN = """
import importlib, inspect, pkgutil, sys
import loopbasis as lb
assert "numpy" not in sys.modules
names = sorted({module.name for module in pkgutil.iter_modules(lb.__path__)} & set(lb.__all__))
assert {"read", "verify"} <= set(names)
if sys.argv[1] == "functions first":
    [getattr(lb, name) for name in names]
for name in names:
    importlib.import_module(f"loopbasis.{name}")
from loopbasis import *
assert all(inspect.isfunction(getattr(lb, name)) and getattr(lb, name) is globals()[name] for name in names)
"""


@pytest.mark.parametrize("order", ["functions first", "folders first"])
def test_functions_win_over_folders_of_their_names(order):
    python("-c", FUNCTIONS_WIN, order)


def test_every_name_is_listed_and_has_its_object():
    assert set(lb.__all__) <= set(dir(lb))
    named = {name: value for name in lb.__all__ if inspect.isfunction(value := getattr(lb, name))}
    assert [function.__name__ for function in named.values()] == list(named)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'nothing'"):
        lb.nothing  # noqa: B018
