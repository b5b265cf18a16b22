"""Formulas that were never calculated. calamine would give them as empty cells, or as zeros."""

import io
import re
import zipfile

UNSAVED = "#FORMULA!"

_FORMULA = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*)(?<!/)>\s*<\1f\b(?:[^<>]*/>|[^<>]*>[^<>]*</\1f>)(.*?)</\1c>", re.DOTALL
)
_VALUE = re.compile(rb"v>([^<\s][^<]*)<")
_PLACE = re.compile(rb"""\sr=["']\w+["']""")
_IS_TEXT = re.compile(rb"""\st=["']str["']""")  # whose saved value may be empty
_CALCULATE_ON_LOAD = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


def with_unsaved_marked(files: dict[str, bytes]) -> bytes | None:
    """An Excel archive in which such cells hold `UNSAVED`, or None if there are none.

    Programs that cannot calculate save no values, or only zeros and a request to calculate.
    """
    stale = any(_CALCULATE_ON_LOAD.search(files[name]) for name in files if name.endswith("workbook.xml"))
    marked = {
        name: _marked(text, stale) for name, text in files.items() if "worksheets/" in name and b"f>" in text
    }
    if marked.items() <= files.items():
        return None
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in (files | marked).items():
            archive.writestr(name, text)
    return data.getvalue()


def _marked(sheet: bytes, stale: bool) -> bytes:
    zeros = stale and {value for cell in _FORMULA.finditer(sheet) for value in _VALUE.findall(cell[3])} <= {
        b"0"
    }

    def mark(cell: re.Match[bytes]) -> bytes:
        if not zeros and (_VALUE.search(cell[3]) or _IS_TEXT.search(cell[2])):
            return cell[0]
        place = b"".join(_PLACE.findall(cell[2]))
        return b'<c%s t="str"><v>%s</v></c>' % (place, UNSAVED.encode())

    return _FORMULA.sub(mark, sheet)
