import networkx as nx
import numpy as np
import pymatching
import pytest
import stim

import loopbasis as lb


@pytest.mark.parametrize("distance", [3, 5, 7])
@pytest.mark.parametrize(
    "task", ["surface_code:rotated_memory_x", "surface_code:unrotated_memory_z", "repetition_code:memory"]
)
def test_a_matching_graph_has_the_distance_of_its_circuit(task, distance):
    noise = {"after_clifford_depolarization": 0.001, "before_measure_flip_probability": 0.01}
    circuit = stim.Circuit.generated(task, distance=distance, rounds=3, **noise)
    matching = pymatching.Matching.from_stim_circuit(circuit)
    assert len(circuit.shortest_graphlike_error()) == distance
    assert lb.systole(matching).weight == lb.systole(matching.to_networkx()).weight == distance


def test_all_boundary_nodes_are_one_and_weights_can_be_named():
    matching = pymatching.Matching()
    for u, v, weight in (0, 1, 2), (1, 2, 3), (2, 3, 4), (1, 4, 1), (4, 2, 1):
        matching.add_edge(u, v, fault_ids={0} if u == 0 else set(), weight=weight)
    matching.set_boundary_nodes({0, 3})
    graph = lb.read(matching)
    assert sorted(graph.origins[lb.systole(graph).edges]) == [(0, 1), (1, 2), (2, 3)]
    assert lb.systole(matching, "weight").weight == 8


def test_an_id_may_stand_alone_or_be_missing():
    graph = nx.Graph([(0, 1, {"fault_ids": 2}), (1, 2, {"fault_ids": -1}), (2, 3), (3, 0), (1, 4), (4, 2)])
    assert lb.systole(graph).weight == 4


@pytest.mark.parametrize("rounds", [1, 3])
def test_ids_that_number_the_qubits_stop_unless_that_makes_no_difference(rounds):
    ring, one = np.eye(5, dtype=int) + np.roll(np.eye(5, dtype=int), 1, 1), np.eye(5, dtype=int)
    checks, logicals = np.c_[np.kron(ring, one), np.kron(one, ring)], np.zeros((2, 50), int)
    logicals[0, :5] = logicals[1, 25::5] = 1
    assert lb.systole(pymatching.Matching(checks, faults_matrix=logicals, repetitions=rounds)).weight == 5
    assert lb.systole(pymatching.Matching(ring, repetitions=rounds)).weight == 5
    with pytest.raises(lb.InputError, match=r"number the qubits.*faults_matrix"):
        lb.systole(pymatching.Matching(checks, repetitions=rounds))


@pytest.mark.parametrize(
    ("ids", "words"), [(set(), "no observable"), ("L0", "whole numbers"), ({-2}, "from 0")]
)
def test_bad_ids_stop(ids, words):
    with pytest.raises(lb.InputError, match=words):
        lb.read(nx.Graph([(0, 1, {"fault_ids": ids}), (1, 2), (2, 0)]))
