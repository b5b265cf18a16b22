"""Writing a basis in the format that a file's extension names."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from loopbasis.cli.output import write_whole
from loopbasis.io.polylines import obj_pieces, vtk_pieces
from loopbasis.io.result import json_pieces
from loopbasis.io.result_csv import csv_pieces
from loopbasis.model import Basis, InputError, LoopKind

POLYLINES = {".obj": obj_pieces, ".vtk": vtk_pieces}


def save(basis: Basis, path: str | os.PathLike[str], classify: bool) -> None:
    write_whole(Path(path), pieces(basis, Path(path).suffix.lower(), None, basis.classify() if classify else None))


def pieces(basis: Basis, extension: str, name: str | None, kinds: Sequence[LoopKind] | None) -> Iterator[str]:
    if extension in POLYLINES:
        return POLYLINES[extension](basis)
    if extension == ".csv":
        return csv_pieces(basis, kinds)
    if extension == ".html":
        from loopbasis.tools.view.page import page_pieces

        return page_pieces(basis, name, kinds)
    if extension != ".json":
        raise InputError("the name must end in .json, .csv, .obj, .vtk or .html")
    return json_pieces(basis, basis._problem, basis._options)
