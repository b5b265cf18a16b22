"""A row is passed over only if it could not be an edge."""

import pytest
from format_samples import opened, refused, rows_in

import loopbasis as lb


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("from,to\nx,7 #2\n7 #2,y\n", [("x", "7 #2", 1), ("7 #2", "y", 1)]),
        ("Roads of Kent\n\na b 2\nb c 3\nTotal 5\n", [("a", "b", 2), ("b", "c", 3)]),
        ("Distance between towns\n1 2 5\n2 3 6\n", [(1, 2, 5), (2, 3, 6)]),
        ("Road length data\n1 2 5\n2 3 6\n", [(1, 2, 5), (2, 3, 6)]),
        ("from,to,length\n,,km\na,b,2\n", [("a", "b", 2)]),
        ("# roads\na,b,2\n# a remark\nb,c,3\n", [("a", "b", 2), ("b", "c", 3)]),
        ("id,node_src,node_dst,edge_distance,kind\n0,4,5,2.5,1\n", [(4, 5, 2.5)]),
    ],
)
def test_what_is_passed_over(text, edges):
    assert rows_in(opened("a.txt", text)) == edges


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Age,BMI,2\n%Fat,BMI,1\nAge,Sex,3\n", "line 2: '%Fat' could be a label or a comment"),
        ("#tag\tAda\nAda\tBo\nBo\t#tag\n", "comment"),
        ("a b,4\nb,c,5\nc,a,6\n", "line 1"),
        ("1 2 x\n2 3 5\n3 1 6\n", "line 1"),
        ("length from_ side\n1 2 5\n2 3 6\n", "not clear which two"),
        ("u,v,time\n1,2,0:05:00\n2,3,0:06:00\n", "'time' could be the weights"),
        ('street,wkt\nElm,"LINESTRING (0 0, 1 1)"\n', "geometry"),
    ],
)
def test_what_could_be_an_edge_or_a_weight_stops(text, words):
    assert words in refused("a.txt", text)


def test_a_header_of_smiles_means_molecules(tmp_path):
    (tmp_path / "a.csv").write_text("id,SMILES\n1,C1CCC1\n2,CCO\n")
    assert [lb.minimum_cycle_basis(each).total_weight for each in lb.read_all(tmp_path / "a.csv")] == [4, 0]
