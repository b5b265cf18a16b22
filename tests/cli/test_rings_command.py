"""`loopbasis rings`, its files, and rings in a batch."""

import csv
import json
import re
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import loopbasis as lb


def write_beads(name, count):
    """Squares in a ring, joined at opposite corners."""
    steps = (0, 1), (1, 3), (0, 2), (2, 3)
    rows = (f"a{3 * i + u},a{(3 * i + v) % (3 * count)}\n" for i in range(count) for u, v in steps)
    Path(name).write_text("from,to\n" + "".join(rows))


def test_the_table_counts_each_size(run):
    write_beads("beads.csv", 70)
    status, out, _ = run("rings", "beads.csv")
    assert status == 0
    assert [line.split() for at, line in enumerate(out.splitlines()) if at not in (0, 2)] == [
        ["71", "families", "with", str(2**70 + 70), "rings"],
        [],
        ["weight", "families", "rings"],
        ["4", "70", "70"],
        ["140", "1", str(2**70)],
    ]
    assert (
        "partial: 70 families with 70 rings up to weight 9"
        in run("rings", "beads.csv", "--max-weight", "9")[1]
    )
    assert run("rings", "beads.csv", "--max-weight", "3")[1].splitlines()[1:2] == [
        "partial: 0 families with 0 rings up to weight 3"
    ]


def test_a_long_table_is_cut_short(run):
    Path("loops.csv").write_text("from,to,weight\n" + "".join(f"{i},{i},{i}\n" for i in range(1, 51)))
    lines = run("rings", "loops.csv")[1].splitlines()
    assert "20 more weights" in lines[25]
    assert [int(line.split()[0]) for line in lines[5:25] + lines[26:]] == [*range(1, 21), *range(41, 51)]


def test_the_json_holds_every_family(run):
    status, out, _ = run(
        "rings", "torus.obj", "--weight", "1", "--max-weight", "6", "--json", "-o", "out.json"
    )
    result, found = json.loads(out), lb.ring_families("torus.obj", 1, max_weight=6)
    assert (status, Path("out.json").read_text()) == (0, out)
    assert (result["format_version"], result["problem"], result["partial"]) == (2, "rings", True)
    assert result["options"] == {"weight": 1, "max_weight": 6}
    assert result["sizes"] == [size._asdict() for size in found.sizes()]
    assert result["sizes"][0] == {"weight": 3, "families": 84, "rings": 84}
    assert (result["family_count"], result["ring_count"]) == (len(found), sum(f.count for f in found))
    for written, family in zip(result["families"], found, strict=True):
        ring = next(iter(family))
        assert written == {
            "weight": family.weight,
            "count": family.count,
            "vertices": family.vertices.tolist(),
            "edges": family.edges.tolist(),
            "ring": {"vertices": ring.vertices.tolist(), "edges": ring.edges.tolist()},
        }


def test_counts_of_any_length_are_written_whole(run):
    write_beads("beads.csv", 15_000)
    assert "about 2.818e+4515" in run("rings", "beads.csv", "-o", "out.json")[1]
    result = json.loads(Path("out.json").read_text(), parse_int=lambda text: int(Decimal(text)))
    assert result["families"][-1]["count"] == 2**15_000


def test_the_csv_has_a_row_for_each_edge_of_each_family(run):
    write_beads("beads.csv", 3)
    run("rings", "beads.csv", "-o", "out.csv")
    found = lb.ring_families("beads.csv")
    expected = [
        [*map(str, (index, family.weight, family.count, *found.source.edges[edge], edge, 1))]
        for index, family in enumerate(found)
        for edge in family.edges
    ]
    header, *rows = csv.reader(Path("out.csv").read_text().splitlines())
    assert (header, rows) == (["family", "weight", "count", "from", "to", "edge", "edge_weight"], expected)
    assert len(rows) == 24


def test_lines_in_space_are_the_families_edges(run):
    import pyvista

    found = lb.ring_families("torus.obj", 1)
    expected = found.source.vertices[found.source.edges[np.concatenate([family.edges for family in found])]]
    for name in "out.obj", "out.vtk":
        assert run("rings", "torus.obj", "--weight", "1", "-o", name)[0] == 0
    rows = [line.split() for line in Path("out.obj").read_text().splitlines()]
    points, lines = (np.array([row[1:] for row in rows if row[0] == kind], float) for kind in "vl")
    assert np.array_equal(points[lines.astype(int) - 1], expected)
    assert sum(row[0] == "o" for row in rows) == len(found)
    data = pyvista.read("out.vtk")
    assert np.array_equal(data.points[data.lines.reshape(-1, 3)[:, 1:]], expected)
    assert np.array_equal(data["weight"], found.weights[data["family"]])
    assert np.bincount(data["family"]).tolist() == [len(family.edges) for family in found]


def test_the_page_draws_a_few_rings_of_a_huge_family_and_says_so(run):
    write_beads("beads.csv", 70)
    assert run("rings", "beads.csv", "--view")[0] == 0
    page = Path("beads-rings.html").read_text(encoding="utf-8")
    content = json.loads(re.search(r'<script id="content"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    assert "<title>Ring families of beads.csv</title>" in page
    assert "at most 12 rings of a family are drawn" in page
    assert content["loops"]["families"] == [*range(70), *12 * [70]]
    assert content["loops"]["places"][-1] == f"12 of {2**70}"
    assert len(lb.ring_families("beads.csv").plot().data) == 1 + 71


@pytest.mark.parametrize("name", ["out.json", "out.csv", "out.obj", "out.vtk", "out.html"])
def test_no_rings_is_a_result(run, name):
    assert run("rings", "torus.obj", "--max-weight", "0", "-o", name)[0] == 0
    assert "partial" in Path(name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("zero.csv -o out.json", "edge 1 (2, 1): the weight is 0"),
        ("zero.csv -o zero.csv", "is the input"),
        ("roads.txt -o out.obj", "has no coordinates"),
        ("roads.txt -o out.png", "the extension picks the format"),
        ("roads.txt --max-weight -1", "max_weight must be"),
    ],
)
def test_bad_input_writes_nothing(run, words, message):
    Path("zero.csv").write_text("u,v,weight\n1,2,1\n2,1,0\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, out, errors = run("rings", *words.split())
    assert (status, out) == (2, "")
    assert message in errors.splitlines()[-1]
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_batch_gives_each_inputs_families(run):
    write_beads("beads.csv", 5)
    Path("zero.csv").write_text("u,v,weight\n1,2,1\n2,1,0\n")
    command = "batch", "beads.csv", "zero.csv", "--problem", "rings", "--workers", "1", "-o", "out.jsonl"
    assert run(*command)[0] == 1
    lines = {line["input"]: line for line in map(json.loads, Path("out.jsonl").read_text().splitlines())}
    assert "the weight is 0" in lines["zero.csv"]["error"]
    assert json.loads(run("rings", "beads.csv", "--json")[1]).items() <= lines["beads.csv"].items()
    assert lines["beads.csv"]["ring_count"] == 37
    assert "2 of these were done before" in run(*command)[2]


def test_a_batch_names_each_molecule(run):
    Path("library.smi").write_text("C12C3C4C1C5C2C3C45 cubane\nC methane\nC1Cc2ccc(cc2)CCc2ccc1cc2 phane\n")
    assert run("batch", "library.smi", "--problem", "rings", "-o", "rings.jsonl", "--workers", "1")[0] == 0
    lines = map(json.loads, Path("rings.jsonl").read_text().splitlines())
    counts = {line["name"]: [family["count"] for family in line["families"]] for line in lines}
    assert counts == {"cubane": [1] * 6, "methane": [], "phane": [1, 1, 4]}


def test_families_are_not_taken_for_a_basis(run):
    write_beads("beads.csv", 3)
    run("rings", "beads.csv", "-o", "out.json")
    status, _, errors = run("verify", "beads.csv", "out.json")
    assert (status, errors) == (2, "loopbasis: out.json: this holds ring families, not a basis\n")
