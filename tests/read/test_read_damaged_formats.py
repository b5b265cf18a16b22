"""What must hold for any bytes, and for any way of saving text, in the formats of other programs."""

import bz2
import lzma
import random
import zipfile

import format_samples as samples
import pytest
from test_read_files import SCALE, damaged

import loopbasis as lb

ROADS = samples.ROADS.encode()
TEXTS = {
    "a.g6": ">>graph6<<IheA@GUAo\n&DI?AO?\nBw\n",
    "a.s6": ":Fa@x^\n:I`ES@obGkqegW~\n",
    "a.net": samples.PAJEK + "*Matrix\n0 0 1 0\n0 0 0 0\n1 0 0 0\n0 0 0 0\n",
    "a.gexf": samples.GEXF,
    "a.g2o": samples.G2O,
    "a.smi": samples.SMILES + "C1CN->[Cu+2]<-N1 |$a;;;;$| chelate\n",
    "a.mol": samples.MOLFILE,
    "a.sdf": f"{samples.MOLFILE_3000}> <ID>\n1\n\n$$$$\n",
    "a.gii": samples.gifti(),
    "text.gii": samples.gifti("ASCII"),
    "a.freesurfer": samples.freesurfer_text(),
}
BINARIES = {
    "a.csv.bz2": lambda: bz2.compress(ROADS),
    "a.csv.xz": lambda: lzma.compress(ROADS, preset=0),
    "a.zip": lambda: samples.zipped({"a.csv": ROADS, "README": "Roads"}),
    "lzma.zip": lambda: samples.zipped({"lh.white": samples.freesurfer()}, zipfile.ZIP_LZMA),
    "lh.white": samples.freesurfer,
    "lh.orig": lambda: samples.freesurfer_quads(b"\xfd", ">f4"),
    "a.xlsx": lambda: samples.workbook(roads=samples.ROAD_ROWS),
    "a.parquet": lambda: samples.parquet({"u": ["a", "b"], "v": ["b", "c"], "w": [1.5, 2]}, compression=None),
}


def outcome(name, data):
    try:
        return [samples.rows_in(found) for found in lb.read_all(samples.stream(name, data))]
    except lb.InputError as error:
        return str(error)


def check_outcomes(name, files):
    messages = [message for data in files if isinstance(message := outcome(name, data), str)]
    assert messages
    assert all(message.startswith(f"{name}: ") and message.isprintable() for message in messages)


@pytest.mark.parametrize("name", [*TEXTS, *BINARIES])
def test_damage_gives_a_result_or_one_line(name):
    rng, data = random.Random(name), TEXTS[name].encode() if name in TEXTS else BINARIES[name]()
    assert isinstance(outcome(name, data), list)
    check_outcomes(name, (damaged(data, rng) for _ in range(int(100 * SCALE))))


def test_damage_inside_a_workbook():
    rows = [*samples.ROAD_ROWS, ["Total", None, "=SUM(C2:C6)"]]
    rng = random.Random(0)
    files = samples.unzipped(samples.workbook(lambda sheet: sheet.merge_cells("A4:A5"), roads=rows))
    names = [name for name in files if "theme" not in name and "docProps" not in name]
    chosen = rng.choices(names + 8 * ["xl/worksheets/sheet1.xml"], k=int(40 * SCALE))
    check_outcomes("a.xlsx", (samples.zipped(files | {name: damaged(files[name], rng)}) for name in chosen))


@pytest.mark.parametrize("name", TEXTS)
def test_other_ways_to_save_text(name):
    text = TEXTS[name]
    expected = outcome(name, text)
    for ending in "\r\n", "\r", "  \n":
        assert outcome(name, text.replace("\n", ending)) == expected
    for encoding in "utf-8-sig", "utf-16", "cp1252":
        assert outcome(name, text.encode(encoding)) == expected
    for edited in text.rstrip(), f"\n{text}\n\n", text + "\x1a":
        assert outcome(name, edited) == expected
