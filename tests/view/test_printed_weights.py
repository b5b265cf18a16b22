"""A weight that a command prints keeps its loop as a `--max-weight`, as one on the page does."""

from pathlib import Path

import pytest

SCAN = Path(__file__).parents[2] / "docs" / "samples" / "scan.ply"
TRIANGLES = [(0.1, 0.1, 0.1), (0.5, 0.5, 1 / 3), (1e8, 2e7, 3456789.25), (5e11, 4e11, 1e11 + 1)]


def weights_in(result, column):
    status, out, _ = result
    assert status == 0
    return [line.split()[column] for line in out.partition("\n\n")[2].splitlines()[1:]]


@pytest.mark.parametrize(("command", "column"), [("cycles", 1), ("rings", 0)])
def test_a_printed_weight_keeps_its_cycle(run, command, column):
    rows = [
        f"{3 * t + i},{3 * t + (i + 1) % 3},{sides[i]}" for t, sides in enumerate(TRIANGLES) for i in range(3)
    ]
    Path("triangles.csv").write_text("\n".join(["from,to,weight", *rows]))
    printed = weights_in(run(command, "triangles.csv"), column)
    assert printed == ["0.3", "1.33333334", "123456790", "1.00000001e+12"]
    for count, weight in enumerate(printed, 1):
        assert weights_in(run(command, "triangles.csv", "--max-weight", weight), column) == printed[:count]


def test_a_printed_weight_repairs_its_handle(run):
    for count, weight in enumerate(weights_in(run("homology", str(SCAN)), 1)[:4], 1):
        assert len(weights_in(run("repair", str(SCAN), "--max-weight", weight, "-o", "out.ply"), 1)) == count
