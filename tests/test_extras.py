import re
import sys
import tomllib
from pathlib import Path

import pytest

import loopbasis as lb
from loopbasis import extras
from loopbasis.extras import EXTRAS, require

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]


def test_the_hints_name_what_the_extras_hold():
    declared = PROJECT["optional-dependencies"]
    assert declared["all"] == [f"loopbasis[{','.join(EXTRAS)}]"]
    for extra, packages in EXTRAS.items():
        assert tuple(re.match(r"[\w-]+", line)[0] for line in declared[extra]) == packages


def test_a_missing_extra_is_bad_input_and_a_failed_import(monkeypatch):
    monkeypatch.setitem(sys.modules, "plotly", None)
    with pytest.raises(
        lb.InputError, match=r"^drawing needs the extra 'view'.* pip install plotly"
    ) as caught:
        require("plotly", "view", "drawing")
    assert isinstance(caught.value, ImportError)


@pytest.mark.parametrize(
    ("python", "pip", "command"),
    [
        ("/a/.venv/bin/python", True, "/a/.venv/bin/python -m pip install plotly"),
        ("/a b/python", True, '"/a b/python" -m pip install plotly'),
        ("/a/python", None, "uv pip install plotly --python /a/python"),
    ],
)
def test_the_hint_installs_into_the_running_environment(monkeypatch, python, pip, command):
    monkeypatch.setitem(sys.modules, "plotly", None)
    monkeypatch.setattr(sys, "executable", python)
    monkeypatch.setattr(extras, "find_spec", lambda name: pip)
    monkeypatch.setattr("shutil.which", lambda name: name)
    with pytest.raises(lb.InputError, match=f": {re.escape(command)}$"):
        require("plotly", "view", "drawing")
