"""An option that cannot apply is an error."""

import json

import networkx as nx
import pandas as pd
import pytest
from format_samples import ROAD_ROWS, workbook
from rdkit import Chem
from solids import ring

import loopbasis as lb

pytestmark = pytest.mark.usefixtures("run")
FRAME = pd.DataFrame(ROAD_ROWS[1:], columns=ROAD_ROWS[0])


@pytest.mark.parametrize(
    ("source", "option"),
    [
        *[
            ("roads.txt", {name: value})
            for name, value in [("sheet", "x"), ("weld", 3), ("member", "a"), ("dative", True)]
        ],
        *[
            ("torus.obj", {name: value})
            for name, value in [("directed", True), ("header", False), ("periodic", True)]
        ],
        ("roads.xlsx", {"delimiter": ";"}),
        (nx.cycle_graph(3), {"format": "csv"}),
        (nx.cycle_graph(3), {"columns": [1, 2]}),
        (nx.DiGraph([(0, 1)]), {"directed": False}),
        (FRAME, {"skip_rows": 1}),
        (Chem.MolFromSmiles("C1CC1"), {"pair_arcs": True}),
        (ring(), {"region": "air"}),
        (lb.Graph([(0, 1)]), {"weld": 0}),
        (lb.Graph([(0, 1)]), {"directed": True}),
        (lb.Mesh(*ring()).weld(), {"weld": False}),
    ],
)
def test_it_is_refused_by_name(source, option, tmp_path):
    (tmp_path / "roads.xlsx").write_bytes(workbook(a=ROAD_ROWS))
    with pytest.raises(lb.InputError, match=f"{next(iter(option))}=.* does not apply"):
        lb.read(source, **option)


def test_a_command_refuses_it(run):
    status, _, errors = run("cycles", "roads.txt", "--weld")
    assert (status, "(--weld 0.0) does not apply" in errors) == (2, True)


def test_in_a_batch_it_must_apply_to_some_input(tmp_path):
    with pytest.raises(lb.InputError, match=r"sheet=.* does not apply to any of the inputs"):
        lb.solve_batch(["roads.txt", "torus.obj"], "out.jsonl", sheet="x")
    assert not (tmp_path / "out.jsonl").exists()
    assert lb.solve_batch(["roads.txt", "torus.obj"], "out.jsonl", weld=0, header=True, workers=1) == (
        2,
        0,
        0,
    )
    lines = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    unused = {line["input"]: line["unused_options"] for line in lines}
    assert unused == {"roads.txt": {"weld": 0}, "torus.obj": {"header": True}}
