import itertools
import json
import os
import pickle
import random

import numpy as np
import pytest
from plain_nets import Block, primitive_by_definition, shape_of
from plain_rings import necklace, random_graph

import loopbasis as lb
from loopbasis.model.nets import is_infinite
from loopbasis.model.skeleton import arrays_of
from loopbasis.paper.cycles.structure import region_trees
from loopbasis.rings import covers, shortcuts

SCALE = int(os.environ.get("LOOPBASIS_TEST_SCALE", "1"))
HONEYCOMB = lb.Graph([("a", "b")] * 3, shifts=[(0, 0), (1, 0), (0, 1)])
DIAMOND = lb.Graph([(0, 1)] * 4, shifts=-np.eye(4, 3, -1))
CUBIC = lb.Graph([(0, 0)] * 3, shifts=np.eye(3))


def families(source, max_weight):
    return lb.ring_families(source, max_weight=max_weight)


def primitive(source, max_weight):
    return lb.primitive_rings(source, max_weight=max_weight)


def supercell(graph, sides):
    edges, shifts = [], []
    for cell, ((u, v), shift) in itertools.product(
        np.ndindex(*sides), zip(graph.edges, graph.shifts, strict=True)
    ):
        outer, inner = np.divmod(cell + shift, sides)
        edges.append(((u, *cell), (v, *inner.tolist())))
        shifts.append(outer)
    return lb.Graph(edges, np.tile(graph.weights, np.prod(sides)), shifts=shifts)


def random_net(rng):
    count, width = rng.randint(1, 4), rng.choice([1, 2])
    edges = [(rng.randrange(count), rng.randrange(count)) for _ in range(count + rng.randint(1, 3))]
    shifts = [[rng.choice([-1, 0, 0, 1]) for _ in range(width)] for _ in edges]
    graph = lb.Graph(edges, rng.choices(rng.choice([[1], [1, 2]]), k=len(edges)), shifts=shifts)
    return graph if is_infinite(arrays_of(graph)) else random_net(rng)


@pytest.mark.parametrize("kept", [shortcuts.KEPT_ENTRIES, 0])
def test_primitive_rings_agree_with_their_definition(kept, monkeypatch):
    monkeypatch.setattr(shortcuts, "KEPT_ENTRIES", kept)
    rng, total = random.Random(kept), 0
    for _ in range(200 * SCALE):
        (edges, weights), limit, unit = random_graph(rng), rng.choice([4, 7, 12, 99]), rng.choice([1, 0.1])
        graph = lb.Graph(edges, np.multiply(weights, unit))
        rings, expected = primitive(graph, limit * unit), primitive_by_definition(edges, weights, limit)
        assert len(rings) == len(expected)
        assert {frozenset(ring.edges.tolist()) for ring in rings} == expected
        assert len(rings.sizes()) == len({sum(weights[edge] for edge in ring) for ring in expected})
        assert np.allclose(rings.weights, sorted(ring.weight for ring in rings))
        for ring in rings:
            steps = np.c_[ring.vertices, np.roll(ring.vertices, -1)]
            assert np.array_equal(np.sort(steps), np.sort(graph.edges[ring.edges]))
        total += len(rings)
    assert total > 500


def test_the_rings_of_a_net_agree_with_their_definitions():
    rng, total = random.Random(1), 0
    for _ in range(60 * SCALE):
        graph = random_net(rng)
        limit = rng.randint(3, 6 if len(graph.edges) > 2 else 4)
        block = Block(graph, limit + 3 * (graph.shifts.shape[1] == 1), limit)
        rings, expected = primitive(graph, limit), block.primitive()
        assert len(rings) == len(expected)
        assert {shape_of(ring, graph) for ring in rings} == expected
        found, expected = families(graph, limit), block.families()
        assert sorted(family.count for family in found) == sorted(map(len, expected))
        assert {frozenset(shape_of(ring, graph) for ring in family) for family in found} == expected
        total += len(found)
    assert total > 50


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize(
    ("graph", "strong", "all_primitive"),
    [(HONEYCOMB, {6: 1}, {6: 1}), (DIAMOND, {6: 4}, {6: 4}), (CUBIC, {4: 3}, {4: 3, 6: 4})],
)
def test_known_nets_from_any_cell(graph, strong, all_primitive):
    for sides in (1, 1, 1), (3, 1, 2):
        cells = np.prod(sides := sides[: graph.shifts.shape[1]])
        for find, counts in (families, strong), (primitive, all_primitive):
            expected = [(weight, count * cells, count * cells) for weight, count in counts.items()]
            assert find(supercell(graph, sides), 7).sizes() == expected


def test_the_largest_face_of_a_sheet_is_a_ring_though_on_a_torus_it_is_a_sum():
    sheet = supercell(HONEYCOMB, (9, 9))
    kept = [("a", 4, 4) not in edge for edge in sheet.edges.tolist()]
    holed = lb.Graph(sheet.edges[kept].tolist(), shifts=sheet.shifts[kept])
    assert families(lb.Graph(holed.edges.tolist()), 12).sizes() == [(6, 78, 78)]
    assert families(holed, 12).sizes() == [(6, 78, 78), (12, 1, 1)]


def test_a_family_round_a_tube_may_be_its_own_translate():
    hoop = [(v, (v + 1) % 5) for v in range(5)]
    tube = lb.Graph(hoop + [(v, v) for v in range(5)], shifts=[[0]] * 5 + [[1]] * 5)
    for cells in 1, 3:  # these hoops share no edge
        assert families(supercell(tube, [cells]), 9).sizes() == [(4, 5 * cells, 5 * cells), (5, cells, cells)]
    helix = lb.Graph([(0, 0), (0, 0)], shifts=[[2], [3]])
    assert families(helix, 9).sizes() == [(4, 1, 1), (5, 1, 2)]
    assert families(supercell(helix, [4]), 9).sizes() == [(4, 4, 4), (5, 1, 8)]


def test_the_cell_in_which_each_vertex_is_given_does_not_matter():
    graph = supercell(DIAMOND, (2, 1, 1))
    moves = {vertex: np.array([1000, -7, 50]) * at for at, vertex in enumerate(set(graph.edges.ravel()))}
    shifts = graph.shifts + [moves[v] - moves[u] for u, v in graph.edges]
    moved = lb.Graph(graph.edges.tolist(), np.full(8, 0.1), shifts=shifts)
    assert [size.rings for find in (families, primitive) for size in find(moved, 0.6).sizes()] == [8, 8]


def test_shifts_that_cancel_leave_an_ordinary_graph():
    triangle = lb.Graph([(0, 1), (1, 2), (2, 0)], shifts=[[1], [0], [-1]])
    assert lb.systole(triangle).weight == lb.ring_families(triangle)[0].weight == 3
    assert triangle.shifts.tolist() == [[1], [0], [-1]]


@pytest.mark.parametrize(
    "call",
    [
        lb.minimum_cycle_basis,
        lb.systole,
        lambda graph: lb.minimum_cycle_basis(graph, 1, max_weight=6, method="region-trees"),
        lambda graph: lb.verify(graph, [["a", "b"]]),
        lambda graph: lb.verify(graph, lb.minimum_cycle_basis(lb.Graph(graph.edges))),
        region_trees,
    ],
)
def test_a_net_has_no_basis(call):
    with pytest.raises(lb.InputError, match=r"periodic.*ring_families.*periodic=False"):
        call(HONEYCOMB)


@pytest.mark.parametrize("find", [families, primitive])
def test_what_cannot_be_counted_stops(find, monkeypatch):
    with pytest.raises(lb.InputError, match="give a max_weight"):
        find(HONEYCOMB, None)
    with pytest.raises(lb.InputError, match=r"edge 1 .*the weight is 0"):
        find(lb.read(HONEYCOMB, [1, 0, 1]), 6)
    with pytest.raises(lb.InputError, match=r"edge 1 .*ties with 0"):
        find(lb.read(HONEYCOMB, [1, 1e-12, 1]), 6)
    assert len(find(HONEYCOMB, 5)) == len(find(lb.Graph([], shifts=[]), 5)) == 0
    monkeypatch.setattr(covers, "SPARE_EDGES", 0)
    with pytest.raises(lb.InputError, match="give a lower one"):
        find(HONEYCOMB, 1000)


def test_bounds_that_do_not_meet_stop(monkeypatch):
    patch = covers.patch
    monkeypatch.setattr("loopbasis.rings.periodic.patch", lambda source, shifts, _: patch(source, shifts, 1))
    monkeypatch.setattr(covers, "SPARE_EDGES", 0)
    with pytest.raises(lb.InputError, match="still open"):
        families(HONEYCOMB, 6)


def test_too_many_rings_stop(monkeypatch):
    monkeypatch.setattr("loopbasis.memory.free_bytes", lambda: 1e7)
    with pytest.raises(lb.InputError, match=r"memory.*lower max_weight"):
        primitive(lb.Graph(necklace(70)), 300)
    beads = necklace(70)
    with pytest.raises(lb.InputError, match=r"memory.*lower max_weight"):
        families(lb.Graph([*beads, (0, 0)], [1] * len(beads) + [500], shifts=[[0]] * len(beads) + [[1]]), 300)


@pytest.mark.parametrize(
    "shifts", [[1, 0], [[1]], [[1], [0.5]], [[1], [1, 2]], [[1], [None]], "ab", [[], []]]
)
def test_bad_shifts_are_refused(shifts):
    with pytest.raises(lb.InputError, match="shift"):
        lb.Graph([(0, 1), (1, 0)], shifts=shifts)


@pytest.mark.parametrize("find", [families, primitive])
@pytest.mark.parametrize("graph", [HONEYCOMB, CUBIC, lb.Graph(necklace(1))])
def test_results_are_saved_whole(find, graph, tmp_path):
    def rings(result):
        return [item if isinstance(item, lb.Cycle) else next(iter(item)) for item in result]

    found, path = find(graph, 6), tmp_path / "rings.json"
    found.save(path)
    for again in lb.load(path), lb.load(path, graph), pickle.loads(pickle.dumps(found)):
        assert (type(again), repr(again), again.sizes()) == (type(found), repr(found), found.sizes())
        assert rings(again) == rings(found) != []
        again.save(tmp_path / "again.json")
        assert json.loads((tmp_path / "again.json").read_text()) == json.loads(path.read_text())
    for extension in "html", "csv":
        found.save(tmp_path / f"rings.{extension}")
    assert found.plot().data
    with pytest.raises(lb.InputError, match="does not fit"):
        lb.load(path, DIAMOND)


def test_a_ring_without_its_cells_is_damaged(tmp_path):
    primitive(CUBIC, 4).save(path := tmp_path / "rings.json")
    result = json.loads(path.read_text())
    result["families"][1]["ring"]["cells"].pop()
    with pytest.raises(lb.InputError, match="a cell for each"):
        lb.load(result)
