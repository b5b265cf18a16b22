import numpy as np
import pytest
from file_samples import contents, load, refusal

from loopbasis import read
from loopbasis.model.skeleton import weighted
from loopbasis.read.text import decoding


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("7 1000000000000\n0 -3\n7 7\n0 -3\n", [[7, 10**12], [0, -3], [7, 7], [0, -3]]),
        (f"{2**63 - 1} {2**63 - 2}\n", [[2**63 - 1, 2**63 - 2]]),
        ("1.0 2\n1e+05 1\n0.0 -2.\n", [[1, 2], [100000, 1], [0, -2]]),
        ("1 7\n007 1\n", [["1", "7"], ["007", "1"]]),
        ("1 7\n+7 1\n", [["1", "7"], ["+7", "1"]]),
        ("1 0\n-0 1\n", [["1", "0"], ["-0", "1"]]),
        ("1 1000\n1e3 1\n", [["1", "1000"], ["1e3", "1"]]),
        ("1 1.0\n1.5 1\n", [["1", "1.0"], ["1.5", "1"]]),
        (f"{2**64} {2**64 + 1}\n", [[str(2**64), str(2**64 + 1)]]),
        (f"{2**53}.0 {2**53 + 1}.0\n", [[f"{2**53}.0", f"{2**53 + 1}.0"]]),
        ("C# 50% # one, two\n  % three\nO'Hare 東京\n", [["C#", "50%"], ["O'Hare", "東京"]]),
        (f"{'x' * 999}a {'x' * 999}b\n", [["x" * 999 + "a", "x" * 999 + "b"]]),
    ],
)
@pytest.mark.parametrize("chunk_bytes", [1, 1000])
def test_labels(tmp_path, monkeypatch, chunk_bytes, text, edges):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", chunk_bytes)
    graph = load(tmp_path / "a.txt", text)
    assert contents(graph) == (edges, [1] * len(edges))
    assert graph.edges.dtype == (object if isinstance(edges[0][0], str) else np.int64)


def test_a_table_from_savetxt(tmp_path):
    np.savetxt(tmp_path / "a.txt", [[0, 12, 0.1], [12, -5, 1 / 3]], header="u, v, length")
    graph = read(tmp_path / "a.txt")
    assert contents(graph) == ([[0, 12], [12, -5]], [0.1, 1 / 3])
    assert graph.edges.dtype == np.int64


@pytest.mark.parametrize(
    ("words", "weights"),
    [
        (["0", "+2", str(2**53 - 3)], [0, 2, 2**53 - 3]),
        (["1.0", "2"], [1.0, 2.0]),
        (["9" * 30, "1e0"], [1e30, 1.0]),
    ],
)
def test_weights_are_integers_only_if_all_are_written_so(tmp_path, monkeypatch, words, weights):
    monkeypatch.setattr(decoding, "CHUNK_BYTES", 1)
    graph = load(tmp_path / "a.txt", "".join(f"1 2 {word}\n" for word in words))
    assert graph.weights.tolist() == weights
    assert graph.weights.dtype == np.array(weights).dtype


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("u v\n1 2\n", [[1, 2]]),
        ("i j km\n1 2 3\n", [[1, 2]]),
        ("Source Target\na b\n", [["a", "b"]]),
        ("from to km\na to 1\n", [["a", "to"]]),
        ("a b weight\na b 1\n", [["a", "b"]]),
        ("u v\n", [["u", "v"]]),
        ("u v\n1 2\nv 1\n", [["u", "v"], ["1", "2"], ["v", "1"]]),
        ("a 1\n1 2\n", [["a", "1"], ["1", "2"]]),
        ("start w\nw a\n", [["start", "w"], ["w", "a"]]),
    ],
)
def test_a_header_must_be_beyond_doubt(tmp_path, text, edges):
    assert load(tmp_path / "a.txt", text).edges.tolist() == edges


def test_the_weight_column_can_be_named(tmp_path):
    graph = load(tmp_path / "a.txt", "from to km\n1 2 3.5\n")
    assert weighted(graph, "km").weights.tolist() == [3.5]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("2 3", "the weight is missing"),
        ("2 3 nan", "the weight is missing (NaN)"),
        ("2 3 -4", "the weight -4 is negative"),
        (f"2 3 -{2**70}", "the weight -1.18"),
        ("2 3 inf", "the weight is infinite"),
        ("2 3 1e999", "the weight is infinite"),
        ("2 3 1_000", "the weight '1_000' is not a number"),
        (f"2 3 {2**53 - 2}", "the integer weights add up to 2^53 or more"),
        (f"2 3 {2**64 + 1}", "the integer weights add up to 2^53 or more"),
        ("2", "'2' has 1 field"),
        ("2 3 4 5", "'2 3 4 5' has 4 fields"),
        ("2, 3, 4", "'2,' has a delimiter that the other rows lack"),
        ("a;b;3", "'a;b;3' has 1 field"),
        ('"a b 3', "a quote opens a field, but none closes it"),
        ("2 -> 3", "'->' is not a vertex's label"),
    ],
)
def test_errors_name_their_line(tmp_path, line, cause):
    text = f"# comment\nfrom to weight\n\n1 2 1\n{line}\n3 1 1\n"
    assert refusal(tmp_path / "a.txt", text).startswith(f"line 5: {cause}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n\n2 3 4\n", "line 1: the weight is missing, though other rows have 3 fields"),
        ("a b x\nb c 1\n", "line 1: the weight 'x' is not a number"),
        ("1 2 3 4\n", "line 1: the table has 4 columns and no header"),
        ("0 1 {'a': b}\n", """line 1: "{'a': b}" is not a dictionary of plain values"""),
        ("target length\nOslo 2\n", "it is not clear which two of the columns 'target', 'length'"),
        ("source target\n", "line 1: the file has no edges below this header"),
        ("# nothing\n", "the file has no edges"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n", "line 1: this is a Matrix Market"),
    ],
)
def test_files_that_are_not_edge_lists(tmp_path, text, message):
    assert refusal(tmp_path / "a.txt", text).startswith(message)
