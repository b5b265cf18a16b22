"""Figures and notebook tables."""

import random
from html.parser import HTMLParser

import networkx as nx
import numpy as np
import pytest
from rdkit import Chem
from samples import random_complex, random_graph

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model.skeleton import arrays_of
from loopbasis.view.layout import layout


def line_of(trace):
    return np.column_stack([trace.x, trace.y, *([trace.z] if trace.type == "scatter3d" else [])])


def test_each_loop_is_a_closed_line_in_its_own_colour():
    basis = lb.minimum_homology_basis(lb.Mesh(*shapes.pretzel(12)))
    surface, *loops = basis.plot().data
    assert (surface.type, len(surface.i)) == ("mesh3d", 2 * len(basis.source.faces))
    assert len({trace.line.color for trace in loops}) == len(basis) == 24
    for trace, cycle in zip(loops, basis, strict=True):
        assert (line_of(trace)[:-1] == basis.source.vertices[[*cycle.vertices, cycle.vertices[0]]]).all()


def test_the_rings_of_a_family_are_one_trace():
    _, *traces = lb.ring_families(Chem.MolFromSmiles("C1CC2CCC1CCCCCC2")).plot().data
    rings = [(trace.name, np.isnan(trace.x).sum()) for trace in traces]
    assert rings == [("family 0", 1), ("family 1", 2)]


@pytest.mark.parametrize("turn", range(8))
def test_a_concave_face_is_drawn_within_its_outline(turn):
    letter_u = np.array([(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)])
    mesh = lb.Mesh(letter_u, [np.roll(range(8), turn)[:: (-1) ** turn]])
    surface = lb.minimum_homology_basis(mesh).plot().data[0]
    corners = letter_u[np.column_stack([surface.i, surface.j, surface.k])]
    assert np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / 2 == pytest.approx(7)


@pytest.mark.parametrize(("height", "kind"), [((), "scatter"), ((1,), "scatter3d")])
def test_a_graph_is_drawn_at_its_own_coordinates(height, kind):
    graph, places = nx.cycle_graph("abc"), {"a": (5e6, 0), "b": (5e6 + 0.1, 0), "c": (5e6, 0.1)}
    places = {v: (*p, *(i * h for h in height)) for i, (v, p) in enumerate(places.items())}
    nx.set_node_attributes(graph, places, "pos")
    loop = lb.minimum_cycle_basis(graph).plot().data[1]
    assert (loop.type, set(map(tuple, line_of(loop)[:-1].tolist()))) == (kind, set(places.values()))


def test_parallel_edges_and_self_loops_can_be_told_apart():
    loops = lb.minimum_cycle_basis(lb.Graph([(0, 1), (1, 0), (0, 1), (1, 1), (1, 1)])).plot().data[1:]
    outlines = [line_of(trace)[:-1] for trace in loops]
    assert all(np.linalg.matrix_rank(line - line[0], 1e-3) == 2 for line in outlines)
    assert len({round(line.sum(), 4) for line in outlines}) == 4


def test_a_layout_follows_the_distances_and_keeps_components_apart():
    points = np.indices((30, 20)).reshape(2, -1).T
    grid = lb.Mesh(points, shapes.triangulated(shapes.grid_quads(np.arange(600).reshape(30, 20))))
    hexagon = [(600 + i, 600 + (i + 1) % 6) for i in range(6)]
    placed = layout(arrays_of(lb.Graph([*grid.edges.tolist(), *hexagon], [*grid.weights, *[1] * 6])), 2)
    true, drawn = (np.linalg.norm(p[:600:7, None] - p[:600:7], axis=2).ravel() for p in (points, placed))
    assert np.corrcoef(true, drawn)[0, 1] > 0.95
    assert np.linalg.norm(placed[600:] - placed[600:].mean(axis=0), axis=1) == pytest.approx(
        6 * [1.2], abs=0.2
    )
    assert np.linalg.norm(placed[600:, None] - placed[:600], axis=2).min() > 0.9


def test_a_large_layout_gives_edges_their_lengths():
    """Scaling from pivots alone flattens the side roads."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 20))
    graph.add_edges_from((v, 400 + v) for v in range(400))
    data = arrays_of(lb.Graph(list(graph.edges)))
    tails, heads = layout(data, 2)[data.ends.T]
    assert np.quantile(np.linalg.norm(tails - heads, axis=1), [0.1, 0.9]) == pytest.approx([1, 1], abs=0.4)


def test_a_few_towns_are_laid_out_with_no_road_through_a_town():
    roads = {"AB": 12.5, "BC": 8, "CA": 14.2, "CD": 21, "DE": 9.4, "EA": 17, "BD": 19.75, "EB": 25}
    data = arrays_of(lb.Graph(list(map(tuple, roads)), list(roads.values())))
    points = layout(data, 2)
    for ends in data.ends:
        road, others = np.linspace(*points[ends], 100), np.delete(points, ends, axis=0)
        assert np.linalg.norm(road[:, None] - others, axis=2).min() > 0.05 * np.ptp(points, axis=0).max()


def test_a_small_graphs_names_are_written_as_text():
    figure = lb.minimum_cycle_basis(nx.cycle_graph(["<b>", "$x$", "Ely"])).plot()
    assert [note.text for note in figure.layout.annotations] == ["&lt;b&gt;", "&#36;x&#36;", "Ely"]


def test_any_input_can_be_drawn(tmp_path):
    sources = [
        lb.Graph([]),
        lb.Mesh([], []),
        lb.Surface([[0, 1, 0, 1]]),
        lb.Mesh(np.zeros((3, 4)), [(0, 1, 2)]),
    ]
    for seed in range(12):
        sources += [random_graph(random.Random(seed), 9, 9), random_complex(random.Random(seed), 7, 4)]
    for source in sources:
        basis = lb.minimum_cycle_basis(source)
        basis.save(tmp_path / "page.html")
        loops = basis.plot().data[1:]
        assert [np.isfinite(line_of(trace)[:-1]).all() for trace in loops] == [True] * len(basis)


def test_a_notebook_shows_a_short_table_in_which_labels_are_text():
    labels = ["<b>&amp;</td>", *range(99)]
    html = lb.minimum_cycle_basis(lb.Graph([(v, v) for v in labels], range(100)))._repr_html_()
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(html)
    assert (tags.count("tr"), tags.count("b")) == (32, 0)
    assert {"<b>&amp;</td>", "70 more", "Minimum cycle basis: rank 100, total weight 4950"} <= set(texts)
