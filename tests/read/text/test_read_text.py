"""Encodings, line ends and numbers, which all the text formats share."""

import io
import itertools
import random
import struct

import pytest
from file_samples import TEXTS, contents, load, refusal

import loopbasis as lb
from loopbasis.read.text.numerals import floats, try_floats, try_integers
from loopbasis.read.text.rows import scan

SAVED_AS = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8", "utf-8-sig", "cp1252")},
    **{
        f"{name}{'-marked' * len(mark)}": lambda text, name=name, mark=mark: (mark + text).encode(name)
        for name in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
        for mark in ("", "\ufeff")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no-final-newline": str.rstrip,
    "tabs": lambda text: text.replace(" ", "\t"),
    "indented": lambda text: " " + text.replace("\n", " \t\n "),
    "no-break-spaces": lambda text: text.replace(" ", "\xa0"),
    "latin-1-no-break-spaces": lambda text: text.replace(" ", "\xa0").encode("latin-1"),
    "mixed-encodings": lambda text: text.encode().replace("é".encode(), b"\xe9"),
    "ctrl-z": lambda text: text + "\x1a",
    "nul-padding": lambda text: text + "\0" * 600,
}


def fields_of(words):
    return next(scan(" ".join(words).encode() + b"\n")).fields


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_form_reads_alike_and_keeps_its_line_numbers(tmp_path, form):
    for name, (text, expected) in TEXTS.items():
        assert contents(load(tmp_path / name, SAVED_AS[form](text))) == expected
        broken = text + "\n1.5.2 x y z\n"
        message = refusal(tmp_path / name, SAVED_AS[form](broken))
        assert message.startswith(f"line {len(broken.splitlines())}: ")


def test_broken_utf16_is_refused(tmp_path):
    data = "1 2\r\n2 ".encode("utf-16-le") + b"\x00\xd8" + "3\r\n".encode("utf-16-le")
    assert refusal(tmp_path / "a.txt", data).endswith("does not belong in text")


@pytest.mark.parametrize("byte", ["\0", "\x1a", "\x1b"])
def test_a_control_byte_is_no_separator(tmp_path, byte):
    assert (
        refusal(tmp_path / "a.txt", f"1 2\n2{byte}3\n")
        == f"line 2: the byte {byte!r} does not belong in text"
    )


def test_floats_are_correctly_rounded():
    rng = random.Random(1)
    doubles = [struct.unpack("d", struct.pack("Q", rng.getrandbits(62)))[0] for _ in range(300)]
    words = [f"{x:.{rng.randrange(25)}e}" for x in doubles] + [f"{x:.330f}" for x in doubles]
    words += ["9007199254740993", "9007199254740993.0000000001", "2.2250738585072011e-308", "5e-324"]
    words += [".5", "5.", "+1E+003", "-0", "1e-400", "1e400", "-Infinity"]
    assert floats(fields_of(words), "value").tolist() == [float(word) for word in words]


@pytest.mark.parametrize("layout", ["{:.0f}", "{:.6f}", "{:.13f}", "{:.6e}", "{:.14E}", "{:.15e}", "{:g}"])
def test_many_numbers_of_one_layout_are_read_as_exactly(layout):
    rng = random.Random(layout)
    reach = 1 if layout.endswith("f}") else 30
    words = [layout.format(rng.uniform(-9, 9) * 10.0 ** rng.randint(-reach, reach)) for _ in range(5000)]
    assert [x.hex() for x in floats(fields_of(words), "value").tolist()] == [float(x).hex() for x in words]
    for word, junk in itertools.product(words[:3], ":,/"):
        for at in range(len(word)):
            assert try_floats(fields_of([word] * 400 + [word[:at] + junk + word[at + 1 :]])) is None


def test_integers_are_exact_to_the_ends_of_int64():
    good = ["0", "-7", "+7", "007", "0" * 30 + "1", str(2**63 - 1), str(-(2**63))]
    bad = ["-", "+", "--1", "1-", "1.0", "1e3", "1:", "/1", str(2**63), str(2**64 + 1), "1" + "0" * 700]
    values, valid = try_integers(fields_of(good + bad))
    assert valid.tolist() == [True] * len(good) + [False] * len(bad)
    assert values[valid].tolist() == [int(word) for word in good]


@pytest.mark.parametrize(
    "word",
    ["1,5", "1_000", "1.5.2", "0x10", "1e", "1f", "1d3", "--1", ".", "1-2", "1.#INF", "\uff11", "nan(1)"],
)
def test_junk_in_a_number_is_refused(tmp_path, word):
    message = refusal(tmp_path / "a.obj", "v 0 0 0\n" * 9 + f"v 1 2 {word}\nv 1 2 x\nf 1 2 3\n")
    assert message.startswith(f"line 10: the coordinate {word!r} is not a number")


@pytest.mark.parametrize(
    ("encoding", "labels"), [("cp1251", ["Москва", "Тула"]), ("cp932", ["東京", "大阪"])]
)
def test_another_code_page_is_named(encoding, labels):
    data = ",".join(labels).encode(encoding)
    assert lb.read(io.BytesIO(data), format="csv", encoding=encoding).edges.tolist() == [labels]
    with pytest.raises(lb.InputError, match="not valid utf-8"):
        lb.read(io.BytesIO(data), format="csv", encoding="utf-8")
