import copy
import io
from pathlib import Path

import numpy as np
import pandapower as pp
import pandapower.networks
import pypsa
import pytest
import wntr
from scipy import sparse

import loopbasis as lb

pytestmark = pytest.mark.filterwarnings("ignore:::(pandapower|pypsa|wntr)")
NET3 = Path(wntr.__file__).parent / "library" / "networks" / "Net3.inp"


def flows_of(basis, reactances, supplies):
    """By Kirchhoff's two laws. `supplies` says what enters the branches at each vertex that has any."""
    edges = basis.source.edges.tolist()
    number = {vertex: at for at, vertex in enumerate({vertex for edge in edges for vertex in edge})}
    current_law = np.zeros((len(number), len(edges)))
    for edge, (tail, head) in enumerate(edges):
        current_law[[number[tail], number[head]], edge] = 1, -1
    laws = np.r_[current_law, (basis.to_sparse() @ sparse.diags_array(reactances)).toarray()]
    flows, _, rank, _ = np.linalg.lstsq(
        laws, [supplies.get(vertex, 0) for vertex in number] + [0] * len(basis)
    )
    assert rank == len(edges)
    return flows


def check_pandapower(net):
    """Its own branches are in our order, so its own reactances serve as they are."""
    pp.rundcpp(net, trafo_model="pi")
    basis, branches = lb.minimum_cycle_basis(net), net._ppc["branch"].real
    windings = net.res_trafo3w
    theirs = np.r_[net.res_line.p_from_mw, net.res_trafo.p_hv_mw, windings.p_hv_mw, -windings.p_mv_mw]
    theirs = np.nan_to_num(np.r_[theirs, -windings.p_lv_mw, net.res_impedance.p_from_mw])
    reactances = np.r_[branches[:, 3] * branches[:, 8], np.zeros(len(basis.source.edges) - len(branches))]
    flows = flows_of(basis, reactances, (-net.res_bus.p_mw.fillna(0)).to_dict())
    assert np.abs(theirs).max() > 1
    assert np.allclose(flows[: len(theirs)], theirs, atol=1e-6)
    return basis


@pytest.mark.parametrize(("case", "rank"), [("case39", 8), ("case118", 69)])
def test_pandapowers_flows(case, rank):
    net = getattr(pandapower.networks, case)()
    basis = check_pandapower(net)
    assert len(basis) == rank
    names = [(kind, index) for kind in ("line", "trafo") for index in net[kind].index]
    assert basis.source.origins.tolist() == names
    assert lb.read(net, "length").weights.tolist() == [*net.line.length_km, *[0] * len(net.trafo)]


def test_switches_and_three_windings():
    net = pp.create_empty_network()
    high, middle, low, other, far = (
        pp.create_bus(net, kv, index=9 - at) for at, kv in enumerate([110, 20, 10, 20, 20])
    )
    pp.create_ext_grid(net, high)
    pp.create_loads(net, [far, low], [5, 3])
    for bus in middle, other:
        pp.create_transformer3w(net, high, bus, low, "63/25/38 MVA 110/20/10 kV")
    for index, ends in (7, (middle, far)), (3, (far, middle)), (5, (other, far)):
        pp.create_line(net, *ends, index, "NA2XS2Y 1x240 RM/25 12/20 kV", index=index)
    pp.create_impedance(net, other, far, 0.1, 0.2, 10)
    for bus, element, kind in (far, 3, "l"), (low, 1, "t3"), (middle, other, "b"):
        pp.create_switch(net, bus, element, kind)
    whole = check_pandapower(net)
    assert len(whole) == 5
    assert whole.source.origins.tolist()[2:5] == [("line", 5), ("trafo3w", 0, "hv"), ("trafo3w", 1, "hv")]
    changes = [("switch", index, "closed", 4) for index in range(3)]
    changes += [
        ("line", 7, "in_service", 4),
        ("trafo3w", 0, "in_service", 3),
        ("bus", other, "in_service", 2),
    ]
    for table, index, column, rank in changes:
        changed = copy.deepcopy(net)
        changed[table].loc[index, column] = False
        basis = lb.minimum_cycle_basis(changed) if table == "bus" else check_pandapower(changed)
        assert basis.to_sparse().shape == (rank, 11)
    net.line.loc[7, "to_bus"] = 99
    with pytest.raises(lb.InputError, match=r"\('line', 7\) ends at 99"):
        lb.read(net)


def test_pypsas_flows():
    case, network = pandapower.networks.case39(), pypsa.Network()
    network.add("Bus", case.bus.index.astype(str))
    for kind, table, ends in (
        ("Transformer", case.trafo, ["hv_bus", "lv_bus"]),
        ("Line", case.line, ["from_bus", "to_bus"]),
    ):
        tails, heads = table[ends].astype(str).to_numpy().T
        names = table.index.astype(str)[::-1]
        network.add(kind, names, bus0=tails, bus1=heads, x=0.1 + table.index.to_numpy() / 50, s_nom=1)
    network.add("Link", "controlled", bus0="0", bus1="20")
    network.add("Generator", "slack", bus="30")
    network.add("Load", case.load.index.astype(str), bus=case.load.bus.astype(str).to_numpy(), p_set=10)
    network.lines.loc["34", "active"] = False
    network.lpf()
    basis = lb.minimum_cycle_basis(network)
    assert len(basis) == 7
    assert basis.source.origins.tolist()[34:36] == [("Line", "0"), ("Transformer", "10")]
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
