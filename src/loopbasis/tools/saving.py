"""Writing a basis in the format that a file's extension names."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from loopbasis.extras import require
from loopbasis.io.output import check_output, write_whole
from loopbasis.io.polylines import obj_pieces, vtk_pieces
from loopbasis.io.result import json_pieces
from loopbasis.io.result_csv import csv_pieces
from loopbasis.model import Basis, LoopKind

POLYLINES = {".obj": obj_pieces, ".vtk": vtk_pieces}
EXTENSIONS = (".json", ".csv", *POLYLINES, ".html", "")  # a name without one gets JSON


def save(basis: Basis, path: str | os.PathLike[str], classify: bool) -> None:
    source = basis.source._path
    check_target(Path(path), [source])
    name = None if source is None else source.name
    write_whole(Path(path), pieces(basis, Path(path), name, basis.classify() if classify else None))


def check_target(path: Path, inputs: Sequence[Path | None], extensions: Sequence[str] = EXTENSIONS) -> None:
    check_output(path, inputs, extensions)
    if path.suffix.lower() == ".html":
        require("plotly", "view", "drawing")


def pieces(basis: Basis, path: Path, name: str | None, kinds: Sequence[LoopKind] | None) -> Iterator[str]:
    """The file's text. `name` is the input's, for the page's title."""
    extension = path.suffix.lower()
    if extension in POLYLINES:
        return POLYLINES[extension](basis)
    if extension == ".csv":
        return csv_pieces(basis, kinds)
    if extension == ".html":
        from loopbasis.tools.view.page import page_pieces

        return page_pieces(basis, name, kinds)
    return json_pieces(basis, basis._problem, basis._options, kinds)
