"""The page, in each browser. A missing one is skipped, unless LOOPBASIS_ALL_BROWSERS is set."""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
import pytest
from browsers import PROGRAMS, Page, eventually, launched
from PIL import Image
from rdkit import Chem
from solids import ring, together

import loopbasis as lb
from loopbasis import shapes
from loopbasis.model.skeleton import arrays_of
from loopbasis.view.colours import colour
from loopbasis.view.molecule import molecule_of

SAMPLES = Path(__file__).parents[2] / "docs" / "samples"
DESKTOP, PHONE = (900, 600), (390, 720)
MARKUP = ["</script><b id=injected>", "<img id=injected src=x>", "@@script@@ &amp; <!--"]
TOWNS = {"Ash": (0, 0), "Brill": (4, 0), "Corby": (4, 3), "Dover": (0, 3), "Ely": (7, 1)}
ROADS = [
    *(("Ash", "Brill", 4.5), ("Brill", "Corby", 3.25), ("Corby", "Dover", 4.125), ("Dover", "Ash", 3.0)),
    *(("Brill", "Ely", 1 / 3), ("Ely", "Corby", 3.5)),
]


@pytest.fixture(scope="module", params=PROGRAMS)
def browser(request):
    if not (shutil.which(PROGRAMS[request.param]) or os.environ.get("LOOPBASIS_ALL_BROWSERS")):
        pytest.skip(f"{PROGRAMS[request.param]} is not installed")
    # Not one of pytest's folders, as Chromium puts a socket there, whose path must be short.
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        launched(request.param, Path(folder)) as session,
    ):
        yield session


@pytest.fixture
def visit(browser, tmp_path):
    """Open a result's page. At the end, it must have logged no error and asked for nothing else."""
    page, opened = Page(browser), []
    browser.events.clear()

    def visit(result, size=DESKTOP, **options):
        result.save(path := tmp_path / f"{len(opened)}.html", **options)
        opened.append(path.as_uri())
        page.open(path, size)
        return page

    yield visit
    page.send("browsingContext.close")
    assert [event["text"] for event in browser.events if event.get("level") == "error"] == []
    requests = {event["request"]["url"] for event in browser.events if "request" in event}
    assert {url for url in requests if not url.startswith("data:")} <= set(opened)


@pytest.fixture(scope="module")
def scan():
    """Loop 0 girds a thin bridge, 1 to 3 are pinholes, and 4 girds the mug's grip."""
    return lb.minimum_homology_basis(lb.read(SAMPLES / "scan.ply"))


def pixels_of(page, *cycles):
    """For each cycle, the places in the picture that show nearly its colour, as (x, y)."""
    pixels, colours = page.pixels(), (list(bytes.fromhex(colour(cycle)[1:])) for cycle in cycles)
    return [np.argwhere(np.abs(pixels - rgb).max(axis=2) < 45)[:, ::-1] for rgb in colours]


def column(page, number):
    return page.texts(f"#rows td:nth-child({number})")


def row(number):
    return f"#rows tr:nth-child({number + 1})"


def picked(page):
    return page.texts("[aria-selected=true] td:first-child")


def written(page):
    return set(page.value("picture.texts.map((box) => box.text)"))


def place_of(page, name):
    return np.array(page.value("[[...X], [...Y]]"))[:, page.value("content.names").index(name)]


def centre_of(page, cycle):
    return np.array(page.value("[[...X], [...Y]]"))[:, cycle.vertices].mean(axis=1)


def tip_at(page, place):
    page.point(place)
    return page.texts("#tip div")


def bars_of(page):
    """The count of each bar that shows, and its box."""
    bars = zip(
        *(page.each("#bars div", of) for of in ("dataset.count", "getBoundingClientRect()")), strict=True
    )
    return [(int(count), box) for count, box in bars if int(count)]


def on_bar(box, across=0.5):
    return np.array([box["left"] + across * box["width"], box["bottom"] - 2])


def in_sight(page, selector):
    """Whether the element is on the screen from top to bottom, with nothing over it."""
    box = page.box(selector)
    places = [(box["left"] + 30, y) for y in (box["top"] + 2, box["bottom"] - 2)]
    return all(
        page.value(f"document.elementFromPoint({x}, {y})?.closest({selector!r}) != null") for x, y in places
    )


def self_loops(weights):
    return lb.minimum_cycle_basis(lb.Graph([(v, v) for v in range(len(weights))], weights))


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
    assert "behind the surface" in page.text("#key")

    page.value("void (window.matchMedia = () => ({ matches: false }))")  # with motion
    page.click(dot.mean(axis=0))
    assert picked(page) in (["0"], ["1"])
    (loop,) = pixels_of(page, int(picked(page)[0]))
    assert np.ptp(loop, axis=0).max() > 60
    assert np.abs(loop.mean(axis=0) - page.place("#plot")).max() < 60

    page.press("Escape")
    assert np.array_equal(pixels_of(page, 1)[0], dot)
    assert picked(page) == []


def test_a_mesh_turns_zooms_fades_and_is_saved(visit, tmp_path_factory):
    page = visit(speck_in_a_ring())
    (before,) = pixels_of(page, 3)
    page.drag((250, 250), (250, 100))
    (turned,) = pixels_of(page, 3)
    assert np.ptp(turned[:, 1]) < 0.9 * np.ptp(before[:, 1])
    assert picked(page) == []
    page.press("-")
    assert np.ptp(pixels_of(page, 3)[0][:, 0]) == pytest.approx(np.ptp(turned[:, 0]) / 1.5, rel=0.1)

    def saved_ink():
        with Image.open(page.download("#save", tmp_path_factory.mktemp("saved"))) as image:
            return (np.asarray(image.convert("L")) < 250).sum()

    opaque = saved_ink()
    page.click("#opacity")
    page.press("Home")
    assert 0 < saved_ink() < opaque / 4


def test_the_loops_show_without_webgl(visit):
    page = visit(speck_in_a_ring())
    without_webgl = """() => {
      const real = HTMLCanvasElement.prototype.getContext;
      HTMLCanvasElement.prototype.getContext = function (kind) {
        return kind === "2d" ? real.call(this, kind) : null;
      };
    }"""
    page.session.send("script.addPreloadScript", functionDeclaration=without_webgl, contexts=[page.context])
    assert len(pixels_of(visit(speck_in_a_ring()), 3)[0]) > 300
    assert "no WebGL" in page.text("#key")
    page.press("Down")
    assert picked(page) == ["0"]


def test_the_table_sorts_and_filters_by_kind_and_weight(visit):
    basis = speck_in_a_ring()
    page = visit(basis, classify=True)
    kinds = [kind.kind for kind in basis.classify()]
    assert column(page, 4) == kinds
    assert list(map(float, column(page, 2))) == pytest.approx([cycle.weight for cycle in basis], rel=1e-3)

    page.click("th:nth-child(2)")
    assert column(page, 1) == ["3", "2", "1", "0"]
    page.click("th:nth-child(4)")
    assert column(page, 4) == sorted(kinds)
    page.click("th:nth-child(1)")
    page.click(f"#kinds input[value={kinds[3]}]")
    assert column(page, 1) == [str(i) for i, kind in enumerate(kinds) if kind != kinds[3]]
    assert len(pixels_of(page, 3)[0]) == 0

    page.click("#clear")
    page.fill("#least", "1")
    assert (column(page, 1), page.text("#flag")) == (["2", "3"], "")


def kept(page, basis):
    """How many rows there are, which is also how many cycles the offered flag gives."""
    flag, limit = page.text("#flag").split()
    solve = lb.minimum_cycle_basis if isinstance(basis.source, lb.Graph) else lb.minimum_homology_basis
    assert (flag, len(solve(basis.source, max_weight=float(limit)))) == ("--max-weight", len(column(page, 1)))
    return len(column(page, 1))


def test_the_chart_offers_a_max_weight_that_gives_what_is_shown(visit):
    page = visit(basis := self_loops([0.001, *np.linspace(0.1, 0.2, 40), 5, 6, 7]))
    assert sum(count for count, _ in bars_of(page)) == 44
    page.click("#gap")
    assert kept(page, basis) == 41
    page.click(page.place("#chart", 0.15))
    assert kept(page, basis) == 1
    page.drag(page.place("#chart", 0.15), page.place("#chart", 0.7))
    assert column(page, 1) == list(map(str, range(1, 41)))


@pytest.mark.parametrize(
    "weights",
    [
        None,
        [3, 4, 4, 6],
        [100, 101, 102, 103, 170],
        [1000.001, 1000.00102, 1000.00104, 1000.002],
        [0, 1e-7, 0.3],
    ],
    ids=["scan", "few integers", "integers", "close", "logarithmic"],
)
def test_a_click_or_a_drag_keeps_whole_bars(visit, scan, weights):
    page = visit(basis := self_loops(weights) if weights else scan)
    counts, boxes = zip(*bars_of(page)[:4], strict=True)
    for box, total in zip(boxes, np.cumsum(counts), strict=True):
        for across in 0.15, 0.85:
            page.click(on_bar(box, across))
            assert kept(page, basis) == total
    page.drag(on_bar(boxes[-1], 0.15), on_bar(boxes[1], 0.85))
    assert column(page, 1) == list(map(str, range(counts[0], sum(counts))))


def test_a_weight_that_is_shown_keeps_its_loop_as_either_limit(visit):
    weights = [1.00004e-7, 0.1 + 0.2, 9.99949, 18.1019336, 12345.4, 1.00004e12]
    page = visit(basis := self_loops(weights))
    shown = column(page, 2)
    assert shown == ["1.001e-7", "0.3000", "10.00", "18.11", "12346", "1.001e+12"]
    page.click(row(3))
    in_details = page.text("#details").split()[3].rstrip(",")
    for loop, weight in [*enumerate(shown), (3, in_details)]:
        page.fill("#most", weight)
        assert kept(page, basis) == loop + 1
        page.fill("#least", weight)
        assert column(page, 1) == [str(loop)]
        page.click("#clear")


def test_a_partial_result_offers_no_limit_beyond_its_own(visit):
    page = visit(lb.minimum_cycle_basis(lb.Graph([(0, 0), (1, 1), (2, 2)], [1, 2, 9]), max_weight=5))
    for limit, flag in ("4", "--max-weight 4"), ("10", ""):
        page.fill("#most", limit)
        assert page.text("#flag") == flag


def test_pointing_at_a_cycle_covers_no_name_or_weight(visit):
    page = visit(basis := lb.minimum_cycle_basis(lb.read(SAMPLES / "roads.csv")))
    boxes, before = page.value("picture.texts"), page.pixels()
    assert len(boxes) == 18
    middles = [np.mean([place_of(page, name) for name in cycle.vertices], axis=0) for cycle in basis]
    for target in *middles, row(2), (place_of(page, "Brill") + place_of(page, "Corby")) / 2:
        page.point(target)
        changed = np.abs(page.pixels() - before).max(axis=2) > 20
        assert page.value("glow.getContext('2d').getImageData(0, 0, 500, 600).data.some(Boolean)")
        assert changed.sum() > 300
        for x, y, w, h in ([round(box[key]) for key in "xywh"] for box in boxes):
            assert not changed[y - h + 2 : y + h - 2, x - w + 2 : x + w - 2].any()


@pytest.mark.parametrize(("overlay", "town"), [("#save", "Corby"), ("#key", "Ash")])
def test_no_name_or_weight_lies_under_a_button_or_a_hint(visit, overlay, town):
    page = visit(towns())
    page.drag(place_of(page, town), page.place(overlay))
    over, boxes = page.box(overlay), page.value("picture.texts")
    apart = np.abs([(box["x"], box["y"]) for box in boxes] - page.place(overlay))
    reach = [(box["w"] + over["width"] / 2, box["h"] + over["height"] / 2) for box in boxes]
    assert (apart >= reach).any(axis=1).all()


def test_a_saved_picture_has_the_names(visit, tmp_path):
    page = visit(towns())
    with Image.open(page.download("#save", tmp_path)) as image:
        saved = np.asarray(image.convert("L"))
    for x, y, w, h in ([round(box[key]) for key in "xywh"] for box in page.value("picture.texts")):
        assert saved[y - h : y + h, x - w : x + w].min() < 140


def test_a_bridge_is_seen_from_the_side_and_a_pinhole_from_the_front(visit, scan):
    page = visit(scan)
    for loop, girds in enumerate([True, False, False, False, True]):
        page.click(row(loop))
        corners = scan.source.vertices[scan[loop].vertices]
        axis = np.linalg.svd(corners - corners.mean(axis=0))[2][2]
        facing = abs(axis @ page.value("camera.view.back"))
        assert facing < 0.5 if girds else facing > 0.8
        hidden = np.mean(page.value("picture.shapes[0].corners.map((corner) => corner.hidden)"))
        assert 0 < hidden < 0.7 if girds else hidden == 0
        assert ("cut away" in page.text("#key")) == (loop == 2)  # which lies behind its hole's narrow mouth


def test_a_cut_is_made_for_a_buried_loop_and_is_explained_and_can_be_undone(visit):
    page = visit(speck_in_a_ring())
    page.click(row(1))
    assert "cut away" in page.text("#key")
    (revealed,) = pixels_of(page, 1)
    page.click("#cut")
    assert "cut away" not in page.text("#key")
    assert len(pixels_of(page, 1)[0]) < 0.7 * len(revealed)


def test_the_edge_of_a_cut_is_dark(visit, scan):
    page = visit(scan)
    page.click(row(0))

    def dark():
        return (page.pixels()[80:-80].max(axis=2) < 100).sum()

    assert dark() == 0
    page.click("#cut")
    assert dark() > 200


@pytest.mark.parametrize("press", [Page.click, Page.tap])
def test_a_press_inside_a_loop_on_a_mesh_picks_it(visit, scan, press):
    page = visit(scan)
    for loop in 1, 2, 3:
        page.click(row(loop))
        page.click((5, 300))
        assert picked(page) == []
        press(page, centre_of(page, scan[loop]))
        assert picked(page) == [str(loop)]
        page.press("Escape")
        press(page, centre_of(page, scan[loop]))
        assert picked(page) == [str(loop)]


def test_the_arrows_step_through_the_rows_from_any_control(visit, scan):
    page = visit(scan)
    page.fill("#most", "20")
    page.press("Enter", "Down", "Down")
    assert (picked(page), page.each("#most", "value")) == (["1"], ["20"])
    page.click("#opacity")
    opacity = page.each("#opacity", "value")
    page.press("Down")
    assert (picked(page), page.each("#opacity", "value")) == (["2"], opacity)


def test_tab_reaches_the_rows_and_leaves_them_in_one_step(visit, scan):
    page = visit(scan)
    page.click("#most")
    page.press(*["Tab"] * 5)  # past the button for the gap, and three headings
    assert page.texts("tr:focus td:first-child") == ["0"]
    page.press("Enter")
    assert picked(page) == ["0"]
    page.press("Down", "Down", "Shift Tab")
    assert page.texts("th :focus") == ["edges"]
    page.press("Tab")
    assert page.texts("tr:focus td:first-child") == picked(page) == ["2"]


@pytest.mark.parametrize(("key", "way"), [("w", (0, -1)), ("a", (-1, 0)), ("s", (0, 1)), ("d", (1, 0))])
def test_keys_turn_and_move_the_view_as_a_drag_does(visit, key, way):
    page, stroke = visit(speck_in_a_ring()), 30 * np.array(way)
    home = page.value("camera.view.back")
    page.press(key)
    turned = page.value("camera.view.back")
    page.press("Escape")
    page.drag((250, 250), 250 + stroke)
    assert np.linalg.norm(np.subtract(turned, home)) > 0.1
    assert turned == pytest.approx(page.value("camera.view.back"), abs=0.03)

    for result, chord in (speck_in_a_ring(), f"Shift {key}"), (towns(), key):
        before = visit(result).value("[X[0], Y[0]]")
        page.press(chord)
        assert page.value("[X[0], Y[0]]") == pytest.approx(before + stroke)


@pytest.mark.parametrize("size", [PHONE, PHONE[::-1]])
def test_on_a_phone_the_picked_loop_has_its_details_and_its_row_in_sight(visit, scan, size):
    page = visit(scan, size, classify=True)
    page.tap(centre_of(page, scan[3]))
    assert page.text("#details").startswith("Cycle 3:")
    assert (in_sight(page, "#details"), in_sight(page, row(3))) == (True, True)
    page.tap(row(9))
    assert page.text("#details").startswith("Cycle 9:")
    assert (in_sight(page, "#details"), in_sight(page, row(9))) == (True, True)


def test_a_finger_on_the_chart_filters_by_a_tap_or_a_swipe_across(visit, scan):
    page = visit(scan, PHONE)
    bars = [on_bar(box) for _, box in bars_of(page)]
    page.tap(bars[3])
    assert column(page, 1) == list("0123")
    page.swipe((bars[1], bars[4]))
    assert column(page, 1) == list("1234")


def test_a_swipe_up_on_the_chart_scrolls_and_sets_no_filter(visit, scan, browser):
    page = visit(scan, PHONE)
    top, start = page.box("#chart")["top"], page.place("#chart")
    page.swipe((start, np.add(start, (12, -100))))
    assert len(column(page, 1)) == 10
    assert "pan-y" in page.value("getComputedStyle(chart).touchAction")
    if browser.name == "chromium":  # Firefox hands a driver's touches to the page, but never scrolls by them
        eventually(lambda: page.box("#chart")["top"] < top - 50)


def test_a_filter_does_not_scroll_the_chart_from_under_the_finger(visit, scan):
    page = visit(scan, PHONE)
    page.tap(row(9))
    page.tap("#chart")
    page.tap(row(3))
    page.value("chart.scrollIntoView({ block: 'end' })")
    before = page.box("#chart")
    page.tap(page.place("#chart", 0.9))
    assert (picked(page), page.box("#chart")) == (["3"], before)


def test_fingers_turn_pinch_and_pick_though_they_wobble(visit, scan):
    page = visit(scan, PHONE)
    home = page.value("camera.view")
    page.swipe(((200, 200), (260, 200)))
    assert (np.dot(page.value("camera.view.back"), home["back"]) < 0.95, picked(page)) == (True, [])
    page.swipe(((170, 200), (120, 200)), ((220, 200), (270, 200)))
    assert page.value("camera.view.radius") == pytest.approx(home["radius"] / 3, rel=0.05)
    page.tap("#all")
    page.swipe((np.add(centre_of(page, scan[3]), (7, 0)), centre_of(page, scan[3])))
    assert picked(page) == ["3"]


def test_a_small_graph_is_named_and_cycles_run_side_by_side(visit):
    page = visit(towns())
    assert written(page) == {*TOWNS, "4.5", "3.25", "4.125", "3", "0.3333", "3.5"}
    places = np.array([place_of(page, name) for name in TOWNS])
    assert 40 < places.min() < places.max() < 460
    assert page.texts("#warnings") == []

    shared = places[1] * 0.8 + places[2] * 0.2
    for pixels in pixels_of(page, 0, 1):
        assert (np.linalg.norm(pixels - shared, axis=1) < 8).sum() > 15
    page.click(places[:4].mean(axis=0))
    assert picked(page) == ["1"]
    assert "weight 14.875, 4 edges" in page.text("#details")
    page.click("#names")
    assert written(page) == set()


def test_a_large_graph_is_named_on_hover_and_markup_stays_text(visit):
    graph = nx.grid_2d_graph(24, 24)
    nx.set_node_attributes(graph, {v: v for v in graph}, "pos")
    nx.set_edge_attributes(graph, 2.5, "<b id=injected> length")
    graph = nx.relabel_nodes(graph, {(5, 5): MARKUP[0], (5, 6): MARKUP[1], (6, 5): MARKUP[2]})
    basis = lb.minimum_cycle_basis(graph)
    page = visit(basis)
    assert "<b id=injected>" in page.text("#read")
    assert written(page) == set()

    first, second = (place_of(page, name) for name in MARKUP[:2])
    assert {MARKUP[0], f"to {MARKUP[1]}: 2.5", f"to {MARKUP[2]}: 2.5"} <= set(tip_at(page, first))
    ends, weight, *_ = tip_at(page, (first + second) / 2)
    assert (MARKUP[0] in ends, MARKUP[1] in ends, weight) == (True, True, "weight 2.5")
    page.click(first)
    assert MARKUP[0] in written(page)
    assert MARKUP[0] in page.text("#details")
    assert page.value("document.querySelector('#injected') === null")

    page.fill("#page", "2")
    page.press("Enter", "Down")
    assert picked(page) == ["500"]
    page.press("Up")
    assert (picked(page), page.each("#page", "value")) == (["499"], ["1"])
    assert set(map(str, basis[499].vertices)) <= written(page)


def test_a_molecule_has_its_atoms_and_bonds(visit):
    page = visit(lb.minimum_cycle_basis(Chem.MolFromSmiles("[NH3+]c1ccncc1")))
    assert sorted(column(page, 4)[0].split()) == ["C1", "C2", "C3", "C5", "C6", "N4"]
    atoms = page.value("content.atoms")
    assert (atoms["captions"][0], sorted(atoms["orders"])) == ("NH₃⁺", [1, 1, 1, 1, 2, 2, 2])
    assert written(page) == set("0123456")


@pytest.mark.parametrize(("dative", "orders"), [(True, [0.5, 1, 1, 2]), (False, [1, 1, 2])])
def test_bond_orders_follow_the_edges_that_are_kept(dative, orders):
    graph = lb.read(Chem.MolFromSmiles("[Cu]<-NCC=O"), dative=dative)
    assert molecule_of(arrays_of(graph)).orders == orders


def test_rings_go_by_their_families(visit):
    page = visit(lb.ring_families(Chem.MolFromSmiles("C1CC2CCC1CCCCCC2")))
    assert page.texts("th") == ["family", "weight", "edges", "ring", "atoms"]
    assert (column(page, 1), column(page, 4)) == (["0", "1", "1"], ["1 of 1", "1 of 2", "2 of 2"])
    page.click(row(2))
    assert page.text("#details").startswith("Ring 2 of 2 in family 1: weight 10,")


def test_the_rings_of_a_family_have_one_colour(visit):
    page = visit(lb.ring_families(Chem.MolFromSmiles("C1CC2CCC1CCCCCC2")))
    assert page.each("#rows tr", "style.getPropertyValue('--colour')") == [colour(0), colour(1), colour(1)]
    assert [len(pixels) > 0 for pixels in pixels_of(page, 0, 1, 2)] == [True, True, False]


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
    assert page.text("#summary").startswith(f"rank {rank}, total weight")
    page.press("Down")
    assert picked(page) == ["0"][:rank]
