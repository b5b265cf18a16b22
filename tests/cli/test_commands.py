"""The commands that use the loops, as a user meets them."""

import json
import re
import shutil
import subprocess
import sys
import webbrowser
from pathlib import Path

import pytest

import loopbasis as lb

TESTS = Path(__file__).parents[1]


@pytest.fixture(autouse=True)
def samples(tmp_path):
    """A frame with a seam and a hole, and a table of roads."""
    shutil.copy(TESTS / "version1" / "frame.obj", tmp_path / "scan.obj")
    shutil.copy(TESTS / "version1" / "roads.csv", tmp_path / "grid.csv")


@pytest.mark.parametrize(
    "command",
    [
        "homology scan.obj",
        "homology scan.obj --weld --fill-holes --weight 1",
        "homology scan.obj --max-weight 4",
        "homology scan.obj --max-weight 0",
        "cycles scan.obj",
        "cycles grid.csv --columns 1,2 --directed --pair-arcs",
        "systole grid.csv",
        "systole scan.obj --fill-holes",
    ],
)
def test_verify_accepts_a_result_under_its_options(run, command):
    assert run(*command.split(), "-o", "out.json")[0] == 0
    status, out, _ = run("verify", command.split()[1], "out.json", "--optimal")
    assert (status, out[:3], out[-12:]) == (0, "ok:", "and minimal\n")


def test_verify_names_the_fault_and_shows_a_lighter_cycle(run):
    Path("loops.txt").write_text(
        "# from another tool\n0 1 2 3 4 5 6\n0, 7, 14, 21, 28, 35, 0\n", encoding="utf-16"
    )
    assert run("verify", "torus.obj", "loops.txt")[0] == 0
    assert run("verify", "torus.obj", "loops.txt", "--optimal", "--weight", "1")[0] == 0
    assert run("verify", "torus.obj", "loops.txt", "--problem", "cycles")[0] == 1
    status, out, _ = run("verify", "torus.obj", "loops.txt", "--optimal")
    assert status == 1
    assert re.fullmatch(
        r"wrong: the basis is not minimal: cycle 1 .*\nthis cycle weighs [\d.]+: [\d ]+\n", out
    )
    verdict = json.loads(run("verify", "torus.obj", "loops.txt", "--optimal", "--json")[1])
    assert (verdict["ok"], verdict["witness"]["weight"] < 24) == (False, True)


def test_a_partial_result_says_so_everywhere(run):
    options = "homology", "scan.obj", "--weld", "--fill-holes", "--max-weight", "5"
    assert "partial: 1 cycle up to weight 5" in run(*options)[1]
    result = json.loads(run(*options, "--json")[1])
    assert result["options"] == {"weight": None, "weld": 0, "fill_holes": True, "max_weight": 5}
    assert (result["partial"], result["rank"]) == (True, 1)
    for name in "out.csv", "out.obj", "out.vtk":
        run(*options, "-o", name)
        assert "partial" in Path(name).read_text()


def test_classify(run):
    rows = run("demo", "--classify")[1].splitlines()[5:]
    assert [row.split()[4] for row in rows] == 2 * ["tunnel"] + 4 * ["handle"] + 2 * ["tunnel"]


def test_systole(run):
    assert run("systole", "torus.obj", "--weight", "1")[1].splitlines()[:2] == [
        "Shortest loop of torus.obj",
        "weight 6",
    ]
    Path("disk.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    assert run("systole", "disk.obj")[1].splitlines()[1] == "none, as the rank is 0"


def test_express(run):
    Path("walks.json").write_text(json.dumps([list(range(7)), list(range(7, 14)), [0, 7, 8]]))
    assert (
        run("express", "torus.obj", "walks.json")[1]
        == "walk 0 = cycle 0\nwalk 1 = cycle 0\nwalk 2 = nothing: it bounds\n"
    )
    run("cycles", "grid.csv", "-o", "out.json")
    assert json.loads(run("express", "grid.csv", "out.json", "--result", "out.json", "--json")[1]) == [
        [0],
        [1],
        [2],
    ]


@pytest.mark.parametrize("name", ["disk.obj", "disk.OFF", "disk.ply"])
def test_cut(run, name):
    status, out, _ = run("cut", "torus.obj", "-o", name, "--map", "map.txt", "--weight", "1")
    assert (status, out.splitlines()[0]) == (0, "Cut torus.obj along 13 edges of total weight 13")
    disk, torus, old = (
        lb.read(name, weld=False),
        lb.read("torus.obj"),
        list(map(int, Path("map.txt").read_text().split())),
    )
    assert disk.vertices[disk.faces].tolist() == torus.vertices[torus.faces].tolist()
    assert disk.vertices.tolist() == torus.vertices[old].tolist()
    assert len(disk.vertices) - len(disk.edges) + len(disk.faces) == 1
    assert json.loads(run("cut", "torus.obj", "--weight", "1", "--json")[1])["vertex_map"] == old


@pytest.mark.parametrize(
    ("command", "page"),
    [
        ("view torus.obj -o a.html", "a.html"),
        ("view grid.csv", "grid-loops.html"),
        ("homology --view torus.obj", "torus-loops.html"),
        ("cycles grid.csv --view b.HTML --json", "b.HTML"),
        ("cycles grid.csv --view -o c.html", "c.html"),
        ("demo --view", "loops.html"),
    ],
)
def test_one_page_is_written(run, tmp_path, command, page):
    before = set(tmp_path.iterdir())
    assert [run(*command.split())[0] for _ in range(2)] == [0, 0]
    assert set(tmp_path.iterdir()) - before == {tmp_path / page}


def test_a_page_without_a_name_is_opened_on_a_desktop(run, monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("DISPLAY", ":0")
    run("view", "grid.csv", "-o", "named.html")
    run("view", "grid.csv")
    assert opened == [(tmp_path / "grid-loops.html").as_uri()]


@pytest.mark.skipif(sys.platform == "win32", reason="such a name is not allowed")
def test_a_files_name_stays_text(run):
    name = Path("grid.csv").rename("<img src=x>\x1b[2J.csv").name
    _, out, _ = run("view", name, "-o", "page.html")
    assert "<img src=x>\\x1b[2J.csv" in out
    assert "<img src=x>" not in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("view torus.obj", "torus-loops.html exists, and is not a page of loopbasis"),
        ("view torus.obj -o out.json", "must be one of .html"),
        ("view grid.csv --result other.json -o out.html", "other.json does not fit the input"),
        ("view grid.csv --classify", "only the loops of a homology basis"),
        ("homology torus.obj -o torus.obj", "is the input"),
        ("homology torus.obj --max-weight -1", "max_weight must be"),
        ("systole grid.csv --fill-holes", "only a mesh has holes"),
        ("verify torus.obj missing.json", "missing.json: the file cannot be read"),
        ("express torus.obj other.json", "other.json: walk 0: the walk is broken"),
        ("cut torus.obj -o torus.obj", "is the input"),
        ("cut torus.obj -o disk.glb", "must be one of .obj, .off, .ply"),
        ("cut torus.obj -o disk.obj --map nowhere/map.txt", "cannot write"),
        ("cut grid.csv -o disk.obj", "only a mesh"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(run, tmp_path, command, message):
    Path("torus-loops.html").write_text("mine")
    Path("other.json").write_text("[[0, 1, 2]]")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, err = run(*command.split())
    assert (status, out, err.count("\n"), message in err) == (2, "", 1, True), err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_page_needs_no_plotly(run, monkeypatch):
    for module in ("plotly", "plotly.graph_objects"):
        monkeypatch.setitem(sys.modules, module, None)
    assert (run("view", "torus.obj")[0], Path("torus-loops.html").exists()) == (0, True)


@pytest.mark.parametrize("command", ["homology", "cut"])
def test_a_file_on_standard_input_is_not_overwritten(run, tmp_path, monkeypatch, command):
    before = (tmp_path / "scan.obj").read_bytes()
    with (tmp_path / "scan.obj").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        status, _, err = run(command, "-", "--format", "obj", "-o", "scan.obj")
    assert (status, "is the input" in err, (tmp_path / "scan.obj").read_bytes()) == (2, True, before)


def test_the_library_does_not_save_over_a_file_that_it_read(tmp_path):
    scan, grid = tmp_path / "scan.obj", tmp_path / "grid.csv"
    for path, data in (scan, lb.read(scan).weld().fill_holes()), (grid, next(lb.read_all(grid))):
        with pytest.raises(lb.InputError, match="is the input"):
            lb.minimum_cycle_basis(data, weight=1).save(path)


def test_verify_pairs_arcs_as_the_weights_of_the_result_did(tmp_path):
    arcs, other = tmp_path / "a.gr", tmp_path / "b.gr"
    arcs.write_text("p sp 3 4\na 1 2 1\na 2 1 5\na 2 3 1\na 3 1 1\n")
    other.write_text("p sp 4 3\na 1 2 1\na 2 3 1\na 3 4 1\n")
    basis = lb.minimum_cycle_basis(arcs, lambda u, v, attributes: 2)
    assert basis.weights.tolist() == [6]
    assert lb.verify(arcs, basis, optimal=True)
    assert not lb.verify(other, basis)


def test_solving_imports_no_library_that_it_does_not_use(tmp_path, monkeypatch):
    monkeypatch.setenv("LOOPBASIS_KERNELS", "compiled")
    script = "import sys, loopbasis.cli as cli\ntry: cli.main()\nfinally: print(*sys.modules)"
    command = [sys.executable, "-c", script, "homology", str(tmp_path / "scan.obj")]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "numba" in loaded
    assert not loaded & {"scipy.linalg", "networkx", "plotly", "pandas", "meshio", "loopbasis.paper"}
