"""The page, in headless Chromium. With no browser it is skipped, unless LOOPBASIS_CHROMIUM names one."""

import io
import os
import shutil

import networkx as nx
import numpy as np
import pytest
from PIL import Image
from rdkit import Chem
from solids import ring, together

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model.skeleton import arrays_of
from loopbasis.view.colours import colour
from loopbasis.view.molecule import molecule_of

FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"),
    *("--no-first-run", "--disable-gpu", "--enable-unsafe-swiftshader"),
]
MARKUP = ["</script><b id=injected>", "<img id=injected src=x>", "@@script@@ &amp; <!--"]
TOWNS = {"Ash": (0, 0), "Brill": (4, 0), "Corby": (4, 3), "Dover": (0, 3), "Ely": (7, 1)}
ROADS = [
    *(("Ash", "Brill", 4.5), ("Brill", "Corby", 3.25), ("Corby", "Dover", 4.125), ("Dover", "Ash", 3.0)),
    *(("Brill", "Ely", 1 / 3), ("Ely", "Corby", 3.5)),
]


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("LOOPBASIS_CHROMIUM") or shutil.which("chromium")
    if not program:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which(program) or program, args=FLAGS)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a result's page. At the end, it must have logged no error and asked for nothing else."""
    context = browser.new_context(
        viewport={"width": 900, "height": 500}, offline=True, reduced_motion="reduce"
    )
    page, errors, requests, opened = context.new_page(), [], [], []
    page.set_default_timeout(180_000)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))

    def visit(result, **options):
        result.save(path := tmp_path / f"{len(opened)}.html", **options)
        opened.append(path.as_uri())
        page.goto(path.as_uri())
        settle(page)
        return page

    yield visit
    context.close()
    assert (errors, requests) == ([], opened)


def settle(page):
    page.wait_for_selector("#plot[aria-busy=false]")


def pixels_of(page, *cycles):
    """For each cycle, the places in the picture that show nearly its colour, as (x, y)."""
    settle(page)
    pixels = np.asarray(Image.open(io.BytesIO(page.locator("#plot").screenshot())).convert("RGB"), int)
    colours = (list(bytes.fromhex(colour(cycle)[1:])) for cycle in cycles)
    return [np.argwhere(np.abs(pixels - rgb).max(axis=2) < 45)[:, ::-1] for rgb in colours]


def column(page, number):
    return page.locator(f"#rows td:nth-child({number})").all_text_contents()


def picked(page):
    settle(page)
    return page.locator("[aria-selected=true] td:first-child").all_text_contents()


def written(page):
    settle(page)
    return set(page.evaluate("picture.texts.map((box) => box.text)"))


def place_of(page, name):
    return np.array(page.evaluate("(name) => [X, Y].map((axis) => axis[content.names.indexOf(name)])", name))


def tip_at(page, place):
    page.mouse.move(*place.tolist())
    return page.locator("#tip:visible div").all_text_contents()


def towns():
    graph = nx.Graph()
    graph.add_nodes_from((name, {"pos": place}) for name, place in TOWNS.items())
    graph.add_weighted_edges_from(ROADS)
    return lb.minimum_cycle_basis(graph, weight="weight")


def speck_in_a_ring():
    """Loops 0 and 1 are a thousandth of the picture wide, and lie within the large ring's tube."""
    points, faces = ring(rows=8)
    return lb.minimum_homology_basis(together(ring(), (points / 500 + [3, 0, 0], faces)))


def test_a_tiny_buried_loop_shows_at_first_and_a_click_flies_to_it(visit):
    page = visit(speck_in_a_ring())
    (dot,) = pixels_of(page, 1)
    assert len(dot) > 8
    assert np.ptp(dot, axis=0).max() < 12
    assert "behind the surface" in page.inner_text("#key")

    page.emulate_media(reduced_motion="no-preference")
    page.mouse.click(*dot.mean(axis=0).tolist())
    assert picked(page) in (["0"], ["1"])
    (loop,) = pixels_of(page, int(picked(page)[0]))
    assert np.ptp(loop, axis=0).max() > 60
    assert np.abs(loop.mean(axis=0) - 250).max() < 60

    page.keyboard.press("Escape")
    assert np.array_equal(pixels_of(page, 1)[0], dot)
    assert picked(page) == []


def test_a_mesh_turns_zooms_fades_and_is_saved(visit):
    page = visit(speck_in_a_ring())
    (before,) = pixels_of(page, 3)
    page.mouse.move(250, 250)
    page.mouse.down()
    page.mouse.move(250, 100)
    page.mouse.up()
    (turned,) = pixels_of(page, 3)
    assert np.ptp(turned[:, 1]) < 0.9 * np.ptp(before[:, 1])
    assert picked(page) == []
    page.keyboard.press("-")
    assert np.ptp(pixels_of(page, 3)[0][:, 0]) == pytest.approx(np.ptp(turned[:, 0]) / 1.5, rel=0.1)

    def saved_ink():
        settle(page)
        with page.expect_download() as download:
            page.click("#save")
        return (np.asarray(Image.open(download.value.path()).convert("L")) < 250).sum()

    opaque = saved_ink()
    page.fill("#opacity", "0")
    assert 0 < saved_ink() < opaque / 4


def test_the_loops_show_without_webgl(visit):
    page = visit(speck_in_a_ring())
    page.add_init_script(
        """const real = HTMLCanvasElement.prototype.getContext;
        HTMLCanvasElement.prototype.getContext = function (kind) {
          return kind === "2d" ? real.call(this, kind) : null;
        };"""
    )
    assert len(pixels_of(visit(speck_in_a_ring()), 3)[0]) > 300
    assert "no WebGL" in page.inner_text("#key")


def test_the_table_sorts_and_filters_by_kind_and_weight(visit):
    basis = speck_in_a_ring()
    page = visit(basis, classify=True)
    kinds = [kind.kind for kind in basis.classify()]
    assert column(page, 4) == kinds
    assert list(map(float, column(page, 2))) == [float(f"{cycle.weight:.4g}") for cycle in basis]

    page.click("th:has-text('weight')")
    assert column(page, 1) == ["3", "2", "1", "0"]
    page.click("th:has-text('kind')")
    assert column(page, 4) == sorted(kinds)
    page.click("th:has-text('cycle')")
    page.uncheck(f"#kinds input[value={kinds[3]}]")
    assert column(page, 1) == [str(i) for i, kind in enumerate(kinds) if kind != kinds[3]]
    assert len(pixels_of(page, 3)[0]) == 0

    page.click("#clear")
    page.fill("#least", "1")
    assert (column(page, 1), page.inner_text("#flag")) == (["2", "3"], "")


def test_the_chart_offers_a_max_weight_that_gives_what_is_shown(visit):
    weights = [0.001, *np.linspace(0.1, 0.2, 40), 5, 6, 7]
    graph = lb.Graph([(v, v) for v in range(len(weights))], weights)
    page = visit(lb.minimum_cycle_basis(graph))
    assert sum(page.evaluate("[...bars.children].map((bar) => Number(bar.dataset.count))")) == 44

    def kept():
        flag, limit = page.inner_text("#flag").split()
        return flag, len(lb.minimum_cycle_basis(graph, max_weight=float(limit))), len(column(page, 1))

    page.click("#gap")
    assert kept() == ("--max-weight", 41, 41)
    page.click("#chart", position={"x": 60, "y": 20})
    assert kept() == ("--max-weight", 1, 1)
    ends = {"source_position": {"x": 60, "y": 20}, "target_position": {"x": 290, "y": 20}}
    page.drag_and_drop("#chart", "#chart", **ends)
    assert column(page, 1) == list(map(str, range(1, 41)))


def test_a_partial_result_offers_no_limit_beyond_its_own(visit):
    page = visit(lb.minimum_cycle_basis(lb.Graph([(0, 0), (1, 1), (2, 2)], [1, 2, 9]), max_weight=5))
    for limit, flag in ("4", "--max-weight 4"), ("10", ""):
        page.fill("#most", limit)
        assert page.inner_text("#flag") == flag


def test_a_small_graph_is_named_and_cycles_run_side_by_side(visit):
    page = visit(towns())
    assert written(page) == {*TOWNS, "4.5", "3.25", "4.125", "3", "0.3333", "3.5"}
    places = np.array([place_of(page, name) for name in TOWNS])
    assert 40 < places.min() < places.max() < 460
    assert page.locator("#warnings").is_hidden()

    shared = places[1] * 0.8 + places[2] * 0.2
    for pixels in pixels_of(page, 0, 1):
        assert (np.linalg.norm(pixels - shared, axis=1) < 8).sum() > 15
    page.mouse.click(*places[:4].mean(axis=0).tolist())
    assert picked(page) == ["1"]
    assert "weight 14.875, 4 edges" in page.inner_text("#details")
    page.uncheck("#names")
    assert written(page) == set()


def test_a_large_graph_is_named_on_hover_and_markup_stays_text(visit):
    graph = nx.grid_2d_graph(24, 24)
    nx.set_node_attributes(graph, {v: v for v in graph}, "pos")
    nx.set_edge_attributes(graph, 2.5, "<b id=injected> length")
    graph = nx.relabel_nodes(graph, {(5, 5): MARKUP[0], (5, 6): MARKUP[1], (6, 5): MARKUP[2]})
    basis = lb.minimum_cycle_basis(graph)
    page = visit(basis)
    assert "<b id=injected>" in page.inner_text("#read")
    assert written(page) == set()

    first, second = (place_of(page, name) for name in MARKUP[:2])
    assert {MARKUP[0], f"to {MARKUP[1]}: 2.5", f"to {MARKUP[2]}: 2.5"} <= set(tip_at(page, first))
    ends, weight, *_ = tip_at(page, (first + second) / 2)
    assert (MARKUP[0] in ends, MARKUP[1] in ends, weight) == (True, True, "weight 2.5")
    page.mouse.click(*first.tolist())
    assert MARKUP[0] in written(page)
    assert MARKUP[0] in page.inner_text("#details")
    assert page.locator("#injected").count() == 0

    page.fill("#page", "2")
    page.press("#page", "Enter")
    page.click("#rows tr:first-child")
    assert picked(page) == ["500"]
    page.keyboard.press("ArrowUp")
    assert (picked(page), page.input_value("#page")) == (["499"], "1")
    assert set(map(str, basis[499].vertices)) <= written(page)


def test_a_molecule_has_its_atoms_and_bonds(visit):
    page = visit(lb.minimum_cycle_basis(Chem.MolFromSmiles("[NH3+]c1ccncc1")))
    assert sorted(column(page, 4)[0].split()) == ["C1", "C2", "C3", "C5", "C6", "N4"]
    atoms = page.evaluate("content.atoms")
    assert (atoms["captions"][0], sorted(atoms["orders"])) == ("NH₃⁺", [1, 1, 1, 1, 2, 2, 2])
    assert written(page) == set("0123456")


@pytest.mark.parametrize(("dative", "orders"), [(True, [0.5, 1, 1, 2]), (False, [1, 1, 2])])
def test_bond_orders_follow_the_edges_that_are_kept(dative, orders):
    graph = lb.read(Chem.MolFromSmiles("[Cu]<-NCC=O"), dative=dative)
    assert molecule_of(arrays_of(graph)).orders == orders


def test_rings_go_by_their_families(visit):
    page = visit(lb.ring_families(Chem.MolFromSmiles("C1CC2CCC1CCCCCC2")))
    assert page.locator("th").all_inner_texts() == ["family", "weight", "edges", "ring", "atoms"]
    assert (column(page, 1), column(page, 4)) == (["0", "1", "1"], ["1 of 1", "1 of 2", "2 of 2"])
    page.click("#rows tr:last-child")
    assert page.inner_text("#details").startswith("Ring 2 of 2 in family 1: weight 10,")


@pytest.mark.parametrize(
    ("source", "rank"),
    [
        (lb.Mesh(*shapes.voxel_surface(np.ones((1, 1, 1)))), 0),
        (lb.Graph([]), 0),
        (lb.Surface([[0, 1, 0, 1]]), 2),
        (lb.Graph([(0, 0), (0, 1), (0, 1), (1, 1)], [0, 0, 1e-280, 1e280]), 3),
        (lb.Graph([(0, 0), (1, 1)], [0.0, 0.0]), 2),
    ],
)
def test_an_odd_input_opens(visit, source, rank):
    solve = lb.minimum_cycle_basis if isinstance(source, lb.Graph) else lb.minimum_homology_basis
    page = visit(solve(source))
    assert page.inner_text("#summary").startswith(f"rank {rank}, total weight")
    page.keyboard.press("ArrowDown")
    assert picked(page) == ["0"][:rank]
