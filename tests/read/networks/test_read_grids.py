import io
import re
from pathlib import Path

import numpy as np
import pypsa
import pytest
import wntr
from kirchhoff import flows_of

import loopbasis as lb

pytestmark = pytest.mark.filterwarnings("ignore:::(pypsa|wntr)")
NET3 = Path(wntr.__file__).parent / "library" / "networks" / "Net3.inp"


def test_pypsas_flows():
    rng, network, buses = np.random.default_rng(0), pypsa.Network(), np.arange(20).astype(str)
    network.add("Bus", buses)
    tails = rng.integers(20, size=12)
    heads = (tails + rng.integers(1, 20, 12)) % 20
    network.add("Transformer", buses[:12], bus0=buses[tails], bus1=buses[heads], x=rng.random(12), s_nom=1)
    network.add("Line", buses[::-1], bus0=buses, bus1=np.roll(buses, 1), x=rng.random(20), length=7)
    network.add("Link", "controlled", bus0="0", bus1="9")
    network.add("Generator", "slack", bus="3")
    network.add("Load", buses, bus=buses, p_set=10)
    network.lines.loc["4", "active"] = False
    network.lpf()
    basis = lb.minimum_cycle_basis(network)
    assert len(basis) == 12
    assert basis.source.origins.tolist()[19:21] == [("Line", "0"), ("Transformer", "0")]
    assert lb.read(network, "length").weights.tolist() == [7] * 20 + [0] * 12
    reactances = np.r_[network.lines.x_pu_eff, network.transformers.x_pu_eff]
    theirs = np.r_[
        network.lines_t.p0.iloc[0].reindex(network.lines.index).fillna(0), network.transformers_t.p0.iloc[0]
    ]
    assert np.allclose(flows_of(basis, reactances, network.buses_t.p.iloc[0].to_dict()), theirs)
    network.set_scenarios(["dry", "wet"])
    with pytest.raises(lb.InputError, match="scenarios"):
        lb.read(network)


def test_the_losses_of_head_cancel_round_each_loop(tmp_path):
    network = wntr.network.WaterNetworkModel(str(NET3))
    network.options.time.duration = 0
    results, basis = wntr.sim.WNTRSimulator(network).run_sim(), lb.minimum_cycle_basis(network)
    heads, links = results.node["head"].iloc[0], list(map(network.get_link, network.link_name_list))
    assert basis.source.origins.tolist() == network.link_name_list
    losses = [heads[link.start_node_name] - heads[link.end_node_name] for link in links]
    assert np.allclose(basis.to_sparse() @ losses, 0)
    assert len(basis) == 22  # of 23, but the pump's bypass is closed
    assert not basis.to_sparse()[:, [network.link_name_list.index("330")]].nnz
    basis.save(tmp_path / "loops.json")
    assert list(lb.load(tmp_path / "loops.json", NET3)) == list(basis)
    assert lb.read(NET3, "length").weights.tolist() == [getattr(link, "length", 0) for link in links]


PIPES = """[JUNCTIONS]
 a 0 ; café
 b 0
[PIPES]
 one a b 100 300 100 0 Open
 two b a 120 300 100 0 Open
[OPTIONS]
 Units LPS
[END]
"""


def test_opposite_pipes_stay_two():
    text = PIPES.replace("\n", "\r\n").encode("cp1252")
    assert lb.systole(lb.read(io.BytesIO(text), "length", format="inp")).weight == 220


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (PIPES.replace("two b", "two c"), {}, "not a valid EPANET file"),
        (PIPES.replace("two", "one"), {}, "'one'"),
        (PIPES.replace("PIPES", "CONDUITS"), {}, "SWMM"),
        (PIPES, {"weld": 1}, "does not apply"),
    ],
)
def test_bad_files_stop(text, options, words):
    with pytest.raises(lb.InputError, match=words):
        lb.read(io.StringIO(text), format="inp", **options)


def test_a_file_of_epanet_2_3_and_one_without_options():
    text = NET3.read_text()
    newer = text.replace("[STATUS]", "[LEAKAGE]\n;Pipe Area [mm2]\n20 1 0\n\n[STATUS]")
    newer = newer.replace("[OPTIONS]", "[OPTIONS]\n BACKFLOW ALLOWED    YES")
    expected = lb.minimum_cycle_basis(NET3, "length").total_weight
    for changed in newer, re.sub(r"\[OPTIONS\][^[]*", "", text):
        network = lb.read(io.StringIO(changed), "length", format="inp")
        assert lb.minimum_cycle_basis(network).total_weight == expected


@pytest.mark.parametrize(("setting", "rank"), [("0", 0), ("0.5", 1)])
def test_a_pump_that_stands_still_is_closed(setting, rank):
    text = "[JUNCTIONS]\na 0\nb 0\n[PIPES]\none a b 1 1 1 0 Open\n[PUMPS]\ntwo a b POWER 1\n"
    text += f"[OPTIONS]\nUnits LPS\n[STATUS]\ntwo {setting}\n"
    assert len(lb.minimum_cycle_basis(lb.read(io.StringIO(text), format="inp"))) == rank
