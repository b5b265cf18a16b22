"""Workbooks and Parquet files."""

import datetime
import io
import re
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import xlwt
from format_samples import (
    ROAD_EDGES,
    ROAD_ROWS,
    opened,
    parquet,
    refused,
    rows_in,
    unzipped,
    workbook,
    zipped,
)

import loopbasis as lb
from loopbasis.read import options

SHEET = "xl/worksheets/sheet1.xml"
COLUMNS = {name: list(values) for name, *values in zip(*ROAD_ROWS, strict=True)}


def edited(book, pattern, replacement):
    files = unzipped(book)
    files[SHEET], count = re.subn(pattern, replacement, files[SHEET])
    assert count
    return zipped(files)


def test_a_sheet_follows_the_rules_of_tables():
    rows = [["Roads of the west"], [], ["# surveyed"], *([None, *row] for row in ROAD_ROWS)]
    book = workbook(lambda sheet: sheet.merge_cells("A1:D1"), roads=rows)
    assert rows_in(opened("a.xlsx", book)) == ROAD_EDGES
    assert rows_in(opened("a.xlsx", workbook(a=ROAD_ROWS[1:]))) == ROAD_EDGES
    assert rows_in(opened("a.xlsx", book, columns=["to", "from"]))[0] == ("b", "a", 1)
    assert refused("a.xlsx", workbook(a=[[], *ROAD_ROWS, ["a", "b", -1]])).startswith("row 8: ")


def test_cells_keep_their_values():
    rows = [ROAD_ROWS[0], ["#1", 'a, "b"', 1.234], ['a, "b"', "c\nd", "2,5"], ["007", 7, 0.1 + 0.7]]
    expected = [("#1", 'a, "b"', 1.234), ('a, "b"', "c d", 2.5), ("007", "7", 0.1 + 0.7)]
    for decimal in None, ",":
        assert rows_in(opened("a.xlsx", workbook(a=rows), decimal=decimal)) == expected


def test_dates_and_errors_are_no_numbers_and_no_vertices():
    day = datetime.date(2020, 5, 1)
    dated = [[*ROAD_ROWS[0][:2], "built"], *([u, v, day] for u, v, _ in ROAD_EDGES)]
    assert opened("a.xlsx", workbook(a=dated)).weights.tolist() == [1] * 5
    assert refused("a.xlsx", workbook(a=[*ROAD_ROWS, ["a", "b", day]])).startswith("row 7: ")
    assert "row 7: a vertex is the error #REF!" in refused(
        "a.xlsx", workbook(a=[*ROAD_ROWS, ["a", "#REF!", 1]])
    )


def test_formulas_need_their_saved_values():
    book = workbook(a=[["from", "to", "effort"], ["a", "b", "=1+1"], ["b", "c", "=1+1"]])
    zeros = edited(book, rb"</f><v ?/>|</f><v></v>", b"</f><v>0</v>")
    for unsaved in book, zeros:
        assert "row 2: the weight is a formula with no saved value" in refused("a.xlsx", unsaved)
    assert opened("a.xlsx", book, 1).weights.tolist() == [1, 1]
    assert opened("a.xlsx", edited(zeros, b"<v>0", b"<v>2"), "effort").weights.tolist() == [2, 2]
    assert "a vertex is a formula" in refused("a.xlsx", workbook(a=[*ROAD_ROWS, ["=A2", "=B2", "=C2"]]))


def test_merged_cells_fill_their_rows():
    book = workbook(lambda sheet: sheet.merge_cells("A4:A5"), a=ROAD_ROWS)
    assert rows_in(opened("a.xlsx", book)) == ROAD_EDGES


def test_hidden_rows_are_read():
    book = workbook(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), roads=ROAD_ROWS)
    assert rows_in(opened("a.xlsx", book)) == ROAD_EDGES


def test_the_old_excel_format_and_open_document():
    book = xlwt.Workbook()
    sheet = book.add_sheet("roads")
    for (row, column), value in np.ndenumerate(np.array(ROAD_ROWS, object)):
        sheet.write(row, column, value)
    book.save(old := io.BytesIO())
    pd.DataFrame(COLUMNS).to_excel(free := io.BytesIO(), engine="odf", index=False)
    assert rows_in(opened("a.xls", old.getvalue())) == rows_in(opened("a.ods", free.getvalue())) == ROAD_EDGES


def test_no_row_is_lost():
    book = workbook(a=ROAD_ROWS)
    for size in b"A1:B2", b"A1:XFD1048576":
        assert rows_in(opened("a.xlsx", edited(book, b"A1:C6", size))) == ROAD_EDGES
    assert rows_in(opened("a.xlsx", edited(book, b'<row r="4"', b'<row r="2"'))) == ROAD_EDGES


def test_the_choice_of_sheet():
    other = [["u", "v"], [1, 2]]
    book = workbook(rail=other, Roads=ROAD_ROWS, empty=[], ReadMe=other, remark=[["a"], ["b"]])
    assert refused("a.xlsx", book).endswith("2 sheets with tables: 'rail', 'Roads'; choose one with --sheet")
    assert rows_in(opened("a.xlsx", book, sheet="roads")) == ROAD_EDGES
    assert "no sheet 'x'; it has 'rail', 'Roads'" in refused("a.xlsx", book, sheet="x")
    assert "no table of edges" in refused("a.xlsx", book, sheet="empty")
    book = workbook(lambda sheet: setattr(sheet, "sheet_state", "hidden"), lists=other, roads=ROAD_ROWS)
    assert rows_in(opened("a.xlsx", book)) == ROAD_EDGES


def test_bad_workbooks():
    files = unzipped(workbook(a=ROAD_ROWS, b=ROAD_ROWS))
    assert "not a valid workbook" in refused("a.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1")
    del files[SHEET]
    assert "not a valid workbook" in refused("a.xlsx", zipped(files))


def test_parquet_follows_the_rules_of_frames():
    frame = pytest.importorskip("pandas").DataFrame(COLUMNS, index=[5, 3, 9, 1, 7])
    frame.to_parquet(data := io.BytesIO(), row_group_size=2)
    graph = opened("a.parquet", data.getvalue())
    assert (rows_in(graph), graph.origins.tolist()) == (ROAD_EDGES, [5, 3, 9, 1, 7])
    assert "row 1: a vertex is missing" in refused("a.parquet", parquet({"u": [1, None], "v": [2, 3]}))


@pytest.mark.parametrize("coded", [True, False])
def test_parquet_from_a_database(coded):
    columns = {
        "from": [b"a", b"b"],
        "to": ["b", "c"],
        "shape": [b"\xff\1", b"\xff\2"],
        "tags": [[1], []],
        "length": [Decimal("0.30"), Decimal("2.25")],
    }
    assert rows_in(opened("a.parquet", parquet(columns, use_dictionary=coded))) == [
        ("a", "b", 0.3),
        ("b", "c", 2.25),
    ]


def test_parquet_with_delta_encoded_text():
    data = parquet(COLUMNS, use_dictionary=False, column_encoding={"from": "DELTA_BYTE_ARRAY"})
    assert rows_in(opened("a.parquet", data)) == ROAD_EDGES


def test_parquet_statistics_that_do_not_fit_their_column():
    """pyarrow aborts if it is asked about such a column."""
    data = parquet({"u": [1, 2], "v": [2, 3]})
    required = data.replace(b"\x25\x02\x18\x01u", b"\x25\x00\x18\x01u")
    assert required != data
    assert "not a valid Parquet file" in refused("a.parquet", required)


def test_parquet_checksums_are_checked():
    data = parquet({"u": [0x1111, 2], "v": [2, 3]}, compression=None, write_page_checksum=True)
    assert "not a valid Parquet file" in refused("a.parquet", data.replace(b"\x11\x11", b"\x11\x12", 1))


def test_the_limit(monkeypatch):
    monkeypatch.setattr(options, "UNPACKED_BYTES", 10**5)
    monkeypatch.setattr(options, "UNPACKED_RATIO", 1)
    runs = np.zeros(20_000, np.int64)
    far = workbook(lambda sheet: sheet.cell(1000, 1000, "x"), a=ROAD_ROWS)
    for name, data in [
        ("a.parquet", parquet({"u": runs, "v": runs})),
        ("a.xlsx", zipped(unzipped(workbook(a=ROAD_ROWS)) | {"padding.xml": bytes(200_000)})),
        ("a.xlsx", far),
    ]:
        assert "unpacks to more than the limit" in refused(name, data)


@pytest.mark.parametrize(
    ("name", "module", "packages"),
    [("a.xlsx", "python_calamine", "python-calamine"), ("a.parquet", "pyarrow", "pandas pyarrow")],
)
def test_a_missing_extra(monkeypatch, name, module, packages):
    monkeypatch.setitem(sys.modules, module, None)
    assert f"pip install {packages}" in refused(name, "?")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006", rb"purl.oclc.org/ooxml/\1"),
        (rb"<patternFill ?/>", b""),
        (b'family val="2"', b'family val="34"'),
        (rb"<(sheetView|workbookView|xf) ", rb'<\1 unheardOf="1" '),
    ],
)
def test_unusual_styles_and_namespaces(old, new):
    rows = [[*ROAD_ROWS[0], "built"], *([*row, datetime.date(2020, 5, 1)] for row in ROAD_EDGES)]
    files = unzipped(workbook(a=rows))
    changed = {name.replace("/", "\\"): re.sub(old, new, text) for name, text in files.items()}
    assert list(changed.values()) != list(files.values())
    assert rows_in(opened("a.xlsx", zipped(changed))) == ROAD_EDGES
    assert "2020-05-01" in refused("a.xlsx", zipped(changed), "built")


def test_sheets_and_parquet_stop_where_tables_do():
    rows = [["from", "to", "Year built"], ["a", "b", 1974], ["b", "c", 1981]]
    columns = {name: values for name, *values in zip(*rows, strict=True)}
    for name, data in ("a.xlsx", workbook(a=rows)), ("a.parquet", parquet(columns)):
        with pytest.raises(lb.InputError, match="'Year built' could be the weights"):
            opened(name, data)
        assert opened(name, data, 1).weights.tolist() == [1, 1]


def test_decimal_ids_stay_apart():
    ids = [Decimal(f"{2**60 + step}.000") for step in range(3)]
    graph = opened("a.parquet", parquet({"u": ids, "v": ids[1:] + ids[:1]}))
    assert (graph.edges - 2**60).tolist() == [[0, 1], [1, 2], [2, 0]]


def test_no_column_takes_the_place_of_a_nested_one():
    lists = [[0], [1]]
    data = parquet({"source": lists, "target": lists, "lanes": [1, 2], "speed": [2, 1]})
    assert "'source' holds lists" in refused("a.parquet", data)
    data = parquet({"tags": lists, "a": [1, 2], "b": [2, 3], "c": [7, 8]})
    assert rows_in(opened("a.parquet", data, 1, columns=[2, 3])) == [(1, 2, 1), (2, 3, 1)]
    assert "vertex is missing" in refused(
        "a.parquet", parquet({"a": lists, "b": lists, "c": [1, 2], "d": [2, 1]})
    )


def test_a_parquet_column_may_be_named_like_a_nested_field(tmp_path):
    columns = {"pipe": [{"size": 9}] * 3, "source": [0, 1, 2], "target": [1, 2, 0], "pipe.size": [1, 2, 3]}
    pd.DataFrame(columns).to_parquet(tmp_path / "a.parquet")
    assert lb.read(tmp_path / "a.parquet", "pipe.size").weights.tolist() == [1, 2, 3]
