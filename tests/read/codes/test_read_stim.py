"""Stim's circuits and models, against Stim's own unrolling and search."""

import json
import math
import os
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import stim

import loopbasis as lb

SEEDS = range(round(150 * float(os.environ.get("LOOPBASIS_TEST_SCALE", 1))))
Model = stim.DetectorErrorModel
CHAIN = "error(0.1) D0 L0\nrepeat 2 {\n    error(0.1) D0 D1\n    shift_detectors 1\n}\nerror(0.1) D0\n"
NOISE = "after_clifford_depolarization", "before_measure_flip_probability", "after_reset_flip_probability"
CODES = [f"surface_code:{layout}_memory_{basis}" for layout in ("rotated", "unrotated") for basis in "xz"]


def generated(code, distance):
    return stim.Circuit.generated(code, distance=distance, rounds=distance + 2, **dict.fromkeys(NOISE, 0.001))


def toric_code(rows, columns):
    """Bit flips on the edges of a periodic grid, whose squares are measured in four noisy rounds."""
    across, down = np.arange(2 * rows * columns).reshape(2, rows, columns)
    squares = np.stack([across, np.roll(across, -1, 0), down, np.roll(down, -1, 1)], -1).reshape(-1, 4)
    products = " ".join("*".join(f"Z{qubit}" for qubit in square) for square in squares)
    count = len(squares)
    flips = "X_ERROR(0.01) " + " ".join(map(str, range(2 * count)))
    compare = "\n".join(f"DETECTOR rec[{-i}] rec[{-i - count}]" for i in range(1, count + 1))
    lines = [f"MPP {products}", "REPEAT 4 {", flips, f"MPP(0.01) {products}", compare, "}"]
    lines += [f"MPP {products}", compare]
    for index, line in enumerate([across[0], down[:, 0]]):
        lines += ["MPP " + "*".join(f"Z{qubit}" for qubit in line), f"OBSERVABLE_INCLUDE({index}) rec[-1]"]
    return stim.Circuit("\n".join(lines))


def random_lines(rng, depth=0):
    def part():
        targets = [f"D{rng.randrange(4)}" for _ in range(rng.choice([0, 1, 1, 2, 2, 2, 3, 4]))]
        targets += [f"L{rng.choice([0, 1, 70])}" for _ in range(rng.choice([0, 0, 1, 2]) or not targets)]
        return " ".join(rng.sample(targets, len(targets)))

    for _ in range(rng.randint(0, 7)):
        tag, chance = rng.choice(["", "", "[D1 # L2 {]"]), rng.choice([0, 1e-20, 0.01, 0.3, 0.5, 0.8, 1])
        if (draw := rng.random()) < 0.65:
            yield f"error{tag}({chance}) " + " ^ ".join(part() for _ in range(rng.choice([1, 1, 2, 3])))
        elif draw < 0.8:
            yield f"shift_detectors{tag}{rng.choice(['', '(1, -2.5)'])} {rng.randrange(3)}"
        elif draw < 0.88:
            yield rng.choice([f"detector{tag}(-1, 2) D5", "detector D1", "logical_observable L3"])
        elif depth < 2:
            yield from [f"repeat{tag} {rng.randrange(4)} {{", *random_lines(rng, depth + 1), "}"]


def odd_ones(items):
    return tuple(sorted(item for item in set(items) if items.count(item) % 2))


def errors_of(model):
    """Each error's probability, and the detectors and observables that it flips."""
    for error in model.flattened():
        if error.type == "error":
            kinds = stim.DemTarget.is_relative_detector_id, stim.DemTarget.is_logical_observable_id
            whole = tuple(odd_ones([t.val for t in error.targets_copy() if kind(t)]) for kind in kinds)
            yield Fraction(error.args_copy()[0]), whole


def edges_of(graph):
    detectors = [tuple(v for v in pair if v >= 0) for pair in graph.edges.tolist()]
    return list(zip(detectors, (tuple(np.flatnonzero(row)) for row in graph.signatures), strict=True))


@pytest.mark.parametrize("code", [*CODES, "repetition_code:memory"])
@pytest.mark.parametrize("distance", [2, 3, 5])
def test_generated_codes_have_stims_distance(code, distance):
    circuit = generated(code, distance)
    model = circuit.detector_error_model(decompose_errors=True)
    assert lb.systole(circuit).weight == len(circuit.shortest_graphlike_error()) == distance
    assert lb.systole(model).weight == len(model.shortest_graphlike_error())
    assert lb.verify(model, lb.minimum_homology_basis(model, "log_odds"), optimal=True)


@pytest.mark.parametrize("size", [(3, 3), (4, 7), (6, 5)])
def test_a_toric_code_has_no_boundary_and_two_loops(size):
    circuit = toric_code(*size)
    assert lb.read(circuit).edges.min() == 0
    assert lb.systole(circuit).weight == len(circuit.shortest_graphlike_error())
    assert lb.minimum_homology_basis(circuit).weights.tolist() == sorted(size)


def test_random_models_are_read_as_stim_unrolls_them():
    for seed in SEEDS:
        model = Model("\n".join(["error(0.1) L0", *random_lines(random.Random(seed))]))
        errors, expected = list(errors_of(model)), {}
        for p, whole in errors:
            if p and len(whole[0]) <= 2 and any(whole):
                q = expected.get(whole, 0)
                expected[whole] = p * (1 - q) + q * (1 - p)
        graph = lb.read(model, weight="probability", graphlike=True)
        edges = edges_of(graph)
        assert sorted(edges) == sorted(expected), seed
        assert graph.weights.tolist() == pytest.approx(
            [float(expected[e]) for e in edges], rel=1e-12, abs=0
        ), seed
        assert all(edge == errors[at][1] for edge, at in zip(edges, graph.origins, strict=True)), seed


def test_random_graphlike_models_have_stims_distance():
    for seed in SEEDS:
        rng = random.Random(seed)
        parts = [f"D{v} D{v + rng.randint(1, 3)}" for v in rng.choices(range(12), k=16)] + ["D0", "D9"]
        parts = [part + rng.choice(["", "", "", " L0", " L1"]) for part in parts]
        lines = [f"error({rng.choice([0, 0.1, 0.1])}) {part}" for part in parts[:-1]]
        model = Model("\n".join([*lines, f"error(0.1) {parts[-1]}", "logical_observable L1"]))
        if (lightest := lb.systole(model)) is None:
            with pytest.raises(ValueError, match="Failed to find"):
                model.shortest_graphlike_error()
        else:
            assert lightest.weight == len(model.shortest_graphlike_error())


def test_the_most_likely_logical_error_need_not_be_the_shortest():
    model = Model("error(1e-6) D0 L0\nerror(0.1) D0\nerror(0.2) D0 D1 L0\nerror(0.1) D1\nerror(0.1) D1")
    assert lb.systole(model).weight == 2
    likeliest = lb.systole(model, "log_odds")
    assert likeliest.weight == pytest.approx(math.log(9 * 4 * 0.82 / 0.18))
    assert sorted(lb.read(model).origins[likeliest.edges]) == [1, 2, 3]


@pytest.mark.parametrize("targets", ["D0 D1 D1 L0", "D0 D1 D2 D2 L0 L0", "D0 L0 ^ D1 D2 ^ D0 L0"])
def test_repeated_targets_cancel_as_in_stims_sampler(targets):
    model = Model(f"error(1) {targets}")
    shot = model.compile_sampler().sample(1)[:2]
    assert edges_of(lb.read(model)) == [tuple(tuple(np.flatnonzero(bits)) for bits in shot)]


def test_an_error_that_no_detector_sees_is_a_loop_at_the_boundary():
    assert lb.systole(Model("error(0.1) D0 D0 L0")).vertices.tolist() == [-1]


def test_errors_that_are_not_made_of_graphlike_ones_stop():
    model = Model("repeat 2 {\nerror(0.1) D0 D1 D7 ^ L0\n}\nerror(0) D0 D1 D2\n" + CHAIN)
    with pytest.raises(lb.InputError, match=r"number 0 \(2 in all\).*graphlike=True"):
        lb.systole(model)
    assert lb.systole(lb.read(model, graphlike=True)).weight == 4
    circuit = generated("color_code:memory_xyz", 5)
    assert lb.systole(lb.read(circuit, graphlike=True)).weight == len(circuit.shortest_graphlike_error())


def test_a_part_of_an_error_is_no_edge():
    """Taken alone, D0 D2 would shorten the chain to 3."""
    model = Model("error(0.1) D0 D2 ^ D5 D6\n" + CHAIN)
    with pytest.raises(lb.InputError, match="graphlike"):
        lb.systole(model)
    assert lb.systole(lb.read(model, graphlike=True)).weight == 4
    assert lb.systole(Model("error(0.1) D0 D1 ^ D1 D2\n" + CHAIN)).weight == 3


def test_errors_are_not_paired_as_arcs():
    with pytest.raises(lb.InputError, match="does not apply"):
        lb.read(Model("error(0.1) L0\nerror(0.1) L1"), directed=True)


def test_a_circuit_without_noise_has_no_distance():
    with pytest.raises(lb.InputError, match="needs noise"):
        lb.systole(stim.Circuit("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]"))


def test_log_odds_need_a_probability_of_at_most_one_half():
    assert lb.systole(Model("error(0.5) L0"), "log_odds").weight == 0
    model = Model(CHAIN + "error(0.6) D0 D1")
    assert lb.systole(model).weight == 4
    with pytest.raises(lb.InputError, match=r"error 4 \(D2 D3\).* 0.6, .* at most one half"):
        lb.systole(model, "log_odds")


@pytest.mark.parametrize(
    "content",
    [
        CHAIN.rstrip().encode(),
        CHAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        CHAIN.replace("\n", " \t\n").encode(),
        CHAIN.encode("utf-16"),
        ("# größer {\n" + CHAIN.upper().replace(" D", "\tD")).encode(),
    ],
)
def test_files_as_editors_save_them(tmp_path, content):
    (path := tmp_path / "chain.dem").write_bytes(content)
    assert lb.systole(path).weight == 4


OBSERVED = "M(0.1) 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.dem", "error(0.1) D0 D1", "the model has no observable"),
        ("a.stim", "M(0.1) 0\nDETECTOR rec[-1]", "the circuit has no observable"),
        ("a.dem", "error(0.1) L0\nerror(1.5) D0", "line 2: Stim says"),
        ("a.dem", "error(0.1) L0\n\nerror(nan) D0", "line 3: Stim says"),
        ("a.stim", OBSERVED + "JUMP 3", "line 3: Stim says"),
        ("a.dem", "error(0.1) L0\nrepeat 2 {\nerror(0.1) D0", "line 2.*never closed"),
        ("a.dem", "error(0.1) L0\n}", "line 2.*closes no block"),
        ("a.dem", "repeat 1 {\n" * 200 + "}\n" * 200, "nested"),
        ("a.dem", CHAIN.replace("repeat 2", f"repeat {10**15}"), "would unroll to"),
        ("a.dem", CHAIN.replace("repeat 2", f"repeat {10**8}"), "would unroll to 100,000,001 edges"),
        ("a.dem", "repeat 99999 {\n" * 9 + "error(0.1) L0\n" + "}\n" * 9, r"over 10\^24"),
        ("a.stim", f"REPEAT {10**15} {{\n{OBSERVED}}}", "would unroll to"),
        ("a.dem", f"error(0.1) D{2**40} L0", "detectors are more than the limit"),
        ("a.dem", f"error(0.1) L{2**31}", "observables are more than the limit"),
        ("a.stim", "H 0\n" + OBSERVED, "no detector error model.*non-deterministic"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(lb.InputError, match=message) as caught:
        lb.read(tmp_path / name)
    assert "\n" not in str(caught.value)


def test_the_commands(run):
    generated(CODES[0], 3).to_file("code.stim")
    Path("chain.dem").write_text(CHAIN)
    assert json.loads(run("systole", "code.stim", "--json")[1])["total_weight"] == 3
    assert run("homology", "chain.dem", "--weight", "log_odds", "-o", "loops.json")[0] == 0
    assert lb.load("loops.json", "chain.dem").total_weight == pytest.approx(4 * math.log(9))
    assert run("verify", "chain.dem", "loops.json", "--optimal")[0] == 0
    lines = run("batch", "code.stim", "chain.dem")[1].splitlines()
    assert sorted(json.loads(line)["total_weight"] for line in lines) == [3, 4]
