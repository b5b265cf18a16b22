"""Tables as people save them: each reads as the clean one does, or says which option settles it."""

import csv
import io
import itertools
import random

import pytest
from file_samples import contents, load, refusal

import loopbasis as lb

NAMES = [
    ["Oslo", "Bodø"],
    ["Bodø", "New York"],
    ["New York", "Oslo"],
    ["Oslo", "O'Hare, IL"],
    ["O'Hare, IL", "Bodø"],
]
NUMBERS = [[1, 2], [2, 30], [30, 1], [1, 4], [4, 2]]
WEIGHTS = [1.5, 1480.25, 3.0, 0.125, 7.0]
TRIANGLE = [[1, 2], [2, 3], [3, 1]]
ABC = [["a", "b"], ["b", "c"], ["c", "a"]]


def read(text, **options):
    return contents(lb.read(io.StringIO(text), format="csv", **options))


def saved(edges, rng, delimiter, header, title, extra, quoting):
    """The table in one of the ways that a spreadsheet or a script would write it."""
    decimal = "," if delimiter == ";" else "."
    rows = [[*ends, str(weight).replace(".", decimal)] for ends, weight in zip(edges, WEIGHTS, strict=True)]
    rows = [[*row, 'a "main"\nroad; old'] if extra else row for row in rows]
    rows = [[*header, "note"][: len(rows[0])], *rows] if header else rows
    lines = []
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerow(row)
        lines += [
            line.getvalue(),
            *rng.choice([[], [], ["\n"], [delimiter * 2 + "\n"], ["# it's \"so, far\n"]]),
        ]
    text = title.replace("~", delimiter) + "".join(lines)
    return text.replace("\n", rng.choice(["\n", "\r\n"])).encode(
        rng.choice(["utf-8-sig", "utf-16", "cp1252"])
    )


@pytest.mark.parametrize("edges", [NAMES, NUMBERS], ids=["names", "numbers"])
@pytest.mark.parametrize("delimiter", ",;\t| ")
def test_every_way_of_saving_reads_alike(tmp_path, edges, delimiter):
    rng = random.Random(delimiter)
    headers = [None, ["source", "target", "weight"], ["Von", "Nach", "Länge"]]
    titles = [
        "",
        "Roads\n",
        "Main roads of 2024~~\n\n",
        "Roads, as surveyed by the county\nExported 2024-05-01\n",
    ]
    for form in itertools.product(headers, titles, [False, True], [csv.QUOTE_MINIMAL, csv.QUOTE_ALL]):
        data = saved(edges, rng, delimiter, *form)
        assert contents(load(tmp_path / "a.csv", data)) == (edges, WEIGHTS), data


@pytest.mark.parametrize(
    "text",
    [
        "weight,target,source\n5,2,1\n6,3,2\n7,1,3\n",
        "id from to km\n0 1 2 5\n1 2 3 6\n2 3 1 7\n",
        ",u,v,length\n0,1,2,5\n1,2,3,6\n2,3,1,7\n",
        '"a" "b" "cost"\n"1" 1 2 5\n"2" 2 3 6\n"3" 3 1 7\n',
        "from_bus,to_bus,year,Weight\n1,2,1990,5\n2,3,1991,6\n3,1,1992,7\n",
        "# id,source,target,cost\n9,1,2,5\n8,2,3,6\n7,3,1,7\n",
        "from to length (km)\n1 2 5\n2 3 6\n3 1 7\n",
        "from,to,length\n,,km\n1,2,5\n2,3,6\n3,1,7\nTotal,,18\n",
        "id,from,to,length\n1,1,2,5\n2,2,3,6\n3,3,1,7\nTotal,6,6,18\n",
        "from,to,weight\n1,2,5\nfrom,to,weight\n2,3,6\n3,1,7\n",
        "sep=;\n1;2;5\n2;3;6\n3;1;7\n",
        ",1,2,5,,\n,2,3,6,,\n,3,1,7,,\n",
        "1, 2, 5 # first\n 2 ,3 , 6\n#9,9,9\n3,1,7\n",
        "1\t\t2\t5\n2\t3\t6\n3 1\t7\n",
        "1 2\t5\n2 3\t6\n3 1\t7\n",
        "1,2,5,x;y\n2,3,6,z;y\n3,1,7,x;x\n",
        "from,to,weight,note\n1,2,5,old\n2,3,6\n3,1,7\n",
        "```\n| from | to | weight |\n|---|---|--:|\n| 1 | 2 | 5 |\n| 2 | 3 | 6 |\n| 3 | 1 | 7 |\n```\n",
        "3 3\n1 2 5\n2 3 6\n3 1 7\n",
        "3\n1 2 5\n2 3 6\n3 1 7\n",
        "Edge list export\n\n1 2 5\n2 3 6\n3 1 7\n",
        "Distance between towns\n1 2 5\n2 3 6\n3 1 7\n",
        "Road length data\n1 2 5\n2 3 6\n3 1 7\n",
        "Table 1\n1 2 5\n2 3 6\n3 1 7\n",
        "'1','2',5\n\u201c2\u201d,\u201c3\u201d,6\n3,1,7\n",
        "1 2 {'weight': 5, 'kind': 'a, b'}\n2 3 {'weight': np.int64(6)}\n# end\n3 1 {'weight': 7}\n",
    ],
)
def test_layouts(text):
    assert read(text) == (TRIANGLE, [5, 6, 7])


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("source target\na b\nsource target\nb c\nc a\n", ABC),
        ("u v\n1 2\nu v\n2 3\n3 1\n", TRIANGLE),
        ("My graph\nfrom to\na b\nb c\nc a\n", ABC),
        ("Friends of the club\na b\nb c\nc a\n", ABC),
        ("a,b,knows\nb,c,likes\nc,a,knows\n", ABC),
        ("source,target,kind\na,b,knows\nb,c,likes\nc,a,knows\n", ABC),
        ("3 4\n1 2\n2 3\n3 1\n1 1\n", [*TRIANGLE, [1, 1]]),
        ("1 3\n1 2\n2 3\n3 1\n", [[1, 3], *TRIANGLE]),
        ("a b\nb c\nc a\n1 2\n2 3\n3 1\n", [*ABC, *([str(u), str(v)] for u, v in TRIANGLE)]),
        (
            "Ada King\tAl Turing\nAda King\tBo Li\n",
            [["Ada King", "Al Turing"], ["Ada King", "Bo Li"]],
        ),
        ("Ada King,Al Turing\nAl Turing,Bo Li\n", [["Ada King", "Al Turing"], ["Al Turing", "Bo Li"]]),
        ("a,1;b,2\nb,2;c,3\n", [["a,1", "b,2"], ["b,2", "c,3"]]),
        ("King, A;Li, B\nLi, B;Ng, C\n", [["King, A", "Li, B"], ["Li, B", "Ng, C"]]),
        ("東京,Київ\n" + "Київ,القاهرة\n", [["東京", "Київ"], ["Київ", "القاهرة"]]),
        ("é,a\ne\u0301,a\n", [["é", "a"], ["é", "a"]]),
        ('"#a","b%"\n"a b",x\nx,a b\n', [["#a", "b%"], ["a b", "x"], ["x", "a b"]]),
        ('5" pipe,\'s-Hertogenbosch\nNA,"a ""b"""\n', [['5" pipe', "'s-Hertogenbosch"], ["NA", 'a "b"']]),
        ("Shell,Total\nTotal,BP\n", [["Shell", "Total"], ["Total", "BP"]]),
        ("u,v\na,b\nb,c\nc,a\n", ABC),
        ("Map: north, south\nAs drawn last year\na,b\nb,c\nc,a\n", ABC),
        ("Bus 1,Bus 2\nBus 2,Bus 3\n", [["Bus 1", "Bus 2"], ["Bus 2", "Bus 3"]]),
        ("3 B\n3 2\n5 B\n5 3\n", [["3", "B"], ["3", "2"], ["5", "B"], ["5", "3"]]),
        ("Lines from here\nBus 4\tBus\nBus 3\tBus\n", [["Bus 4", "Bus"], ["Bus 3", "Bus"]]),
        ("0 1 {}\n1 2 {}\n", [[0, 1], [1, 2]]),
    ],
)
def test_tables_without_weights(text, edges):
    assert read(text) == (edges, [1] * len(edges))


@pytest.mark.parametrize(
    ("delimiter", "words", "weights"),
    [
        (";", ["1,234", "2"], [1.234, 2]),
        (";", ["1.234,5", "2.000"], [1234.5, 2000]),
        (";", ["1\u202f234,5", "1'000"], [1234.5, 1000]),
        (";", ["1.234", "0.5"], [1.234, 0.5]),
        (";", ["1,5E+3", "2.5"], [1500, 2.5]),
        (",", ['"1,234.5"', '"2,000"'], [1234.5, 2000]),
        (",", ['"1,5"', '"2,000"'], [1.5, 2]),
        (",", ['"1,234,567"', '"12,34,567"'], [1234567, 1234567]),
        (",", ["1.234", "2.000"], [1.234, 2]),
        (" ", ["1,5", "2,25"], [1.5, 2.25]),
        ("\t", ["1,5", "2,250"], [1.5, 2.25]),
    ],
)
def test_decimal_marks_and_groups(delimiter, words, weights):
    assert read("".join(f"a{delimiter}b{delimiter}{word}\n" for word in words))[1] == weights


@pytest.mark.parametrize(
    ("text", "option", "choice", "expected"),
    [
        ("1;2;1.234\n", "--decimal", {"decimal": ","}, ([[1, 2]], [1234])),
        ("1;2;1.234\n", "--decimal", {"decimal": "."}, ([[1, 2]], [1.234])),
        ('1,2,"1,234"\n', "--decimal", {"decimal": "."}, ([[1, 2]], [1234])),
        (
            "0,0 0,1\n0,1 1,1\n",
            "--delimiter",
            {"delimiter": "space"},
            ([["0,0", "0,1"], ["0,1", "1,1"]], [1, 1]),
        ),
        ("a b\t3\nb c\t4\n", "--delimiter", {"delimiter": " "}, (ABC[:2], [3, 4])),
        ("0 1 2 5\n1 2 3 6\n", "--columns", {"columns": [2, 3, 4]}, (TRIANGLE[:2], [5, 6])),
        (
            "New York Boston\nLos Angeles York\n",
            "--columns",
            {"columns": [2, 3]},
            ([["York", "Boston"], ["Angeles", "York"]], [1, 1]),
        ),
        ("n,p,q\n1,1,2\n2,2,3\n3,3,1\n", "--columns", {"columns": ["P", "q", "n"]}, (TRIANGLE, [1, 2, 3])),
        ("u,v,length,cost\n1,2,3,4\n", "--weight", {"weight": "cost"}, ([[1, 2]], [4])),
        ("u,v,r,x\n1,2,3,4\n", "--weight", {"weight": 1}, ([[1, 2]], [1])),
        ("u,v,w,w\n1,2,3,4\n", "--columns", {"columns": ["u", "v", 4]}, ([[1, 2]], [4])),
        ("3 3\n1 2\n2 3\n3 1\n", "--skip-rows 1", {"skip_rows": 1}, (TRIANGLE, [1] * 3)),
        ("3 3\n1 2\n2 3\n3 1\n", "--no-header", {"header": False}, ([[3, 3], *TRIANGLE], [1] * 4)),
        ("from to\nto be\n", "--header", {"header": True}, ([["to", "be"]], [1])),
        ("from to\nto be\n", "--no-header", {"header": False}, ([["from", "to"], ["to", "be"]], [1, 1])),
        ("a,#b\n#b,c\n", "--comment", {"comment": "none"}, ([["a", "#b"], ["#b", "c"]], [1, 1])),
        ("a,b # old\nb,c\n", "--comment", {"comment": "#"}, (ABC[:2], [1, 1])),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(tmp_path, text, option, choice, expected):
    assert option in refusal(tmp_path / "a.csv", text)
    assert contents(lb.read(tmp_path / "a.csv", **choice)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("u,v,w\n1,2,3\n1,2,3,5\n", "line 3: '1,2,3,5' has 4 fields, but line 1 has 3"),
        ("u,v,w\n1,2,3\n1,,3\n", "line 3: a vertex is missing"),
        ("u,v,w\n1,2,3\n1,NA,3\n", "line 3: a vertex is missing: 'NA'"),
        ("u,v,w\n1,2,3\n1,2,\n", "line 3: the weight is missing"),
        ("a,b\nb,c,1\nc,a,2\n", "line 1: the weight is missing"),
        ("1 2 5\n2,3,6\n3,1,7\n", "line 1: '1 2 5' has 1 field"),
        ("a b\nb c 1\nc a 2\n", "line 1: the weight is missing"),
        ("u,v,length\n1,2,3 km\n2,3,4 km\n", "line 2: the weight '3 km' is not a number"),
        ('u,v,note,w\n1,2,"a\nb",3\n1,2,c,-3\n', "line 4: the weight -3 is negative"),
        ("u,v,w\na,b,n/a\nb,c,3\n", "line 2: the weight 'n/a' is not a number"),
    ],
)
def test_faults_name_their_line(tmp_path, text, message):
    assert refusal(tmp_path / "a.csv", text).startswith(message)


def test_a_small_file_cannot_stand_for_a_huge_table(tmp_path):
    text = "u,v," + ",".join(f"c{i}" for i in range(5000)) + "\n" + "1,2\n" * 20_000
    assert "5,002 columns" in refusal(tmp_path / "a.csv", text)


def test_only_the_chosen_column_must_be_valid(tmp_path):
    (tmp_path / "a.csv").write_text("u,v,weight,Length\n1,1,-1,2.5\n2,2,,3\n")
    assert lb.minimum_cycle_basis(tmp_path / "a.csv", "length").weights.tolist() == [2.5, 3]
    assert lb.minimum_cycle_basis(tmp_path / "a.csv", lambda u, v, row: u * row["Length"]).total_weight == 8.5


def test_rows_are_arcs_only_on_request():
    text = "1,2,5\n2,1,5\n2,3,6\n"
    assert read(text) == ([[1, 2], [2, 1], [2, 3]], [5, 5, 6])
    assert read(text, directed=True) == (TRIANGLE[:2], [5, 6])


@pytest.mark.parametrize(
    "options",
    [
        {"columns": "u,v"},
        {"columns": ["u", "x"]},
        {"columns": [0, 1]},
        {"columns": [1, 1]},
        {"delimiter": "x"},
        {"decimal": ";"},
        {"encoding": "hex"},
        {"skip_rows": -1},
        {"skip_rows": 10**30},
        {"weld": -1},
        {"comment": "c"},
    ],
)
def test_bad_options(options):
    with pytest.raises(lb.InputError):
        read("u,v\n1,2\n", **options)
