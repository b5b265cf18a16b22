import copy

import numpy as np
import pytest
from kirchhoff import flows_of

import loopbasis as lb

pp = pytest.importorskip("pandapower")
networks = pytest.importorskip("pandapower.networks")
pytestmark = pytest.mark.filterwarnings("ignore:::pandapower")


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
    net = getattr(networks, case)()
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
