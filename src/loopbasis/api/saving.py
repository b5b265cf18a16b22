"""Writing a basis in the format that a file's extension names."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from loopbasis.api.gmsh_files import required_gmsh, with_loops
from loopbasis.errors import InputError
from loopbasis.model.cycles import Cycles, LoopKind
from loopbasis.model.skeleton import SkeletonArrays
from loopbasis.write.files import suffix_of
from loopbasis.write.label_images import IMAGES, label_image, required_voxels
from loopbasis.write.polylines import obj_pieces, required_coordinates, vtk_pieces
from loopbasis.write.result_csv import csv_pieces
from loopbasis.write.result_json import json_pieces

POLYLINES = {".obj": obj_pieces, ".vtk": vtk_pieces}
EXTENSIONS = (".json", ".csv", *POLYLINES, ".html", "")  # a name without one gets JSON
BASIS_EXTENSIONS = (*EXTENSIONS, ".msh", *IMAGES)


def check_cuts(path: Path | None) -> None:
    if path is None or suffix_of(path) != ".msh":
        raise InputError("cuts are written only to a Gmsh file; name an output that ends in .msh")


def check_source(path: Path | None, source: SkeletonArrays) -> None:
    """Refuse an input that the format does not suit, before it is solved."""
    extension = "" if path is None else suffix_of(path)
    if extension in POLYLINES:
        required_coordinates(source)
    elif extension in IMAGES:
        required_voxels(source)
    elif extension == ".msh":
        required_gmsh(source)


def pieces(
    basis: Cycles, path: Path, name: str | None, kinds: Sequence[LoopKind] | None, cuts: Any = None
) -> Iterator[str | bytes]:
    """The file's content. `name` is the input's, for the page's title, and `cuts` are the cocycles."""
    extension = suffix_of(path)
    if extension == ".msh":
        return with_loops(basis, cuts)
    if extension in IMAGES:
        return iter([label_image(basis, extension)])
    if extension in POLYLINES:
        return POLYLINES[extension](basis)
    if extension == ".csv":
        return csv_pieces(basis, kinds)
    if extension == ".html":
        from loopbasis.view.page import page_pieces

        return page_pieces(basis, name, kinds)
    return json_pieces(basis, kinds)
